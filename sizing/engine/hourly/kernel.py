"""The compiled loops. `system` prepares their arrays; nothing else should call them."""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np

from projects.engine.arrays import Floats, Ints

BLOCK = 64
"""Designs that step through the hours together: few enough to stay in the first-level cache."""
# Where each quantity starts in a block's one scratch array. Constant offsets let the compiler
# see that they don't overlap, and so vectorise the loop over designs.
_GAIN, _DRAG, _MOST, _STOP, _START, _SOLAR, _TANK, _LEVEL, _TURNING, _UNMET, _WORKED, _END = range(
    0, 12 * BLOCK, BLOCK
)


def _compiled(function: Callable[..., Any]) -> Any:
    """Numba caches beside this file or in the user's cache, and raises if neither is writable."""
    try:
        return numba.njit(cache=True, nogil=True)(function)
    except RuntimeError:
        return numba.njit(nogil=True)(function)


@numba.njit(inline="always")
def _turning(turning: float, speed: float, stop: float, start: float) -> float:
    turning = 0.0 if speed < stop else turning
    return 1.0 if speed > start else turning


@numba.njit(inline="always")
def _clip(value: float, most: float) -> float:
    value = value if value > 0.0 else 0.0
    return value if value < most else most


@_compiled
def run_batch(
    weather: Floats,
    demand: Floats,
    stretches: Ints,
    curves: Floats,
    solar: Floats,
    tanks: Floats,
    ceiling: float,
    unmet: Floats,
    worked: Floats,
) -> None:
    """Add each design's unmet m³ and hours of wind pumping to `unmet` and `worked`, by month.

    `weather` is runs × hours × (speed, push, hold, sun) and `curves` is 5 × months × designs.
    Each row of `stretches` is a first hour, an end, their month, and whether they count.
    """
    scratch = np.zeros(_END)
    for first in range(0, tanks.size, BLOCK):
        count = min(BLOCK, tanks.size - first)
        for run in range(weather.shape[0]):
            for j in range(count):
                scratch[_SOLAR + j] = solar[first + j]
                scratch[_TANK + j] = scratch[_LEVEL + j] = tanks[first + j]
                scratch[_TURNING + j] = 0.0
            for begin, end, month, counts in stretches:
                for row in range(5):
                    for j in range(count):
                        scratch[row * BLOCK + j] = curves[row, month, first + j]
                scratch[_UNMET:] = 0.0
                for hour in range(begin, end):
                    speed, push = weather[run, hour, 0], weather[run, hour, 1]
                    hold, sun = weather[run, hour, 2], weather[run, hour, 3]
                    drawn = demand[hour]
                    for j in range(BLOCK):
                        turning = _turning(
                            scratch[_TURNING + j], speed, scratch[_STOP + j], scratch[_START + j]
                        )
                        free = scratch[_GAIN + j] * push - scratch[_DRAG + j] * hold
                        wind = turning * _clip(free, scratch[_MOST + j])
                        flow = wind + scratch[_SOLAR + j] * sun
                        level = scratch[_LEVEL + j] + (flow if flow < ceiling else ceiling) - drawn
                        scratch[_TURNING + j] = turning
                        scratch[_WORKED + j] += 1.0 if wind > 0.0 else 0.0
                        scratch[_UNMET + j] -= level if level < 0.0 else 0.0
                        scratch[_LEVEL + j] = _clip(level, scratch[_TANK + j])
                if counts:
                    for j in range(count):
                        unmet[month, first + j] += scratch[_UNMET + j]
                        worked[month, first + j] += scratch[_WORKED + j]


@_compiled
def run_one(
    weather: Floats,
    demand: Floats,
    stretches: Ints,
    curve: Floats,
    solar: float,
    tank: float,
    ceiling: float,
    trace: Floats,
) -> None:
    """Fill `trace`, which is (wind's flow, all flow, unmet, spilled, level) × runs × hours."""
    for run in range(weather.shape[0]):
        level, turning = tank, 0.0
        for begin, end, month, _ in stretches:
            gain, drag, most = curve[0, month], curve[1, month], curve[2, month]
            for hour in range(begin, end):
                turning = _turning(turning, weather[run, hour, 0], curve[3, month], curve[4, month])
                free = gain * weather[run, hour, 1] - drag * weather[run, hour, 2]
                wind = turning * _clip(free, most)
                flow = min(wind + solar * weather[run, hour, 3], ceiling)
                level = level + flow - demand[hour]
                trace[0, run, hour] = min(wind, ceiling)
                trace[1, run, hour] = flow
                trace[2, run, hour] = max(0.0, -level)
                trace[3, run, hour] = max(0.0, level - tank)
                trace[4, run, hour] = level = _clip(level, tank)
