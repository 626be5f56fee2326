"""The wind and the air at the hub (Van Meel and Smulders 1989, 3.3 and Appendix A)."""

import math

from common.engine.messages import gettext_noop

BLENDING_HEIGHT_M = 60.0
"""Above this height the wind is taken to be the same over the station and the site."""

TERRAINS = (
    (0.005, gettext_noop("Flat: beach, water, snow")),
    (0.03, gettext_noop("Open: short grass, airfield, bare fields")),
    (0.10, gettext_noop("Tall grass or low crops")),
    (0.25, gettext_noop("Rough: tall crops, scattered trees")),
    (0.50, gettext_noop("Very rough: forest, orchards")),
    (1.0, gettext_noop("Village or suburb")),
    (2.0, gettext_noop("Town centre or forest clearing")),
)
"""Roughness lengths in metres, from the handbook's Table A.4."""

_DRY_AIR_J_KG_K = 287.05
_AIR_TEMPERATURE_K = 293.15


def hub_speed_factor(
    measured_height_m: float, measured_roughness_m: float, hub_height_m: float, roughness_m: float
) -> float:
    """Speed at the hub ÷ speed at the station, by logarithmic profiles that meet at 60 m."""
    return (
        math.log(BLENDING_HEIGHT_M / measured_roughness_m) * math.log(hub_height_m / roughness_m)
    ) / (
        math.log(BLENDING_HEIGHT_M / roughness_m)
        * math.log(measured_height_m / measured_roughness_m)
    )


def air_density_kg_m3(altitude_m: float) -> float:
    """Return the density of dry air at 20 °C, at the standard atmosphere's pressure."""
    pressure_pa = 101_325 * math.pow(1 - 2.25577e-5 * altitude_m, 5.25588)
    return pressure_pa / (_DRY_AIR_J_KG_K * _AIR_TEMPERATURE_K)


def wind_power_w_m2(speed_m_s: float, density_kg_m3: float) -> float:
    return 0.5 * density_kg_m3 * speed_m_s**3
