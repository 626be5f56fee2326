"""Monthly solar irradiation on a fixed solar array that faces the equator.

Each month is represented by its mean day. The diffuse share follows Page's monthly correlation,
and the tilt the isotropic sky of Liu, Jordan and Klein. The method credits a low sun with too much
beam, so it overstates winter on steep arrays: by up to 7% at 36° of latitude and 30% at 55°,
against hourly weather, with the tilt equal to the latitude.
"""

import math
from collections.abc import Sequence
from functools import lru_cache

from common.engine.messages import gettext_noop, refusal

SOLAR_CONSTANT_KW_M2 = 1.367
LEAST_TILT_DEG = 10.0
"""At which rain washes the panels. Haier's manual for its HTC-60H asks for 10 to 15°."""
GROUND_REFLECTANCE = 0.2
MEAN_DAYS = (17, 47, 75, 105, 135, 162, 198, 228, 258, 288, 318, 344)
"""For each month, the day of the year whose sunshine above the air is nearest the month's mean."""
TWILIGHT_KWH_M2_PER_DAY = 0.3
"""What a month at the edge of polar night may receive beyond the sunshine of its mean day."""


def ordered_tilt_deg(latitude_deg: float, stated_deg: float | None) -> float:
    """Return the tilt to order: as stated, or else the latitude but at least the minimum."""
    return max(abs(latitude_deg), LEAST_TILT_DEG) if stated_deg is None else stated_deg


def irradiation_on_array_kwh_m2_per_day(
    latitude_deg: float, clearness_index: Sequence[float], tilt_deg: float
) -> tuple[float, ...]:
    """Mean daily irradiation on the array, from January. On the equator the array faces south."""
    return _on_array(latitude_deg, tuple(clearness_index), tilt_deg)


def clearness_index(
    latitude_deg: float, horizontal_kwh_m2_per_day: Sequence[float]
) -> tuple[float, ...]:
    """Return the share of extraterrestrial irradiation that reaches the ground, by month.

    A month of polar night, or one lit mainly by twilight, gives 0.
    """
    _check_twelve(horizontal_kwh_m2_per_day)
    ceilings = extraterrestrial_kwh_m2_per_day(latitude_deg)
    months = list(zip(horizontal_kwh_m2_per_day, ceilings, strict=True))
    for month, (ground, ceiling) in enumerate(months, start=1):
        dark = ceiling < TWILIGHT_KWH_M2_PER_DAY
        limit = ceiling + TWILIGHT_KWH_M2_PER_DAY if dark else ceiling
        if not 0 <= ground <= limit:
            raise refusal(
                "impossible-irradiation",
                gettext_noop(
                    "At this latitude, irradiation in %(month)s must be between 0 and "
                    "%(limit_kwh_m2_per_day)s. Check the latitude and the unit: 1 kWh is 3.6 MJ."
                ),
                month=month,
                limit_kwh_m2_per_day=limit,
            )
    return tuple(ground / ceiling if 0 < ground <= ceiling else 0.0 for ground, ceiling in months)


def zone_of_longitude(longitude_deg: float) -> int:
    """The whole hours east of UTC whose noon is nearest the sun's."""
    return round(longitude_deg / 15)


def extraterrestrial_kwh_m2_per_day(latitude_deg: float) -> tuple[float, ...]:
    """Daily irradiation on a level surface above the air, from January."""
    return tuple(level for level, _ in _above_the_air(latitude_deg, 0.0))


@lru_cache(maxsize=1024)
def _on_array(
    latitude_deg: float, clearness: tuple[float, ...], tilt_deg: float
) -> tuple[float, ...]:
    _check_twelve(clearness)
    if not all(0 <= index <= 1 for index in clearness):
        raise refusal("clearness-range", gettext_noop("A clearness index must be between 0 and 1."))
    if not 0 <= tilt_deg <= 90:
        raise refusal("tilt-range", gettext_noop("The array's tilt must be between 0° and 90°."))
    sky_view = (1 + math.cos(math.radians(tilt_deg))) / 2
    reflected = GROUND_REFLECTANCE * (1 - sky_view)
    months = []
    for index, (level, tilted) in zip(
        clearness, _above_the_air(latitude_deg, tilt_deg), strict=True
    ):
        diffuse = _diffuse_fraction(index)
        months.append(index * ((1 - diffuse) * tilted + (diffuse * sky_view + reflected) * level))
    return tuple(months)


@lru_cache(maxsize=256)
def _above_the_air(latitude_deg: float, tilt_deg: float) -> tuple[tuple[float, float], ...]:
    """Each mean day's kWh/m² on a level and on a tilted plane."""
    if not -90 <= latitude_deg <= 90:
        raise refusal("latitude-range", gettext_noop("Latitude must be between −90° and 90°."))
    # The south mirrors the north, with the seasons reversed.
    hemisphere = -1 if latitude_deg < 0 else 1
    latitude = math.radians(abs(latitude_deg))
    # A plane tilted towards the equator is parallel to level ground at this latitude.
    parallel = latitude - math.radians(tilt_deg)
    days = []
    for day in MEAN_DAYS:
        declination = hemisphere * math.radians(23.45) * math.sin(math.tau * (284 + day) / 365)
        sun_kw_m2 = SOLAR_CONSTANT_KW_M2 * (1 + 0.033 * math.cos(math.tau * day / 365))
        sunset = _sunset_angle(latitude, declination)
        shaded = min(sunset, _sunset_angle(parallel, declination))
        level = sun_kw_m2 * _full_sun_hours(latitude, declination, sunset)
        tilted = sun_kw_m2 * _full_sun_hours(parallel, declination, shaded)
        days.append((level, tilted))
    return tuple(days)


def _sunset_angle(latitude: float, declination: float) -> float:
    return math.acos(max(-1.0, min(1.0, -math.tan(latitude) * math.tan(declination))))


def _full_sun_hours(latitude: float, declination: float, sunset: float) -> float:
    """The cosine of the sun's incidence, integrated over the hours from −sunset to sunset."""
    swinging = math.cos(latitude) * math.cos(declination) * math.sin(sunset)
    steady = math.sin(latitude) * math.sin(declination) * sunset
    return max(0.0, 24 / math.pi * (swinging + steady))


def _diffuse_fraction(clearness: float) -> float:
    # No real month is clearer than about 0.8, and the line would soon fall below zero.
    return 1 - 1.13 * min(clearness, 0.8)


def _check_twelve(values: Sequence[float]) -> None:
    if len(values) != 12:
        raise refusal(
            "not-twelve-months",
            gettext_noop("Enter twelve monthly values. You entered %(count)s."),
            count=len(values),
        )
