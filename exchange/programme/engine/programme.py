"""The figures of a programme, in metric units and without wording.

They are stored as JSON, so a new field needs a default.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import Annotated, Any

from pydantic import Field, TypeAdapter

from common.engine.distances import Point
from common.engine.messages import Message
from exchange.programme.engine.fleet import Fleet
from exchange.programme.engine.orders import MergedItem
from exchange.programme.engine.years import ReplacementSchedule

OLD_VISIT_YEARS = 5
"""Model-estimated: by then, a water point may well have broken down or been mended."""


@dataclass(frozen=True, kw_only=True)
class WaterPoint:
    """The facts that the register and the shortlist have about a site."""

    rank: int
    name: str
    reference: str = ""
    country: str = ""
    district: str = ""
    point: Point | None = None
    water_source: str = ""
    present_technology: str = ""
    works: str = ""
    seen_on: date | None = None
    people_newly_served: int = 0
    pinned: bool = False
    could_change: bool = False
    worst_case: bool = False
    is_checked: bool = True
    """Whether it is known if its system could change."""
    measure_first: Message | None = None
    findings: tuple[Message, ...] = ()

    def was_seen_long_before(self, day: date) -> bool:
        return self.seen_on is not None and (day - self.seen_on).days > 365.25 * OLD_VISIT_YEARS


@dataclass(frozen=True, kw_only=True)
class SiteLine:
    """A site with its system. All costs other than the investment are annual."""

    number: int
    place: WaterPoint
    system: str
    sizes: dict[str, int | float | str]
    """As `Result.system` has them."""
    investment: float
    maintenance_cost: float
    labour_cost: float
    energy_cost: float
    annual_cost: float
    water_m3: float
    unmet_percent: float | None = None
    misses_target: bool = False
    assumed: tuple[str, ...] = ()
    """Dotted site-file keys."""

    @property
    def running_cost(self) -> float:
        return self.maintenance_cost + self.labour_cost + self.energy_cost

    @property
    def people_newly_served(self) -> int:
        return self.place.people_newly_served


@dataclass(frozen=True)
class Statement:
    """A message that applies to some of the sites."""

    message: Message
    sites: tuple[int, ...]


@dataclass(frozen=True)
class AssumedValue:
    """An assumed value of an input, with the sites that have it."""

    key: str
    value: Any
    sites: tuple[int, ...]


@dataclass(frozen=True)
class PriceSource:
    """The source of a component's price, with the sites that use it."""

    component: str
    source: str
    estimated: bool
    sites: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class Programme:
    """All the figures of a programme document."""

    made_on: date
    currency: str
    price_year: int | None = None
    criteria: tuple[Message, ...] = ()
    """How the sites were chosen, and how their people are counted."""
    ranges: tuple[Message, ...] = ()
    """How far each assumption was varied, to see if a site's system could change."""
    lines: Annotated[tuple[SiteLine, ...], Field(min_length=1)]
    order: tuple[MergedItem, ...]
    pipe_in_wells_m: float = 0
    """How much of the order's pipe is also among its risers and drop pipes."""
    rest_of_schemes: tuple[MergedItem, ...] = ()
    """Drilling, taps and the like, where sites list them. They are no part of the investment."""
    outlook: ReplacementSchedule
    fleet: Fleet
    assumed: tuple[AssumedValue, ...] = ()
    modelled_wind: tuple[int, ...] = ()
    """The sites whose wind is a weather model's."""
    statements: tuple[Statement, ...] = ()
    prices: tuple[PriceSource, ...] = ()
    credits: tuple[Statement, ...] = ()

    def total(self, figure: str) -> float:
        return total(self.lines, figure)

    def numbers(self, holds: Callable[[SiteLine], object]) -> tuple[int, ...]:
        return tuple(line.number for line in self.lines if holds(line))

    def to_json(self) -> dict[str, Any]:
        return dict(_adapter().dump_python(self, mode="json"))

    @staticmethod
    def from_json(data: dict[str, Any]) -> "Programme":
        return _adapter().validate_python(data)


def total(lines: Iterable[SiteLine], figure: str) -> Any:
    return sum(getattr(line, figure) for line in lines)


def per_person(lines: Iterable[SiteLine], figure: str) -> float | None:
    """Return a total divided by the people newly served, or None if there are none."""
    lines = list(lines)
    people = total(lines, "people_newly_served")
    return total(lines, figure) / people if people else None


@cache
def _adapter() -> TypeAdapter[Programme]:
    return TypeAdapter(Programme)
