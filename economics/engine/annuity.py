"""The annuity method (Van Meel and Smulders 1989, Appendix C.4), and lenders' own factors."""

import math
from functools import cached_property
from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, model_validator

from common.engine import limits
from common.engine.messages import gettext_noop, refusal
from common.engine.validation import Name, Number, Part

DOUBTFUL_PERCENT = 1
"""An entered factor further than this from the formula's may be a misprint."""

PLANNING_YEARS = 20
"""Owned equipment's repair and replacement are spread over this period."""

_DECIMALS = 6


def annuity_factor(rate: Any, years: Any) -> Any:
    """Return the share of an investment that is paid each year: r ÷ (1 − (1 + r)^−n).

    The years may be fractional or infinite. The years and the rate may be arrays.
    """
    if isinstance(rate, np.ndarray):
        rate = np.where(abs(rate) < 1e-12, 1e-12, rate)
        return -rate / np.expm1(np.minimum(-years * np.log1p(rate), 700))
    if abs(rate) < 1e-12:
        return 1 / years
    exponent = -years * math.log1p(rate)
    if isinstance(exponent, np.ndarray):
        return -rate / np.expm1(np.minimum(exponent, 700))
    return -rate / math.expm1(min(exponent, 700))


def annual_capital_cost(
    investment: Any, salvage: Any, rate: float, years: Any, factor: Any = None
) -> Any:
    """Return the annuity of an investment, minus the annuity of its salvage value."""
    factor = annuity_factor(rate, years) if factor is None else factor
    return investment * factor - salvage * (factor - rate)


def salvage_value(investment: Any, percent: Any, rate: Any, years: Any) -> Any:
    """Return what an item is worth at the end of its service life.

    `years` is None for an unlimited life. With a negative rate the value is reduced, because its
    present value would otherwise exceed the item's price.
    """
    if percent is None:
        return 0.0
    salvage, life = investment * percent / 100, math.inf if years is None else years
    if isinstance(rate, np.ndarray):
        return salvage * np.minimum(1 + rate, 1) ** life
    return salvage if rate >= 0 else salvage * (1 + rate) ** life


class TableCell(Part):
    """A position in an annuity table: an interest rate and a service life."""

    interest_percent: Annotated[Number, Field(ge=-20, le=200)]
    life_years: Annotated[Number, Field(ge=0.01, le=200)]

    @property
    def place(self) -> tuple[float, float]:
        return round(self.interest_percent, _DECIMALS), round(self.life_years, _DECIMALS)

    @property
    def formula(self) -> float:
        return annuity_factor(self.interest_percent / 100, self.life_years)


class OfficialFactor(TableCell):
    """An annuity factor that a lender prescribes for one rate and service life."""

    factor: Annotated[Number, Field(ge=1e-6, le=1000)]

    @property
    def deviation_percent(self) -> float:
        return 100 * (self.factor / self.formula - 1)

    @property
    def doubtful(self) -> bool:
        return round(abs(self.deviation_percent), 9) > DOUBTFUL_PERCENT


class OfficialFactors(Part):
    """A lender's factors, which replace the formula at exactly their rate and life."""

    name: Name
    entry: Annotated[
        tuple[OfficialFactor, ...], Field(max_length=limits.ANNUITY_RATES * limits.ANNUITY_LIVES)
    ] = ()

    @cached_property
    def by_place(self) -> dict[tuple[float, float], float]:
        return {entry.place: entry.factor for entry in self.entry}

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len({entry.place for entry in self.entry}) < len(self.entry):
            text = gettext_noop(
                "There are two factors for the same interest rate and service life. Keep only one."
            )
            raise refusal("given-twice", text, "entry")
        return self


class TabledRate(float):
    """A real rate that brings its official factors to whoever costs an option at it.

    Arithmetic gives a plain number, so a rate derived from it takes the formula.
    """

    table: OfficialFactors

    @classmethod
    def of(cls, rate: float, table: OfficialFactors) -> Self:
        tabled = cls(rate)
        tabled.table = table
        return tabled


def official_factor(rate: float, years: float) -> float | None:
    if not isinstance(rate, TabledRate):
        return None
    return rate.table.by_place.get((round(100 * rate, _DECIMALS), round(years, _DECIMALS)))
