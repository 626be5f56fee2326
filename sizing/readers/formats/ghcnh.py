"""NOAA's hourly Global Historical Climatology Network, GHCNh, which replaced ISD."""

import math
from dataclasses import replace

import numpy as np

from common.engine.arrays import Floats
from sizing.engine.record import WindData
from sizing.readers.cells import number
from sizing.readers.document import Document
from sizing.readers.flags import FLAGGED
from sizing.readers.formats.noaa import SUSPECT_OR_WRONG
from sizing.readers.headings import Formula, Heading, Role
from sizing.readers.series import read_series
from sizing.readers.table import WindTable, key, table_with

_PLAIN = "station date year month day hour minute latitude longitude elevation"
_MEASURED = {
    "wind_speed": "speed (m/s)",
    "wind_direction": "direction",
    "temperature": "temperature (C)",
}
_KNOWN = {name: name for name in _PLAIN.split()} | {"station_id": "station", "station_name": "name"}

# What a quality code means depends on the reading's source: Table 3 of GHCNh's documentation.
_GOOD, _BAD, _CODE_1, _CODE_5, _EDITED = range(5)
_BAD_FROM = {_CODE_1: (345,), _CODE_5: (220, 221, 222, 223, 347, 348)}
_SOURCES_WITH_EDITS = (313, 314, 315, 322, 335, 343, 344, 346)


def read(document: Document) -> WindData | None:
    table = table_with(document, "wind_speed", "wind_speed_quality_code")
    if table is None or table.index("wind_speed_source_code") is None:
        return None
    headings = [
        _checked(table, i, found) if key(found.label) in _MEASURED else found
        for i, found in enumerate(table.described(_KNOWN | _MEASURED))
    ]
    about = {"format": "NOAA GHCNh", "measured": True, "utc_offset_hours": 0.0}
    return read_series(table, headings, about)


def _checked(table: WindTable, column: int, found: Heading) -> Heading:
    quality, source, kind = (
        table.index(f"{key(found.label)}_{code}_code")
        for code in ("quality", "source", "measurement")
    )
    if quality is None or source is None:
        return found
    inputs = {column: None, quality: _verdict, source: _source}
    if kind is not None and found.role is Role.SPEED:
        inputs[kind] = _is_calm
    return replace(found, formula=Formula(inputs, _believed))


def _verdict(code: str) -> float:
    """Interpret a quality code.

    A letter names a check that failed, except those by which some sources mark an edit.
    """
    code = code.strip().removesuffix(".0")
    if len(code) == 1 and code in "AUPIMRC":
        return _EDITED
    if code in SUSPECT_OR_WRONG or not (code.isdigit() or code in ("", "Null")):
        return _BAD
    return {"1": _CODE_1, "5": _CODE_5}.get(code, _GOOD)


def _source(code: str) -> float:
    return number(code) or math.nan


def _is_calm(code: str) -> float:
    return code.startswith("C")


def _believed(values: Floats, verdict: Floats, source: Floats, calm: Floats | int = 0) -> Floats:
    bad = (verdict == _BAD) | ((verdict == _EDITED) & ~np.isin(source, _SOURCES_WITH_EDITS))
    for code, sources in _BAD_FROM.items():
        bad |= (verdict == code) & np.isin(source, sources)
    values = np.where(np.isnan(values) & (calm == 1), 0, values)
    return np.where(bad & ~np.isnan(values), FLAGGED, values)
