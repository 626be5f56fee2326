"""The samples of time series all read 2 and 4 in January and 9 in February, or as good as."""

import math

import numpy as np
import pytest

from common.engine.messages import InputError
from sizing.engine.record import Kind
from sizing.readers import Choices, read_climwat_climate, read_wind

KNOT, MPH = 1852 / 3600, 0.44704
DRY_FLAT, HIGH_PLAIN = (-21.5, 17.25), (35.5, -105.25)
NOWHERE = (None, None)

# format, unit, missing, height, position, UTC offset, has temperature, has sunlight
SERIES = {
    "year.epw": ("EPW", 1, 1, None, DRY_FLAT, 2, True, True),
    "tmy3.csv": ("TMY3", 1, 1, None, HIGH_PLAIN, -7, True, True),
    "pvgis.csv": ("PVGIS", 1, 0, 10, DRY_FLAT, 0, True, True),
    "toolkit.csv": ("WIND Toolkit", 1, 0, 10, HIGH_PLAIN, 0, True, False),
    "nsrdb.csv": ("NSRDB", 1, 0, 2, HIGH_PLAIN, -7, True, True),
    "power-hourly.csv": ("NASA POWER", 1, 1, 10, DRY_FLAT, 1, True, True),
    "power-daily.csv": ("NASA POWER", 1, 0, 2, DRY_FLAT, 1, False, True),
    "power-monthly.csv": ("NASA POWER", 1, 21, 10, DRY_FLAT, 1, False, False),
    "open-meteo.csv": ("Open-Meteo", KNOT, 0, 10, DRY_FLAT, 2, True, True),
    "isd.csv": ("NOAA ISD", 1, 1, None, DRY_FLAT, 0, True, False),
    "isd-raw.txt": ("NOAA ISD", 1, 0, None, DRY_FLAT, 0, True, False),
    "isd-lite.txt": ("NOAA ISD-Lite", 1, 1, None, NOWHERE, 0, True, False),
    "gsod.csv": ("NOAA GSOD", KNOT, 1, None, NOWHERE, 0, True, False),
    "gsod.op": ("NOAA GSOD", KNOT, 0, None, NOWHERE, 0, True, False),
    "asos.csv": ("ASOS", KNOT, 1, None, NOWHERE, 0, True, False),
    "meteostat.csv": ("Meteostat", 1, 1, None, NOWHERE, None, True, False),
    "dwd-ten-minutes.txt": ("DWD", 1, 1, None, NOWHERE, 0, False, False),
    "dwd-daily.txt": ("DWD", 1, 0, None, NOWHERE, 0, True, False),
    "knmi-hourly.txt": ("KNMI", 1, 1, None, (52.5, 5.25), 0, True, True),
    "inmet.csv": ("INMET", 1, 1, None, (-5.5, -37.25), 0, True, True),
    "toa5.dat": ("Campbell TOA5", 1, 1, None, NOWHERE, None, True, True),
    "nrg-pro.txt": ("NRG", 1, 0, 20, DRY_FLAT, 2, True, True),
    "nrg-sdr.txt": ("NRG", 1, 0, 30, DRY_FLAT, 2, False, False),
    "nrg-explorer.csv": ("NRG", MPH, 0, 30.48, (35.5, None), None, False, False),
    "windographer.txt": ("Windographer", 1, 1, 30, DRY_FLAT, None, True, False),
}


@pytest.mark.parametrize("name", SERIES)
def test_time_series(samples, name):
    kind, unit, missing, height, position, offset, warm, sunny = SERIES[name]
    record = read_wind(samples / name)
    assert record.format == kind
    assert (record.readings(), record.missing()) == (3, missing)
    assert record.monthly_mean_m_s() == pytest.approx([3 * unit, 9 * unit, *[None] * 10])
    assert record.lowest().height_m == height
    assert (record.latitude_deg, record.longitude_deg) == position
    assert record.utc_offset_hours == offset
    for values, mean in (
        (record.temperature_celsius, 15 * warm),
        (record.irradiance_w_m2, 200 * sunny),
    ):
        assert (0 if values is None else np.nanmean(values)) == pytest.approx(mean)


def test_every_height_is_kept_with_the_nearest_vane(samples):
    record = read_wind(samples / "nrg-pro.txt")
    assert [(c.height_m, c.mean_m_s) for c in record.channels] == [(40, 6), (20, 5)]
    assert record.nearest(35).height_m == 40
    assert record.nearest(30).height_m == 20
    assert list(record.lowest().direction_deg) == [90, 180, 0]


def test_convention_is_noted_and_can_be_overruled(samples):
    assert "km/h" in str(read_wind(samples / "meteostat.csv").notes[0])
    assert read_wind(samples / "meteostat.csv", Choices(unit="m/s")).mean_m_s() == pytest.approx(18)


def test_stated_height_wins_over_the_chosen_one(samples):
    assert read_wind(samples / "pvgis.csv", Choices(height_m=6)).lowest().height_m == 10
    assert read_wind(samples / "year.epw", Choices(height_m=6)).lowest().height_m == 6


def test_epw_with_four_records_an_hour(samples, read):
    head, row = (samples / "year.epw").read_text().split("1999,1,31,23,60")
    rows = [f"1999,1,1,1,{minute}{row.splitlines()[0]}\n" for minute in (15, 30, 45, 60)]
    record = read(head.replace("PERIODS,1,1", "PERIODS,1,4") + "".join(rows))
    assert [str(time)[11:16] for time in record.times] == ["00:00", "00:15", "00:30", "00:45"]


SRW = "1,Dry Flat,,,2013,,,,1,8760\nInvented\nSpeed,Direction,Speed\nm/s,deg,m/s\n50,50,20\n"


def test_srw_counts_rows_from_new_year(read):
    record = read(SRW + "8,90,6\n" * 744 + "4,90,3\n" * 8016)
    assert record.monthly_mean_m_s() == [6, *[3] * 11]
    assert [channel.height_m for channel in record.channels] == [50, 20]
    assert record.latitude_deg is None


def test_srw_that_is_no_whole_year(refused):
    assert refused(SRW + "8,90,6\n" * 100).code == "wind-srw-length"


def test_open_meteo_with_two_locations(read, asked):
    text = (
        "location_id,latitude,longitude,elevation,utc_offset_seconds\n0,1.5,2.5,3,0\n1,4.5,5.5,6,3600\n"
        "\nlocation_id,time,windspeed_10m (km/h)\n0,1609459200,3.6\n1,1609459200,36\n"
    )
    assert asked(text) == {"station": ["0", "1"]}
    record = read(text, station="1")
    assert (record.mean_m_s(), record.latitude_deg) == (pytest.approx(10), 4.5)
    assert record.times[0] == np.datetime64("2021-01-01T00:00")


def test_tab_weights_sectors(samples):
    record = read_wind(samples / "mast.tab")
    assert record.kind is Kind.DISTRIBUTION
    assert record.mean_m_s() == pytest.approx(0.5 * 2 + 0.25 * 3 + 0.25 * 5)
    assert record.lowest().height_m == 30


def test_lib_takes_open_farmland_unless_told(samples):
    record = read_wind(samples / "atlas.lib")
    assert [c.mean_m_s for c in record.channels] == pytest.approx([4, 3 * math.sqrt(math.pi)])
    assert (record.roughness_m, record.latitude_deg, record.longitude_deg) == (0.03, *DRY_FLAT)
    classes = record.nearest(50).distributions[0]
    assert classes.shares[:12].sum() == pytest.approx(1 - 1 / math.e)
    assert read_wind(samples / "atlas.lib", Choices(roughness_m=0)).mean_m_s() == pytest.approx(8)


def test_cut_lib_names_the_line(samples, refused):
    lines = (samples / "atlas.lib").read_text().splitlines()
    assert refused("\n".join(lines[:11])).values == {"line": 12}


def test_climwat(samples, refused):
    record = read_wind(samples / "station.pen")
    assert record.monthly_mean_m_s() == pytest.approx([1, 2, 3] * 4)
    assert (record.latitude_deg, record.irradiance_w_m2[0]) == (-21.5, pytest.approx(200))
    climate = read_climwat_climate(samples / "station.cli")
    assert climate.et0_mm_per_day == read_climwat_climate(samples / "station.pen").et0_mm_per_day
    assert climate.et0_mm_per_day[11] == 5.75
    assert (climate.rain_mm_per_month[1], climate.effective_rain_mm_per_month[1]) == (10, 8)
    assert refused((samples / "station.cli").read_bytes()).code == "wind-climwat-cli"
    with pytest.raises(InputError, match="not a CLIMWAT"):
        read_climwat_climate(samples / "series.csv")


def test_inmet_blank_radiation_is_zero_only_at_night(samples, read):
    later = b"2011-02-01;02:00;;15;360;12;9;\n2011-02-01;15:00;;15;360;12;9;\n"
    record = read((samples / "inmet.csv").read_bytes() + later)
    np.testing.assert_equal(record.irradiance_w_m2[-2:], [0, np.nan])
