"""The checks of a whole piston pump in its well: lift, rod, drop pipe and casing."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from common.engine.arrays import Floats
from common.engine.messages import Message, gettext_noop
from sizing.engine import lift_limit
from sizing.engine.description import PhysicalSite
from sizing.engine.drop_pipe import (
    PLUNGERS_MM,
    drop_pipe_for,
    least_casing_mm,
    widest_cylinder_mm,
)
from sizing.engine.lift_limit import LiftTable
from sizing.engine.needs import Needs
from sizing.engine.pump_rod import Rods, rod_name, rods_for
from sizing.engine.pump_types import PUMP_TYPES

FAULTS = ("lift-limit", "rod-load", "rod-stretch", "well-bore")
"""The codes of what `PistonChecks.faults` finds."""
_GRAVITY_M_S2 = 9.81
_TRIED_BORES_MM = np.union1d(np.geomspace(10, 1000, 120), PLUNGERS_MM)
_LEAST_SHARE_KEPT = 0.1

_PAST_THE_TABLE = gettext_noop(
    "The total head of %(head_m)s is %(excess_m)s above the limit of %(limit_m)s. The pumping "
    "table from %(make)s gives that limit for a rotor of %(rotor_m)s with a cylinder of "
    "%(cylinder_mm)s and a stroke of %(stroke_mm)s."
)
_PAST_THE_LAW = gettext_noop(
    "The total head of %(head_m)s is %(excess_m)s above the limit of %(limit_m)s for a rotor of "
    "%(rotor_m)s with a cylinder of %(cylinder_mm)s and a stroke of %(stroke_mm)s. That limit is "
    "scaled from the pumping table from %(make)s."
)


@dataclass(frozen=True)
class PistonChecks:
    """Checks any rotor, cylinder and stroke for the site's wind pump at the greatest head."""

    site: PhysicalSite
    table: LiftTable | None = None
    """Its maker's. Without one, a classical mill is held to the usual table."""
    peak_head_m: float | None = None
    """In place of the site's head, where a pipe's friction raises it."""

    @cached_property
    def _needs(self) -> Needs:
        return Needs.of(self.site)

    @cached_property
    def head_m(self) -> float:
        return self.peak_head_m or self._needs.greatest_head_m

    @cached_property
    def setting_depth_m(self) -> float:
        return self._needs.cylinder_depth_m

    @property
    def _classical(self) -> bool:
        return PUMP_TYPES[self.site.wind_pump.type].classical

    @property
    def gearing(self) -> float:
        pump = self.site.wind_pump
        return pump.transmission_ratio or PUMP_TYPES[pump.type].transmission_ratio

    def rods(self, bore_mm: ArrayLike, stroke_mm: ArrayLike) -> Rods:
        return rods_for(bore_mm, stroke_mm, self.head_m, self.setting_depth_m)

    def plunger_stroke_mm(self, bore_mm: ArrayLike, stroke_mm: ArrayLike) -> Floats:
        """Return the stroke that remains after the rod and the drop pipe stretch.

        A stated volumetric efficiency already includes that loss.
        """
        stroke = np.asarray(stroke_mm, dtype=float)
        if self.site.wind_pump.volumetric_efficiency:
            return stroke
        lost_mm = self.rods(bore_mm, stroke).lost_stroke_mm
        return np.asarray(np.maximum(stroke - lost_mm, _LEAST_SHARE_KEPT * stroke))

    def table_for(self, rotor_m: float) -> LiftTable | None:
        usual = lift_limit.usual_table(rotor_m, self.gearing) if self._classical else None
        return self.table or usual

    def greatest_lift_m(self, rotor_m: float, bore_mm: float, stroke_mm: float) -> float:
        """Return the greatest lift, which is infinite for a type that no table covers."""
        if self.table:
            return self.table.greatest_lift_m(bore_mm, stroke_mm)
        if not self._classical:
            return math.inf
        by_law_m = float(lift_limit.greatest_load(rotor_m, stroke_mm, self.gearing)) / bore_mm**2
        table = self.table_for(rotor_m)
        return max(by_law_m, table.greatest_lift_m(bore_mm, stroke_mm) if table else 0)

    def widest_mm(self, rotors_m: Floats, strokes_mm: Floats) -> Floats:
        """Return the bore up to which every cylinder passes, as rotors × strokes."""
        rods = self.rods(_TRIED_BORES_MM, strokes_mm[:, None])
        passed = np.logical_and.accumulate(rods.strong & rods.stiff, axis=1)
        by_rod_mm = np.where(passed, _TRIED_BORES_MM, 0).max(axis=1)
        widest_mm = np.minimum(by_rod_mm, widest_cylinder_mm(self.site.well.diameter_mm))
        load = lift_limit.greatest_load(rotors_m[:, None], strokes_mm, self.gearing)
        by_lift_mm = np.sqrt(load / self.head_m) if self._classical else np.inf * load
        return np.asarray(np.minimum(widest_mm, by_lift_mm))

    def passes(self, rotor_m: float, bore_mm: float, stroke_mm: float) -> bool:
        return next(self.faults(rotor_m, bore_mm, stroke_mm), None) is None

    def faults(self, rotor_m: float, bore_mm: float, stroke_mm: float) -> Iterator[Message]:
        yield from self._casing_faults(bore_mm)
        yield from self._lift_faults(rotor_m, bore_mm, stroke_mm)
        yield from self._rod_faults(bore_mm, stroke_mm)

    def _casing_faults(self, bore_mm: float) -> Iterator[Message]:
        casing_mm = self.site.well.diameter_mm
        if casing_mm and bore_mm > widest_cylinder_mm(casing_mm):
            text = gettext_noop(
                "The well diameter of %(bore_mm)s is too small. A cylinder of %(cylinder_mm)s on "
                "a drop pipe of %(pipe)s needs %(least_bore_mm)s, including the couplings."
            )
            values = {
                "bore_mm": casing_mm,
                "cylinder_mm": bore_mm,
                "pipe": drop_pipe_for(bore_mm).name,
                "least_bore_mm": least_casing_mm(bore_mm),
            }
            yield Message("well-bore", text, values)

    def _lift_faults(self, rotor_m: float, bore_mm: float, stroke_mm: float) -> Iterator[Message]:
        limit_m = self.greatest_lift_m(rotor_m, bore_mm, stroke_mm)
        if self.head_m > limit_m * (1 + 1e-6):
            table = self.table_for(rotor_m)
            values = {
                "head_m": self.head_m,
                "excess_m": self.head_m - limit_m,
                "limit_m": limit_m,
                "make": table.make if table else lift_limit.USUAL_MAKE,
                "rotor_m": rotor_m,
                "cylinder_mm": bore_mm,
                "stroke_mm": stroke_mm,
            }
            listed = table and table.row(bore_mm, stroke_mm)
            yield Message("lift-limit", _PAST_THE_TABLE if listed else _PAST_THE_LAW, values)

    def _rod_faults(self, bore_mm: float, stroke_mm: float) -> Iterator[Message]:
        rod = self.rods(bore_mm, stroke_mm)
        values = {"rod": rod_name(float(rod.diameter_mm)), "depth_m": self.setting_depth_m}
        if not rod.strong:
            text = gettext_noop(
                "At a depth of %(depth_m)s, the load on the pump rod is %(load_kg)s. That is too "
                "much for a rod of %(rod)s, which is the thickest rod that fits in the drop pipe."
            )
            yield Message("rod-load", text, values | {"load_kg": load_kg(rod)})
        elif not rod.stiff:
            text = gettext_noop(
                "At a depth of %(depth_m)s, a pump rod of %(rod)s and its drop pipe stretch by "
                "%(lost_mm)s. That is too large a part of the stroke of %(stroke_mm)s."
            )
            lost = {"lost_mm": float(rod.lost_stroke_mm), "stroke_mm": stroke_mm}
            yield Message("rod-stretch", text, values | lost)


def load_kg(rod: Rods) -> float:
    """One rod's peak load, as the mass that weighs as much."""
    return float(f"{rod.load_n / _GRAVITY_M_S2:.3g}")
