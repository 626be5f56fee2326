import math
from pathlib import Path

import pandas as pd
import pvlib
import pytest
from hypothesis import given
from hypothesis import strategies as st

from common.engine.messages import InputError
from sizing.engine.sun import (
    clearness_index,
    extraterrestrial_kwh_m2_per_day,
    irradiation_on_array_kwh_m2_per_day,
)


def monthly_kwh_per_day(hourly_w_m2):
    return list(hourly_w_m2.groupby(hourly_w_m2.index.month).mean() * 24 / 1000)


def hourly_on_array(latitude, tilt, sun, dni, ghi, dhi):
    facing = 180 if latitude >= 0 else 0
    return pvlib.irradiance.get_total_irradiance(
        tilt, facing, sun.zenith, sun.azimuth, dni, ghi, dhi, albedo=0.2, model="isotropic"
    ).poa_global


def hourly_year(latitude):
    times = pd.date_range("2023-01-01 00:30", periods=8760, freq="h", tz="UTC")
    sun = pvlib.solarposition.get_solarposition(times, latitude, 0)
    normal = pvlib.irradiance.get_extra_radiation(times)
    return sun, (normal * pvlib.tools.cosd(sun.zenith)).clip(lower=0)


@pytest.mark.parametrize("latitude", [-45, -15, 0, 15, 45])
def test_sunshine_above_the_air_matches_pvlib_hour_by_hour(latitude):
    _, level = hourly_year(latitude)
    # Cooper's declination is up to a degree out in autumn, which is 3% at 45°.
    assert extraterrestrial_kwh_m2_per_day(latitude) == pytest.approx(
        monthly_kwh_per_day(level), rel=0.03
    )


@pytest.mark.parametrize(("latitude", "tilt"), [(15, 15), (0, 10), (-20, 25), (-35, 35), (40, 40)])
def test_array_matches_pvlib_hour_by_hour_in_both_hemispheres(latitude, tilt):
    sun, level = hourly_year(latitude)
    ghi = 0.65 * level
    # This checks the geometry, so pvlib is given Page's diffuse share. Real weather checks that.
    dhi = (1 - 1.13 * 0.65) * ghi
    dni = (ghi - dhi) / pvlib.tools.cosd(sun.zenith)
    expected = monthly_kwh_per_day(hourly_on_array(latitude, tilt, sun, dni, ghi, dhi))
    computed = irradiation_on_array_kwh_m2_per_day(latitude, [0.65] * 12, tilt)
    assert computed == pytest.approx(expected, rel=0.03)


def test_array_matches_pvlib_on_a_year_of_real_weather():
    path = Path(pvlib.__file__).parent / "data" / "723170TYA.CSV"
    weather, station = pvlib.iotools.read_tmy3(path, coerce_year=2023)
    weather.index -= pd.Timedelta(minutes=30)
    latitude = station["latitude"]
    sun = pvlib.solarposition.get_solarposition(weather.index, latitude, station["longitude"])
    hourly = hourly_on_array(latitude, 35, sun, weather.dni, weather.ghi, weather.dhi)
    clearness = clearness_index(latitude, monthly_kwh_per_day(weather.ghi))
    computed = irradiation_on_array_kwh_m2_per_day(latitude, clearness, 35)
    assert computed == pytest.approx(monthly_kwh_per_day(hourly), rel=0.1)
    assert sum(computed) == pytest.approx(sum(monthly_kwh_per_day(hourly)), rel=0.03)


@pytest.mark.parametrize(("latitude", "dark", "light"), [(80, 11, 5), (-80, 5, 11), (90, 0, 6)])
def test_polar_night_gives_nothing(latitude, dark, light):
    months = irradiation_on_array_kwh_m2_per_day(latitude, [0.5] * 12, 60)
    assert months[dark] == 0
    assert months[light] > 3


def test_twilight_in_polar_night_is_no_error():
    horizontal = [0.05, 0.4, 1.5, 3.2, 4.5, 5.0, 4.5, 3.0, 1.7, 0.6, 0.08, 0.01]
    clearness = clearness_index(69.7, horizontal)
    assert clearness[0] == clearness[11] == 0
    assert 0.3 < clearness[5] < 0.6


@given(st.floats(-90, 90), st.lists(st.floats(0, 1), min_size=12, max_size=12), st.floats(0, 90))
def test_an_array_gets_between_nothing_and_a_day_of_full_sun(latitude, clearness, tilt):
    months = irradiation_on_array_kwh_m2_per_day(latitude, clearness, tilt)
    assert len(months) == 12
    assert all(0 <= month < 24 * 1.42 for month in months)


@given(st.floats(-60, 60), st.lists(st.floats(0, 0.99), min_size=12, max_size=12))
def test_a_level_array_leads_back_to_its_clearness(latitude, clearness):
    level = irradiation_on_array_kwh_m2_per_day(latitude, clearness, 0)
    assert clearness_index(latitude, level) == pytest.approx(clearness)


@pytest.mark.parametrize(
    ("latitude", "clearness", "tilt", "cause"),
    [
        (91, [0.5] * 12, 10, "Latitude"),
        (math.nan, [0.5] * 12, 10, "Latitude"),
        (10, [0.5] * 11, 10, "twelve"),
        (10, [55] * 12, 10, "clearness"),
        (10, [math.nan] * 12, 10, "clearness"),
        (10, [0.5] * 12, -1, "tilt"),
    ],
)
def test_impossible_input_is_refused_by_name(latitude, clearness, tilt, cause):
    with pytest.raises(InputError, match=cause):
        irradiation_on_array_kwh_m2_per_day(latitude, clearness, tilt)


@pytest.mark.parametrize("february", [20, -1, math.nan])
def test_impossible_irradiation_names_its_month(february):
    with pytest.raises(InputError, match=r"February.*MJ"):
        clearness_index(15, [5, february] + [5] * 10)
