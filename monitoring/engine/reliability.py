"""A fleet's own breakdowns, days to repair and maintenance costs, by technology."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from monitoring.engine.description import COST_ITEMS
from monitoring.engine.history import History
from monitoring.engine.periods import HOUR, ratio
from monitoring.engine.summary import HOURS_PER_YEAR, purpose_of
from sizing.engine.pump_choice import MUSCLES, TECHNOLOGIES

LEAST_LOGGED_DAYS = 90
LEAST_PUMPS = 3
LEAST_PUMP_YEARS = 3
LEAST_EVENTS = 5
"""Of breakdowns or repairs. A mean of five has a standard error of about 45%."""
AMPLE_PUMP_YEARS = 20
"""In so long a record, few breakdowns are a finding and no accident."""


@dataclass(frozen=True)
class PumpSample:
    """The totals of one pump's logbook. Each pump of a pair is a separate sample."""

    technology: str
    years: float
    breakdowns: int
    repairs: int
    down_days: float
    """Those of a breakdown that goes on count up to now."""
    currency: str
    maintenance_cost: float | None
    """With repairs, for one mill, hand pump or animal. None where costs aren't being logged."""


@dataclass(frozen=True)
class MaintenanceRecord:
    """The maintenance of the pumps whose costs are logged in one currency."""

    currency: str
    pumps: int
    pump_years: float
    yearly_cost: float

    @property
    def is_enough(self) -> bool:
        return self.pumps >= LEAST_PUMPS and self.pump_years >= LEAST_PUMP_YEARS


@dataclass(frozen=True)
class ReliabilityRecord:
    """The breakdowns, repairs and maintenance of a group of pumps, with the size of its sample."""

    pumps: int
    pump_years: float
    breakdowns: int
    repairs: int
    down_days: float
    maintenance: tuple[MaintenanceRecord, ...] = ()

    @classmethod
    def of(cls, samples: Sequence[PumpSample]) -> "ReliabilityRecord":
        costed = [sample for sample in samples if sample.maintenance_cost is not None]
        maintenance = []
        for currency in sorted({sample.currency for sample in costed}):
            same = [sample for sample in costed if sample.currency == currency]
            years = sum(sample.years for sample in same)
            cost = sum(sample.maintenance_cost or 0 for sample in same)
            maintenance.append(MaintenanceRecord(currency, len(same), years, cost / years))
        return cls(
            pumps=len(samples),
            pump_years=sum(sample.years for sample in samples),
            breakdowns=sum(sample.breakdowns for sample in samples),
            repairs=sum(sample.repairs for sample in samples),
            down_days=sum(sample.down_days for sample in samples),
            maintenance=tuple(maintenance),
        )

    @property
    def breakdowns_per_year(self) -> float | None:
        return ratio(self.breakdowns, self.pump_years)

    @property
    def open_breakdowns(self) -> int:
        return self.breakdowns - self.repairs

    @property
    def repair_days(self) -> float | None:
        """Return the total days of breakdown divided by the number of finished repairs.

        An open breakdown therefore increases it. This is the maximum-likelihood mean of exponential
        times of which some are censored.
        """
        return ratio(self.down_days, self.repairs)

    @property
    def has_enough_breakdowns(self) -> bool:
        wide = self.pumps >= LEAST_PUMPS and self.pump_years >= LEAST_PUMP_YEARS
        return wide and (self.breakdowns >= LEAST_EVENTS or self.pump_years >= AMPLE_PUMP_YEARS)

    @property
    def has_enough_repairs(self) -> bool:
        return self.pumps >= LEAST_PUMPS and self.repairs >= LEAST_EVENTS

    def maintenance_in(self, currency: str | None) -> MaintenanceRecord | None:
        return next((each for each in self.maintenance if each.currency == currency), None)


def samples_of(project: Sequence[History]) -> Iterator[PumpSample]:
    """Yield a sample for each pump in logbooks that the same people keep.

    A pump without events counts as faultless only if events are logged for some of the other pumps,
    and likewise for costs. Otherwise they are simply not being recorded.
    """
    events = [event for history in project for event in history.events]
    logs_costs = any(getattr(event, item) for event in events for item in COST_ITEMS)
    for history in project if events else ():
        hours = (history.span[1] - history.span[0]) / HOUR if history.span else 0
        if hours < 24 * LEAST_LOGGED_DAYS:
            continue
        for technology in history.built.technologies:
            stops = history.stops[technology, "breakdown"]
            yield PumpSample(
                technology=technology,
                years=hours / HOURS_PER_YEAR,
                breakdowns=len(stops),
                repairs=sum(not stop.goes_on for stop in stops),
                down_days=sum((stop.end - stop.start) / HOUR for stop in stops) / 24,
                currency=history.built.currency,
                maintenance_cost=_maintenance_cost(history, technology) if logs_costs else None,
            )


def _maintenance_cost(history: History, technology: str) -> float:
    """Return one pump's maintenance cost, with half of what was spent on both pumps of a pair."""
    built = history.built
    cost = sum(
        (getattr(event, item) or 0) / len(event.pumps_of(built))
        for event in history.events_of(technology)
        for item in COST_ITEMS
        if purpose_of(event, item) != "operation"
    )
    units = {"wind": built.wind_pumps, **dict.fromkeys(MUSCLES, built.count)}.get(technology)
    return float(cost / (units or 1))


def by_technology(samples: Iterable[PumpSample]) -> dict[str, ReliabilityRecord]:
    samples = list(samples)
    groups = {each: [s for s in samples if s.technology == each] for each in TECHNOLOGIES}
    return {each: ReliabilityRecord.of(group) for each, group in groups.items() if group}
