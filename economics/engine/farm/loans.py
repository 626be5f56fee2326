"""A loan's interest and repayments, year by year."""

from dataclasses import dataclass

from economics.engine.annuity import annuity_factor
from economics.engine.farm.inputs import Loan


@dataclass(frozen=True)
class LoanYear:
    """A loan's interest, repayment and remaining debt in one year."""

    year: int
    interest: float
    repayment: float
    debt: float
    """What is still owed at the year's end."""


def schedule(loan: Loan, amount: float) -> tuple[LoanYear, ...]:
    """Return a loan's payments from year 1 to the end of its term.

    Only interest is paid in the grace period.
    """
    rate, debt, years = loan.interest_percent / 100, amount, []
    for year in range(1, loan.term_years + 1):
        interest, payments_left = rate * debt, loan.term_years - year + 1
        if year <= loan.grace_years:
            repayment = 0.0
        elif loan.repayment == "equal-principal" or payments_left == 1:
            repayment = debt / payments_left
        else:
            repayment = debt * annuity_factor(rate, payments_left) - interest
        debt -= repayment
        years.append(LoanYear(year, interest, repayment, debt))
    return tuple(years)
