"""What happened between readings (Van Meel and Smulders 1989, Annex 4.2, 4.3 and 5.3.1)."""

import datetime
import math
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import fmean

from common.engine.messages import Message, gettext_noop
from monitoring.engine.counters import Counter, Doubt
from monitoring.engine.description import COUNTERS, ENGINE_METERS, Built, Reading
from sizing.engine.description import LEAST_HEAD_M
from sizing.engine.hydraulics import hydraulic_power_w
from sizing.engine.pump_choice import ANIMAL_POWERED, HUMAN_POWERED
from sizing.engine.wind import wind_power_w_m2

HOUR = datetime.timedelta(hours=1)
LONGEST_SHORT_PERIOD = datetime.timedelta(minutes=15)
"""A longer gap in a short test is a pause."""
BETZ_LIMIT = 16 / 27
_CUBE_OF_GUSTS = 1.9
"""Mean V³ ÷ V̄³ for a Rayleigh wind, which a long period may hold."""
_STRONG_WIND_M_S = 12.0
"""Stands in for an unknown wind when a volume is judged."""
_LAST_DIGIT_M3 = {True: 0.01, False: 1.0}
_MOST_SUN_HOURS_A_DAY = 10
_MOST_MUSCLE_W = dict.fromkeys(HUMAN_POWERED, 300) | dict.fromkeys(ANIMAL_POWERED, 1500)
"""Model-estimated ceilings, far above what a person or a team of animals keeps up."""
_VOLUMES = ("pumped_m3", "used_m3")


@dataclass(frozen=True)
class Period:
    """The figures between two readings.

    A figure is None if its instrument was not read at both ends, or is doubtful.
    """

    start: datetime.datetime
    end: datetime.datetime
    wind_m_s: float | None
    pumped_m3: float | None
    used_m3: float | None
    rotor_turns: float | None
    total_head_m: float
    rotor_area_m2: float
    """0 unless the wind alone lifts the water, which leaves the wind's coefficients out."""
    air_density_kg_m3: float
    running_hours: float | None = None
    electricity_kwh: float | None = None
    fuel_l: float | None = None

    @property
    def hours(self) -> float:
        return (self.end - self.start) / HOUR

    @property
    def length_minutes(self) -> float:
        return 60 * self.hours

    @property
    def output_m3_per_day(self) -> float | None:
        return None if self.pumped_m3 is None else 24 * self.pumped_m3 / self.hours

    @property
    def flow_l_s(self) -> float | None:
        return None if self.pumped_m3 is None else self.pumped_m3 / (3.6 * self.hours)

    @property
    def turns_a_second(self) -> float | None:
        return None if self.rotor_turns is None else self.rotor_turns / (3600 * self.hours)

    @property
    def hydraulic_power_w(self) -> float | None:
        output = self.output_m3_per_day
        return None if output is None else hydraulic_power_w(output, self.total_head_m)

    @property
    def wind_power_w(self) -> float | None:
        if self.wind_m_s is None:
            return None
        return self.rotor_area_m2 * wind_power_w_m2(self.wind_m_s, self.air_density_kg_m3)

    @property
    def overall_coefficient(self) -> float | None:
        return ratio(self.hydraulic_power_w, self.wind_power_w)

    @property
    def quality_factor(self) -> float | None:
        return ratio(self.hydraulic_power_w, self.rotor_area_m2 * (self.wind_m_s or 0) ** 3)

    @property
    def exploitation_factor(self) -> float | None:
        return ratio(self.used_m3, self.pumped_m3)


def ratio(part: float | None, whole: float | None) -> float | None:
    return part / whole if part is not None and whole and whole > 1e-12 else None


class Reduction:
    """One kind of test, reduced to `periods` between readings of the pump's meter."""

    def __init__(self, readings: Iterable[Reading], built: Built, short_test: bool) -> None:
        self._built, self._short_test = built, short_test
        own = (reading for reading in readings if reading.short_test == short_test)
        self._lines = lines = sorted(own, key=lambda reading: reading.at)
        self._counters = {key: Counter(lines, key, built) for key in COUNTERS}
        self.roll_overs = [each for c in self._counters.values() for each in c.roll_overs]
        self._fuelled = {place for place, line in enumerate(lines) if line.fuel_l is not None}
        # The first amount was put in since the reading before, which needs none itself.
        self._fuelled |= {min(self._fuelled) - 1} if self._fuelled else set()
        self._standing_levels_m = _standing_levels_m(lines, built)
        self._spans: dict[tuple[int, int], Period] = {}
        self._impossible: dict[str, list[datetime.datetime]] = {}
        self.doubts = [doubt for counter in self._counters.values() for doubt in counter.doubts]
        for key in _VOLUMES:
            judged = (_impossible_volume(p, key, built, short_test) for p in self._between(key))
            found = [doubt for doubt in judged if doubt]
            self._impossible[key] = [doubt.at for doubt in found]
            self.doubts += found
        self.doubts += _impossible_levels(lines, built)
        meters = (*_VOLUMES, *ENGINE_METERS, "fuel_l")
        leading = next((key for key in meters if self._places(key)), "wind_run_km")
        self.periods = self.periods_of(leading)

    def periods_of(self, *meters: str) -> list[Period]:
        """Return the periods between readings that have all these meters, skipping any blanks."""
        return [self._without_the_impossible(period) for period in self._between(*meters)]

    def _places(self, *meters: str) -> list[int]:
        places = list(range(len(self._lines)))
        for key in meters:
            was_read = (
                self._fuelled.__contains__ if key == "fuel_l" else self._counters[key].was_read
            )
            places = list(filter(was_read, places))
        return places

    def _between(self, *meters: str) -> Iterator[Period]:
        for ends in pairwise(self._places(*meters)):
            length = self._lines[ends[1]].at - self._lines[ends[0]].at
            if length and not (self._short_test and length > LONGEST_SHORT_PERIOD):
                if ends not in self._spans:
                    self._spans[ends] = self._period(*ends)
                yield self._spans[ends]

    def _period(self, first: int, last: int) -> Period:
        lines, built = self._lines, self._built
        start, end = lines[first].at, lines[last].at
        counted = {key: counter.between(first, last) for key, counter in self._counters.items()}
        run_km = counted.pop("wind_run_km")
        if {first, last} <= self._fuelled:
            counted["fuel_l"] = sum(line.fuel_l or 0 for line in lines[first + 1 : last + 1])
        if self._short_test:
            # Sheet 4.1 writes a period's heads on its last line.
            head_m = _head_m([lines[last]], built.water_level_m, built)
        else:
            head_m = _head_m(lines[first : last + 1], self._standing_levels_m[first], built)
        return Period(
            start=start,
            end=end,
            wind_m_s=None if run_km is None else 1000 * run_km / (end - start).total_seconds(),
            total_head_m=head_m,
            rotor_area_m2=built.rotor_area_m2 if built.is_wind_alone else 0,
            air_density_kg_m3=built.air_density_kg_m3 or 0,
            **counted,
        )

    def _without_the_impossible(self, period: Period) -> Period:
        for key, moments in self._impossible.items():
            if bisect_right(moments, period.start) < bisect_right(moments, period.end):
                period = replace(period, **{key: None})  # type: ignore[arg-type]
        return period


def _is_possible(level_m: float, line: Reading, built: Built) -> bool:
    discharge_m = built.discharge_head_m if line.discharge_head_m is None else line.discharge_head_m
    return level_m + discharge_m >= LEAST_HEAD_M and level_m <= (built.well_depth_m or level_m)


def _level_m(line: Reading, built: Built) -> float | None:
    level_m = line.water_level_m
    return level_m if level_m is not None and _is_possible(level_m, line, built) else None


def _standing_levels_m(lines: list[Reading], built: Built) -> list[float]:
    """Return the last measured water level at each line, or the usual level before the first."""
    levels_m = [built.water_level_m]
    for line in lines:
        level_m = _level_m(line, built)
        levels_m.append(levels_m[-1] if level_m is None else level_m)
    return levels_m[1:]


def _head_m(lines: list[Reading], unmeasured_level_m: float, built: Built) -> float:
    levels = [level_m for line in lines if (level_m := _level_m(line, built)) is not None]
    heads = [line.discharge_head_m for line in lines if line.discharge_head_m is not None]
    head_m = fmean(levels or [unmeasured_level_m]) + fmean(heads or [built.discharge_head_m])
    return max(head_m, LEAST_HEAD_M)


def _impossible_levels(lines: list[Reading], built: Built) -> list[Doubt]:
    text = gettext_noop(
        "A water level of %(level_m)s is below the bottom of the well, or above the outlet."
    )
    return [
        Doubt(line.at, "water_level_m", Message("impossible", text, {"level_m": level_m}))
        for line in lines
        if (level_m := line.water_level_m) is not None and not _is_possible(level_m, line, built)
    ]


def _most_lift_wh(technology: str, period: Period, built: Built, short_test: bool) -> float:
    """Return the most work that one pump could do in a period, by Betz's limit for a rotor."""
    if technology == "wind":
        wind_m_s = _STRONG_WIND_M_S if period.wind_m_s is None else period.wind_m_s
        wind_w = built.rotor_area_m2 * wind_power_w_m2(wind_m_s, period.air_density_kg_m3)
        return BETZ_LIMIT * wind_w * (1 if short_test else _CUBE_OF_GUSTS) * period.hours
    if technology == "solar":
        sun_hours = min(period.hours, _MOST_SUN_HOURS_A_DAY * math.ceil(period.hours / 24))
        return (built.peak_wp or math.inf) * sun_hours
    if technology in _MOST_MUSCLE_W:
        return (built.count or 1) * _MOST_MUSCLE_W[technology] * period.hours
    return 1000 * (built.rated_kw or math.inf) * period.hours


def _impossible_volume(period: Period, key: str, built: Built, short_test: bool) -> Doubt | None:
    """Return a doubt if a volume is more than the pumps could lift.

    Water that was used may also have come out of the tank.
    """
    most_wh = sum(_most_lift_wh(each, period, built, short_test) for each in built.technologies)
    most_m3 = most_wh / hydraulic_power_w(24, period.total_head_m) + _LAST_DIGIT_M3[short_test]
    if key == "used_m3":
        most_m3 += 7 * 24 * most_m3 / period.hours if built.tank_m3 is None else built.tank_m3
    if (volume := getattr(period, key) or 0) <= most_m3:
        return None
    text = gettext_noop(
        "%(volume_m3)s since %(when)s is more than this rotor can lift in the wind of that period."
    )
    if not built.is_wind_alone:
        text = gettext_noop("%(volume_m3)s since %(when)s is more than this installation can lift.")
    values = {"volume_m3": volume, "when": f"{period.start:%F %R}"}
    return Doubt(period.end, key, Message("impossible", text, values))
