"""Matching a piston pump to a rotor (Van Meel and Smulders 1989, 3.5.2c and B.1)."""

import math
from dataclasses import dataclass

from sizing.engine.description import WindPump
from sizing.engine.hydraulics import WATER_WEIGHT_N_M3
from sizing.engine.pump_types import PUMP_TYPES

# Common inch sizes. They are a model-estimated guide, and no maker's list.
CYLINDERS_MM = (38, 44, 48, 51, 57, 64, 70, 76, 89, 102, 114, 127, 152, 178, 203, 254, 305)
STROKES_MM = (38, 51, 64, 76, 102, 127, 152, 191, 254, 305, 381, 457)
# Stroke ÷ rotor diameter, from the handbook's geared and directly driven examples.
_GEARED_STROKE_SHARE = 1 / 14
_DIRECT_STROKE_SHARE = 1 / 55


@dataclass(frozen=True)
class Piston:
    """A piston pump's cylinder, stroke and gearing, as matched to a rotor."""

    tip_speed_ratio: float
    transmission_ratio: float
    volumetric_efficiency: float
    effective_stroke_volume_l: float
    stroke_volume_l: float
    stroke_mm: float
    exact_cylinder_mm: float
    cylinder_mm: float
    """The user's cylinder, or the common size nearest the exact one."""
    cylinder_design_speed_m_s: float
    """The design wind speed that `cylinder_mm` and `stroke_mm` would give."""


def _swept_l(cylinder_mm: float, stroke_mm: float) -> float:
    return math.pi / 4 * cylinder_mm**2 * stroke_mm / 1e6


def usual_stroke_mm(rotor_diameter_m: float, transmission_ratio: float) -> float:
    share = _GEARED_STROKE_SHARE if transmission_ratio < 0.75 else _DIRECT_STROKE_SHARE
    return 1000 * rotor_diameter_m * share


def match_piston(
    pump: WindPump,
    rotor_diameter_m: float,
    peak_power_coefficient: float,
    total_head_m: float,
    density_kg_m3: float,
    wanted_speed_m_s: float,
) -> tuple[float, Piston]:
    """Return the design wind speed and the piston that gives it.

    A given cylinder and stroke override the wanted speed.
    """
    kind = PUMP_TYPES[pump.type]
    tip_speed = pump.tip_speed_ratio or kind.tip_speed_ratio
    gearing = pump.transmission_ratio or kind.transmission_ratio
    efficiency = pump.volumetric_efficiency or kind.volumetric_efficiency
    litres_per_speed_squared = (
        1000 * density_kg_m3 * math.pi**2 * (rotor_diameter_m / 2) ** 3 * peak_power_coefficient
    ) / (WATER_WEIGHT_N_M3 * total_head_m * tip_speed * gearing)

    def design_speed_m_s(cylinder_mm: float, stroke_mm: float) -> float:
        return math.sqrt(_swept_l(cylinder_mm, stroke_mm) * efficiency / litres_per_speed_squared)

    speed_m_s = wanted_speed_m_s
    if pump.cylinder_mm and pump.stroke_mm:
        speed_m_s = design_speed_m_s(pump.cylinder_mm, pump.stroke_mm)
    effective_l = litres_per_speed_squared * speed_m_s**2
    swept_l = effective_l / efficiency

    if pump.stroke_mm:
        stroke_mm = pump.stroke_mm
    elif pump.cylinder_mm:
        stroke_mm = swept_l / _swept_l(pump.cylinder_mm, 1)
    else:
        stroke_mm = _nearest(STROKES_MM, usual_stroke_mm(rotor_diameter_m, gearing))
    exact_mm = math.sqrt(swept_l / _swept_l(1, stroke_mm))
    in_range = 0.9 * CYLINDERS_MM[0] <= exact_mm <= 1.1 * CYLINDERS_MM[-1]
    cylinder_mm = pump.cylinder_mm or (_nearest(CYLINDERS_MM, exact_mm) if in_range else exact_mm)
    return speed_m_s, Piston(
        tip_speed_ratio=tip_speed,
        transmission_ratio=gearing,
        volumetric_efficiency=efficiency,
        effective_stroke_volume_l=effective_l,
        stroke_volume_l=swept_l,
        stroke_mm=stroke_mm,
        exact_cylinder_mm=exact_mm,
        cylinder_mm=cylinder_mm,
        cylinder_design_speed_m_s=design_speed_m_s(cylinder_mm, stroke_mm),
    )


def _nearest(sizes: tuple[int, ...], wanted: float) -> float:
    return float(min(sizes, key=lambda size: abs(size - wanted)))
