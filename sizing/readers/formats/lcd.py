"""NOAA's Local Climatological Data: version 1 in US units, and version 2 in metric ones."""

import re

from common.engine.messages import gettext_noop
from sizing.engine.record import WindData
from sizing.readers.cells import at, fold, number
from sizing.readers.document import Document
from sizing.readers.series import read_series
from sizing.readers.table import WindTable, table_at, table_with

_SPEED = "hourlywindspeed"
_PLAIN = "station date latitude longitude elevation name"
_KNOWN = {name: name for name in _PLAIN.split()} | {"hourlywinddirection": "direction"}
_US = {_SPEED: "speed (mph)", "hourlydrybulbtemperature": "temperature (F)"}
_METRIC = {_SPEED: "speed (m/s)", "hourlydrybulbtemperature": "temperature (C)"}
_UNCLEAR = {_SPEED: "speed", "hourlydrybulbtemperature": "temperature"}
_SUMMARY_ROW = re.compile(rb'\n[^\n]{0,200}?[,;\t"]SO[DM] *[,;\t"][^\n]*')


def read(document: Document) -> WindData | None:
    table = table_with(document, "date", _SPEED)
    if table is None or not table.sampled(column := table.index(_SPEED) or 0):
        return None
    if fold(document.choices.column or _SPEED) not in (_SPEED, str(column + 1)):
        return None
    # Summaries of the day and the month have rows of their own, which are no missing readings.
    document = Document(_SUMMARY_ROW.sub(b"\n", document.text), document.choices, document.progress)
    table = table_at(document, table.start - 1)
    document.note("wind-lcd-zone", gettext_noop("Times are the station's standard time all year."))
    headings = table.described(_KNOWN | _units(table, column))
    return read_series(table, headings, {"format": "NOAA LCD", "measured": True})


def _units(table: WindTable, column: int) -> dict[str, str]:
    """Work out the units from the file's version.

    No unit is stated, so the station's code and the speeds must agree on the version.

    Version 1 has codes of digits and whole miles an hour. Version 2 has codes that start with a
    country's letters, and tenths of m/s.
    """
    station = at(table.sample[0], table.index("station"))
    tenths = any((number(cell) or 0) % 1 for cell in table.sampled(column))
    if station[:2].isalpha() and not station.startswith("WBAN"):
        return _METRIC if tenths else _UNCLEAR
    return _US if station and not tenths else _UNCLEAR
