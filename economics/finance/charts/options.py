"""Which of an analysis's options a chart draws, and in what colours."""

from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext as _

from common.charts import PALETTE
from common.text.default_names import named
from sizing.pumps.technologies import TECHNOLOGY_COLOURS


def worth_drawing(options: Iterable[Any]) -> list[Any]:
    """Those that can do the job, and a wind pump in any case. With none such, all of them."""
    options = list(options)
    return [o for o in options if not o.reasons or o.technology == "wind"] or options


def drawn_name(option: Any) -> str:
    name = named(option.name)
    return _("%(name)s (can't do the job)") % {"name": name} if option.reasons else name


def option_colours(options: Iterable[Any]) -> dict[str, str]:
    """Each option's colour by its name. The second of one technology takes one that is free."""
    colours: dict[str, str] = {}
    for option in options:
        usual = TECHNOLOGY_COLOURS[option.technology.partition("+")[0]]
        free = (colour for colour in (usual, *PALETTE) if colour not in colours.values())
        colours[option.name] = next(free, usual)
    return colours
