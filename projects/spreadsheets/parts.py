"""The XML parts of a workbook, each measured before openpyxl parses it.

Parsed XML takes a hundred times its bytes. openpyxl holds one row or text at a time, and the whole
of any other part.
"""

import re
from typing import IO, Any

from projects.engine import limits
from projects.engine.messages import InputError, gettext_noop, refusal
from projects.spreadsheets.zips import Zip

_ROW_OR_TEXT = re.compile(rb"<(?:\w{1,9}:)?(?:row|si)[\s/>]")
_LONGEST_START = 15


class Parts(Zip):
    def __init__(self, content: bytes) -> None:
        super().__init__(content)
        self._measured: set[str] = set()

    def open(self, name: Any, *options: Any, **named: Any) -> IO[bytes]:
        if name not in self._measured:
            with super().open(name) as part:
                _measure(part)
            self._measured.add(name)
        return super().open(name)

    def read_whole(self, name: str) -> bytes:
        return super().read(name)

    def read(self, name: Any, pwd: bytes | None = None) -> bytes:
        content = self.read_whole(name)
        if content.count(b"<") > limits.WORKBOOK_STYLE_TAGS:
            text = gettext_noop(
                "The workbook's styles or names take more than %(limit)s tags. Copy its values "
                "into a new workbook, or save it as CSV."
            )
            raise refusal("too-many-styles", text, limit=limits.WORKBOOK_STYLE_TAGS)
        return content


def _measure(part: IO[bytes]) -> None:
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
                "One row, one text or the styles of the workbook take more than %(limit)s MB. "
                "Copy its values into a new workbook, or save it as CSV."
            )
            raise refusal("too-large", text, limit=limits.WORKBOOK_PIECE_BYTES // limits.MB)
        if starts:
            unbroken = len(block) - starts[-1]


def too_many_rows() -> InputError:
    text = gettext_noop(
        "A workbook may hold at most %(limit)s rows in a sheet, and as many different texts."
    )
    return refusal("too-many-rows", text, limit=limits.WORKBOOK_ROWS)
