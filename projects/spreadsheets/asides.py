"""Rows that people put around a table's own: a line of units above, and a total below."""

from collections.abc import Callable
from dataclasses import replace

from projects.engine.messages import Message, gettext_noop
from projects.spreadsheets.reading import Row, Table, plain_name

_TOTALS = {"total", "totals", "totaux", "sum", "grandtotal"}
_TEXT = gettext_noop("Row %(line)s holds units or totals, and is left out.")


def without_asides(table: Table, key: str, unit_fits: Callable[[str, str], bool]) -> Table:
    """Every real row has a `key`. `unit_fits` judges a column's cell in a line of units."""

    def is_aside(row: Row) -> bool:
        if key in row.values:
            return plain_name(str(row.values[key])) in _TOTALS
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
