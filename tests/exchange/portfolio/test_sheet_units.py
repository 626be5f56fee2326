import csv
import io
from urllib.parse import parse_qsl

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from exchange.engine.site_columns import FIELDS, match, stated_unit
from projects.models import Result, User
from tests.pages import text_of
from tests.portfolio import answer, confirm, notes_of, plan_of, upload


@pytest.mark.parametrize(
    ("heading", "field", "unit"),
    [
        ("HMT (pieds)", "pumping_height_m", "ft"),
        ("Altura de bombeo en m", "pumping_height_m", "m"),
        ("Head", "pumping_height_m", None),
        ("NECESSIDADES [litros por dia]", "demand_m3_per_day", "l_per_day"),
        ("Débit d’essai l/s", "yield_m3_per_hour", "l_s"),
        ("Vent févr. (nœuds)", "wind_feb_m_s", "kn"),
        ("Ago", "wind_aug_m_s", None),
        ("Jan (gal/day)", "demand_jan_m3_per_day", "gal_per_day"),
        ("wind_1_km_h", "wind_jan_m_s", "km_h"),
    ],
)
def test_a_heading_gives_its_field_and_any_unit(heading, field, unit):
    assert match([heading]) == {0: field}
    assert getattr(stated_unit(heading, FIELDS[field]), "ending", None) == unit


@pytest.mark.parametrize(
    "heading", ["Demand (1000 gal/day)", "Demand, imp gal/day", "Demand (l/person/day)", "Use (m)"]
)
def test_a_unit_that_is_only_nearly_known_is_not_taken(heading):
    assert match([heading]) == {}
    assert stated_unit(heading, FIELDS["demand_m3_per_day"]) is None


def test_each_heading_of_the_template_is_read_as_itself():
    for heading, given in FIELDS.items():
        for system in ("metric", "us"):
            written = given.heading_in(system)
            assert match([written]) == {0: heading}
            assert not given.units or written.endswith(stated_unit(written, given).ending)


@pytest.mark.parametrize("system", ["metric", "us"])
def test_a_unit_that_no_heading_states_is_asked_whoever_sends_the_file(owner, project, system):
    User.objects.update(units=system)
    asking = upload(owner, project, "ref,Demand (gal/day),Head,Jan,Feb\nA,1000,100 ft,10,20\n")
    assert [field.label for field in asking.context["form"].questions] == ["Head", "Wind"]
    confirm(owner, asking)
    assert not project.sites.exists()
    preview = answer(owner, asking, unit2_pumping_height="ft", unit_wind="mph")
    (step,) = plan_of(preview).steps
    assert step.after["water"]["demand_m3_per_day"][0] == 3.785411784
    assert step.after["water"]["pumping_height_m"][0] == 30.48
    assert step.after["wind"]["monthly_mean_m_s"][:2] == [4.4704, 8.9408]
    # Pressing Import with a unit that the preview didn't show imports nothing.
    answer(owner, preview, unit_wind="kn", **{"import": preview.context["digest"]})
    assert not project.sites.exists()


def test_a_limit_is_given_in_the_columns_unit(owner, project):
    said = text_of(upload(owner, project, "ref,Altitude (ft)\nA,30000\n"))
    # 6000 m / 0.3048
    assert "Must be at most 19685.04." in said


def test_a_mended_file_keeps_the_answers_unless_its_headings_changed(owner, project):
    first = upload(owner, project, "ref,Fond\nA,deep\n")
    first = answer(owner, first, column1="pumping_height_m", unit1_pumping_height="ft")
    url = f"{reverse('sites-upload', args=[project.code])}?{first.context['answers']}"

    def again(content):
        sent = owner.post(url, {"file": SimpleUploadedFile("a.csv", content)}, follow=True)
        return dict(parse_qsl(sent.context["answers"]))

    assert again(b"ref,Fond\nA,50\n")["unit1_pumping_height"] == "ft"
    assert "column1" not in again(b"ref,Other\nA,50\n")


def test_a_us_readers_files_give_a_french_colleague_the_same_values(owner, project, bring):
    def fetched(route):
        User.objects.update(units="us", language="en")
        content = owner.get(reverse(route, args=[project.code])).content
        User.objects.update(units="metric", language="fr")
        return content

    scenario = bring(fetched("sites-template-xlsx"))["EXAMPLE-1"].chosen
    assert scenario.sitewater.pumping_height_m == [22] * 12
    assert scenario.sitewater.demand_m3_per_day == [15] * 12
    assert scenario.sitewind.monthly_mean_m_s[:4] == [5, 5.5, 5.5, 5.2]
    assert b"pumping_height_ft" in fetched("sites-template-csv")

    Result.objects.update(unit_cost=2)
    for altitude_m in (1200, 7, 100 / 3):
        project.sites.update(altitude_m=altitude_m)
        export = fetched("sites-csv")
        assert upload(owner, project, export).context["counts"]["unchanged"] == 1
    (row,) = csv.DictReader(io.StringIO(export.decode("utf-8-sig")))
    assert float(row["altitude_ft"]) == pytest.approx(100 / 3 / 0.3048)
    assert float(row["required_gal_per_year"]) == pytest.approx(15_000 * 365 / 3.785411784)
    assert float(row["cost_per_1000_gal"]) == pytest.approx(2 * 3.785411784)


def test_na_is_a_reference_and_a_dash_is_none(owner, project):
    preview = upload(owner, project, "ref,name,use\nNA,Nakuru,NA\n-,Embu,riego\n")
    assert [step.row.cells for step in plan_of(preview).steps] == [
        {"reference": "NA", "name": "Nakuru"},
        {"name": "Embu", "use": "irrigation"},
    ]
    assert notes_of(preview) == ["odd-reference", "no-reference", "no-wind"]


@pytest.mark.parametrize(
    ("heading", "field"),
    [
        ("Seen on", "seen_on"),
        ("Credit for the data", "credit"),
        ("Dry-season water level (ft)", "static_level_m"),
        ("Shortfall allowed", "max_unmet_percent"),
        ("Tested yield", "yield_m3_per_hour"),
        ("Wind measured at", "measured_height_m"),
        ("Sunshine on the array", "irradiation_kwh_m2_per_day"),
    ],
)
def test_a_former_label_is_still_read_as_a_heading(heading, field):
    assert match(["Name", heading]) == {0: "name", 1: field}
