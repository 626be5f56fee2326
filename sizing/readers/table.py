"""Rows and columns in a document, read a piece at a time."""

import csv
import io
import re
import warnings
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from common.engine import limits
from common.engine.arrays import Floats
from common.engine.messages import InputError, gettext_noop, refusal
from common.engine.moved import forward_moved_names
from sizing.readers.cells import at, fold, split
from sizing.readers.choices import Ambiguous, Question
from sizing.readers.document import SEPARATORS, Document, separator_of
from sizing.readers.headings import TIME_ROLES, Heading, Role, heading, meaning
from sizing.readers.text import count_lines

PIECE_BYTES = 2_000_000
_SAMPLE_ROWS = 100
_PREVIEW_ROWS = 5


@dataclass
class WindTable:
    """The part of a document that holds a table, with its headings and separator."""

    document: Document
    separator: str
    names: list[str]
    start: int
    """The first line below the headings."""
    stop: int | None = None

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Numbered rows that hold something. For small tables: `pieces` is much faster."""
        for line, text in self.document.lines(self.start):
            if self.stop is not None and line >= self.stop:
                return
            if re.search(r"\w", text) and not text.startswith(("#", "```")):
                yield line, split(text, self.separator)

    @cached_property
    def sample(self) -> list[list[str]]:
        return [row for _, row in islice(self.rows(), _SAMPLE_ROWS)]

    def sampled(self, column: int) -> list[str]:
        return [cell for row in self.sample if (cell := at(row, column))]

    def row(self, line: int) -> list[str]:
        return split(self.document.line(line), self.separator)

    def index(self, name: str) -> int | None:
        keys = [key(label) for label in self.names]
        return keys.index(name) if name in keys else None

    def headings(self) -> list[Heading]:
        return [heading(name) for name in self.names]

    def described(self, known: dict[str, str], *missing: float) -> list[Heading]:
        """Headings for a format whose columns are known by name. The others are left alone.

        Where somebody has renamed the time's column, it is found as in any other table.
        """
        headings = [
            meaning(name, known[key(name)], *missing)
            if key(name) in known
            else Heading(name, Role.OTHER)
            for name in self.names
        ]
        if any(found.role in TIME_ROLES for found in headings):
            return headings
        return [
            plain if plain.role in TIME_ROLES or not plain.label else found
            for found, plain in zip(headings, self.headings(), strict=True)
        ]

    def asking(self, *questions: Question) -> Ambiguous:
        rows = [self.names, *self.sample[:_PREVIEW_ROWS]]
        return Ambiguous(*questions, preview=([cell[:80] for cell in row[:60]] for row in rows))

    def pieces(
        self, numeric: Collection[int], textual: Collection[int]
    ) -> Iterator[tuple[dict[int, NDArray[Any]], NDArray[np.int32]]]:
        """Some columns of the next rows, and those rows' lines.

        A numeric column comes as text if any cell in the piece is not a number. The column after
        the last heading can be asked for too, to see whether a row is too long.
        """
        text = self.document.text
        line, start = self.start, self.document.offset(self.start)
        end = len(text) if self.stop is None else self.document.offset(self.stop)
        while start < end:
            cut = _cut(text, start, end)
            piece = text[start:cut]
            count = count_lines(piece) + (not piece.endswith(b"\n"))
            # pandas pads the short rows of a piece to the full width.
            padded, kept = count * len(self.names), (line - self.start + count) * len(numeric)
            if max(padded, kept) > limits.WIND_FILE_CELLS:
                raise _too_many_cells()
            lines = np.arange(line, line + count, dtype=np.int32)
            frame = self._parse(piece, numeric, textual)
            if frame is None or len(frame) != count:
                lines = self._record_lines(piece, line)
                if frame is None or len(frame) != len(lines):
                    raise _open_quote(int(lines[-1]))
            yield {int(name): frame[name].to_numpy() for name in frame}, lines
            line, start = line + count, cut
            self.document.progress(start / end)

    @cached_property
    def _decimal(self) -> str:
        commas = any(re.fullmatch(r"-?\d*,\d+", cell) for row in self.sample for cell in row)
        return "," if commas and self.separator != "," else "."

    def _parse(self, piece: bytes, numeric: Collection[int], textual: Collection[int]) -> Any:
        import pandas as pd

        header = self.separator.join(map(str, range(len(self.names) + 1))).encode() + b"\n"
        try:
            with warnings.catch_warnings(action="ignore"):
                return pd.read_csv(
                    io.BytesIO(header + piece),
                    sep=r"\s+" if self.separator == " " else self.separator,
                    decimal=self._decimal,
                    usecols=sorted({*numeric, *textual}),
                    dtype={str(column): object for column in textual},
                    index_col=False,
                    skip_blank_lines=False,
                    skipinitialspace=True,
                    keep_default_na=False,
                    na_values={str(column): ["", "NaN", "NAN", "M"] for column in numeric},
                    encoding_errors="replace",
                    low_memory=False,
                )
        except pd.errors.ParserError:
            return None

    def _record_lines(self, piece: bytes, first: int) -> NDArray[np.int32]:
        """Where each row starts, when quoted cells have line breaks in them."""
        text = io.StringIO(piece.decode(errors="replace"), newline="\n")
        reader = csv.reader(text, delimiter=self.separator, skipinitialspace=True)
        starts = [first]
        try:
            for row in reader:
                # A stray quotation mark would otherwise swallow rows of readings unseen.
                if any(re.search(r"\n\d{1,4}[-/.,;\t]\d|\n\d{6}", cell) for cell in row):
                    raise _open_quote(starts[-1])
                starts.append(first + reader.line_num)
        except csv.Error:
            raise _open_quote(starts[-1]) from None
        return np.array(starts[:-1], np.int32)


def _cut(text: bytes, start: int, end: int) -> int:
    """The end of a line, about one piece on, that is outside quotation marks."""
    first = cut = text.find(b"\n", start + PIECE_BYTES, end) + 1 or end
    quotes = text.count(b'"', start, cut) if text.find(b'"', start, cut) >= 0 else 0
    for _ in range(20):
        if quotes % 2 == 0:
            return cut
        previous, cut = cut, text.find(b"\n", cut, end) + 1 or end
        quotes += text.count(b'"', previous, cut)
    return first


def _too_many_cells() -> InputError:
    text = gettext_noop(
        "The file has more than %(limit)s cells. Remove any empty rows, or use fewer years."
    )
    return refusal("wind-too-many-rows", text, limit=limits.WIND_FILE_CELLS)


def _open_quote(line: int) -> InputError:
    return refusal(
        "wind-open-quote",
        gettext_noop("Line %(line)s opens a quotation mark that is not closed."),
        line=line + 1,
    )


def key(name: str) -> str:
    return fold(name).lstrip("# ")


def table_at(document: Document, line: int, stop: int | None = None) -> WindTable:
    """The table whose headings are on a line."""
    text = document.line(line)
    separator = separator_of(text)
    return WindTable(document, separator, trimmed(split(text, separator)), line + 1, stop)


def table_with(document: Document, *names: str) -> WindTable | None:
    """The first table that has all these headings, given in lower case."""
    if not all(name in document.folded_text for name in names):
        return None
    for line, text in enumerate(document.folded):
        if all(name in text for name in names):
            # One heading may have another separator in it.
            for separator in (separator_of(document.head[line]), *SEPARATORS):
                found = trimmed(split(document.head[line], separator))
                if {key(name) for name in found}.issuperset(names):
                    return WindTable(document, separator, found, line + 1)
    return None


def trimmed(cells: list[str]) -> list[str]:
    """Remove the empty cells that spreadsheets add at the end of a row."""
    return cells[: max((i + 1 for i, cell in enumerate(cells) if cell), default=0)]


def converted(cells: NDArray[Any], parse: Callable[[str], float]) -> Floats:
    """A column as numbers. `parse` is for one that came as text."""

    if cells.dtype.kind in "iuf":
        values = cells.astype(float, copy=False)
        return (
            np.where(infinite, np.nan, values) if (infinite := np.isinf(values)).any() else values
        )
    return each_distinct(cells, parse)


def each_distinct(cells: NDArray[Any], parse: Callable[[str], float]) -> Floats:
    import pandas as pd

    codes, distinct = pd.factorize(cells)
    # An empty cell has the code -1, which picks the NaN at the end.
    return np.array([*(parse(str(text)) for text in distinct), np.nan])[codes]


__getattr__ = forward_moved_names(__name__)
