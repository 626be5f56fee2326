"""Hydraulic power and pipe friction (Van Meel and Smulders 1989, 3.2 and 3.5)."""

import math
import operator
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

WATER_WEIGHT_N_M3 = 9810.0
LIFT_KWH_PER_M3_AND_M = WATER_WEIGHT_N_M3 / 3.6e6
GRAVITY_M_S2 = 9.81
WATER_VISCOSITY_M2_S = 1.0e-6
_TURBULENT_REYNOLDS = 2300
SECONDS_PER_DAY = 86_400
DAYS_IN_MONTH = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
DAYS_PER_YEAR = sum(DAYS_IN_MONTH)

SUCTION_LIMIT_M = 6.5
PIPE_BORES_MM = (20, 25, 32, 40, 50, 65, 80, 100, 125, 150, 200, 250, 300, 400, 500)
ALLOWED_LOSS_SHARE = 0.10
PEAK_FLOW_RATIO = 5
"""A wind pump's greatest pumping rate ÷ the design month's mean."""
PISTON_PULSE = 3
"""The flow at the height of a piston's stroke ÷ its pumping rate, without air chambers."""


def hydraulic_power_w(flow_m3_per_day: float, total_head_m: float) -> float:
    """Mean power given to the water, P = rho g q H."""
    return WATER_WEIGHT_N_M3 * flow_m3_per_day * total_head_m / SECONDS_PER_DAY


def flow_m3_per_day(power_w: float, total_head_m: float) -> float:
    return power_w * SECONDS_PER_DAY / (WATER_WEIGHT_N_M3 * total_head_m)


def yearly(per_day_by_month: Iterable[float]) -> float:
    """The year's total of twelve daily amounts."""
    return sum(map(operator.mul, per_day_by_month, DAYS_IN_MONTH))


def pipe_loss_m(flow_m3_s: Any, bore_m: float, length_m: float) -> Any:
    """Friction in a smooth pipe: Darcy-Weisbach, with Haaland's factor for turbulent flow.

    The flow may be an array.
    """
    speed_m_s = flow_m3_s / (math.pi / 4 * bore_m**2)
    reynolds = speed_m_s * bore_m / WATER_VISCOSITY_M2_S
    turbulent = (1.8 * np.log10(np.maximum(reynolds, _TURBULENT_REYNOLDS) / 6.9)) ** -2
    friction = np.where(reynolds < _TURBULENT_REYNOLDS, 64 / reynolds, turbulent)
    loss_m = friction * length_m / bore_m * speed_m_s**2 / (2 * GRAVITY_M_S2)
    return loss_m if np.ndim(loss_m) else float(loss_m)


@dataclass(frozen=True)
class Pipe:
    """A delivery pipe's size, with its peak flow and friction loss."""

    bore_mm: float
    length_m: float
    peak_flow_l_s: float
    loss_m: float
    allowed_loss_m: float


@lru_cache(maxsize=256, typed=True)
def size_pipe(mean_m3_per_day: float, lift_m: float, length_m: float, air_chambers: bool) -> Pipe:
    """The narrowest standard pipe that loses at most a tenth of the lift at the peak flow.

    Where none does it is the widest, and its loss is above the allowed one.
    """
    pulse = 1 if air_chambers else PISTON_PULSE
    peak_m3_s = PEAK_FLOW_RATIO * pulse * mean_m3_per_day / SECONDS_PER_DAY
    allowed_m = ALLOWED_LOSS_SHARE * lift_m
    for bore_mm in PIPE_BORES_MM:
        loss_m = pipe_loss_m(peak_m3_s, bore_mm / 1000, length_m)
        if loss_m <= allowed_m:
            break
    return Pipe(bore_mm, length_m, peak_m3_s * 1000, loss_m, allowed_m)
