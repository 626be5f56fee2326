import pytest
from django.urls import reverse

from economics.systems.results import StoredResult
from tests.pages import errors, form_values, submit, text_of

WIND = "5,0\t5,5\t5,5\t5,2\t5,6\t4,7\t3,6\t3,4\t3,6\t4,5\t4,5\t5,0"


def step(world, name):
    return reverse(name, args=[(world.site if name == "site-edit" else world.scenario).code])


@pytest.mark.parametrize(
    ("page", "field", "typed", "message"),
    [
        ("water", "pumping_height_m", "-22", "Must be at least 0."),
        ("water", "pumping_height_m", "0", "must be lifted at least"),
        ("water", "pumping_height_m", "", "Enter the pumping height"),
        ("water", "pumping_height_m", "NaN", "Enter a number."),
        ("water", "pipe_length_m", "nan", "“nan” is not a number."),
        ("water", "demand_m3_per_day", "2,5; 1,500", "could mean 1.500 or 1500"),
        ("water", "demand_m3_per_day", "0", "There is no demand in any month."),
        ("water", "demand_m3_per_day", "1 2 3", "from January to December. You entered 3"),
        ("water", "lift_above_ground_m", "3", "The pumping height already includes the lift"),
        ("water", "diameter_mm", "0.15", "Must be at least 25."),
        (
            "wind",
            "monthly_mean_m_s",
            WIND.replace("3,4", "0"),
            "Water is needed in August, but the wind speed",
        ),
        (
            "wind",
            "monthly_mean_m_s",
            WIND.replace("3,4", ""),
            "Water is needed in August, but the wind speed",
        ),
        ("wind", "monthly_mean_m_s", WIND.replace("3,4", "34"), "August: Must be at most 30."),
        ("wind", "clearness_index", "0.5", "clear the solar irradiation"),
        ("wind-pump", "hub_height_m", "0,05", "The hub must be above the site's roughness length"),
        ("wind-pump", "curve", "3; 1\n2; 2", "in order of increasing wind speed"),
        ("wind-pump", "curve", "3; 1\n4; -2", "Must be at least 0."),
        ("wind-pump", "curve", "3 1 2", "Each line must have two numbers"),
        ("site-edit", "latitude_deg", "91", "Must be at most 90."),
        ("money", "real_interest_percent", "1e400", "is not a number"),
        ("money", "currency", "$", "three-letter code"),
    ],
)
def test_bad_input_is_named_at_its_field_and_stays(world, owner, page, field, typed, message):
    before = world.scenario.result_id
    response = submit(owner, step(world, page), **{field: typed})
    assert list(errors(response)) == [field]
    assert message in errors(response)[field]
    assert typed in form_values(response).values()
    assert world.scenario.result_id == before


@pytest.mark.parametrize("page", ["site-edit", "water", "wind", "wind-pump", "money"])
def test_saving_a_form_untouched_changes_nothing(world, owner, page):
    before = world.scenario.result_id
    assert submit(owner, step(world, page)).status_code == 302
    assert world.scenario.result_id == before


def test_zero_interest_and_a_decimal_comma_are_good_input(world, owner):
    submit(owner, step(world, "money"), real_interest_percent="0")
    submit(owner, step(world, "water"), pumping_height_m="21,5")
    shown = StoredResult.of(world.scenario.result)
    assert shown.site.water.pumping_height_m == (21.5,) * 12
    wind = shown.findings.appraisal.options[0]
    assert wind.annual_cost == pytest.approx(4943 / 10 + 200 + 3618 / 15 + 36.18 + 474)


def test_demand_cannot_be_added_to_a_month_without_wind(world, owner):
    submit(owner, step(world, "water"), demand_m3_per_day="0" + " 15" * 11)
    assert submit(owner, step(world, "wind"), monthly_mean_m_s="-" + " 5" * 11).status_code == 302
    response = submit(owner, step(world, "water"), demand_m3_per_day="15")
    assert "January" in errors(response)["demand_m3_per_day"]


def test_a_first_answer_needs_only_demand_head_and_wind(world, owner):
    water = submit(owner, reverse("site-new", args=[world.project.code]), name="New").url
    site = world.project.sites.get(name="New")
    assert "Inputs incomplete" in text_of(owner.get(site.get_absolute_url()))
    wind = submit(owner, water, demand_m3_per_day="15", pumping_height_m="22").url
    submit(owner, wind, monthly_mean_m_s=WIND)

    shown = StoredResult.of(site.scenarios.get().result)
    assert shown.findings.appraisal.design.design_month == 8
    assert shown.site.wind_pump.rated_speed_m_s
    assert shown.site.hourly.days_per_repair
    options = shown.findings.appraisal.options
    assert len({option.technology for option in options if option.unit_cost}) == 8
    assert {option.technology for option in options if option.ranked} == {"wind", "solar", "diesel"}
    assert "at the prices of 2025" in text_of(owner.get(site.get_absolute_url()))


def test_the_result_has_the_changes_of_two_editors(world, owner):
    url = step(world, "water")
    stale = form_values(owner.get(url)) | {"water-pumping_height_m": "30"}
    submit(world.client("editor"), url, demand_m3_per_day="20")
    assert owner.post(url, stale).status_code == 302
    assert StoredResult.of(world.scenario.result).site.water.demand_m3_per_day[0] == 20
    assert StoredResult.of(world.scenario.result).site.water.pumping_height_m[0] == 30
