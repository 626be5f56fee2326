"""The parts that are ordered for a pump, with their sizes and without prices."""

from dataclasses import dataclass
from typing import Literal

from common.engine.messages import Message

PartUnit = Literal["each", "m"]
PART_BASES = ("tower_m", "riser_m", "motor_kw")
"""What a component may be charged for, to price a part apart from its pump."""


@dataclass(frozen=True)
class PumpPart:
    """One part of a pump's order: its name, specification and quantity."""

    key: str
    """Such as `tower` or `cable`. Programs read it, so it doesn't change."""
    name: str
    """English, marked for translation."""
    size: Message | None = None
    quantity: float = 1
    """For all the mills of its option together."""
    unit: PartUnit = "each"
    per: str | None = None
    """The basis of the component that prices it. Without one, the pump's own price includes it."""
