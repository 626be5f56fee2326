"""A site's assumed inputs in the reader's words and units, for pages and documents."""

from dataclasses import dataclass

from common.engine.units import with_symbol
from economics.engine.description import SiteDescription
from exchange.sites.input_words import Input, assumed_label
from projects.engine.assumed import PEOPLE
from sizing.engine.description import PhysicalSite


@dataclass(frozen=True)
class AssumedInput:
    """An assumed input with its label and its value as text."""

    key: str
    """Dotted, as `[assumed] inputs` has it."""
    label: str
    value: str
    """With its unit."""

    def __str__(self) -> str:
        return f"{self.label} ({self.value})"


def is_physical(key: str) -> bool:
    """Return whether an input describes the place, the water or the weather, and not a price."""
    return key.partition(".")[0] in (PEOPLE, *PhysicalSite.model_fields)


def assumed_inputs(site: SiteDescription) -> list[AssumedInput]:
    found = []
    for key in site.assumed.inputs:
        given = Input(site, ("assumed", key) if key == PEOPLE else tuple(key.split(".")))
        found.append(AssumedInput(key, assumed_label(key), with_symbol(given.text, given.unit)))
    return found
