"""The figures of a run, from hours that are made up so that they can be counted by hand."""

import numpy as np
import pytest

from sizing.engine.hourly.course import TankSimulator, Trace
from sizing.engine.hourly.hours import Basis, Hours, Method
from sizing.engine.hourly.summary import (
    longest_dry_hours,
    series_of,
    short_and_dry_days,
    summarise,
    unmet_percent_by_run,
)
from sizing.engine.hourly.synthetic import year_factors
from tests.sizing.engine.hourly.made import site_with

FEBRUARY = np.arange("2021-02", "2021-03", dtype="datetime64[h]")


def run(*unmet_hours, unmet_m3=1.0):
    """1 m³ is drawn in each hour of February. Each run lacks water from its second day on."""
    site = site_with(water={"demand_m3_per_day": [0, 24] + [0] * 10})
    runs = len(unmet_hours)
    speeds = np.arange(1.0, runs + 1)[:, None] * np.ones(FEBRUARY.size)
    hours = Hours(FEBRUARY, speeds, Basis(Method.RECORD, FEBRUARY.size, runs, dated=True))
    unmet = np.zeros_like(speeds)
    for row, count in zip(unmet, unmet_hours, strict=True):
        row[24 : 24 + count] = unmet_m3
    pumped, none = 1 - unmet, 0 * unmet
    return TankSimulator(site, hours), Trace(
        pumped, pumped, unmet, none, none, hub_speed_factor=1.5
    )


@pytest.mark.parametrize(
    ("hours", "unmet_m3", "days"),
    [(21, 1, (1, 0)), (22, 1, (1, 1)), (49, 1, (3, 2)), (1, 0.001, (1, 0)), (1, 1e-12, (0, 0))],
)
def test_a_day_with_under_a_tenth_of_its_water_is_dry(hours, unmet_m3, days):
    assert short_and_dry_days(*run(hours, unmet_m3=unmet_m3)) == days


def test_several_runs_give_their_mean_the_middle_dry_spell_and_the_largest_tank():
    course, trace = run(60, 6, 18)
    found = summarise(course, trace, 0)
    assert (found.unmet_m3, found.delivered_m3, found.running_hours) == pytest.approx(
        (28, 644, 644)
    )
    assert (found.worst_month, found.worst_month_percent) == pytest.approx((2, 100 / 24))
    assert (found.short_days, found.dry_days) == pytest.approx((5 / 3, 2 / 3))
    assert (found.longest_dry_hours, found.no_shortfall_tank_m3) == (18, 60)
    assert [(month.number, month.simulated_hours) for month in found.months[:2]] == [
        (1, 0),
        (2, 672),
    ]
    [year] = found.years
    assert (year.year, year.simulated_hours) == (2021, 672)
    assert year.unmet_percent == found.unmet_percent == pytest.approx(100 / 24)
    assert unmet_percent_by_run(course, trace) == pytest.approx(np.array([60, 6, 18]) / 6.72)


def test_where_nothing_is_unmet_the_worst_month_is_one_with_demand():
    assert summarise(*run(0), 0).worst_month == 2


def test_the_charted_run_is_the_middle_one_laid_out_by_day_and_hour():
    series = series_of(*run(60, 6, 18))
    assert (series.years, set(series.hub_wind_m_s)) == ([2021], {3 * 1.5})
    days, grid = series.by_day_and_hour(series.unmet_m3, 2021)
    assert (days.size, grid.shape) == (365, (365, 24))
    assert np.flatnonzero(~np.isnan(grid[:, 0])).tolist() == list(range(31, 59))
    assert grid[32].tolist() == [1] * 18 + [0] * 6


def test_a_dry_spell_runs_from_its_first_hour_to_its_last_through_the_night():
    demand, unmet = np.array([[1, 1, 0, 0, 1, 1, 1], [0, 1, 0, 0, 0.1, 0, 1]])
    assert (longest_dry_hours(demand, unmet), longest_dry_hours(demand, 0 * unmet)) == (4, 0)


def test_synthetic_years_lie_evenly_about_the_mean():
    assert year_factors(1, 6, 0).tolist() == [1]
    assert sorted(year_factors(2, 6, 0)) == pytest.approx([0.94, 1.06])
    assert sorted(year_factors(3, 6, 0)) == pytest.approx(1 + 0.06 * 1.5**0.5 * np.arange(-1, 2))
