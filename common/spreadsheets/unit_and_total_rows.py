"""Removing the rows of units and totals that people put around a table."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import replace

from common.engine.messages import Message, gettext_noop
from common.engine.moved import forward_moved_names
from common.spreadsheets.reading import Row, Table

_TOTALS = re.compile(
    "(sub|grand|sous)?total(s|es|general|geral)?|totaux|totais|sum|average|mean|moyenne|promedio"
)
_TEXT = gettext_noop("Row %(line)s contains units or totals, so it is ignored.")


def is_total(label: object) -> bool:
    """Return whether a label means "total", whatever its case, accents and punctuation."""
    letters = re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", str(label)[:200]).casefold())
    return bool(_TOTALS.fullmatch(letters))


def without_unit_and_total_rows(
    table: Table, key: str, unit_fits: Callable[[str, str], bool]
) -> Table:
    """Return the table without its rows of units and totals.

    Every real row has a `key`. `unit_fits` judges a column's cell in a line of units.
    """

    def is_aside(row: Row) -> bool:
        if key in row.values:
            return is_total(row.values[key])
        cells = [(column, problem.values.get("typed", "")) for column, problem in row.problems]
        # `m3` was read as the number 3, with `m` beside it.
        cells += [
            (column, f"{row.units.get(column, '')}{value}")
            for column, value in row.values.items()
            if not isinstance(value, str)
        ]
        return row is table.rows[0] and all(c and unit_fits(c, text) for c, text in cells)

    rows = [row for row in table.rows if not is_aside(row)]
    if not rows:
        return table
    notes = [Message("aside", _TEXT, {"line": row.line}) for row in table.rows if is_aside(row)]
    return replace(table, rows=rows, notes=[*table.notes, *notes[:10]])


__getattr__ = forward_moved_names(__name__)
