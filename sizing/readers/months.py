"""Tables with the months across, and a row for each quantity, year or place."""

from collections import defaultdict
from collections.abc import Callable, Collection
from itertools import islice

import numpy as np

from common.engine import limits
from common.engine.messages import gettext_noop, refusal
from sizing.engine.record import NOMINAL_YEAR, WindData
from sizing.readers import cells
from sizing.readers.assemble import About, Series, place, time_series
from sizing.readers.flags import reading_or_flagged, unreadable, without_flagged
from sizing.readers.headings import Heading, Role, heading
from sizing.readers.series import no_rows, not_a_number
from sizing.readers.speeds import choose_speeds
from sizing.readers.stations import choose_station, station_key
from sizing.readers.table import WindTable
from sizing.readers.text import too_many_rows

Row = tuple[int, list[str]]
_NEARLY_A_YEAR = 10


def month_columns(names: list[str]) -> dict[int, int]:
    """The column of each month, if the headings name several, or count from 1 to 12."""
    named = {month: i for i, name in enumerate(names) if (month := cells.month_named(name))}
    if len(named) >= 3:
        return named
    counted = {int(name): i for i, name in enumerate(names) if name.isdecimal() and len(name) < 3}
    return counted if list(counted) == list(range(1, 13)) else {}


def check_month_names(names: list[str], rows: list[Row], in_use: Collection[int] = ()) -> None:
    """Refuse numbers in a missing month's position, under a heading that is no month."""
    months = month_columns(names)
    taken = {*in_use, *months.values()}
    for month, column in months.items():
        for step in (1, -1):
            beside, missing = column + step, (month + step - 1) % 12 + 1
            if missing in months or beside in taken or not 0 <= beside < len(names):
                continue
            values = [cells.at(row, beside) for _, row in rows]
            if not any(cells.number(text) is not None and not _year(text) for text in values):
                continue
            name = names[beside]
            known = cells.is_summary(name) or heading(name).role is not Role.UNKNOWN
            between = min(months.values()) < beside < max(months.values())
            # A table of one season may well have other numbers at its ends.
            if between or (len(months) >= _NEARLY_A_YEAR and not known):
                raise refusal(
                    "wind-bad-month",
                    gettext_noop(
                        "Column %(column)s is in the position of month %(month)s, but its heading "
                        "“%(text)s” is not the name of a month. Correct the heading."
                    ),
                    column=beside + 1,
                    month=missing,
                    text=name[:40],
                )


def read_months_across(
    table: WindTable, about: About, describe: Callable[[str], Heading] = heading
) -> WindData:
    months = month_columns(table.names)
    roles = [column.role for column in table.headings()]
    keys: dict[Role, int] = {role: roles.index(role) for role in roles if role is not Role.UNKNOWN}
    rows = list(islice(table.rows(), limits.WIND_MONTH_ROWS + 1))
    if len(rows) > limits.WIND_MONTH_ROWS:
        raise too_many_rows(limits.WIND_MONTH_ROWS)
    if not rows:
        raise no_rows(table)
    check_month_names(table.names, rows)
    if Role.YEAR not in keys and _year(cells.at(rows[0][1], 0)) and min(months.values()) > 0:
        keys[Role.YEAR] = 0
    # A column called Year after the months holds the annual mean.
    if not _year(cells.at(rows[0][1], keys.get(Role.YEAR))):
        keys.pop(Role.YEAR, None)
    rows, position = _one_station(table, rows, keys)
    used = {keys.get(role) for role in (Role.YEAR, Role.LATITUDE, Role.LONGITUDE, Role.STATION)}
    label_columns = [i for i in range(len(table.names)) if i not in {*used, *months.values()}]
    if (parameter := table.index("parameter")) is not None and table.index("unit") is None:
        label_columns = [parameter]
    quantities = _quantities(table, rows, label_columns, keys.get(Role.YEAR))
    headings = [describe(label) for label in quantities]
    unknown = [i for i, found in enumerate(headings) if found.role is Role.UNKNOWN]
    speeds = choose_speeds(table, headings, unknown)
    groups = list(quantities.values())
    years = sorted({year for i in speeds for year in groups[i]})

    def series(index: int, found: Heading) -> Series:
        dated = [groups[index].get(year, (0, [])) for year in years]
        texts = [cells.at(row, column) for _, row in dated for column in months.values()]
        values = np.array([reading_or_flagged(text) for text in texts])
        if index not in speeds:
            return found, values
        lines = np.repeat([line for line, _ in dated], len(months))
        if (bad := unreadable(values)).any():
            raise not_a_number(int(lines[np.argmax(bad)]), texts[np.argmax(bad)], found.label)
        return found, without_flagged(table.document, values, lines, found.label)

    times = [f"{year}-{month:02}" for year in years for month in months]
    return time_series(
        table.document,
        np.array(times, "datetime64[s]"),
        [series(i, found) for i, found in speeds.items()],
        [series(i, found) for i, found in enumerate(headings) if i not in speeds],
        position | about | {"typical_year": Role.YEAR not in keys},
        rows[0][0],
        monthly=True,
    )


def _year(text: str) -> int | None:
    value = cells.number(text)
    return int(value) if value and value.is_integer() and 1800 <= value < 2200 else None


def _one_station(
    table: WindTable, rows: list[Row], keys: dict[Role, int]
) -> tuple[list[Row], About]:
    roles = [Role.STATION] if Role.STATION in keys else [Role.LATITUDE, Role.LONGITUDE]
    stations = defaultdict(list)
    for row in rows:
        stations[station_key(*(cells.at(row[1], keys.get(role)) for role in roles))].append(row)
    names = [name for name in stations if name] or [""]
    chosen = choose_station(table, {name: name for name in names})
    rows = stations[chosen] if len(names) > 1 else rows
    first = rows[0][1]
    position = place(*(cells.at(first, keys.get(role)) for role in (Role.LATITUDE, Role.LONGITUDE)))
    return rows, position | {"station": chosen if Role.STATION in keys else ""}


def _quantities(
    table: WindTable, rows: list[Row], label_columns: list[int], year_column: int | None
) -> dict[str, dict[int, Row]]:
    """Each quantity's rows by year. A quantity is named by the words in its row."""
    quantities: dict[str, dict[int, Row]] = defaultdict(dict)
    months = [name for name in table.names if cells.month_named(name)] or ["1", "12"]
    unnamed = f"{months[0]}–{months[-1]}"
    for line, row in rows:
        if len(row) > len(table.names) and cells.number(row[len(table.names)]) is not None:
            raise not_a_number(line, row[len(table.names)], str(len(table.names) + 1))
        words = [cell for i in label_columns if cells.number(cell := cells.at(row, i)) is None]
        label = " ".join(word for word in words if word) or unnamed
        year = NOMINAL_YEAR if year_column is None else _year(cells.at(row, year_column))
        valued = any(cells.number(cell) is not None for cell in row)
        if not valued or cells.fold(label).startswith("total"):
            continue
        if year is None and cells.is_summary(" ".join(row)):
            continue
        if year is None:
            raise not_a_number(line, cells.at(row, year_column), table.names[year_column or 0])
        if year in quantities[label]:
            raise refusal(
                "wind-row-twice",
                gettext_noop("Line %(line)s gives the same months as an earlier row."),
                line=line + 1,
            )
        quantities[label][year] = (line, row)
    if not quantities:
        raise no_rows(table)
    return quantities
