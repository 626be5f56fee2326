"""A turbine's costs and savings after tax, year by year (Krawiec, SERI TR-580, section 2)."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

from common.engine.messages import Message, gettext_noop
from economics.engine.annuity import annuity_factor
from economics.engine.description import SiteDescription
from economics.engine.electricity.inputs import Electricity
from economics.engine.electricity.output import monthly_output_kwh
from economics.engine.farm.inputs import Loan
from economics.engine.farm.loans import LoanYear, schedule
from economics.engine.lifecycle.costs import YEAR_END
from economics.engine.returns import growth, net_present_value, present_values
from sizing.engine.hydraulics import DAYS_PER_YEAR

LEAST_USED_KWH = 1e-6
_HIGHEST_INVESTMENT = 1e15


@dataclass(frozen=True)
class OwnerYear:
    """The owner's costs and savings in one year, in current prices.

    Each cost is the amount paid. Tax that is refunded is in `tax_relief`.
    """

    year: int
    down_payment: float = 0
    sales_tax: float = 0
    loan_payment: float = 0
    property_tax: float = 0
    insurance: float = 0
    upkeep: float = 0
    tax_relief: float = 0
    credits: float = 0
    bills_saved: float = 0
    sales: float = 0
    tax_on_savings: float = 0

    @property
    def costs(self) -> float:
        paid = self.down_payment + self.sales_tax + self.loan_payment
        running = self.property_tax + self.insurance + self.upkeep
        return paid + running - self.tax_relief - self.credits

    @property
    def savings(self) -> float:
        return self.bills_saved + self.sales - self.tax_on_savings


@dataclass(frozen=True)
class ElectricityAnswer:
    """The result of the wind electricity analysis."""

    output_kwh: float
    monthly_output_kwh: tuple[float, ...] | None
    used_kwh: float
    sold_kwh: float
    capacity_factor_percent: float | None
    discount_percent: float
    years: tuple[OwnerYear, ...]
    cumulative_costs: tuple[float, ...]
    """Present values after tax, from year 0, like `cumulative_savings`."""
    cumulative_savings: tuple[float, ...]
    net_present_value: float
    life_cycle_cost: float
    """For a business, the revenue before tax that would pay the costs."""
    levelised_cost_nominal: float | None
    """For each kWh used. None where none is."""
    levelised_cost_real: float | None
    break_even_year: int | None
    """From this year on, savings stay ahead of costs. None if they end behind."""
    break_even_by_year: int
    break_even_investment: float | None
    """The most that may be paid to break even by that year. None where there is no limit."""
    break_even_investment_per_kw: float | None
    notes: tuple[Message, ...]


@dataclass(frozen=True)
class _Ledger:
    """The turbine's annual accounts, for any value of the investment."""

    inputs: Electricity
    used_kwh: float
    sold_kwh: float
    inflation_percent: float
    rate: float

    @property
    def business_tax(self) -> float:
        return self.inputs.income_tax_percent / 100 if self.inputs.owner == "business" else 0

    def years(self, investment: float) -> list[OwnerYear]:
        inputs, tax = self.inputs, self.inputs.income_tax_percent / 100
        down_payment = investment * inputs.down_payment_percent / 100
        sales_tax = investment * inputs.sales_tax_percent / 100
        loan = {due.year: due for due in self._loan(investment - down_payment)}
        years = [OwnerYear(0, down_payment, sales_tax, tax_relief=tax * sales_tax)]
        for year in range(1, inputs.life_years + 1):
            due = loan.get(year, LoanYear(year, 0, 0, 0))
            one_percent = investment / 100 * growth(self.inflation_percent, year)
            property_tax = one_percent * inputs.property_tax_percent * inputs.assessed_percent / 100
            insurance = one_percent * inputs.insurance_percent
            upkeep = one_percent * inputs.upkeep_percent
            expenses = insurance + upkeep + investment * self._depreciated(year)
            saved = inputs.retail_price * self._rise(inputs.retail_escalation_percent, year)
            sold = inputs.sell_back_price * self._rise(inputs.sell_back_escalation_percent, year)
            saved, sold = saved * self.used_kwh, sold * self.sold_kwh
            years.append(
                OwnerYear(
                    year=year,
                    loan_payment=due.interest + due.repayment,
                    property_tax=property_tax,
                    insurance=insurance,
                    upkeep=upkeep,
                    tax_relief=tax * (due.interest + property_tax) + self.business_tax * expenses,
                    credits=self._credits(investment) if year == 1 else 0,
                    bills_saved=saved,
                    sales=sold,
                    tax_on_savings=self.business_tax * (saved + sold),
                )
            )
        return years

    def _rise(self, percent: float | None, year: int) -> float:
        return growth(self.inflation_percent if percent is None else percent, year)

    def _loan(self, amount: float) -> tuple[LoanYear, ...]:
        loan = Loan(
            name="Mortgage",
            interest_percent=self.inputs.loan_interest_percent or 0,
            term_years=self.inputs.loan_term_years or 1,
            repayment="equal-instalments",
        )
        return schedule(loan, amount)

    def _depreciated(self, year: int) -> float:
        """Return the share depreciated in a year, by the sum of the years' digits."""
        span = self.inputs.depreciation_years or self.inputs.life_years
        return max(0, span + 1 - year) / (span * (span + 1) / 2)

    def _credits(self, investment: float) -> float:
        total, cap = sum(c.on(investment) for c in self.inputs.credit), self.inputs.credit_cap
        return min(total, investment, total if cap is None else cap)

    def running_total(self, flows: list[float]) -> tuple[float, ...]:
        return tuple(itertools.accumulate(present_values(flows, self.rate)))

    def break_even_year(self, investment: float) -> int | None:
        leads = self.running_total([year.savings - year.costs for year in self.years(investment)])
        year = 1 + max((year for year, lead in enumerate(leads) if lead < 0), default=-1)
        return year if year <= self.inputs.life_years else None

    def break_even_investment(self, by_year: int) -> float | None:
        def in_time(investment: float) -> bool:
            year = self.break_even_year(investment)
            return year is not None and year <= by_year

        low, high = 0.0, max(1, self.inputs.investment)
        while in_time(high):
            if high > _HIGHEST_INVESTMENT:
                return None
            low, high = high, 10 * high
        for _ in range(40):
            middle = (low + high) / 2
            low, high = (middle, high) if in_time(middle) else (low, middle)
        return low


def analyse_electricity(site: SiteDescription, inputs: Electricity) -> ElectricityAnswer:
    assert site.money is not None
    inputs.check_wind(site.wind)
    monthly = None
    if inputs.power_curve and inputs.hub_height_m:
        monthly = monthly_output_kwh(site, inputs.power_curve, inputs.hub_height_m)
    output_kwh = inputs.output_kwh or sum(monthly or ())
    used_kwh = min(output_kwh * inputs.used_percent / 100, inputs.demand_kwh or output_kwh)
    inflation, real_rate = inputs.inflation_percent, site.money.real_rate
    if inflation is None:
        inflation = site.money.inflation_percent or 0
    rate = (1 + real_rate) * growth(inflation, 1) - 1

    ledger = _Ledger(inputs, used_kwh, output_kwh - used_kwh, inflation, rate)
    years = ledger.years(inputs.investment)
    costs = ledger.running_total([year.costs for year in years])
    savings = ledger.running_total([year.savings for year in years])
    life_cycle_cost = costs[-1] / (1 - ledger.business_tax)
    net_cost = life_cycle_cost - net_present_value((year.sales for year in years), rate)
    nominal, real = (
        net_cost * annuity_factor(r, inputs.life_years) / used_kwh
        if used_kwh >= LEAST_USED_KWH
        else None
        for r in (rate, real_rate)
    )
    by_year, rated_kw = inputs.break_even_by_year or inputs.life_years, inputs.rated_kw
    highest, first_year = (
        ledger.break_even_investment(by_year),
        ledger.break_even_year(inputs.investment),
    )
    capacity_percent = rated_kw and 100 * output_kwh / (rated_kw * 24 * DAYS_PER_YEAR)
    return ElectricityAnswer(
        output_kwh=output_kwh,
        monthly_output_kwh=monthly,
        used_kwh=used_kwh,
        sold_kwh=ledger.sold_kwh,
        capacity_factor_percent=capacity_percent,
        discount_percent=100 * rate,
        years=tuple(years),
        cumulative_costs=costs,
        cumulative_savings=savings,
        net_present_value=savings[-1] - costs[-1],
        life_cycle_cost=life_cycle_cost,
        levelised_cost_nominal=nominal,
        levelised_cost_real=real,
        break_even_year=first_year,
        break_even_by_year=by_year,
        break_even_investment=highest,
        break_even_investment_per_kw=highest / rated_kw
        if highest is not None and rated_kw
        else None,
        notes=(YEAR_END, *_notes(inputs, output_kwh, first_year, capacity_percent)),
    )


def _notes(
    inputs: Electricity, output_kwh: float, year: int | None, capacity_percent: float | None
) -> Iterator[Message]:
    if inputs.demand_kwh and output_kwh * inputs.used_percent / 100 > inputs.demand_kwh:
        text = gettext_noop("The owner needs only %(demand_kwh)s a year, so the rest is sold.")
        yield Message("demand-met", text, {"demand_kwh": inputs.demand_kwh})
    if (capacity_percent or 0) > 100:
        text = gettext_noop(
            "This output is more than the turbine could produce in a year at its rated power."
        )
        yield Message("output-too-high", text)
    if year is None:
        text = gettext_noop(
            "The savings do not exceed the costs within the turbine's service life."
        )
        yield Message("never-breaks-even", text)
    elif inputs.down_payment_percent < 100 and year < (inputs.loan_term_years or 0):
        text = gettext_noop("Part of the loan is still owed in the break-even year.")
        yield Message("debt-left", text)
