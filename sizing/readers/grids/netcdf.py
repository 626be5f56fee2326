"""Opening a NetCDF file without reading its values, and finding its axes and variables."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import xarray as xr

from common.engine import limits
from common.engine.arrays import Floats, Times
from common.engine.messages import InputError, gettext_noop, refusal
from sizing.readers.grids.area import centres
from sizing.readers.grids.files import CDF5, CLASSIC, HDF5, netcdf_files, too_many_steps
from sizing.readers.grids.parts import VARIABLES, NetcdfPart

VERSION = "expver"
"""Older downloads have ERA5 and its preliminary release, ERA5T, side by side on this dimension."""
_AXES = (
    # Where both are given, "time" is the start of the forecast.
    ("valid_time", "time", "date"),
    ("latitude", "lat"),
    ("longitude", "lon"),
)
_FILTERS = {h5py.h5z.FILTER_DEFLATE, h5py.h5z.FILTER_SHUFFLE, h5py.h5z.FILTER_FLETCHER32}
_EARLIEST, _LATEST = np.datetime64("1800"), np.datetime64("2200")


@dataclass(frozen=True)
class Axes:
    """The coordinates of a file. One that holds a single point may have no dimension."""

    time: xr.Variable
    latitude: xr.Variable
    longitude: xr.Variable

    @classmethod
    def of(cls, dataset: xr.Dataset) -> "Axes":
        names = [next((name for name in axis if name in dataset.variables), None) for axis in _AXES]
        found = [dataset.variables[name] for name in names if name]
        dimensions = [dimension for axis in found for dimension in axis.dims]
        flat = all(axis.ndim <= 1 and axis.size and axis.dtype.kind in "iuf" for axis in found)
        if len(found) < len(_AXES) or not flat or len(set(dimensions)) < len(dimensions):
            raise _no_axes()
        return cls(*found)

    @property
    def dimensions(self) -> tuple[Any, ...]:
        axes = zip((self.time, self.latitude, self.longitude), _AXES, strict=True)
        return tuple(axis.dims[0] if axis.dims else names[0] for axis, names in axes)


def open_netcdf(path: Path) -> xr.Dataset:
    """Open a NetCDF file without loading or decoding any values."""
    with path.open("rb") as file:
        start = file.read(len(HDF5))
    options: dict[str, Any]
    if start == HDF5:
        _check_hdf5(path)
        options = {"engine": "h5netcdf", "phony_dims": "access"}
    elif start.startswith(CLASSIC):
        options = {"engine": "scipy"}
    elif start.startswith(CDF5):
        text = gettext_noop("NetCDF of the kind CDF-5 can't be read. Save the file as NetCDF-4.")
        raise refusal("grid-cdf5", text)
    else:
        text = gettext_noop("The file is not NetCDF. Download it in the format NetCDF4.")
        raise refusal("grid-not-netcdf", text)
    return xr.open_dataset(
        path, decode_cf=False, cache=False, create_default_indexes=False, **options
    )


def _check_hdf5(path: Path) -> None:
    """Refuse links, virtual datasets and external storage, which could read any file."""
    with h5py.File(path, "r") as file:
        links: list[tuple[str, Any]] = []
        file.visititems_links(lambda name, link: links.append((name, link)))
        if not all(isinstance(link, h5py.HardLink) for _, link in links):
            raise _points_elsewhere()
        for name, _ in links:
            if isinstance(stored := file[name], h5py.Dataset):
                _check_stored(name[:60], stored)


def _check_stored(name: str, stored: h5py.Dataset) -> None:
    if stored.is_virtual or stored.external:
        raise _points_elsewhere()
    _check_size(name, stored.shape or ())
    if math.prod(stored.chunks or ()) * stored.dtype.itemsize > limits.GRID_CHUNK_BYTES:
        text = gettext_noop(
            "“%(name)s” is stored in chunks of more than %(limit)s MB. Use the file as it was "
            "downloaded, or save it with smaller chunks."
        )
        raise refusal("grid-chunks", text, name=name, limit=limits.GRID_CHUNK_BYTES // limits.MB)
    if not _FILTERS.issuperset(stored.filter_ids):
        text = gettext_noop(
            "“%(name)s” uses a compression method that Windwell cannot read. Save it with the "
            "method Deflate."
        )
        raise refusal("grid-compression", text, name=name)


def _check_size(name: str, shape: tuple[int, ...]) -> None:
    if max(shape, default=0) > limits.GRID_STEPS:
        raise too_many_steps()
    if math.prod(shape) > limits.GRID_VALUES:
        text = gettext_noop(
            "“%(name)s” has more than %(limit)s values. Download a smaller area or fewer years."
        )
        raise refusal("grid-values", text, name=name, limit=limits.GRID_VALUES)


def describe(path: Path, folder: Path) -> tuple[list[NetcdfPart], list[str]]:
    """The files that have a variable of use, and the names of all the variables."""
    parts: list[NetcdfPart] = []
    names: set[str] = set()
    for member in netcdf_files(path, folder):
        with open_netcdf(member) as dataset:
            names |= {str(name)[:30] for name, found in dataset.variables.items() if found.ndim > 1}
            if any(name in dataset.variables for name in VARIABLES):
                parts.append(_part(member, dataset))
        # A zip has up to one file for each variable, all with the same times.
        if sum(len(part.times) for part in parts) > len(VARIABLES) * limits.GRID_STEPS:
            raise too_many_steps()
    return parts, sorted(names)


def _part(path: Path, dataset: xr.Dataset) -> NetcdfPart:
    axes = Axes.of(dataset)
    variables = {name: dataset.variables[name] for name in VARIABLES if name in dataset.variables}
    for name, variable in variables.items():
        _check_size(name, variable.shape)
        _check_dimensions(name, variable, axes)
    north, east = _degrees(axes.latitude), _degrees(axes.longitude)
    if not ((np.abs(north) <= 90).all() and (np.abs(east) <= 360).all()):
        raise _no_axes()
    units = {name: str(found.attrs.get("units", ""))[:60] for name, found in variables.items()}
    return NetcdfPart(path, *centres(north, east), _times(axes.time), units)


def _check_dimensions(name: str, variable: xr.Variable, axes: Axes) -> None:
    needed = {*axes.time.dims, *axes.latitude.dims, *axes.longitude.dims}
    if not needed <= set(variable.dims) or variable.dtype.kind not in "iuf":
        raise _no_axes()
    for dimension, size in variable.sizes.items():
        if dimension not in needed and not 1 <= size <= (2 if dimension == VERSION else 1):
            text = gettext_noop(
                "“%(name)s” has %(count)s values for each place and time, along “%(dimension)s”. "
                "Download the product type “Reanalysis”, on single levels."
            )
            along = str(dimension)[:60]
            raise refusal("grid-dimension", text, name=name, count=size, dimension=along)


def decoded(variable: xr.Variable, times: bool = False) -> Any:
    """Its values, unpacked by its scale and offset, and with NaN for its fill value."""
    coder = times and xr.coders.CFDatetimeCoder(use_cftime=False, time_unit="s")
    alone = xr.Dataset({"values": variable})
    whole = xr.decode_cf(alone, decode_times=coder, decode_timedelta=False, decode_coords=False)
    return whole["values"].to_numpy()


def _degrees(axis: xr.Variable) -> Floats:
    return np.atleast_1d(decoded(axis)).astype(np.float64)


def _times(axis: xr.Variable) -> Times:
    text = gettext_noop("The times in the gridded file can't be read as dates.")
    try:
        times = np.atleast_1d(decoded(axis, times=True))
        if times.dtype.kind != "M":
            # Monthly means of late 2024 have numbers such as 20240101.
            days = [f"{n // 10_000:04}-{n // 100 % 100:02}-{n % 100:02}" for n in times.tolist()]
            times = np.array(days, "datetime64[D]")
    except (ValueError, OverflowError):
        raise refusal("grid-times", text) from None
    seconds: Times = (times + np.timedelta64(500, "ms")).astype("datetime64[s]")
    if not ((seconds >= _EARLIEST) & (seconds < _LATEST)).all():
        raise refusal("grid-times", text)
    return seconds


def _no_axes() -> InputError:
    text = gettext_noop(
        "The file is not a grid of times, latitudes and longitudes, as ERA5's files are."
    )
    return refusal("grid-axes", text)


def _points_elsewhere() -> InputError:
    text = gettext_noop(
        "The file contains links, or keeps its values in other files. Use the file as it was "
        "downloaded."
    )
    return refusal("grid-links", text)
