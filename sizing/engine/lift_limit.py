"""The greatest lift of a classical wind pump, from a maker's table or scaled from one.

On the long stroke, lift × bore² is nearly the same in every row for one rotor. A longer stroke
lifts less in proportion, and a shorter one more, but at most a third more.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from common.engine.arrays import Floats
from sizing.engine import aermotor
from sizing.engine.aermotor import SHORT_STROKE_GAIN

Row = tuple[float, float, float, float]
"""Cylinder and stroke in mm, greatest lift in m, and flow in m³/h."""

USUAL_MAKE = "Aermotor"
_GEARING = 0.3
_SAME_ROTOR, _SAME_PISTON = 0.003, 0.012
"""Shares within which a size is the table's, as one rounded to metric figures is."""


@dataclass(frozen=True)
class LiftTable:
    """One windmill's table of greatest lifts, by cylinder and stroke."""

    make: str
    rows: Sequence[Row]

    def row(self, bore_mm: float, stroke_mm: float) -> Row | None:
        def apart(row: Row) -> float:
            return max(abs(bore_mm / row[0] - 1), abs(stroke_mm / row[1] - 1))

        nearest = min(self.rows, key=apart)
        return nearest if apart(nearest) <= _SAME_PISTON else None

    @property
    def long_stroke_mm(self) -> float:
        return max(row[1] for row in self.rows)

    @property
    def loads(self) -> tuple[list[float], list[float]]:
        """The bores on the long stroke, and each one's lift × bore²."""
        rows = sorted(row for row in self.rows if row[1] == self.long_stroke_mm)
        return [row[0] for row in rows], [row[2] * row[0] ** 2 for row in rows]

    def greatest_lift_m(self, bore_mm: float, stroke_mm: float) -> float:
        if row := self.row(bore_mm, stroke_mm):
            return row[2]
        gain = min(self.long_stroke_mm / stroke_mm, SHORT_STROKE_GAIN)
        return float(np.interp(bore_mm, *self.loads)) * gain / bore_mm**2


_TABLES = {
    aermotor.feet_m(feet): LiftTable(USUAL_MAKE, tuple(aermotor.table_rows(feet)))
    for feet in aermotor.WHEELS_FT
}
_ROTORS_M = np.array(list(_TABLES))
_LOADS_PER_M2 = np.array([min(table.loads[1]) for table in _TABLES.values()]) / _ROTORS_M**2
_STROKES_PER_M = np.array([table.long_stroke_mm for table in _TABLES.values()]) / _ROTORS_M


def usual_table(rotor_m: float, transmission_ratio: float) -> LiftTable | None:
    """Return the table of a listed windmill with the same size and gearing, or None."""
    geared = abs(transmission_ratio / _GEARING - 1) < 0.05
    same = (table for size_m, table in _TABLES.items() if abs(rotor_m / size_m - 1) <= _SAME_ROTOR)
    return next(same, None) if geared else None


def long_stroke_mm(rotor_m: ArrayLike, transmission_ratio: float) -> Floats:
    """Return the stroke that loads this rotor as the table's long strokes load theirs."""
    per_m = np.interp(np.asarray(rotor_m), _ROTORS_M, _STROKES_PER_M)
    return np.asarray(per_m * rotor_m * _GEARING / transmission_ratio)


def greatest_load(rotor_m: ArrayLike, stroke_mm: ArrayLike, transmission_ratio: float) -> Floats:
    """Return the greatest lift in m × bore² in mm², from each windmill's lowest row."""
    long_mm = long_stroke_mm(rotor_m, transmission_ratio)
    gain = np.minimum(long_mm / np.asarray(stroke_mm), SHORT_STROKE_GAIN)
    per_m2 = np.interp(np.asarray(rotor_m), _ROTORS_M, _LOADS_PER_M2)
    return np.asarray(per_m2 * np.square(rotor_m) * gain)
