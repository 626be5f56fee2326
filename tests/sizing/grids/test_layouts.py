"""Each layout that the Climate Data Store has given, with values that are worked out by hand."""

import numpy as np
import pytest
import xarray as xr

from sizing.engine.record import STAMP_AT_END, Kind
from sizing.readers import read_wind
from tests.grids import dataset, hours, months, save_new, save_old, save_zip, write_grid

SIX_HOURS = np.timedelta64(6, "h")
DAYLIGHT_W_M2 = np.array(
    [0] * 5 + [100, 300, 500, 700, 800, 900, 800, 700, 500, 300, 100] + [0] * 8
)
"""In the hours that end at 00:00 to 23:00 UTC."""
TWO_DAYS_W_M2 = np.tile(DAYLIGHT_W_M2, 2)


def codes(record):
    return {note.code for note in record.notes}


def here(value):
    """`value` in the cell at -6.25, 35.75, and another in every other."""
    return lambda time, north, east: value + 4 * (north + 6.25) + (east - 35.75)


@pytest.mark.parametrize("save", [save_new, save_old])
def test_hours(path, read, save):
    variables = {"u10": here(-3), "v10": here(-4), "u100": here(8), "v100": here(0)}
    variables |= {"t2m": here(298.15), "ssrd": 3600 * TWO_DAYS_W_M2}
    record = read(save(path, dataset(variables, hours())), -6.3, 35.7)
    low, high = record.channels
    assert (low.height_m, high.height_m) == (10, 100)
    assert (low.mean_m_s, high.mean_m_s) == pytest.approx((5, 8), abs=1e-3)
    # Towards the south-west, so from atan(3/4) east of north. And from the west.
    assert (low.direction_deg[0], high.direction_deg[0]) == pytest.approx((36.87, 270), abs=0.01)
    assert record.temperature_celsius == pytest.approx([25] * 48, abs=1e-3)
    assert record.irradiance_w_m2 == pytest.approx(TWO_DAYS_W_M2, abs=0.01)
    assert (record.times == hours()).all()
    assert (record.step_s, record.utc_offset_hours, record.measured) == (3600, 0, False)
    assert (record.latitude_deg, record.longitude_deg) == (-6.25, 35.75)
    assert record.stamp_position == STAMP_AT_END


@pytest.mark.parametrize("save", [save_new, save_old])
def test_monthly_means_use_the_speed_and_not_the_components(path, read, save):
    variables = {"si10": [*range(1, 13), *range(3, 15)], "u10": 0.3, "v10": 0.4}
    variables |= {"u100": 0.6, "v100": 0.8, "ssrd": 21.6e6}
    record = read(save(path, dataset(variables, months(2019, 24))))
    assert record.kind is Kind.MONTHLY_MEANS
    assert [channel.height_m for channel in record.channels] == [10]
    assert record.monthly_mean_m_s() == pytest.approx(range(2, 14), abs=1e-3)
    assert record.irradiance_w_m2 == pytest.approx([250] * 24)


def test_monthly_components_alone_are_refused(path, refused):
    said = refused(write_grid(path, {"u10": 3, "v10": 4}, months()))
    assert "“u10, v10” are monthly means of the wind components" in said


def test_an_hourly_speed_takes_its_direction_from_the_components(path, read):
    record = read(write_grid(path, {"si10": 6, "u10": 0, "v10": 4}, hours()))
    (channel,) = record.channels
    assert (channel.mean_m_s, channel.direction_deg[0]) == (6, 180)
    assert "wind-from-components" not in codes(record)


def test_era5t_fills_the_months_that_era5_has_not_reached(path, read):
    final = dataset({"si10": [4] * 10 + [np.nan] * 2}, months())
    early = dataset({"si10": [np.nan] * 9 + [7] * 3}, months())
    both = xr.concat([final, early], xr.DataArray([1, 5], dims="expver", name="expver"))
    record = read(save_old(path, both.transpose("valid_time", "expver", ...)))
    assert record.monthly_mean_m_s() == pytest.approx([4] * 10 + [7] * 2, abs=1e-3)


@pytest.mark.parametrize("save", [save_new, save_old])
def test_era5_land_sums_its_radiation_through_the_day(path, read, save):
    # ECMWF's conversion table: the value at 00:00 is the whole of the day before.
    summed = 3600 * np.roll(np.cumsum(np.roll(DAYLIGHT_W_M2, -1)), 1)
    variables = {"u10": 3, "v10": 4, "ssrd": np.tile(summed, 2)}
    record = read(save(path, dataset(variables, hours())))
    assert np.isnan(record.irradiance_w_m2[0])
    assert record.irradiance_w_m2[1:] == pytest.approx(TWO_DAYS_W_M2[1:], abs=0.1)


def test_a_packed_night_a_little_below_zero_is_dark(path, read):
    joules = np.where(TWO_DAYS_W_M2, 3600 * TWO_DAYS_W_M2, -200)
    record = read(write_grid(path, {"si10": 4, "ssrd": joules}, hours()))
    assert record.irradiance_w_m2 == pytest.approx(TWO_DAYS_W_M2)
    assert "wind-dark-nights" not in codes(record)


@pytest.mark.parametrize("save", [save_new, save_old])
def test_an_empty_cell_is_named(path, read, refused, save):
    land = {"si10": lambda time, north, east: np.where(east > 36, np.nan, 4)}
    save(path, dataset(land, months()))
    assert "cell at -6.5, 36.25 is empty" in refused(path, -6.45, 36.2)
    assert read(path, -6.45, 36.1).mean_m_s() == 4


def test_a_zip_joins_its_variables_and_its_years(path, read):
    first = dataset({"u10": 3, "v10": 4}, hours(count=24))
    second = dataset({"u10": 6, "v10": 8}, hours("2020-01-02", 24))
    sun = dataset({"ssrd": 3600 * DAYLIGHT_W_M2}, hours("2020-01-02", 24))
    waves = dataset({"swh": 1}, hours(), latitudes=[-6.0, -6.5])
    record = read(save_zip(path, second, sun, waves, first))
    assert list(record.lowest().speed_m_s) == [5] * 24 + [10] * 24
    assert np.isnan(record.irradiance_w_m2[:12]).all()
    assert record.irradiance_w_m2[24:] == pytest.approx(DAYLIGHT_W_M2)


@pytest.mark.parametrize("merged", [False, True])
def test_monthly_radiation_stamped_at_six_belongs_to_its_month(path, read, merged):
    wind = dataset({"si10": 4}, months())
    sun = dataset({"ssrd": 86_400 * np.arange(201, 213)}, months() + SIX_HOURS)
    if merged:
        save_new(path, xr.merge([wind, sun], join="outer"))
    else:
        save_zip(path, wind, sun)
    record = read(path)
    assert (record.readings(), record.missing()) == (12, 0)
    assert record.irradiance_w_m2 == pytest.approx(range(201, 213))


def test_months_numbered_as_dates(path, read):
    data = dataset({"si10": range(1, 13)}, months()).rename(valid_time="date")
    data.assign_coords(date=20200001 + 100 * np.arange(1, 13)).to_netcdf(path, engine="h5netcdf")
    assert (read(path).times == months()).all()


def test_a_time_series_of_one_point_needs_no_coordinates(path, read, refused):
    data = dataset({"u10": 3, "v10": 4}, hours()).isel(latitude=1, longitude=1)
    record = read_wind(save_new(path, data))
    assert (record.mean_m_s(), record.latitude_deg, record.longitude_deg) == (5, -6.25, 35.75)
    assert read(path, -6.35, 35.85).mean_m_s() == 5
    assert "-6.4, 35.75 is outside" in refused(path, -6.4, 35.75)


def test_dimensions_in_another_order(path, read):
    data = dataset({"si10": here(4)}, months()).expand_dims(number=[0])
    save_new(path, data.transpose("longitude", "number", "valid_time", "latitude"))
    assert read(path, -6, 36.25).mean_m_s() == 5.5


def test_units_that_somebody_converted(path, read):
    data = dataset({"si10": 18, "t2m": 25, "ssrd": 250}, months())
    for name, unit in {"si10": "km h-1", "t2m": "degC", "ssrd": "W m**-2"}.items():
        data[name].attrs["units"] = unit
    record = read(save_new(path, data))
    assert (record.mean_m_s(), record.temperature_celsius[0]) == pytest.approx((5, 25))
    assert record.irradiance_w_m2 is None


def test_monthly_means_of_hourly_sums_are_not_taken_for_a_days(path, read):
    record = read(write_grid(path, {"si10": 4, "ssrd": 250 * 3600}, months()))
    assert record.irradiance_w_m2 is None
    assert "wind-extra-without-unit" in codes(record)


@pytest.mark.parametrize(
    ("times", "words"),
    [
        (months(count=1), "only one time"),
        (months() + 2 * SIX_HOURS, "Monthly averaged reanalysis"),
        (np.add.outer(months(), hours(count=24) - hours()[0]).ravel(), "by hour of day"),
        (hours(count=240)[12::24], "only some hours"),
        (hours(count=240).reshape(10, 24)[:, 6:18].ravel(), "only some hours"),
    ],
)
def test_times_that_would_bias_the_wind_are_refused(path, refused, times, words):
    assert words in refused(write_grid(path, {"si10": 4}, times))


def test_every_sixth_hour_is_enough(path, read):
    assert read(write_grid(path, {"si10": 4}, hours()[::6])).step_s == 6 * 3600
