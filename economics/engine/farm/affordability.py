"""The subsidy, or the longer loan, with which a household could finance every year."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from economics.engine.farm.cashflow import (
    CashYear,
    borrow,
    cash_flow,
    falls_short,
    knows_income,
    loan_amounts,
)
from economics.engine.farm.inputs import Loan
from economics.engine.farm.venture import Venture

_HALVINGS = 40


@dataclass(frozen=True)
class Affordability:
    """The years that lack cash, and the subsidy or loan term that would cover them."""

    option: str
    measured_against: str | None
    """With no income known, the rival whose yearly spending the household is taken to bear."""
    short_years: tuple[int, ...]
    subsidy: float | None
    """The least further subsidy that leaves no year short. None if none does."""
    subsidy_percent: float | None
    loan_term_years: int | None
    """The shortest term that does so instead. None if there is none, or no need of one."""


def affordability(
    venture: Venture, inflation_percent: float, rival: str | None, rival_years: Sequence[CashYear]
) -> Affordability:
    against = None if knows_income(venture) else rival
    bearable = {year.year: year.cash_flow for year in rival_years[1:]} if against else {}
    amounts = loan_amounts(venture)
    lent, means = sum(amount for _, amount in amounts), venture.farm.own_means
    unfunded = 0 if means is None else max(0, venture.outlay - lent - means)

    def short_years(subsidy: float, loans: Sequence[tuple[Loan, float]]) -> tuple[int, ...]:
        helped = replace(venture, subsidy=venture.subsidy + subsidy)
        return tuple(
            year.year
            for year in cash_flow(helped, borrow(loans), inflation_percent)
            if year.short or falls_short(year.cash_flow, bearable.get(year.year))
        )

    def enough(share: float) -> bool:
        """Return whether every year has enough cash if this share of each loan is a subsidy.

        A subsidy first covers what the own funds lack, and then replaces a share of each loan.
        """
        smaller = [(loan, amount * (1 - share)) for loan, amount in amounts]
        return not short_years(unfunded + share * lent, smaller)

    def stretched(term: int) -> list[tuple[Loan, float]]:
        return [
            (loan.model_copy(update={"term_years": max(term, loan.term_years)}), amount)
            for loan, amount in amounts
        ]

    subsidy = None
    if enough(0):
        subsidy = unfunded
    elif enough(1):
        low, high = 0.0, 1.0
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            low, high = (low, middle) if enough(middle) else (middle, high)
        subsidy = unfunded + high * lent

    short = short_years(0, amounts)
    terms = range(2, venture.life_years + 1) if short and amounts else ()
    return Affordability(
        option=venture.name,
        measured_against=against,
        short_years=short,
        subsidy=subsidy,
        subsidy_percent=subsidy and 100 * subsidy / venture.investment,
        loan_term_years=next((t for t in terms if not short_years(0, stretched(t))), None),
    )
