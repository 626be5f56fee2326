"""Rounded readings, windy and calm synthetic years, and years that follow one another."""

import numpy as np
import pytest
from scipy import stats

from sizing.engine.hourly.course import Supply, TankSimulator
from sizing.engine.hourly.solar import site_sunshine
from sizing.engine.hourly.source import site_hours
from tests.sizing.engine.hourly.made import record, site_with, weather

KNOT, KM_H = 1852 / 3600, 1 / 3.6


def rounded(step_m_s):
    return np.round(weather() / step_m_s) * step_m_s


def hours_of(readings, seed=0):
    return site_hours(site_with(hourly={"seed": seed}), record(readings))


@pytest.mark.parametrize(
    ("readings", "step_m_s"),
    [(rounded(1), 1), (rounded(KNOT).round(1), KNOT), (rounded(KM_H), KM_H)],
    ids=["whole m/s", "whole knots at 0.1 m/s", "whole km/h"],
)
def test_a_rounded_reading_is_spread_evenly_over_its_step(readings, step_m_s):
    hours = hours_of(readings)
    found_m_s, moved = hours.basis.rounding_step_m_s, hours.speed_m_s[0] - readings
    # Storing at 0.1 m/s moves the ends of some fifteen steps by 0.05 m/s at most.
    assert found_m_s == pytest.approx(step_m_s, abs=0.1 / 15)
    assert np.abs(moved).max() <= found_m_s / 2
    assert stats.kstest(moved[readings > 0], "uniform", (-step_m_s / 2, step_m_s)).pvalue > 0.01
    assert (readings == 0).any()
    assert not moved[readings == 0].any()
    assert "rounded" in [message.code for message in hours.basis.messages]


@pytest.mark.parametrize("readings", [weather(), weather().round(2)], ids=["exact", "0.01 m/s"])
def test_fine_readings_are_left_alone(readings):
    hours = hours_of(readings)
    assert np.array_equal(hours.speed_m_s[0], readings)
    assert [message.code for message in hours.basis.messages] == ["record"]


def test_the_seed_decides_the_spread():
    first, again, other = (hours_of(rounded(1), seed).speed_m_s for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


@pytest.mark.parametrize(
    ("keys", "percent"),
    [({}, 6), ({"yearly_wind_variation_percent": 15}, 15), ({"synthetic_years": 1}, 0)],
)
def test_synthetic_years_are_windy_and_calm_about_the_sites_mean(keys, percent):
    years = site_hours(site_with(hourly=keys)).speed_m_s.mean(axis=1) / 4.5
    assert (years.mean(), years.std()) == pytest.approx((1, percent / 100))


def test_the_sunshine_varies_from_year_to_year_but_not_with_the_wind():
    site = site_with(sun={"irradiation_kwh_m2_per_day": 5})
    hours = site_hours(site)
    years = 0.024 * site_sunshine(site, hours, None).on_array_w_m2.mean(axis=1) / 5
    assert (years.mean(), years.std()) == pytest.approx((1, 0.03))
    assert years.argsort().tolist() != hours.speed_m_s.mean(axis=1).argsort().tolist()


@pytest.mark.parametrize(("warm_up", "unmet_m3"), [(False, [0, 0, 0]), (True, [0, 0, 8])])
def test_after_a_warm_up_each_year_begins_with_the_tank_that_the_last_one_left(warm_up, unmet_m3):
    site = site_with(hourly={"synthetic_years": 3, "warm_up_year": warm_up})
    # The tank holds 12 hours. The second year ends with 10 calm ones, and the third begins so.
    flow_m3 = np.full((3, 8760), 2.0)
    flow_m3[1, -10:] = flow_m3[2, :10] = 0
    course, supplies = TankSimulator(site, site_hours(site)), [Supply(flow_m3, np.ones(1))]
    assert course.trace(supplies, None, 12, None).unmet_m3.sum(axis=1).tolist() == unmet_m3
    mean_m3 = course.run(supplies, None, np.array([12.0]), None).unmet_m3.sum()
    assert mean_m3 == pytest.approx(sum(unmet_m3) / 3)
