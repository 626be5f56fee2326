"""One variant of a mechanical wind pump."""

from dataclasses import dataclass

from sizing.engine.kinds.rotor import Rotor
from sizing.engine.lift_limit import LiftTable


@dataclass(frozen=True)
class WindPumpVariant:
    """One machine on one tower at one design wind speed, and the rotors that it can have."""

    rotor: Rotor
    speed_m_s: float
    rotors_m: tuple[float, float]
    model: str | None = None
    piston_mm: tuple[float, float] | None = None
    """Its bore and stroke, where they are stated or of a size that is sold."""
    table: LiftTable | None = None
    """Its maker's."""
