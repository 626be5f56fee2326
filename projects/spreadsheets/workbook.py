"""The visible sheets of an .xlsx file, as lines of cells."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

from projects.engine import limits
from projects.engine.messages import InputError, gettext_noop, refusal

_FORMULA_WITHOUT_VALUE = re.compile(
    rb'<c r="([A-Z]+\d+)"(?![^<>]*t="str")[^<>]*><f[^<>]*(?:/>|>[^<>]*</f>)(?:<v ?/>|<v></v>)?</c>'
)


def is_workbook(content: bytes) -> bool:
    return content.startswith(b"PK\x03\x04")


@contextmanager
def refusing_damage() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    # openpyxl has no error type of its own.
    except Exception as error:
        text = gettext_noop("This is not an .xlsx workbook, or it is damaged.")
        raise refusal("workbook-damaged", text) from error


def sheets_of(content: bytes, most_unpacked_bytes: int) -> dict[str, Any]:
    import openpyxl

    with refusing_damage():
        members = zipfile.ZipFile(io.BytesIO(content)).infolist()
        if sum(member.file_size for member in members) > most_unpacked_bytes:
            text = gettext_noop("The workbook holds more than %(limit)s MB unpacked.")
            raise refusal("too-large", text, limit=most_unpacked_bytes // 1_000_000)
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        return {sheet.title: sheet for sheet in visible[: limits.WORKBOOK_SHEETS]}


def refuse_uncalculated(sheet: Any) -> None:
    """Scripts write formulas without their results, and such cells would read as empty."""
    with refusing_damage(), sheet._get_source() as source:
        if found := _FORMULA_WITHOUT_VALUE.search(source.read()):
            text = gettext_noop(
                "Cell %(cell)s holds a formula without its result. Open the workbook in a "
                "spreadsheet program and save it again."
            )
            raise refusal("uncalculated", text, cell=found[1].decode())


def lines_of(sheet: Any) -> Iterator[tuple[int, list[Any]]]:
    with refusing_damage():
        # The size that a sheet states is often wrong.
        sheet.reset_dimensions()
        rows = enumerate(sheet.iter_rows(), 1)
    while True:
        with refusing_damage():
            line, cells = next(rows, (0, ()))
            values = [_value(cell) for cell in cells[: limits.SHEET_COLUMNS]]
        if not line:
            return
        yield line, values


def _value(cell: Any) -> Any:
    """A cell that shows 5% holds 0.05. It is read as it is shown."""
    value = cell.value
    if type(value) in (int, float) and "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format):
        return Percentage(Decimal(f"{value:.15g}") * 100)
    return value


class Percentage(Decimal):
    """A number that was formatted as a percentage, in percent."""
