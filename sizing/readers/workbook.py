"""The sheets of an .xlsx workbook, as text in which line numbers are row numbers."""

import datetime
import io
import re
import zipfile
from collections.abc import Callable
from itertools import islice
from typing import Any

from projects.engine import limits
from projects.spreadsheets.workbook import refusing_damage
from sizing.readers.source import too_large

_LAST_ROW = 1_048_576
_FORMULA_WITHOUT_VALUE = re.compile(rb"(?:</f>|<f [^<>]*/>)(?:<v ?/>|<v></v>)?</c>")


class Workbook:
    def __init__(self, data: bytes) -> None:
        import openpyxl

        self._data = data
        with refusing_damage():
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            self._sheets = {sheet.title: sheet for sheet in book.worksheets}
        self.names = list(self._sheets)
        self.visible = [name for name in self.names if self._sheets[name].sheet_state == "visible"]

    def text(self, name: str, progress: Callable[[float], None]) -> bytes:
        sheet = self._sheets[name]
        stated_rows = sheet.max_row or _LAST_ROW
        sheet.reset_dimensions()
        rows = islice(sheet.iter_rows(values_only=True), _LAST_ROW)
        text, done = io.BytesIO(), 0
        while True:
            with refusing_damage():
                batch = [_line(row) for row in islice(rows, 2000)]
            if not batch:
                return text.getvalue()
            text.write("".join(batch).encode(errors="replace"))
            if text.tell() > limits.WIND_FILE_BYTES:
                raise too_large()
            done += len(batch)
            progress(min(1, done / stated_rows))

    def has_uncalculated_formulas(self) -> bool:
        """Scripts write formulas without their results, and such cells read as empty."""
        with refusing_damage(), zipfile.ZipFile(io.BytesIO(self._data)) as archive:
            sheets = [name for name in archive.namelist() if name.startswith("xl/worksheets/")]
            return any(_FORMULA_WITHOUT_VALUE.search(archive.read(name)) for name in sheets)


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
