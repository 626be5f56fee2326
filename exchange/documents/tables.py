"""Layout of a page's table for a PDF, with column widths and a font size that fit its words."""

from exchange.documents.markup import Element
from exchange.documents.text_runs import TAGS, Block, runs_of, style_of

_LINE_PT, _LETTER_EM, _CELL_PADDING_PT = 490, 0.6, 8
_TABLE_PT, _SMALLEST_PT = 8.5, 3.0
_LINES_A_PAGE, _LETTERS_A_LINE = 42, 60
_LONGEST_WORD, _WIDEST_TEXT = 24, 120


def table_of(table: Element) -> Block:
    head = [row for part in table.all("thead") for row in part.all("tr")]
    rows = [[_cell(cell, row) for cell in row.all("th", "td")] for row in table.all("tr")]
    count = sum(cell["colspan"] for cell in rows[0]) if rows else 1
    rows = [part for row in rows for part in _with_note_below(row, count)]
    needed, wanted = _column_letters(rows, count, len(head))
    fitting_pt = (_LINE_PT - count * _CELL_PADDING_PT) / (_LETTER_EM * sum(needed))
    size_pt = max(_SMALLEST_PT, min(_TABLE_PT, fitting_pt))
    spare = max(0, (fitting_pt / size_pt - 1) * sum(needed))
    widths = [
        _CELL_PADDING_PT + _LETTER_EM * size_pt * (least + spare * most / sum(wanted))
        for least, most in zip(needed, wanted, strict=True)
    ]
    return {
        "kind": "table",
        "head": [cell for row in rows[: len(head)] for cell in row],
        "rows": rows[len(head) :],
        "widths": [1] * count if "to-fill" in table.classes else widths,
        "size_pt": size_pt,
        "together": len(rows) <= 18 and _fits_a_page(table),
        "roomy": "to-fill" in table.classes,
    }


def _with_note_below(row: list[Block], count: int) -> list[list[Block]]:
    """Move a long note from the narrow first cell to a row of its own."""
    first, *others = row
    note = first["runs"][-1] if first["runs"] else {"style": ""}
    if note["style"] != "why" or len(note["text"]) < _LONGEST_WORD or first["rowspan"] > 1:
        return [row]
    above = [cell | {"ruled": False} for cell in (first | {"runs": first["runs"][:-1]}, *others)]
    return [above, [first | {"runs": [note], "colspan": count}]]


def _cell(cell: Element, row: Element) -> Block:
    return {
        "runs": runs_of(cell),
        "numeric": bool({"num", "text-end"} & set(cell.classes)),
        "style": style_of(row, ("marked", "set-aside")),
        "ruled": True,
        "colspan": int(cell.attributes.get("colspan", 1)),
        "rowspan": int(cell.attributes.get("rowspan", 1)),
    }


def _column_letters(
    rows: list[list[Block]], count: int, head_rows: int
) -> tuple[list[int], list[int]]:
    """Return each column's longest word, and its claim on the remaining width."""
    needed, wanted = [3] * count, [5] * count
    for number, row in enumerate(rows):
        # A row that is short of cells lies beside cells from the row above.
        for column, cell in enumerate(row, count - len(row)):
            if cell["colspan"] > 1:
                continue
            text = " ".join(run["text"] for run in cell["runs"])
            tags = [run["text"] for run in cell["runs"] if run["style"] in TAGS]
            word = max(map(len, [*text.split(" "), *tags]))
            needed[column] = max(needed[column], min(word, _LONGEST_WORD))
            if number >= head_rows and not cell["numeric"]:
                wanted[column] = max(wanted[column], min(len(text), _WIDEST_TEXT))
    return needed, wanted


def _fits_a_page(table: Element) -> bool:
    letters = sum(len(run["text"]) for run in runs_of(table))
    return len(table.all("tr")) + letters / _LETTERS_A_LINE <= _LINES_A_PAGE
