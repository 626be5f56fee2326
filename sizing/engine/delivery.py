"""The delivery pipe: its friction at any flow, and the bores that are worth trying.

Pumps give their flow at the site's total head, which includes its stated loss. In an hour in which
the pipe loses more than that, they give the water the same power against the greater head.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from common.engine.arrays import Floats
from sizing.engine.description import Water
from sizing.engine.hourly.course import NO_FRICTION, Friction
from sizing.engine.hydraulics import PEAK_FLOW_RATIO, pipe_loss_m
from sizing.engine.trade_sizes import pipe_bores_mm

SHORT_PIPE_M = 150
"""Up to this length, or the lift, a narrower bore saves too little to be searched for."""
_STEADY_PEAK_RATIO = 8
"""A solar pump's flow at noon ÷ the mean demand, with a margin. Model-estimated."""
_SMALL_LOSS_SHARE = 0.02
_STEEPEST_LOSS, _GREATEST_LOSS_M = 0.01, 50
"""No pipe is tried that loses more for each metre, or in all, at the least flow that will do."""
_RATED_LOSS_M = 100
"""The rating of a pipe of 10 bar. No pump is let force more water through it."""
_MOST_NARROWER_BORES = 5
_SPEEDS_M_S = np.geomspace(1e-3, 100, 4000)
_TABLE_STEPS = 1024


@dataclass(frozen=True)
class Delivery:
    """A site's delivery pipe, whose friction can be calculated for any bore."""

    water: Water
    length_m: float

    @cached_property
    def _lift_m(self) -> Floats:
        return np.array(self.water.lift_m)

    @cached_property
    def _pumping(self) -> np.ndarray:
        return np.array(self.water.demand_m3_per_day) > 0

    @property
    def greatest_lift_m(self) -> float:
        return float(self._lift_m[self._pumping].max())

    @property
    def has_friction(self) -> bool:
        """Return whether friction counts. It doesn't if the site gives no pipe data."""
        water = self.water
        described = water.pipe_length_m or water.pipe_bore_mm or any(water.loss_m)
        return bool(self.length_m and described)

    def loss_m(self, flow_m3_per_hour: ArrayLike, bore_mm: float) -> Floats:
        flow_m3_s = np.maximum(flow_m3_per_hour, 1e-9) / 3600
        return np.asarray(pipe_loss_m(flow_m3_s, bore_mm / 1000, self.length_m))

    def free_flow(self, flow_m3_per_hour: float, bore_mm: float, pulse: float) -> float:
        """Return the frictionless flow of a pump that delivers this flow in every month."""
        heads_m = self._lift_m + self.loss_m(pulse * flow_m3_per_hour, bore_mm)
        ratios = heads_m / (self._lift_m + self.water.loss_m)
        return flow_m3_per_hour * max(1, float(ratios[self._pumping].max()))

    def greatest_share(self, free_m3_per_hour: Floats, bore_mm: float) -> Floats:
        """Return the share of each free flow that remains in the month of greatest lift."""
        friction, month = self.friction(bore_mm), np.argmax(self._lift_m * self._pumping)
        places = free_m3_per_hour / (free_m3_per_hour + friction.middle_m3_per_hour[month])
        shares = friction.shares[month]
        return np.minimum(np.interp(places, np.linspace(0, 1, shares.size), shares), 1)

    @property
    def is_short(self) -> bool:
        return self.length_m <= max(SHORT_PIPE_M, *self.water.lift_m)

    @property
    def mean_m3_per_hour(self) -> float:
        return max(self.water.demand_m3_per_day) / 24

    def usual_peak_m3_per_hour(self, pulse: float) -> float:
        """Return the usual peak flow of a weather-driven pump, at the top of its pulse."""
        return self.mean_m3_per_hour * max(_STEADY_PEAK_RATIO, PEAK_FLOW_RATIO * pulse)

    def bores_mm(self, least_m3_per_hour: float, peak_m3_per_hour: float) -> tuple[float, ...]:
        """Return the bores to try, in ascending order.

        The last is ample: at the peak flow it keeps to the stated loss.
        """
        allowed_m = np.maximum(self.water.loss_m, _SMALL_LOSS_SHARE * self._lift_m)
        small_m = allowed_m[self._pumping].min()
        ample_mm = self._narrowest_mm(peak_m3_per_hour, small_m)
        if self.is_short:
            return (ample_mm,)
        great_m = min(_STEEPEST_LOSS * self.length_m, _GREATEST_LOSS_M)
        least_mm = self._narrowest_mm(least_m3_per_hour, great_m)
        sold = pipe_bores_mm(self.water.trade_sizes)
        narrower = [bore_mm for bore_mm in sold if least_mm <= bore_mm < ample_mm]
        return (*narrower[:_MOST_NARROWER_BORES], ample_mm)

    def _narrowest_mm(self, flow_m3_per_hour: float, most_m: float) -> float:
        sold = pipe_bores_mm(self.water.trade_sizes)
        return next((mm for mm in sold if self.loss_m(flow_m3_per_hour, mm) <= most_m), sold[-1])

    @cached_property
    def _frictions(self) -> dict[float, Friction]:
        return {}

    def friction(self, bore_mm: float) -> Friction:
        """Return the kernel's friction table for a bore."""
        if bore_mm not in self._frictions:
            self._frictions[bore_mm] = self._friction(bore_mm)
        return self._frictions[bore_mm]

    def _friction(self, bore_mm: float) -> Friction:
        if not (bore_mm and self.has_friction):
            return NO_FRICTION
        flows = _SPEEDS_M_S * np.pi / 4 * (bore_mm / 1000) ** 2 * 3600
        losses_m, places = self.loss_m(flows, bore_mm), np.linspace(0, 1, _TABLE_STEPS + 1)
        middle, shares = np.zeros(12), np.zeros((12, places.size))
        heads = zip(self._lift_m, self.water.loss_m, strict=True)
        for month, (lift_m, stated_m) in enumerate(heads):
            share = (lift_m + stated_m) / (lift_m + losses_m)
            middle[month] = np.interp(lift_m + stated_m, losses_m, flows)
            free = flows / share
            shares[month] = np.interp(places, free / (free + middle[month]), share, right=0)
            most = np.interp(max(_RATED_LOSS_M, stated_m), losses_m, flows)
            limit = most * (1 - places[1:]) / (middle[month] * places[1:])
            shares[month, 1:] = np.minimum(shares[month, 1:], limit)
        last = places[np.maximum((shares >= 1).sum(axis=1) - 1, 0)]
        return Friction(middle * last / (1 - last), middle, shares)
