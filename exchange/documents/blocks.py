"""Conversion of a page's elements to the blocks that paper.typ typesets.

Buttons, links and forms are dropped.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby

from common.charts import Chart
from exchange.documents import plots
from exchange.documents.markup import Element
from exchange.documents.tables import table_of
from exchange.documents.text_runs import Block, on_paper, runs_of, style_of

_INLINE_TAGS = ("a", "b", "bdi", "br", "em", "small", "span", "strong")
_TEXT_STYLES = ("headline", "small", "text-body-secondary")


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


def _blocks(parent: Element, depth: int) -> Iterator[Block]:
    def inline(child: Element | str) -> bool:
        return isinstance(child, str) or child.tag in _INLINE_TAGS

    for loose, children in groupby(parent.children, inline):
        if loose:
            yield from _paragraph(Element("p", parent.attributes, list(children)))
            continue
        for child in children:
            if isinstance(child, Element) and on_paper(child):
                yield from _block(child, depth)


def _block(element: Element, depth: int) -> Iterator[Block]:
    tag, classes = element.tag, element.classes
    if "alert" in classes:
        yield {"kind": "alert", "runs": runs_of(element)}
    elif "verdict" in classes:
        yield {"kind": "verdict", "blocks": list(_blocks(element, depth))}
    elif "data-maps" in element.attributes:
        yield {"kind": "maps", "maps": list(_blocks(element, depth))}
    elif "data-svg" in element.attributes:
        yield {"kind": "drawing", "svg": element.attributes["data-svg"], "runs": runs_of(element)}
    elif "data-paper" in element.attributes:
        labels = {e.attributes["data-label"]: runs_of(e) for e in element.all("span")}
        yield {"kind": element.attributes["data-paper"], "labels": labels}
    elif tag in ("h2", "h3", "summary"):
        level = 1 + depth if tag == "h2" else 2 + (depth if tag == "summary" else 0)
        yield {"kind": "heading", "level": level, "runs": runs_of(element)}
    elif tag in ("ul", "ol"):
        yield {"kind": "list", "items": [runs_of(item) for item in element.all("li")]}
    elif tag == "dl":
        facts = [[runs_of(line) for line in fact.all("dt", "dd")] for fact in element.all("div")]
        yield {"kind": "facts", "facts": facts}
    elif tag == "table":
        yield table_of(element)
    elif tag == "figure":
        yield {"kind": "chart", "number": int(element.attributes["data-chart"])}
    else:
        yield from _blocks(element, depth + ("within" in classes))


def _paragraph(element: Element) -> Iterator[Block]:
    if runs := runs_of(element):
        yield {"kind": "text", "style": style_of(element, _TEXT_STYLES), "runs": runs}
