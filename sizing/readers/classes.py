"""Tables of hours, counts or shares per speed class: for the year, by month or by direction."""

import math
import re
from dataclasses import replace
from itertools import islice, pairwise, zip_longest

import numpy as np

from common.engine.arrays import Floats
from common.engine.messages import InputError, Message, gettext_noop, refusal
from sizing.engine.record import Channel, Distribution, Kind, WindData
from sizing.readers import cells, units
from sizing.readers.assemble import finish
from sizing.readers.choices import SPEED_UNITS
from sizing.readers.headings import Heading, Role, heading
from sizing.readers.months import Row, check_month_names, month_columns
from sizing.readers.series import not_a_number
from sizing.readers.speeds import (
    FASTEST_M_S,
    chosen_column,
    column_question,
    unit_question,
    with_preamble,
    with_unit,
)
from sizing.readers.table import WindTable

Limits = tuple[float, float]

_VALUE = r"(\d{1,3}(?:[.,]\d{1,6})?)"
_RANGE = re.compile(rf"[\[(>= ]*{_VALUE} ?(?:-|to|a|bis|\.\.|;|, ) ?[<= ]*{_VALUE}[\])]?")
_BELOW = re.compile(rf"(?:<=?|≤|under|below|less than|up to) ?{_VALUE}")
_ABOVE = re.compile(
    rf"(?:>=?|≥|over|above|more than) ?{_VALUE}|{_VALUE} ?(?:\+|-|(?:and|or) (?:over|above|more))"
)
_AMOUNT = re.compile(
    r"\b(hours|hrs|horas|heures|stunden|count|number|share|duration|probability|n|days)\b"
    r"|freq|frec|occurr|percent|haufig|%"
)
_HOURS = re.compile(r"\b(hours?|hrs?|h|horas|heures|stunden)\b")
_LOWER = re.compile(r"\b(from|lower|low|min|minimum|start|desde|von)\b")
_UPPER = re.compile(r"\b(to|upper|high|max|maximum|end|hasta|bis)\b")
_GROUPED = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_MOST_ROWS = 500


def limits(text: str) -> Limits | None:
    """Parse the limits of a speed class written as `2-3`, `< 1`, `12+` or `calm`."""
    plain = units.speed_unit(cells.fold(text[:40]))[1].strip(" '")
    if cells.is_calm(plain):
        return 0.0, 0.0
    for pattern in (_RANGE, _BELOW, _ABOVE):
        if found := pattern.fullmatch(plain):
            values = [float(part.replace(",", ".")) for part in found.groups() if part]
            if pattern is _RANGE:
                return values[0], values[1]
            return (0.0, values[0]) if pattern is _BELOW else (values[0], math.inf)
    return None


def read_classes(table: WindTable, timed: bool) -> WindData | None:
    """Read a table of speed classes, or return None for any other table.

    `timed` says that the table has a time column.
    """
    names, rows = table.names, list(islice(table.rows(), _MOST_ROWS + 1))
    if sum(limits(name) is not None for name in names) >= 3:
        columns = list(zip_longest(names, *(row for _, row in rows), fillvalue=""))
        corner = [] if limits(names[0]) is None else [("", *["hours"] * len(rows))]
        names, *body = (list(column) for column in corner + columns)
        rows = [(rows[0][0] if rows else table.start, row) for row in body]
    elif timed:
        return None
    rows = [row for row in rows if any(re.search(r"\d", cell) for cell in row[1])]
    rows = [row for row in rows if not any(map(cells.is_summary, row[1]))]
    speed_columns = _speed_columns(names, rows)
    if not speed_columns or not 2 <= len(rows) <= _MOST_ROWS:
        return None
    for line, row in rows:
        if cells.number(cells.at(row, len(names))) is not None:
            raise not_a_number(line, row[len(names)], str(len(names) + 1))
    months, sectors = month_columns(names), _sector_columns(names)
    amounts = list(months.values()) or sectors or _amount_column(table, names, rows, speed_columns)
    if not amounts:
        return None
    check_month_names(names, rows, speed_columns)
    speed = _speed_heading(table, names, rows, speed_columns)
    classes = _classes(table, names, rows, speed_columns)
    order = sorted(range(len(rows)), key=lambda i: classes[i])
    rows = [rows[i] for i in order]
    edges = _edges(table, [classes[i] for i in order], rows) * SPEED_UNITS[speed.unit or "m/s"]
    counts = np.array([_amounts(rows, column, names[column]) for column in amounts])
    if not counts.any() or edges[1:][counts.any(axis=0)].max() > 2 * FASTEST_M_S:
        raise _bad_classes(rows[0][0])
    if any(not cells.at(row, column) for _, row in rows for column in amounts):
        table.document.note(
            "wind-blank-class",
            gettext_noop("A speed class that is blank is assumed to have no hours."),
        )
    if months:
        in_hours = not np.allclose(counts.sum(axis=1)[counts.any(axis=1)], 100, atol=3)
        in_hours = in_hours and counts.sum(axis=1).max() > 2
        parts = [
            _distribution(edges, row, in_hours, month)
            for month, row in sorted(zip(months, counts, strict=True), key=lambda pair: pair[0])
            if row.any()
        ]
    else:
        in_hours = bool(_HOURS.search(cells.fold(names[amounts[0]]).replace("_", " ")))
        parts = [_distribution(edges, counts.sum(axis=0), in_hours, None)]
        if sectors:
            parts = [replace(parts[0], sector_shares=counts.sum(axis=1) / counts.sum())]
    channel = Channel(speed.label, speed.height_m, distributions=tuple(parts))
    return finish(table.document, Kind.DISTRIBUTION, [channel], {"format": "Speed classes"})


def _distribution(edges: Floats, counts: Floats, in_hours: bool, month: int | None) -> Distribution:
    total = float(counts.sum())
    return Distribution(edges, counts / total, month, hours=total if in_hours else None)


def _speed_columns(names: list[str], rows: list[Row]) -> list[int]:
    """The column of classes, or the two of their lower and upper limits."""
    for i in range(len(names)):
        if 2 * sum(limits(cells.at(row, i)) is not None for _, row in rows) > len(rows):
            return [i]
    plain = [cells.fold(name).replace("_", " ") for name in names]
    lower = [i for i, name in enumerate(plain) if _LOWER.search(name)]
    upper = [i for i, name in enumerate(plain) if _UPPER.search(name) and i not in lower]
    if lower and upper:
        return [lower[0], upper[0]]
    return [
        i
        for i, name in enumerate(plain)
        if heading(name).role in (Role.SPEED, Role.NOT_MEAN) or re.search(r"\b(class|bin)", name)
    ][:1]


def _sector_columns(names: list[str]) -> list[int]:
    points = {cells.COMPASS_DEG.get(cells.fold(name), -1): i for i, name in enumerate(names)}
    points.pop(-1, None)
    return [points[angle] for angle in sorted(points)] if len(points) in (4, 8, 16) else []


def _amount_column(
    table: WindTable, names: list[str], rows: list[Row], taken: list[int]
) -> list[int]:
    plain = {
        i: cells.fold(name).replace("_", " ") for i, name in enumerate(names) if i not in taken
    }
    plain = {i: name for i, name in plain.items() if not re.search(r"cum|exceed", name)}
    found = [i for i, name in plain.items() if _AMOUNT.search(name) or re.search(r"\(h\)", name)]
    if not found and limits(cells.at(rows[1][1], taken[0])):
        found = [i for i in plain if cells.number(cells.at(rows[1][1], i)) is not None]
    found = [i for i in found if _HOURS.search(plain[i])] or found
    if len(found) <= 1:
        return found
    headings = [Heading(name, Role.UNKNOWN) for name in names]
    if (answer := table.document.choices.column) is not None:
        return [chosen_column(answer, headings)]
    message = Message("wind-hours-column", gettext_noop("Which column has the hours per class?"))
    raise table.asking(replace(column_question(headings, found), message=message))


def _speed_heading(
    table: WindTable, names: list[str], rows: list[Row], columns: list[int]
) -> Heading:
    label = " ".join(names[i] for i in columns)
    speed = replace(heading(label), role=Role.SPEED)
    for _, row in rows:
        unit = units.speed_unit(cells.fold(cells.at(row, columns[0])))[0]
        speed = replace(speed, unit=speed.unit or unit)
    speed = with_unit(table.document, with_preamble(table, speed))
    if speed.unit is None:
        raise table.asking(unit_question(label))
    return speed


def _classes(
    table: WindTable, names: list[str], rows: list[Row], columns: list[int]
) -> list[Limits]:
    texts = [[cells.at(row, i) for i in columns] for _, row in rows]
    values = [cells.number(text[0]) for text in texts]
    if len(columns) == 1 and 2 * sum(value is not None for value in values) > len(values):
        found = _around(table, cells.fold(names[columns[0]]).replace("_", " "), values)
        classes = [around or limits(text[0]) for around, text in zip(found, texts, strict=True)]
    else:
        classes = [limits(text[0]) or _between(*text) for text in texts]
    for (line, _), text, found_limits in zip(rows, texts, classes, strict=True):
        if found_limits is None or not 0 <= found_limits[0] <= found_limits[1]:
            raise refusal(
                "wind-bad-class",
                gettext_noop("Line %(line)s: “%(text)s” is not a speed class such as 2-3."),
                line=line + 1,
                text=" ".join(text)[:40],
            )
    return [found_limits for found_limits in classes if found_limits]


def _between(lower: str, upper: str | None = None) -> Limits | None:
    low, high = cells.number(lower), cells.reading(upper or "")
    if low is None or upper is None:
        return None
    return low, math.inf if math.isnan(high) else high


def _around(table: WindTable, name: str, values: list[float | None]) -> list[Limits | None]:
    """Classes that are each given by one number: a limit if the heading says so, or the middle."""
    points = sorted({value for value in values if value is not None})
    listed = [value for value in values if value is not None]
    # Numbers in no order are readings, not classes.
    if len(points) < 2 or listed not in (points, points[::-1]):
        return [None] * len(values)
    if _UPPER.search(name):
        edges = [max(0, 2 * points[0] - points[1]), *points]
    elif _LOWER.search(name):
        edges = [*points, math.inf]
    else:
        middles = [(low + high) / 2 for low, high in pairwise(points)]
        edges = [max(0, 2 * points[0] - middles[0]), *middles, 2 * points[-1] - middles[-1]]
        table.document.note(
            "wind-class-middles",
            gettext_noop("The middle of each speed class is used as its speed."),
        )
    found: dict[float | None, Limits] = dict(zip(points, pairwise(edges), strict=True))
    return [found.get(value) for value in values]


def _edges(table: WindTable, classes: list[Limits], rows: list[Row]) -> Floats:
    edges = [classes[0][0]]
    gaps = [above[0] - below[1] for below, above in pairwise(classes) if below[1] > 0]
    for (below, above), (line, _) in zip(pairwise(classes), rows[1:], strict=True):
        gap = above[0] - below[1]
        # Classes of rounded speeds, 1-3 and 4-6, all have a gap and meet halfway across it.
        rounded = gap <= 1 and (below[1] == 0 or 2 * sum(g > 0 for g in gaps) > len(gaps))
        if gap < 0 or below == above or (gap > 0 and not rounded):
            raise _bad_classes(line)
        edges.append(below[1] + gap / 2)
    top = classes[-1][1]
    if math.isinf(top):
        top = 2 * edges[-1] - edges[-2]
        table.document.note(
            "wind-open-class",
            gettext_noop(
                "The highest speed class has no upper limit, so it is assumed to be as wide as "
                "the class below it."
            ),
        )
    return np.array([*edges, top])


def _bad_classes(line: int) -> InputError:
    return refusal(
        "wind-bad-classes",
        gettext_noop(
            "Line %(line)s: the speed classes must follow one another without gaps or overlaps. "
            "Their speeds must be realistic, and at least one class must have hours."
        ),
        line=line + 1,
    )


def _amounts(rows: list[Row], column: int, name: str) -> Floats:
    texts = [re.sub(r"[ '%]|h$", "", cells.fold(cells.at(row, column))) for _, row in rows]
    texts = [re.sub(r"[.,](?=\d{3}[.,])", "", text) for text in texts]
    values = []
    for (line, row), text in zip(rows, texts, strict=True):
        value = cells.number(text) if text.strip("-") else 0.0
        if value is None or not 0 <= value < 1e12:
            raise not_a_number(line, cells.at(row, column), name)
        values.append(value)
    small = np.array(values)
    doubtful = np.array([bool(_GROUPED.fullmatch(text)) for text in texts])
    if not doubtful.any():
        return small
    first = int(np.argmax(doubtful))
    marks = [text for text, unsure in zip(texts, doubtful, strict=True) if not unsure]
    large = np.where(doubtful, small * 1000, small)
    if any(texts[first][-4] in text for text in marks) or abs(small.sum() - 100) < 1:
        return small
    if abs(large.sum() / 8766 - 1) < 0.01:
        return large
    raise refusal(
        "wind-ambiguous-number",
        gettext_noop(
            "Line %(line)s: the mark in “%(text)s” could be a decimal mark or a thousands "
            "separator. Write the number without a thousands separator."
        ),
        line=rows[first][0] + 1,
        text=texts[first],
    )
