"""A wind record's coverage, statistics and faults, on records small enough to work by hand."""

import math

import numpy as np
import pytest

from common.engine.messages import InputError
from sizing.engine import site_wind
from sizing.engine.analysis import quality, statistics
from sizing.engine.analysis.long_term import correct
from sizing.engine.hourly.rounding import rounding_step_m_s
from sizing.engine.hourly.source import has_real_hours, site_hours
from sizing.engine.record import Channel, Distribution, Kind, WindData, days_covered
from sizing.engine.weibull import fit_weibull, scale_m_s
from tests.sizing.engine.hourly.made import record, site_with

HOUR, DAY = 3600, 86_400


def classes(*parts):
    return WindData("test", Kind.DISTRIBUTION, (Channel("wind", 10, distributions=parts),))


def two_classes(slow_share=0.75, **keys):
    """Of 0 to 2 m/s and 2 to 6 m/s."""
    return Distribution(np.array([0.0, 2, 6]), np.array([slow_share, 1 - slow_share]), **keys)


def of(data, statistic):
    return statistic(data, data.channels[0])


def changing(count):
    return 4.0 + np.arange(count) % 2


def test_months_of_classes_are_weighed_by_their_hours():
    data = classes(two_classes(month=1, hours=240), two_classes(0.25, month=3, hours=720))
    assert data.monthly_mean_m_s() == [1.75, None, 3.25, *[None] * 9]
    assert data.mean_m_s() == pytest.approx((1.75 + 3 * 3.25) / 4)
    assert of(data, site_wind.days_of_readings) == [10, 0, 30, *[0] * 9]
    assert not site_wind.is_year_only(data)
    # 37.5% of the time is spread over two classes of 1 m/s, and the rest over four.
    percents = of(data, statistics.histogram)["percent"]
    assert percents == pytest.approx([18.75] * 2 + [15.625] * 4, abs=0.01)


def test_a_month_without_hours_counts_whole_and_a_year_has_no_months():
    assert of(classes(two_classes(month=2)), site_wind.days_of_readings)[:3] == [0, 28, 0]
    assert site_wind.is_year_only(classes(two_classes()))
    assert not site_wind.is_year_only(record([0.0] * 24))


def test_a_years_mean_scales_the_sites_own_seasons():
    """January to June have 181 days, so the pattern's mean is 1,098 ÷ 365."""
    table = site_wind.scaled_wind_table(classes(two_classes()), 12, [2] * 6 + [4] * 6)
    assert table["monthly_mean_m_s"] == [1.163] * 6 + [2.327] * 6
    for pattern in ([4] * 11 + [None], [0] * 12):
        with pytest.raises(InputError):
            site_wind.scaled_means(pattern, 5)


@pytest.mark.parametrize(("hours", "mean"), [(239, None), (240, 4.0)])
def test_a_month_needs_ten_days_of_readings(hours, mean):
    data = record([4.0] * hours)
    assert of(data, site_wind.usable_monthly_means)[0] == mean
    january = of(data, statistics.months)[0]
    assert (january["month"], january["enough"]) == (1, mean is not None)
    assert january["coverage_percent"] == pytest.approx(100 * hours / 744)


def test_a_record_gives_its_length_height_and_roughness():
    table = site_wind.wind_table(record([4.0] * 100, step_s=DAY, roughness_m=0), 12)
    assert table["monthly_mean_m_s"] == [4] * 4 + [None] * 8
    assert (table["measured_years"], table["measured_height_m"]) == (0.27, 12)
    assert table["measured_roughness_m"] == 0.0002


@pytest.mark.parametrize(("step_s", "expected"), [(6 * HOUR, True), (6 * HOUR + 1, False)])
def test_readings_follow_the_day_up_to_six_hours_apart(step_s, expected):
    data = record(changing(8), step_s=step_s)
    assert (has_real_hours(data), site_wind.has_hours(data)) == (expected, expected)


def test_the_last_monthly_mean_covers_its_whole_month():
    times = np.array(["2020-01-01", "2020-02-01"], "datetime64[s]")
    assert days_covered(times, None) == {"first_day": "2020-01-01", "last_day": "2020-02-29"}
    assert days_covered(times, DAY)["last_day"] == "2020-02-01"


def test_level_sunshine_counts_each_hour_of_the_day_once():
    watts = np.tile([0.0, 200, 601, 0], 365)
    watts[np.arange(watts.size) % 8 == 0] = np.nan
    data = record(changing(watts.size), step_s=6 * HOUR, irradiance_w_m2=watts)
    assert site_wind.horizontal_kwh_m2_per_day(data) == [4.806] * 12
    watts[:124:4] = np.nan
    assert site_wind.horizontal_kwh_m2_per_day(data) is None


def test_calm_spells_fall_in_their_classes_from_each_lower_limit():
    lengths = (5, 6, 11, 12, 23, 24, 47, 48, 95, 96, 167, 168)
    data = record([speed for hours in lengths for speed in (*[2.9] * hours, 3)])
    assert of(data, statistics.calm_spells) == {
        "counts": [1, 2, 2, 2, 2, 2, 1],
        "longest_hours": 168,
    }
    assert of(record([1, 1, 5], step_s=DAY), statistics.calm_spells)["longest_hours"] == 48
    assert of(record([5, 5]), statistics.calm_spells)["longest_hours"] == 0


def test_the_rose_splits_at_15_degrees_and_at_3_and_6_m_s():
    speeds, bearings = np.array([[2.9, 3, 5.9, 6, 0], [345, 14.9, 15, 344.9, 90]])
    rose = statistics.rose(Channel("", 10, speeds, bearings))
    assert rose["sectors_deg"] == list(range(0, 360, 30))
    assert np.argwhere(np.array(rose["percent"]) == 25).tolist() == [
        [0, 0],
        [1, 0],
        [1, 1],
        [2, 11],
    ]


def test_a_files_own_sectors_keep_their_bearings():
    sectors = two_classes(sector_shares=np.array([0.5, 0.25, 0.25]), first_sector_deg=10)
    rose = statistics.rose(classes(sectors).channels[0])
    assert rose == {"sectors_deg": [10, 130, 250], "percent": [[50, 25, 25]]}


def test_storms_share_the_last_class_and_hours_have_their_means():
    data = record([0.5, 1, 45, 39.9] * 12)
    percents = of(data, statistics.histogram)["percent"]
    assert percents == [25, 25, *[0] * 37, 25, 25]
    assert of(data, statistics.daily_cycle_m_s) == list(enumerate([0.5, 1, 45, 39.9] * 6))


def test_whole_years_give_their_spread():
    """The third year has only nine days of December."""
    data = record([4.0] * 365 + [6.0] * 365 + [9.0] * 343, step_s=DAY)
    years = of(data, statistics.years)
    assert (years["years"], years["means_m_s"]) == ([2021, 2022], [4, 6])
    assert years["spread_percent"] == pytest.approx(100 * math.sqrt(2) / 5)
    assert len(of(record([4.0] * 1074, step_s=DAY), statistics.years)["years"]) == 3


@pytest.mark.parametrize(
    ("speed", "step_s", "least"), [(0.5, HOUR, 18), (0.49, HOUR, 72), (7, DAY, 7)]
)
def test_an_unchanging_speed_is_stuck_after_18_hours_and_a_calm_after_72(speed, step_s, least):
    for count, stuck in ((least - 1, 0), (least, least)):
        data = record([4, *[speed] * count, 4], step_s=step_s)
        assert of(data, quality.stuck).sum() == stuck


@pytest.mark.parametrize(("missing", "stuck"), [(2, 20), (3, 0)])
def test_a_gap_of_three_readings_ends_a_stuck_run(missing, stuck):
    assert of(record([7] * 10 + [np.nan] * missing + [7] * 10), quality.stuck).sum() == stuck


def test_a_spike_is_over_20_m_s_above_both_neighbours():
    data = record([30, 4, 25, 5, 25.5, 4, 30, 29, 4, 30], step_s=12 * HOUR)
    assert np.flatnonzero(of(data, quality.spikes)).tolist() == [4]
    [flag] = of(data, quality.flags)
    assert flag.values == {"count": 1, "stuck_hours": 12, "leap_m_s": 20, "day": "2021-01-03"}


def test_a_weibull_fit_needs_ten_readings_with_wind():
    assert fit_weibull([0, *range(1, 10)]) is None
    assert fit_weibull([0, 0, np.nan, *range(1, 11)]).calm_share == pytest.approx(1 / 6)


def test_the_rayleigh_scale_rises_with_the_share_of_calm():
    assert scale_m_s(4, 2) == pytest.approx(8 / math.sqrt(math.pi))
    assert scale_m_s(4, 2, 0.2) == pytest.approx(10 / math.sqrt(math.pi))


@pytest.mark.parametrize(
    ("levels", "each", "step"),
    [
        ([1, 2, 3], 5, 1),
        ([1, 2, 3], 4, 0),
        ([1, 2], 50, 0),
        ([1.5, 3, 4.5], 5, 1.5),
        ([2, 4, 6], 5, 0),
        ([0.5, 1, 1.6, 2.1, 4], 5, 1.6 / 3),
        ([1, 1.1, 1.4, 2.4], 5, 0),
    ],
)
def test_readings_are_rounded_if_common_values_lie_evenly_and_near(levels, each, step):
    assert rounding_step_m_s(np.repeat([0.0, *levels], each)) == pytest.approx(step)


def test_gaps_and_interpolated_hours_are_shares_of_the_records_span():
    speeds = np.random.default_rng(0).uniform(1, 9, 500)
    speeds[100:102] = speeds[200:210] = np.nan
    site = site_with(
        water={"demand_m3_per_day": [24] + [0] * 11}, wind={"monthly_mean_m_s": [4] + [None] * 11}
    )
    basis = site_hours(site, record(speeds)).basis
    assert (basis.hours, basis.filled_percent, basis.gap_percent) == (490, 0.4, 2)


def test_a_station_on_another_clock_is_compared_over_the_same_hours():
    """Its clock is nine hours behind the site's, so both begin at one moment."""
    wind = np.random.default_rng(0).uniform(2, 8, 24 * 360)
    station = record(wind, "2021-01-01T00", utc_offset_hours=-6)
    site = record(1.25 * wind[: 24 * 60], "2021-01-01T09", utc_offset_hours=3)
    corrected, link = correct(site, station)
    assert (link.ratio, link.correlation, link.overlap_days) == pytest.approx((1.25, 1, 60))
    assert corrected.channels[0].speed_m_s == pytest.approx(1.25 * wind)


@pytest.mark.parametrize(
    ("site_hours", "station_days", "refused"),
    [
        (59 * 24 + 18, 350, None),
        (59 * 24 + 17, 350, "long-term-overlap"),
        (60 * 24, 349, "long-term-short-station"),
        (360 * 24, 360, "long-term-short-station"),
    ],
)
def test_a_correction_needs_60_shared_days_and_a_year(site_hours, station_days, refused):
    wind = np.random.default_rng(0).uniform(2, 8, 24 * 360)
    records = record(wind[:site_hours]), record(wind[: 24 * station_days])
    if refused is None:
        assert correct(*records)[1].overlap_days == 60
    else:
        with pytest.raises(InputError) as error:
            correct(*records)
        assert error.value.problems[0].message.code == refused
