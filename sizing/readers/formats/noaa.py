"""Airport and synoptic reports: NOAA's ISD, ISD-Lite and GSOD, and Iowa Mesonet's ASOS."""

import math
import re
from dataclasses import replace

from common.engine.messages import gettext_noop
from sizing.engine.record import WindData
from sizing.readers.cells import UNREADABLE, at, number
from sizing.readers.document import Document
from sizing.readers.flags import FLAGGED
from sizing.readers.headings import Heading, Role, meaning
from sizing.readers.series import read_series
from sizing.readers.table import WindTable, table_with

_OBSERVED = {"measured": True, "utc_offset_hours": 0.0}
_STATION = {
    name: name for name in ("station", "date", "latitude", "longitude", "elevation", "name")
}
SUSPECT_OR_WRONG = ("2", "3", "6", "7")
_LITE_ROW = re.compile(r"\s*(19|20)\d\d\s+\d\d?\s+\d\d?\s+\d\d?(\s+-?\d+){8}\s*")
_RAW_ROW = re.compile(r"\d{4}\w{6}\d{5}\d{12}.[+-]\d{5}[+-]\d{6}.{46}[+-]\d{4}")


def read_isd(document: Document) -> WindData | None:
    if _RAW_ROW.match(document.head[document.first]):
        document = _raw_as_table(document)
        names = ["STATION", "DATE", "LATITUDE", "LONGITUDE", "WND", "TMP"]
        table: WindTable | None = WindTable(document, "\t", names, 0)
    else:
        table = table_with(document, "date", "wnd")
    if table is None or not any(
        cell.count(",") == 4 for cell in table.sampled(table.index("wnd") or 0)
    ):
        return None
    known = _STATION | {"wnd": "speed (0.1 m/s)", "tmp": "temperature (0.1 C)"}
    parsers = {Role.SPEED: _speed, Role.TEMPERATURE: _temperature}
    headings = [replace(found, parse=parsers.get(found.role)) for found in table.described(known)]
    headings.append(Heading("", Role.DIRECTION, parse=_direction, column=table.index("wnd")))
    return read_series(table, headings, _OBSERVED | {"format": "NOAA ISD"})


def _raw_as_table(document: Document) -> Document:
    """The fixed-width original, line for line in the layout of the CSV."""

    def row(line: str) -> str:
        if not _RAW_ROW.match(line):
            return line[:60].replace("\t", " ")
        position = int(line[28:34]) / 1000, int(line[34:41]) / 1000
        wind = ",".join([line[60:63], line[63], line[64], line[65:69], line[69]])
        fields = (line[4:15], line[15:27], *position, wind, f"{line[87:92]},{line[92:93]}")
        return "\t".join(map(str, fields))

    text = "\n".join(map(row, document.text.decode(errors="replace").split("\n")))
    return Document(text.encode(), document.choices, document.progress)


def _checked(value: str, quality: str, gap: int) -> float:
    found = number(value)
    if found is None or found == gap:
        return math.nan
    return FLAGGED if quality in SUSPECT_OR_WRONG else found


def _speed(field: str) -> float:
    """Parse the speed in an ISD wind field.

    WND is direction, its quality, type, speed and its quality. Type C is calm.
    """
    parts = field.split(",")
    if len(parts) != 5:
        return UNREADABLE if re.search(r"\d", field) else math.nan
    return 0.0 if parts[2:4] == ["C", "9999"] else _checked(parts[3], parts[4], 9999)


def _direction(field: str) -> float:
    parts = field.split(",")
    return _checked(parts[0], at(parts, 1), 999)


def _temperature(field: str) -> float:
    parts = field.split(",")
    return _checked(parts[0], at(parts, 1), 9999)


def _by_position(count: int, known: dict[int, Heading]) -> list[Heading]:
    return [known.get(i, Heading(str(i + 1), Role.OTHER)) for i in range(count)]


def read_isd_lite(document: Document) -> WindData | None:
    if not _LITE_ROW.fullmatch(document.head[document.first]):
        return None
    known = {i: meaning(name, name) for i, name in enumerate(("Year", "Month", "Day", "Hour"))} | {
        4: meaning("Air temperature", "temperature (0.1 C)", -9999),
        7: meaning("Wind direction", "direction", -9999, 0),
        8: meaning("Wind speed", "speed (0.1 m/s)", -9999),
    }
    headings = _by_position(12, known)
    table = WindTable(document, " ", [found.label for found in headings], document.first)
    return read_series(table, headings, _OBSERVED | {"format": "NOAA ISD-Lite"})


def read_gsod(document: Document) -> WindData | None:
    table = table_with(document, "wdsp", "mxspd")
    if table is None:
        return None
    known = _STATION | {
        "stn---": "station",
        "yearmoda": "date",
        "wdsp": "speed (knots)",
        "temp": "temperature (F)",
    }
    name = "NOAA GSOD"
    if any(table.index(added) is not None for added in ("stnid", "ea", "es")):
        # The R package GSODR keeps the headings, adds these, and converts to SI units.
        name = "NOAA GSOD through GSODR"
        known |= {"stnid": "station", "wdsp": "speed (m/s)", "temp": "temperature (C)"}
    if table.index("yearmoda") is not None and table.separator == " ":
        # Each mean is followed by a count of observations that has no heading.
        means = {"TEMP", "DEWP", "SLP", "STP", "VISIB", "WDSP"}
        named = ([label, ""] if label.upper() in means else [label] for label in table.names)
        table.names = [label for pair in named for label in pair]
    headings = table.described(known, 999.9, 9999.9)
    return read_series(table, headings, _OBSERVED | {"format": name})


def read_asos(document: Document) -> WindData | None:
    table = table_with(document, "station", "sknt") or table_with(document, "station", "sped")
    if table is None:
        return None
    known = {
        "station": "station",
        "lat": "latitude",
        "lon": "longitude",
        "elevation": "elevation",
        "drct": "direction",
        "tmpf": "temperature (F)",
        "tmpc": "temperature (C)",
    }
    known |= {"sped": "speed (mph)"} if table.index("sknt") is None else {"sknt": "speed (knots)"}
    known |= {name.lower(): "time" for name in table.names if name.lower().startswith("valid")}
    document.note(
        "wind-asos-zone",
        gettext_noop("The times are read as UTC, which is the usual time zone of this download."),
    )
    return read_series(table, table.described(known), _OBSERVED | {"format": "ASOS"})
