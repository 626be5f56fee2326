"""The steel pump rod: its size, its load and the stroke that is lost as it stretches.

Each upstroke moves the water's weight from the drop pipe to the rod. The rod stretches and the pipe
shortens, both by Hooke's law, before the plunger moves in its cylinder. The limits here are
model-estimated.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from common.engine.arrays import Flags, Floats
from sizing.engine.drop_pipe import inside_and_wall
from sizing.engine.hydraulics import WATER_WEIGHT_N_M3

RODS_IN = {
    **{"7/16": 7 / 16, "1/2": 0.5, "5/8": 0.625, "3/4": 0.75, "7/8": 0.875, "1": 1},
    **{"1 1/8": 1.125, "1 1/4": 1.25, "1 1/2": 1.5, "2": 2},
}
_RODS_MM = 25.4 * np.array(list(RODS_IN.values()))
_STEEL_N_MM2 = 200_000
_STEEL_WEIGHT_N_M3 = 77_000
_SHOCK_FACTOR = 2.0
"""The peak pull of the water column ÷ its weight."""
MOST_STRESS_N_MM2 = 70.0
"""Low, as a threaded rod in water fails by fatigue."""
_WANTED_LOSS, _MOST_LOSS = 0.05, 0.25
"""Shares of the stroke."""
_WIDEST_SHARE = 0.5
"""Of the drop pipe's bore, which must pass the rod's couplings and the water."""


@dataclass(frozen=True)
class Rods:
    """The pump rod for each cylinder and stroke, as arrays."""

    diameter_mm: Floats
    load_n: Floats
    """The peak at its top, with its own weight."""
    lost_stroke_mm: Floats
    strong: Flags
    stiff: Flags


def rods_for(cylinder_mm: ArrayLike, stroke_mm: ArrayLike, head_m: float, length_m: float) -> Rods:
    """Choose the thinnest rod that is strong and stiff enough, or the thickest that fits."""
    bore_mm, stroke = np.broadcast_arrays(np.asarray(cylinder_mm, float), np.asarray(stroke_mm))
    inside_mm, wall_mm2 = inside_and_wall(bore_mm)
    water_n = WATER_WEIGHT_N_M3 * head_m * math.pi / 4 * bore_mm**2 / 1e6
    own_n_mm2 = _STEEL_WEIGHT_N_M3 * length_m / 1e6
    stretch_mm3 = water_n * 1000 * length_m / _STEEL_N_MM2
    of_pipe_mm = stretch_mm3 / wall_mm2

    strong_mm2 = _SHOCK_FACTOR * water_n / max(MOST_STRESS_N_MM2 - own_n_mm2, 1e-9)
    wanted_mm2 = np.maximum(strong_mm2, stretch_mm3 / (_WANTED_LOSS * stroke))
    wanted = _RODS_MM.searchsorted(np.sqrt(4 / math.pi * wanted_mm2))
    thickest = _RODS_MM.searchsorted(_WIDEST_SHARE * inside_mm, "right") - 1
    diameter_mm = _RODS_MM[np.minimum(wanted, thickest)]

    section_mm2 = math.pi / 4 * diameter_mm**2
    lost_mm = stretch_mm3 / section_mm2 + of_pipe_mm
    return Rods(
        diameter_mm=diameter_mm,
        load_n=_SHOCK_FACTOR * water_n + own_n_mm2 * section_mm2,
        lost_stroke_mm=lost_mm,
        strong=section_mm2 >= strong_mm2,
        stiff=lost_mm <= _MOST_LOSS * stroke,
    )


def rod_name(diameter_mm: float) -> str:
    """Name a rod size in US and metric units, such as `5/8 in (16 mm)`."""
    return f"{list(RODS_IN)[int(_RODS_MM.searchsorted(diameter_mm))]} in ({diameter_mm:.0f} mm)"
