"""The one table of pump technologies. Every list of them elsewhere is derived from it."""

from dataclasses import dataclass, field
from typing import Literal

from common.engine.messages import gettext_noop

PowerSource = Literal["wind", "sun", "fuel", "grid", "animals", "people"]


@dataclass(frozen=True)
class TechnologyFacts:
    """What the forms, the handbook's monthly method and the search know of one technology."""

    label: str
    power_source: PowerSource
    """Decides which inputs, running costs, logbook columns and spare parts apply."""
    kinds: tuple[str, ...]
    """Its classes in `sizing.engine.kinds`. The first one that describes a pump simulates it."""
    defaults: dict[str, float] = field(default_factory=dict)
    smallest_kw: float | None = None
    """The smallest engine or motor that is sold."""
    supply_name: str = ""
    """What an order list calls the part that powers its submersible pump."""
    muscle_power_w: float | None = None
    """The power that one person or animal keeps up."""


def _engine_defaults(hours_per_day: float, overall_efficiency: float) -> dict[str, float]:
    return {
        "hours_per_day": hours_per_day,
        "derating": 0.5,
        "pump_efficiency": 0.4,
        "overall_efficiency": overall_efficiency,
    }


FACTS = {
    "wind": TechnologyFacts(
        gettext_noop("Wind"), "wind", ("wind_electric.WindElectricPump", "windmill.Windmill")
    ),
    "solar": TechnologyFacts(
        gettext_noop("Solar"), "sun", ("solar.SolarPump",), {"subsystem_efficiency": 0.35}
    ),
    "diesel": TechnologyFacts(
        gettext_noop("Diesel"),
        "fuel",
        ("engines.EnginePump",),
        _engine_defaults(8, 0.10),
        smallest_kw=2.5,
        supply_name=gettext_noop("Diesel generator"),
    ),
    "petrol": TechnologyFacts(
        gettext_noop("Petrol"),
        "fuel",
        ("engines.LightEnginePump",),
        _engine_defaults(4, 0.05),
        smallest_kw=0.5,
        supply_name=gettext_noop("Petrol generator"),
    ),
    "kerosene": TechnologyFacts(
        gettext_noop("Kerosene"),
        "fuel",
        ("engines.LightEnginePump",),
        _engine_defaults(4, 0.05),
        smallest_kw=0.5,
        supply_name=gettext_noop("Kerosene generator"),
    ),
    "electric": TechnologyFacts(
        gettext_noop("Grid electric"),
        "grid",
        ("engines.GridPump",),
        # The handbook leaves electric pumps out. This is a 75% motor on its 40% pump.
        _engine_defaults(8, 0.30),
        smallest_kw=0.5,
        supply_name=gettext_noop("Switchboard"),
    ),
    "animal": TechnologyFacts(
        gettext_noop("Animal"),
        "animals",
        ("muscles.MusclePump",),
        {"hours_per_day": 5, "pump_efficiency": 0.6},
        muscle_power_w=350.0,
    ),
    "hand": TechnologyFacts(
        gettext_noop("Hand"),
        "people",
        ("muscles.HandPump",),
        {"hours_per_day": 4, "pump_efficiency": 0.6},
        muscle_power_w=60.0,
    ),
}
"""By the key that a site file uses, in the order in which a system names its pumps.

The figures are those of Van Meel and Smulders (1989).
"""


def powered_by(*sources: PowerSource) -> tuple[str, ...]:
    """Return the keys of the technologies that have one of these power sources."""
    return tuple(key for key, facts in FACTS.items() if facts.power_source in sources)
