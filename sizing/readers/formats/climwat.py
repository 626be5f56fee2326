"""FAO CLIMWAT: a station line, then twelve unlabelled rows. A .pen has wind and a .cli has rain."""

import re
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from common.engine.arrays import Floats
from common.engine.messages import gettext_noop, refusal
from sizing.engine.record import NOMINAL_YEAR, WindData
from sizing.readers.assemble import place, time_series
from sizing.readers.cells import at, number, split
from sizing.readers.document import Document
from sizing.readers.headings import meaning
from sizing.readers.speeds import with_unit

_CLI_COLUMNS, _PEN_COLUMNS = 3, 7
_PEN_STATION = re.compile(r'"?[^,]*,.*,\s*"?[NS]\.L\."?\s*,')
_CLI_STATION = re.compile(r'"[^"]*","[^"]*","[^"]*"(,\s*-?[\d.]+){5,}\s*$')


@dataclass(frozen=True)
class Climate:
    """A CLIMWAT station's monthly ET0 and rain, from January. A .pen file has no rain."""

    station: str
    et0_mm_per_day: tuple[float, ...]
    rain_mm_per_month: tuple[float, ...] | None = None
    effective_rain_mm_per_month: tuple[float, ...] | None = None


def _months(document: Document) -> Floats | None:
    title = document.head[document.first][:300]
    width = _PEN_COLUMNS if _PEN_STATION.match(title) else _CLI_COLUMNS
    if width == _CLI_COLUMNS and not _CLI_STATION.match(title):
        return None
    lines = ((line, text) for line, text in document.lines(document.first + 1) if text.strip())
    # Fixed-width numbers touch when a negative one fills its field.
    rows = {
        line: [number(cell) for cell in text.replace("-", " -").split()]
        for line, text in islice(lines, 13)
    }
    wrong = [line for line, row in rows.items() if len(row) != width or None in row]
    if len(rows) == 12 and not wrong:
        return np.array(list(rows.values()))
    line = [*wrong, *list(rows)[12:], max(rows, default=document.first) + 1][0]
    raise refusal(
        "climwat-line",
        gettext_noop("Line %(line)s: this CLIMWAT file needs twelve rows of %(count)s numbers."),
        line=line + 1,
        count=width,
    )


def read(document: Document) -> WindData | None:
    months = _months(document)
    if months is None:
        return None
    if months.shape[1] == _CLI_COLUMNS:
        raise refusal(
            "wind-climwat-cli",
            gettext_noop(
                "A CLIMWAT .cli file contains only ET0 and rain. For the wind, use the station's "
                ".pen file."
            ),
        )
    site = split(document.head[document.first], ",")
    south = "-" if at(site, 4) == "S.L." else ""
    about = place(south + at(site, 3).lstrip("-"), at(site, 5), at(site, 2)) | {
        "format": "CLIMWAT",
        "station": at(site, 1),
        "typical_year": True,
    }
    speed = with_unit(document, meaning("Wind", "speed (km/day)"))
    if document.choices.height_m is None:
        speed = replace(speed, height_m=2.0)
        text = gettext_noop("The height is assumed to be %(height_m)s, which is usual in CLIMWAT.")
        document.note("wind-climwat-height", text, height_m=2)
    times = np.arange(f"{NOMINAL_YEAR}-01", f"{NOMINAL_YEAR + 1}-01", dtype="datetime64[M]")
    others = [
        (meaning("Temperature", "temperature (C)"), months[:, :2].mean(axis=1)),
        (meaning("Radiation", "global radiation (MJ/m2/day)"), months[:, 5]),
    ]
    return time_series(
        document,
        times.astype("datetime64[s]"),
        [(speed, months[:, 3])],
        others,
        about,
        document.first + 1,
        monthly=True,
    )


def read_climate(document: Document) -> Climate:
    months = _months(document)
    if months is None:
        raise refusal("climwat-unknown", gettext_noop("This is not a CLIMWAT .cli or .pen file."))
    site = split(document.head[document.first], ",")
    is_pen = months.shape[1] == _PEN_COLUMNS
    series = months[:, -1:] if is_pen else months
    possible = (series >= 0).all(axis=1) & (series[:, 0] <= 25) & (series < 10_000).all(axis=1)
    if not possible.all():
        raise refusal(
            "climwat-impossible",
            gettext_noop("The ET0 or rain of %(month)s is missing or impossible."),
            month=int(np.argmin(possible)) + 1,
        )
    return Climate(at(site, int(is_pen))[:100], *(tuple(column) for column in series.T.tolist()))
