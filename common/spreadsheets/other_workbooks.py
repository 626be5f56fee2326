"""The sheets of an .xls or .ods file, as the same rows of values that an .xlsx file gives."""

import datetime
import io
import pickle
import re
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import Any

from common.engine import limits
from common.engine.messages import InputError, gettext_noop, refusal
from common.spreadsheets import workbook
from common.spreadsheets.parts import too_many_cells, too_many_rows
from common.spreadsheets.zips import STARTS, Zip

XLS_START = b"\xd0\xcf\x11\xe0"
ODS_PART = "content.xml"

_UNPACKER = Path(__file__).with_name("unpacker.py")
_PERCENT_MARK = "\ue025"
_PERCENT_CELL = re.compile(rb'<table:table-cell [^<>]*office:value-type="percentage"[^<>]*>')
_ERROR_CELL = b' office:string-value="" calcext:value-type="error"'
_DURATION = re.compile(r"PT(\d+)H(\d+)M([\d.]+)S")
"""calamine leaves a time of 24:00 or more in an .ods file as this text."""


class OtherWorkbook:
    """An .xls or .ods workbook, with the attributes and methods of `Workbook`."""

    def __init__(self, content: bytes, most_unpacked_bytes: int, most_cells: int) -> None:
        self._most_bytes = most_unpacked_bytes
        if content.startswith(STARTS):
            with workbook.refusing_damage():
                content = self._plain_ods(Zip(content))
        sheets = _unpack(content, most_cells)
        self._rows = {name: rows for name, _, rows in sheets}
        self.names = list(self._rows)
        self.visible = [name for name, visible, _ in sheets if visible]
        self.stated_rows = {name: len(rows) for name, rows in self._rows.items()}

    def _plain_ods(self, packed: Zip) -> bytes:
        """The parts that calamine reads, unpacked within their stated size.

        calamine would read 5% as 0.05 and `#DIV/0!` as empty, so such cells become text.
        """
        if packed.unpacked_bytes > self._most_bytes:
            raise self.too_large()
        marked = f'office:string-value="{_PERCENT_MARK}'.encode()
        xml = packed.read(ODS_PART).replace(_ERROR_CELL, b"")
        xml = _PERCENT_CELL.sub(lambda cell: cell[0].replace(b'office:value="', marked), xml)
        plain = io.BytesIO()
        with zipfile.ZipFile(plain, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for name in ("mimetype", "META-INF/manifest.xml"):
                archive.writestr(name, packed.read(name))
            archive.writestr(ODS_PART, xml)
        return plain.getvalue()

    def too_large(self) -> InputError:
        return workbook.too_large(self._most_bytes)

    def rows(self, name: str, as_shown: bool = False) -> Iterator[Any]:
        letters = 0
        for row in self._rows[name]:
            letters += sum(len(value) for value in row if type(value) is str)
            if letters > self._most_bytes:
                raise self.too_large()
            kept = row[: limits.SHEET_COLUMNS + 1] if as_shown else row
            with workbook.refusing_damage():
                values = [_value(cell, as_shown) for cell in kept]
            yield values

    def uncalculated_cell(self, name: str) -> str | None:
        """Return None, because calamine doesn't show formulas."""
        return None


def _unpack(content: bytes, most_cells: int) -> list[tuple[str, bool, list[list[Any]]]]:
    most = (limits.WORKBOOK_MEMORY_BYTES, limits.WORKBOOK_SHEETS, limits.WORKBOOK_ROWS, most_cells)
    command = [sys.executable, "-P", str(_UNPACKER), *map(str, most)]
    try:
        done = subprocess.run(
            command, input=content, capture_output=True, timeout=limits.WORKBOOK_SECONDS
        )
    except subprocess.TimeoutExpired:
        raise _too_heavy() from None
    if done.returncode == 1:
        raise RuntimeError(done.stderr.decode(errors="replace"))
    answer = "memory" if done.returncode else pickle.loads(done.stdout)
    if isinstance(answer, list):
        return answer
    locked = gettext_noop("The workbook is locked with a password. Save a copy without one.")
    raise {
        "sheets": workbook.too_many_sheets(),
        "rows": too_many_rows(),
        "cells": too_many_cells(most_cells),
        "memory": _too_heavy(),
        "password": refusal("workbook-locked", locked),
        "damaged": workbook.damaged(),
    }[answer]


def _too_heavy() -> InputError:
    text = gettext_noop(
        "Unpacking the workbook takes more than %(limit)s MB of memory or more than %(seconds)s "
        "seconds. Copy its values into a new workbook, or save it as CSV."
    )
    megabytes = limits.WORKBOOK_MEMORY_BYTES // limits.MB
    return refusal("too-large", text, limit=megabytes, seconds=limits.WORKBOOK_SECONDS)


def _value(cell: Any, as_shown: bool) -> Any:
    if cell == "":
        return None
    if type(cell) is float and cell.is_integer() and abs(cell) < 1e15:
        return int(cell)
    if type(cell) is datetime.date:
        return datetime.datetime.combine(cell, datetime.time())
    if type(cell) is str and cell.startswith(_PERCENT_MARK):
        share = Decimal(f"{float(cell[1:]):.15g}")
        return workbook.Percentage(share * 100) if as_shown else float(share)
    if type(cell) is str and (found := _DURATION.fullmatch(cell)):
        hours, minutes, seconds = map(float, found.groups())
        return datetime.timedelta(hours=hours, minutes=minutes, seconds=seconds)
    return cell
