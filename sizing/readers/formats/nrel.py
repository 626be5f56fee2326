"""NREL's modelled wind: SAM .srw files, and WIND Toolkit and NSRDB downloads."""

import re
from dataclasses import replace

import numpy as np

from common.engine.messages import gettext_noop, refusal
from sizing.engine.record import (
    NOMINAL_LEAP_YEAR,
    NOMINAL_YEAR,
    STAMP_AT_MIDDLE,
    STAMP_AT_START,
    WindData,
)
from sizing.readers import cells
from sizing.readers.assemble import place, time_series, utc_offset
from sizing.readers.cells import at, fold
from sizing.readers.document import Document
from sizing.readers.headings import Heading, Role, heading, meaning
from sizing.readers.series import no_rows, not_a_number, read_series
from sizing.readers.speeds import choose_speeds
from sizing.readers.table import converted, table_at, table_with

_SRW_NAMES = {"temperature", "pressure", "speed", "direction", "temp", "pres", "dir", "velocity"}
_SITE_LINE = re.compile(r"siteid|location id")
_NSRDB_HEIGHT_M = 2.0
_NSRDB = {"wind speed": "speed (m/s)", "temperature": "temperature (C)", "ghi": "GHI (W/m2)"}


def read_srw(document: Document) -> WindData | None:
    """Read a SAM .srw file: five lines of headings, then a year of rows without times."""
    top = document.first
    table = table_at(document, top + 2)
    names = [fold(name) for name in table.names]
    if len(names) < 2 or not _SRW_NAMES.issuperset(names):
        return None
    units, heights = table.row(top + 3), table.row(top + 4)
    table.start = top + 5
    table.names = [
        f"{name} {at(heights, i)} m ({at(units, i)})" for i, name in enumerate(table.names)
    ]
    headings = [
        replace(found, role=Role.DIRECTION) if name.startswith("dir") else found
        for name, found in zip(names, table.headings(), strict=True)
    ]
    speeds = choose_speeds(table, headings)
    if not table.sample:
        raise no_rows(table)
    columns = range(len(names))
    pieces = list(table.pieces(columns, ()))
    lines = np.concatenate([lines for _, lines in pieces])
    values = np.array(
        [
            np.concatenate([converted(piece[i], cells.reading) for piece, _ in pieces])
            for i in columns
        ]
    )
    filled = ~np.isnan(values).all(axis=0)
    if not _step_s(int(filled.sum())):
        filled = np.arange(len(lines)) <= np.flatnonzero(filled).max(initial=0)
    values, lines = values[:, filled], lines[filled]
    for i, speed in speeds.items():
        for line in lines[values[i] == cells.UNREADABLE][:1]:
            raise not_a_number(int(line), at(table.row(int(line)), i), speed.label)
    step_s = _step_s(len(lines))
    if not step_s:
        raise refusal(
            "wind-srw-length",
            gettext_noop(
                "An .srw file has no times, so it must contain a whole year, such as 8760 hours. "
                "This file has %(count)s rows from line %(line)s."
            ),
            count=len(lines),
            line=table.start + 1,
        )
    document.note(
        "wind-no-stamps",
        gettext_noop("The file has no times, so its rows are counted from 1 January."),
    )
    year = NOMINAL_YEAR if len(lines) * step_s == 365 * 86_400 else NOMINAL_LEAP_YEAR
    site = document.cells(top)
    about = place(at(site, 5), at(site, 6), at(site, 7)) | {
        "format": "SAM .srw",
        "station": "" if "??" in at(site, 1) else at(site, 1),
        "typical_year": True,
        "measured": False if "toolkit" in fold(document.line(top + 1)) else None,
    }
    return time_series(
        document,
        np.datetime64(f"{year}-01-01", "s") + np.arange(len(lines)) * step_s,
        [(speed, values[i]) for i, speed in speeds.items()],
        [(found, values[i]) for i, found in enumerate(headings) if i not in speeds],
        about,
        table.start,
    )


def _step_s(rows: int) -> int | None:
    for hours in (8760, 8784):
        if rows and rows % hours == 0 and 3600 % (rows // hours) == 0:
            return 3600 // (rows // hours)
    return None


def read_toolkit(document: Document) -> WindData | None:
    lines = (i for i, text in enumerate(document.folded[:30]) if _SITE_LINE.search(text))
    line = next(lines, document.first)
    top = document.cells(line)
    keys = [fold(cell) for cell in top]
    if "latitude" not in keys or not {"siteid", "location id"} & set(keys):
        return None
    table = table_with(document, "year", "month", "day", "hour")
    if table is None:
        return None
    if "siteid" in keys:
        name, site = "WIND Toolkit", dict(zip(keys[::2], top[1::2], strict=False))
    else:
        name, site = "NSRDB", dict(zip(keys, document.cells(line + 1), strict=False))
    headings = [
        meaning(label, _NSRDB[fold(label)]) if fold(label) in _NSRDB else heading(label)
        for label in table.names
    ]
    about = place(*(site.get(key, "") for key in ("latitude", "longitude", "elevation"))) | {
        "format": name,
        "utc_offset_hours": utc_offset(site.get("data timezone", site.get("time zone", ""))),
        "measured": False,
    }
    if name == "NSRDB":
        # Its readings are instants. SAM's files without minutes number whole hours instead.
        about["stamp_position"] = (
            STAMP_AT_START if table.index("minute") is None else STAMP_AT_MIDDLE
        )
        headings = _at_nsrdb_height(document, site, headings)
    return read_series(table, headings, about)


def _at_nsrdb_height(
    document: Document, site: dict[str, str], headings: list[Heading]
) -> list[Heading]:
    """Give the speeds the NSRDB's height, where the file is known to be the NSRDB's.

    The height is known from version 3 on. SAM puts other sources in the same layout.
    """
    early = fold(site.get("version", "")).lstrip("v").startswith(("1.", "2."))
    unstated = [h for h in headings if h.role is Role.SPEED and h.height_m is None]
    if fold(site.get("source", "")) != "nsrdb" or early or not unstated:
        return headings
    if document.choices.height_m is not None:
        return headings
    text = gettext_noop(
        "The height is assumed to be %(height_m)s, which is the height of the NSRDB's wind data."
    )
    document.note("wind-nsrdb-height", text, height_m=_NSRDB_HEIGHT_M)
    return [replace(h, height_m=_NSRDB_HEIGHT_M) if h in unstated else h for h in headings]
