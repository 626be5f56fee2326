from dataclasses import replace

import pytest
from django.urls import reverse

from common.spreadsheets import write_xlsx
from economics.engine.findings import findings_for
from economics.models import CostComponent, PriceBookVersion, ProjectPrices
from economics.systems.inputs.describing import describe
from economics.systems.jobs import RecommendAll
from economics.systems.results import StoredResult
from exchange.portfolio.imports import importing
from projects.models import Result, Snapshot
from projects.sites.changes import changing, start_scenario
from sizing.engine.record import Channel
from sizing.models import SiteWater, SiteWind
from sizing.records.stored import store_record
from sizing.records.using import use_record
from tests.hourly_sites import gusty_wind, work
from tests.pages import errors, text_of
from tests.portfolio import answer, confirm, made_up_rows, notes_of, plan_of, upload

TOP = "reference,name,demand_m3_per_day,pumping_height_m,wind_m_s\n"
TWO = f"{TOP}A,Alpha,20,30,5\nB,Beta,20,30,5\n"


def problems(preview):
    return [(line, column, why["code"]) for line, _, column, why in preview.context["problems"]]


def test_an_imported_site_is_the_one_that_the_browser_makes(world, project, bring):
    sites = bring(TWO)
    typed = start_scenario(project.sites.create(name="Beta", reference="B"))
    with changing(typed, None):
        water, wind = SiteWater.to_edit(typed), SiteWind.to_edit(typed)
        water.demand_m3_per_day, water.pumping_height_m = [20] * 12, [30] * 12
        wind.monthly_mean_m_s = [5] * 12
        water.save()
        wind.save()
    typed.refresh_from_db()
    expected = typed.result.snapshot
    for site in sites.values():
        snapshot = site.chosen.result.snapshot
        assert snapshot.data | {"name": "Beta", "reference": "B"} == expected.data
        assert snapshot.origins == expected.origins != {}
        assert site.chosen.result.estimate == typed.result.estimate != {}
        assert describe(site.chosen) == StoredResult.of(site.chosen.result).site
    codes = CostComponent.objects.values_list("code", flat=True)
    assert len(set(codes)) == len(codes)


def test_new_sites_start_with_the_usual_target_and_known_ones_keep_theirs(bring):
    top = "reference,use,demand_m3_per_day,pumping_height_m\n"
    for rows in (
        "A,irrigation,2,9\nB,,2,9\nC,irrigation,2,9\n",
        "A,water-supply,2,9\nB,irrigation,2,9\n",
    ):
        sites = [describe(site.chosen) for _key, site in sorted(bring(top + rows).items())]
        assert [site.water.min_storage_days for site in sites] == [None, 1, None]
        assert {(s.water.max_unmet_percent, s.hourly.days_per_repair) for s in sites} == {(2, 2)}


def test_new_sites_on_the_us_ranch_book_buy_us_sizes(project, bring):
    pin = ProjectPrices.of(project)
    pin.book_version = PriceBookVersion.objects.get(book__slug="us-ranch")
    pin.save()
    assert [describe(site.chosen).water.trade_sizes for site in bring(TWO).values()] == ["us"] * 2


def test_curves_come_when_first_shown_and_change_no_number(bring):
    result = bring(TWO)["B"].chosen.result
    before = dict(result.data)
    assert "output_curve" not in before
    shown = StoredResult.of(result)
    assert shown.findings == findings_for(shown.site)
    assert Result.objects.get(pk=result.pk).data.items() > before.items()


def test_importing_again_updates_by_reference_and_keeps_what_is_left_empty(owner, project, bring):
    first = bring(TWO)
    again = f"{TOP}A,,40,,\nB,Beta,20,30,5\nC,Gamma,1,2,3\n"
    counts = upload(owner, project, again).context["counts"]
    assert counts == {"new": 1, "changed": 1, "unchanged": 1, "incomplete": 0}
    old_results = {key: site.chosen.result_id for key, site in first.items()}
    sites = bring(again)
    assert (sites["A"].pk, sites["A"].name) == (first["A"].pk, "Alpha")
    assert sites["A"].chosen.result.required_m3 == pytest.approx(40 * 365)
    assert sites["A"].chosen.sitewater.pumping_height_m == [30] * 12
    assert sites["B"].chosen.result_id == old_results["B"]


def test_each_fault_is_named_by_row_and_column_and_nothing_is_imported(owner, project):
    rows = "A,Fine,20,30,5\nB,Deep,20,5000,5\nC,Word,lots,30,5\na,Twice,1,2,3\n,,1,2,3\n"
    preview = upload(owner, project, TOP + rows + "F,Feet,1,9 ft,5")
    assert problems(preview) == [
        (3, "pumping_height_m", "less_than_equal"),
        (4, "demand_m3_per_day", "not-a-number"),
        (5, "reference", "twice"),
        (6, "name", "missing"),
        (7, "pumping_height_m", "wrong-unit"),
    ]
    assert confirm(owner, preview).context["faulty"] == 5
    assert not project.sites.exists()


def test_totals_and_dividers_are_left_out_and_other_strays_are_pointed_out(owner, project):
    strays = "Total,,40,60,10\n=====\n,,-,-,-\nSource: survey\n"
    preview = upload(owner, project, TWO + strays)
    assert [step.row.reference for step in plan_of(preview).steps] == ["A", "B", "Source: survey"]
    assert notes_of(preview) == ["not-a-site"] * 3 + ["lone-cell", "no-wind"]
    preview = upload(owner, project, f"{TOP},,m3/day,ft,m/s\nA,Alpha,20,30,5\n")
    assert problems(preview)[0] == (2, "", "units-row")


def test_a_failure_half_way_leaves_nothing(owner, project, monkeypatch):
    monkeypatch.setattr(importing, "copy_rows", lambda *given: 1 / 0)
    page = confirm(owner, upload(owner, project, TWO.encode("utf-16")))
    assert "The calculation failed." in text_of(page)
    assert not project.sites.exists()


def test_a_matching_by_hand_is_previewed_first(owner, project, monkeypatch):
    monkeypatch.setattr(RecommendAll, "for_waiting", lambda *arguments: None)
    content = "Inventaire 2026\nLieu;Eau (m3/j);Fond (m)\nThiès;12,5;30\n".encode("cp1252")
    first = upload(owner, project, content)
    chosen = {"column0": "name", "column1": "demand_m3_per_day", "column2": "pumping_height_m"}
    preview = answer(owner, first, **chosen, **{"import": first.context["digest"]})
    assert not project.jobs.exists()
    assert "Sites without wind data: 1." in text_of(preview)
    confirm(owner, preview)
    work()
    site = project.sites.get()
    assert (site.name, site.chosen.sitewater.demand_m3_per_day[0]) == ("Thiès", 12.5)
    assert not StoredResult.of(site.chosen.result).site.has_wind
    assert owner.get(site.get_absolute_url()).status_code == 200


@pytest.mark.parametrize(
    "content",
    [
        "ID;Site name;Lat;Long;Demand (m³/day);Head [m]\r\n7;Kilo;2,5 S;36,25°E;1 200,5;30 m\r\n",
        "Survey\n\nref\tname\tlat\tlon\tBesoin en m3/j\tHMT, mètres\n"
        "7\tKilo\t−2.5\t36.25\t1,200.5\t30\n\t\t\n".encode("utf-16"),
        write_xlsx(
            {
                "Notes": [["Name"], ["Read me"]],
                "Data": [
                    ["Código", "Nombre", "Latitud", "Longitud", "Demanda (l/día)", "Head (m)"],
                    [7, "Kilo", -2.5, 36.25, 1_200_500, 30],
                ],
            }
        ),
    ],
    ids=["semicolons", "utf-16", "workbook"],
)
def test_files_as_people_save_them_read_alike(owner, project, content):
    (step,) = plan_of(upload(owner, project, content)).steps
    assert step.row.problems == []
    assert step.place == {
        "reference": "7",
        "name": "Kilo",
        "latitude_deg": -2.5,
        "longitude_deg": 36.25,
    }
    assert step.after["water"]["demand_m3_per_day"] == [1200.5] * 12
    assert step.after["water"]["pumping_height_m"] == [30] * 12


@pytest.mark.parametrize("head", ["30", "30,5", "30.5"])
def test_three_decimals_are_no_thousands_in_a_coordinate_or_a_wind(owner, project, head):
    content = f"name;lat;lon;wind_m_s;Head (m)\nA;14.791;−16,926;4.625;{head}\n"
    (step,) = plan_of(upload(owner, project, content)).steps
    assert step.place == {"name": "A", "latitude_deg": 14.791, "longitude_deg": -16.926}
    assert step.after["wind"]["monthly_mean_m_s"] == [4.625] * 12


@pytest.mark.parametrize(("content", "cause"), [(b" ", "empty"), (b"%PDF-1.7", "PDF")])
def test_a_file_that_is_no_table_is_refused(owner, project, content, cause):
    assert cause in errors(upload(owner, project, content))["file"]


def test_a_site_without_demand_keeps_its_other_cells_until_it_gets_one(owner, bring):
    site = bring(f"{TOP}A,Alpha,,30,5\nB,Beta,,30,5\n")["B"]
    assert site.chosen.result is None
    for route in ("scenario", "water", "wind"):
        assert owner.get(reverse(route, args=[site.chosen.code])).status_code == 200
    site = bring("reference,people\nB,250\n")["B"]
    assert site.chosen.result.required_m3 == pytest.approx(10 * 365)


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_the_template_imports_as_it_is(owner, project, bring, ending):
    template = owner.get(reverse(f"sites-template-{ending}", args=[project.code])).content
    assert bring(template)["EXAMPLE-1"].chosen.result.estimate["unit_cost"] > 0


def test_the_export_imports_again_without_a_change(owner, project, bring):
    bring(made_up_rows(3))
    snapshots = Snapshot.objects.count()
    exported = owner.get(reverse("sites-csv", args=[project.code])).content
    assert upload(owner, project, exported).context["counts"]["unchanged"] == 3
    bring(exported)
    assert Snapshot.objects.count() == snapshots


def test_the_preview_lists_what_importing_again_would_replace(owner, project, bring):
    site = bring(f"{TOP}A,Alpha,20,30,5\nB,Beta,,30,\n")["A"]
    project.sites.filter(pk=site.pk).update(name="<b>Renamed", status="designed")
    SiteWater.objects.filter(scenario=site.chosen).update(demand_m3_per_day=[25] * 12)
    preview = upload(owner, project, TWO)
    assert [row[2:] for row in preview.context["replaced"]] == [
        ("25", "20"),
        ("<b>Renamed", "Alpha"),
    ]
    assert "Demand in the design year (m³/day)" in text_of(preview)
    assert b"<b>Renamed" not in preview.content
    preview = upload(owner, project, "reference,status\nA,candidate\n")
    assert preview.context["replaced"] == [("<b>Renamed", "Status", "Designed", "Candidate")]


def test_speeds_that_replace_a_record_are_not_read_at_its_height(owner, project, bring):
    scenario = bring(TWO)["A"].chosen
    first = scenario.result.snapshot.data["wind"]
    hours = gusty_wind()
    mast = replace(hours, channels=(Channel("Speed", 50, hours.channels[0].speed_m_s),))
    with changing(scenario, None):
        use_record(scenario, store_record(project.organisation_id, "Mast", mast))
    scenario.jobs.all().delete()

    (step,) = plan_of(upload(owner, project, "reference,wind_jan_m_s\nA,9\n")).steps
    assert step.after["wind"]["measured_height_m"] == 50
    assert step.before["wind"].keys() - step.after["wind"].keys() >= {"measured_years", "weibull_k"}
    assert ("Alpha", "Wind record", "Mast", "") in upload(owner, project, TWO).context["replaced"]
    assert bring(TWO)["A"].chosen.result.snapshot.data["wind"] == first


def test_people_beside_a_demand_are_the_ones_that_the_dashboard_counts(owner, project, bring):
    bring(f"people,{TOP}120,A,Alpha,20,30,7\n", answered=True)
    overall = owner.get(reverse("dashboard", args=[project.code])).context["overall"]
    # Less a shortfall of up to 5%.
    assert 114 <= overall["people"] <= 120
    assert overall["water_m3"] >= 0.95 * 20 * 365
    preview = upload(owner, project, f"people,{TOP}-1,A,Alpha,20,30,7\n")
    assert problems(preview) == [(2, "people", "greater_than_equal")]
