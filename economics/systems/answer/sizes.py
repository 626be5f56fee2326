"""The sizes in a site's answer that an editor can fix or leave to the search."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django import forms

from economics.engine.description import SiteDescription
from economics.engine.systems.results import Recommendation, SystemPump, SystemResult
from economics.systems.answer.choices import SIZES
from economics.systems.answer.forms import size_field
from sizing.engine.pump_choice import MUSCLES

_ALWAYS_OFFERED = ("rotor_diameter_m", "peak_wp", "rated_kw")
_TYPED_DIGITS = 4


@dataclass(frozen=True)
class SizeRow:
    """One size of a pump or tank, and whether an editor has fixed it or may change it."""

    system: str
    owner: str
    """The option whose size it is, or the system whose tank it is."""
    key: str
    value: float
    held: bool
    fixed: bool
    """Whether it is fixed by ownership or a quote, which only the pump's page can change."""

    @property
    def label(self) -> Any:
        return SIZES[self.key]

    def field(self, number: int) -> forms.BoundField:
        typed = self.value if self.held else float(f"{self.value:.{_TYPED_DIGITS}g}")
        form = forms.Form(initial={"value": typed}, auto_id=f"size-{number}-%s")
        form.fields["value"] = size_field(self.key)
        form.fields["value"].widget.attrs["class"] = "form-control form-control-sm"
        return form["value"]


def size_rows(site: SiteDescription, found: Recommendation) -> list[SizeRow]:
    """Return the sizes of the answer, and then the fixed sizes of other pumps.

    A fixed size may be the reason why another pump lost.
    """
    first = found.answer or found.system(found.closest)
    if first is None:
        return []
    others = (s for s in found.systems if len(s.pumps) == 1 and s.name not in first.options)
    held = (row for s in others for row in _of_system(site, s) if row.held and not row.fixed)
    return [*_of_system(site, first), *held]


def _of_system(site: SiteDescription, system: SystemResult) -> Iterator[SizeRow]:
    for pump in system.pumps:
        yield from _of_pump(site, system.name, pump)
    if system.tank_m3 is not None:
        held = system.tank_held
        fixed = held and not any(_stated(site, pump, "tank_m3") for pump in system.pumps)
        yield SizeRow(system.name, system.name, "tank_m3", system.tank_m3, held, fixed)


def _of_pump(site: SiteDescription, system: str, pump: SystemPump) -> Iterator[SizeRow]:
    for key in SIZES:
        value, held = getattr(pump, key, None), key in pump.held
        stated = value is not None and _stated(site, pump, key)
        counted = key == "count" and pump.technology in ("wind", *MUSCLES)
        if value is not None and (counted or key in _ALWAYS_OFFERED or (held and stated)):
            # One mill follows from a held rotor, and a number can still be typed for it.
            held = held and (stated or pump.owned or (key, pump.technology) != ("count", "wind"))
            yield SizeRow(
                system, pump.option, key, value, held, pump.owned or (held and not stated)
            )


def _stated(site: SiteDescription, pump: SystemPump, key: str) -> bool:
    option = next(option for option in site.option if option.name == pump.option)
    holders = (option, site.wind_pump) if pump.technology == "wind" else (option,)
    return any(getattr(holder, key, None) is not None for holder in holders)
