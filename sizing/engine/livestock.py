"""How much more livestock drink in the heat. docs/demand.md gives the sources."""

from collections.abc import Sequence

import numpy as np

from common.engine.units import US_UNITS

MILD_CELSIUS = (70 - 32) / 1.8
"""A herd's daily figure holds up to this mean of day and night."""
_TABLE_CELSIUS = (MILD_CELSIUS, (80 - 32) / 1.8, (90 - 32) / 1.8)
_DRY_COW_GALLONS, _COW_IN_MILK_GALLONS = (10.8, 12.4, 17.6), (16.3, 17.9, 21.6)
"""A beef cow's daily water at those temperatures (Winchester and Morris 1956; NRC 1996)."""
_IN_MILK = ("milk-cows", "sows")

_AERMOTOR_GALLONS = {"milk-cows": 35, "cattle": 15, "horses": 12, "pigs": 4, "sheep-goats": 2}
AERMOTOR_L_PER_DAY = {
    species: gallons * float(US_UNITS["l_per_day"].size)
    for species, gallons in _AERMOTOR_GALLONS.items()
}
"""What that maker of windmills allows for one animal in the United States."""


def heat_factors(species: str, air_celsius: Sequence[float] | None) -> tuple[float, ...]:
    """Return each month's water use ÷ that in mild weather, extrapolated past the table."""
    if air_celsius is None:
        return (1.0,) * 12
    gallons = _COW_IN_MILK_GALLONS if species in _IN_MILK else _DRY_COW_GALLONS
    slope = (gallons[-1] - gallons[-2]) / (_TABLE_CELSIUS[-1] - _TABLE_CELSIUS[-2])
    beyond = slope * np.maximum(np.subtract(air_celsius, _TABLE_CELSIUS[-1]), 0)
    return tuple(((np.interp(air_celsius, _TABLE_CELSIUS, gallons) + beyond) / gallons[0]).tolist())
