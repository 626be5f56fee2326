"""The cylinders and strokes that exist and pass their checks, and the rotors that they suit."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from common.engine.arrays import Floats
from sizing.engine.description import PhysicalSite
from sizing.engine.design import Design
from sizing.engine.drop_pipe import CYLINDER_WALL_MM
from sizing.engine.kinds.sizes import Market
from sizing.engine.piston import STROKES_MM, usual_stroke_mm
from sizing.engine.piston_checks import PistonChecks

_TRIES, _ROUNDS = 64, 6


@dataclass(frozen=True)
class Cylinders:
    """The cylinders and strokes that a wind pump can have.

    Bore² × the plunger's stroke is proportional to the rotor's diameter³ × the design wind speed².
    """

    constant: float
    bores_mm: tuple[float, float]
    strokes_mm: tuple[float, float]
    transmission_ratio: float
    checks: PistonChecks | None
    """None where a cylinder need only fit the well, and loses no stroke."""
    casing_mm: float

    @staticmethod
    def of(site: PhysicalSite, design: Design, market: Market) -> "Cylinders | None":
        """Return a site's cylinders, or None for a pump with no piston or its own curve."""
        pump, piston = site.wind_pump, design.piston
        if piston is None or pump.curve:
            return None
        swept = piston.exact_cylinder_mm**2 * piston.stroke_mm
        return Cylinders(
            constant=swept / (design.rotor_diameter_m**3 * design.design_wind_speed_m_s**2),
            bores_mm=(pump.cylinder_mm,) * 2 if pump.cylinder_mm else market.cylinders_mm,
            strokes_mm=(pump.stroke_mm or STROKES_MM[0], pump.stroke_mm or STROKES_MM[-1]),
            transmission_ratio=piston.transmission_ratio,
            checks=PistonChecks(site) if market.checks_whole_pump else None,
            casing_mm=site.well.diameter_mm or math.inf,
        )

    @property
    def unchecked(self) -> "Cylinders":
        """Return all manufactured cylinders, whether or not they suit the rotor and well."""
        return replace(self, checks=None, casing_mm=math.inf)

    def passes(self, rotor_m: float, bore_mm: float, stroke_mm: float) -> bool:
        if self.checks:
            return self.checks.passes(rotor_m, bore_mm, stroke_mm)
        return bore_mm + CYLINDER_WALL_MM <= self.casing_mm

    def speed_m_s(self, rotor_m: float, bore_mm: float, stroke_mm: float) -> float:
        return math.sqrt(float(self._swept(bore_mm, stroke_mm)) / (self.constant * rotor_m**3))

    def speeds_m_s(self, rotors_m: Floats) -> tuple[Floats, Floats]:
        """The least and the greatest design wind speed that each rotor can have."""
        widest_mm = self._widest_mm(rotors_m)
        made = widest_mm >= self.bores_mm[0]
        least = np.where(made, self._swept(self.bores_mm[0], self._strokes), np.inf).min(axis=1)
        most = np.where(made, self._swept(widest_mm, self._strokes), 0).max(axis=1)
        per_speed = self.constant * rotors_m**3
        return np.sqrt(least / per_speed) * (1 - 1e-9), np.sqrt(most / per_speed) * (1 + 1e-9)

    def piston_mm(self, rotor_m: float, speed_m_s: float) -> tuple[float, float]:
        """The bore, and the common stroke nearest the usual one that gives a bore within reach."""
        swept, low_mm = self.constant * rotor_m**3 * speed_m_s**2, self.bores_mm[0]
        usual_mm = usual_stroke_mm(rotor_m, self.transmission_ratio)
        offers = zip(self._strokes, self._widest_mm(np.array([rotor_m]))[0], strict=True)
        enough = [
            (float(stroke_mm), float(high_mm))
            for stroke_mm, high_mm in offers
            if high_mm >= low_mm and self._swept(high_mm, stroke_mm) >= swept * (1 - 1e-8)
        ]
        if not enough and (self.checks or self.casing_mm < math.inf):
            return self.unchecked.piston_mm(rotor_m, speed_m_s)
        within = [offer for offer in enough if self._swept(low_mm, offer[0]) <= swept]
        if not within:
            bore_mm = low_mm if enough else self.bores_mm[1]
            longest_mm = enough[0][0] if enough else swept / bore_mm**2
            return bore_mm, _least(lambda mm: self._swept(bore_mm, mm), swept, 1, longest_mm)
        stroke_mm, high_mm = min(within, key=lambda offer: abs(offer[0] - usual_mm))
        high_mm = min(high_mm, 4 * math.sqrt(swept / stroke_mm))
        return _least(lambda mm: self._swept(mm, stroke_mm), swept, low_mm, high_mm), stroke_mm

    @cached_property
    def _strokes(self) -> Floats:
        shortest, longest = self.strokes_mm
        return np.array([shortest, *(mm for mm in STROKES_MM if shortest < mm <= longest)], float)

    def _widest_mm(self, rotors_m: Floats) -> Floats:
        """Return the widest usable bore, as rotors × strokes."""
        widest_mm = np.full((rotors_m.size, self._strokes.size), self.casing_mm - CYLINDER_WALL_MM)
        if self.checks:
            widest_mm = self.checks.widest_mm(rotors_m, self._strokes)
        return np.asarray(np.minimum(widest_mm, self.bores_mm[1]))

    def _swept(self, bore_mm: ArrayLike, stroke_mm: ArrayLike) -> Floats:
        if self.checks:
            stroke_mm = self.checks.plunger_stroke_mm(bore_mm, stroke_mm)
        return np.asarray(np.square(bore_mm) * stroke_mm)


def _least(swept: Callable[[Floats], Floats], wanted: float, low: float, high: float) -> float:
    """The least size that sweeps what is wanted. The rod's size makes that rise in steps."""
    for _ in range(_ROUNDS):
        sizes = np.linspace(low, high, _TRIES)
        enough = swept(sizes) >= wanted
        first = int(enough.argmax()) if enough.any() else _TRIES - 1
        low, high = sizes[max(first - 1, 0)], sizes[first]
    return float(high)
