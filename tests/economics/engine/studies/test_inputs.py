"""Keys, and what varying each kind of input does to a site."""

import math

import numpy as np
import pytest

from common.engine.messages import InputError
from common.engine.validation import validate
from economics.engine.appraisal import appraise
from economics.engine.description import SiteDescription
from economics.engine.studies.cautions import head_cautions
from economics.engine.studies.keys import find_key, site_keys
from economics.engine.studies.model import StudyModel
from economics.engine.studies.outputs import site_outputs
from economics.engine.studies.plan import Span, StudyPlan
from economics.engine.studies.variables import Variable
from exchange.engine.published.cases import option, plain_site
from exchange.engine.sitefile import EXAMPLES_DIR, read_example, read_tables

FLAMENGOS = read_example("flamengos")
EXAMPLES = sorted(path.stem for path in EXAMPLES_DIR.glob("*.toml"))


def model(site, *keys, outputs=(), record=None, **plan):
    spans = [Span(key=key) for key in keys]
    return StudyModel(site, StudyPlan(kind="sweep", spans=spans, outputs=outputs, **plan), record)


def at(site, key, value, **plan):
    point = model(site, key, **plan).at([value])
    assert not point.problems
    return point.appraisal


def test_rows_are_reached_by_number_or_by_a_name_with_dots():
    price = {"investment": 1, "life_years": 1}
    site = plain_site(1, 1, option=[option("diesel", price, name=n) for n in ("No. 2", "No. 2.5")])
    assert str(find_key(site, "option.No. 2.5.fuel_price")) == "option.2.fuel_price"
    key = find_key(site, "option.No. 2.component.Pump set.investment")
    assert key == find_key(site, "option.1.component.1.investment")


@pytest.mark.parametrize(
    ("key", "said"),
    [
        ("money.real_intrest_percent", "Did you mean money.real_interest_percent?"),
        ("rotor_diameter_m", "Did you mean wind_pump.rotor_diameter_m?"),
        ("option.Diesel pump.fuel", "Did you mean option.3.fuel_price?"),
        ("option.4.fuel_price", "1 Wind pump, 2 Solar pump, 3 Diesel pump"),
        ("option.0.fuel_price", "not one of these rows"),
        ("option.1", "Did you mean option.1."),
        ("money.currency", "not a number"),
        ("wind_pump.air_chambers", "not a number"),
        ("water", "not a number"),
        ("farm.own_means", "no “farm”"),
        ("wind.monthly_mean_m_s.13", ".mean, .scale or a month's number"),
        ("altitude_m.1", "does not identify a single number"),
        ("wind_pump.curve.1.1", "does not identify a single number"),
        ("water.drawdown_m.scale", "the site does not use it"),
    ],
)
def test_a_bad_key_is_refused_with_its_cause(key, said):
    with pytest.raises(InputError) as error:
        model(FLAMENGOS, key)
    assert said in str(error.value)
    assert str(error.value).startswith(key)


@pytest.mark.parametrize(
    "keys",
    [
        ("option.3.fuel_price", "option.Diesel pump.fuel_price"),
        ("wind.monthly_mean_m_s.7", "wind.monthly_mean_m_s.scale"),
        ("option.1.investment", "option.1.component.2.investment"),
    ],
)
def test_one_number_cannot_be_varied_twice(keys):
    with pytest.raises(InputError, match="same number"):
        model(FLAMENGOS, *keys)


def test_a_monthly_input_is_set_scaled_or_changed_in_one_month():
    def wind(key, value):
        months = at(FLAMENGOS, f"wind.monthly_mean_m_s{key}", value).design.months
        return [month.measured_wind_m_s for month in months]

    today = list(FLAMENGOS.wind.monthly_mean_m_s)
    assert wind("", 4) == [4] * 12
    assert wind(".scale", 0.5) == [speed / 2 for speed in today]
    assert wind(".2", 9) == [today[0], 9, *today[2:]]
    scaled = wind(".mean", 6)
    assert np.average(
        scaled, weights=[31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
    ) == pytest.approx(6)
    assert scaled[0] / scaled[7] == pytest.approx(today[0] / today[7])
    yearly = at(read_example("hambantota"), "water.demand_m3_per_day.yearly_m3", 5000)
    assert yearly.required_m3 == pytest.approx(5000)


@pytest.mark.parametrize("name", ["sao-filipe", "hambantota", "turbine-business"])
def test_every_input_at_its_own_value_gives_the_site_as_it_is(name):
    """So the value marked as today's is right, for inputs left out or worked out too."""
    site = read_example(name)
    appraisal = appraise(site)
    outputs = [str(o) for o in site_outputs(site) if o.measure.group == "core"]
    variables = [Variable.of(site, appraisal, key) for key in site_keys(site)]
    tried = [v for v in variables if v.base is not None and v.can_vary]
    assert len(tried) > 40
    for variable in tried:
        study = model(site, str(variable.key), outputs=outputs)
        point = study.at([variable.base])
        if point.problems:
            assert [p.message.code for p in point.problems] == ["curve-without-rotor"], variable
        expected = pytest.approx(study.base().results, rel=1e-9, abs=1e-9, nan_ok=True)
        assert point.results == expected, variable


@pytest.mark.parametrize("name", EXAMPLES)
def test_holding_the_design_leaves_the_base_case_and_every_result_as_it_is(name):
    site = read_example(name)
    outputs = [str(output) for output in site_outputs(site)]
    held, given = (
        model(site, "altitude_m", outputs=outputs, sizing=sizing).base().results
        for sizing in ("held", "as-given")
    )
    assert held == pytest.approx(given, rel=1e-9, abs=1e-9, nan_ok=True)
    assert sum(map(math.isnan, given)) < len(given) / 2


def test_a_point_is_the_appraisal_of_the_edited_file_also_when_its_design_is_reused():
    study = model(
        FLAMENGOS, "water.pumping_height_m", "option.3.fuel_price", "money.real_interest_percent"
    )
    for height, price, interest in ((30, 0.2, 4), (30, 0.9, 12), (18, 0.9, 12), (30, 0.4, 0)):
        tables = read_tables(EXAMPLES_DIR / "flamengos.toml")
        tables["water"]["pumping_height_m"] = height
        tables["option"][2]["fuel_price"] = price
        tables["money"]["real_interest_percent"] = interest
        expected = appraise(validate(SiteDescription, tables))
        found = study.at([height, price, interest]).appraisal
        assert found.delivered_m3 == expected.delivered_m3
        for ours, theirs in zip(found.options, expected.options, strict=True):
            assert (ours.costs, ours.reasons) == (theirs.costs, theirs.reasons)


def test_resizing_reprices_a_rate_and_flags_a_quote_while_holding_does_neither():
    rated = option("wind", {"rate": 400, "per": "rotor_m2", "life_years": 10}, name="Rated")
    quoted = option("wind", {"investment": 5000, "life_years": 10}, name="Quoted")
    site = plain_site(10, 20, option=[rated, quoted])
    today = appraise(site)
    resized, held = (at(site, "water.demand_m3_per_day", 40, sizing=s) for s in ("resized", "held"))
    assert resized.design.rotor_diameter_m == pytest.approx(2 * today.design.rotor_diameter_m)
    assert resized.options[0].costs.investment == pytest.approx(
        4 * today.options[0].costs.investment
    )
    assert [bool(o.outdated_quotes) for o in resized.options] == [False, True]
    assert (held.design.rotor_diameter_m, held.design.tank_m3) == (
        today.design.rotor_diameter_m,
        20,
    )
    assert not any(o.outdated_quotes for o in held.options)
    assert held.options[0].unmet_percent > 70


def test_only_resizing_frees_a_rotor_that_the_site_gives():
    given, resized = (
        at(FLAMENGOS, "water.demand_m3_per_day", 30, sizing=s).design
        for s in ("as-given", "resized")
    )
    assert given.rotor_diameter_m == 4.3
    assert resized.rotor_diameter_m == resized.required_rotor_diameter_m > 6


def test_a_held_piston_needs_more_wind_against_more_head():
    site = plain_site(10, 20, wind_pump={"peak_power_coefficient": 0.3})
    deeper = at(site, "water.pumping_height_m", 80, sizing="held").design
    assert deeper.design_wind_speed_m_s == pytest.approx(
        2 * appraise(site).design.design_wind_speed_m_s
    )


def test_capital_cost_scales_every_component_of_its_option():
    costs = at(FLAMENGOS, "option.Wind pump.investment", 2 * (4943 + 3618)).options[0].costs
    assert [part.investment for part in costs.components] == [2 * 4943, 2 * 3618]


def test_a_real_rate_keeps_the_inflation_of_a_site_that_gives_a_nominal_one():
    tables = read_tables(EXAMPLES_DIR / "turbine-home.toml")
    site = validate(SiteDescription, tables)
    tables["money"]["nominal_interest_percent"] = 100 * (1.05 * 1.06 - 1)
    key, outputs = "money.real_interest_percent", ["turbine_present_value"]
    expected = model(validate(SiteDescription, tables), key, outputs=outputs).base().results
    assert model(site, key, outputs=outputs).at([5]).results == pytest.approx(expected)


def test_the_demand_follows_the_plan_that_it_comes_from():
    people = {"people": {"count": 500, "water_l_per_day": 40}}
    site = plain_site(0, 20, water={"pumping_height_m": 20}, demand_plan=people)
    assert at(site, "demand_plan.people.count", 1000).required_m3 == pytest.approx(40 * 365)
    with pytest.raises(InputError, match="the site does not use it"):
        model(plain_site(7, 20, demand_plan=people), "demand_plan.people.count")
    with pytest.raises(InputError, match="the site does not use it"):
        model(site, "demand_plan.irrigation.conveyance_efficiency_percent")


def test_an_impossible_point_has_its_reason_and_no_results():
    point = model(FLAMENGOS, "wind.monthly_mean_m_s", outputs=["cheapest"]).at([0])
    assert [problem.message.code for problem in point.problems] == ["no-wind"]
    assert math.isnan(*point.results)


def maize(**area):
    crop = {"crop": "maize", "planting_month": 3, **area}
    return {"crops": [crop], "climate": {"et0_mm_per_day": [5] * 12}}


def test_a_plan_that_gives_only_the_area_is_not_varied():
    water = {"pumping_height_m": 20, "demand_m3_per_day": 7, "area_ha": 2}
    site = plain_site(7, 20, water=water, demand_plan=maize(area_ha=2))
    with pytest.raises(InputError, match="the site does not use it"):
        model(site, "demand_plan.crops.1.area_ha")


def test_a_crops_area_may_be_varied_in_another_unit():
    site = plain_site(0, 20, water={"pumping_height_m": 20}, demand_plan=maize(area_m2=5000))
    doubled = at(site, "demand_plan.crops.1.area_ha", 1).required_m3
    assert doubled == pytest.approx(2 * appraise(site).required_m3, rel=1e-3)


def test_two_sizes_of_a_piston_and_the_consumption_of_two_engines_go_together():
    piston = model(FLAMENGOS, "wind_pump.cylinder_mm", "wind_pump.design_wind_speed_m_s")
    assert piston.at([70, 3]).appraisal.design.design_wind_speed_m_s == 3
    price = {"investment": 1, "life_years": 1}
    site = plain_site(1, 1, option=[option("diesel", price, name=name) for name in "AB"])
    assert not model(site, "option.A.m3_per_l", "option.B.fuel_l_per_hour").at([1, 1]).problems


def test_a_pumps_own_curve_is_said_not_to_follow_the_head():
    site = plain_site(5, 20, wind_pump={"rotor_diameter_m": 3, "curve": [[2, 0], [8, 2]]})
    cautions = head_cautions(site, [find_key(site, "water.pumping_height_m.mean")])
    assert [message.code for message in cautions] == ["curve-at-one-head"]
