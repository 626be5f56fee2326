"""Any other table: times and speeds, twelve monthly means, or hours per speed class."""

from dataclasses import replace

import numpy as np

from common.engine.messages import gettext_noop
from sizing.engine.record import NOMINAL_YEAR, WindData
from sizing.readers import cells
from sizing.readers.assemble import About, place, time_series
from sizing.readers.classes import limits, read_classes
from sizing.readers.clock import Clock, find_clock
from sizing.readers.components import checked_for_means, with_components
from sizing.readers.document import Document, separator_of
from sizing.readers.headings import Heading, Role, heading
from sizing.readers.layout import find_table
from sizing.readers.months import month_columns, read_months_across
from sizing.readers.series import read_series
from sizing.readers.speeds import choose_speeds, with_cell_unit, with_preamble
from sizing.readers.table import WindTable, trimmed


def read(document: Document) -> WindData:
    if twelve := _twelve_numbers(document):
        return twelve
    table = find_table(document)
    headings = table.headings()
    clock = find_clock(table, headings) if table.sample else None
    across = month_columns(table.names)
    dated = clock is not None and not across
    if classes := read_classes(table, timed=dated or bool(across and _names_quantity(table))):
        return classes
    about: About = {"format": "Table"} | _place_above(table)
    if across:
        return read_months_across(table, about, lambda label: _row_heading(table, label))
    headings = with_components(table, headings)
    unknown = _possible_speeds(table, headings, clock) if clock else []
    for i, found in enumerate(headings):
        if found.formula:
            continue
        points = [cells.fold(cell) in cells.COMPASS_DEG for cell in table.sampled(i)]
        if found.role is Role.SPEED and 2 * sum(points) > len(points):
            headings[i] = replace(found, role=Role.DIRECTION)
        elif found.role in (Role.SPEED, Role.UNKNOWN):
            headings[i] = found = with_cell_unit(found, table.sampled(i))
            if found.parse:
                headings[i] = replace(found, role=Role.SPEED)
    for i in [i for i, found in enumerate(headings) if found.role is Role.SPEED] or unknown:
        headings[i] = with_preamble(table, headings[i])
    if clock and (splitter := _splitter(table, headings, clock)) is not None:
        headings = [replace(h, role=Role.OTHER) if h.role is Role.STATION else h for h in headings]
        headings[splitter] = replace(headings[splitter], role=Role.STATION)
    return checked_for_means(read_series(table, headings, about, unknown=unknown), headings)


def _names_quantity(table: WindTable) -> bool:
    """Whether a table with the months across has quantities or years down, not speed classes."""
    months = month_columns(table.names).values()
    labels = next((i for i in range(len(table.names)) if i not in months), 0)
    if labels and not any(map(limits, table.sampled(labels))):
        return True
    firsts = table.sampled(labels)
    classes = sum(bool(limits(cell)) or cells.reading(cell) < 200 for cell in firsts)
    return 2 * classes <= len(firsts)


def _row_heading(table: WindTable, label: str) -> Heading:
    found = heading(label)
    if found.role is Role.UNKNOWN and (corner := heading(table.names[0])).role is Role.SPEED:
        found = replace(corner, label=label)
    return with_preamble(table, found) if found.role in (Role.SPEED, Role.UNKNOWN) else found


def _possible_speeds(table: WindTable, headings: list[Heading], clock: Clock) -> list[int]:
    """Columns of unknown meaning whose numbers could be speeds in some unit."""

    def plausible(column: int) -> bool:
        values = [v for cell in table.sampled(column) if (v := cells.number(cell)) is not None]
        return 2 * len(values) > len(table.sample) and 0 <= float(np.median(values)) < 1500

    unknown = (i for i, found in enumerate(headings) if found.role is Role.UNKNOWN)
    return [i for i in unknown if i not in clock.columns.values() and plausible(i)]


def _splitter(table: WindTable, headings: list[Heading], clock: Clock) -> int | None:
    """A column that tells apart rows of one time, such as a mast, a height or a parameter."""
    times = [tuple(cells.at(row, i) for i in clock.columns.values()) for row in table.sample]
    if 3 * len(set(times)) > 2 * len(times):
        return None
    stations = [i for i, found in enumerate(headings) if found.role is Role.STATION]
    others = [i for i, found in enumerate(headings) if found.role in (Role.UNKNOWN, Role.OTHER)]
    for i in stations + others:
        values = [cells.at(row, i) for row in table.sample]
        apart = len(set(zip(times, values, strict=True))) == len(times)
        if apart and len(set(values)) <= max(map(times.count, times)) and len(set(times)) > 1:
            return i
    return None


def _place_above(table: WindTable) -> About:
    def stated(name: str) -> str:
        pattern = rf"\b{name}\W{{1,4}}?([nsew]? ?-?\d+(?:[.,]\d+)?°? ?[nsew]?)(?![a-z\d])"
        return table.document.search(pattern, table.start - 1) if table.start else ""

    return place(stated("latitude"), stated("longitude"))


def _twelve_numbers(document: Document) -> WindData | None:
    """A bare row or column of twelve means, with at most a title."""
    lines = [line.strip() for line in document.head if line.strip()]
    if not 1 <= len(lines) <= 13:
        return None
    title = lines.pop(0) if len(lines) in (2, 13) and cells.number(lines[0]) is None else ""
    values = trimmed(cells.split(lines[0], separator_of(lines[0]))) if len(lines) == 1 else lines
    numbers = [cells.number(value) for value in values]
    if len(numbers) != 12 or None in numbers:
        return None
    if separator_of(title) != " " or month_columns(title.split()):
        return None
    table = WindTable(document, "\t", [title or "1"], document.first + bool(title))
    speeds = choose_speeds(table, table.headings(), unknown=[0])
    document.note(
        "wind-twelve-means", gettext_noop("The twelve numbers are read as January to December.")
    )
    times = np.arange(f"{NOMINAL_YEAR}-01", f"{NOMINAL_YEAR + 1}-01", dtype="datetime64[M]")
    return time_series(
        document,
        times.astype("datetime64[s]"),
        [(speeds[0], np.array(numbers))],
        [],
        {"format": "Table", "typical_year": True},
        table.start,
        monthly=True,
    )
