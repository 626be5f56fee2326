"""The household's money in current prices, year by year (Mueller 1984, 4.2, 5.2 and 6.2)."""

from collections.abc import Sequence
from dataclasses import dataclass

from economics.engine.farm.inputs import Loan
from economics.engine.farm.loans import LoanYear, schedule
from economics.engine.farm.venture import Venture
from economics.engine.returns import growth

ROUNDING = 1e-6


@dataclass(frozen=True)
class Borrowing:
    """One loan, with its amount and its repayment schedule."""

    name: str
    amount: float
    years: tuple[LoanYear, ...]


@dataclass(frozen=True)
class CashYear:
    """The household's cash flow in one year, in current prices."""

    year: int
    cash_flow: float
    cumulative: float
    least_cash_flow: float | None
    """What the household can bear. None where that isn't known."""
    short: bool
    investment: float = 0
    """The first purchase in year 0, and overhauls and replacements afterwards."""
    subsidy: float = 0
    loans: float = 0
    benefits: float = 0
    upkeep: float = 0
    energy: float = 0
    interest: float = 0
    repayment: float = 0


def loan_amounts(venture: Venture) -> list[tuple[Loan, float]]:
    """Return each loan with the amount that is borrowed.

    Loans that add up to more than the outlay are reduced in proportion. In a two-pump system, a
    share that is lent for one pump is a share of that pump's part.
    """
    loans = [loan for loan in venture.farm.loan if venture.has(loan)]
    stated = [
        loan.amount
        if loan.share_percent is None
        else venture.outlay * venture.pair.get(loan.option or "", 1) * loan.share_percent / 100
        for loan in loans
    ]
    total = sum(amount or 0 for amount in stated)
    rest = max(0, venture.outlay - total - (venture.farm.own_means or 0))
    scale = venture.outlay / total if total > venture.outlay else 1
    return [
        (loan, rest / stated.count(None) if amount is None else amount * scale)
        for loan, amount in zip(loans, stated, strict=True)
    ]


def borrow(amounts: Sequence[tuple[Loan, float]]) -> tuple[Borrowing, ...]:
    return tuple(Borrowing(loan.name, amount, schedule(loan, amount)) for loan, amount in amounts)


def knows_income(venture: Venture) -> bool:
    return venture.farm.situation != "equal-benefits" or bool(venture.gross_benefits)


def cash_flow(
    venture: Venture, borrowings: Sequence[Borrowing], inflation_percent: float
) -> tuple[CashYear, ...]:
    farm, lent = venture.farm, sum(borrowing.amount for borrowing in borrowings)
    cumulative = lent - venture.outlay
    least = None if farm.own_means is None else -farm.own_means
    years = [
        CashYear(
            *(0, cumulative, cumulative, least, falls_short(cumulative, least)),
            investment=venture.investment,
            subsidy=venture.subsidy,
            loans=lent,
        )
    ]
    # The flow is what is added to the income given up, and that income met part of the need.
    need = 0.0
    if farm.minimum_cash_per_year is not None:
        need = farm.minimum_cash_per_year - (farm.income_given_up_per_year or 0)
    for year, real in enumerate(venture.years(venture.life_years), 1):
        prices = growth(inflation_percent, year - 1)
        due = [loan.years[year - 1] for loan in borrowings if year <= len(loan.years)]
        interest, repayment = sum(d.interest for d in due), sum(d.repayment for d in due)
        flow = prices * (real.benefits - real.costs) - interest - repayment
        cumulative += flow
        least = prices * need if knows_income(venture) else None
        years.append(
            CashYear(
                *(year, flow, cumulative, least, falls_short(flow, least)),
                investment=prices * real.renewals,
                benefits=prices * real.benefits,
                upkeep=prices * real.upkeep,
                energy=prices * real.energy,
                interest=interest,
                repayment=repayment,
            )
        )
    return tuple(years)


def falls_short(flow: float, least: float | None) -> bool:
    return least is not None and flow < least - ROUNDING
