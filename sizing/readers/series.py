"""A table with a time and a speed in each row. Most formats only say what their columns mean."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from common.engine.arrays import Floats
from common.engine.messages import InputError, gettext_noop, refusal
from sizing.engine.record import STAMP_AT_START, WindData
from sizing.readers import cells, stamps, timeline, units
from sizing.readers.assemble import About, place, time_series
from sizing.readers.clock import Clock, find_clock
from sizing.readers.flags import reading_or_flagged, unreadable, without_flagged
from sizing.readers.headings import Formula, Heading, Role
from sizing.readers.long_rows import check_long_rows
from sizing.readers.speeds import choose_speeds, no_wind
from sizing.readers.stations import choose_station, station_key
from sizing.readers.table import WindTable, converted

Columns = dict[Any, NDArray[Any]]
"""The stamps' fields, `line`, `station` and `overflow`, and quantities by their heading's place."""

_EXTRAS = (Role.DIRECTION, Role.TEMPERATURE, Role.IRRADIANCE)
_MOST_SKIPPED = 50_000
_WORDS = re.compile(r"\D*[^\W\d]{2}\D*")


@dataclass(frozen=True)
class Conventions:
    """What a format fixes beyond the meaning of its columns."""

    shift_s: int | None = None
    """Moves each stamp to the start of its interval. None looks for hours that end at 24:00."""
    date_order: str | None = None
    typical_year: bool = False
    places: dict[str, About] = field(default_factory=dict)
    """What the file says of each station, outside the table."""


def read_series(
    table: WindTable,
    headings: list[Heading],
    about: About,
    conventions: Conventions | None = None,
    unknown: list[int] | None = None,
) -> WindData:
    conventions = conventions or Conventions()
    named = any(heading.role is Role.SPEED for heading in headings)
    if not (named or unknown or table.document.choices.column):
        raise no_wind(table, headings)
    if not table.sample:
        raise no_rows(table)
    clock = find_clock(table, headings)
    if clock is None:
        raise _no_time(table)
    speeds = choose_speeds(table, headings, unknown)
    if not set(clock.columns.values()).isdisjoint(speeds) or max(speeds) >= len(table.names):
        raise no_wind(table, headings)
    extras = {i: h for i, h in enumerate(headings) if h.role in _EXTRAS and i not in speeds}
    columns, stations = _load(table, clock, speeds | extras, _station_columns(headings))
    columns = _rows(columns, _timed(table, clock, columns, list(speeds)))
    columns, station = _one_station(table, columns, stations, conventions.places)
    if (long := columns["overflow"]).any():
        check_long_rows(table, columns["line"][long], len(long))
    for i, speed in speeds.items():
        columns[i] = _usable(table, columns[i], columns["line"], _formula(i, speed), speed)
    first_line = int(columns["line"][0])
    # One of the first rows may lack the position.
    for line in columns["line"][:3]:
        about = _place_in_row(table.row(int(line)), headings) | about
    about |= conventions.places.get(station, {})
    times, timing = _times(table, clock, columns, conventions)
    if clock.is_monthly and not clock.has_year:
        _refuse_repeated_months(columns)
    return time_series(
        table.document,
        times,
        [(heading, columns[i]) for i, heading in speeds.items()],
        [(heading, columns[i]) for i, heading in extras.items()],
        about | timing,
        first_line,
        clock.is_monthly,
    )


def no_rows(table: WindTable) -> InputError:
    return refusal(
        "wind-no-rows",
        gettext_noop("There are no readings below the headings on line %(line)s."),
        line=table.start,
    )


def _no_time(table: WindTable) -> InputError:
    return refusal(
        "wind-no-time",
        gettext_noop("No date, time or month was found for the speeds from line %(line)s on."),
        line=table.start + 1,
    )


def _first(headings: list[Heading], role: Role) -> int | None:
    return next((i for i, heading in enumerate(headings) if heading.role is role), None)


def _station_columns(headings: list[Heading]) -> list[int]:
    for roles in ([Role.STATION], [Role.NAME], [Role.LATITUDE, Role.LONGITUDE]):
        found = [i for role in roles if (i := _first(headings, role)) is not None]
        if len(found) == len(roles):
            return found
    return []


def _place_in_row(row: list[str], headings: list[Heading]) -> About:
    def cell(role: Role) -> str:
        return cells.at(row, _first(headings, role))

    name = cell(Role.NAME) or cell(Role.STATION)
    return place(cell(Role.LATITUDE), cell(Role.LONGITUDE), cell(Role.ALTITUDE)) | {"station": name}


def _load(
    table: WindTable, clock: Clock, quantities: dict[int, Heading], station_columns: list[int]
) -> tuple[Columns, list[str]]:
    formulas = {i: _formula(i, heading) for i, heading in quantities.items()}
    inputs = [each for formula in formulas.values() for each in formula.inputs.items()]
    overflow = len(table.names)
    textual = {*clock.textual, *station_columns}
    textual |= {column for column, parse in inputs if parse}
    numeric = {*(column for column, _ in inputs), *clock.columns.values(), overflow} - textual
    parts: dict[Any, list[NDArray[Any]]] = defaultdict(list)
    stations: dict[str, tuple[int, str]] = {}
    for piece, lines in table.pieces(numeric, textual):
        read: Columns = {**clock.read(piece, len(lines)), "line": lines}
        for i, formula in formulas.items():
            plain = cells.direction if quantities[i].role is Role.DIRECTION else reading_or_flagged
            read[i] = formula.combine(
                *(converted(piece[j], parse or plain) for j, parse in formula.inputs.items())
            )
        read["overflow"] = np.isfinite(converted(piece[overflow], cells.reading))
        if station_columns:
            read["station"] = _station_codes([piece[i] for i in station_columns], stations)
        for name, values in read.items():
            parts[name].append(values)
    return {name: np.concatenate(parts.pop(name)) for name in list(parts)}, [
        name for _, name in stations.values()
    ]


def _formula(index: int, heading: Heading) -> Formula:
    column = index if heading.column is None else heading.column
    return heading.formula or Formula({column: heading.parse}, np.asarray)


def _station_codes(
    columns: list[NDArray[Any]], known: dict[str, tuple[int, str]]
) -> NDArray[np.int32]:
    """Number each row's station. `known` gathers each code and its first spelling."""
    import pandas as pd

    joined = columns[0] if len(columns) == 1 else columns[0] + "\n" + columns[1]
    codes, distinct = pd.factorize(joined)
    names = [station_key(*str(name).split("\n", len(columns) - 1)) for name in distinct]
    found = [known.setdefault(cells.fold(name), (len(known), name))[0] for name in [*names, ""]]
    return np.array(found, np.int32)[codes]


def _rows(columns: Columns, keep: NDArray[np.bool_]) -> Columns:
    return columns if keep.all() else {name: values[keep] for name, values in columns.items()}


def _timed(
    table: WindTable, clock: Clock, columns: Columns, speeds: list[int]
) -> NDArray[np.bool_]:
    """The rows that have a time. Any other must be blank, a remark, a total or headings again."""
    timed = columns["form"] >= stamps.YEAR_FIRST
    has_speed = np.any([np.isfinite(columns[i]) for i in speeds], axis=0)
    odd = np.flatnonzero(~timed & (has_speed | (columns["form"] == stamps.UNREAD)))
    lines = columns["line"]
    first, last = lines[timed][[0, -1]] if timed.any() else (lines[-1] + 1, -1)
    above = {cells.fold(line) for line in table.document.head[: min(first, table.start + 5)]}
    skipped: list[int] = []
    for row in odd:
        line = int(lines[row])
        text = table.document.line(line)
        if not re.search(r"\w", text) or text.startswith(("#", "```")):
            continue
        if line > first and cells.fold(text) in above:
            continue
        stamp = " ".join(cells.at(table.row(line), i) for i in sorted(clock.columns.values()))
        if has_speed[row]:
            aside = cells.is_summary(text) or (line > last and not stamp.strip())
            # A further row of headings may have numbers, such as each sensor's channel.
            if line < min(first, table.start + 3) and not clock.is_monthly:
                aside |= bool(_WORDS.fullmatch(stamp.strip()))
            if clock.is_monthly and first < line < last:
                # Between April and June, "Max" is a mistyped May.
                before, after = columns["second"][[row - 1, row + 1]]
                aside &= not (timed[row - 1] and timed[row + 1] and (after - before) % 12 == 2)
        else:
            remark = sum(map(bool, table.row(line))) == 1 or not first < line < last
            aside = remark and not stamp.strip()[:1].isdigit()
        if not aside or len(skipped) > _MOST_SKIPPED:
            raise refusal(
                "wind-bad-time",
                gettext_noop("Line %(line)s: no date or time can be read in “%(text)s”."),
                line=line + 1,
                text=(stamp.strip() or text)[:60],
            )
        skipped.append(line)
    if not timed.any():
        raise _no_time(table) if has_speed.any() else no_rows(table)
    if skipped:
        table.document.note(
            "wind-skipped",
            gettext_noop(
                "Totals and remarks are ignored: %(count)s in total, the first on line %(line)s."
            ),
            count=len(skipped),
            line=skipped[0] + 1,
        )
    return timed


def _one_station(
    table: WindTable, columns: Columns, names: list[str], places: dict[str, About]
) -> tuple[Columns, str]:
    if "station" not in columns:
        return columns, ""
    totals = [code for code, name in enumerate(names) if cells.fold(name) == "total"]
    if not (is_total := np.isin(columns["station"], totals)).all():
        columns = _rows(columns, ~is_total)
    codes = columns["station"]
    present = [names[code] for code in np.flatnonzero(np.bincount(codes)) if names[code]]
    labels = {name: places.get(name, {}).get("station", name) for name in present or [""]}
    station = choose_station(table, labels)
    if len(present) <= 1:
        return columns, station
    # A name written once stands for the rows below it, as in a spreadsheet's merged cells.
    named = np.where(codes != names.index(""), np.arange(len(codes)), 0)
    return _rows(columns, codes[np.maximum.accumulate(named)] == names.index(station)), station


def _usable(
    table: WindTable, values: Floats, lines: NDArray[Any], formula: Formula, speed: Heading
) -> Floats:
    """Speeds without the flagged ones. A cell that is no number refuses the file."""
    own_codes = speed.parse or speed.formula
    if (bad := np.isneginf(values) if own_codes else unreadable(values)).any():
        line = int(lines[np.argmax(bad)])
        texts = [cells.at(table.row(line), i) for i in formula.inputs]
        unread = (text for text in texts if cells.reading(text) == cells.UNREADABLE)
        raise not_a_number(line, next(unread, texts[0]), speed.label)
    return without_flagged(table.document, values, lines, speed.label)


def not_a_number(line: int, text: str, column: str) -> InputError:
    return refusal(
        "wind-bad-number",
        gettext_noop("Line %(line)s: “%(text)s” in “%(column)s” is not a usable number."),
        line=line + 1,
        text=text[:40],
        column=column[:60],
    )


def _refuse_repeated_months(columns: Columns) -> None:
    seen = set()
    for line, month in zip(columns["line"], columns["second"], strict=True):
        if month in seen:
            raise refusal(
                "wind-month-twice",
                gettext_noop("Line %(line)s gives %(month)s again. Add a column for the year."),
                line=int(line) + 1,
                month=int(month),
            )
        seen.add(month)


def _times(
    table: WindTable, clock: Clock, columns: Columns, conventions: Conventions
) -> tuple[NDArray[np.datetime64], About]:
    document = table.document
    column = clock.columns.get(Role.STAMP, len(table.names))
    label = cells.fold(" ".join(table.names[i] for i in clock.columns.values()))
    order = conventions.date_order or _order_in(label)
    seconds = timeline.days_since_1970(table, column, columns, columns["line"], order)
    seconds *= timeline.DAY_S
    seconds += columns["seconds"]
    shift_s = conventions.shift_s
    if shift_s is None and columns["seconds"].max() == timeline.DAY_S and columns["seconds"].all():
        shift_s = -min(timeline.usual_step_s(seconds) or 3600, timeline.DAY_S)
    timing: About = {}
    if shift_s:
        seconds += shift_s
        timing["stamp_position"] = STAMP_AT_START
        document.note(
            "wind-hour-ending",
            gettext_noop("Times mark the end of each interval, and were moved to its start."),
        )
    offset = timeline.in_one_zone(document, seconds, columns["offset_minutes"])
    if offset is None or abs(offset) > 14:
        offset = units.utc_offset_hours(label)
    if offset is not None:
        timing["utc_offset_hours"] = offset
    times = seconds.view("datetime64[s]")
    if conventions.typical_year or not clock.has_year or timeline.is_typical_year(times):
        times, timing["typical_year"] = timeline.on_nominal_year(times), True
    return times, timing


def _order_in(label: str) -> str | None:
    """The order that a heading such as `Date (dd/mm/yyyy)` states."""
    found = re.search(r"\b(dd?|mm?|yy)[-/.](dd?|mm?)[-/.](yy|dd|aa)", label)
    return found and {"dm": "dmy", "md": "mdy", "ym": "ymd"}.get(found[1][0] + found[2][0])
