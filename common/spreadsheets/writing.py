"""Rows as CSV or a workbook. Numbers stay numbers, and text never becomes a formula."""

import csv
import datetime
import io
import math
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from itertools import chain, count, islice
from numbers import Integral, Real
from typing import Any

CSV_TYPE = "text/csv; charset=utf-8"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

FORMULA_START = re.compile(r"['\s]*[=+\-@]")
"""Text like this gets an apostrophe in front in a CSV file, which the reader takes off again."""

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LONGEST_SHEET_NAME = 31
_ROWS_MEASURED = 50

Rows = Iterable[Iterable[Any]]


def write_csv(rows: Rows) -> bytes:
    """Write rows as CSV, in UTF-8 with the byte-order mark that Excel needs."""
    text = io.StringIO()
    csv.writer(text).writerows([_csv_cell(_plain(value)) for value in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def write_xlsx(sheets: Mapping[str, Rows]) -> bytes:
    """Write a workbook with one sheet for each name, and a bold, frozen first row."""
    from openpyxl import Workbook
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    for name, given in sheets.items():
        sheet = book.create_sheet(_sheet_name(str(name), book.sheetnames))
        sheet.freeze_panes = "A2"
        rows = ([_plain(value) for value in row] for row in given)
        first = list(islice(rows, _ROWS_MEASURED))
        for column, width in _widths(first).items():
            sheet.column_dimensions[get_column_letter(column)].width = width
        for number, row in enumerate(chain(first, rows)):
            sheet.append([_xlsx_cell(sheet, value, bold=number == 0) for value in row])
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _plain(value: Any) -> Any:
    """Convert a value to None, text, a finite number, or a date or time without a zone."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Decimal):
        return value if value.is_finite() else None
    if isinstance(value, Real):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, datetime.datetime):
        return value.replace(tzinfo=None)
    if value is None or isinstance(value, datetime.date):
        return value
    return _NOT_IN_XML.sub("", str(value)) or None


def _csv_cell(value: Any) -> Any:
    if isinstance(value, str) and FORMULA_START.match(value):
        return f"'{value}"
    if isinstance(value, Decimal | float):
        return format(Decimal(str(value)).normalize(), "f")
    return value


def _xlsx_cell(sheet: Any, value: Any, bold: bool) -> Any:
    if not isinstance(value, str) and not bold:
        return value
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font

    cell = WriteOnlyCell(sheet, value)
    if isinstance(value, str):
        # openpyxl takes "=…" for a formula, and "#N/A" for an error.
        cell.data_type = "s"
        if FORMULA_START.match(value):
            cell.quotePrefix = True
    if bold:
        cell.font = Font(bold=True)
    return cell


def _widths(rows: list[list[Any]]) -> dict[int, int]:
    widths: dict[int, int] = {}
    for row in rows:
        for column, value in enumerate(row, 1):
            letters = len(str(value)) if isinstance(value, str | datetime.date) else 0
            widths[column] = max(widths.get(column, 12), min(letters + 2, 50))
    return widths


def _sheet_name(wanted: str, taken: list[str]) -> str:
    name = re.sub(r"[\[\]:*?/\\'\s]+", " ", _NOT_IN_XML.sub("", wanted)).strip() or "Sheet"
    endings = chain([""], (f" {number}" for number in count(2)))
    names = (name[: _LONGEST_SHEET_NAME - len(ending)] + ending for ending in endings)
    return next(name for name in names if name.lower() not in map(str.lower, taken))
