"""Pumps driven by people or by animals (Van Meel and Smulders 1989, chapter 4)."""

import math

import numpy as np

from common.engine.arrays import Floats
from sizing.engine.duty import muscle_hours_per_day, muscle_power_w, muscle_worker_days
from sizing.engine.hydraulics import PISTON_PULSE, flow_m3_per_day
from sizing.engine.kinds.base import DispatchedPump, Work
from sizing.engine.kinds.sizes import Sizes, ladder

_MOST_UNITS = 10_000
_SPARE_CAPACITY = 2
"""Where no most is given, no more are tried than would meet the peak demand this many times."""


class MusclePump(DispatchedPump):
    SIZE = BASIS = "count"
    BREAKDOWNS_PER_YEAR = 2

    @property
    def hours_per_day(self) -> float:
        return muscle_hours_per_day(self.choice)

    def _each_m3_per_hour(self) -> Floats:
        return np.asarray(flow_m3_per_day(muscle_power_w(self.choice), 1) / 24 / self.heads_m)

    def machines(self, step_percent: float) -> Sizes:
        daily = self.needs.highest_m3_per_day / self.hours_per_day
        peak = max(daily, self.weather.course.demand_m3.max())
        useful = math.ceil(_SPARE_CAPACITY * peak / self._each_m3_per_hour().min())
        most = min(useful, self.choice.max_count or _MOST_UNITS)
        counts = ladder(self.choice.count or 1, self.choice.count or most, step_percent, 0)
        return Sizes.of(counts, counts, counts)

    def full_flow_m3_per_hour(self, sizes: Sizes) -> Floats:
        return self._each_m3_per_hour()[:, None] * sizes.scale

    def work(self, sizes: Sizes, lifted_m3: Floats) -> Work:
        hours = (lifted_m3 / self.flow_m3_per_hour(sizes)).sum(axis=0)
        worked = (lifted_m3 / self._each_m3_per_hour()[:, None]).sum(axis=0)
        return Work(hours, 0 * hours, 1.0 * muscle_worker_days(self.choice, sizes.count, worked))


class HandPump(MusclePump):
    """A pump that people work by hand."""

    @property
    def pulse(self) -> float:
        return PISTON_PULSE
