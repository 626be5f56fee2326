"""A page's elements as the blocks that paper.typ sets. Buttons, links and forms fall away."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any

from exchange.documents import plots
from exchange.documents.markup import Element
from projects.charts import Chart

Block = dict[str, Any]

_INLINE_TAGS = ("a", "b", "bdi", "br", "em", "small", "span", "strong")
_TAGS = ("caution", "good", "bad", "tag")
_RUN_STYLES = (*_TAGS, "why", "d-block", "blank")
_TEXT_STYLES = ("headline", "small", "text-body-secondary")
_LINE_PT, _LETTER_EM, _CELL_PADDING_PT = 490, 0.6, 8
_TABLE_PT, _SMALLEST_PT = 8.5, 3.0
_LINES_A_PAGE, _LETTERS_A_LINE = 42, 60
_LONGEST_WORD, _WIDEST_TEXT = 24, 120


def blocks_of(body: Element, charts: Sequence[Chart]) -> list[Block]:
    blocks: list[Block] = []
    for drawn, group in groupby(_blocks(body, 0), lambda block: block["kind"] == "chart"):
        some = list(group)
        blocks += _chart_rows([charts[block["number"]] for block in some]) if drawn else some
    return blocks


def _chart_rows(charts: list[Chart]) -> Iterator[Block]:
    while charts:
        paired = len(charts) > 1 and not any(map(plots.is_wide, charts[:2]))
        row, charts = charts[: 1 + paired], charts[1 + paired :]
        yield {"kind": "charts", "charts": [plots.draw(chart, not paired) for chart in row]}


def _on_paper(element: Element) -> bool:
    hidden = "visually-hidden" in element.classes
    return not hidden and element.tag not in ("a", "button", "form", "nav", "script")


def _blocks(parent: Element, depth: int) -> Iterator[Block]:
    def inline(child: Element | str) -> bool:
        return isinstance(child, str) or child.tag in _INLINE_TAGS

    for loose, children in groupby(parent.children, inline):
        if loose:
            yield from _paragraph(Element("p", parent.attributes, list(children)))
            continue
        for child in children:
            if isinstance(child, Element) and _on_paper(child):
                yield from _block(child, depth)


def _block(element: Element, depth: int) -> Iterator[Block]:
    tag, classes = element.tag, element.classes
    if "alert" in classes:
        yield {"kind": "alert", "runs": _runs(element)}
    elif "verdict" in classes:
        yield {"kind": "verdict", "blocks": list(_blocks(element, depth))}
    elif "data-paper" in element.attributes:
        labels = {e.attributes["data-label"]: _runs(e) for e in element.all("span")}
        yield {"kind": element.attributes["data-paper"], "labels": labels}
    elif tag in ("h2", "h3", "summary"):
        level = 1 + depth if tag == "h2" else 2 + (depth if tag == "summary" else 0)
        yield {"kind": "heading", "level": level, "runs": _runs(element)}
    elif tag in ("ul", "ol"):
        yield {"kind": "list", "items": [_runs(item) for item in element.all("li")]}
    elif tag == "dl":
        facts = [[_runs(line) for line in fact.all("dt", "dd")] for fact in element.all("div")]
        yield {"kind": "facts", "facts": facts}
    elif tag == "table":
        yield _table(element)
    elif tag == "figure":
        yield {"kind": "chart", "number": int(element.attributes["data-chart"])}
    else:
        yield from _blocks(element, depth + ("within" in classes))


def _fits_a_page(element: Element) -> bool:
    lines = len(element.all("tr")) + len(_text(element)) / _LETTERS_A_LINE
    return lines <= _LINES_A_PAGE


def _text(element: Element) -> str:
    return " ".join(run["text"] for run in _runs(element))


def _paragraph(element: Element) -> Iterator[Block]:
    if runs := _runs(element):
        yield {"kind": "text", "style": _style(element, _TEXT_STYLES), "runs": runs}


def _style(element: Element, known: Iterable[str]) -> str:
    return next((style for style in known if style in element.classes), "")


def _runs(element: Element) -> list[Block]:
    """Stretches of text in one style, with white space as a browser shows it."""
    runs = []
    for style, pieces in groupby(_pieces(element, ""), lambda piece: piece[0]):
        text = re.sub(r"[ \t\r\n]+", " ", "".join(text for _style, text in pieces))
        runs.append({"style": style, "text": text.replace("/1000 ", "/1000\u00a0")})
    for end, trim in ((0, str.lstrip), (-1, str.rstrip)):
        if runs:
            runs[end]["text"] = trim(runs[end]["text"], " ")
    return [run for run in runs if run["text"] or run["style"] in ("break", "blank")]


def _pieces(element: Element, style: str) -> Iterator[tuple[str, str]]:
    for child in element.children:
        if isinstance(child, str):
            yield style, child
        elif child.tag == "br" or "blank" in child.classes:
            yield "break" if child.tag == "br" else "blank", ""
        elif _on_paper(child):
            own = "strong" if child.tag == "strong" else _style(child, _RUN_STYLES)
            yield from _pieces(child, own or style)


def _table(table: Element) -> Block:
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
    """A long note in the first cell gets a row of its own, as the column is narrow."""
    first, *others = row
    note = first["runs"][-1] if first["runs"] else {"style": ""}
    if note["style"] != "why" or len(note["text"]) < _LONGEST_WORD or first["rowspan"] > 1:
        return [row]
    above = [cell | {"ruled": False} for cell in (first | {"runs": first["runs"][:-1]}, *others)]
    return [above, [first | {"runs": [note], "colspan": count}]]


def _cell(cell: Element, row: Element) -> Block:
    return {
        "runs": _runs(cell),
        "numeric": bool({"num", "text-end"} & set(cell.classes)),
        "style": _style(row, ("marked", "set-aside")),
        "ruled": True,
        "colspan": int(cell.attributes.get("colspan", 1)),
        "rowspan": int(cell.attributes.get("rowspan", 1)),
    }


def _column_letters(
    rows: list[list[Block]], count: int, head_rows: int
) -> tuple[list[int], list[int]]:
    """For each column, its longest word, and its claim on the width that is left over."""
    needed, wanted = [3] * count, [5] * count
    for number, row in enumerate(rows):
        # A row that is short of cells lies beside cells from the row above.
        for column, cell in enumerate(row, count - len(row)):
            if cell["colspan"] > 1:
                continue
            text = " ".join(run["text"] for run in cell["runs"])
            tags = [run["text"] for run in cell["runs"] if run["style"] in _TAGS]
            word = max(map(len, [*text.split(" "), *tags]))
            needed[column] = max(needed[column], min(word, _LONGEST_WORD))
            if number >= head_rows and not cell["numeric"]:
                wanted[column] = max(wanted[column], min(len(text), _WIDEST_TEXT))
    return needed, wanted
