"""The simulation loops of release 0.1.0, which rearrange their arguments for the present kernel."""

import math

import numpy as np

from common.engine.arrays import Floats, Ints
from sizing.engine.hourly.course import NO_FRICTION
from sizing.engine.hourly.loops import BLOCK as BLOCK
from sizing.engine.hourly.loops import rotor_flow, trace_design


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
    hours, month, counts = _unrolled(stretches)
    course = weather[:, hours], demand[hours], month
    for j, tank in enumerate(tanks):
        wind, _, lacking, _, _ = _trace(*course, curves[:, :, j], solar[j], tank, ceiling)
        unmet[:, j] += np.bincount(month, counts * lacking.sum(axis=0), 12)
        worked[:, j] += np.bincount(month, counts * (wind > 0).sum(axis=0), 12)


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
    hours, month, _ = _unrolled(stretches)
    found = _trace(weather[:, hours], demand[hours], month, curve, solar, tank, ceiling)
    # An hour of a warm-up year is run twice, and the second time counts.
    kept, from_end = np.unique(hours[::-1], return_index=True)
    trace[:, :, kept] = found[:, :, -1 - from_end]


def _unrolled(stretches: Ints) -> tuple[Ints, Ints, Ints]:
    """Return the hours in simulation order, with each one's month and whether it counts."""
    hours = np.concatenate([np.arange(begin, end) for begin, end in stretches[:, :2]])
    lengths = stretches[:, 1] - stretches[:, 0]
    return hours, stretches[:, 2].repeat(lengths), stretches[:, 3].repeat(lengths)


def _trace(
    weather: Floats,
    demand: Floats,
    month: Ints,
    curve: Floats,
    solar: float,
    tank: float,
    ceiling: float,
) -> Floats:
    speed, push, hold, sun = np.ascontiguousarray(np.moveaxis(weather, 2, 0))
    wind = rotor_flow(speed, push, hold, month, np.ascontiguousarray(curve.T))
    idle, trace = np.zeros(demand.size), np.empty((7, *speed.shape))
    clock = np.column_stack([demand, idle, idle])
    runs = np.array([(run, 0, demand.size, 0, 1, 1) for run in range(len(speed))], dtype=np.int64)
    design = np.array([1.0, solar, tank, 0, 0])
    settings = np.array([ceiling, math.inf, 0, 0, 1, 1, 1])
    trace_design(
        wind, sun, clock, runs, design, np.zeros(12), idle, settings, NO_FRICTION.table, trace
    )
    return np.array([trace[0], trace[0] + trace[1], *trace[3:6]])
