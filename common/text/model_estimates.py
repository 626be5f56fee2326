"""Defines the term “model-estimated” in every page, document and report that uses it.

The term comes mostly from stored text, such as the source of a price, which is never translated.
So each kind of output looks for the English term in its finished text, in every language.
"""

import re

from django.utils.translation import gettext_lazy as _

DEFINITION = _(
    "“Model-estimated” means estimated by an AI model, with no quote or measurement behind it."
)
# Without its first letter the term matches in either case, and several times faster.
_TERM = re.compile(r"odel-\s*estimated")


def definition_for(text: str) -> str:
    """Return the definition if `text` uses the term without explaining it, and otherwise ""."""
    if not _TERM.search(text) or "AI model" in text:
        return ""
    return "" if str(DEFINITION) in text else str(DEFINITION)
