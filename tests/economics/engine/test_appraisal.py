import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from common.engine.messages import InputError
from economics.engine.appraisal import appraise
from economics.engine.findings import Findings, findings_for
from economics.engine.screening import first_advice
from sizing.engine.pump_types import PUMP_TYPES
from tests.sites import flamengos, priced


def only(option, **changes):
    return appraise(flamengos(option=[option], **changes)).options[0]


def test_zero_interest_spreads_the_investment_evenly():
    assert only(priced("wind"), money={"real_interest_percent": 0}).annual_cost == 100


def test_a_nominal_rate_is_made_real():
    rates = {"real_interest_percent": None, "nominal_interest_percent": 21, "inflation_percent": 10}
    assert only(priced("wind"), money=rates).annual_cost == pytest.approx(162.75, abs=0.005)


def test_salvage_is_discounted_from_the_end_of_the_life():
    present_cost = 1000 - 200 / 1.1**10
    years = sum(1.1**-year for year in range(1, 11))
    result = only(priced("wind", component={"salvage_percent": 20}))
    assert result.annual_cost == pytest.approx(present_cost / years)


def test_every_kind_of_upkeep_adds_up():
    upkeep = {
        "maintenance_per_year": 7,
        "maintenance_percent": 3,
        "maintenance_per_1000_hours": 100,
        "maintenance_percent_of_fuel": 10,
        "life_hours": 2190,
    }
    engine = {"flow_m3_per_hour": 5, "fuel_l_per_hour": 1, "fuel_price": 2}
    costs = only(priced("diesel", component=upkeep, **engine)).costs
    assert costs.components[0].life_years == pytest.approx(2)
    assert costs.maintenance_cost == pytest.approx(7 + 30 + 109.5 + 219)


def test_cost_per_hectare():
    result = only(priced("solar"), water={"area_ha": 2}, money={"real_interest_percent": 0})
    assert result.cost_per_ha == 50


def test_resizing_reprices_a_rate_and_flags_a_quote():
    rate = {"investment": None, "rate": 100, "per": "rotor_m2", "fixed": 50}
    larger = {"wind_pump": {"rotor_diameter_m": 5}}
    assert only(priced("wind", component=rate), **larger).costs.investment == pytest.approx(
        2013.5, abs=0.01
    )
    quoted = priced("wind", component={"quoted_size": 4.3})
    assert only(quoted).outdated_quotes == ()
    (flag,) = only(quoted, **larger).outdated_quotes
    assert "it was for a rotor of 4.3 m, and the rotor is now 5 m" in str(flag)


@pytest.mark.parametrize(
    ("option", "changes", "code"),
    [
        (priced("electric", fuel_price=0.1, available=False), {}, "unavailable"),
        (priced("petrol", fuel_price=1, max_suction_m=6.5), {}, "suction"),
        (priced("wind"), {"well": {"suction_m": 9}}, "suction"),
        (priced("animal", labour_per_day=1, max_head_m=20), {}, "head"),
        (priced("diesel", fuel_price=1, max_hours_per_day=1), {}, "shortfall"),
        (priced("wind"), {"water": {"max_unmet_percent": 0}}, "shortfall"),
        (priced("hand"), {}, "no-labour-price"),
        (priced("diesel"), {}, "no-energy-price"),
        (priced("solar"), {"sun": {"irradiation_kwh_m2_per_day": None}}, "no-sun"),
        (priced("wind", component={"investment": None}), {}, "no-price"),
    ],
)
def test_a_cheap_option_that_cannot_do_the_job_never_wins(option, changes, code):
    dear = priced("kerosene", name="Dear", fuel_price=100)
    findings = findings_for(flamengos(option=[option, dear], **changes))
    assert [reason.code for reason in findings.appraisal.options[0].reasons] == [code]
    assert findings.verdict.cheapest == "Dear"


def test_a_suction_pump_suits_shallow_water_under_a_high_tank():
    petrol = priced("petrol", fuel_price=1, max_suction_m=6.5)
    assert only(petrol, water={"static_level_m": 4, "drawdown_m": 2}).ranked


def test_the_verdict_is_firm_only_with_quotes_a_tested_well_and_years_of_wind():
    firm = {"well": {"yield_m3_per_hour": 9}, "wind": {"measured_years": 5}}

    def doubts(**changes):
        return [doubt.code for doubt in findings_for(flamengos(**firm | changes)).verdict.doubts]

    assert doubts() == []
    assert doubts(well={}) == ["untested-well"]
    assert doubts(wind={"measured_years": 1}) == ["short-wind"]
    assert doubts(option=[priced("wind", component={"estimated": True})]) == ["estimated-prices"]


def test_at_the_break_even_price_the_unit_costs_meet():
    wind = priced("wind", component={"investment": 9000})
    upkeep = {"maintenance_percent_of_fuel": 15}
    price = appraise(flamengos(option=[wind, priced("diesel", component=upkeep)])).options[1]
    diesel = priced("diesel", component=upkeep, fuel_price=price.break_even_energy_price)
    first, second = appraise(flamengos(option=[wind, diesel])).options
    assert first.unit_cost == pytest.approx(second.unit_cost)


def test_at_the_break_even_wind_speed_the_unit_costs_meet():
    site = flamengos()
    findings = findings_for(site)
    scale = findings.wind_speed_curve.break_even_m_s / findings.appraisal.design.critical_wind_m_s
    means = [scale * mean for mean in site.wind.monthly_mean_m_s]
    wind, _, diesel = appraise(flamengos(wind={"monthly_mean_m_s": means})).options
    assert wind.unit_cost == pytest.approx(diesel.unit_cost)


@pytest.mark.parametrize(
    ("wind", "m4", "irrigation", "words"),
    [
        (5.5, 5000, True, "likely to be the best"),
        (4, 300, True, "compare it with kerosene and diesel"),
        (3, 1000, False, "Compare a wind pump with kerosene and diesel"),
        (2.2, 300, False, "but also check a wind pump"),
        (1.5, 5000, False, "too little wind for a wind pump. Consider diesel"),
        (6, 10, False, "hand pump is the best"),
    ],
)
def test_first_advice_follows_the_handbooks_table(wind, m4, irrigation, words):
    assert words in str(first_advice(wind, m4, irrigation)[0])


def maybe(low, high):
    return st.none() | st.floats(low, high)


@given(
    water=st.fixed_dictionaries(
        {
            "demand_m3_per_day": st.lists(
                st.just(0) | st.floats(0.001, 1e5), min_size=12, max_size=12
            ),
            "pumping_height_m": st.floats(0.1, 1000),
        }
    ),
    wind=st.fixed_dictionaries(
        {
            "monthly_mean_m_s": st.lists(st.floats(0.05, 30), min_size=12, max_size=12),
            "weibull_k": maybe(0.8, 10),
            "calm_percent": maybe(0, 95),
        }
    ),
    wind_pump=st.fixed_dictionaries(
        {
            "type": st.sampled_from(list(PUMP_TYPES)),
            "rotor_diameter_m": maybe(0.1, 100),
            "design_wind_speed_m_s": maybe(0.1, 60),
            "cut_out_m_s": maybe(0.1, 60),
            "hub_height_m": st.floats(0.05, 60),
        }
    ),
    well=st.fixed_dictionaries({"yield_m3_per_hour": maybe(0.001, 1e4)}),
    money=st.fixed_dictionaries({"real_interest_percent": st.floats(-20, 200)}),
)
def test_any_site_within_the_limits_gives_finite_findings_that_can_be_stored(**changes):
    try:
        site = flamengos(**changes)
    except InputError:
        return
    findings = findings_for(site)
    assert 0 <= findings.appraisal.delivered_m3 <= findings.appraisal.required_m3 * (1 + 1e-9)
    stored = json.dumps(findings.to_json(), allow_nan=False)
    assert Findings.from_json(json.loads(stored)) == findings
