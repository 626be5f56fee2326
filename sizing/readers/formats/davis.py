"""Davis WeatherLink: the program's text exports, and downloads from weatherlink.com."""

from dataclasses import replace

from sizing.engine.record import STAMP_AT_END, WindData
from sizing.readers.document import Document
from sizing.readers.series import read_series
from sizing.readers.table import WindTable, key, table_at, table_with

_LOWER_WIND = ["speed", "dir", "run", "speed", "dir"]
_WIND = ["Wind Speed", "Wind Dir", "Wind Run", "Hi Speed", "Hi Dir"]
_KNOWN = {
    "date": "date",
    "time": "time",
    "wind speed": "speed",
    "wind dir": "direction",
    "hi speed": "gust",
    "temp out": "temperature",
    "solar rad.": "GHI (W/m2)",
}
_ABOUT = {"format": "Davis WeatherLink", "measured": True, "stamp_position": STAMP_AT_END}


def read(document: Document) -> WindData | None:
    if table := _export(document):
        return read_series(table, table.described(_KNOWN), _ABOUT)
    table = table_with(document, "date & time")
    if table and any(key(name).startswith("high wind speed - ") for name in table.names):
        return read_series(table, table.headings(), _ABOUT)
    return None


def _export(document: Document) -> WindTable | None:
    """Return the table of a WeatherLink text export, or None.

    The columns are named by the lower row of headings, as the upper one is often out of line.

    The mean and the gust are both “Speed” there, but always come in the same order.
    """
    for line, text in enumerate(document.folded[:30]):
        if "run" not in text:
            continue
        table = table_at(document, line)
        names, keys = list(table.names), [key(name) for name in table.names]
        wind = next((i for i in range(len(keys)) if keys[i : i + 5] == _LOWER_WIND), None)
        if wind is None:
            continue
        names[wind : wind + 5] = _WIND
        if keys[1:3] == ["time", "out"]:
            names[2] = "Temp Out"
        if "rad." in keys:
            names[keys.index("rad.")] = "Solar Rad."
        return replace(table, names=names)
    return None
