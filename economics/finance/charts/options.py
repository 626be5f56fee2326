"""Which of an analysis's options a chart draws, and in what colours."""

from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext as _

from common.charts import PALETTE
from common.text.default_names import named
from sizing.pumps.technologies import TECHNOLOGY_COLOURS


def worth_drawing(options: Iterable[Any]) -> list[Any]:
    """Return the options that meet the requirements and any wind pump, or else all."""
    options = list(options)
    return [o for o in options if not o.reasons or o.technology == "wind"] or options


def drawn_name(option: Any) -> str:
    name = named(option.name)
    return (
        _("%(name)s (does not meet the requirements)") % {"name": name} if option.reasons else name
    )


def option_colours(options: Iterable[Any]) -> dict[str, str]:
    """Return a distinct colour for each option, by its name."""
    colours: dict[str, str] = {}
    for option in options:
        usual = TECHNOLOGY_COLOURS[option.technology.partition("+")[0]]
        free = (colour for colour in (usual, *PALETTE) if colour not in colours.values())
        colours[option.name] = next(free, usual)
    return colours
