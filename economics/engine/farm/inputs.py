"""The `[farm]` and `[tariff]` tables. Amounts are in the prices of the first year."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from common.engine import limits
from common.engine.messages import gettext_noop, refusal
from common.engine.moved import forward_moved_names
from common.engine.validation import Amount, Name, Number, Part, Whole, only_one_of

MOST_YEARS = 100

Portion = Annotated[Number, Field(ge=0, le=100)]
Change = Annotated[Number, Field(ge=-50, le=200)]
LoanInterest = Annotated[Number, Field(ge=0, le=200)]
Years = Annotated[Whole, Field(ge=1, le=MOST_YEARS)]
Situation = Literal["equal-benefits", "different-benefits", "no-irrigation"]
Repayment = Literal["equal-principal", "equal-instalments"]


def first_repeat(values: Sequence[object]) -> int | None:
    """Return the position, from 1, of the first value that repeats an earlier one."""
    return next((n + 1 for n, value in enumerate(values) if value in values[:n]), None)


class FinancingPlan(Part):
    """A `[[farm.plan]]` row: the subsidies and adjustments for one option."""

    option: Name
    investment: Amount | None = None
    life_years: Years | None = None
    maintenance_per_year: Amount | None = None
    energy_cost_per_year: Amount | None = None
    extra_investment: Amount | None = None
    """A well, pipes or levelling, written off over the option's life."""
    other_benefits_per_year: Amount | None = None
    subsidy: Amount | None = None
    subsidy_percent: Portion | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        only_one_of(self, "subsidy", "subsidy_percent")
        return self


class FarmEntry(Part):
    """Base for a named row of the farm that applies to one option or to all."""

    name: Name
    option: Name | None = None
    """The option that the row belongs to. Left out, it belongs to each of them."""

    def is_for(self, option: str) -> bool:
        return self.option in (None, option)


class Crop(FarmEntry):
    """A `[[farm.crop]]` row: a crop's area and gross margin."""

    area_ha: Annotated[Number, Field(ge=0, le=1e5)]
    margin_per_ha: Annotated[Number, Field(ge=-1e13, le=1e13)]
    """Sales less variable costs, other than those of lifting the water."""


class Overhaul(FarmEntry):
    """A `[[farm.overhaul]]` row: a major repair in a given year."""

    year: Years
    cost: Amount


class Loan(FarmEntry):
    """A `[[farm.loan]]` row: a loan and its terms.

    With no amount or share, it covers what the other loans and the own funds do not.
    """

    amount: Amount | None = None
    share_percent: Portion | None = None
    """The loan as a share of the investment after subsidy."""
    interest_percent: LoanInterest
    term_years: Years
    grace_years: Annotated[Whole, Field(ge=0, le=MOST_YEARS)] = 0
    repayment: Repayment = "equal-principal"

    @model_validator(mode="after")
    def _check(self) -> Self:
        only_one_of(self, "amount", "share_percent")
        if self.grace_years >= self.term_years:
            text = gettext_noop(
                "The grace period must be shorter than the loan term, because it is part of the "
                "term."
            )
            raise refusal("grace-too-long", text, "grace_years", "term_years")
        return self


class Farm(Part):
    """The `[farm]` table: the household, its crops, loans, adjustments and overhauls."""

    situation: Situation = "equal-benefits"
    inflation_percent: Change | None = None
    energy_change_percent: Change | None = None
    upkeep_change_percent: Change | None = None
    benefit_change_percent: Change | None = None
    own_means: Amount | None = None
    minimum_cash_per_year: Amount | None = None
    income_given_up_per_year: Amount | None = None
    margins_follow_water: bool = False
    """Cut the crops' margins by the share of the demand that an option leaves unmet."""
    plan: Annotated[tuple[FinancingPlan, ...], Field(max_length=limits.FARM_ROWS)] = ()
    crop: Annotated[tuple[Crop, ...], Field(max_length=limits.FARM_ROWS)] = ()
    loan: Annotated[tuple[Loan, ...], Field(max_length=limits.FARM_ROWS)] = ()
    overhaul: Annotated[tuple[Overhaul, ...], Field(max_length=limits.FARM_ROWS)] = ()

    def named_options(self) -> Iterator[tuple[str, str | None]]:
        """Yield each key that refers to an option, with the option's name."""
        for table in ("plan", "crop", "loan", "overhaul"):
            for number, row in enumerate(getattr(self, table), 1):
                yield f"{table}.{number}.option", row.option

    @model_validator(mode="after")
    def _check(self) -> Self:
        if number := first_repeat([plan.option for plan in self.plan]):
            text = gettext_noop("Subsidies and adjustments are already entered for this pump.")
            raise refusal("given-twice", text, f"plan.{number}.option")
        if self.income_given_up_per_year and self.situation != "no-irrigation":
            text = gettext_noop("This applies only where no water is pumped for irrigation today.")
            raise refusal("wrong-situation", text, "income_given_up_per_year", "situation")
        return self


class Tariff(Part):
    """The `[tariff]` table: the households, losses and other costs of a village supply."""

    households: Annotated[Whole, Field(ge=1, le=10_000_000)] | None = None
    household_income_per_month: Annotated[Number, Field(ge=0.01, le=1e13)] | None = None
    lost_percent: Annotated[Number, Field(ge=0, le=99)] | None = None
    """Water that is pumped but never billed."""
    unpaid_percent: Annotated[Number, Field(ge=0, le=99)] | None = None
    other_costs_per_year: Amount | None = None
    """Such as collecting the fees and treating the water."""
    rainy_months: Annotated[Whole, Field(ge=1, le=11)] | None = None
    rainy_sales_percent: Portion | None = None
    """The share of the usual sales that is left in those months."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.household_income_per_month and not self.households:
            text = gettext_noop(
                "Enter the number of households too. It is needed with a household income."
            )
            raise refusal("missing", text, "households")
        if (self.rainy_months is None) != (self.rainy_sales_percent is None):
            text = gettext_noop(
                "Enter both the number of rainy months and the sales in those months."
            )
            lacking = "rainy_months" if self.rainy_months is None else "rainy_sales_percent"
            raise refusal("missing", text, lacking)
        return self


__getattr__ = forward_moved_names(__name__)
