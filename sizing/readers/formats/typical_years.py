"""Weather files for energy simulation: EPW, TMY3 and PVGIS."""

import re
from dataclasses import replace

from sizing.engine.record import STAMP_AT_END, STAMP_AT_MIDDLE, WindData
from sizing.readers.assemble import place, utc_offset
from sizing.readers.cells import at, fold, number
from sizing.readers.document import Document, separator_of
from sizing.readers.headings import Heading, Role, meaning
from sizing.readers.series import Conventions, read_series
from sizing.readers.table import WindTable, table_at, table_with

_VALUE = r"[^:]*:\W*?(-?\d+(?:[.,]\d+)?)"
_PVGIS_EPW_SITE = ["unknown", "-", "unknown", "ecmwf/era"]
_EPW_FIELDS = 35
_EPW_COLUMNS = {
    0: meaning("Year", "year"),
    1: meaning("Month", "month"),
    2: meaning("Day", "day"),
    3: meaning("Hour", "hour"),
    4: meaning("Minute", "minute"),
    6: meaning("Dry bulb temperature", "temperature (C)", 99.9),
    13: meaning("Global horizontal radiation", "GHI (W/m2)", 9999),
    20: meaning("Wind direction", "direction", 999),
    21: meaning("Wind speed", "speed (m/s)", 999),
}


def read_epw(document: Document) -> WindData | None:
    site = document.cells(document.first)
    if fold(at(site, 0)) != "location":
        return None
    lines = (i for i, text in enumerate(document.folded[:40]) if "data periods" in text[:14])
    if (periods := next(lines, None)) is None:
        return None
    headings = [_EPW_COLUMNS.get(i, Heading(str(i + 1), Role.OTHER)) for i in range(_EPW_FIELDS)]
    names = [heading.label for heading in headings]
    table = WindTable(document, separator_of(document.head[periods]), names, periods + 1)
    per_hour = number(at(document.cells(periods), 2)) or 1
    # Hour 1 runs from 00:00 to 01:00, and the minute says where in it an interval ends.
    shift_s = -3600
    if 1 < per_hour <= 60:
        shift_s -= round(3600 / per_hour)
    else:
        headings[4] = Heading("Minute", Role.OTHER)
    if table.sample and (number(at(table.sample[0], 0)) or 0) < 1800:
        headings[0] = Heading("Year", Role.OTHER)
    about = place(at(site, 6), at(site, 7), at(site, 9)) | {
        "format": "EPW",
        "station": at(site, 1),
        "utc_offset_hours": utc_offset(at(site, 8)),
    }
    typical = bool(re.search(r"tmy|iwec|try|cwec|swera", fold(at(site, 4))))
    record = read_series(table, headings, about, Conventions(shift_s, typical_year=typical))
    offset_hours = _pvgis_offset_hours(document, periods)
    if offset_hours is None and [fold(cell) for cell in site[1:5]] != _PVGIS_EPW_SITE:
        return record
    # PVGIS writes the rows of its CSV file, in UTC, whatever zone the first line names. Here it
    # counts the sunshine's offset from the hour's end.
    position = STAMP_AT_MIDDLE - (0 if offset_hours is None else 1 + offset_hours)
    return replace(record, utc_offset_hours=0.0, stamp_position=position, measured=False)


def _pvgis_offset_hours(document: Document, stop: int) -> float | None:
    """How long after its stamp the sunshine was seen."""
    hours = number(document.search("irradiance time offset" + _VALUE, stop))
    return hours if hours is not None and abs(hours) <= 1 else None


def read_tmy3(document: Document) -> WindData | None:
    table = table_with(document, "date (mm/dd/yyyy)", "time (hh:mm)", "wspd (m/s)")
    if table is None:
        return None
    above = map(document.cells, range(table.start - 1))
    site = next((row for row in above if number(at(row, 4)) is not None), [])
    about = place(at(site, 4), at(site, 5), at(site, 6)) | {
        "format": "TMY3",
        "station": at(site, 1),
        "utc_offset_hours": utc_offset(at(site, 3)),
        "measured": True,
        "stamp_position": STAMP_AT_END,
    }
    return read_series(table, table.headings(), about, Conventions(typical_year=True))


def read_pvgis(document: Document) -> WindData | None:
    """Read a PVGIS typical year or hourly series.

    The series' irradiance is on a tilted plane, so it is ignored.
    """
    lines = (i for i, text in enumerate(document.folded[:60]) if re.match(r'"?time.*ws10m', text))
    line = next(lines, None)
    if line is None or not document.search(r"(latitude \(decimal degrees\)|g\([hi]\))", 60):
        return None
    table = table_at(document, line)
    headings = table.described(
        {
            "time(utc)": "time",
            "time": "time",
            "t2m": "temperature (C)",
            "g(h)": "GHI (W/m2)",
            "ws10m": "speed 10 m (m/s)",
            "wd10m": "direction",
        }
    )
    if legend := re.search(rb"\n[,;\t ]*\n\"?[A-Za-z]", document.text[-3000:]):
        stop = document.text.count(b"\n", 0, max(0, len(document.text) - 3000) + legend.end())
        table.stop = stop if stop > table.start else None
    stated = (
        document.search(name + _VALUE, line) for name in ("latitude", "longitude", "elevation")
    )
    about = place(*stated) | {"format": "PVGIS", "utc_offset_hours": 0.0, "measured": False}
    about["stamp_position"] = STAMP_AT_MIDDLE - (_pvgis_offset_hours(document, line) or 0)
    typical = table.index("time(utc)") is not None
    return read_series(table, headings, about, Conventions(typical_year=typical))
