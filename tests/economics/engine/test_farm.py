import pytest
from hypothesis import given
from hypothesis import strategies as st

from common.engine.messages import InputError
from common.engine.validation import validate
from economics.engine.appraisal import appraise
from economics.engine.description import SiteDescription
from economics.engine.farm.analysis import analyse_farm
from economics.engine.farm.inputs import Farm, Loan, Tariff
from economics.engine.farm.loans import schedule
from economics.engine.farm.tariff import set_tariffs
from exchange.engine.sitefile import read_example

WIND = "Wind pump"
BANK = {"name": "Bank", "interest_percent": 12.5, "term_years": 8}


def analyse(situation="different-benefits", tables=None, **keys):
    data = read_example(f"farm-{situation}").model_dump() | (tables or {})
    site = validate(SiteDescription, data | {"farm": data["farm"] | keys})
    return analyse_farm(site, appraise(site), site.farm)


def test_equal_instalments_follow_a_grace_period():
    loan = Loan(
        name="A", interest_percent=10, term_years=3, grace_years=1, repayment="equal-instalments"
    )
    paid = [year.interest + year.repayment for year in schedule(loan, 2100)]
    assert paid == pytest.approx([210, 1210, 1210])


@given(
    st.floats(0, 200),
    st.integers(1, 50),
    st.integers(0, 50),
    st.sampled_from(["equal-principal", "equal-instalments"]),
)
def test_a_loan_is_worth_its_payments(percent, paying, grace, kind):
    keys = {"term_years": paying + grace, "grace_years": grace, "repayment": kind}
    years = schedule(Loan(name="A", interest_percent=percent, **keys), 1000)
    worth = sum((y.interest + y.repayment) / (1 + percent / 100) ** y.year for y in years)
    assert (worth, years[-1].debt) == (pytest.approx(1000), 0)


@pytest.mark.parametrize("name", ["flamengos", "sri-lanka", "sao-filipe", "alosaylat"])
def test_without_overrides_the_average_cost_is_about_the_appraisals(name):
    site = read_example(name)
    appraisal = appraise(site)
    found = analyse_farm(site, appraisal, Farm())
    for option, result in zip(found.options, appraisal.options, strict=True):
        whole = all(part.life_years % 1 == 0 for part in result.costs.components)
        close = pytest.approx(result.annual_cost, rel=1e-9 if whole else 0.02)
        assert option.average_annual_cost == close


def test_the_returns_of_muellers_wind_pump():
    returns = analyse().options[0].returns
    worth = (1 - 1.125**-10) / 0.125
    assert returns.net_present_value == pytest.approx(9750 * worth - 18_000)
    assert returns.benefit_cost_ratio == pytest.approx(10_350 * worth / (18_000 + 600 * worth))
    rate = returns.internal_rate.rate_percent / 100
    assert 9750 * (1 - (1 + rate) ** -10) / rate == pytest.approx(18_000)


def test_real_changes_and_overhauls_fall_in_their_years():
    overhaul = {"name": "Rebuild", "year": 3, "cost": 1000}
    kerosene = analyse(energy_change_percent=10, overhaul=[overhaul]).options[1]
    assert kerosene.years[1].energy == 3438
    assert kerosene.years[3].energy == pytest.approx(3438 * 1.1**2 * 1.15**2)
    assert kerosene.years[3].investment == pytest.approx(1000 * 1.15**2)
    running = sum((1030 + 3438 * 1.1 ** (t - 1)) / 1.125**t for t in range(1, 6))
    expected = (6500 + running + 1000 / 1.125**3) * 0.125 / (1 - 1.125**-5)
    assert kerosene.average_annual_cost == pytest.approx(expected)


def test_short_years_and_what_would_mend_them():
    # Year 1 leaves 6000. Each rupee not borrowed saves 1/8 and 12.5%; a ninth year saves 208.
    found = analyse(minimum_cash_per_year=6200)
    assert found.options[0].short_years == (1,)
    assert found.affordability.subsidy == pytest.approx(800, abs=0.01)
    assert found.affordability.loan_term_years == 9
    helped = analyse(minimum_cash_per_year=6200, plan=[{"option": WIND, "subsidy": 800}])
    assert helped.options[0].short_years == ()


def test_no_help_mends_a_need_above_the_income():
    found = analyse(minimum_cash_per_year=9800).affordability
    assert (found.subsidy, found.loan_term_years) == (None, None)


def test_own_means_that_fall_short_need_a_subsidy_not_a_longer_loan():
    found = analyse(loan=[BANK | {"share_percent": 50}]).affordability
    assert (found.short_years, found.subsidy, found.loan_term_years) == ((0,), 6000, None)


def test_with_no_income_known_wind_is_held_to_the_rivals_spending():
    found = analyse("equal-benefits")
    assert found.options[0].returns is None
    assert found.affordability.measured_against == "Kerosene pump"
    assert found.affordability.subsidy == pytest.approx((4350 - 3934.5) / 0.25)


def test_switching_counts_the_rivals_replacement():
    switch = analyse("equal-benefits").switch
    assert switch.flows == pytest.approx([-11_500, *[2022] * 4, 2022 + 6500, *[2022] * 5])
    assert switch.subsidy_to_match == 0


def test_the_subsidy_to_match_levels_the_averages():
    dear = {"option": WIND, "investment": 30_000}
    found = analyse("equal-benefits", plan=[dear])
    assert found.best == "Kerosene pump"
    wind, rival = analyse(
        "equal-benefits", plan=[dear | {"subsidy": found.switch.subsidy_to_match}]
    ).options
    assert wind.average_annual_cost == pytest.approx(rival.average_annual_cost)


def test_the_income_given_up_counts_towards_the_households_need():
    year = analyse("no-irrigation", minimum_cash_per_year=3000).options[0].years[2]
    assert year.least_cash_flow == pytest.approx(2000 * 1.15)


def test_an_income_given_up_that_exceeds_the_need_can_bear_a_loss():
    found = analyse("no-irrigation", minimum_cash_per_year=3000, income_given_up_per_year=8000)
    first = found.options[0].years[1]
    assert -5000 < first.cash_flow < 0
    assert (first.least_cash_flow, first.short) == (-5000, False)


def test_loans_are_cut_to_the_price_and_say_so():
    kerosene = analyse(loan=[BANK | {"amount": 15_000}]).options[1]
    assert kerosene.borrowings[0].amount == pytest.approx(6500)
    assert {note.code for note in kerosene.notes} == {"loan-cut", "loan-outlasts"}


def test_a_smaller_rotor_earns_less_only_where_margins_follow_water():
    small = {"wind_pump": {"rotor_diameter_m": 1.5}}
    full = analyse(tables=small).options[0]
    assert (full.gross_benefits, full.notes[0].code) == (10_350, "full-margins")
    cut = analyse(tables=small, margins_follow_water=True).options[0]
    share = 1 - full.notes[0].values["unmet_percent"] / 100
    assert cut.gross_benefits == pytest.approx(10_350 * share)
    assert analyse("equal-benefits", tables=small).best == "Kerosene pump"


@pytest.mark.parametrize(
    ("keys", "path"),
    [
        ({"plan": [{"option": "Windmill"}]}, "farm.plan.1.option"),
        ({"plan": [{"option": WIND}] * 2}, "farm.plan.2.option"),
        ({"loan": [BANK | {"grace_years": 8}]}, "farm.loan.1.grace_years"),
        ({"loan": [BANK | {"amount": 1, "share_percent": 1}]}, "farm.loan.1.share_percent"),
        ({"income_given_up_per_year": 5}, "farm.income_given_up_per_year"),
    ],
)
def test_a_refusal_names_its_key(keys, path):
    with pytest.raises(InputError) as refused:
        analyse(**keys)
    assert refused.value.problems[0].paths[0] == path


def test_tariffs_cover_upkeep_or_everything():
    tariff = Tariff(
        households=10,
        household_income_per_month=50,
        lost_percent=20,
        unpaid_percent=50,
        other_costs_per_year=60,
    )
    diesel = set_tariffs(appraise(read_example("hambantota")), tariff).options[1]
    upkeep = 58.5 + 9502 / 23 * 0.25 + 60
    assert diesel.upkeep.price_per_m3 == pytest.approx(upkeep / (9502 * 0.4), rel=1e-3)
    assert diesel.full.per_household_per_month == pytest.approx((upkeep + 137.4) / 60, rel=1e-3)
    assert diesel.upkeep.income_percent == pytest.approx(upkeep / 30, rel=1e-3)
