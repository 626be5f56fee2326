"""The program that unpacks an .xls or .ods workbook with calamine, in a process of its own.

calamine fills in every cell between a sheet's corners at once, and ends its process if memory
fails. A file of 1 kB can ask for gigabytes. This imports nothing of Windwell, to start quickly.
"""

import io
import pickle
import sys
from contextlib import suppress
from typing import Any

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum


def unpack(content: bytes, most_sheets: int, most_rows: int, most_cells: int) -> Any:
    """Return each sheet's name, visibility and rows, or else a word for the refusal."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    if len(book.sheet_names) > most_sheets:
        return "sheets"
    sheets, cells = [], 0
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_name(about.name)
        last_row, last_column = sheet.end or (0, 0)
        cells += (last_row + 1) * (last_column + 1)
        if last_row >= most_rows:
            return "rows"
        if cells > most_cells:
            return "cells"
        rows = sheet.to_python(skip_empty_area=False)
        sheets.append((about.name, about.visible == SheetVisibleEnum.Visible, rows))
    return sheets


def main(memory_bytes: int, *most: int) -> None:
    # Windows has no such limit, and macOS may refuse it.
    with suppress(ImportError, ValueError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (memory_bytes, memory_bytes))
    try:
        answer = pickle.dumps(unpack(sys.stdin.buffer.read(), *most))
    except PasswordError:
        answer = pickle.dumps("password")
    except MemoryError:
        answer = pickle.dumps("memory")
    # A panic in Rust arrives as a BaseException.
    except BaseException:
        answer = pickle.dumps("damaged")
    sys.stdout.buffer.write(answer)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
