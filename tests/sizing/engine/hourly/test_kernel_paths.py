"""Each of the kernel's paths against one plain loop, with friction, a well and a back-up."""

import math

import numpy as np
import pytest

from sizing.engine.hourly.course import Dispatch, Friction, Supply, TankSimulator
from sizing.engine.hourly.hours import Basis, Hours, Method
from tests.sizing.engine.hourly.made import site_with

TIMES = np.arange("2021-01-28", "2021-02-04", dtype="datetime64[h]")
HOURS = np.arange(TIMES.size)
FEBRUARY = HOURS >= 96
DEMAND = np.where(HOURS % 24 >= 8, np.where(FEBRUARY, 0.75, 1.5), 0)
RANDOM = np.random.default_rng(0)
WIND = RANDOM.uniform(0, 1, HOURS.size) ** 3 * (HOURS % 40 < 25)
SUN = np.maximum(np.sin((HOURS % 24 - 6) * math.pi / 12), 0).round(9)
WORKING = 1.0 * (HOURS % 50 < 40)
PULSES, WELL, FIRST_FILL, HOURS_A_DAY = (3, 1.25, 1.5), 3, 4, 5
# The pipe keeps all of a free flow of up to 2 m³/h, and a fifth of an endless one.
SHARES = [1, 1, 0.2]
FRICTION = Friction(np.full(12, 2.0), np.full(12, 2.0), np.tile(SHARES, (12, 1)))
# The scales of wind and sun, the tank, and the back-up's flow.
DESIGNS = RANDOM.uniform((0, 0, 0.5, 0.2), (4, 3, 8, 1.2), (35, 4))


def share(flow):
    return np.interp(flow / (flow + 2), (0, 0.5, 1), SHARES)


def plain_loop(wind, sun, tank, flow):
    """Each hour's unmet water, overflow, level, back-up's water and its free flow while it ran."""
    level, on, rows = min(tank, FIRST_FILL), False, []
    for hour in HOURS:
        if hour % 24 == 0:
            hours_left = HOURS_A_DAY
        free = wind * WIND[hour] + sun * SUN[hour]
        peak = PULSES[0] * wind * WIND[hour] + PULSES[1] * sun * SUN[hour]
        alone = share(peak) * free
        added = share(peak + PULSES[2] * flow) * (free + flow) - alone
        level += min(alone, WELL) - DEMAND[hour]
        lifted = ran = 0
        if added > 0 and (on or level < 0.3 * tank):
            most = min(added * min(WORKING[hour], hours_left), WELL - min(alone, WELL))
            lifted, on = np.clip(0.8 * tank - level, 0, most), 0.8 * tank - level > most
            ran = lifted / added
        level, hours_left = level + lifted, hours_left - ran
        unmet, overflow, level = max(-level, 0), max(level - tank, 0), np.clip(level, 0, tank)
        rows.append((unmet, overflow, level, lifted, ran * flow))
    return np.array(rows).T


def longest_dry_hours(unmet):
    longest, began = 0, None
    for hour in np.flatnonzero(DEMAND):
        began = None if unmet[hour] < 1e-9 else hour if began is None else began
        longest = longest if began is None else max(longest, hour - began + 1)
    return longest


def course_and_pumps(designs):
    site = site_with(
        water={"demand_m3_per_day": [24, 12] + [0] * 10},
        hourly={"demand_profile": [0] * 8 + [1] * 16},
    )
    hours = Hours(TIMES, WIND[None], Basis(Method.RECORD, TIMES.size, 1))
    wind, sun, _, flow = designs.T
    supplies = Supply(WIND[None], wind, PULSES[0]), Supply(SUN[None], sun, PULSES[1])
    levels = np.full(len(flow), 0.3), np.full(len(flow), 0.8)
    back_up = Dispatch(np.tile(flow, (12, 1)), *levels, HOURS_A_DAY, WORKING, PULSES[2])
    return TankSimulator(site, hours, FIRST_FILL), supplies, back_up if flow.any() else None


def whole_months(by_hour):
    """Four days stand for January, and three for February."""
    return by_hour[~FEBRUARY].sum() * 31 / 4, by_hour[FEBRUARY].sum() * 28 / 3


@pytest.mark.parametrize("count", [3, 35], ids=["one by one", "in two blocks"])
@pytest.mark.parametrize(("back_up", "spells"), [(0, False), (0, True), (1, True)])
def test_many_designs(count, back_up, spells):
    designs = DESIGNS[:count] * (1, 1, 1, back_up)
    course, *pumps = course_and_pumps(designs)
    totals = course.run(*pumps, designs[:, 2], WELL, spells, FRICTION)
    for number in {0, 1, 2, count - 4, count - 1} - {-1}:
        unmet, *_, worked = plain_loop(*designs[number])
        assert totals.unmet_m3[:2, number] == pytest.approx(whole_months(unmet), abs=1e-5)
        assert totals.dispatched_m3[:2, number] == pytest.approx(whole_months(worked), abs=1e-5)
        if spells:
            assert totals.longest_dry_hours[number] == longest_dry_hours(unmet)


@pytest.mark.parametrize("design", DESIGNS[:3])
def test_one_designs_every_hour(design):
    course, *pumps = course_and_pumps(design[None])
    trace = course.trace(*pumps, design[2], WELL, FRICTION)
    found = trace.unmet_m3, trace.spilled_m3, trace.level_m3, trace.by_pump_m3[2]
    assert np.vstack([*found, trace.dispatched_m3]) == pytest.approx(plain_loop(*design), abs=1e-6)
    peaks = PULSES[0] * design[0] * WIND + PULSES[1] * design[1] * SUN
    assert trace.wind_m3[0] == pytest.approx(np.minimum(share(peaks) * design[0] * WIND, WELL))


def test_a_month_with_little_demand_is_judged_and_weighed_like_any_other():
    site = site_with(water={"demand_m3_per_day": [24, 0.024] + [0] * 10})
    course = TankSimulator(site, Hours(TIMES, WIND[None], Basis(Method.RECORD, TIMES.size, 1)))
    january_only = Supply(1.0 * ~FEBRUARY[None], np.ones(1))
    found = course.reliability(course.run([january_only], None, np.zeros(1), None), np.array([12]))
    figures = found.unmet_percent, found.worst_month_percent, found.storage_days
    assert np.ravel(figures) == pytest.approx([100 * 0.672 / 744.672, 100, 0.5])
    assert course.hours_with_flow(np.ones((1, TIMES.size))) == pytest.approx(59 * 24)
