"""Small gridded files in the layouts that the Climate Data Store gives.

    path = write_grid(tmp_path / "era5.nc", {"si10": lambda time, north, east: 4 + east / 100},
                      times=months(2020))

A test that uses the fixture `grids_in_process` saves starting the reader's process, which takes
about a second for each opening and each reading.
"""

import zipfile

import numpy as np
import pytest
import xarray as xr

from sizing.readers.grids import child_process

LATITUDES = (-6.0, -6.25, -6.5)
LONGITUDES = (35.5, 35.75, 36.0, 36.25)
UNITS = {"t2m": "K", "ssrd": "J m**-2", "tp": "m"}
PACKED_GAP = -32767


@pytest.fixture
def grids_in_process(monkeypatch):
    from sizing.readers.grids.program import perform

    monkeypatch.setattr(
        child_process, "run", lambda task, arguments, seconds: perform(task, arguments)
    )


def months(year=2020, count=12):
    return (np.datetime64(f"{year}-01") + np.arange(count)).astype("datetime64[s]")


def hours(first="2020-01-01", count=48):
    return np.datetime64(first, "s") + np.arange(count) * np.timedelta64(1, "h")


def dataset(variables, times, latitudes=LATITUDES, longitudes=LONGITUDES):
    """Each variable is a number, one number for each time, or a function of time, north and east.

    The function gets the numbers of the times, and the coordinates, as arrays that broadcast.
    """
    axes = np.ix_(np.arange(len(times)), latitudes, longitudes)
    shape = (len(times), len(latitudes), len(longitudes))

    def filled(name, given):
        values = given(*axes) if callable(given) else np.reshape(given, (-1, 1, 1))
        values = np.broadcast_to(values, shape).astype(np.float32)
        dimensions = ("valid_time", "latitude", "longitude")
        return dimensions, values, {"units": UNITS.get(name, "m s**-1")}

    return xr.Dataset(
        {name: filled(name, given) for name, given in variables.items()},
        {"valid_time": times, "latitude": list(latitudes), "longitude": list(longitudes)},
    )


def save_new(path, data, chunks=None):
    """NetCDF-4, as since September 2024."""
    data = data.assign_coords(expver=("valid_time", ["0001"] * data.sizes["valid_time"]))
    data = data if "number" in data.dims else data.assign_coords(number=0)
    encoding = {name: {"zlib": True, "shuffle": True, "chunksizes": chunks} for name in data}
    encoding["valid_time"] = {"units": "seconds since 1970-01-01", "dtype": "int64"}
    data.to_netcdf(path, engine="h5netcdf", encoding=encoding)
    return path


def save_old(path, data):
    """NetCDF-3 with values packed into 16 bits, as before September 2024."""
    data = data.rename(valid_time="time")
    encoding = {
        "time": {"units": "hours since 1900-01-01", "calendar": "gregorian", "dtype": "int32"},
        "latitude": {"dtype": "float32"},
        "longitude": {"dtype": "float32"},
    }
    for name, values in data.items():
        least, most = float(values.min()), float(values.max())
        encoding[name] = {
            "dtype": "int16",
            "scale_factor": (most - least) / 65_531 or 1.0,
            "add_offset": (most + least) / 2,
            "_FillValue": PACKED_GAP,
            "missing_value": PACKED_GAP,
        }
    data.to_netcdf(path, engine="scipy", format="NETCDF3_64BIT", encoding=encoding)
    return path


def save_zip(path, *datasets):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for number, data in enumerate(datasets):
            member = save_new(path.with_name(f"data_{number}.nc"), data)
            archive.write(member, member.name)
    return path


def write_grid(path, variables, times, latitudes=LATITUDES, longitudes=LONGITUDES):
    return save_new(path, dataset(variables, times, latitudes, longitudes))
