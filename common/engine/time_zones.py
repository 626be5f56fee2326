"""Finding the standard time zone at a pair of coordinates."""

from datetime import date, datetime, timedelta
from functools import cache
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError


def standard_offset_hours(latitude_deg: float, longitude_deg: float) -> float | None:
    """Return this year's standard offset from UTC, or None if no zone is known."""
    from tzfpy import get_tz

    return _of_zone(get_tz(longitude_deg, latitude_deg), date.today().year)


@cache
def _of_zone(name: str, year: int) -> float | None:
    """Return a zone's lowest offset that lasts for three months.

    The zone database calls Ireland's summer time its standard, and Morocco turns its clocks back
    only for Ramadan.
    """
    try:
        zone = ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError):
        return None
    offsets = (zone.utcoffset(datetime(year, month, 15)) or timedelta() for month in range(1, 13))
    return sorted(offsets)[2] / timedelta(hours=1)
