"""A CSV file's bytes as lines of cells, whatever its encoding and line ends."""

import csv
import io
import re
from collections.abc import Iterator

from common.engine import limits
from common.engine.messages import gettext_noop, refusal
from common.spreadsheets import decoding
from common.spreadsheets.writing import FORMULA_START

SEPARATORS = ",;\t|"

_CONTROLS = re.compile("[\x00-\x08\x0e-\x1f]")
_PADDING_AFTER_QUOTE = re.compile(r'("(?:[^"]++|"")*+")(?: +(?=[,;\t|\n]|$))?')


def decode(content: bytes) -> tuple[str, bool]:
    """The text with LF line ends, and whether its encoding was only a guess."""
    decoding.refuse_other_kinds(content)
    text, encoding = decoding.decode(content)
    text = text.rstrip("\0\x1a")
    if control := _CONTROLS.search(text):
        message = gettext_noop(
            "Row %(line)s contains a control character. Remove it, or save the file as CSV or "
            ".xlsx."
        )
        raise refusal("not-text", message, line=text.count("\n", 0, control.start()) + 1)
    return text, encoding in decoding.CODE_PAGES and not text.isascii()


def lines_of(text: str, separator: str, strict: bool = True) -> Iterator[tuple[int, list[str]]]:
    """Each row's cells, with the number of the line that it starts on.

    One cell past the limit is kept, to tell that the row goes on.
    """
    text = _PADDING_AFTER_QUOTE.sub(r"\1", text) if '" ' in text else text
    reader = csv.reader(
        io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict
    )
    line = 1
    try:
        for cells in reader:
            yield line, [_unguarded(cell) for cell in cells[: limits.SHEET_COLUMNS + 1]]
            line = reader.line_num + 1
    except csv.Error:
        text = gettext_noop(
            "Row %(line)s has a misplaced quotation mark, or a cell that is too long."
        )
        raise refusal("broken-row", text, line=line) from None


def _unguarded(cell: str) -> str:
    """Remove the apostrophe or the `="…"` that keeps a spreadsheet from calculating a cell."""
    if cell.startswith("'") and FORMULA_START.match(cell, 1):
        return cell[1:]
    return cell[2:-1] if re.fullmatch('="[^"]*"', cell) else cell
