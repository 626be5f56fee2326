"""Rendering a template as a PDF.

The template may include the pages' own templates, so that both say the same. Its HTML becomes plain
data, which paper.typ typesets. No text is ever read as typst's markup.
"""

import json
import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from django.template import Context, Engine
from django.utils.translation import get_language

from common.charts import Chart
from common.web.tags import defining_estimates
from exchange.documents.blocks import blocks_of
from exchange.documents.edition import on_letter_paper
from exchange.documents.markup import parse
from exchange.documents.typefaces import font_warning, fonts_for, texts_in

PDF_TYPE = "application/pdf"

_HERE = Path(__file__).parent
_LONG_WORD = re.compile(r"[!-~]{24}(?=[!-~]{4})")
_FIRST_STRONG_ISOLATE, _END_ISOLATE, _BREAK_HERE = "\u2068", "\u2069", "\u200b"


@dataclass(frozen=True)
class Letterhead:
    """The subject and the issuer that are printed at the top of a document."""

    name: str
    organisation: str = ""
    project: str = ""
    logo_png: bytes | None = None


def make_pdf(
    template: str, context: dict[str, Any], title: str, head: Letterhead, names: Any
) -> bytes:
    """Render a template as a PDF. `names` is users' own text, in lists and dicts of any depth."""
    import typst

    charts: list[Chart] = []
    values = Context({**context, "head": head, "paper_charts": charts})
    html = _engine().get_template(f"exchange/documents/{template}").render(values)
    own = {"name": head.name, "organisation": head.organisation, "project": head.project}
    content = {"title": title, "blocks": blocks_of(parse(defining_estimates(html)), charts), **own}
    language, _dash, region = (get_language() or "en").partition("-")
    document = {
        **_prepared(content, _right_to_left([own, names])),
        "plain_title": f"{title} · {head.name}",
        # Files that typst takes from memory must be text.
        "logo": list(head.logo_png or b""),
        "font_warning": font_warning(content),
        "language": language,
        "region": region or None,
        "paper": "us-letter" if on_letter_paper() else "a4",
    }
    files: Any = {path.name: path.read_bytes() for path in _HERE.glob("*.typ")}
    files["main.typ"] = files.pop("paper.typ")
    files["document.json"] = json.dumps(document).encode()
    return typst.compile(files, font_paths=fonts_for(content), ignore_system_fonts=True)


@cache
def _engine() -> Engine:
    pages = Engine.get_default()
    stand_ins = [str(Path(folder) / "exchange/documents/paper") for folder in pages.dirs]
    added = [name for name in pages.builtins if name not in Engine.default_builtins]
    return Engine(
        dirs=[*stand_ins, *pages.dirs],
        libraries=pages.libraries,
        builtins=[*added, "exchange.documents.paper_tags"],
    )


def _right_to_left(names: Any) -> re.Pattern[str] | None:
    found = {
        " ".join(text.split())
        for text in texts_in(names)
        if any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in text)
    }
    longest_first = sorted(found, key=len, reverse=True)
    return re.compile("|".join(map(re.escape, longest_first))) if found else None


def _prepared(value: Any, right_to_left: re.Pattern[str] | None) -> Any:
    """Isolate right-to-left names, so that a number after one is not drawn on its left."""
    if isinstance(value, dict):
        return {k: v if k == "svg" else _prepared(v, right_to_left) for k, v in value.items()}
    if isinstance(value, list):
        return [_prepared(inner, right_to_left) for inner in value]
    if not isinstance(value, str):
        return value
    if right_to_left:
        value = right_to_left.sub(rf"{_FIRST_STRONG_ISOLATE}\g<0>{_END_ISOLATE}", value)
    return _LONG_WORD.sub(rf"\g<0>{_BREAK_HERE}", value)
