"""What `recommend` returns. Results are stored as JSON, so a new field needs a default."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from pydantic import TypeAdapter

from common.engine.messages import Message
from economics.engine.costs import Costs
from sizing.engine.hourly.hours import Basis
from sizing.engine.hourly.summary import Summary
from sizing.engine.kinds.design import PumpDesign
from sizing.engine.kinds.parts import PumpPart
from sizing.engine.target import Target


@dataclass(frozen=True, kw_only=True)
class SystemPump(PumpDesign):
    """One pump of a system, with its sizes and its work in a mean year."""

    option: str
    technology: str
    owned: bool = False
    held: tuple[str, ...] = ()
    """The sizes, by their keys here, that were given and not searched."""
    pumped_m3: float | None = None
    """The water pumped in a mean year, including overflow."""
    running_hours: float | None = None
    energy: float | None = None
    """Litres of fuel, or kWh from the grid."""
    downtime_days_per_year: float = 0
    parts: tuple[PumpPart, ...] = ()


@dataclass(frozen=True)
class CostPoint:
    """A system's least annual cost where one input, such as the target, has another value."""

    value: float
    annual_cost: float | None
    """None where the system can't meet the target."""


@dataclass(frozen=True)
class SystemResult:
    """One pump or two on one tank, at the sizes that meet the target for the least annual cost.

    A system that can't meet it has the design that comes closest. One that is ruled out, or lacks
    a price, has no figures.
    """

    name: str
    pumps: tuple[SystemPump, ...]
    reasons: tuple[Message, ...] = ()
    """The reasons why the system is not ranked, starting with the binding limit."""
    notes: tuple[Message, ...] = ()
    """What its buyer should know."""
    tank_m3: float | None = None
    """All its storage, with any that is already owned."""
    tank_held: bool = False
    owned_tank_m3: float = 0
    tank_count: int = 1
    """How many tanks of one size make up what is added to the owned storage."""
    new_pipe_m: float = 0
    """The length of pipe to buy, in addition to any owned pipe."""
    pipe_in_well_m: float = 0
    """The length of the new pipe that is a drop pipe, and so is also among the pumps' parts."""
    pipe_bore_mm: float | None = None
    """None for an owned pipe whose bore isn't given."""
    pipe_loss_m: float | None = None
    """The friction loss in the pipe at the highest flow."""
    storage_days: float | None = None
    costs: Costs | None = None
    water_m3: float | None = None
    """Delivered in a mean year."""
    unmet_percent: float | None = None
    worst_month_percent: float | None = None
    longest_dry_hours: int | None = None
    """Over all the years that were simulated."""
    short_days: float | None = None
    """Days of a mean year on which any demand goes unmet."""
    poor_year_unmet_percent: float | None = None
    """In the worst year of ten."""
    unseen_years_unmet_percent: float | None = None
    """Sized on one half of a record's years and run on the other. None under two years."""
    annual_saving: float | None = None
    """The saving compared with keeping today's pump, or None if the site has no pump."""
    pay_back_years: float | None = None
    """The extra investment ÷ the running costs saved. None where it is over 20 years."""
    summary: Summary | None = None
    """Month by month. Only the site's answer and each wind pump alone have it."""
    cost_by_unmet_percent: tuple[CostPoint, ...] = ()
    """The cost at other targets. Only the leading systems have it, if curves were requested."""
    cost_by_wind_m_s: tuple[CostPoint, ...] = ()
    """The cost at other measured annual mean wind speeds. Only a wind pump alone has it."""

    @property
    def ranked(self) -> bool:
        return self.costs is not None and not self.reasons

    @property
    def investment(self) -> float | None:
        return self.costs.investment if self.costs else None

    @property
    def annual_cost(self) -> float | None:
        return self.costs.annual_cost if self.costs else None

    @property
    def running_cost(self) -> float | None:
        """Return the annual cost of maintenance, labour and energy."""
        return self.costs.annual_cost - self.costs.capital_cost if self.costs else None

    @property
    def unit_cost(self) -> float | None:
        return self.costs.annual_cost / self.water_m3 if self.costs and self.water_m3 else None

    @property
    def options(self) -> tuple[str, ...]:
        return tuple(pump.option for pump in self.pumps)

    @property
    def technologies(self) -> tuple[str, ...]:
        return tuple(pump.technology for pump in self.pumps)


@dataclass(frozen=True)
class Change:
    """The value of one input beyond which `system` would be preferred to the recommended one."""

    system: str
    input: str
    """`wind_m_s`, `fuel_price` or `quote`."""
    option: str | None
    """Whose fuel or quote it is."""
    today: float
    value: float
    message: Message


@dataclass(frozen=True)
class SlowRepairs:
    """The reliability of the site's answer if each repair takes as long as a slow service."""

    days_per_repair: float
    unmet_percent: float
    longest_dry_hours: int
    message: Message


@dataclass(frozen=True)
class Recommendation:
    """A site's answer: every system in rank, with the conclusions and the cautions."""

    best: str | None
    """The recommended system's name. None where no system meets the target."""
    systems: tuple[SystemResult, ...]
    """The ranked ones, the best first and then by cost; those that miss the target; the rest."""
    target: Target
    headline: Message
    details: tuple[Message, ...] = ()
    doubts: tuple[Message, ...] = ()
    """Why the answer is for screening only. Empty when it isn't."""
    method: tuple[Message, ...] = ()
    """Where the weather came from, and the other assumptions of this site's comparison."""
    basis: Basis | None = None
    runner_up: str | None = None
    closest: str | None = None
    """Where no system meets the target, the one that comes nearest."""
    chosen: str | None = None
    """The system that the user picked, if it isn't the best."""
    today: SystemResult | None = None
    """The result of keeping the site's present pump unchanged."""
    mended: tuple[SystemResult, ...] = ()
    """A failing owned wind pump with a piston pump that passes its checks: alone, and in a pair."""
    changes: tuple[Change, ...] = ()
    """What would make the runner-up win, or another system where a price gets there first."""
    wind_changes: tuple[Change, ...] = ()
    """What would make the wind pump alone beat the best."""
    slow_repairs: SlowRepairs | None = None
    mean_wind_m_s: float | None = None
    """The measured annual mean wind speed, or None if wind was not assessed."""

    def system(self, name: str | None) -> SystemResult | None:
        return next((system for system in self.systems if system.name == name), None)

    @property
    def answer(self) -> SystemResult | None:
        """Return the system that the site uses: the user's selection, or else the best."""
        return self.system(self.chosen or self.best)

    @property
    def ranking(self) -> list[SystemResult]:
        return [system for system in self.systems if system.ranked]

    @property
    def wind(self) -> SystemResult | None:
        """Return the best-placed system that consists of a wind pump alone."""
        return next((s for s in self.systems if s.technologies == ("wind",)), None)

    def to_json(self) -> dict[str, Any]:
        return dict(_adapter().dump_python(self, mode="json", exclude_defaults=True))

    @staticmethod
    def from_json(data: dict[str, Any]) -> "Recommendation":
        return _adapter().validate_python(data)


@cache
def _adapter() -> TypeAdapter[Recommendation]:
    return TypeAdapter(Recommendation)
