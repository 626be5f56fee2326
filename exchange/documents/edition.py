"""The language and units of a document, which need not be those of the person who asks for it."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.utils import translation

from common.engine.units import System
from common.text import preferences


@contextmanager
def edition(language: str | None = None, units: System | None = None) -> Iterator[None]:
    """What is left empty stays the reader's own."""
    with (
        translation.override(language or translation.get_language()),
        preferences.units(units or preferences.current_system()),
    ):
        yield


def on_letter_paper() -> bool:
    """The United States and Mexico print on Letter, and the other readers on A4."""
    return preferences.current_system() == "us" or translation.get_language() == "es-mx"
