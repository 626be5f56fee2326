"""The hourly kernel: compiled loops that step a tank, or a rotor, through the hours."""

from collections.abc import Callable
from typing import Any

import numba
import numpy as np

from common.engine.arrays import Floats, Ints

BLOCK = 32
"""Designs that step through the hours together: few enough to stay in the first-level cache."""
_FEW = 6
"""So few designs, as of one mill of a catalogue, are quicker one by one than as a block."""
# Where each quantity starts in a block's one scratch array. Constant offsets let the compiler
# see that they don't overlap, and so vectorise the loop over designs.
_FIRST, _SECOND, _TANK, _START, _STOP, _FLOW, _LEVEL, _ON, _LEFT = range(0, 9 * BLOCK, BLOCK)
_SPELL, _LONGEST, _UNMET, _LIFTED, _ALONE, _BOTH, _END = range(9 * BLOCK, 16 * BLOCK, BLOCK)
# A month's row of the table of friction: two flows, and then the shares.
_CLEAR, _MIDDLE, _SHARES = range(3)
_LEAST_GAIN = 1e-9
SHORT_M3 = 1e-9
"""An hour that lacks no more than this isn't short of water."""


def _compiled(function: Callable[..., Any]) -> Any:
    """Compile a function with Numba, with a cache if one can be written.

    Numba caches beside this file or in the user's cache, and raises if neither is writable.
    """
    # Python's check of each divisor would keep a loop from being vectorised.
    try:
        return numba.njit(cache=True, nogil=True, error_model="numpy")(function)
    except RuntimeError:
        return numba.njit(nogil=True, error_model="numpy")(function)


@numba.njit(inline="always")
def _least(one: float, other: float) -> float:
    return one if one < other else other


@numba.njit(inline="always")
def _clip(value: float, most: float) -> float:
    return _least(value if value > 0.0 else 0.0, most)


@numba.njit(inline="always")
def _dispatch(level: float, on: float, start: float, stop: float, most: float) -> Any:
    """What a dispatched pump lifts in an hour, and whether it is still running afterwards."""
    on = 1.0 if level < start else on
    wanted = stop - level
    return on * _clip(wanted, most), on if wanted > most else 0.0


@numba.njit(inline="always")
def _weather_hour(block: Floats, first: float, second: float, drawn: float, well: float) -> None:
    for j in range(BLOCK):
        free = _least(block[_FIRST + j] * first + block[_SECOND + j] * second, well)
        level = block[_LEVEL + j] + (free - drawn)
        block[_UNMET + j] -= _least(level, 0.0)
        block[_LEVEL + j] = _clip(level, block[_TANK + j])


@numba.njit(inline="always")
def _full_hour(
    block: Floats, first: float, second: float, drawn: float, well: float, working: float
) -> None:
    for j in range(BLOCK):
        free = _least(block[_FIRST + j] * first + block[_SECOND + j] * second, well)
        level = block[_LEVEL + j] + (free - drawn)
        most = _least(_least(block[_FLOW + j] * working, block[_LEFT + j]), well - free)
        lifted, on = _dispatch(level, block[_ON + j], block[_START + j], block[_STOP + j], most)
        level += lifted
        block[_ON + j] = on
        block[_LEFT + j] -= lifted
        block[_LIFTED + j] += lifted
        block[_UNMET + j] -= _least(level, 0.0)
        block[_LEVEL + j] = _clip(level, block[_TANK + j])


@numba.njit(inline="always")
def _place(peak: float, middle: float, steps: float) -> float:
    """Return the position of a free flow in a month's table of shares."""
    return _clip(steps * peak / (peak + middle), steps - 1e-9)


@numba.njit(inline="always")
def _share_at(table: Floats, place: float) -> float:
    """The share of their free flow that pumps keep against the pipe's friction."""
    step = np.uint32(place)
    below = table[step + np.uint32(_SHARES)]
    return _least(below + (place - step) * (table[step + np.uint32(_SHARES + 1)] - below), 1.0)


@numba.njit(inline="always")
def _share(table: Floats, peak: float) -> float:
    if peak <= table[_CLEAR]:
        return 1.0
    return _share_at(table, _place(peak, table[_MIDDLE], table.size - _SHARES - 1.0))


@numba.njit(inline="always")
def _gain(free: float, flow: float, share_alone: float, share_both: float) -> float:
    """What a dispatched pump adds to the flow in the pipe, as a share of its own free flow."""
    gain = share_both + (share_both - share_alone) * free / (flow + _LEAST_GAIN)
    return gain if gain > _LEAST_GAIN else _LEAST_GAIN


@numba.njit(inline="always")
def _look_up(
    block: Floats, into: int, table: Floats, first: float, second: float, third: float
) -> None:
    """Each design's share, where its three pumps' scales give these flows at a pulse's height."""
    middle, steps = table[_MIDDLE], table.size - _SHARES - 1.0
    for j in range(BLOCK):
        peak = block[_FIRST + j] * first + block[_SECOND + j] * second + block[_FLOW + j] * third
        block[into + j] = _place(peak, middle, steps)
    # Neighbours often differ only in their tanks.
    place = share = -1.0
    for j in range(BLOCK):
        if block[into + j] != place:
            place = block[into + j]
            share = _share_at(table, place)
        block[into + j] = share


@numba.njit(inline="always")
def _slowed_weather_hour(
    block: Floats, first: float, second: float, drawn: float, well: float
) -> None:
    for j in range(BLOCK):
        free = block[_FIRST + j] * first + block[_SECOND + j] * second
        level = block[_LEVEL + j] + (_least(block[_ALONE + j] * free, well) - drawn)
        block[_UNMET + j] -= _least(level, 0.0)
        block[_LEVEL + j] = _clip(level, block[_TANK + j])


@numba.njit(inline="always")
def _slowed_full_hour(
    block: Floats, first: float, second: float, drawn: float, well: float, working: float
) -> None:
    for j in range(BLOCK):
        free = block[_FIRST + j] * first + block[_SECOND + j] * second
        gain = _gain(free, block[_FLOW + j], block[_ALONE + j], block[_BOTH + j])
        free = _least(block[_ALONE + j] * free, well)
        level = block[_LEVEL + j] + (free - drawn)
        most = _least(gain * _least(block[_FLOW + j] * working, block[_LEFT + j]), well - free)
        lifted, on = _dispatch(level, block[_ON + j], block[_START + j], block[_STOP + j], most)
        level, worked = level + lifted, lifted / gain
        block[_ON + j] = on
        block[_LEFT + j] -= worked
        block[_LIFTED + j] += worked
        block[_UNMET + j] -= _least(level, 0.0)
        block[_LEVEL + j] = _clip(level, block[_TANK + j])


@numba.njit(inline="always")
def _greatest(block: Floats, row: int) -> float:
    most = 0.0
    for j in range(BLOCK):
        most = block[row + j] if block[row + j] > most else most
    return most


@numba.njit(inline="always")
def _count_spells(block: Floats, unmet_before: Floats, hours_since_draw: float) -> None:
    for j in range(BLOCK):
        spell = block[_SPELL + j] + hours_since_draw if block[_SPELL + j] > 0.0 else 1.0
        spell = spell if block[_UNMET + j] - unmet_before[j] > SHORT_M3 else 0.0
        block[_SPELL + j] = spell
        block[_LONGEST + j] = spell if spell > block[_LONGEST + j] else block[_LONGEST + j]
        unmet_before[j] = block[_UNMET + j]


@_compiled
def run_designs(
    first: Floats,
    second: Floats,
    clock: Floats,
    stretches: Ints,
    designs: Floats,
    flows: Floats,
    working: Floats,
    settings: Floats,
    friction: Floats,
    results: Floats,
) -> None:
    """Run many designs through the hours, and add up each one's unmet demand.

    `first` and `second` are runs × hours of two weather-driven pumps' flow at a scale of 1, and
    `clock` is hours × (demand, whether a day begins, hours since the last draw). Each row of
    `stretches` is a run, a first hour, an end, their month, whether they count and whether the
    tank is filled first. `designs` is (two scales, tank, start level, stop level) × designs.
    `flows` is a dispatched pump's, as months × designs, and `working` is 0 in the hours when it
    can't run. `settings` are the well's yield, the first filling, that pump's hours a day (0
    without one), whether dry spells are wanted, and each pump's pulse. `friction` is a
    `Friction.table`. `results` gets, for each design, twelve months unmet, twelve months of the
    dispatched pump's free flow for the time that it ran, and the longest dry spell.
    """
    well, first_fill, hours_a_day, spells = settings[0], settings[1], settings[2], settings[3]
    pulse_1, pulse_2, pulse_3 = settings[4], settings[5], settings[6]
    block, unmet_before = np.zeros(_END), np.zeros(BLOCK)
    for at in range(0, designs.shape[1], BLOCK):
        count = min(BLOCK, designs.shape[1] - at)
        block[:] = 0.0
        for row in range(5):
            for j in range(count):
                block[row * BLOCK + j] = designs[row, at + j]
        for run, begin, end, month, counts, fills in stretches:
            ones, others = first[run % first.shape[0]], second[run % second.shape[0]]
            for j in range(count):
                block[_FLOW + j] = flows[month, at + j]
                block[_UNMET + j] = block[_LIFTED + j] = unmet_before[j] = 0.0
                if fills:
                    block[_LEVEL + j], block[_ON + j] = _least(block[_TANK + j], first_fill), 0.0
                if begin == 0:
                    block[_SPELL + j] = 0.0
            table, clear = friction[month], friction[month, _CLEAR]
            top_1, top_2 = pulse_1 * _greatest(block, _FIRST), pulse_2 * _greatest(block, _SECOND)
            top_3 = pulse_3 * _greatest(block, _FLOW)
            if hours_a_day == 0.0 and spells == 0.0 and count <= _FEW:
                for j in range(count):
                    level, unmet = block[_LEVEL + j], 0.0
                    scale_1, scale_2, tank = block[_FIRST + j], block[_SECOND + j], block[_TANK + j]
                    for hour in range(begin, end):
                        one, other = scale_1 * ones[hour], scale_2 * others[hour]
                        share = _share(table, pulse_1 * one + pulse_2 * other)
                        level += _least(share * (one + other), well) - clock[hour, 0]
                        unmet -= _least(level, 0.0)
                        level = _clip(level, tank)
                    block[_LEVEL + j], block[_UNMET + j] = level, unmet
            elif hours_a_day == 0.0 and spells == 0.0:
                for hour in range(begin, end):
                    one, other, drawn = ones[hour], others[hour], clock[hour, 0]
                    if top_1 * one + top_2 * other <= clear:
                        _weather_hour(block, one, other, drawn, well)
                    else:
                        _look_up(block, _ALONE, table, pulse_1 * one, pulse_2 * other, 0.0)
                        _slowed_weather_hour(block, one, other, drawn, well)
            else:
                looked_up = -1.0
                for hour in range(begin, end):
                    one, other, drawn = ones[hour], others[hour], clock[hour, 0]
                    if clock[hour, 1] > 0.0:
                        for j in range(BLOCK):
                            block[_LEFT + j] = hours_a_day * block[_FLOW + j]
                    peak = top_1 * one + top_2 * other
                    if peak + top_3 <= clear:
                        _full_hour(block, one, other, drawn, well, working[hour])
                    else:
                        # One hour of night or calm has the same shares as the last.
                        if peak > 0.0 or looked_up != 0.0:
                            if peak > clear:
                                _look_up(block, _ALONE, table, pulse_1 * one, pulse_2 * other, 0.0)
                            elif not 0.0 <= looked_up <= clear:
                                block[_ALONE:_BOTH] = 1.0
                            _look_up(block, _BOTH, table, pulse_1 * one, pulse_2 * other, pulse_3)
                            looked_up = peak
                        _slowed_full_hour(block, one, other, drawn, well, working[hour])
                    if spells > 0.0 and counts and drawn > 0.0:
                        _count_spells(block, unmet_before, clock[hour, 2])
            if counts:
                for j in range(count):
                    results[month, at + j] += block[_UNMET + j]
                    results[12 + month, at + j] += block[_LIFTED + j]
                    results[24, at + j] = block[_LONGEST + j]


@_compiled
def trace_design(
    first: Floats,
    second: Floats,
    clock: Floats,
    stretches: Ints,
    design: Floats,
    flows: Floats,
    working: Floats,
    settings: Floats,
    friction: Floats,
    trace: Floats,
) -> None:
    """Like `run_designs`, for one design and keeping every hour.

    `trace` is (each of the three pumps' water, unmet, spilled, level, the dispatched pump's free
    flow for the time that it ran) × runs × hours. Where the well can't feed both weather-driven
    pumps, the first has its water. A back-up's water is what it adds to the other's.
    """
    well, first_fill, hours_a_day = settings[0], settings[1], settings[2]
    tank, start, stop = design[2], design[3], design[4]
    level = on = left = 0.0
    for run, begin, end, month, _, fills in stretches:
        ones, others = first[run % first.shape[0]], second[run % second.shape[0]]
        table, flow = friction[month], flows[month]
        if fills:
            level, on = _least(tank, first_fill), 0.0
        for hour in range(begin, end):
            one, other = design[0] * ones[hour], design[1] * others[hour]
            peak = settings[4] * one + settings[5] * other
            share = _share(table, peak)
            gain = _gain(one + other, flow, share, _share(table, peak + settings[6] * flow))
            free = _least(share * (one + other), well)
            level += free - clock[hour, 0]
            left = hours_a_day * flow if clock[hour, 1] > 0.0 else left
            most = _least(gain * _least(flow * working[hour], left), well - free)
            lifted, on = _dispatch(level, on, start, stop, most)
            level, left = level + lifted, left - lifted / gain
            trace[0, run, hour] = _least(share * one, well)
            trace[1, run, hour] = free - trace[0, run, hour]
            trace[2, run, hour] = lifted
            trace[3, run, hour] = max(0.0, -level)
            trace[4, run, hour] = max(0.0, level - tank)
            trace[5, run, hour] = level = _clip(level, tank)
            trace[6, run, hour] = lifted / gain


@_compiled
def rotor_flow(speeds: Floats, push: Floats, hold: Floats, month: Ints, curve: Floats) -> Floats:
    """Runs × hours of gain × push − drag × hold, up to a most, for as long as the rotor turns.

    `curve` is months × (gain, drag, most, stop speed, start speed). Each run begins at a stand.
    """
    flows = np.empty_like(speeds)
    for run in range(speeds.shape[0]):
        turning = 0
        for hour in range(speeds.shape[1]):
            row, speed = month[hour], speeds[run, hour]
            turning = (turning & (speed >= curve[row, 3])) | (speed > curve[row, 4])
            free = curve[row, 0] * push[run, hour] - curve[row, 1] * hold[run, hour]
            flows[run, hour] = turning * _clip(free, curve[row, 2])
    return flows
