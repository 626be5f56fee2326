"""Translating default names, such as "Wind pump", into the reader's language.

They are stored as text, in the language of whoever made the row, and users can replace them.
"""

from functools import cache, lru_cache
from typing import Any

from django.conf import settings
from django.utils import translation

_GIVEN: list[Any] = []
_JOINED_BY = " + "
"""Between the pumps in a system's name."""


def given(*names: Any) -> None:
    """Declare lazily translated names that rows get by default."""
    _GIVEN.extend(names)
    _by_any_language.cache_clear()
    _named_in.cache_clear()


def named(text: str) -> str:
    """Translate a default name for display. A name that was typed stays as it is."""
    return _named_in(str(text), translation.get_language())


@lru_cache(maxsize=1024)
def _named_in(text: str, language: str) -> str:
    given = _by_any_language()
    return _JOINED_BY.join(str(given.get(name, name)) for name in text.split(_JOINED_BY))


@cache
def _by_any_language() -> dict[str, Any]:
    found: dict[str, Any] = {}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            found = {str(name): name for name in _GIVEN} | found
    return found
