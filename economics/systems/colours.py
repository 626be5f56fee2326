"""The colours of systems that share a chart."""

from collections.abc import Sequence
from itertools import cycle

from common.charts import GREEN, GREY, PURPLE, RED, SKY
from sizing.pumps.technologies import TECHNOLOGY_COLOURS

_SPARE_COLOURS = (GREEN, PURPLE, RED, SKY, GREY, "#8C510A", "#332288", "#999933", "#882255")


def system_colours(technologies: Sequence[Sequence[str]]) -> list[str]:
    """Return a colour for each system, with the usual colour for a single pump."""
    usual: dict[int, str] = {}
    for place, (first, *second) in enumerate(technologies):
        if not second and TECHNOLOGY_COLOURS[first] not in usual.values():
            usual[place] = TECHNOLOGY_COLOURS[first]
    spare = cycle(colour for colour in _SPARE_COLOURS if colour not in usual.values())
    return [usual.get(place) or next(spare) for place in range(len(technologies))]
