"""Reading a table with known headings from a CSV file or a workbook."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice, zip_longest
from typing import Any, Literal

from common.engine import limits
from common.engine.messages import InputError, Message, Problem, gettext_noop, refusal
from common.engine.spelling import folded
from common.engine.too_large import file_too_large
from common.spreadsheets import text as csv_text
from common.spreadsheets.cells import DateStyle, NumberStyle, as_flag, as_text, is_nothing
from common.spreadsheets.opening import STARTS, AnyWorkbook, open_workbook
from common.spreadsheets.other_workbooks import XLS_START

MOST_TITLE_LINES = 30
_HXL_TAG = re.compile(r"#[a-z]\w*( *\+[a-z]\w*)*", re.I | re.A)

Lines = Iterator[tuple[int, list[Any]]]


@dataclass(frozen=True)
class Column:
    """A column that a table may have: its key, its type and its other headings."""

    key: str
    kind: Literal["text", "number", "date", "flag"] = "text"
    required: bool = False
    """Whether the file must have this heading."""
    aliases: Sequence[str] = ()
    below_thousand: bool = False
    """Whether no value reaches 1000 in any unit, so that `14.791` and `14,791` have one meaning."""

    @cached_property
    def plain_names(self) -> tuple[str, ...]:
        return tuple(map(plain_name, (self.key, *self.aliases)))


@dataclass
class Row:
    """One row of a table: its line number, values, units and problems."""

    line: int
    values: dict[str, Any] = field(default_factory=dict)
    """Text, a Decimal, a date or a bool for each cell that isn't empty."""
    units: dict[str, str] = field(default_factory=dict)
    """What stood beside a number, such as `%` or `$`. The caller judges whether it fits."""
    problems: list[tuple[str, Message]] = field(default_factory=list)
    """Each with the key of its column, which is empty for the row as a whole."""


@dataclass(frozen=True)
class Table:
    """The rows that were read from a file, with notes on how they were read."""

    rows: list[Row]
    notes: list[Message]
    """What was left out or guessed, for a preview to show."""


@dataclass(frozen=True)
class _Headings:
    line: int
    cells: list[str]
    columns: dict[int, Column]

    @property
    def fit(self) -> tuple[int, int]:
        """Score this line as the headings: by its known names, and then by its width."""
        filled = sum(map(bool, self.cells))
        return len(self.columns) if filled > 1 else 0, filled or len(self.columns)


def _open(content: bytes, columns: Sequence[Column], most_bytes: int) -> "_Found":
    if len(content) > most_bytes:
        raise InputError(Problem(file_too_large(most_bytes)))
    if content.startswith(STARTS):
        unpacked = most_bytes * limits.WORKBOOK_UNPACKED_TIMES
        found = _from_workbook(open_workbook(content, unpacked, limits.SHEET_CELLS), columns)
    else:
        found = _from_text(content, columns)
    if any(found[0].cells[limits.SHEET_COLUMNS :]):
        text = gettext_noop(
            "The file can have at most %(limit)s columns. Remove the columns that you do not need."
        )
        raise refusal("too-many-columns", text, limit=limits.SHEET_COLUMNS)
    return found


def read_headings(
    content: bytes, columns: Sequence[Column], most_bytes: int
) -> list[tuple[str, str]]:
    """Each heading, known or not, with a cell from under it, for people to match by hand."""
    headings, lines, _, _ = _open(content, columns, most_bytes)
    if not headings.cells:
        raise refusal("no-headings", gettext_noop("The file has no row of headings."))
    first = [[as_text(cell) for cell in cells] for _, cells in islice(lines, MOST_TITLE_LINES)]
    return [
        (heading, next((row[place] for row in first if any(row[place : place + 1])), ""))
        for place, heading in enumerate(headings.cells)
    ]


def read_table(
    content: bytes,
    columns: Sequence[Column],
    most_bytes: int,
    most_rows: int,
    matched: Mapping[int, str] | None = None,
    usually_day_first: bool | None = None,
) -> Table:
    """Read the known columns of a file, with each row's problems kept on that row.

    Raises InputError for a fault of the whole file.

    `matched` gives the key for each place in `read_headings`, whatever its heading says.
    `usually_day_first` is the order of the file's publisher, for dates that don't show theirs.
    """
    headings, lines, usual_mark, notes = _open(content, columns, most_bytes)
    if matched is not None:
        by_key = {column.key: column for column in columns}
        headings = replace(headings, columns={place: by_key[k] for place, k in matched.items()})
    _check(headings, columns)
    body = list(_body(headings, lines, most_rows, notes))
    if not body:
        raise refusal("no-rows", gettext_noop("The file has headings, but no rows under them."))

    if content.startswith(XLS_START):
        _refuse_possible_percentages(headings, body)

    def cells_of(kind: str) -> Iterator[Any]:
        places = [place for place, column in headings.columns.items() if column.kind == kind]
        return (cells[place] for _, cells in body for place in places if place < len(cells))

    numbers = NumberStyle(cells_of("number"), usual_mark)
    dates = DateStyle(cells_of("date"), usually_day_first)
    unknown = [c for place, c in enumerate(headings.cells) if c and place not in headings.columns]
    if unknown:
        text = gettext_noop("These columns were not recognised, so they are ignored: %(names)s.")
        notes.append(Message("unknown-columns", text, {"names": ", ".join(unknown)[:300]}))
    return Table([_row(headings, line, cells, numbers, dates) for line, cells in body], notes)


def plain_name(text: str) -> str:
    """Normalise a heading or a choice by removing case, accents, spaces and punctuation."""
    text = folded(text[:200]).replace("%", "percent")
    return re.sub(r"[\W_]", "", text)


_Found = tuple[_Headings, Lines, str | None, list[Message]]


def _from_text(content: bytes, columns: Sequence[Column]) -> _Found:
    text, guessed = csv_text.decode(content)
    if not text.strip():
        raise refusal("empty", gettext_noop("The file is empty."))
    start = text[:20_000]
    tried = {
        separator: _headings(csv_text.lines_of(start, separator, strict=False), columns)
        for separator in csv_text.SEPARATORS
    }
    separator = max(tried, key=lambda separator: tried[separator].fit)
    headings = tried[separator]
    # Titles are blanked, as a stray quotation mark in one would break the table under it.
    titles = max(0, headings.line - 1)
    lines = csv_text.lines_of("\n" * titles + text.split("\n", titles)[-1], separator)
    note = gettext_noop(
        "The file isn't UTF-8, so its encoding was guessed. If its names look wrong, save it "
        "as “CSV UTF-8”."
    )
    notes = [Message("encoding-guessed", note)] if guessed else []
    return headings, islice(lines, headings.line, None), "." if separator == "," else None, notes


def _from_workbook(book: AnyWorkbook, columns: Sequence[Column]) -> _Found:
    def lines_of(name: str) -> Lines:
        return enumerate(book.rows(name, as_shown=True), 1)

    tried = {name: _headings(lines_of(name), columns) for name in book.visible}
    fitting = [
        name
        for name, headings in tried.items()
        if len(headings.columns) > 1 and not _lacking(headings, columns)
    ]
    if len(fitting) > 1:
        text = gettext_noop(
            "Several sheets contain a table of this kind: %(names)s. Keep only one of these sheets."
        )
        raise refusal("several-sheets", text, names=", ".join(fitting))
    if not tried:
        raise refusal("empty", gettext_noop("The file is empty."))
    name = fitting[0] if fitting else max(tried, key=lambda name: tried[name].fit)
    if cell := book.uncalculated_cell(name):
        text = gettext_noop(
            "Cell %(cell)s contains a formula with no saved result. Open the workbook in a "
            "spreadsheet program and save it again."
        )
        raise refusal("uncalculated", text, cell=cell)
    return tried[name], islice(lines_of(name), tried[name].line, None), None, []


def _headings(lines: Lines, columns: Sequence[Column]) -> _Headings:
    """The line near the top that names the most columns, with any line of HXL tags under it."""
    known = {name: column for column in columns for name in column.plain_names}
    best, above = _Headings(0, [], {}), list[str]()
    for line, cells in islice(lines, MOST_TITLE_LINES):
        texts = [as_text(cell) for cell in cells]
        if tagged := _are_tags(texts) and sum(map(bool, above)) >= sum(map(bool, texts)):
            texts = [
                tag if plain_name(heading) not in known and _is_telling(tag, known) else heading
                for heading, tag in zip_longest(above, texts, fillvalue="")
            ]
        above = texts
        named = {place: known[n] for place, n in enumerate(map(plain_name, texts)) if n in known}
        found = _Headings(line, texts, named)
        better = found.fit > best.fit and (found.fit[0] > best.fit[0] or not best.columns)
        if better or (tagged and found.fit >= best.fit):
            best = found
    return best


def _are_tags(texts: list[str]) -> bool:
    """Whether a line is of hashtags of the Humanitarian Exchange Language, such as `#geo+lat`."""
    tags = sum(len(text) < 200 and bool(_HXL_TAG.fullmatch(text)) for text in texts)
    return tags > max(1, sum(map(bool, texts)) / 2)


def _is_telling(tag: str, known: Mapping[str, Column]) -> bool:
    return plain_name(tag) in known or tag.startswith("#date")


def _lacking(headings: _Headings, columns: Sequence[Column]) -> list[str]:
    return [c.key for c in columns if c.required and c not in headings.columns.values()]


def _check(headings: _Headings, columns: Sequence[Column]) -> None:
    if lacking := _lacking(headings, columns):
        text = gettext_noop(
            "The file's row of headings must also include these headings: %(names)s."
        )
        raise refusal("no-headings", text, names=", ".join(lacking))
    keys = [column.key for column in headings.columns.values()]
    if twice := sorted({key for key in keys if keys.count(key) > 1}):
        text = gettext_noop("Two columns have the same heading: %(names)s.")
        raise refusal("same-heading", text, names=", ".join(twice))


def _refuse_possible_percentages(headings: _Headings, body: list[tuple[int, list[Any]]]) -> None:
    """Refuse a number in an .xls file that may be a percentage.

    Only a cell's format tells 5% from 0.05, and the formats of an .xls file aren't read.
    """
    for place, column in headings.columns.items():
        sizes = [
            abs(row[place]) for _, row in body if place < len(row) and type(row[place]) is float
        ]
        if column.key.endswith("percent") and (shares := [size for size in sizes if 0 < size < 1]):
            text = gettext_noop(
                "Under “%(heading)s”, %(small)s could mean %(small)s%% or %(large)s%%, and an "
                ".xls file does not record which. Save the file as .xlsx, .ods or CSV."
            )
            small, large = as_text(shares[0]), as_text(shares[0] * 100)
            heading = headings.cells[place]
            raise refusal("ambiguous-percent", text, heading=heading, small=small, large=large)


def _body(headings: _Headings, lines: Lines, most_rows: int, notes: list[Message]) -> Lines:
    """The lines that hold rows: not empty ones, repeated headings, or remarks."""
    rows = 0
    repeated = [cell for cell in headings.cells if cell]
    for seen, (line, cells) in enumerate(lines, 1):
        filled = [text for cell in cells if cell not in (None, "") and (text := as_text(cell))]
        if len(filled) == 1 and filled[0].startswith(("#", "```")):
            text = gettext_noop("Row %(line)s is a remark, so it is ignored.")
            notes += [Message("remark", text, {"line": line})] if len(notes) < 10 else []
        elif filled and filled != repeated:
            rows += 1
            yield line, cells
        if rows > most_rows:
            text = gettext_noop("The file can have at most %(limit)s rows.")
            raise refusal("too-many-rows", text, limit=most_rows)
        if seen - rows > limits.SHEET_EMPTY_ROWS:
            text = gettext_noop(
                "The file can have at most %(limit)s empty rows. Remove the empty rows."
            )
            raise refusal("too-many-rows", text, limit=limits.SHEET_EMPTY_ROWS)


def _row(
    headings: _Headings, line: int, cells: list[Any], numbers: NumberStyle, dates: DateStyle
) -> Row:
    row = Row(line)
    last_heading = max(place for place, cell in enumerate(headings.cells) if cell)
    if any(as_text(cell) for cell in cells[last_heading + 1 :]):
        text = gettext_noop(
            "This row has more cells than there are headings. If a cell contains the separator, "
            "put quotation marks around that cell."
        )
        row.problems.append(("", Message("extra-cells", text)))
        return row
    for place, column in headings.columns.items():
        cell = cells[place] if place < len(cells) else None
        if not as_text(cell) or (column.kind != "text" and is_nothing(cell)):
            continue
        try:
            value: Any
            if column.kind == "number":
                value, row.units[column.key] = numbers.read(cell, column.below_thousand)
            else:
                value = {"text": as_text, "date": dates.read, "flag": as_flag}[column.kind](cell)
            row.values[column.key] = value
        except InputError as error:
            row.problems += [(column.key, problem.message) for problem in error.problems]
    return row
