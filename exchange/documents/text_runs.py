"""Splitting an element's text into runs, each in one of the styles of style.typ."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any

from exchange.documents.markup import Element

Block = dict[str, Any]

TAGS = ("caution", "good", "bad", "tag")
_RUN_STYLES = (*TAGS, "why", "d-block", "blank")


def on_paper(element: Element) -> bool:
    """Return whether an element is printed. A notice is printed even when it is a form."""
    if "visually-hidden" in element.classes:
        return False
    return "alert" in element.classes or element.tag not in ("a", "button", "form", "nav", "script")


def style_of(element: Element, known: Iterable[str]) -> str:
    return next((style for style in known if style in element.classes), "")


def runs_of(element: Element) -> list[Block]:
    """Return an element's text as runs of one style, with white space as a browser shows it."""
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
        elif on_paper(child):
            own = "strong" if child.tag == "strong" else style_of(child, _RUN_STYLES)
            yield from _pieces(child, own or style)
