"""Finding the columns that give the time, and combining them into timestamps."""

import math
import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sizing.engine.record import NOMINAL_LEAP_YEAR
from sizing.readers import stamps
from sizing.readers.cells import at, fold, month_named, number
from sizing.readers.headings import TIME_ROLES, Heading, Role
from sizing.readers.stamps import Stamps
from sizing.readers.table import WindTable, converted, each_distinct

_TIME_OF_DAY = re.compile(
    r"(\d\d?)(?:[:h](\d\d)?(?::(\d\d)(?:\.\d+)?)?)? ?(?:([ap])(?:\.? ?m\.?)?)?(?: ?(?:utc|gmt|z))?"
)
_ALL_DIGITS = {Role.STAMP: re.compile(r"(19|20)(\d\d){3,6}"), Role.HOUR: re.compile(r"\d{1,4}")}
_PARTS = (Role.YEAR, Role.MONTH, Role.DAY, Role.DAY_OF_YEAR, Role.HOUR, Role.MINUTE)


@dataclass(frozen=True)
class Clock:
    """The columns of a table that together give each row's time."""

    columns: dict[Role, int]
    hour_spelling: str = "hours"
    """How a bare number in the hour's column is meant: `hours`, `hhmm`, `hh.mm` or `days`."""

    all_digits: frozenset[Role] = frozenset()
    """Stamps or hours that seem to be plain whole numbers."""

    @property
    def has_year(self) -> bool:
        return Role.STAMP in self.columns or Role.YEAR in self.columns

    @property
    def is_monthly(self) -> bool:
        return self.columns.keys() <= {Role.YEAR, Role.MONTH}

    @property
    def textual(self) -> set[int]:
        """The columns to be read as text, where leading zeros and colons count."""
        roles = {Role.STAMP, Role.HOUR} - self.all_digits
        return {column for role, column in self.columns.items() if role in roles}

    def read(self, cells: dict[int, NDArray[Any]], count: int) -> Stamps:
        if Role.STAMP in self.all_digits:
            read = stamps.parse_numbers(cells[self.columns[Role.STAMP]])
        elif Role.STAMP in self.columns:
            read = stamps.parse(cells[self.columns[Role.STAMP]])
        else:
            read = self._from_parts(cells, count)
        if Role.HOUR in self.columns:
            seconds = each_distinct(cells[self.columns[Role.HOUR]], self._seconds)
            if Role.MINUTE in self.columns:
                minutes = converted(cells[self.columns[Role.MINUTE]], _whole)
                seconds = seconds + np.where((minutes >= 0) & (minutes <= 60), minutes * 60, np.nan)
            possible = (seconds >= 0) & (seconds <= 90_000)
            read["form"][~possible & (read["form"] != stamps.BLANK)] = stamps.UNREAD
            read["seconds"][:] = np.where(possible, seconds, 0)
        return read

    def _from_parts(self, cells: dict[int, NDArray[Any]], count: int) -> Stamps:
        def part(role: Role, default: int) -> NDArray[Any]:
            if role not in self.columns:
                return np.full(count, default)
            if (column := cells[self.columns[role]]).dtype.kind == "i":
                return column
            return converted(column, _month if role is Role.MONTH else _whole)

        parts = np.array(
            [
                part(Role.YEAR, NOMINAL_LEAP_YEAR),
                part(Role.MONTH, 1),
                part(Role.DAY_OF_YEAR if Role.DAY_OF_YEAR in self.columns else Role.DAY, 1),
            ]
        )
        small = parts.astype(np.int16)
        whole = ((small >= 0) & (small < 10_000) & (small == parts)).all(axis=0)
        year, month, day = small * whole
        year = stamps.full_year(year)
        read = stamps.empty(count)
        read["first"][:], read["second"][:], read["third"][:] = year, month, day
        if Role.DAY_OF_YEAR in self.columns:
            days = (year - 1970).astype(np.int64).astype("datetime64[Y]").astype(
                "datetime64[D]"
            ) + (day - 1)
            stamps.put_seconds(read, slice(None), days.astype(np.int64) * 86_400)
            whole &= read["first"] == year
        read["form"][:] = np.where(whole, stamps.YEAR_FIRST, stamps.UNREAD)
        if not whole.all():
            import pandas as pd

            empty = [pd.isna(cells[i]) | (cells[i] == "") for i in self.columns.values()]
            read["form"][np.all(empty, axis=0)] = stamps.BLANK
        return read

    def _seconds(self, text: str) -> float:
        plain = fold(text)
        if self.hour_spelling == "hhmm":
            plain = re.sub(r"^([12])[., ](?=\d{3}$)", r"\1", plain)
        value = number(re.sub(r" ?(utc|gmt|z)$", "", plain))
        if value is None:
            return _seconds_of_day(plain)
        if not 0 <= value <= 2400:
            return math.nan
        if self.hour_spelling == "hh.mm":
            value = round(value * 100)
        if self.hour_spelling in ("hhmm", "hh.mm"):
            return value // 100 * 3600 + value % 100 * 60 if value % 100 < 60 else math.nan
        if self.hour_spelling == "days":
            return round(value * 1440) * 60
        return round(value * 60) * 60 if value <= 24 else math.nan


def _seconds_of_day(text: str) -> float:
    found = _TIME_OF_DAY.fullmatch(text)
    if not found:
        return math.nan
    hour, minute, second = (int(part or 0) for part in found.groups()[:3])
    if found[4] and hour <= 12:
        hour = hour % 12 + (12 if found[4] == "p" else 0)
    seconds = hour * 3600 + minute * 60 + second
    return seconds if minute < 60 and seconds <= 86_400 else math.nan


def _whole(text: str) -> float:
    value = number(text)
    return math.nan if value is None else value


def _month(text: str) -> float:
    return month_named(text) or _whole(text)


def find_clock(table: WindTable, headings: list[Heading]) -> Clock | None:
    clock = _find(table, headings)
    if clock is None:
        return None
    all_digits = frozenset(
        role
        for role, digits in _ALL_DIGITS.items()
        if role in clock.columns and all(map(digits.fullmatch, table.sampled(clock.columns[role])))
    )
    return replace(clock, all_digits=all_digits)


def _find(table: WindTable, headings: list[Heading]) -> Clock | None:
    roles = [heading.role for heading in headings[: len(table.names)]]
    candidates = [i for i, role in enumerate(roles) if role in TIME_ROLES]
    candidates += [i for i, role in enumerate(roles) if role is Role.UNKNOWN]
    columns = {role: roles.index(role) for role in _PARTS if role in roles}
    dated = [i for i in candidates if _holds_dates(table.sampled(i), roles[i], i)]
    if dated:
        # Of a date and a full stamp side by side, the stamp says more.
        timed = [i for i in dated if roles[i] in TIME_ROLES and _has_times(table.sampled(i))]
        if timed or _has_times(table.sampled(dated[0])):
            return Clock({Role.STAMP: (timed or dated)[0]})
        columns = {role: columns[role] for role in (Role.HOUR, Role.MINUTE) if role in columns}
        columns[Role.STAMP] = dated[0]
    elif Role.MONTH in columns:
        # Beside a month, "Date" is the day of the month.
        for i in (i for i in candidates if fold(table.names[i]) == "date"):
            columns.setdefault(Role.DAY, i)
        columns.pop(Role.DAY_OF_YEAR if Role.DAY in columns else Role.DAY, None)
    elif Role.DAY_OF_YEAR not in columns or Role.YEAR not in columns:
        named = [i for i in candidates if _mostly(table.sampled(i), month_named)]
        if named:
            columns[Role.MONTH] = named[0]
        elif Role.STAMP in roles and not _mostly(table.sampled(roles.index(Role.STAMP)), number):
            return Clock({Role.STAMP: roles.index(Role.STAMP)})
        else:
            return None
    if columns.keys().isdisjoint({Role.STAMP, Role.DAY, Role.DAY_OF_YEAR}):
        return Clock({role: columns[role] for role in (Role.YEAR, Role.MONTH) if role in columns})
    for i in candidates:
        if i not in columns.values() and _holds_times(table.sampled(i), roles[i]):
            columns.setdefault(Role.HOUR, i)
    beside = columns.get(Role.STAMP, len(roles)) + 1
    if beside < len(roles) and _tells_hours(table, beside, roles[beside]):
        columns.setdefault(Role.HOUR, beside)
    if Role.HOUR not in columns:
        return Clock(columns)
    cells = table.sampled(columns[Role.HOUR])
    spelling = _hour_spelling(cells)
    if (
        spelling != "hours"
        or any(":" in cell for cell in cells)
        or not _are_minutes(table, columns)
    ):
        columns.pop(Role.MINUTE, None)
    return Clock(columns, spelling)


def _tells_hours(table: WindTable, column: int, role: Role) -> bool:
    """Whether a column without a known heading runs through the hours of the date before it."""
    if role is not Role.UNKNOWN:
        dates = table.sampled(column - 1)
        return len(set(dates)) < len(dates) and _holds_times(table.sampled(column), role)
    rows = [(at(row, column - 1), number(at(row, column))) for row in table.sample]
    hours = {hour for _, hour in rows}
    several_a_day = len(set(rows)) == len(rows) >= 4 * len({date for date, _ in rows})
    return several_a_day and hours <= set(range(25)) and not hours.isdisjoint(range(18, 25))


def _are_minutes(table: WindTable, columns: dict[Role, int]) -> bool:
    """Return whether a `Min` column is minutes and not a minimum: minutes follow hours."""
    minute = columns.get(Role.MINUTE)
    if minute is None or fold(table.names[minute]) != "min":
        return True
    whole = all(cell.isdigit() for cell in table.sampled(minute)[:10])
    return whole and abs(minute - columns[Role.HOUR]) == 1


def _mostly(cells: list[str], test: Any) -> bool:
    return 2 * sum(test(cell) not in (None, False) for cell in cells) > len(cells)


def _holds_dates(cells: list[str], role: Role, column: int) -> bool:
    if _mostly(cells, stamps.is_written_date):
        return True
    if role is Role.UNKNOWN:
        compact = re.compile(r"(19|20)\d\d[01]\d[0-3]\d(\d\d){0,3}")
        return column == 0 and _mostly(cells, compact.fullmatch)
    return _mostly(cells, re.compile(r"\d{5}([.,]\d+)?|\d{6}|\d{8,14}(\.0)?").fullmatch)


def _has_times(cells: list[str]) -> bool:
    return bool(stamps.parse(cells)["seconds"].any())


def _holds_times(cells: list[str], role: Role) -> bool:
    if role is Role.STAMP:
        return _mostly(cells, re.compile(r"(?i)\d{1,4}([:.,h]\d*){0,3} ?[a-z.]{0,4}").fullmatch)
    return _mostly(cells, re.compile(r"(?i)\d\d?:\d\d(:\d\d)?( ?[ap]m?)?").fullmatch)


def _hour_spelling(cells: list[str]) -> str:
    bare = [re.sub(r"(?i) ?(utc|gmt|z)$", "", cell) for cell in cells]
    values = [value for cell in bare if (value := number(cell)) is not None]
    if _mostly(bare, re.compile(r"\d{3,4}").fullmatch) or sum(value > 24 for value in values) > 1:
        return "hhmm"
    minutes = {cell[-2:] for cell in bare}
    dotted = all(re.fullmatch(r"\d\d?\.[0-5]\d", cell) for cell in bare[:50])
    if dotted and minutes != {"00", "50"} and any(len(cell) == 5 for cell in bare):
        return "hh.mm"
    return "days" if values and max(values) <= 1 and any(0 < v < 1 for v in values) else "hours"
