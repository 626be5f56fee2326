"""What passes between a grid and the process that reads its NetCDF files."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from common.engine.arrays import Floats, Times

VARIABLES = ("si10", "u10", "v10", "u100", "v100", "ssrd", "t2m")
VALUE = np.dtype(np.float32)


@dataclass(frozen=True, eq=False)
class NetcdfPart:
    """One NetCDF file. The Climate Data Store zips one for each kind of variable."""

    path: Path
    latitudes_deg: Floats
    longitudes_deg: Floats
    times: Times
    """All three are in the file's own order."""
    units: dict[str, str]
    """Of each of `VARIABLES` that it has. Empty where the file states none."""


@dataclass(frozen=True, eq=False)
class Extract:
    """One variable of one part, at the cells that were asked for."""

    part: NetcdfPart
    name: str
    path: Path
    """Holds each cell's values in turn."""

    def values(self, number: int) -> NDArray[np.float32]:
        steps = len(self.part.times)
        return np.fromfile(self.path, VALUE, steps, offset=number * steps * VALUE.itemsize)
