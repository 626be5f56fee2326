"""Steady wind with calms cut into it, so that every figure can be worked out by hand."""

import numpy as np
import pytest
from pydantic import TypeAdapter

from common.engine.messages import InputError
from sizing.engine.hourly.hours import Method
from sizing.engine.hourly.simulation import simulate
from sizing.engine.hourly.source import site_hours
from sizing.engine.hourly.summary import Summary
from tests.sizing.engine.hourly.made import record, site_with, weather

TWICE_THE_DEMAND = {"curve": [[3, 2], [30, 2]], "tank_m3": 12}


def steady(*calms, hours=8760, value=0.0):
    speeds = np.full(hours, 6.0)
    for first, length in calms:
        speeds[first : first + length] = value
    return speeds


def run(data, pump=None, **tables):
    return simulate(site_with(wind_pump=TWICE_THE_DEMAND | (pump or {}), **tables), data)


def test_three_calm_days_outlast_half_a_days_tank():
    year = run(record(steady((24 * 40, 72)))).summary
    assert (year.unmet_m3, year.pumped_m3) == pytest.approx((60, 2 * (8760 - 72)))
    assert year.spilled_m3 == pytest.approx(8760 - 72 - 12)
    assert (year.short_days, year.dry_days, year.longest_dry_hours) == pytest.approx((3, 2, 60))
    assert (year.worst_month, year.worst_month_percent) == pytest.approx((2, 100 * 60 / 672))
    assert year.no_shortfall_tank_m3 == pytest.approx(72)
    assert (year.basis.method, year.unmet_range_percent) == (Method.RECORD, None)
    assert TypeAdapter(Summary).validate_json(TypeAdapter(Summary).dump_json(year)) == year


def test_a_night_without_demand_does_not_end_a_dry_spell():
    daytime = {"demand_profile": [0] * 6 + [1] * 12 + [0] * 6}
    year = run(record(steady((240, 72))), hourly=daytime).summary
    # The tank lasts until noon of the first day, and water is last missed at 18:00 on the third.
    assert (year.unmet_m3, year.longest_dry_hours) == pytest.approx((60, 54))


def test_several_years_give_a_mean_year_of_365_days():
    year = run(record(steady((240, 72), hours=8784 + 8760), "2020-01-01")).summary
    assert (year.required_m3, year.unmet_m3) == pytest.approx((8760, 30))
    assert year.pumped_m3 == pytest.approx(2 * (8760 - 36))
    assert [(y.year, y.simulated_hours) for y in year.years] == [(2020, 8784), (2021, 8760)]
    assert [y.unmet_percent for y in year.years] == pytest.approx([100 * 60 / 8784, 0])


def test_a_long_gap_is_neither_calm_nor_hidden():
    result = run(record(steady((240, 120), value=np.nan)))
    year = result.summary
    assert (year.unmet_m3, year.pumped_m3) == pytest.approx((0, 2 * 8760))
    assert year.basis.gap_percent == pytest.approx(100 * 120 / 8760)
    assert "1.4%" in str(year.basis.messages[1])
    days, levels = result.series.by_day_and_hour(result.series.level_m3, 2021)
    assert [str(day) for day in days[np.isnan(levels).any(axis=1)][[0, -1]]] == [
        "2021-01-11",
        "2021-01-15",
    ]


def test_blank_rows_at_the_end_count_as_a_gap():
    basis = site_hours(site_with(), record(steady((8760 - 48, 48), value=np.nan))).basis
    assert basis.gap_percent == pytest.approx(100 * 48 / 8760)


def test_three_missing_hours_are_bridged_and_four_are_not():
    speeds = steady((100, 3), (200, 4), value=np.nan)
    speeds[103] = 2
    hours = site_hours(site_with(), record(speeds))
    assert hours.speed_m_s[0, 99:104].tolist() == [6, 5, 4, 3, 2]
    assert (hours.basis.filled_percent, hours.basis.gap_percent) == pytest.approx(
        (300 / 8760, 400 / 8760)
    )


def test_readings_within_an_hour_are_averaged():
    ten_minutes = np.outer(weather(), [1, 2, 3, np.nan, 5, 9]).ravel() / 4
    hours = site_hours(site_with(), record(ten_minutes, step_s=600))
    np.testing.assert_allclose(hours.speed_m_s, [weather()], rtol=1e-14)


def test_six_hourly_readings_leave_no_gaps():
    basis = site_hours(site_with(), record(weather(hours=1460), step_s=6 * 3600)).basis
    assert (basis.method, basis.gap_percent) == (Method.RECORD, 0)
    assert basis.filled_percent == pytest.approx(100 * 5 / 6, abs=0.1)


@pytest.mark.parametrize(
    ("site_offset", "record_offset", "hour"), [(3, 0, 15), (-5, 1, 6), (None, 0, 12), (3, None, 12)]
)
def test_hours_move_to_the_sites_clock_when_both_offsets_are_known(
    site_offset, record_offset, hour
):
    data = record(np.tile(np.arange(24) == 12, 365), utc_offset_hours=record_offset)
    hours = site_hours(site_with(utc_offset_hours=site_offset), data)
    assert set(hours.hour_of_day[hours.speed_m_s[0] > 0]) == {hour}


def test_a_shifted_typical_year_stays_one_year():
    data = record(weather(), "2001-01-01", utc_offset_hours=0, typical_year=True)
    result = simulate(site_with(utc_offset_hours=-6), data)
    assert (result.series.years, result.summary.years) == ([2001], ())
    np.testing.assert_allclose(result.series.hub_wind_m_s, np.roll(weather(), -6))


@pytest.mark.parametrize("stated_m", [10, 50])
def test_the_record_is_raised_from_its_own_height_to_the_hub(stated_m):
    site = site_with(wind={"measured_height_m": stated_m})
    series = simulate(site, record(steady(), height_m=50)).series
    assert series.hub_wind_m_s[0] == pytest.approx(6 * np.log(12 / 0.03) / np.log(50 / 0.03))


def test_months_that_the_record_lacks_come_from_the_means():
    result = run(record(steady(hours=24 * 92), "2021-11-01"))
    basis, series = result.summary.basis, result.series
    assert (basis.hours, basis.synthetic_months) == (8760, tuple(range(2, 11)))
    assert set(series.hub_wind_m_s[: 24 * 92].round(9)) == {6}
    assert series.hub_wind_m_s[24 * 92 :].mean() == pytest.approx(4.5)
    low, high = result.summary.unmet_range_percent
    assert low < result.summary.unmet_percent < high


def test_a_season_needs_no_wind_outside_it():
    wind, water = {"monthly_mean_m_s": [6] + [None] * 11}, {"demand_m3_per_day": [24] + [0] * 11}
    year = run(record(steady((240, 72), hours=744)), wind=wind, water=water).summary
    assert (year.required_m3, year.unmet_m3, year.basis.synthetic) == pytest.approx(
        (744, 60, False)
    )


def test_a_warm_up_year_hands_decembers_tank_to_january():
    data = record(steady((0, 10), (8750, 10)))
    assert run(data).summary.unmet_m3 == 0
    assert run(data, hourly={"warm_up_year": True}).summary.unmet_m3 == pytest.approx(8)


@pytest.mark.parametrize(("days", "repairs"), [(None, 12), (6, 2), (30, 1)])
def test_repairs_stop_the_pump_for_whole_spells(days, repairs):
    down = {"downtime_days_per_year": 12}
    year = run(record(steady()), down, hourly={"days_per_repair": days}).summary
    assert year.pumped_m3 == pytest.approx(2 * (8760 - 288))
    assert year.unmet_m3 == pytest.approx(288 - 12 * repairs)


def test_a_record_without_the_hours_of_demand_is_refused():
    nights = np.tile([6.0] * 12 + [np.nan] * 12, 365)
    with pytest.raises(InputError, match="no readings for the hours in which water is drawn"):
        run(record(nights), hourly={"demand_profile": [0] * 14 + [1] * 4 + [0] * 6})


@pytest.mark.parametrize("profile", [[0] * 24, [1] * 23, [-1] + [1] * 23])
def test_a_bad_demand_profile_is_refused(profile):
    with pytest.raises(InputError, match=r"hourly\.demand_profile"):
        site_with(hourly={"demand_profile": profile})
