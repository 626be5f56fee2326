"""Finds the terms of the trade that a page uses, so that it can end with their meanings."""

import re
from dataclasses import dataclass
from functools import cache, cached_property
from html import unescape

from django.utils import translation
from django.utils.html import format_html
from django.utils.text import slugify

from exchange.help.glossary_terms import TERMS

_NOT_TEXT = re.compile(
    r"<(?:script[^<]*</script>|tbody data-figures>.*?</tbody>|[^>]*>)", re.DOTALL
)
_WORD = re.compile(r"[^\W_]+")


@dataclass(frozen=True)
class Term:
    """A glossary term, its meaning and the forms in which pages may write it."""

    name: str
    meaning: str
    forms: tuple[str, ...]

    @cached_property
    def html(self) -> str:
        return format_html("<div><dt>{}</dt><dd>{}</dd></div>", self.name, self.meaning)


def terms() -> list[Term]:
    """Return all glossary terms in the reader's language, from A to Z."""
    return _terms_in(translation.get_language())


def used_in(html: str) -> list[Term]:
    text = _words(unescape(" ".join(_NOT_TEXT.sub(" ", html).split())))
    by_first_word = _forms_by_first_word(translation.get_language())
    words = by_first_word.keys() & text.split()
    used = {name for word in words for form, name in by_first_word[word] if form in text}
    return [term for term in terms() if term.name in used]


@cache
def _forms_by_first_word(language: str) -> dict[str, list[tuple[str, str]]]:
    found: dict[str, list[tuple[str, str]]] = {}
    for term in _terms_in(language):
        for form in term.forms:
            found.setdefault(form.split()[0], []).append((form, term.name))
    return found


@cache
def _terms_in(language: str) -> list[Term]:
    found = []
    for names, meaning in TERMS:
        forms = str(names).split("|")
        found.append(Term(forms[0], str(meaning), tuple(map(_words, forms))))
    return sorted(found, key=lambda term: slugify(term.name))


def _words(text: str) -> str:
    """Normalise text to whole words between spaces, without the s of a plural."""
    return f" {' '.join(_WORD.findall(text.lower()))} ".replace("s ", " ")
