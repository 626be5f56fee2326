"""Wind pumps that can be had in real sizes, and the list that an installation starts with."""

from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from projects.engine.messages import gettext_noop, refusal
from projects.engine.validation import Name, Number, Part, Remark, validate
from sizing.engine.description import (
    LEAST_HEAD_M,
    Curve,
    CylinderBore,
    HubHeight,
    PeakCoefficient,
    PumpTypeName,
    RotorDiameter,
    Speed,
    Stroke,
    TipSpeedRatio,
    TransmissionRatio,
    WindPump,
)
from sizing.engine.pump_types import PUMP_TYPES
from sizing.engine.seed_pumps import PUMPS

_MACHINE_KEYS = {
    *("type", "rotor_diameter_m", "peak_power_coefficient", "tip_speed_ratio"),
    *("transmission_ratio", "rated_speed_m_s", "cut_out_m_s", "curve"),
}


class CatalogueEntry(Part):
    name: Name
    source: Annotated[Remark, Field(min_length=1)]
    estimated: bool = False
    """Some of its figures come from no maker or publication. `source` says which."""
    type: PumpTypeName = "classical-deep-well"
    rotor_diameter_m: RotorDiameter
    towers_m: Annotated[tuple[HubHeight, ...], Field(min_length=1, max_length=10)]
    strokes_mm: Annotated[tuple[Stroke, ...], Field(max_length=10)] = ()
    cylinders_mm: Annotated[tuple[CylinderBore, ...], Field(max_length=30)] = ()
    peak_power_coefficient: PeakCoefficient | None = None
    tip_speed_ratio: TipSpeedRatio | None = None
    transmission_ratio: TransmissionRatio | None = None
    rated_speed_m_s: Speed | None = None
    cut_out_m_s: Speed | None = None
    curve: Curve | None = None
    """Measured pairs of m/s and m³/h, at `curve_head_m`."""
    curve_head_m: Annotated[Number, Field(ge=LEAST_HEAD_M, le=1000)] | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        validate(WindPump, self.model_dump(include=_MACHINE_KEYS))
        if (self.curve is None) != (self.curve_head_m is None):
            text = gettext_noop("A measured curve and the head it was measured at go together.")
            raise refusal("missing", text, "curve_head_m" if self.curve else "curve")
        piston = PUMP_TYPES[self.type].piston
        for key in ("strokes_mm", "cylinders_mm"):
            if piston and not self.curve and not getattr(self, key):
                text = gettext_noop("A piston pump needs its strokes and cylinders, or a curve.")
                raise refusal("missing", text, key)
            if not piston and getattr(self, key):
                raise refusal("no-piston", gettext_noop("A rotating pump has no piston."), key)
        return self

    def fitted_to(self, pump: WindPump, total_head_m: float) -> WindPump:
        """The site's pump as this machine, before a tower, cylinder and stroke are chosen.

        The site's furling stays where the entry gives none. A curve keeps its hydraulic power.
        """
        keys: dict[str, Any] = self.model_dump(include=_MACHINE_KEYS, exclude_none=True)
        if self.curve and self.curve_head_m:
            keys["curve"] = [(v, q * self.curve_head_m / total_head_m) for v, q in self.curve]
        kept = {"size_for", "hub_height_m", "tank_m3", "air_chambers", "downtime_days_per_year"}
        if not self.rated_speed_m_s and not self.cut_out_m_s:
            kept |= {"rated_speed_m_s", "cut_out_m_s"}
        return validate(WindPump, pump.model_dump(include=kept, exclude_unset=True) | keys)


def seed_catalogue() -> tuple[CatalogueEntry, ...]:
    return tuple(validate(CatalogueEntry, entry) for entry in PUMPS)
