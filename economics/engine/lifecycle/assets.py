"""Equipment that wears out: when each item is replaced, and its residual value."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from economics.engine.annuity import PLANNING_YEARS, annuity_factor, salvage_value
from economics.engine.costs import Costs
from economics.engine.description import Option
from economics.engine.farm.inputs import MOST_YEARS
from economics.engine.lifecycle.inputs import Residual

_SLACK = 1e-9
"""Keeps rounding from moving a purchase that falls on a year's end into the next year."""


@dataclass(frozen=True)
class Asset:
    """An item of equipment with its price, service life, salvage value and maintenance."""

    price: float
    life_years: float | None
    """None where it never wears out."""
    salvage: float = 0
    maintenance: float = 0
    option: str | None = None
    """In a system, the pump that it is bought with."""
    technology: str | None = None
    """None for the tank and the pipe."""
    remaining_years: float | None = None
    """The remaining service life of an owned item, whose price is then that of a replacement."""
    is_repair: bool = False
    """It is paid once, in year 0, and leaves no value."""
    interest: float | None = None
    """The rate at which a purchase within a year is carried to the year's end."""

    @property
    def is_owned(self) -> bool:
        return self.remaining_years is not None

    @property
    def investment(self) -> float:
        return 0 if self.is_owned else self.price

    @property
    def _first_worn(self) -> float | None:
        if self.is_repair:
            return None
        return self.remaining_years if self.is_owned else self.life_years

    def replacements_by(self, year: int, period_years: int) -> int:
        """Count the replacements up to the end of `year`.

        An item that wears out exactly at the end of the period is not replaced.
        """
        first = self._first_worn
        if first is None or not year:
            return 0
        if self.life_years is None:
            return int(first <= year and first < period_years)
        needed = math.ceil((period_years - first) / self.life_years - _SLACK)
        return max(0, min(math.floor((year - first) / self.life_years + _SLACK) + 1, needed))

    def renewal_cost(self, year: int, period_years: int) -> float:
        """Return the cost of replacements in a year, minus the salvage value.

        An item that is already owned has no salvage value.
        """
        before = self.replacements_by(year - 1, period_years)
        count: float = self.replacements_by(year, period_years) - before
        if not count:
            return 0
        carried, life = 1.0, self.life_years
        if self.interest:
            carried = (1 + self.interest) ** (year - (self._first_worn or 0) - before * (life or 0))
            if life:
                factor = annuity_factor(self.interest, life)
                count = factor / annuity_factor(self.interest, count * life)
        unsold = self.salvage if self.is_owned and not before else 0
        return carried * (count * (self.price - self.salvage) + unsold)

    def value_after(self, period_years: int, method: Residual, rate: float) -> float:
        """Return the item's residual value at the end of the period.

        An item that is already owned was not paid for in this analysis, so it has none.
        """
        replaced = self.replacements_by(period_years, period_years)
        if method == "none" or self.is_repair or (self.is_owned and not replaced):
            return 0.0
        if self.life_years is None:
            return self.price
        left_years = max(0, (self._first_worn or 0) + replaced * self.life_years - period_years)
        share = left_years / self.life_years
        if method == "annuity" and left_years > _SLACK:
            share = annuity_factor(rate, self.life_years) / annuity_factor(rate, left_years)
        return self.salvage + (self.price - self.salvage) * share


def assets_of(option: Option, costs: Costs, rate: float = 0) -> list[Asset]:
    return [
        Asset(
            cost.investment,
            cost.life_years,
            salvage_value(cost.investment, part.salvage_percent, rate, cost.life_years),
            cost.maintenance_cost,
            technology=None if part.per in ("tank_m3", "pipe_m") else option.technology,
        )
        for part, cost in zip(option.component, costs.components, strict=True)
    ]


def main_life_years(assets: Sequence[Asset]) -> int:
    """Return the service life of the most expensive asset, to the nearest year.

    If anything is already owned, return the planning period.
    """
    if any(asset.is_owned or asset.is_repair for asset in assets):
        return PLANNING_YEARS
    life_years = max(assets, key=lambda asset: asset.price).life_years or MOST_YEARS
    return max(1, min(MOST_YEARS, math.floor(life_years + 0.5)))


def replacement_cost(assets: Sequence[Asset], year: int, period_years: int) -> float:
    """Return the cost of all replacements in a year, minus their salvage values."""
    return sum(asset.renewal_cost(year, period_years) for asset in assets)
