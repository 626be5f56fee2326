"""Assessing a pump's output at a moment: no water, too little, enough, or uncertain."""

import datetime
from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np

from common.engine.arrays import Ints
from monitoring.engine.falls import FALLEN_BELOW, LEAST_DAYS, SOUND_FROM, Comparison, Trend
from monitoring.engine.history import History
from monitoring.engine.stretches import DAY, SHORTEST, Stretches, free_days
from monitoring.engine.supply import MonthlyClimate
from monitoring.engine.yardsticks import Basis, Yardsticks

RECENT = 28 * DAY
NEVER = datetime.datetime(1000, 1, 1)
NO_WATER_SHARE = 0.02
LEAST_METER_STEPS = 3
UNSURE_WEATHER_DAYS = 13
"""Where it isn't sure that the weather would pump, no water for this long is still named."""
_LEAST_FREE_SHARE = 0.75
_LONGEST_CALM = 10 * DAY
"""For which earlier readings still show a pump's health."""


class OutputAssessment(StrEnum):
    """The conclusions that meter readings can support about a pump's output."""

    NO_WATER = "no-water"
    FALLEN = "fallen"
    WEAK = "weak"
    """It has never lifted half of what its design should."""
    SOUND = "sound"
    LOW = "low"
    """Too low to call sound, and not surely a fault. Neither are those below."""
    MODEST = "modest"
    """As `LOW`, but against its design."""
    RISING = "rising"
    TOO_FEW = "too-few"
    NO_YARDSTICK = "no-yardstick"
    CALM = "calm"
    NO_DEMAND = "no-demand"
    INTERRUPTED = "interrupted"
    """No reading tells of the output since a stop or a repair."""


@dataclass(frozen=True)
class Finding:
    """A conclusion about a pump's output, with the period and the figures that support it."""

    sign: OutputAssessment
    since: datetime.datetime
    start: datetime.datetime
    """Of the time that the volumes cover."""
    end: datetime.datetime
    water_m3: float = 0
    expected_m3: float | None = None
    demand_m3: float | None = None
    wind_m_s: float | None = None
    basis: Basis | None = None
    head_has_risen: bool = False

    @property
    def share(self) -> float:
        return self.water_m3 / self.expected_m3 if self.expected_m3 else 0


class Output:
    """The assessment of a logbook's stretches against each of its yardsticks."""

    def __init__(self, history: History, climate: MonthlyClimate, stretches: Stretches) -> None:
        self._history, self.stretches = history, stretches
        makers = Yardsticks(history.built, climate, stretches)
        self._yardsticks, self._demand = makers.all(), makers.demand_m3_per_day
        self._in_season = makers.in_season
        self._repairs = sorted(event.at for event in history.events if event.kind == "repair")
        # A pump may have stood still for some time before its breakdown or its repair was logged.
        repaired = [
            bisect_right(self._repairs, start + DAY) < bisect_right(self._repairs, end + DAY)
            for start, end in zip(stretches.starts, stretches.ends, strict=True)
        ]
        free = stretches.free_days >= _LEAST_FREE_SHARE * stretches.days
        self._undisturbed = free & ~np.array(repaired)

    @cached_property
    def _trends(self) -> list[Trend]:
        water_m3, days, trends = self.stretches.water_m3, self.stretches.days, []
        for each in self._yardsticks:
            if (rows := each.telling & self._undisturbed).any():
                trends.append(Trend(each, rows, water_m3, days))
            if each.basis is Basis.WIND_METER and each.applies.all():
                break
        return trends

    def _place(self, until: datetime.datetime) -> int:
        return bisect_right(self.stretches.ends, until) - 1

    def _last_repair(self, until: datetime.datetime) -> datetime.datetime:
        return max(self._repairs[: bisect_right(self._repairs, until)], default=NEVER)

    def _is_superseded(self, trend: Trend, place: int) -> bool:
        """Return whether measured wind overrides this trend at that stretch."""
        best = self._yardsticks[0]
        return trend.yardstick is not best and best.basis in _METERED and bool(best.applies[place])

    def _speaking(self, place: int) -> list[tuple[Trend, int]]:
        """Return each trend that applies, with its last stretch up to this one."""
        lasts = [(trend, bisect_right(trend.places, place) - 1) for trend in self._trends]
        return [(t, last) for t, last in lasts if last >= 0 and not self._is_superseded(t, place)]

    def has_water_since(self, moment: datetime.datetime) -> bool:
        """Return whether water was metered in a stretch that began on that day or later."""
        first = bisect_left(self.stretches.starts, moment - DAY)
        return any(
            not self._is_waterless(place) for place in range(first, len(self.stretches.ends))
        )

    def _expected_m3(self, place: int) -> float:
        best = next(each for each in self._yardsticks if each.applies[place])
        return float(best.patterns.needed[place, 0])

    def _is_waterless(self, place: int) -> bool:
        water_m3 = self.stretches.water_m3[place]
        return bool(water_m3 <= min(NO_WATER_SHARE * self._expected_m3(place), 1))

    def fault(self, until: datetime.datetime = datetime.datetime.max) -> Finding | None:
        """Return the fault that the readings and repairs up to a moment show, if any."""
        place = self._place(until)
        if place < 0:
            return None
        repair, found = self._last_repair(until), self._fall(place, until)
        if not self._is_waterless(place):
            return found
        first = place
        while first and self._is_waterless(first - 1):
            first -= 1
        run = range(first, place + 1)
        if not self._should_have_pumped(run, repair):
            if found and found.water_m3:
                return found
            # A repair ends a stop, though only water shows that the pump works.
            if not found or repair > self.stretches.starts[place] - DAY:
                return None
        first = next((p for p in run if any(y.telling[p] for y in self._yardsticks)), first)
        return self._finding(OutputAssessment.NO_WATER, first, np.arange(first, place + 1))

    def _should_have_pumped(self, run: range, repair: datetime.datetime) -> bool:
        stretches, stops = self.stretches, self._history.standstills
        sure_m3 = days = drawn_m3 = 0.0
        for place in run:
            best = next(each for each in self._yardsticks if each.applies[place])
            start, end = max(stretches.starts[place], repair), stretches.ends[place]
            free = free_days(stops, start, end) if start < end else 0
            if best.telling[place] and free * DAY >= SHORTEST:
                days += free
                drawn_m3 += np.inf if self._demand is None else free * self._demand[place]
                share = free / max(stretches.free_days[place], free)
                sure_m3 += best.certain[place] * share * self._expected_m3(place)
        sure = sure_m3 >= LEAST_METER_STEPS * stretches.meter_step_m3
        tank_is_drawn = drawn_m3 > (self._history.built.tank_m3 or 0)
        return bool(tank_is_drawn and (sure or days >= UNSURE_WEATHER_DAYS))

    def _recent(self, trend: Trend, earliest: int, last: int, after: datetime.datetime) -> int:
        """Return the first stretch of the last four weeks that began after a moment."""
        starts, ends, places = self.stretches.starts, self.stretches.ends, trend.places
        first = last
        while (
            first > earliest
            and ends[places[first - 1]] > ends[places[last]] - RECENT
            and starts[places[first - 1]] >= after - DAY
        ):
            first -= 1
        return first

    def _fall(self, place: int, until: datetime.datetime) -> Finding | None:
        for trend, last in self._speaking(place):
            if (fall := trend.fall_at(last)) is None:
                continue
            repair, latest = self._last_repair(until), trend.places[last]
            was_repaired = repair > self.stretches.starts[latest] + DAY
            if was_repaired and (self._is_waterless(latest) or not trend.yardstick.applies[place]):
                continue
            # Each is low when it is named, and stays so until the latest weeks are not.
            first = fall.start
            if last > fall.named:
                first = self._recent(trend, first, last, NEVER)
                first = first if was_repaired else self._recent(trend, first, last, repair)
            if trend.is_low(fall, found := trend.during(fall, first, last)):
                sign = OutputAssessment.WEAK if fall.against_design else OutputAssessment.FALLEN
                return self._compared(sign, trend, fall.start, first, last, found)
        return None

    def finding(
        self, interrupted: datetime.datetime, until: datetime.datetime = datetime.datetime.max
    ) -> Finding:
        """Return the conclusion about the output.

        A pump counts as healthy only on readings from after it was last `interrupted` or repaired.
        """
        if fault := self.fault(until):
            return fault
        stretches, place = self.stretches, self._place(until)
        interrupted = max(interrupted, self._last_repair(until))
        fresh = [
            (trend, last)
            for trend, last in self._speaking(place)
            if stretches.starts[trend.places[last]] >= interrupted - DAY
            and stretches.ends[trend.places[last]] > stretches.ends[place] - _LONGEST_CALM
        ]
        if not fresh or not self._in_season[place] or self._is_waterless(place):
            return self._unjudged(place, interrupted)
        found = [self._health(trend, last, interrupted) for trend, last in fresh]
        return min(found, key=lambda each: _PRECEDENCE.index(each.sign))

    def _unjudged(self, place: int, interrupted: datetime.datetime) -> Finding:
        if self.stretches.starts[place] < interrupted - DAY or not self._undisturbed[place]:
            at = max(interrupted, self.stretches.starts[place])
            return Finding(OutputAssessment.INTERRUPTED, at, at, at)
        told = [t.places[last] + 1 for t, last in self._speaking(place)]
        first = min(max(told, default=0), place)
        sign = OutputAssessment.CALM if self._in_season[place] else OutputAssessment.NO_DEMAND
        return self._finding(sign, first, np.arange(first, place + 1))

    def _health(self, trend: Trend, last: int, interrupted: datetime.datetime) -> Finding:
        if fall := trend.fall_at(last):
            first = self._recent(trend, fall.start, last, interrupted)
            found = trend.during(fall, first, last)
            return self._compared(OutputAssessment.RISING, trend, first, first, last, found)
        earliest = trend.sound_since(last)
        first = self._recent(trend, earliest, last, interrupted)
        if (doubted := trend.doubted_from(last)) is not None:
            found = trend.against_record(doubted, last)
            return self._compared(OutputAssessment.LOW, trend, doubted, doubted, last, found)
        if not trend.yardstick.has_design:
            return self._finding(
                OutputAssessment.NO_YARDSTICK, trend.places[0], trend.places[first : last + 1]
            )
        if trend.days_between(0, last) < LEAST_DAYS:
            return self._finding(
                OutputAssessment.TOO_FEW, trend.places[0], trend.places[: last + 1]
            )
        since, design = trend.against_design(last)
        if not (design.share >= SOUND_FROM and design.is_above(0.5, 1)):
            return self._compared(OutputAssessment.MODEST, trend, earliest, since, last, design)
        found = trend.against_record(first, last) if first else design
        latest = trend.against_record(last, last)
        if not (found.share >= FALLEN_BELOW and found.is_above(0.5, 1)):
            return self._compared(
                OutputAssessment.LOW if first else OutputAssessment.MODEST,
                trend,
                first,
                first,
                last,
                found,
            )
        if last and latest.share < 0.5:
            return self._compared(OutputAssessment.LOW, trend, last, last, last, latest)
        after = bisect_left([self.stretches.starts[p] for p in trend.places], interrupted - DAY)
        return self._compared(
            OutputAssessment.SOUND, trend, max(earliest, after), first, last, found
        )

    def _compared(
        self,
        sign: OutputAssessment,
        trend: Trend,
        since: int,
        first: int,
        last: int,
        found: Comparison,
    ) -> Finding:
        places, basis = trend.places[first : last + 1], trend.yardstick.basis
        return self._finding(sign, trend.places[since], places, float(found.expected_m3), basis)

    def _finding(
        self,
        sign: OutputAssessment,
        since: int,
        places: Ints,
        expected_m3: float | None = None,
        basis: Basis | None = None,
    ) -> Finding:
        stretches, days = self.stretches, self.stretches.days[places]
        wind_m_s = float(stretches.wind_m_s[places] @ days / days.sum())
        usual_head_m = (
            stretches.head_m[:since].mean() if since else self._history.built.total_head_m
        )
        return Finding(
            sign=sign,
            since=stretches.starts[since],
            start=stretches.starts[places[0]],
            end=stretches.ends[places[-1]],
            water_m3=float(stretches.water_m3[places].sum()),
            expected_m3=expected_m3,
            demand_m3=None if self._demand is None else float(self._demand[places] @ days),
            wind_m_s=None if np.isnan(wind_m_s) else wind_m_s,
            basis=basis,
            head_has_risen=bool(stretches.head_m[places].mean() > 1.1 * usual_head_m),
        )


_METERED = (Basis.WIND_METER, Basis.WIND_AND_SUN, Basis.OWN_RECORD)
_PRECEDENCE = (
    OutputAssessment.RISING,
    OutputAssessment.LOW,
    OutputAssessment.MODEST,
    OutputAssessment.SOUND,
    OutputAssessment.TOO_FEW,
    OutputAssessment.NO_YARDSTICK,
)
"""One yardstick's doubt outweighs another's evidence of health."""
