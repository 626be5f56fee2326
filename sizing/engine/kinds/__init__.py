"""The kinds of pump: one class for each, which `sizing.engine.technologies` names."""

from pkgutil import resolve_name

from sizing.engine.description import PhysicalSite
from sizing.engine.kinds.base import Pump
from sizing.engine.pump_choice import PumpChoice
from sizing.engine.technologies import FACTS

_KINDS_OF: dict[str, list[type[Pump]]] = {
    key: [resolve_name(f"{__name__}.{kind.replace('.', ':')}") for kind in facts.kinds]
    for key, facts in FACTS.items()
}
KINDS = tuple(dict.fromkeys(kind for kinds in _KINDS_OF.values() for kind in kinds))
"""In the order in which a system names its pumps."""


def kind_of(site: PhysicalSite, choice: PumpChoice) -> type[Pump]:
    """Return the class that simulates this pump at this site."""
    return next(kind for kind in _KINDS_OF[choice.technology] if kind.describes(site, choice))
