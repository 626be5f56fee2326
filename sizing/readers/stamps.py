"""Dates and times in any common spelling, a whole column at once.

With every digit turned to 0, a column has only a few shapes, such as `00/00/0000 0:00`. Each
shape is worked out once, and the digits of all its rows are then picked by position.
"""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sizing.readers.cells import fold, month_named, number

BLANK, UNREAD, YEAR_FIRST, YEAR_LAST, SHORT_YEAR = range(5)
"""How a stamp's three date numbers are arranged. The last two leave their order open."""
NO_OFFSET = -32768
FIELDS = {
    "form": np.int8,
    "first": np.int16,
    "second": np.int16,
    "third": np.int16,
    "seconds": np.int32,
    "offset_minutes": np.int16,
}

Stamps = dict[str, NDArray[Any]]
Span = tuple[int, int]

_WIDTH = 48
_ZEROED = bytes.maketrans(b"123456789", b"000000000")
_SPREADSHEET_DAY_OF_1970 = 25_569
_CLOCK = re.compile(
    r"(?<!0)(?P<hour>00?)(?:[:h](?P<minute>00)(?!0)(?::(?P<second>00)(?:[.,]0+)?)?|(?= ?[ap]m))"
    r"(?: ?(?P<half>[ap])\.? ?m\.?)?(?: ?(?P<zone>[a-z]{1,4})\b)?"
    r"(?: ?(?P<sign>[+-])(?P<zone_hour>00?)(?::?(?P<zone_minute>00))?(?!0))?"
)
_UTC = {"z", "utc", "gmt"}
_FILLER = re.compile(r"t|z|h|utc|gmt|st|nd|rd|th|de|of|at|(mon|tue|wed|thu|fri|sat|sun)[a-z]*")


@dataclass(frozen=True)
class _Shape:
    form: int
    date: tuple[Span | int, ...]
    """Three positions of digits, or values that the shape itself gives."""
    clock: tuple[Span | int, ...] = ()
    half: str | None = None
    offset: tuple[int, Span | int, Span | int] | None = None


def empty(count: int) -> Stamps:
    stamps = {name: np.zeros(count, dtype) for name, dtype in FIELDS.items()}
    stamps["offset_minutes"][:] = NO_OFFSET
    return stamps


def parse(cells: NDArray[Any] | list[str]) -> Stamps:
    stamps = empty(len(cells))
    if not len(cells):
        return stamps
    text = _as_bytes(np.asarray(cells, dtype=object))
    digits = text.view(np.uint8).reshape(len(text), -1)
    shapes = np.frombuffer(text.tobytes().translate(_ZEROED), text.dtype)
    for shape, rows in _groups(shapes):
        template = shape.decode().lower()
        if not template.strip():
            continue
        if re.fullmatch(r" *(0{5}([.,]0+)?|0{9}|0{13}) *", template):
            _put_counts(stamps, rows, text[rows])
        elif layout := _shape(template):
            _put(stamps, rows, digits[rows], layout)
            if template.strip() == "0" * 10:
                _put_unix_seconds(stamps, rows, text)
        else:
            stamps["form"][rows] = UNREAD
    return stamps


def parse_numbers(cells: NDArray[Any]) -> Stamps:
    """Stamps such as 202401311350 that came as numbers, which is much faster than as text."""
    if cells.dtype.kind == "i":
        width = len(str(cells[0]))
        year_unit = 10 ** max(0, width - 4)
        if (
            width in (8, 10, 12, 14)
            and 1900 <= cells.min() // year_unit <= cells.max() // year_unit < 2200
        ):
            return _from_digits(cells * 10 ** (14 - width))
    return parse([re.sub(r"\.0$|^nan$", "", str(cell)) for cell in cells])


def _from_digits(digits: NDArray[np.int64]) -> Stamps:
    """Build timestamps from numbers of the form YYYYMMDDHHMMSS."""
    days = digits // 1_000_000
    date, clock = days.astype(np.int32), (digits - days * 1_000_000).astype(np.int32)
    stamps = empty(len(digits))
    stamps["first"][:], stamps["second"][:], stamps["third"][:] = _thirds(date)
    hour, minute, second = _thirds(clock)
    stamps["seconds"][:] = seconds = hour * 3600 + minute * 60 + second
    stamps["form"][:] = YEAR_FIRST
    stamps["form"][(seconds > 86_400) | (minute >= 60) | (second > 60)] = UNREAD
    return stamps


def _thirds(digits: NDArray[np.int32]) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    hundreds, first = digits // 100, digits // 10_000
    return first, hundreds - first * 100, digits - hundreds * 100


def is_written_date(text: str) -> bool:
    """Return whether text is a date that can't be mistaken for a plain number."""
    template = re.sub(r"\d", "0", fold(text[:_WIDTH]))
    return number(text) is None and _shape(template) is not None


def _as_bytes(cells: NDArray[Any]) -> NDArray[np.bytes_]:
    try:
        text = cells.astype(f"S{_WIDTH}")
    except UnicodeEncodeError:
        plain = (re.sub(r"[^ -~]", " ", fold(str(cell)[:_WIDTH])) for cell in cells)
        text = np.array(list(plain), f"S{_WIDTH}")
    return text.astype(f"S{max(1, np.strings.str_len(text).max())}")


def _groups(shapes: NDArray[np.bytes_]) -> list[tuple[bytes, Any]]:
    starts = np.flatnonzero(np.concatenate([[True], shapes[1:] != shapes[:-1]]))
    if len(starts) == 1:
        return [(shapes[0], slice(None))]
    distinct, run_codes = np.unique(shapes[starts], return_inverse=True)
    codes = np.repeat(run_codes, np.diff(starts, append=len(shapes)))
    rows = np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1])
    return list(zip(distinct, rows, strict=True))


@lru_cache(maxsize=4096)
def _shape(template: str) -> _Shape | None:
    found = _CLOCK.search(template)
    if found:
        template = template.replace(found[0], " " * len(found[0]), 1)
    template = re.sub(r"(?<=0{8})\.0$", "", template)
    words = [word for word in re.findall(r"[a-z]+", template) if not _FILLER.fullmatch(word)]
    month = month_named(words[0]) if len(words) == 1 else None
    if words and not month:
        return None
    groups = [group.span() for group in re.finditer(r"0+", template)]
    date = _named_date(template, groups, month) if month else _numbered_date(groups)
    if date is None:
        return None
    form, parts, rest = date
    if not found:
        clock = _pairs(rest)
        return None if clock is None else _Shape(form, parts, clock)
    if rest:
        return None

    def span(name: str) -> Span | int:
        return found.span(name) if found[name] else 0

    zoned = found["sign"] or found["zone"] in _UTC
    offset = (-1 if found["sign"] == "-" else 1, span("zone_hour"), span("zone_minute"))
    clock = (span("hour"), span("minute"), span("second"))
    return _Shape(form, parts, clock, found["half"], offset if zoned else None)


_Date = tuple[int, tuple[Span | int, ...], list[Span]]


def _named_date(template: str, groups: list[Span], month: int) -> _Date | None:
    match [end - start for start, end in groups]:
        case [1 | 2, 2 | 4, *_]:
            return YEAR_FIRST, (groups[1], month, groups[0]), groups[2:]
        case [4, 1 | 2, *_]:
            return YEAR_FIRST, (groups[0], month, groups[1]), groups[2:]
        case [4]:
            return YEAR_FIRST, (groups[0], month, 1), []
        case [2] if re.fullmatch(r"[a-z.]+-00", template):
            return YEAR_FIRST, (groups[0], month, 1), []
    return None


def _numbered_date(groups: list[Span]) -> _Date | None:
    match [end - start for start, end in groups]:
        case [4, 1 | 2, 1 | 2, *_]:
            return YEAR_FIRST, tuple(groups[:3]), groups[3:]
        case [1 | 2, 1 | 2, 4, *_]:
            return YEAR_LAST, tuple(groups[:3]), groups[3:]
        case [1 | 2, 1 | 2, 2, *_]:
            return SHORT_YEAR, tuple(groups[:3]), groups[3:]
        case [4, 1 | 2]:
            return YEAR_FIRST, (groups[0], groups[1], 1), []
        case [1 | 2, 4]:
            return YEAR_FIRST, (groups[1], groups[0], 1), []
        case [6]:
            i = groups[0][0]
            return YEAR_FIRST, ((i, i + 4), (i + 4, i + 6), 1), []
        case [8 | 10 | 12 | 14, *_]:
            i, end = groups[0]
            clock = [(i + 8, end)] if end > i + 8 else []
            return YEAR_FIRST, ((i, i + 4), (i + 4, i + 6), (i + 6, i + 8)), clock + groups[1:]
    return None


def _pairs(groups: list[Span]) -> tuple[Span | int, ...] | None:
    """Hour, minute and second from digits such as `13`, `1350` or `13.50.00`."""
    if any(end - start not in (1, 2, 4, 6) for start, end in groups):
        return None
    pairs = tuple((i, min(i + 2, end)) for start, end in groups for i in range(start, end, 2))
    return pairs if len(pairs) <= 3 else None


def _put(stamps: Stamps, rows: Any, digits: NDArray[np.uint8], shape: _Shape) -> None:
    def value(part: Span | int) -> Any:
        if isinstance(part, int):
            return part
        total = np.zeros(len(digits), np.int32)
        for position in range(*part):
            total = total * 10 + (digits[:, position] - ord("0"))
        return total

    first, second, third = map(value, shape.date)
    year = shape.date[0]
    if shape.form == YEAR_FIRST and not isinstance(year, int) and year[1] - year[0] == 2:
        first = full_year(first)
    hour, minute, sec = map(value, (*shape.clock, 0, 0, 0)[:3])
    if shape.half:
        hour = np.where(hour > 12, hour, hour % 12 + (12 if shape.half == "p" else 0))
    seconds = hour * 3600 + minute * 60 + sec
    possible = (seconds <= 86_400) & (minute < 60) & (sec <= 60)
    stamps["form"][rows] = np.where(possible, shape.form, UNREAD)
    stamps["first"][rows], stamps["second"][rows], stamps["third"][rows] = first, second, third
    stamps["seconds"][rows] = seconds
    if shape.offset:
        sign, hours, minutes = shape.offset
        stamps["offset_minutes"][rows] = sign * (value(hours) * 60 + value(minutes))


def full_year(year: NDArray[Any]) -> NDArray[Any]:
    """Expand two-digit years to the range 1950 to 2049."""
    return np.where(year >= 100, year, np.where(year < 50, year + 2000, year + 1900))


def _put_counts(stamps: Stamps, rows: Any, text: NDArray[np.bytes_]) -> None:
    """Parse a spreadsheet's day numbers, or Unix time in seconds or milliseconds."""
    counts = np.strings.replace(text, b",", b".").astype(float)
    width = len(text[0].strip().replace(b",", b".").partition(b".")[0])
    if width == 5:
        # Day numbers are often saved with too few decimals for whole seconds.
        seconds = np.round((counts - _SPREADSHEET_DAY_OF_1970) * 1440) * 60
    else:
        seconds = counts / (1000 if width == 13 else 1)
        stamps["offset_minutes"][rows] = 0
    put_seconds(stamps, rows, seconds.astype(np.int64))


def _put_unix_seconds(stamps: Stamps, rows: Any, text: NDArray[np.bytes_]) -> None:
    """Parse ten digits: as YYYYMMDDHH if they start with a year, or else as Unix time."""
    rows = np.arange(len(text))[rows]
    rows = rows[stamps["first"][rows] < 1900]
    if len(rows):
        _put_counts(stamps, rows, text[rows])


def put_seconds(stamps: Stamps, rows: Any, seconds: NDArray[np.int64]) -> None:
    days = (seconds // 86_400).astype("datetime64[D]")
    months = days.astype("datetime64[M]")
    stamps["form"][rows] = YEAR_FIRST
    stamps["first"][rows] = months.astype(np.int64) // 12 + 1970
    stamps["second"][rows] = months.astype(np.int64) % 12 + 1
    stamps["third"][rows] = (days - months).astype(np.int64) + 1
    stamps["seconds"][rows] = seconds % 86_400
