"""An open gridded file: what it covers, and the wind record of any of its cells."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp

import numpy as np

from common.engine import limits
from common.engine.arrays import Floats, Times
from common.engine.messages import InputError, gettext_noop, refusal
from sizing.engine.record import WindData, days_covered
from sizing.readers.components import only_component_means
from sizing.readers.grids import child_process, files
from sizing.readers.grids.area import Area, Cell
from sizing.readers.grids.parts import Extract, NetcdfPart
from sizing.readers.grids.period import month_starts, step_s_of
from sizing.readers.grids.record import COMPONENTS, record_of, speed_unit
from sizing.readers.source import Source

NO_POINT = "grid-no-point"
_MOST_NAMED = 20


class Grid:
    """An open gridded file, as `open_grid` returns it.

    `step_s` is None for monthly means, and `variables` are those that are used.
    """

    def __init__(self, parts: list[NetcdfPart], all_names: list[str], folder: Path) -> None:
        self._parts, self._folder = parts, folder
        self._units = _units_of(parts)
        winds = _winds_among(self._units, all_names)
        self.area = _area_of(parts)
        self.times = _times_of(parts, winds)
        self.step_s = step_s_of(self.times)
        if self.step_s is None:
            if "si10" not in winds:
                raise only_component_means(", ".join(winds))
            winds = ["si10"]
            self.times = np.unique(month_starts(_times_of(parts, winds)))
        for name in winds:
            speed_unit(name, self._units)
        self.variables = [*winds, *(name for name in ("ssrd", "t2m") if name in self._units)]
        self._expected: set[Cell] = set()
        self._extracted: dict[Cell, tuple[list[Extract], int]] = {}
        self._failure: InputError | None = None

    def cell_of(self, latitude_deg: float, longitude_deg: float) -> Cell:
        """Return the cell of a point, or raise InputError if it is outside the grid."""
        return self.area.cell_of(latitude_deg, longitude_deg)

    def expect(self, cells: Iterable[Cell]) -> None:
        """Name cells that will be read, so that one pass over the file serves them all."""
        self._expected.update(self.cell_of(*cell) for cell in cells)

    def read(self, cell: Cell) -> WindData:
        """Return a cell's wind data, or raise InputError if the cell is empty."""
        cell = self.cell_of(*cell)
        if cell not in self._extracted:
            self._extract([*(self._expected | {cell}) - self._extracted.keys()])
        values = self._joined(*self._extracted[cell])
        return record_of(cell, self.times, values, self._units, monthly=self.step_s is None)

    def read_at(self, point: tuple[float, float] | None) -> WindData:
        """The record at a latitude and longitude. A grid of one cell needs none."""
        area = self.area
        if point is None and area.cells > 1:
            text = gettext_noop(
                "The file is a grid of %(count)s cells, from %(first_day)s to %(last_day)s. It "
                "covers latitudes %(south)s to %(north)s and longitudes %(west)s to %(east)s. "
                "The latitude and longitude of the site are needed to choose a cell."
            )
            covered = area.bounds.as_text() | days_covered(self.times, self.step_s)
            raise refusal(NO_POINT, text, count=area.cells, **covered)
        return self.read(Cell(*point or (area.latitudes_deg[0], area.longitudes_deg[0])))

    def _extract(self, cells: list[Cell]) -> None:
        """Extract the cells' values to the disk. A damaged file is tried only once."""
        if self._failure:
            raise self._failure
        task = (self._parts, self.variables, cells, Path(mkdtemp(dir=self._folder)))
        try:
            extracts = child_process.run("extract", task, limits.GRID_READING_SECONDS)
        except InputError as error:
            self._failure = error
            raise
        self._extracted |= {cell: (extracts, number) for number, cell in enumerate(cells)}

    def _joined(self, extracts: list[Extract], number: int) -> dict[str, Floats]:
        """One cell's variables along the times of the wind, from all the files that hold them."""
        joined = {name: np.full(len(self.times), np.nan) for name in self.variables}
        for extract in extracts:
            times = extract.part.times if self.step_s else month_starts(extract.part.times)
            places = np.searchsorted(self.times, times).clip(max=len(self.times) - 1)
            values = extract.values(number)
            known = (self.times[places] == times) & ~np.isnan(values)
            joined[extract.name][places[known]] = values[known]
        return joined


@contextmanager
def open_grid(source: Source) -> Iterator[Grid]:
    """Open a gridded file, or raise InputError if it is not a usable grid."""
    with TemporaryDirectory(prefix="windwell-grid-") as name:
        folder = Path(name)
        task = (files.on_disk(source, folder), folder)
        parts, all_names = child_process.run("describe", task, limits.GRID_OPENING_SECONDS)
        yield Grid(parts, all_names, folder)


def _units_of(parts: list[NetcdfPart]) -> dict[str, str]:
    units: dict[str, str] = {}
    for part in parts:
        for name, unit in part.units.items():
            if units.setdefault(name, unit) != unit:
                text = gettext_noop("The files in the zip give “%(name)s” in different units.")
                raise refusal("grid-mixed-units", text, name=name)
    return units


def _winds_among(units: dict[str, str], all_names: list[str]) -> list[str]:
    groups = (("si10",), *COMPONENTS.values())
    if winds := [name for group in groups if set(group) <= units.keys() for name in group]:
        return winds
    text = gettext_noop(
        "The gridded file has no wind. It needs the speed si10, or the components u10 and v10. "
        "Its variables are: %(names)s."
    )
    names = sorted({*all_names, *units})[:_MOST_NAMED]
    raise refusal("grid-no-wind", text, names=", ".join(names) or "–")


def _area_of(parts: list[NetcdfPart]) -> Area:
    first, *others = (Area.of(part.latitudes_deg, part.longitudes_deg) for part in parts)
    if not all(map(first.has_cells_of, others)):
        text = gettext_noop(
            "The files in the zip cover different areas. Upload each file separately."
        )
        raise refusal("grid-mixed-areas", text)
    return first


def _times_of(parts: list[NetcdfPart], names: list[str]) -> Times:
    having = [part.times for part in parts if part.units.keys() & names]
    times = np.unique(np.concatenate(having))
    if len(times) > limits.GRID_STEPS:
        raise files.too_many_steps()
    return times
