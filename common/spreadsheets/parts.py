"""The XML parts of a workbook, each measured before openpyxl parses it.

Parsed XML takes a hundred times its bytes. openpyxl holds one row or text at a time, and the whole
of any other part.
"""

import re
from collections.abc import Iterator
from typing import IO, Any

from common.engine import limits
from common.engine.messages import InputError, gettext_noop, refusal
from common.spreadsheets.zips import Zip

_ROW_OR_TEXT = re.compile(rb"<(?:\w{1,9}:)?(?:row|si)[\s/>]")
_LONGEST_START = 15
_ELEMENTS_OF_A_CELL = 2
"""The cell and its value. Parsing takes as long for any other element."""


class Parts(Zip):
    """A workbook's zip file, which checks the size of each part before it is parsed."""

    def __init__(self, content: bytes, most_cells: int = limits.WORKBOOK_CELLS) -> None:
        super().__init__(content)
        self._most_cells, self._elements = most_cells, 0
        self._measured: set[str] = set()

    def open(self, name: Any, *options: Any, **named: Any) -> IO[bytes]:
        self.measure(name)
        return super().open(name)

    def measure(self, name: str) -> None:
        if name in self._measured:
            return
        with super().open(name) as part:
            for block in _checked_blocks(part):
                self._elements += block.count(b"<") - block.count(b"</")
                if self._elements > _ELEMENTS_OF_A_CELL * self._most_cells:
                    raise too_many_cells(self._most_cells)
        self._measured.add(name)

    def read_whole(self, name: str) -> bytes:
        return super().read(name)

    def read(self, name: Any, pwd: bytes | None = None) -> bytes:
        content = self.read_whole(name)
        if content.count(b"<") > limits.WORKBOOK_STYLE_TAGS:
            text = gettext_noop(
                "The workbook's styles or names contain more than %(limit)s XML tags. Copy its "
                "values into a new workbook, or save it as CSV."
            )
            raise refusal("too-many-styles", text, limit=limits.WORKBOOK_STYLE_TAGS)
        return content


def _checked_blocks(part: IO[bytes]) -> Iterator[bytes]:
    count, unbroken, rest = 0, 0, b""
    while read := part.read(limits.MB):
        block = rest + read
        # The start of a tag that is cut off waits for the next block.
        cut = block.rfind(b"<", -_LONGEST_START)
        block, rest = (block, b"") if cut < 0 else (block[:cut], block[cut:])
        starts = [found.start() for found in _ROW_OR_TEXT.finditer(block)]
        count += len(starts)
        unbroken += starts[0] if starts else len(block)
        if count > limits.WORKBOOK_ROWS:
            raise too_many_rows()
        if unbroken > limits.WORKBOOK_PIECE_BYTES:
            text = gettext_noop(
                "A row, a text or the styles in the workbook are larger than %(limit)s MB. Copy "
                "its values into a new workbook, or save it as CSV."
            )
            raise refusal("too-large", text, limit=limits.WORKBOOK_PIECE_BYTES // limits.MB)
        if starts:
            unbroken = len(block) - starts[-1]
        yield block


def too_many_rows() -> InputError:
    text = gettext_noop(
        "A workbook can have at most %(limit)s rows in a sheet, and at most the same number of "
        "different texts."
    )
    return refusal("too-many-rows", text, limit=limits.WORKBOOK_ROWS)


def too_many_cells(most_cells: int) -> InputError:
    text = gettext_noop(
        "A workbook can have at most %(limit)s cells. Empty cells count if they are formatted or "
        "lie between other cells. Copy the values into a new workbook, or save it as CSV."
    )
    return refusal("too-many-cells", text, limit=most_cells)
