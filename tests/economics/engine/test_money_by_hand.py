"""Costs, cash flows and returns in cases that are small enough to work by hand."""

import pytest

from economics.engine.appraisal import appraise
from economics.engine.costs import Usage, component_cost
from economics.engine.description import Component
from economics.engine.electricity.analysis import analyse_electricity
from economics.engine.electricity.inputs import Electricity
from economics.engine.farm.analysis import analyse_farm
from economics.engine.farm.cashflow import borrow, cash_flow, falls_short, loan_amounts
from economics.engine.farm.inputs import Farm
from economics.engine.farm.venture import Venture
from economics.engine.lifecycle.assets import Asset
from economics.engine.returns import internal_rate, pay_back_years
from economics.engine.screening import GeneralPrices, advice_by_wind, cost_curves, first_advice
from tests.sites import flamengos

BANK = {"name": "Bank", "interest_percent": 10, "term_years": 2}


def test_each_of_several_pumps_has_its_own_fixed_price_and_maintenance():
    part = Component(
        **{"name": "Pump", "per": "rotor_m2", "rate": 100, "fixed": 500, "life_hours": 20_000},
        **{"maintenance_per_year": 30, "maintenance_per_1000_hours": 7},
        **{"maintenance_percent": 2, "maintenance_percent_of_fuel": 10},
    )
    found = component_cost(part, Usage(25, running_hours=4000, energy_cost=600, units=3), 0)
    assert (found.investment, found.life_years, found.capital_cost) == pytest.approx((4000, 5, 800))
    assert found.maintenance_cost == pytest.approx(90 + 84 + 80 + 60)


@pytest.mark.parametrize(("tank_m3", "investment"), [(0, 0), (0.5, 350)])
def test_a_tank_of_no_volume_has_no_fixed_price(tank_m3, investment):
    tank = Component(name="Tank", per="tank_m3", rate=100, fixed=300, life_years=10)
    assert component_cost(tank, Usage(tank_m3), 0).investment == investment


def venture(**farm):
    """1,200 less a subsidy of 200 brings 900 a year for three years, and costs 150 to run."""
    farm = Farm(situation="no-irrigation", **farm)
    return Venture(farm, "Pump", (Asset(1200, 3),), 3, 200, 900, 100, 50)


def test_a_cash_flow_in_prices_that_rise_by_a_tenth():
    farm = venture(
        loan=[BANK | {"amount": 600}],
        own_means=399,
        overhaul=[{"name": "Rebuild", "year": 2, "cost": 200}],
        minimum_cash_per_year=400,
        income_given_up_per_year=100,
    )
    years = cash_flow(farm, borrow(loan_amounts(farm)), 10)
    assert [y.year for y in years] == [0, 1, 2, 3]
    assert [y.cash_flow for y in years] == pytest.approx([-400, 650 - 360, 495 - 330, 786.5])
    assert [y.cumulative for y in years] == pytest.approx([-400, -110, 55, 841.5])
    assert [y.least_cash_flow for y in years] == pytest.approx([-399, 300, 330, 363])
    assert [y.short for y in years] == [True, True, True, False]
    assert [y.investment for y in years] == pytest.approx([1200, 0, 220, 0])
    assert (years[3].benefits, years[3].upkeep, years[3].energy) == pytest.approx((968, 121, 60.5))
    assert [(y.subsidy, y.loans) for y in years[:2]] == [(200, 600), (0, 0)]
    first = years[0]
    assert first.benefits == first.upkeep == first.energy == first.interest == first.repayment == 0


def test_a_year_is_short_only_below_the_need():
    assert [falls_short(flow, 300) for flow in (299.99, 300)] == [True, False]


@pytest.mark.parametrize(
    ("loans", "amounts"),
    [
        ([{"share_percent": 30}, {}, {}], [300, 300, 300]),
        ([{"amount": 950}, {}], [950, 0]),
        ([{"amount": 1500}, {"share_percent": 50}], [750, 250]),
    ],
)
def test_loans_without_an_amount_share_what_own_means_and_other_loans_leave(loans, amounts):
    named = [BANK | loan | {"name": f"Bank {number}"} for number, loan in enumerate(loans)]
    found = loan_amounts(venture(loan=named, own_means=100))
    assert [amount for _, amount in found] == pytest.approx(amounts)


def test_past_its_life_a_pump_is_bought_and_overhauled_again():
    farm = venture(overhaul=[{"name": "Rebuild", "year": 2, "cost": 200}])
    # A third of the second pump's life is left.
    assert farm.costs(5, 0) == pytest.approx([1000, 150, 350, 1350, 150, 350 - 400])


CROP = {"name": "Maize", "area_ha": 1, "margin_per_ha": 9000}


@pytest.mark.parametrize(
    ("keys", "codes"),
    [
        ({}, []),
        ({"minimum_cash_per_year": 100}, ["no-income"]),
        ({"minimum_cash_per_year": 100, "crop": [CROP]}, []),
        ({"crop": [CROP | {"option": "Wind pump"}]}, ["own-benefits-ignored"]),
        ({"situation": "different-benefits", "crop": [CROP]}, []),
        ({"situation": "different-benefits", "crop": [CROP | {"area_ha": 0.1}]}, ["none-pays"]),
    ],
)
def test_a_farms_notes(keys, codes):
    """Each of Flamengos's pumps costs about 2,000 a year."""
    site = flamengos()
    notes = analyse_farm(site, appraise(site), Farm(**keys)).notes
    assert [note.code for note in notes[1:]] == codes


@pytest.mark.parametrize(
    ("investment", "returns", "years"),
    [(0, [], 0), (0.5, [1], 0.5), (100, [60, 40], 2), (100, [-20, 80, 80], 2.5), (9, [8], None)],
)
def test_pay_back_comes_when_the_returns_reach_the_investment(investment, returns, years):
    assert pay_back_years(investment, returns) == years


def test_flows_without_a_rate_say_whether_they_change_sign():
    """Both −100 + 100x − 100x² and its opposite have no real root."""
    one_sign = [[], [0, 0], [0, 5], [0, -5], [0.5, 0.5], [-0.5, -0.5]]
    both_signs = [[-100, 100, -100], [0.5, -0.5, 0.5]]
    notes = [{internal_rate(flows).note.text for flows in each} for each in (one_sign, both_signs)]
    assert len(notes[0]) == len(notes[1]) == 1
    assert notes[0] != notes[1]


@pytest.mark.parametrize(
    ("flows", "rate", "other"),
    [([1, -1.4, 0.45], -10, -50), ([1, -1.995, 0.99495], 0.5, -1), ([1, -2.2, 1.2], 0, 20)],
)
def test_of_two_rates_the_lowest_that_is_not_negative_is_taken(flows, rate, other):
    found = internal_rate(flows)
    assert (found.rate_percent, found.note.values["other_percent"]) == pytest.approx(
        (rate, other), abs=1e-6
    )


def turbine(**keys):
    """It saves 300 a year for ten years, with no interest, inflation or tax."""
    usual = {"investment": 1000, "life_years": 10, "output_kwh": 3000, "retail_price": 0.1}
    site = flamengos(money={"real_interest_percent": 0})
    return analyse_electricity(site, Electricity(**usual | keys))


def test_a_turbine_that_only_saves_bills():
    found = turbine(rated_kw=2, break_even_by_year=5)
    assert (found.break_even_year, found.net_present_value) == (4, pytest.approx(2000))
    assert found.break_even_investment == pytest.approx(1500)
    assert found.break_even_investment_per_kw == pytest.approx(750)
    assert found.levelised_cost_real == found.levelised_cost_nominal == pytest.approx(1 / 30)
    assert found.capacity_factor_percent == pytest.approx(100 * 1500 / 8760)
    assert (found.discount_percent, len(found.notes)) == (0, 1)


@pytest.mark.parametrize(("investment", "year"), [(0, 0), (900, 3), (3000, 10), (3000.5, None)])
def test_it_breaks_even_in_the_year_when_the_savings_equal_the_costs(investment, year):
    assert turbine(investment=investment, output_kwh=600, retail_price=0.5).break_even_year == year


def test_a_business_pays_tax_on_its_savings_and_deducts_its_costs():
    found = turbine(
        **{"owner": "business", "income_tax_percent": 20, "depreciation_years": 4},
        **{"used_percent": 50, "sell_back_price": 0.04, "inflation_percent": 10},
        **{"sales_tax_percent": 5, "property_tax_percent": 4, "assessed_percent": 50},
        **{"insurance_percent": 1, "upkeep_percent": 3},
    )
    assert found.discount_percent == pytest.approx(10)
    assert found.years[0].costs == pytest.approx(1000 + 0.8 * 50)
    assert found.years[1].costs == pytest.approx(0.8 * 1.1 * (20 + 10 + 30) - 0.2 * 400)
    assert found.years[1].savings == pytest.approx(0.8 * 1.1 * (150 + 60))
    written_off = 400 / 1.1 + 300 / 1.1**2 + 200 / 1.1**3 + 100 / 1.1**4
    before_tax = (1040 + 10 * 48 - 0.2 * written_off) / 0.8
    assert found.life_cycle_cost == pytest.approx(before_tax)
    assert found.levelised_cost_real == pytest.approx((before_tax - 600) / 10 / 1500)


@pytest.mark.parametrize(
    ("keys", "codes"),
    [
        ({"demand_kwh": 3000}, []),
        ({"demand_kwh": 2999}, ["demand-met"]),
        ({"rated_kw": 1, "output_kwh": 8760}, []),
        ({"rated_kw": 1, "output_kwh": 8761}, ["output-too-high"]),
        ({"investment": 5000}, ["never-breaks-even"]),
        (
            {"down_payment_percent": 50, "loan_interest_percent": 0, "loan_term_years": 4},
            ["debt-left"],
        ),
        ({"down_payment_percent": 99, "loan_interest_percent": 0, "loan_term_years": 4}, []),
    ],
)
def test_a_turbines_notes(keys, codes):
    assert [note.code for note in turbine(**keys).notes[1:]] == codes


def test_first_advice_changes_at_the_limits_of_the_handbooks_table_1_2():
    def advice(mean_m_s, m4_per_day, irrigation=False):
        return first_advice(mean_m_s, m4_per_day, irrigation)

    for low, high in ((0, 1.99), (2, 2.49), (2.5, 3.49), (3.5, 4.99)):
        assert advice(low, 200, True) == advice(high, 200, True) != advice(high + 0.02, 200, True)
    for low, high in ((20, 99.9), (100, 499.9), (500, 1999.9), (2000, 100_000)):
        assert advice(3, low - 0.1) != advice(3, low) == advice(3, high) != advice(3, high + 0.2)
    cells = [(wind, demand) for wind in (1, 2, 3, 4, 6) for demand in (200, 1000, 5000)]
    by_use = [cell for cell in cells if advice(*cell) != advice(*cell, irrigation=True)]
    assert by_use == [(2, 200), (2, 1000), (4, 200), (4, 1000)]
    limits = [(low, high) for low, high, _ in advice_by_wind(200, False)]
    assert limits == [(0, 2), (2, 2.5), (2.5, 3.5), (3.5, 5), (5, None)]


def test_the_general_curves_without_interest():
    """Appendix C, for 12 hydraulic kWh a day, or 4,380 a year. Engines give the water 20%."""
    prices = GeneralPrices(real_interest_percent=0)
    wind = 400 * 500 / (0.08 * 5**3) * (1 / 15 + 0.05) + 50
    solar = 18 * 9000 * (1 / 15 + 0.01) + 50 + 12 * 1.46
    assert 4380 * prices.wind_cost(12, 5) == pytest.approx(wind)
    assert 4380 * prices.solar_cost(12) == pytest.approx(solar)
    diesel = 600 * 21_900 / 10_000 + 200 * 2 + 0.35 * 4380
    assert 4380 * prices.engine_cost(12, "diesel") == pytest.approx(diesel)
    assert 4380 * prices.engine_cost(12, "diesel", high=True) == pytest.approx(diesel + 400 + 1533)
    drawn = cost_curves(prices)
    assert drawn.demands_m4_per_day[:: len(drawn.demands_m4_per_day) - 1] == (20, 100_000)
    assert [curve.mean_m_s for curve in drawn.curves[:4]] == [2, 3, 4, 5]
