"""Workbook sheets that are written row by row.

Only a `Formula` is ever written as a formula, so users' text stays text.
"""

import io
import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from common.text import quantities
from common.text.model_estimates import definition_for
from exchange.documents.edition import on_letter_paper

_NUMBER_FORMATS = {
    "plain": "General",
    "text": "General",
    "amount": "#,##0.00",
    "factor": "0.0000",
    "life": '0.00;-0.00;"–"',
    "percent": "0.00%",
}
_TEXT = {"align": "left", "reading_order": 1}
"""Or a sentence that starts with an Arabic name would run off the left of the sheet."""
_LINE_PT, _WIDEST_COLUMN = 15, 64
_LETTER, _A4 = 1, 9
_STYLES: dict[str, dict[str, Any]] = {
    "": {},
    "given": {"bg_color": "#FFF6DD", "border": 1, "border_color": "#DDE3E8"},
    "title": {"bold": True, "font_size": 14, "font_color": "#10344B"},
    "heading": {"bold": True, "bg_color": "#E8F3FA", "text_wrap": True, "valign": "top"},
}


class Unrounded(float):
    """A number that shows all its digits, such as a latitude."""


@dataclass(frozen=True)
class InputCell:
    """An input cell: a number that formulas read, and that the reader may change."""

    value: float | None
    shown_as: str = "plain"


@dataclass(frozen=True)
class Formula:
    """A cell's formula, with the stored value that it shows until it is recalculated."""

    text: str
    value: float | str
    """What a viewer shows if it doesn't calculate."""
    shown_as: str = "amount"

    def at(self, cells: dict[str, str]) -> "Formula":
        return replace(self, text=self.text.format(**cells))


def heading(label: Any, quantity: str, currency: str = "") -> str:
    unit = quantities.symbol(quantity, currency) or currency
    return f"{label} ({unit})" if unit else str(label)


def in_units(quantity: str, value: Any) -> Any:
    """Convert a metric value to the reader's units, for a cell under that quantity's `heading`."""
    if value is None or not quantities.depends_on_units(quantity):
        return value
    return quantities.shown(quantity, value)


class Book:
    """A workbook that is being written."""

    def __init__(self) -> None:
        import xlsxwriter

        self._file = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._file, {"in_memory": True})
        self._sheets: list[Sheet] = []
        self.formats = {
            (style, number): self._book.add_format(
                {**looks, "num_format": code, **(_TEXT if number == "text" else {})}
            )
            for style, looks in _STYLES.items()
            for number, code in _NUMBER_FORMATS.items()
        }

    def sheet(self, name: str, widths: Sequence[float]) -> "Sheet":
        # Excel's rules for a sheet's name, which a translation needn't know.
        name = re.sub(r"[][:*?/\\]", " ", name)[:31].strip("' ")
        if name.lower() in map(str.lower, self._book.sheetnames):
            name = f"{name[:28]} {len(self._book.sheetnames) + 1}"
        page = self._book.add_worksheet(name)
        page.set_paper(_LETTER if on_letter_paper() else _A4)
        page.set_landscape()
        page.fit_to_pages(1, 0)
        self._sheets.append(Sheet(self, page, widths))
        return self._sheets[-1]

    def close(self) -> bytes:
        for sheet in self._sheets:
            sheet.define_estimates()
        self._book.close()
        return self._file.getvalue()


class Sheet:
    """A worksheet that is filled from top to bottom."""

    def __init__(self, book: Book, page: Any, widths: Sequence[float]) -> None:
        self._formats, self._page = book.formats, page
        self._widths: dict[int, float] = {}
        self._texts: list[str] = []
        self._last_row = 0
        for column, width in enumerate(widths):
            self._widen(column, width)
        self.row = 1
        """The next row, counted as in a formula."""

    @property
    def reference(self) -> str:
        return "'{}'".format(self._page.name.replace("'", "''"))

    def skip(self, rows: int = 1) -> None:
        self.row += rows

    def add(self, *values: Any, style: str = "") -> None:
        self.put(self.row, values, style)
        self.skip()

    def title(self, text: str) -> None:
        self.add(text, style="title")

    def headings(self, *texts: Any) -> None:
        lines = 1
        for column, text in enumerate(str(text or "") for text in texts):
            self._widen(column, max(8, *map(len, text.split(" "))) + 2)
            lines = max(lines, len(textwrap.wrap(text, int(self._widths[column]) - 2)))
        # LibreOffice doesn't fit a row to text that wraps.
        self._page.set_row(self.row - 1, _LINE_PT * lines)
        self.add(*texts, style="heading")

    def define_estimates(self) -> None:
        """End the sheet with the meaning of “model-estimated”, if it uses that term."""
        if definition := definition_for(" ".join(self._texts)):
            self.put(self._last_row + 2, [definition])

    def put(self, row: int, values: Sequence[Any], style: str = "") -> None:
        self._texts += [value for value in values if isinstance(value, str)]
        self._last_row = max(self._last_row, row)
        for column, value in enumerate(values):
            self._write((row - 1, column), value, style)
        for column, (value, beside) in enumerate(pairwise(values)):
            # Text runs on over an empty cell, and is cut off by any other.
            if isinstance(value, str) and beside not in (None, "") and style != "heading":
                self._widen(column, len(value) + 1)

    def _widen(self, column: int, letters: float) -> None:
        if (width := min(letters, _WIDEST_COLUMN)) > self._widths.get(column, 0):
            self._widths[column] = width
            self._page.set_column(column, column, width)

    def _write(self, place: tuple[int, int], value: Any, style: str) -> None:
        page, shown_as = self._page, "plain"
        if isinstance(value, InputCell):
            value, style, shown_as = value.value, "given", value.shown_as
        elif isinstance(value, float) and not isinstance(value, Unrounded):
            shown_as = "factor" if 0 < abs(value) < 1 else "amount"
        number = value.value if isinstance(value, Formula) else value
        if isinstance(number, int | float):
            # A number that is too wide for its column shows as ####.
            self._widen(place[1], len(f"{number:,.2f}") + 1)
        if isinstance(value, Formula):
            page.write_formula(
                *place, value.text, self._formats[style, value.shown_as], value.value
            )
        elif value is None or value == "":
            page.write_blank(*place, None, self._formats[style, shown_as] if style else None)
        elif isinstance(value, int | float):
            page.write_number(*place, value, self._formats[style, shown_as])
        else:
            page.write_string(*place, _literal(str(value)), self._formats[style, "text"])


def _literal(text: str) -> str:
    """Protect text that XlsxWriter would take for ready-made XML and would not escape."""
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text
