"""The language and units of a document, which need not be those of the person who asks for it."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.utils import translation

from common.engine.units import System
from common.text import preferences


@contextmanager
def edition(language: str | None = None, units: System | None = None) -> Iterator[None]:
    """Switch to a document's language and units. An empty choice keeps the user's own."""
    with (
        translation.override(language or translation.get_language()),
        preferences.units(units or preferences.current_system()),
    ):
        yield


def on_letter_paper() -> bool:
    """Return whether to print on Letter paper, as the United States and Mexico do, and not A4."""
    return preferences.current_system() == "us" or translation.get_language() == "es-mx"


def readers_edition() -> dict[str, str]:
    """Return the language and units of the present reader, which a document has by default."""
    return {"language": translation.get_language(), "units": preferences.current_system()}
