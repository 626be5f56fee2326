"""Parsing one cell as a number, a month, a compass point or a coordinate."""

import csv
import math
import re
import unicodedata

from common.engine.numbers import meanings
from common.spreadsheets.month_names import MONTH_NUMBERS

_CALM = {"calm", "calme", "calma", "calmo", "windstil", "windstill", "windstille", "штиль"}
_SUMMARY = re.compile(
    r"\b(totals?|subtotal|sum|summe|mean|average|avg|annual|ann|year|yearly|all|max|maximum|min"
    r"|minimum|count|media|promedio|anual|ano|moyenne|annee|annuel|mittel|mittelwert|jahr)\b"
)
_COMPASS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw"
COMPASS_DEG = {point: 22.5 * index for index, point in enumerate(_COMPASS.split())} | {
    "north": 0.0,
    "east": 90.0,
    "south": 180.0,
    "west": 270.0,
}
_DASHES = str.maketrans("\u2212–—\u2010\u2011\u2044", "-----/", "\u200b\ufeff")


def fold(text: str) -> str:
    """Normalise text for comparison: lower case, with no accents or spare spaces."""
    if not text.isascii():
        parts = unicodedata.normalize("NFKD", text.replace("º", "°")).translate(_DASHES)
        text = "".join(part for part in parts if not unicodedata.combining(part))
        text = unicodedata.normalize("NFC", text)
    return " ".join(text.lower().split())


def split(line: str, separator: str) -> list[str]:
    """Split a line into cells. A space as separator stands for any run of white space."""
    if separator == " ":
        line = " ".join(line.split())
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    return [cell.strip() for cell in cells]


def number(text: str) -> float | None:
    """Parse a number with a decimal point or comma. `1,234` is read as 1.234.

    No wind is fast enough for the other reading.
    """
    plain = fold(text).lstrip("'")
    found = meanings(plain).values() if len(plain) <= 40 else ()
    return min(map(float, found), key=abs, default=None)


UNREADABLE = -math.inf
"""Stands for a cell that has digits but is no number, which mustn't pass for a gap."""
_GROUPED_GAP_CODES = ("9,999", "-9,999", "-9,900")
"""As a spreadsheet saves them where it shows thousands."""


def reading(text: str) -> float:
    """Parse a reading, with NaN for a blank or a mark such as M, n/a or ---."""
    if text in _GROUPED_GAP_CODES:
        return math.nan
    value = number(text)
    if value is not None:
        return value
    plain = fold(text)
    if is_calm(plain):
        return 0.0
    return UNREADABLE if re.search(r"\d", plain) and not plain.startswith("#") else math.nan


def is_calm(text: str) -> bool:
    return fold(text).removesuffix("s") in _CALM


def is_summary(text: str) -> bool:
    return bool(_SUMMARY.search(fold(text)))


def direction(text: str) -> float:
    plain = fold(text).rstrip("° ")
    value = COMPASS_DEG.get(plain, number(plain))
    return math.nan if value is None else value


def month_named(text: str) -> int | None:
    return MONTH_NUMBERS.get(fold(text).rstrip("."))


def coordinate(text: str, limit: int) -> float | None:
    """Degrees from `-4,9`, `N 38° 11.591'` or `1044804W`. None if blank or out of range."""
    plain = fold(text)
    value = number(plain)
    if value is None:
        parts = re.findall(r"\d+(?:[.,]\d+)?", plain)
        side = re.search(r"(?<![a-z])[nsew](?![a-z])", plain)
        if len(parts) == 1 and parts[0].isdigit() and len(parts[0]) in (6, 7):
            parts = [parts[0][:-4], parts[0][-4:-2], parts[0][-2:]]
        if not 1 <= len(parts) <= 3 or not (side or "°" in plain):
            return None
        value = sum(float(part.replace(",", ".")) / 60**i for i, part in enumerate(parts))
        if plain.startswith("-") or (side and side[0] in "sw"):
            value = -value
    if limit == 180 and 180 < value <= 360:
        value -= 360
    return value if abs(value) <= limit else None


def at(row: list[str], index: int | None) -> str:
    """Return a row's cell, or a blank if the row is too short."""
    return row[index] if index is not None and index < len(row) else ""
