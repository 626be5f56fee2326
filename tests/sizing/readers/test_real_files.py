"""Public files, which stay outside the project, against figures worked out without it."""

import json
from pathlib import Path

import numpy as np
import pvlib
import pytest

from common.engine.messages import InputError
from sizing.readers import Ambiguous, Choices, read_climwat_climate, read_wind

SHARED = Path(__file__).resolve().parents[4] / "shared"
FOLDER = SHARED / "wind-files"
LISTINGS = [SHARED / name / "expected.json" for name in ("wind-files", "more-wind-files")]
EXPECTED = {
    name: expected | {"path": listing.with_name(name)}
    for listing in LISTINGS
    if all(map(Path.exists, LISTINGS))
    for name, expected in json.loads(listing.read_text())["files"].items()
}
REFUSED = {
    "climwat-srinagar.cli": "wind-climwat-cli",
    "inmet-calcanhar-2026-empty.csv": "wind-no-readings",
    "open-meteo-berlin-daily-max.csv": "wind-not-mean",
    "wpdx-nicaragua-afghanistan.csv": "wind-no-speed",
    "wpdx-tanzania-somalia.csv": "wind-no-speed",
}
CHOICES = {
    "asos-netherlands-many-stations.csv": Choices(station="EHVL"),
    "power-monthly-regional-uae.csv": Choices(station="22.5,51.875"),
}
PVLIB_DATA = Path(pvlib.__file__).parent / "data"

needs_files = pytest.mark.skipif(not EXPECTED, reason="../shared has no real wind files")


@needs_files
@pytest.mark.parametrize("name", sorted(EXPECTED.keys() - REFUSED.keys()))
def test_counts_and_means(name):
    expected = EXPECTED[name]
    record = read_wind(expected["path"], CHOICES.get(name, Choices()))
    assert record.format != "Table"
    assert record.mean_m_s() == pytest.approx(expected["mean_ms"], abs=1e-4)
    assert record.monthly_mean_m_s() == pytest.approx(expected["monthly_ms"], abs=1e-4)
    assert record.readings() == (expected["valid"] or 0)
    assert record.missing() == (expected["missing"] or 0)
    assert record.lowest().height_m == (2 if name.endswith(".pen") else expected["height_m"])
    if "first" in expected:
        assert record.times[0] == np.datetime64(expected["first"])
        assert record.times[-1] == np.datetime64(expected["last"])
    for other in expected.get("other_columns", {}).values():
        means = [round(channel.mean_m_s, 4) for channel in record.channels]
        assert other["mean_ms"] is None or other["mean_ms"] in means


@needs_files
@pytest.mark.parametrize(("name", "code"), REFUSED.items())
def test_refused_for_the_right_reason(name, code):
    with pytest.raises(InputError) as caught:
        read_wind(EXPECTED[name]["path"])
    assert caught.value.problems[0].message.code == code


@needs_files
def test_regional_file_asks_for_a_point():
    with pytest.raises(Ambiguous) as caught:
        read_wind(FOLDER / "power-monthly-regional-uae.csv")
    (question,) = caught.value.questions
    assert (question.choice, len(question.answers)) == ("station", 64)


@needs_files
@pytest.mark.parametrize("name", ["gwa-lorraine.lib", "gwa-normandy.lib"])
def test_atlas_at_every_roughness_and_height(name):
    for roughness, means in EXPECTED[name]["mean_ms_by_roughness_and_height"].items():
        record = read_wind(EXPECTED[name]["path"], Choices(roughness_m=float(roughness)))
        found = {str(channel.height_m): channel.mean_m_s for channel in record.channels}
        assert found == pytest.approx(means, abs=1e-4)


@needs_files
def test_each_of_many_stations():
    expected = EXPECTED["asos-netherlands-many-stations.csv"]
    for station in ("EHAK", "EHFD", "EHWO"):
        record = read_wind(expected["path"], Choices(station=station))
        figures = expected["per_station"][station]
        assert record.readings() == figures["valid"]
        assert record.mean_m_s() == pytest.approx(figures["mean_ms"], abs=1e-4)


@needs_files
def test_climwat_climate():
    expected = EXPECTED["climwat-srinagar.cli"]
    climate = read_climwat_climate(FOLDER / "climwat-srinagar.cli")
    assert list(climate.et0_mm_per_day) == expected["et0_mm_per_day"]
    assert list(climate.rain_mm_per_month) == expected["rain_mm"]
    assert list(climate.effective_rain_mm_per_month) == expected["effective_rain_mm"]
    pen = read_climwat_climate(FOLDER / "climwat-srinagar.pen")
    assert list(pen.et0_mm_per_day) == expected["et0_mm_per_day"]


@pytest.mark.parametrize(
    ("path", "reader"),
    [
        (PVLIB_DATA / "723170TYA.CSV", pvlib.iotools.read_tmy3),
        pytest.param(FOLDER / "epw-denver.epw", pvlib.iotools.read_epw, marks=needs_files),
        pytest.param(
            FOLDER / "pvgis-tmy-piedmont.csv", pvlib.iotools.read_pvgis_tmy, marks=needs_files
        ),
    ],
)
def test_typical_years_agree_with_pvlib_hour_by_hour(path, reader):
    frame, _ = reader(path)
    record = read_wind(path)
    assert record.typical_year
    assert record.times[0] == np.datetime64("2001-01-01T00:00")
    assert (np.diff(record.times) == np.timedelta64(1, "h")).all()
    np.testing.assert_allclose(record.lowest().speed_m_s, frame["wind_speed"])
    np.testing.assert_allclose(record.irradiance_w_m2, frame["ghi"])
    np.testing.assert_allclose(record.temperature_celsius, frame["temp_air"])
