"""Text that is put into the reader's language and units only when it is shown."""

from typing import Any

from django.utils.functional import lazy
from django.utils.translation import gettext

from common.engine.messages import Message, gettext_noop
from common.text import quantities
from sizing.engine.seed_pumps import SHIPPED
from sizing.engine.siting import KINDS, Obstacle
from sizing.engine.wind import TERRAINS

_SHIPPED = frozenset(pump[key] for pump in SHIPPED for key in ("name", "source"))
_PLAIN_FORMATS = (gettext_noop("Table"), gettext_noop("Speed classes"))


def _with_quantities(text: str, **values: Any) -> str:
    return quantities.say(Message("help", text, values))


with_quantities = lazy(_with_quantities, str)
"""For a label or a line of help that holds figures. Their names give their units."""


def terrain_label(roughness_m: float) -> str:
    name = gettext(dict(TERRAINS).get(roughness_m, gettext_noop("Other")))
    return f"{name} ({quantities.quantity('roughness_m', roughness_m)})"


def format_name(name: str) -> str:
    """Return the name of a wind file's format. Only two of them are translated."""
    return gettext(name) if name in _PLAIN_FORMATS else name


def catalogue_words(text: str) -> str:
    """Translate a shipped entry's name or source. Text that staff wrote stays as it is."""
    return gettext(text) if text in _SHIPPED else text


def obstacle_label(obstacle: Obstacle) -> str:
    return obstacle.name or gettext(KINDS[obstacle.kind])
