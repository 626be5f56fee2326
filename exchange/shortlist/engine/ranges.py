"""The range of error of each assumed input, and how to measure it. All are model-estimated."""

from collections.abc import Collection
from dataclasses import dataclass

from common.engine.messages import gettext_noop
from economics.engine.studies.defaults import USUAL_FACTORS
from projects.engine.assumed import DEMAND, PEOPLE
from sizing.engine import modelled_wind

WIND = "wind.monthly_mean_m_s"


@dataclass(frozen=True)
class Range:
    """The lowest and highest factor on an assumed input, with advice on measuring it."""

    low: float
    high: float
    """Multiples of the value that the site has."""
    name: str = ""
    """Empty where the input's own label serves."""
    measure: str = ""
    harder_when_low: bool = False


OTHER = Range(*USUAL_FACTORS)
_LEVEL = gettext_noop("Measure the static water level at the end of the dry season.")
_SUN = Range(
    0.9,
    1.1,
    gettext_noop("Solar irradiation"),
    gettext_noop("Get the site's solar irradiation from a weather station or from satellite data."),
    harder_when_low=True,
)
RANGES = {
    WIND: Range(
        *modelled_wind.FACTORS,
        gettext_noop("Mean wind speed"),
        gettext_noop("Measure the wind at the site, for a year if you can."),
        harder_when_low=True,
    ),
    DEMAND: Range(
        0.5,
        1.5,
        gettext_noop("Water demand"),
        gettext_noop("Count the people and the animals that will use the water."),
    ),
    "water.static_level_m": Range(0.5, 1.5, gettext_noop("Static water level"), _LEVEL),
    "water.pumping_height_m": Range(0.5, 1.5, gettext_noop("Pumping height"), _LEVEL),
    "water.drawdown_m": Range(
        0.5, 2, gettext_noop("Drawdown"), gettext_noop("Measure the drawdown in a pumping test.")
    ),
    "well.yield_m3_per_hour": Range(
        0.5,
        2,
        gettext_noop("Well yield"),
        gettext_noop("Measure the well yield in a pumping test."),
        harder_when_low=True,
    ),
    "wind.site_roughness_m": Range(
        0.3,
        3,
        gettext_noop("Roughness of the terrain"),
        gettext_noop("Look at the trees, crops and buildings around the site."),
    ),
    "sun.irradiation_kwh_m2_per_day": _SUN,
    "sun.clearness_index": _SUN,
}
NOT_SCALED = ("utc_offset_hours", "sun.air_temperature_celsius", "hourly.windiest_hour")
"""A multiple of these means nothing."""


def range_of(key: str) -> Range:
    return RANGES.get(key, OTHER)


def uncertain_keys(assumed: Collection[str], modelled_wind: bool) -> list[str]:
    """Return the inputs to check: those that are assumed, and the wind if it is modelled.

    The number of people is omitted because no design reads it. A demand that is derived from it has
    its own mark.
    """
    return [key for key in dict.fromkeys([*assumed, *[WIND] * modelled_wind]) if key != PEOPLE]
