"""The catalogue of windmills in real sizes, and the entries that Windwell ships."""

from collections.abc import Collection, Iterable
from functools import cache
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from common.engine import limits
from common.engine.messages import gettext_noop, refusal
from common.engine.moved import forward_moved_names
from common.engine.validation import Name, Number, Part, Remark, validate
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
from sizing.engine.seed_pumps import SHIPPED

_MACHINE_KEYS = {
    *("type", "rotor_diameter_m", "peak_power_coefficient", "tip_speed_ratio"),
    *("transmission_ratio", "rated_speed_m_s", "cut_out_m_s", "curve"),
}

PumpingRow = tuple[
    CylinderBore,
    Stroke,
    Annotated[Number, Field(ge=LEAST_HEAD_M, le=1000)],
    Annotated[Number, Field(ge=0, le=10_000)],
]


class CatalogueEntry(Part):
    """One windmill of the catalogue, with its towers, cylinders and strokes."""

    name: Name
    make: Name | None = None
    prototype: bool = False
    """It isn't sold, so a search leaves it out unless it is asked for."""
    source: Annotated[Remark, Field(min_length=1)]
    estimated: bool = False
    """Some of its figures come from no maker or publication. `source` says which."""
    type: PumpTypeName = "classical-deep-well"
    rotor_diameter_m: RotorDiameter
    towers_m: Annotated[tuple[HubHeight, ...], Field(min_length=1, max_length=10)]
    strokes_mm: Annotated[tuple[Stroke, ...], Field(max_length=10)] = ()
    cylinders_mm: Annotated[tuple[CylinderBore, ...], Field(max_length=30)] = ()
    pumping_table: Annotated[tuple[PumpingRow, ...], Field(max_length=limits.PUMP_TABLE_ROWS)] = ()
    """The maker's rows of cylinder and stroke in mm, greatest lift in m, and m³/h or 0."""
    table_wind_m_s: Speed | None = None
    """The wind in which the table's flows hold."""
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
            text = gettext_noop(
                "Enter both the measured curve and the total head at which it was measured."
            )
            raise refusal("missing", text, "curve_head_m" if self.curve else "curve")
        piston = PUMP_TYPES[self.type].piston
        for key in ("strokes_mm", "cylinders_mm"):
            if piston and not (self.curve or self.pumping_table or getattr(self, key)):
                text = gettext_noop(
                    "A piston pump needs its strokes and cylinders, a pumping table or a curve."
                )
                raise refusal("missing", text, key)
        for key in ("strokes_mm", "cylinders_mm", "pumping_table"):
            if not piston and getattr(self, key):
                raise refusal("no-piston", gettext_noop("A rotating pump has no piston."), key)
        if len({row[:2] for row in self.pumping_table}) < len(self.pumping_table):
            text = gettext_noop("Two rows have the same cylinder and stroke.")
            raise refusal("repeated-row", text, "pumping_table")
        return self

    @property
    def pistons_mm(self) -> list[tuple[float, float]]:
        """The bores and strokes on offer: the table's rows, and each pair of the two lists."""
        strokes_mm = self.strokes_mm or [row[1] for row in self.pumping_table]
        pairs = ((bore, stroke) for bore in self.cylinders_mm for stroke in strokes_mm)
        return sorted({*pairs, *(row[:2] for row in self.pumping_table)})

    def fitted_to(self, pump: WindPump, total_head_m: float) -> WindPump:
        """Return the site's wind pump with this windmill's rotor and drive.

        The tower, cylinder and stroke are chosen later. The site's furling speeds stay if the entry
        gives none. A curve keeps its hydraulic power.
        """
        keys: dict[str, Any] = self.model_dump(include=_MACHINE_KEYS, exclude_none=True)
        if self.curve and self.curve_head_m:
            keys["curve"] = [(v, q * self.curve_head_m / total_head_m) for v, q in self.curve]
        kept = {"size_for", "hub_height_m", "tank_m3", "air_chambers", "downtime_days_per_year"}
        if not self.rated_speed_m_s and not self.cut_out_m_s:
            kept |= {"rated_speed_m_s", "cut_out_m_s"}
        return validate(WindPump, pump.model_dump(include=kept, exclude_unset=True) | keys)


def chosen_entries(
    entries: Iterable[CatalogueEntry], makes: Collection[str] = (), prototypes: bool = False
) -> tuple[CatalogueEntry, ...]:
    """Return the entries of these makes, or of any make, with prototypes only if asked for."""
    wanted = {make.casefold() for make in makes}
    return tuple(
        entry
        for entry in entries
        if (prototypes if entry.prototype else not wanted or _make_of(entry) in wanted)
    )


def shipped_catalogue(
    makes: Collection[str] = (), prototypes: bool = False
) -> tuple[CatalogueEntry, ...]:
    """The shipped entries that a search takes. Raises InputError for a make that none has."""
    entries = _all_shipped()
    for make in makes:
        if not chosen_entries(entries, [make]):
            known = ", ".join(sorted({entry.make for entry in entries if entry.make}))
            text = gettext_noop(
                "The catalogue has no make called “%(typed)s”. Its makes are: %(expected)s."
            )
            raise refusal("unknown-make", text, typed=make[:40], expected=known)
    return chosen_entries(entries, makes, prototypes)


@cache
def _all_shipped() -> tuple[CatalogueEntry, ...]:
    return tuple(validate(CatalogueEntry, entry) for entry in SHIPPED)


def _make_of(entry: CatalogueEntry) -> str | None:
    return entry.make and entry.make.casefold()


__getattr__ = forward_moved_names(__name__)
