"""A logbook's metered periods as arrays, with those too short to judge joined together."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from common.engine.arrays import Floats
from monitoring.engine.history import History
from monitoring.engine.periods import Period
from monitoring.engine.stops import Stop, hours_stopped
from sizing.engine.hydraulics import DAYS_IN_MONTH

DAY = datetime.timedelta(days=1)
SHORTEST = 2.5 * DAY
STUCK_METER_M_S = 0.2
"""No wind is this low for days on end, so the wind meter has stuck."""
_MONTH_STARTS = np.cumsum((0, *DAYS_IN_MONTH[:-1]))


@dataclass(frozen=True)
class Stretches:
    """A logbook's metered periods as arrays, with NaN where a meter was not read."""

    starts: list[datetime.datetime]
    ends: list[datetime.datetime]
    days: Floats
    free_days: Floats
    """Outside the logged stops."""
    water_m3: Floats
    wind_m_s: Floats
    head_m: Floats
    work: dict[str, Floats]
    """An engine's hours, fuel and electricity, by their keys."""

    @property
    def meter_step_m3(self) -> float:
        return 1.0 if np.all(self.water_m3 % 1 == 0) else 0.1

    def month_shares(self, margin_days: float = 0) -> Floats:
        """Return the share of each stretch, widened at both ends, in each calendar month."""
        margin = margin_days * DAY
        days = _days_by_month([end + margin for end in self.ends])
        days -= _days_by_month([start - margin for start in self.starts])
        return np.asarray(days / days.sum(axis=1, keepdims=True))


def _days_by_month(moments: Sequence[datetime.datetime]) -> Floats:
    """Return the days of each month that have passed by each moment, ignoring leap days."""
    years = np.array([[moment.year] for moment in moments])
    days = [[_MONTH_STARTS[m.month - 1] + m.day - 1 + m.hour / 24] for m in moments]
    return np.asarray(years * DAYS_IN_MONTH + np.clip(days - _MONTH_STARTS, 0, DAYS_IN_MONTH))


def _joined(periods: Sequence[Period]) -> list[list[Period]]:
    groups: list[list[Period]] = []
    for period in periods:
        last = groups[-1] if groups else None
        if last and last[-1].end == period.start and last[-1].end - last[0].start < SHORTEST:
            last.append(period)
        else:
            groups.append([period])
    short = groups and groups[-1][-1].end - groups[-1][0].start < SHORTEST
    if short and len(groups) > 1 and groups[-2][-1].end == groups[-1][0].start:
        groups[-2:] = [groups[-2] + groups[-1]]
    return [group for group in groups if group[-1].end - group[0].start >= SHORTEST]


def free_days(stops: Sequence[Stop], start: datetime.datetime, end: datetime.datetime) -> float:
    within = [stop for stop in stops if stop.end > start and stop.start < end]
    return max((end - start) / DAY - hours_stopped(within, start, end) / 24, 0)


def stretches_of(history: History) -> Stretches | None:
    """Return a logbook's stretches, or None if it has no metered stretch.

    The meter after the tank is used if it is the only one.
    """
    periods = history.long.periods
    key = "pumped_m3" if any(p.pumped_m3 is not None for p in periods) else "used_m3"
    groups = _joined([period for period in periods if getattr(period, key) is not None])
    if not groups:
        return None
    members = [period for group in groups for period in group]
    firsts = np.cumsum([0, *map(len, groups[:-1])])
    lengths = np.array([period.hours / 24 for period in members])

    def total(name: str, weights: Floats | float = 1) -> Floats:
        values = np.array([getattr(period, name) for period in members], dtype=float)
        return np.asarray(np.add.reduceat(values * weights, firsts))

    days = np.add.reduceat(lengths, firsts)
    wind_m_s = total("wind_m_s", lengths) / days
    starts, ends = [group[0].start for group in groups], [group[-1].end for group in groups]
    stops = history.standstills
    return Stretches(
        starts=starts,
        ends=ends,
        days=days,
        free_days=np.array([free_days(stops, *each) for each in zip(starts, ends, strict=True)]),
        water_m3=total(key),
        wind_m_s=np.where(wind_m_s < STUCK_METER_M_S, np.nan, wind_m_s),
        head_m=total("total_head_m", lengths) / days,
        work={name: total(name) for name in ("running_hours", "electricity_kwh", "fuel_l")},
    )
