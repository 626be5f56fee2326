"""What a pump is expected to lift between two readings, and how surely, worked by hand."""

import math

import numpy as np
import pytest

from monitoring.engine.counters import Counter
from monitoring.engine.stretches import stretches_of
from monitoring.engine.supply import ExpectedFlows, MonthlyClimate, solar_supply
from monitoring.engine.yardsticks import Basis, Yardsticks
from tests.monitoring.pumps import built, event, history, reading

CLIMATE = MonthlyClimate(demand_m3_per_day=(20,) * 12, sun_kwh_m2_per_day=(5,) * 12)
LAST_DIGIT = 1 / 6
"""The variance of the difference of two readings, each rounded to 1 m³."""
SOLAR_M3_PER_DAY = 1000 * 0.35 / 1.2 * 5 * 3600 / (9810 * 24)
"""Of 1000 Wp at 35%, by the handbook's rule."""


def fortnight(**counted):
    """From 6 January."""
    zeros = {key: 0 for key in counted if key != "fuel_l"}
    return [reading(0, **zeros), reading(14, **counted)]


def yardsticks(readings, climate=CLIMATE, **keys):
    logbook = history(readings, **keys)
    return Yardsticks(logbook.built, climate, stretches_of(logbook)).all()


def figures(yardstick, column=0):
    patterns = yardstick.patterns
    return [each[0, column] for each in (patterns.volume, patterns.variance, patterns.lasting)]


def test_an_engine_lifts_the_demand_give_or_take_a_quarter_of_its_tank():
    [found] = yardsticks(fortnight(pumped_m3=300), technology="diesel", tank_m3=40)
    variance = 280**2 * (0.05**2 + 0.10**2) / 2 + 10**2 + LAST_DIGIT
    assert figures(found) == pytest.approx([280, variance, 280 * math.hypot(0.03, 0.13)])
    assert (found.basis, found.level_scatter) == (Basis.DEMAND, 0.35)


def test_without_a_demand_it_is_held_to_its_own_first_readings():
    [found] = yardsticks(fortnight(pumped_m3=300), MonthlyClimate(), technology="diesel")
    assert figures(found)[0] == pytest.approx(300)
    assert (found.basis, found.has_design, found.level_scatter) == (Basis.OWN_RECORD, False, 10)


@pytest.mark.parametrize(
    ("keys", "work", "volume", "weekly", "error", "lasting"),
    [
        ({"flow_m3_per_hour": 5}, {"running_hours": 50}, 250, 0.05, 0.5 / 50, 0.05),
        ({}, {"running_hours": 5}, 300, 0.05, 0.5 / 5, 0.05),
        ({}, {"fuel_l": 40}, 300, 0.14, 2 / 40, 0.06),
        ({"technology": "electric"}, {"electricity_kwh": 80}, 300, 0.05, 0.5 / 80, 0.05),
    ],
)
def test_logged_work_is_the_better_yardstick(keys, work, volume, weekly, error, lasting):
    found, _ = yardsticks(fortnight(pumped_m3=300, **work), **{"technology": "diesel"} | keys)
    variance = volume**2 * (weekly**2 / 2 + error**2) + LAST_DIGIT
    assert figures(found) == pytest.approx([volume, variance, volume * lasting])
    assert found.has_design == ("flow_m3_per_hour" in keys)


def test_under_five_hours_of_work_say_nothing():
    found = yardsticks(fortnight(pumped_m3=20, running_hours=4.9), technology="diesel")
    assert [each.basis for each in found] == [Basis.DEMAND]


def test_a_solar_pump_follows_the_sun_unless_a_float_valve_holds_it_to_what_is_drawn():
    [found] = yardsticks(fortnight(pumped_m3=300), technology="solar", peak_wp=1000)
    free_m3 = 14 * SOLAR_M3_PER_DAY
    variance = free_m3**2 * (0.05**2 + 0.11**2) / 2 + LAST_DIGIT
    assert figures(found) == pytest.approx([free_m3, variance, free_m3 * math.hypot(0.03, 0.06)])
    drawn = 0.35 * 2 ** (np.arange(7) / 2)
    valved_m3 = (free_m3**-3 + (280 * drawn) ** -3) ** (-1 / 3)
    assert found.patterns.volume[0, 1:] == pytest.approx(valved_m3)
    likelihoods = np.exp(-((np.log(drawn) / 0.7) ** 2)) / 3
    assert np.exp(found.weights) == pytest.approx([1, *likelihoods])
    assert np.exp(found.levels) == pytest.approx([1, *drawn**-0.5])


def test_beside_an_engine_a_solar_pump_may_lift_more_than_the_demand():
    keys = {"technology": "solar", "second_technology": "diesel", "peak_wp": 1000}
    [found] = yardsticks(fortnight(pumped_m3=300), **keys)
    free_m3 = 14 * SOLAR_M3_PER_DAY * np.array([0, 0.5, 0.75, 1, 1.5])
    assert found.patterns.volume[0] == pytest.approx(np.cbrt(free_m3**3 + 280**3))


@pytest.mark.parametrize(("first_day", "telling"), [(-3, True), (-2, False)])
def test_nothing_is_judged_within_15_days_of_a_month_without_demand(first_day, telling):
    """The first ends on 16 January at 9:00, and the second a day later."""
    climate = MonthlyClimate(demand_m3_per_day=(20, 0, *[20] * 10))
    readings = [reading(first_day, pumped_m3=0), reading(first_day + 13, pumped_m3=300)]
    [found] = yardsticks(readings, climate, technology="diesel")
    assert found.telling.tolist() == [telling]


@pytest.mark.parametrize(
    ("keys", "m3_per_day"),
    [({"peak_wp": 1000, "well_yield_m3_per_hour": 2}, 2 * 1.5 * 6), ({}, 20 * 6 / 4)],
    ids=["the well limits it", "an unknown array meets the dullest month"],
)
def test_a_solar_pumps_water_in_january(keys, m3_per_day):
    logbook = history(fortnight(pumped_m3=300), technology="solar", **keys)
    climate = MonthlyClimate((20,) * 12, sun_kwh_m2_per_day=(6, 4) * 6)
    found = solar_supply(logbook.built, climate, stretches_of(logbook))
    assert found.m3_per_day.item() == pytest.approx(m3_per_day)


def supply(m3_per_day, scatter=0.0, lasting=0.0, usual=10):
    return ExpectedFlows(*(np.array([[each]]) for each in (m3_per_day, scatter, lasting)), usual)


def test_two_supplies_err_independently():
    both = supply(10, 0.3, 0.06) + supply(40, 0.1, 0.02, usual=30)
    found = both.m3_per_day.item(), both.scatter.item(), both.lasting.item(), both.usual_m3_per_day
    assert found == pytest.approx((50, 5 / 50, 1 / 50, 40))


def test_weather_pumps_from_a_tenth_of_the_usual_and_surely_if_2_5_deviations_less_would():
    assert [supply(flow).pumping_weather.item() for flow in (0.99, 1)] == [False, True]
    sure = [supply(flow, 0.12, 0.16).surely_pumping_weather.item() for flow in (1.99, 2.01)]
    assert sure == [False, True]


def test_readings_under_two_and_a_half_days_apart_are_joined():
    days = (0, 1, 2, 2.5, 4.9, 6, 13, 14)
    found = stretches_of(history([reading(day, pumped_m3=10 * day) for day in days]))
    assert found.days == pytest.approx([2.5, 3.5, 8])
    assert found.water_m3 == pytest.approx([25, 35, 80])


def test_a_stretch_is_shared_between_its_months():
    """From 30 January at 9:00 to 3 February at 9:00."""
    found = stretches_of(history([reading(24, pumped_m3=0), reading(28, pumped_m3=40.5)]))
    assert found.month_shares()[0] == pytest.approx([39 / 96, 57 / 96, *[0] * 10])
    assert found.meter_step_m3 == 0.1


@pytest.mark.parametrize(
    ("key", "counted", "possible"),
    [
        ("wind_run_km", 30 * 86.4, True),
        ("wind_run_km", 30 * 86.4 + 1, False),
        ("running_hours", 36, True),
        ("running_hours", 36.005, False),
        ("pumped_m3", 0, True),
        ("pumped_m3", -0.5, False),
    ],
)
def test_what_a_meter_can_count_in_a_day(key, counted, possible):
    readings = [reading(0, **{key: 1000}), reading(1, **{key: 1000 + counted})]
    counter = Counter(readings, key, built())
    assert counter.between(0, 1) == (pytest.approx(counted) if possible else None)
    assert len(counter.doubts) == (not possible)


@pytest.mark.parametrize(
    ("wraps_at", "last", "dial"),
    [(5000, 4999, 5000), (5000, 5000, 10_000), (None, 980, 1000), (None, 0.5, 10)],
)
def test_a_meter_that_has_shown_its_stated_end_has_more_digits(wraps_at, last, dial):
    readings = [reading(0, pumped_m3=last), reading(7, pumped_m3=0.25, rolled_over=True)]
    counter = Counter(readings, "pumped_m3", built(water_wraps_at=wraps_at))
    assert counter.between(0, 1) == dial - last + 0.25


def test_a_logged_stop_is_taken_off_each_stretch_that_it_reaches():
    readings = [reading(day, pumped_m3=10 * day) for day in (0, 7, 14, 21)]
    found = stretches_of(history(readings, [event(5, "breakdown"), event(8, "repair")]))
    assert found.free_days == pytest.approx([5, 6, 7])
