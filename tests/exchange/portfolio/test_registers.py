"""Registers of water points, imported as their publishers export them."""

from collections import Counter
from datetime import date
from pathlib import Path

import pytest
from django.urls import reverse

from exchange.engine.water_points import condition_of, unpumped_kind
from projects.models.assumed import SiteAssumed
from tests.exchange.portfolio.steps import demand
from tests.imports import press, undo_page
from tests.pages import text_of
from tests.portfolio import answer, confirm, notes_of, upload

REGISTERS = Path(__file__).parent / "registers"
"""Model-written, with invented values."""
REAL = Path(__file__).parents[4] / "shared/wind-files/wpdx-tanzania-somalia.csv"
TOP = "reference,latitude,longitude,district,works,seen_on\n"
WPDX = "#lat_deg,#lon_deg,#wpdx_id,#report_date,#status_id,#source,#clean_adm1,#clean_adm2"


def facts(site):
    return site.district, site.water_source, site.works, site.seen_on


def problems(preview):
    return [(line, why["code"]) for line, _, _, why in preview.context["problems"]]


@pytest.mark.parametrize(
    ("file", "count", "reference", "place", "expected"),
    [
        ("kobo-gps", 30, "901", (-1.01, 35.01, 1200), ("", "", "", date(2024, 1, 2))),
        ("mwater-portal", 30, "7001", (-1.01, 35.01, 1200), ("", "Borehole", "yes", None)),
        (
            "wpdx-hdx-tags",
            30,
            "6GHQ0001+AB",
            (1.01, 35.01, None),
            ("Dist", "", "yes", date(2020, 1, 2)),
        ),
        (
            "wpdx-repeat-visits",
            15,
            "6GHQ0001+AB",
            (1.01, 35.01, None),
            ("Dist", "", "yes", date(2020, 1, 2)),
        ),
    ],
)
def test_an_export_imports_without_editing(bring, file, count, reference, place, expected):
    sites = bring((REGISTERS / f"{file}.csv").read_bytes())
    site = sites[reference]
    assert len(sites) == count
    assert (site.latitude_deg, site.longitude_deg, site.altitude_m) == place
    assert (facts(site), site.status) == (expected, "candidate")


@pytest.mark.skipif(not REAL.exists(), reason="../shared is absent")
def test_the_real_sample_keeps_what_its_columns_count(bring):
    sites = bring(REAL.read_bytes())
    assert Counter(site.works for site in sites.values()) == {"yes": 57, "no": 13, "": 13}
    assert Counter(site.country[:8] for site in sites.values()) == {"Somalia": 46, "Tanzania": 37}
    first = sites["wpdx-00000001"]
    assert facts(first) == ("Longido", "Spring", "no", date(2008, 1, 5))
    assert first.credit == "Water Point Data Exchange, SNV, CC BY 4.0"


def test_wpdx_dates_have_the_month_first_and_a_region_stands_in_for_a_district(bring):
    site = bring(f"{WPDX}\n-1.125,36.5,6GCR+222,01/05/2008 12:00:00 AM,No,SNV,Coast,\n")["6GCR+222"]
    assert (site.name, facts(site)) == ("Coast 6GCR+222", ("Coast", "", "no", date(2008, 1, 5)))


def test_wpdx_dates_that_a_spreadsheet_rewrote_are_not_guessed(owner, project):
    preview = upload(owner, project, f"{WPDX}\n-1.125,36.5,6GCR+222,05/01/2008,No,SNV,Coast,\n")
    assert problems(preview) == [(2, "ambiguous-date")]


def test_wpdx_people_are_assumed_until_somebody_counts_them(bring):
    file = (
        "lat_deg,lon_deg,wpdx_id,local_population,assigned_population\n1,35,A,900,300\n2,35,B,0,0\n"
    )
    sites = bring(file)
    assert [site.people for site in sites.values()] == [300, None]
    assert set(SiteAssumed.marks_of(sites["A"].chosen_id)) == {"people", "water.demand_m3_per_day"}
    bring("reference,people\nA,500\n")
    site = bring(file)["A"]
    assert (site.people, demand(site), SiteAssumed.marks_of(site.chosen_id)) == (500, [20] * 12, {})


def test_a_gravity_scheme_is_not_hidden_by_its_class(bring):
    sites = bring(
        "lat_deg,lon_deg,wpdx_id,water_tech_clean,water_tech\n"
        "1,35,A,Tapstand,Gravity Communal standpipe\n2,35,B,Hand Pump,Afridev\n3,35,C,,Nira\n"
    )
    kept = [sites[key].present_technology for key in "ABC"]
    assert kept == ["Gravity Communal standpipe", "Hand Pump", "Nira"]


@pytest.mark.parametrize(
    "top",
    [
        "#loc+id,#geo+lat,#geo+lon,#adm2+name,#status,#date",
        "Punto,Y,X,Zona,Estado,Día\n#loc+id,#geo +lat,#geo +lon,#adm2+name,#status,#date+visit",
        "Code,Lat,Lon,District,Status,Date of visit",
        "_id,well/_where_latitude,well/_where_longitude,well/district,well/functional,today,_uuid",
    ],
)
def test_tags_and_groups_name_their_columns(bring, top):
    site = bring(f"{top}\n900,-1.25,35.5,Kwale,Non-functional,2024-03-09\n")["900"]
    assert (site.latitude_deg, site.longitude_deg) == (-1.25, 35.5)
    assert facts(site) == ("Kwale", "", "no", date(2024, 3, 9))


def test_the_latest_visit_counts_and_an_earlier_one_fills_its_gaps(owner, project, bring):
    file = f"{TOP}A,1,35,,,2021-06-01\na,1.001,35,Baki,yes,2015-06-01\n"
    assert "repeat-visits" in notes_of(upload(owner, project, file))
    site = bring(file)["A"]
    assert (site.latitude_deg, facts(site)) == (1, ("Baki", "", "", date(2021, 6, 1)))


@pytest.mark.parametrize(
    "second", ["A,1.02,35,,no,2015-06-01", "A,1,35,,no,2021-06-01", "A,1,35,,no,"]
)
def test_rows_that_may_be_two_points_are_not_merged(owner, project, second):
    preview = upload(owner, project, f"{TOP}A,1,35,,yes,2021-06-01\n{second}\n")
    assert problems(preview) == [(3, "twice")]


def test_an_older_register_does_not_undo_a_later_visit(owner, project, bring):
    bring(f"{TOP}A,1,35,,no,2021-06-01\n")
    older = f"{TOP}A,1,35,Baki,yes,2015-06-01\n"
    assert "outdated" in notes_of(upload(owner, project, older))
    assert facts(bring(older)["A"]) == ("Baki", "", "no", date(2021, 6, 1))
    assert facts(bring(f"{TOP}A,1,35,,unknown,2022-06-01\n")["A"])[2:] == ("", date(2022, 6, 1))


def test_undoing_takes_a_visit_back(owner, project, bring):
    site = bring(f"{TOP}A,1,35,,no,2021-06-01\n")["A"]
    bring(f"{TOP}A,1,35,Baki,yes,2022-06-01\n")
    press(owner, undo_page(owner), "undo")
    site.refresh_from_db()
    assert facts(site) == ("", "", "no", date(2021, 6, 1))


def test_a_visit_in_the_future_and_a_long_district_are_faults(owner, project):
    preview = upload(owner, project, f"{TOP}A,1,35,,no,2099-01-01\nB,2,35,{'x' * 201},no,\n")
    assert [line for line, _code in problems(preview)] == [2, 3]


def test_no_fix_and_odd_conditions_are_named_and_left_empty(owner, project, bring):
    file = f"{TOP}A,0,0,,so-so,\nB,0,35,,yes,\n"
    said = text_of(upload(owner, project, file))
    assert "coordinates 0, 0: 1 (2)" in said
    assert "unknown: 1 (so-so)" in said
    sites = bring(file)
    assert [(sites[key].latitude_deg, sites[key].works) for key in "AB"] == [(None, ""), (0, "yes")]


def test_a_count_of_nobody_is_left_out_unless_the_site_has_a_demand(owner, project, bring):
    bring("lat_deg,lon_deg,wpdx_id,local_population\n1,35,Assumed,300\n")
    bring("reference,people\nCounted,100\n")
    file = "reference,people,demand_m3_per_day\nAssumed,0,\nCounted,0,\nBroken,0,\nFarm,0,50\n"
    assert "Sites with 0 people and no demand: 2" in text_of(upload(owner, project, file))
    sites = bring(file)
    people = {reference: site.people for reference, site in sites.items()}
    assert people == {"Assumed": 300, "Counted": 0, "Broken": None, "Farm": 0}
    assert "people" in SiteAssumed.marks_of(sites["Assumed"].chosen_id)


def test_points_a_few_metres_apart_are_questioned(owner, project, bring):
    bring(f"{TOP}Old,5,35,,,\n")
    # A ten-thousandth of a degree of latitude is 11.1 m.
    rows = (
        "A,1,35,,,2015-01-01\nB,1.0001,35,,,2020-01-01\nC,1.001,35,,,\nD,5.0002,35,,,2020-01-01\n"
    )
    preview = upload(owner, project, TOP + rows)
    assert "B (row 3) A (row 2, 11.1 m) Old (already in the project) D (row 5, 22.2 m)" in text_of(
        preview
    ).replace("\xa0", " ")
    assert preview.context["counts"]["new"] == 4
    confirm(owner, answer(owner, preview, one_of_each="on", credit="Ministry of Water, ODbL"))
    assert dict(project.sites.values_list("reference", "credit")) == {
        "Old": "",
        "B": "Ministry of Water, ODbL",
        "C": "Ministry of Water, ODbL",
    }


def test_the_facts_are_columns_and_filters_and_survive_an_export(owner, project, bring):
    bring(
        "reference,country,district,water_source,present_technology,works,seen_on\n"
        "A,Kenya,Kwale,Borehole,<b>Afridev,no,2020-01-01\nB,Somalia,Baki,Dam,Bucket,,2010-01-01\n"
    )
    url = project.get_absolute_url()
    assert "Kenya Kwale Borehole <b>Afridev Not working 1 Jan 2020" in text_of(owner.get(url))
    for query, expected in {
        "country=Kenya": "A",
        "district=Baki": "B",
        "water_source=Dam": "B",
        "present_technology=<b>Afridev": "A",
        "works=no": "A",
        "works=unknown": "B",
        "seen_since=2015-01-01": "A",
        "sort=seen_on": "BA",
    }.items():
        listed = owner.get(f"{url}?{query}").context["page"]
        assert "".join(line.reference for line in listed) == expected, query
    exported = owner.get(reverse("sites-csv", args=[project.code])).content
    assert b"Kenya,Kwale,Borehole,<b>Afridev,no,2020-01-01" in exported
    assert upload(owner, project, exported).context["counts"]["unchanged"] == 2


@pytest.mark.parametrize(
    ("condition", "texts"),
    [
        ("yes", ["Yes", "Functional", "Functional, not in use", "Fonctionnel", "TRUE"]),
        ("no", ["Non-Functional", "Not functional, needs repair", "No longer exists", "En panne"]),
        ("partly", ["Partially functional but in need of repair", "Non-Functional, dry season"]),
        ("", ["Unknown", "Don't know", "Not recorded"]),
        (None, ["installed", "en appel d'offres", "submitted_via_web"]),
    ],
)
def test_conditions_as_registers_word_them(condition, texts):
    assert [condition_of(text) for text in texts] == [condition] * len(texts)


@pytest.mark.parametrize(
    ("source", "technology", "kind"),
    [
        ("Rainwater harvesting", "Gravity Communal standpipe", "rainwater"),
        ("Other", "Gravity Other", "gravity"),
        ("Protected Spring", "", "gravity"),
        ("Spring", "Motorized Pump", ""),
        ("", "Electric Pumping Gravity Flow Water System", ""),
        ("Drain", "Dugwell", ""),
    ],
)
def test_points_whose_water_needs_no_lifting(source, technology, kind):
    assert unpumped_kind(source, technology) == kind
