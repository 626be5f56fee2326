"""The drop pipe, on which a cylinder hangs and through which its plunger is pulled out.

The diameters are model-estimated, as those of schedule 40 pipe and its threaded couplings.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from common.engine.arrays import Floats

CYLINDER_WALL_MM = 20.0
"""What its wall and caps add to a cylinder's bore. Model-estimated."""
_PLUNGER_CLEARANCE_MM = 0.25
_CASING_CLEARANCE_MM = 5.0


class DropPipe(NamedTuple):
    """One standard size of drop pipe, with its diameters."""

    name: str
    inside_mm: float
    outside_mm: float
    coupling_mm: float

    @property
    def widest_plunger_mm(self) -> float:
        return self.inside_mm - _PLUNGER_CLEARANCE_MM


DROP_PIPES = (
    DropPipe("1¼ in (DN 32)", 35.1, 42.2, 52.2),
    DropPipe("1½ in (DN 40)", 40.9, 48.3, 55.9),
    DropPipe("2 in (DN 50)", 52.5, 60.3, 69.9),
    DropPipe("2½ in (DN 65)", 62.7, 73.0, 82.6),
    DropPipe("3 in (DN 80)", 77.9, 88.9, 101.6),
    DropPipe("3½ in (DN 90)", 90.1, 101.6, 117.5),
    DropPipe("4 in (DN 100)", 102.3, 114.3, 127.0),
    DropPipe("5 in (DN 125)", 128.2, 141.3, 159.9),
    DropPipe("6 in (DN 150)", 154.1, 168.3, 187.7),
    DropPipe("8 in (DN 200)", 202.7, 219.1, 244.5),
    DropPipe("10 in (DN 250)", 254.5, 273.1, 298.5),
    DropPipe("14 in (DN 350)", 333.3, 355.6, 381.0),
)
"""The last stands for any that is wider, too."""
PLUNGERS_MM = np.array([pipe.widest_plunger_mm for pipe in DROP_PIPES])
_INSIDES_MM, _OUTSIDES_MM = np.array([pipe[1:3] for pipe in DROP_PIPES]).T


def drop_pipe_for(cylinder_mm: float) -> DropPipe:
    """Return the narrowest drop pipe through which this cylinder's plunger passes."""
    return DROP_PIPES[min(int(PLUNGERS_MM.searchsorted(cylinder_mm)), len(DROP_PIPES) - 1)]


def inside_and_wall(cylinder_mm: ArrayLike) -> tuple[Floats, Floats]:
    """Return the bore in mm and the steel section in mm² of each cylinder's drop pipe."""
    place = np.minimum(PLUNGERS_MM.searchsorted(np.asarray(cylinder_mm)), len(DROP_PIPES) - 1)
    return _INSIDES_MM[place], math.pi / 4 * (_OUTSIDES_MM[place] ** 2 - _INSIDES_MM[place] ** 2)


def least_casing_mm(cylinder_mm: float) -> float:
    """The bore of a well that takes both the cylinder and its drop pipe's couplings."""
    couplings_mm = drop_pipe_for(cylinder_mm).coupling_mm + _CASING_CLEARANCE_MM
    return max(couplings_mm, cylinder_mm + CYLINDER_WALL_MM)


def widest_cylinder_mm(casing_mm: float | None) -> float:
    """Return the widest cylinder that fits a casing. An unknown casing fits any."""
    casing_mm = casing_mm or math.inf
    blocked = (
        number
        for number, pipe in enumerate(DROP_PIPES)
        if pipe.coupling_mm + _CASING_CLEARANCE_MM > casing_mm
    )
    first = next(blocked, None)
    by_pipe_mm = math.inf if first is None else PLUNGERS_MM[first - 1] if first else 0
    return min(float(by_pipe_mm), casing_mm - CYLINDER_WALL_MM)
