"""A wind turbine's electrical output, whether it drives a pump or feeds a house."""

from collections.abc import Sequence

import numpy as np

from common.engine.arrays import Floats
from sizing.engine.description import PhysicalSite
from sizing.engine.hub_wind import hub_factor
from sizing.engine.wind import air_density_kg_m3

CURVE_DENSITY_KG_M3 = 1.225


def curve_speed_factor(site: PhysicalSite, hub_height_m: float) -> float:
    """Return the factor from the measured speed to the speed for reading a power curve.

    Thin air acts as the slower wind that carries the same power.
    """
    density = site.wind.air_density_kg_m3 or air_density_kg_m3(site.altitude_m)
    return float((density / CURVE_DENSITY_KG_M3) ** (1 / 3)) * hub_factor(site, hub_height_m)


def power_kw(curve: Sequence[tuple[float, float]], speeds_m_s: Floats) -> Floats:
    """Interpolate a turbine's power curve, which gives 0 outside its range of speeds."""
    speeds, powers = zip(*curve, strict=True)
    return np.interp(speeds_m_s, speeds, powers, left=0, right=0)
