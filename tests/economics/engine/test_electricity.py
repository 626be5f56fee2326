import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from common.engine.messages import InputError
from common.engine.validation import validate
from economics.engine.description import SiteDescription
from economics.engine.electricity.analysis import analyse_electricity
from exchange.engine.sitefile import read_example

CURVE = {"output_kwh": None, "power_curve": [[3, 0], [11, 10], [20, 10]], "hub_height_m": 12.2}


def analyse(example="home", wind=None, **keys):
    data = read_example(f"turbine-{example}").model_dump()
    data["electricity"] |= keys
    data["wind"] |= wind or {}
    site = validate(SiteDescription, data)
    return analyse_electricity(site, site.electricity)


@pytest.mark.parametrize(
    ("investment", "credit"), [(1000, 300), (9362, 600 + 7362 / 5), (13_000, 2200)]
)
def test_the_tiered_credit_of_1978(investment, credit):
    credits = [year.credits for year in analyse(investment=investment).years[:3]]
    assert credits == pytest.approx([0, credit, 0])


def test_a_cap_limits_all_credits_together():
    tiers = [{"amount": 500}, {"share_percent": 10}]
    assert analyse(credit=tiers, credit_cap=1200).years[1].credits == 1200


def test_the_first_years_of_a_business():
    first, second = analyse("business", property_tax_percent=2, assessed_percent=50).years[:2]
    assert first.costs == pytest.approx(2020 + 0.75 * 404)
    running, instalment = 10_100 * 0.023 * 1.06, 808 / (1 - 1.1**-20)
    relief = 0.25 * (808 + running + 10_100 * 25 / 325)
    assert second.costs == pytest.approx(instalment + running - relief - 2020)
    assert second.savings == pytest.approx(0.75 * 1.08 * (11_480 * 0.045 + 2870 * 0.021))


def test_a_home_deducts_only_interest_and_taxes():
    year = analyse(property_tax_percent=1).years[1]
    assert year.tax_relief == pytest.approx(0.25 * (0.11 * 0.8 * 9362 + 93.62 * 1.06))
    assert year.tax_on_savings == 0


def test_depreciation_writes_off_the_whole_investment_in_its_years():
    bare = {"down_payment_percent": 100, "insurance_percent": 0, "upkeep_percent": 0}
    years = analyse("business", depreciation_years=3, investment=2400, **bare).years
    assert [year.tax_relief for year in years[1:5]] == pytest.approx([300, 200, 100, 0])


@pytest.mark.parametrize(("example", "year"), [("home", 8), ("business", 6)])
def test_the_break_even_investment_is_the_highest_that_is_in_time(example, year):
    highest = analyse(example).break_even_investment
    assert analyse(example, investment=highest).break_even_year <= year
    assert analyse(example, investment=1.001 * highest).break_even_year > year


def test_a_lead_that_is_lost_again_is_no_break_even():
    found = analyse(down_payment_percent=0, retail_price=0.03)
    assert found.cumulative_savings[1] > found.cumulative_costs[1]
    assert found.break_even_year is None


def test_a_turbine_that_credits_pay_for_has_no_highest_price():
    free = {"down_payment_percent": 100, "sales_tax_percent": 0, "credit_cap": None}
    free |= {"insurance_percent": 0, "upkeep_percent": 0}
    found = analyse("business", credit=[{"share_percent": 100}], depreciation_years=1, **free)
    assert found.break_even_investment is None


@given(st.sampled_from(["home", "business"]), st.integers(2000, 30_000), st.integers(0, 80))
def test_more_wind_or_use_never_breaks_even_later(example, output, used):
    def year(output, used):
        return analyse(example, output_kwh=output, used_percent=used).break_even_year or math.inf

    assert max(year(1.2 * output, used), year(output, used + 20)) <= year(output, used)


def test_what_the_owner_cannot_use_is_sold():
    found = analyse(output_kwh=20_000)
    assert (found.used_kwh, found.sold_kwh) == (15_000, 5000)
    assert analyse(used_percent=0).levelised_cost_nominal is None


@pytest.mark.parametrize("density", [1.225, 1.0])
def test_a_power_curve_is_integrated_over_a_rayleigh_wind(density):
    mean = 5 * (density / 1.225) ** (1 / 3)

    def power_kw(v):
        chance = math.pi * v / (2 * mean**2) * math.exp(-math.pi / 4 * (v / mean) ** 2)
        return min(10, 1.25 * (v - 3)) * chance

    found = analyse(wind={"air_density_kg_m3": density}, **CURVE)
    assert found.output_kwh == pytest.approx(8760 * quad(power_kw, 3, 20, points=[11])[0], rel=1e-4)


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ({"output_kwh": None}, "output_kwh"),
        (CURVE | {"hub_height_m": None}, "hub_height_m"),
        (CURVE | {"hub_height_m": 0.01}, "hub_height_m"),
        (CURVE | {"power_curve": [[5, 1], [4, 2]]}, "power_curve"),
        ({"loan_term_years": None}, "loan_term_years"),
        ({"loan_term_years": 30}, "loan_term_years"),
        ({"depreciation_years": 5}, "depreciation_years"),
        ({"credit": [{"share_percent": 5, "above": 9, "up_to": 9}]}, "credit.1.up_to"),
    ],
)
def test_a_refusal_names_its_key(keys, key):
    with pytest.raises(InputError, match=f"^electricity.{key}: "):
        analyse(**keys)


def test_a_power_curve_needs_every_months_wind():
    data = read_example("sri-lanka").model_dump()
    data["electricity"] = CURVE | {"investment": 1, "life_years": 9, "retail_price": 1}
    site = validate(SiteDescription, data)
    with pytest.raises(InputError, match="October, November, December"):
        analyse_electricity(site, site.electricity)
