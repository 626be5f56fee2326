"""Rows that have more values than the table has headings."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from common.engine.messages import gettext_noop, refusal
from sizing.readers.table import WindTable

_MOST_CHECKED = 200
_LEAST_ROWS = 3


def check_long_rows(table: WindTable, lines: NDArray[Any], row_count: int) -> None:
    """Refuse rows with more values than headings, unless the rest is a column without a heading.

    In any other long row, the values may stand under the wrong headings.
    """
    checked = [int(line) for line in lines[:: len(lines) // _MOST_CHECKED + 1]]
    widths = [len(table.row(line)) for line in checked]
    # Spreadsheets write an empty heading. Otherwise, nearly every row must have the column.
    room = len(table.row(table.start - 1)) if table.start else 0
    if len(lines) >= max(_LEAST_ROWS, 0.9 * row_count):
        room = max(room, int(np.bincount(widths).argmax()))
    points = any(re.fullmatch(r"-?\d*\.\d+", cell) for row in table.sample for cell in row)
    if table.separator == " " or (table.separator == "," and not points):
        room = 0
    for line, width in zip(checked, widths, strict=True):
        if width > room:
            raise refusal(
                "wind-long-row",
                gettext_noop(
                    "Line %(line)s has more values than there are headings. If commas mark "
                    "decimals, separate the columns with semicolons."
                ),
                line=line + 1,
            )
    table.document.note(
        "wind-unheaded",
        gettext_noop("Column %(column)s has no heading, so it is ignored."),
        column=len(table.names) + 1,
    )
