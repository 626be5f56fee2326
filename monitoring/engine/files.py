"""Reading meter readings from a spreadsheet, and writing them to one."""

import datetime
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from common.engine import limits, named_units
from common.engine.messages import InputError, Message, gettext_noop, refusal
from common.engine.validation import validate
from common.spreadsheets import Row, read_table
from common.spreadsheets.cells import DateStyle, as_code, is_nothing
from common.spreadsheets.reading import plain_name
from common.spreadsheets.unit_and_total_rows import without_unit_and_total_rows
from monitoring.engine.columns import (
    COLUMNS,
    MEASURES,
    OTHER_NOTES,
    Heading,
    columns_of,
    headings_of,
)
from monitoring.engine.description import Built, Reading

_CLOCK = re.compile(r"(\d{1,2})(?:[:h.](\d\d)?(?::(\d\d)(?:[.,]\d+)?)?)? ?(?:([ap])\.?m\.?)?", re.I)
_CLOCK_AFTER_DATE = re.compile(r"(?:^|[T\s,]+)(\d{1,2}:\d\d.*)$")
_SHARE_OF_DAY = re.compile(r"(?:0|\d{5})([.,]\d{3,}|[.,]\d)")
_NOON = datetime.time(12)
_OWN_UNITS = {"running_hours": ("h", "hr", "hrs", "hours"), "electricity_kwh": ("kwh",)}


@dataclass(frozen=True)
class Fault:
    """A problem at one line and column of a file of readings."""

    line: int
    column: str
    message: Message


@dataclass(frozen=True)
class ReadingsFile:
    """The readings of a file, with its problems and notes."""

    readings: dict[int, Reading]
    """By line."""
    faults: list[Fault]
    notes: list[Message]
    headings: dict[str, Heading]
    timeless: frozenset[int] = frozenset()
    """The lines that give a day, and no time."""


def read_readings(content: bytes, short_test: bool = False) -> ReadingsFile:
    """Read a file of readings. Raises InputError for a problem with the whole file.

    `short_test` is the default for rows that do not state it.
    """
    headings = headings_of(content)
    columns = *COLUMNS, *OTHER_NOTES
    table = read_table(content, columns, limits.LOGBOOK_SHEET_BYTES, limits.LOGBOOK_SHEET_ROWS)
    table = without_unit_and_total_rows(table, "date", partial(_is_unit_of, headings))
    cells = [_date_and_clock(row) for row in table.rows]
    dates = DateStyle(day for day, _ in cells)
    # A spreadsheet drops 00:00 from a date, and keeps every other time.
    timed = any(
        clock and "time" not in r.values for r, (_, clock) in zip(table.rows, cells, strict=True)
    )
    unstated = datetime.time() if timed else _NOON
    readings, faults = {}, []
    for row, (day, clock) in zip(table.rows, cells, strict=True):
        found = [*row.problems, *_wrong_units(row, headings)]
        try:
            if not found:
                at = datetime.datetime.combine(_day(day, dates), _time(clock) or unstated)
                given = {"short_test": short_test, **_given(row, headings), "at": at}
                readings[row.line] = validate(Reading, given)
        except InputError as error:
            found = [((p.paths or ("date",))[0], p.message) for p in error.problems]
        faults += [Fault(row.line, *fault) for fault in found]
    notes = list(table.notes)
    if not timed and not all(clock for _, clock in cells):
        notes.append(
            Message("noon", gettext_noop("Readings without a time are assumed to be at noon."))
        )
    if any(heading.unit.code == "gal" for heading in headings.values()):
        notes.append(Message("gallons", gettext_noop("Gallons are read as US gallons.")))
    lines = (row.line for row, (_, clock) in zip(table.rows, cells, strict=True) if not clock)
    return ReadingsFile(readings, faults, notes, headings, frozenset(lines))


def _given(row: Row, headings: dict[str, Heading]) -> dict[str, Any]:
    given = {key: value for key, value in row.values.items() if key not in ("date", "time")}
    for key in given.keys() & headings.keys():
        given[key] = named_units.to_stored(given[key], headings[key].size)
    notes = [given.pop(key) for key in ("note", *(c.key for c in OTHER_NOTES)) if key in given]
    return given | {"note": "; ".join(notes) or None}


def _is_unit_of(headings: dict[str, Heading], key: str, text: str) -> bool:
    if plain_name(text) in _OWN_UNITS.get(key.removeprefix("new_"), ()):
        return True
    return key in headings and named_units.unit_spelled(text) == headings[key].unit


def _date_and_clock(row: Row) -> tuple[str, str]:
    day, clock = (as_code(row.values.get(key))[:100].removeprefix("'") for key in ("date", "time"))
    clock = "" if is_nothing(clock) else clock
    if dated := _CLOCK_AFTER_DATE.search(clock):
        clock = dated[1]
    if joined := _CLOCK_AFTER_DATE.search(day):
        return day[: joined.start()], clock or joined[1]
    if serial := re.fullmatch(r"(\d{5})[.,](\d+)", day):
        return serial[1], clock or f"0.{serial[2]:0<3}"
    return day, clock


def _day(text: str, dates: DateStyle) -> datetime.date:
    if not text:
        raise refusal("missing", gettext_noop("This is required."))
    if re.fullmatch(r"\d{4}(-\d\d)?|\D+\d{4}", text):
        raise refusal(
            "no-day", gettext_noop("“%(typed)s” does not include a day."), typed=text[:40]
        )
    return dates.read(text)


def _time(text: str) -> datetime.time | None:
    if not text:
        return None
    if share := _SHARE_OF_DAY.fullmatch(text):
        seconds = min(round(float(share[1].replace(",", ".")) * 86_400), 86_399)
        return datetime.time(seconds // 3600, seconds // 60 % 60, seconds % 60)
    if found := _CLOCK.fullmatch(text):
        hour, minute, second = (int(part or 0) for part in found.groups()[:3])
        if found[4] and hour <= 12:
            hour = hour % 12 + (12 if found[4].lower() == "p" else 0)
        if hour < 24 and minute < 60 and second < 60:
            return datetime.time(hour, minute, second)
    message = gettext_noop(
        "“%(typed)s” is not a valid local time for the site. Write the time as in 14:30."
    )
    raise refusal("not-a-time", message, "time", typed=text[:40])


def _wrong_units(row: Row, headings: dict[str, Heading]) -> Iterator[tuple[str, Message]]:
    text = gettext_noop("“%(typed)s” does not match this column's unit.")
    for key, unit in row.units.items():
        if unit and not _is_unit_of(headings, key, unit):
            yield key, Message("wrong-unit", text, {"typed": unit[:20]})


def as_sheet(readings: Iterable[Reading], built: Built, length_unit: str) -> Iterator[list[Any]]:
    """Yield rows that `read_readings` can read back, with each counter as its meter showed it."""
    length = named_units.named(length_unit)
    headings = {
        key: Heading.of(key, length if key.endswith("_m") else built.unit_of(key))
        for key in MEASURES
    }
    headings["fuel_l"] = Heading.of(
        "fuel_l", named_units.named("gal" if length_unit == "ft" else "l")
    )
    columns = columns_of(built)

    def cell(reading: Reading, key: str) -> Any:
        value = getattr(reading, key)
        if key in headings and value is not None:
            return named_units.from_stored(value, headings[key].size)
        return value

    yield [headings[c.key].text if c.key in headings else c.key for c in columns]
    for reading in readings:
        yield [reading.at.date(), f"{reading.at:%T}", *(cell(reading, c.key) for c in columns[2:])]
