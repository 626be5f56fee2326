"""Matching a file's rows to a logbook's readings. A file adds values, and never replaces one."""

import datetime
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

from monitoring.engine.description import ROLLED_OVER, Reading

_UNSTATED_TIMES = (datetime.time(0), datetime.time(12))
"""What a row without a time is given."""
_KEYS = [key for key in Reading.model_fields if key not in ("at", "utc_offset_hours", "short_test")]


class RowMatch(StrEnum):
    """The ways in which a file's row can relate to the logbook."""

    NEW = "new"
    KNOWN = "known"
    COMPLETED = "completed"
    """The row has values that the logbook's reading lacks."""
    CORRECTED = "corrected"
    """The row has what the reading had before it was corrected."""
    WITHDRAWN = "withdrawn"
    DIFFERS = "differs"
    REPEATED = "repeated"
    """An earlier row has this time, with other values."""


@dataclass(frozen=True)
class StoredReading:
    """A reading in the logbook."""

    pk: int
    reading: Reading
    earlier: Sequence[Reading] = ()
    """As it stood before each correction."""
    withdrawn: bool = False


@dataclass(frozen=True)
class Match:
    """A file's row, the logbook reading that it matches, and the outcome."""

    line: int
    row: Reading
    outcome: RowMatch
    logged: StoredReading | None = None
    added: tuple[str, ...] = ()
    """The keys that only the row has."""
    other: tuple[str, ...] = ()
    """The keys for which the logbook's value is another, which stands."""

    @property
    def completed(self) -> Reading:
        assert self.logged is not None
        return self.logged.reading.model_copy(update={k: getattr(self.row, k) for k in self.added})


def stated(reading: Reading) -> list[str]:
    """Return the keys for which a reading has values."""
    return [key for key in _KEYS if getattr(reading, key) != Reading.model_fields[key].default]


def match_rows(rows: Mapping[int, Reading], logbook: Sequence[StoredReading]) -> Iterator[Match]:
    """Yield the match of each row, given by line number, with the logbook."""
    by_day: defaultdict[Any, dict[int, StoredReading]] = defaultdict(dict)
    by_time: defaultdict[Any, dict[int, StoredReading]] = defaultdict(dict)

    def index(logged: StoredReading) -> None:
        for version in (logged.reading, *logged.earlier):
            by_time[_time(version)][logged.pk] = by_day[_day(version)][logged.pk] = logged

    for logged in logbook:
        index(logged)
    times = {_time(row) for row in rows.values()}
    rows_a_day = Counter((at.date(), short_test) for at, short_test in times)
    first: dict[Any, Reading] = {}
    for line, row in rows.items():
        if (earlier := first.setdefault(_time(row), row)) is not row:
            same = earlier.model_dump() == row.model_dump()
            yield Match(line, row, RowMatch.KNOWN if same else RowMatch.REPEATED)
            continue
        near = [*by_time[_time(row)].values()]
        if rows_a_day[_day(row)] == 1:
            near += [logged for logged in by_day[_day(row)].values() if _is_retimed(row, logged)]
        match = _best_match(line, row, near)
        if match.logged and match.outcome is RowMatch.COMPLETED:
            index(replace(match.logged, reading=match.completed))
        yield match


def _time(reading: Reading) -> tuple[datetime.datetime, bool]:
    return reading.at, reading.short_test


def _day(reading: Reading) -> tuple[datetime.date, bool]:
    return reading.at.date(), reading.short_test


def _same(one: Any, other: Any) -> bool:
    """Return whether two values are equal, allowing for unit conversion and spreadsheet cells."""
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-12)
    if isinstance(one, str) and isinstance(other, str):
        return one.split() == other.split()
    return bool(one == other)


def _has_had(logged: StoredReading, row: Reading, key: str) -> bool:
    versions = (logged.reading, *logged.earlier)
    return any(_same(getattr(row, key), getattr(version, key)) for version in versions)


def _is_retimed(row: Reading, logged: StoredReading) -> bool:
    """Return whether two readings have the same day and numbers, and one of them has no time."""
    timeless = any(r.at.time() in _UNSTATED_TIMES for r in (row, logged.reading, *logged.earlier))
    shared = {*stated(row)} & {*stated(logged.reading)} - {
        "note",
        "rolled_over",
        *ROLLED_OVER.values(),
    }
    return timeless and bool(shared) and all(_has_had(logged, row, key) for key in shared)


def _best_match(line: int, row: Reading, near: list[StoredReading]) -> Match:
    matches = [match for logged in near if (match := _compare(line, row, logged))]
    return min(
        matches,
        key=lambda m: (
            m.outcome is RowMatch.DIFFERS,
            len(m.added),
            m.outcome is not RowMatch.KNOWN,
        ),
        default=Match(line, row, RowMatch.NEW),
    )


def _compare(line: int, row: Reading, logged: StoredReading) -> Match | None:
    """Match a row with one logged reading, or return None if they are unrelated."""
    held = stated(logged.reading)
    unlike = [k for k in stated(row) if not _same(getattr(row, k), getattr(logged.reading, k))]
    unseen = [key for key in unlike if not _has_had(logged, row, key)]
    added = tuple(key for key in unseen if key not in held)
    other = tuple(key for key in unlike if key not in added)
    clashing = {*unseen} - {*added}
    in_place = _time(logged.reading) == _time(row)
    if clashing - {"note"}:
        if logged.withdrawn or not in_place:
            return None
        return Match(line, row, RowMatch.DIFFERS, logged, added, other)
    if logged.withdrawn:
        outcome = RowMatch.WITHDRAWN
    elif added:
        outcome = RowMatch.COMPLETED
    elif clashing:
        outcome = RowMatch.DIFFERS
    elif other or (not in_place and _time(row) in map(_time, logged.earlier)):
        outcome = RowMatch.CORRECTED
    else:
        outcome = RowMatch.KNOWN
    return Match(line, row, outcome, logged, added, other if in_place else ("at", *other))
