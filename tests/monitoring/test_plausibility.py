"""How much water a logbook may claim, and how large a fleet's record must be to count."""

import math
from dataclasses import replace

import numpy as np
import pytest

from monitoring.engine.calibration import machine_of
from monitoring.engine.reliability import MaintenanceRecord, ReliabilityRecord, samples_of
from tests.monitoring.pumps import built, event, history, reading

WH_PER_M3 = 9810 * 24 / 3600
BETZ_W_AT_1_M_S = 16 / 27 * 0.6 * math.pi * 2.15**2


@pytest.mark.parametrize(
    ("keys", "days", "wind_run_km", "most_wh"),
    [
        ({}, 1, 5 * 86.4, 24 * 1.9 * BETZ_W_AT_1_M_S * 5**3),
        ({}, 1, None, 24 * 1.9 * BETZ_W_AT_1_M_S * 12**3),
        ({"technology": "solar", "peak_wp": 1000}, 0.25, None, 6000),
        ({"technology": "solar", "peak_wp": 1000}, 25 / 24, None, 20_000),
        ({"technology": "diesel", "rated_kw": 3}, 1, None, 72_000),
        ({"technology": "hand"}, 1, None, 24 * 300),
        ({"technology": "animal", "count": 2}, 1, None, 48 * 1500),
    ],
)
def test_a_volume_is_doubted_beyond_what_its_power_could_lift(keys, days, wind_run_km, most_wh):
    """The meter's last digit may add 1 m³."""

    def doubts(pumped_m3):
        first = reading(0, pumped_m3=0, wind_run_km=wind_run_km and 0)
        last = reading(days, pumped_m3=pumped_m3, wind_run_km=wind_run_km)
        return len(history([first, last], **keys).long.doubts)

    assert [doubts(most_wh / WH_PER_M3 + spare_m3) for spare_m3 in (0.99, 1.01)] == [0, 1]


@pytest.mark.parametrize(("tank_m3", "days_lifted"), [(50, 1), (None, 8)])
def test_used_water_may_come_from_the_tank_or_from_a_week_of_pumping(tank_m3, days_lifted):
    def doubts(used_m3):
        readings = [reading(0, used_m3=0), reading(1, used_m3=used_m3)]
        return len(history(readings, technology="hand", tank_m3=tank_m3).long.doubts)

    most_m3 = days_lifted * (24 * 300 / WH_PER_M3 + 1) + (tank_m3 or 0)
    assert [doubts(most_m3 + spare_m3) for spare_m3 in (-0.01, 0.01)] == [0, 1]


@pytest.mark.parametrize(("level_m", "doubts"), [(30, 0), (30.1, 1), (-3.5, 0), (-3.95, 1)])
def test_a_water_level_lies_between_the_outlet_and_the_wells_bottom(level_m, doubts):
    assert len(history([reading(0, water_level_m=level_m)], well_depth_m=30).long.doubts) == doubts


def test_a_short_tests_periods_last_up_to_15_minutes():
    lines = [(0, 0, 0), (15, 0.9, 450), (31, 1.8, 900)]
    readings = [
        reading(minute / 1440, short_test=True, pumped_m3=m3, rotor_turns=turns)
        for minute, m3, turns in lines
    ]
    [period] = history(readings).short.periods
    found = period.length_minutes, period.flow_l_s, period.turns_a_second, period.output_m3_per_day
    assert found == pytest.approx((15, 1, 0.5, 86.4))
    assert period.hydraulic_power_w == pytest.approx(9.81 * 24)


@pytest.mark.parametrize(
    ("kind", "speed_m_s"), [("classical-deep-well", 6), ("rotating-mechanical", 3)]
)
def test_four_times_the_head_doubles_only_a_pistons_design_wind_speed(kind, speed_m_s):
    machine = machine_of(built(type=kind, well_yield_m3_per_hour=2), 0.25, 3, [96])
    watts = 0.25 * 0.6 * math.pi * 2.15**2 * speed_m_s**3
    found = np.ravel([machine.design_speed_m_s, machine.design_flow_m3_per_day])
    assert found == pytest.approx([speed_m_s, watts * 86_400 / (9810 * 96)])
    assert (machine.ceiling_m3_per_day, machine.working_share) == (48, 1)


def test_a_record_needs_three_pumps_three_years_and_five_events():
    least = ReliabilityRecord(pumps=3, pump_years=3, breakdowns=5, repairs=5, down_days=10)
    assert (least.has_enough_breakdowns, least.has_enough_repairs) == (True, True)
    for less in ({"pumps": 2}, {"pump_years": 2.9}, {"breakdowns": 4, "pump_years": 19.9}):
        assert not replace(least, **less).has_enough_breakdowns
    assert replace(least, breakdowns=0, pump_years=20).has_enough_breakdowns
    for less in ({"pumps": 2}, {"repairs": 4}):
        assert not replace(least, **less).has_enough_repairs
    sizes = (3, 3), (2, 3), (3, 2.9)
    assert [MaintenanceRecord("USD", *n, 1).is_enough for n in sizes] == [True, False, False]


@pytest.mark.parametrize(("days", "samples"), [(89.9, 0), (90, 1)])
def test_a_pump_joins_the_record_after_90_days(days, samples):
    events = [event(10, "breakdown"), event(13, "repair", parts_cost=80), event(88, "breakdown")]
    logbook = history([reading(0, pumped_m3=0), reading(days, pumped_m3=9)], events, wind_pumps=2)
    found = [
        (s.breakdowns, s.repairs, s.down_days, s.maintenance_cost) for s in samples_of([logbook])
    ]
    assert found == [(2, 1, 5, 40)] * samples
