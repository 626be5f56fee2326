"""The area that a grid covers, and the cell in which a point lies."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from common.engine.arrays import Floats
from common.engine.messages import gettext_noop, refusal

_DECIMALS = 4
"""Coordinates are often stored in single precision, where 35.1 is 35.099998."""
_MARGIN_DEG = 10**-_DECIMALS
_ERA5_STEP_DEG = 0.25


class Cell(NamedTuple):
    """The centre of a cell, with its longitude from -180 to 180."""

    latitude_deg: float
    longitude_deg: float

    def __str__(self) -> str:
        return f"{self.latitude_deg:g}, {self.longitude_deg:g}"


class Bounds(NamedTuple):
    """The outer edges of the cells. Across the date line, west is greater than east."""

    south_deg: float
    north_deg: float
    west_deg: float
    east_deg: float

    def holds(self, latitude_deg: float, longitude_deg: float) -> bool:
        width = (self.east_deg - self.west_deg) % 360 or 360
        across = (longitude_deg - self.west_deg + _MARGIN_DEG) % 360 <= width + 2 * _MARGIN_DEG
        south, north = self.south_deg - _MARGIN_DEG, self.north_deg + _MARGIN_DEG
        return across and south <= latitude_deg <= north

    def as_text(self) -> dict[str, str]:
        """Format the bounds for a message, which would otherwise round to whole degrees."""
        return {name.removesuffix("_deg"): f"{edge:g}" for name, edge in self._asdict().items()}


def wrapped(longitudes_deg: Any) -> Any:
    return (longitudes_deg + 180) % 360 - 180


def centres(latitudes_deg: Floats, longitudes_deg: Floats) -> tuple[Floats, Floats]:
    """A file's axes, in its own order, as cells name them."""
    east = wrapped(longitudes_deg.round(_DECIMALS))
    return latitudes_deg.round(_DECIMALS) + 0.0, east.round(_DECIMALS) + 0.0


@dataclass(frozen=True, eq=False)
class Area:
    """The latitudes and longitudes of a grid's cells."""

    latitudes_deg: Floats
    """From south to north."""
    longitudes_deg: Floats
    """From west to east, so that 179.75 comes before -180 across the date line."""
    latitude_step_deg: float
    longitude_step_deg: float

    @classmethod
    def of(cls, latitudes_deg: Floats, longitudes_deg: Floats) -> "Area":
        north, east = np.unique(latitudes_deg), np.unique(longitudes_deg)
        gaps = np.diff(east, prepend=east[-1] - 360).round(_DECIMALS)
        east = np.roll(east, -int(np.argmax(gaps)))
        up, along = (
            round(float(np.median(np.diff(axis) % 360)), _DECIMALS) if len(axis) > 1 else None
            for axis in (north, east)
        )
        return cls(north, east, up or along or _ERA5_STEP_DEG, along or up or _ERA5_STEP_DEG)

    def has_cells_of(self, other: "Area") -> bool:
        same_rows = np.array_equal(self.latitudes_deg, other.latitudes_deg)
        return same_rows and np.array_equal(self.longitudes_deg, other.longitudes_deg)

    @property
    def cells(self) -> int:
        return len(self.latitudes_deg) * len(self.longitudes_deg)

    @property
    def bounds(self) -> Bounds:
        south, north = self.latitudes_deg[[0, -1]]
        west, east = self.longitudes_deg[[0, -1]]
        up, along = self.latitude_step_deg / 2, self.longitude_step_deg / 2
        across = wrapped(west - along), wrapped(east + along)
        if (east - west) % 360 + 2 * along >= 360 - _MARGIN_DEG:
            across = -180, 180
        edges = (max(south - up, -90), min(north + up, 90), *across)
        return Bounds(*(round(float(edge), _DECIMALS) for edge in edges))

    def cell_of(self, latitude_deg: float, longitude_deg: float) -> Cell:
        """Return the cell nearest a point, the southern and western one on a tie."""
        up = np.abs(self.latitudes_deg - latitude_deg).round(2 * _DECIMALS)
        along = np.abs(wrapped(self.longitudes_deg - longitude_deg)).round(2 * _DECIMALS)
        if not (
            up.min() <= self.latitude_step_deg / 2 + _MARGIN_DEG
            and along.min() <= self.longitude_step_deg / 2 + _MARGIN_DEG
        ):
            text = gettext_noop(
                "The point %(point)s is outside the grid, which covers latitudes %(south)s to "
                "%(north)s and longitudes %(west)s to %(east)s."
            )
            point = str(Cell(latitude_deg, longitude_deg))
            raise refusal("grid-outside", text, point=point, **self.bounds.as_text())
        return Cell(
            float(self.latitudes_deg[up.argmin()]), float(self.longitudes_deg[along.argmin()])
        )
