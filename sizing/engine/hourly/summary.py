"""The simulated performance of one design, as figures and as series for charts."""

from dataclasses import dataclass

import numpy as np

from common.engine.arrays import Floats, Times
from sizing.engine.hourly.course import TankSimulator, Trace
from sizing.engine.hourly.hours import Basis, spans
from sizing.engine.speed_classes import reservoir_m3

_ROUNDING_M3 = 1e-9
DRY_DAY_SHARE = 0.1
"""A day that gets less than this share of its demand is a day without water."""


@dataclass(frozen=True)
class MonthBalance:
    """One month's demand, pumped water, unmet demand and overflow."""

    number: int
    required_m3: float
    pumped_m3: float
    unmet_m3: float
    spilled_m3: float
    unmet_percent: float
    simulated_hours: int
    """Over all the years of one run."""


@dataclass(frozen=True)
class YearBalance:
    """One simulated year's unmet demand."""

    year: int
    simulated_hours: int
    unmet_percent: float


@dataclass(frozen=True)
class Summary:
    """One design's reliability, with volumes and times for a mean year of 365 days."""

    basis: Basis
    tank_m3: float
    required_m3: float
    pumped_m3: float
    delivered_m3: float
    unmet_m3: float
    spilled_m3: float
    from_storage_m3: float
    """What the tank lost between the first hour and the last. It closes the balance."""
    unmet_percent: float
    worst_month: int
    worst_month_percent: float
    short_days: float
    """Days on which any demand went unmet."""
    dry_days: float
    longest_dry_hours: int
    """From a first shortfall until the demand is next met. Of several runs, the middle one."""
    running_hours: float
    """Of the wind pump, in the months with demand."""
    wind_pumped_m3: float
    no_shortfall_tank_m3: float
    """The largest running deficit. Of several runs, the largest."""
    months: tuple[MonthBalance, ...]
    years: tuple[YearBalance, ...]
    """Empty unless the years are real ones."""
    unmet_range_percent: tuple[float, float] | None = None
    """Given wherever some hours are synthetic."""


@dataclass(frozen=True, eq=False)
class Series:
    """The hourly values of one run, without the record's gaps.

    Of several runs, it is the one with the median unmet demand.
    """

    times: Times
    hub_wind_m_s: Floats
    demand_m3: Floats
    pumped_m3: Floats
    unmet_m3: Floats
    spilled_m3: Floats
    level_m3: Floats

    @property
    def years(self) -> list[int]:
        return [int(str(year)) for year in np.unique(self.times.astype("datetime64[Y]"))]

    def by_day_and_hour(self, values: Floats, year: int) -> tuple[Times, Floats]:
        """A year's days, and one of the series as days × 24 with NaN where nothing was run."""
        days = np.arange(f"{year:04}", f"{year + 1:04}", dtype="datetime64[D]")
        place = (self.times - days[0]).astype(np.int64)
        within = (place >= 0) & (place < 24 * days.size)
        grid = np.full(24 * days.size, np.nan)
        grid[place[within]] = values[within]
        return days, grid.reshape(-1, 24)


def series_of(system: TankSimulator, trace: Trace) -> Series:
    run = np.argsort(trace.unmet_m3.sum(axis=1))[len(trace.unmet_m3) // 2]
    columns = trace.pumped_m3, trace.unmet_m3, trace.spilled_m3, trace.level_m3
    return Series(
        system.hours.times,
        system.hours.speed_m_s[run] * trace.hub_speed_factor,
        system.demand_m3,
        *(column[run].copy() for column in columns),
    )


def unmet_percent_by_run(system: TankSimulator, trace: Trace) -> Floats:
    weights = system.weights[system.hours.month] * len(trace.unmet_m3)
    return 100 * (trace.unmet_m3 * weights).sum(axis=1) / system.required_m3.sum()


def summarise(system: TankSimulator, trace: Trace, tank_m3: float) -> Summary:
    required = system.required_m3
    pumped, unmet, spilled = map(
        system.monthly, (trace.pumped_m3, trace.unmet_m3, trace.spilled_m3)
    )
    unmet = np.where(unmet > _ROUNDING_M3, np.minimum(unmet, required), 0)
    percents = 100 * np.divide(unmet, required, out=np.zeros(12), where=required > 0)
    counts = np.bincount(system.hours.month, minlength=12)
    columns = (column.tolist() for column in (required, pumped, unmet, spilled, percents, counts))
    worst = int(np.argmax(np.where(required > 0, percents, -1)))
    short_days, dry_days = short_and_dry_days(system, trace)
    spells = sorted(longest_dry_hours(system.demand_m3, run) for run in trace.unmet_m3)
    return Summary(
        basis=system.hours.basis,
        tank_m3=tank_m3,
        required_m3=float(required.sum()),
        pumped_m3=float(pumped.sum()),
        delivered_m3=float((required - unmet).sum()),
        unmet_m3=float(unmet.sum()),
        spilled_m3=float(spilled.sum()),
        from_storage_m3=float((required - unmet + spilled - pumped).sum()),
        unmet_percent=float(100 * unmet.sum() / required.sum()),
        worst_month=worst + 1,
        worst_month_percent=float(percents[worst]),
        short_days=short_days,
        dry_days=dry_days,
        longest_dry_hours=spells[len(spells) // 2],
        running_hours=system.hours_with_flow(trace.wind_m3),
        wind_pumped_m3=float(system.monthly(trace.wind_m3).sum()),
        no_shortfall_tank_m3=max(reservoir_m3(run, system.demand_m3) for run in trace.pumped_m3),
        months=tuple(MonthBalance(n, *row) for n, row in enumerate(zip(*columns, strict=True), 1)),
        years=_years(system, trace) if system.hours.basis.dated else (),
    )


def short_and_dry_days(system: TankSimulator, trace: Trace) -> tuple[float, float]:
    """Count the days with unmet demand and the days without water, in a mean year.

    A day that a gap cuts counts for the share of its demand that was simulated.
    """
    firsts = system.day_starts
    month = system.hours.month[firsts]
    demand = np.add.reduceat(system.demand_m3, firsts)
    unmet = np.add.reduceat(trace.unmet_m3, firsts, axis=1)
    whole = system.daily_demand_m3[month]
    days = system.weights[month] * np.divide(demand, whole, out=0 * demand, where=whole > 0)
    short, dry = unmet > _ROUNDING_M3, unmet > (1 - DRY_DAY_SHARE) * demand
    return float((short * days).sum()), float((dry * days).sum())


def longest_dry_hours(demand_m3: Floats, unmet_m3: Floats) -> int:
    """Return the length of the longest dry spell.

    Hours of a night without demand neither begin a dry spell nor end it.
    """
    asked = np.flatnonzero(demand_m3)
    short = unmet_m3[asked] > _ROUNDING_M3
    edges = np.flatnonzero(np.diff(short, prepend=False, append=False))
    return int((asked[edges[1::2] - 1] - asked[edges[::2]] + 1).max(initial=0))


def _years(system: TankSimulator, trace: Trace) -> tuple[YearBalance, ...]:
    years, unmet = system.hours.times.astype("datetime64[Y]"), trace.unmet_m3.mean(axis=0)
    return tuple(
        YearBalance(
            int(str(years[begin])), end - begin, float(100 * unmet[begin:end].sum() / drawn)
        )
        for begin, end in spans(years)
        if (drawn := system.demand_m3[begin:end].sum())
    )
