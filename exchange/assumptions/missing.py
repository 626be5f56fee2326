"""The inputs that a project's sites lack, with the number of sites and the action for each."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from exchange.portfolio.missing_inputs import INPUTS

NEEDED = ("no-depth", "no-demand", "no-wind")
"""Without one of these a site has no answer, or one that leaves out wind pumps."""
_FILLED_BY = {
    "no-coordinates": "import",
    "no-wind": "climate",
    "no-depth": "assume",
    "no-demand": "assume",
    "no-yield": "assume",
}


class Missing(NamedTuple):
    """A missing input, the number of sites that lack it, and the action that supplies it."""

    key: str
    """The value of the list's filter that finds these sites."""
    label: Any
    sites: int
    action: str


def missing_lines(counts: Mapping[str, int]) -> list[Missing]:
    """Return the missing inputs in the order to supply them: coordinates before climate."""
    lines = (Missing(key, INPUTS[key], counts[key], action) for key, action in _FILLED_BY.items())
    return [line for line in lines if line.sites]
