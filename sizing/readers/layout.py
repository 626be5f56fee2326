"""Finding the headings and the values in a table of no known format."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate

from common.engine.messages import gettext_noop, refusal
from sizing.readers import cells, stamps
from sizing.readers.classes import limits
from sizing.readers.document import Document, separator_of
from sizing.readers.headings import TIME_ROLES, Role, heading
from sizing.readers.months import Row, month_columns
from sizing.readers.table import WindTable, trimmed

_ENOUGH_ROWS = 5
_HEADING_ROWS = 4
_SPACED_DECIMALS = re.compile(r"[^,]+( +-?\d+,\d+)+ *")
_HEIGHT_LABEL = re.compile(
    r"(?:(?:sensor|hub|measurement|anemometer)[ _])?(?:heights?|hauteur|altura|hohe|hoogte)"
    r"(?:[ _(\[]+(m|ft|feet|cm)[)\]]?)?:?"
)


@dataclass
class _Block:
    """Rows of words, and the rows of values below them."""

    words: list[Row] = field(default_factory=list)
    values: list[Row] = field(default_factory=list)

    @property
    def heading_row(self) -> int | None:
        rows = range(max(0, len(self.words) - _HEADING_ROWS), len(self.words))
        return max(rows, key=lambda i: _merit(self.words[i][1]), default=None)

    @property
    def dated_rows(self) -> int:
        return sum(
            any(map(stamps.is_written_date, row)) and any(cells.number(c) is not None for c in row)
            for _, row in self.values
        )

    @property
    def merit(self) -> tuple[int, int]:
        row = self.heading_row
        return 0 if row is None else _merit(self.words[row][1])[0], len(self.values)


def _merit(row: list[str]) -> tuple[int, int]:
    """How much a row looks like headings: 2 if it has a time and a speed, then how full it is."""
    filled = [cell for cell in row if cell]
    if len(filled) < 2 and not (filled and len(row) == 2 and row[1]):
        return -1, len(filled)
    if month_columns(row) or sum(limits(cell) is not None for cell in row) >= 3:
        return 2, len(filled)
    found = [heading(cell) for cell in filled[:300]]
    timed = any(column.role in TIME_ROLES for column in found)
    # A row of units has "m/s" and perhaps "hh:mm", and is no better than the names above it.
    named = any(h.role in (Role.SPEED, Role.NOT_MEAN) and len(h.label) > 1 for h in found)
    units_only = all(len(h.label) <= 7 for h in found if h.unit) and any(h.unit for h in found)
    return timed + (named and (timed or not units_only)), len(filled)


def _as_heights(row: list[str]) -> list[str]:
    """A row such as `Height, 10, 80` is one more row of headings, and becomes `, 10 m, 80 m`."""
    words = [cell for cell in row if cell and cells.number(cell) is None]
    found = _HEIGHT_LABEL.fullmatch(cells.fold(cells.at(words, 0)))
    if not found or len(words) == sum(map(bool, row)):
        return row
    unit = found[1] or "m"
    row = ["" if cell == words[0] else cell for cell in row]
    return [cell if cells.number(cell) is None else f"{cell} {unit}" for cell in row]


def _is_values(row: list[str]) -> bool:
    if month_columns(row) or sum(limits(cell) is not None for cell in row[:50]) >= 3:
        numbers = [cell for cell in row if cells.number(cell) is not None]
        return len(numbers) not in (0, 12)
    row = row[:50]
    if any(cells.number(c) is not None or stamps.is_written_date(c) or limits(c) for c in row):
        return True
    # A month without a value is still a row of values, but "Out" and "Set" are headings too.
    return any(map(cells.month_named, row)) and _merit(row)[0] <= 0


def _blocks(document: Document, separator: str) -> Iterator[_Block]:
    block = _Block()
    for line, text in enumerate(document.head):
        if not re.search(r"\w", text) or text.startswith(("```", "sep=")):
            continue
        row = cells.split(text.lstrip("#"), separator)
        # Below the headings nothing needs a look until words come again.
        if len(block.values) >= _ENOUGH_ROWS and text.lstrip('" ')[:1].isdigit():
            continue
        if (
            block.words
            and not block.values
            and _merit(block.words[block.heading_row or 0][1])[0] > 0
        ):
            row = _as_heights(row)
        if not _is_values(row):
            if block.values:
                yield block
                block = _Block()
            block.words.append((line, row))
        elif (sum(map(bool, row)) > 1 or block.words) and len(block.values) < _ENOUGH_ROWS:
            block.values.append((line, row))
    yield block


def _separator(document: Document) -> str:
    filled = [line for line in document.head if re.search(r"\d", line) and line[0] != "#"]
    filled = filled or document.head[:1]
    separator = separator_of(*filled[-200:])
    if separator == " ":
        separator = separator_of(filled[-1])
    if separator == "," and all(_SPACED_DECIMALS.fullmatch(line) for line in filled[-5:]):
        return " "
    if separator in "|;":
        # Remarks may have these marks in most rows. The headings then tell the separator.
        width = len(cells.split(filled[-1], ","))
        for line in document.head[:30]:
            if separator in line:
                break
            if len(row := cells.split(line, ",")) == width > 2 and _merit(row)[0] == 2:
                return ","
    return separator


def find_table(document: Document) -> WindTable:
    """The first of the best tables in a document, below any titles and export details."""
    separator, best = _separator(document), None
    for block in _blocks(document, separator):
        # However few they are, readings must not be passed over for a longer table below.
        if block.dated_rows >= (1 if block.merit[0] > 0 else 3):
            best = block
            break
        if best is None or _rank(block) > _rank(best):
            best = block
        if best.merit == (2, _ENOUGH_ROWS):
            break
    if best is None or not (best.values or best.merit[0] > 0):
        raise refusal(
            "wind-no-table",
            gettext_noop("No table of wind speeds was found. Line %(line)s reads “%(text)s”."),
            line=document.first + 1,
            text=document.head[document.first][:60],
        )
    row = best.heading_row
    if row is None or best.merit[0] < 0:
        width = max(len(trimmed(values)) for _, values in best.values)
        return WindTable(document, separator, [str(i + 1) for i in range(width)], best.values[0][0])
    below = [words for words in best.words[row:] if words is best.words[row] or _is_units(words[1])]
    above, *rows = (
        _lined_up(document, other, best.words[row]) if separator == " " else other[1]
        for other in (best.words[row - 1] if row else (0, []), *below)
    )
    names = _names(above, rows)
    return WindTable(document, separator, names, below[-1][0] + 1)


def _lined_up(document: Document, other: Row, headings: Row) -> list[str]:
    """In a table laid out with spaces, the word of another row that stands at each heading."""
    words, names = (list(re.finditer(r"\S+", document.head[row[0]])) for row in (other, headings))
    if not other[1] or len(words) == len(names) or len(names) != len(headings[1]):
        return other[1]
    return [
        " ".join(
            word[0] for word in words if word.start() < name.end() and word.end() > name.start()
        )
        for name in names
    ]


def _rank(block: _Block) -> tuple[bool, int, int]:
    quality, rows = block.merit
    return rows > 0 or quality == 2, max(quality, 0) if rows > 1 or quality == 2 else 0, rows


def _is_units(row: list[str]) -> bool:
    return len(row) > 1 or heading(row[0]).unit is not None


def _carry_over(last: str, new: str) -> str:
    return new or last


def _names(above: list[str], rows: list[list[str]]) -> list[str]:
    """Headings joined to the units below them, and to group names above where those are needed."""
    width = max(len(trimmed(row)) for row in rows)
    names = []
    for i in range(width):
        name, *units = (cells.at(row, i) for row in rows)
        names.append(" ".join([name, *(f"({unit})" for unit in units if unit)]).strip())
    found = [heading(name) for name in names]
    speeds = [column for column in found if column.role is Role.SPEED]
    if len(above) < 2 or not any(above[1:]) or len(speeds) == 1 or month_columns(names):
        return names
    if speeds and len({speed.label for speed in speeds}) == len(speeds):
        return names
    written = [cells.at(above, i) for i in range(width)]
    groups = list(accumulate(written, _carry_over))
    return [
        name if column.role in TIME_ROLES else f"{group} {name}".strip()
        for group, name, column in zip(groups, names, found, strict=True)
    ]
