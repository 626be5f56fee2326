"""Copying some cells' values out of a NetCDF file, in one pass over the chunks that hold them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from common.engine.limits import MB
from sizing.readers.grids.area import Cell
from sizing.readers.grids.netcdf import VERSION, Axes, decoded, open_netcdf
from sizing.readers.grids.parts import VALUE, Extract, NetcdfPart

SLAB_BYTES = 16 * MB
"""Of the file, read at once. One chunk may be larger."""
_SLAB_CHUNKS = 1000
"""HDF5 keeps some kB for each chunk that one reading touches."""
_DECODED_VALUES = 1_000_000
_UNWRITTEN = 1e30
"""NetCDF's own fill value is above this, and a file need not declare it."""


def extract(
    parts: Sequence[NetcdfPart], names: Sequence[str], cells: Sequence[Cell], folder: Path
) -> list[Extract]:
    extracts: list[Extract] = []
    for part in parts:
        rows = [np.argmax(part.latitudes_deg == cell.latitude_deg) for cell in cells]
        columns = [np.argmax(part.longitudes_deg == cell.longitude_deg) for cell in cells]
        with open_netcdf(part.path) as dataset:
            for name in (name for name in names if name in part.units):
                extracts.append(Extract(part, name, folder / str(len(extracts))))
                _copy(dataset, extracts[-1], np.array([rows, columns]))
    return extracts


def _copy(dataset: xr.Dataset, to: Extract, places: NDArray[np.intp]) -> None:
    """Copy the cells' values, reading together those that share a compressed chunk."""
    variable, dimensions = dataset.variables[to.name], Axes.of(dataset).dimensions
    chunks = variable.encoding.get("preferred_chunks")
    sizes = chunks or {**variable.sizes, dimensions[0]: 1}
    long, high, wide = (sizes.get(dimension, 1) for dimension in dimensions)
    in_slab = SLAB_BYTES // (long * high * wide * variable.dtype.itemsize)
    span = long * max(1, min(in_slab, _SLAB_CHUNKS) if chunks else in_slab)
    sharing = defaultdict(list)
    for number, (row, column) in enumerate(places.T):
        sharing[row // high, column // wide].append(number)
    steps = len(to.part.times)
    with to.path.open("wb") as file:
        for start in range(0, steps, span):
            # NetCDF-3 is mapped into memory, where all that was read stays until it is closed.
            with nullcontext(dataset) if chunks else open_netcdf(to.part.path) as opened:
                variable, times = opened.variables[to.name], slice(start, start + span)
                for numbers in sharing.values():
                    stored = _stored(variable, dimensions, times, places[:, numbers])
                    for number, values in zip(numbers, _unpacked(stored, variable), strict=True):
                        file.seek((number * steps + start) * VALUE.itemsize)
                        file.write(values.tobytes())


def _stored(
    variable: xr.Variable, dimensions: tuple[Any, ...], times: slice, places: NDArray[np.intp]
) -> NDArray[Any]:
    """The packed values, by cell, time and version."""
    first, last = places.min(axis=1), places.max(axis=1)
    box = dict(zip(dimensions, (times, *map(slice, first, last + 1)), strict=True))
    single = {dimension: 0 for dimension in variable.dims if dimension not in (*box, VERSION)}
    slab = variable.isel(box | single, missing_dims="ignore").load()
    rows, columns = places - first[:, None]
    values: NDArray[Any] = slab.set_dims((*dimensions[1:], dimensions[0], VERSION)).to_numpy()
    return values[rows, columns]


def _unpacked(stored: NDArray[Any], variable: xr.Variable) -> Iterator[NDArray[np.float32]]:
    """Each cell's values: ERA5's where it has them, and else ERA5T's."""
    at_once = max(1, _DECODED_VALUES // stored[0].size)
    for start in range(0, len(stored), at_once):
        some = stored[start : start + at_once]
        values = decoded(xr.Variable(("cell", "step", VERSION), some, variable.attrs))
        values = np.where(np.abs(values) < _UNWRITTEN, values, np.nan).astype(VALUE)
        yield from np.where(np.isnan(values[..., 0]), values[..., -1], values[..., 0])
