"""Converting a wind record's times to the site's time zone, in which demand is given."""

import numpy as np

from common.engine.arrays import Ints
from sizing.engine.description import PhysicalSite
from sizing.engine.record import WindData
from sizing.engine.sun import zone_of_longitude

FARTHEST_LOCAL_ZONE_HOURS = 3
"""A zone further than this from the longitude's own is taken to be another place's."""


def _within_a_day(hours: float) -> float:
    """Wrap an offset, so that zones across the date line keep the record's calendar."""
    return (hours + 12) % 24 - 12


def assumed_zone(site: PhysicalSite, data: WindData) -> int | None:
    """The longitude's zone, where the site states none and the record's isn't a local one."""
    longitude_deg = data.longitude_deg if site.longitude_deg is None else site.longitude_deg
    if site.utc_offset_hours is not None or data.utc_offset_hours is None or longitude_deg is None:
        return None
    zone = zone_of_longitude(longitude_deg)
    foreign = abs(_within_a_day(zone - data.utc_offset_hours)) > FARTHEST_LOCAL_ZONE_HOURS
    return zone if foreign or data.utc_offset_hours == 0 else None


def shift_hours(site: PhysicalSite, data: WindData) -> float | None:
    """Return the hours from the record's clock to the site's, or None if one is unknown."""
    zone = assumed_zone(site, data) if site.utc_offset_hours is None else site.utc_offset_hours
    if zone is None or data.utc_offset_hours is None:
        return None
    return _within_a_day(zone - data.utc_offset_hours)


def site_hours_of(site: PhysicalSite, data: WindData, seconds: Ints) -> Ints:
    """The hour of the site's clock, counted from 1970, that holds each of the record's seconds."""
    stamps = (seconds + round(3600 * (shift_hours(site, data) or 0))) // 3600
    if not data.typical_year:
        return stamps
    # A typical year is a loop: what the shift pushes off one end comes in at the other.
    year = data.times[0].astype("datetime64[Y]")
    first, end = (year + np.arange(2)).astype("datetime64[h]").astype(np.int64).tolist()
    looped: Ints = first + (stamps - first) % (end - first)
    return looped
