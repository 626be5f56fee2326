"""Open-Meteo: a block of locations, then a block for each time step that was asked for."""

import re
from dataclasses import replace

from common.engine.messages import gettext_noop
from sizing.engine.record import STAMP_AT_END, WindData
from sizing.engine.site_wind import has_hours
from sizing.readers.assemble import About, place, utc_offset
from sizing.readers.cells import at, fold, number
from sizing.readers.document import Document
from sizing.readers.headings import Heading, Role
from sizing.readers.series import Conventions, read_series
from sizing.readers.table import WindTable, table_at, table_with

_BLOCK = re.compile(rb'\n[ "]*(?=[a-z])(?:[^\n]{0,5000}?[,;\t" _])??time\b', re.IGNORECASE)
_MOST_BLOCKS = 10
_OWN_SPEED = re.compile(r"wind_?speed_\d+m \(.+\)")
_OWN_NAMES = ("temperature_2m", "shortwave_radiation", "wind_direction_", "winddirection_")


def read(document: Document) -> WindData | None:
    sites = table_with(document, "latitude", "longitude", "utc_offset_seconds")
    if sites is None:
        return _without_locations(document)
    if not (blocks := _blocks(document)):
        return None
    sites.stop = blocks[0].start - 1
    places = dict(_place(sites, row) for _, row in sites.rows())
    windy = [table for table in blocks if _has(table, Role.SPEED)]
    if len(windy) > 1:
        document.note(
            "wind-blocks",
            gettext_noop("The file has several tables with wind data. The longest table is used."),
        )
    gusty = [table for table in blocks if _has(table, Role.NOT_MEAN)]
    table = max(windy or gusty or blocks, key=lambda block: (block.stop or 0) - block.start)
    record = _read(table, places)
    zones = {about["station"]: about["utc_offset_hours"] for about in places.values()}
    return _on_local_days(record, zones.get(record.station))


def _without_locations(document: Document) -> WindData | None:
    """A single table, whose block of locations was cut off to suit a spreadsheet."""
    table = table_at(document, document.first)
    names = [fold(name) for name in table.names]
    own = any(map(_OWN_SPEED.fullmatch, names)) and any(n.startswith(_OWN_NAMES) for n in names)
    return _read(table, {}) if own and names[0] == "time" else None


def _read(table: WindTable, places: dict[str, About]) -> WindData:
    """Read one table, whose radiation is the mean of the step before each timestamp."""
    about = {"format": "Open-Meteo", "measured": False, "stamp_position": STAMP_AT_END}
    return read_series(table, _headings(table), about, Conventions(places=places))


def _on_local_days(record: WindData, zone: float | None) -> WindData:
    """Move daily values to their local dates.

    A day's Unix time is its local midnight in UTC: east of Greenwich, on the day before.
    """
    if zone is None or record.utc_offset_hours is None or has_hours(record):
        return record
    times = record.times + round(3600 * (zone - record.utc_offset_hours))
    midnights = (times == times.astype("datetime64[D]")).all()
    return replace(record, times=times, utc_offset_hours=zone) if midnights else record


def _blocks(document: Document) -> list[WindTable]:
    text = document.text
    found = zip(_BLOCK.finditer(text), range(_MOST_BLOCKS), strict=False)
    lines = [text.count(b"\n", 0, match.start()) + 1 for match, _ in found]
    stops = [*lines[1:], text.count(b"\n") + 1]
    return [table_at(document, line, stop) for line, stop in zip(lines, stops, strict=False)]


def _headings(table: WindTable) -> list[Heading]:
    """Return the headings, without winds at pressure levels, far above the ground."""
    return [
        replace(found, role=Role.OTHER) if "hpa" in found.label.lower() else found
        for found in table.headings()
    ]


def _has(table: WindTable, role: Role) -> bool:
    return any(found.role is role for found in _headings(table))


def _place(sites: WindTable, row: list[str]) -> tuple[str, About]:
    identity, latitude, longitude, elevation, offset = (
        at(row, sites.index(name))
        for name in ("location_id", "latitude", "longitude", "elevation", "utc_offset_seconds")
    )
    seconds = number(offset)
    return identity, place(latitude, longitude, elevation) | {
        "station": f"{latitude}, {longitude}" if identity else "",
        "utc_offset_hours": None if seconds is None else utc_offset(str(seconds / 3600)),
    }
