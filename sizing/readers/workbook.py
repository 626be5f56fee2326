"""A sheet of a workbook, as text in which line numbers are row numbers."""

import datetime
import io
from collections.abc import Callable
from typing import Any

from common.engine import limits
from common.spreadsheets.opening import AnyWorkbook

_ROWS_BETWEEN_REPORTS = 2000


def sheet_text(book: AnyWorkbook, name: str, progress: Callable[[float], None]) -> bytes:
    text, stated_rows = io.BytesIO(), book.stated_rows[name] or limits.WORKBOOK_ROWS
    for done, row in enumerate(book.rows(name), 1):
        text.write(_line(row).encode(errors="replace"))
        if text.tell() > limits.WIND_FILE_BYTES:
            raise book.too_large()
        if done % _ROWS_BETWEEN_REPORTS == 0:
            progress(min(1, done / stated_rows))
    return text.getvalue()


def _line(row: tuple[Any, ...]) -> str:
    return "\t".join(map(_cell, row)) + "\n"


def _cell(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        return " ".join(value.replace('"', "").split())
    if isinstance(value, datetime.datetime):
        # A time of 24:00 is stored as day 1 of the spreadsheet's calendar.
        if value == datetime.datetime(1900, 1, 1):
            return "24:00"
        return (value + datetime.timedelta(seconds=0.5)).isoformat(" ", "seconds")
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        seconds = round(value.total_seconds())
        return f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return str(value)
