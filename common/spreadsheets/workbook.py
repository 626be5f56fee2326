"""The sheets of an .xlsx file, as rows of values."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from itertools import islice
from typing import Any

from common.engine import limits
from common.engine.messages import InputError, gettext_noop, refusal
from common.spreadsheets.parts import Parts, too_many_cells, too_many_rows

_FORMULA_WITHOUT_VALUE = re.compile(
    rb'<c r="([A-Z]+\d+)"(?![^<>]*t="str")[^<>]*><f[^<>]*(?:/>|>[^<>]*</f>)(?:<v ?/>|<v></v>)?</c>'
)
_ROWS_AT_ONCE = 10


class Percentage(Decimal):
    """A number that was formatted as a percentage, in percent."""


class Workbook:
    """An .xlsx workbook, opened within the limits on its size."""

    def __init__(
        self, content: bytes, most_unpacked_bytes: int, most_cells: int = limits.WORKBOOK_CELLS
    ) -> None:
        self._most_bytes = most_unpacked_bytes
        with refusing_damage():
            self._parts = Parts(content, most_cells)
            if self._parts.unpacked_bytes > most_unpacked_bytes:
                raise self.too_large()
            self._sheets = {sheet.title: sheet for sheet in _load(content, self._parts)}
        self.names = list(self._sheets)
        self.visible = [name for name in self.names if self._sheets[name].sheet_state == "visible"]
        self.stated_rows = {name: sheet.max_row for name, sheet in self._sheets.items()}
        """Often wrong, or None."""

    def too_large(self) -> InputError:
        return too_large(self._most_bytes)

    def rows(self, name: str, as_shown: bool = False) -> Iterator[Any]:
        """Yield a sheet's rows from row 1, including the empty ones.

        `as_shown` is slower, but recognises percentages.
        """
        sheet = self._sheets[name]
        sheet.reset_dimensions()
        rows = sheet.iter_rows(values_only=not as_shown)
        count = cells = letters = 0
        while True:
            with refusing_damage():
                batch = list(islice(rows, _ROWS_AT_ONCE))
                # A row is filled up to its last cell, which may be 16,000 columns away.
                cells += sum(map(len, batch))
                batch = list(map(_shown, batch)) if as_shown else batch
            if cells > limits.WORKBOOK_CELLS:
                raise too_many_cells(limits.WORKBOOK_CELLS)
            if not batch:
                return
            # A text is stored once, however many cells hold it, and empty rows not at all.
            letters += sum(len(value) for row in batch for value in row if type(value) is str)
            if letters > self._most_bytes:
                raise self.too_large()
            if (count := count + len(batch)) > limits.WORKBOOK_ROWS:
                raise too_many_rows()
            yield from batch

    def uncalculated_cell(self, name: str) -> str | None:
        """Return a cell that has a formula with no saved result, or None.

        Scripts write formulas without their results, and such cells would read as empty.
        """
        with refusing_damage():
            xml = self._parts.read_whole(self._sheets[name]._worksheet_path)
        found = _FORMULA_WITHOUT_VALUE.search(xml)
        return found[1].decode() if found else None


def _load(content: bytes, parts: Parts) -> Any:
    """The steps of `openpyxl.load_workbook` that cells need, on parts that are measured first."""
    from openpyxl.reader.excel import ExcelReader
    from openpyxl.styles.stylesheet import apply_stylesheet

    reader: Any = ExcelReader(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    reader.archive, reader.read_chartsheet = parts, lambda *chart: None
    reader.read_manifest()
    reader.read_workbook()
    if len(reader.parser.sheets) > limits.WORKBOOK_SHEETS:
        raise too_many_sheets()
    paths = [link.target for _, link in reader.parser.find_sheets()]
    if len(set(paths)) < len(paths):
        raise damaged()
    for path in set(paths).intersection(parts.namelist()):
        parts.measure(path)
    reader.read_strings()
    apply_stylesheet(parts, reader.wb)
    reader.read_worksheets()
    return reader.wb.worksheets


@contextmanager
def refusing_damage() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, MemoryError):
        raise
    # openpyxl has no error type of its own.
    except Exception as error:
        raise damaged() from error


def damaged() -> InputError:
    text = gettext_noop("This is not an .xlsx, .xls or .ods workbook, or it is damaged.")
    return refusal("workbook-damaged", text)


def too_large(most_bytes: int) -> InputError:
    text = gettext_noop("The workbook is larger than %(limit)s MB when it is unpacked.")
    return refusal("too-large", text, limit=most_bytes // limits.MB)


def too_many_sheets() -> InputError:
    text = gettext_noop("A workbook may have at most %(limit)s sheets.")
    return refusal("too-many-sheets", text, limit=limits.WORKBOOK_SHEETS)


def _shown(cells: Any) -> list[Any]:
    """Return a row's values as the spreadsheet shows them.

    One cell past the limit is kept, to tell that the row goes on.
    """
    return [_value(cell) for cell in cells[: limits.SHEET_COLUMNS + 1]]


def _value(cell: Any) -> Any:
    """Return a cell's value as it is shown, so that 0.05 formatted as 5% is 5."""
    value = cell.value
    if type(value) in (int, float) and "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format):
        return Percentage(Decimal(f"{value:.15g}") * 100)
    return value
