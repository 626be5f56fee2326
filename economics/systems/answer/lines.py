"""A recommendation's systems, sorted and worded as the Answer page shows them."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from common.text.default_names import named
from common.text.quantities import quantity
from economics.engine.systems.results import Recommendation, SystemPump, SystemResult
from sizing.engine.pump_choice import MUSCLES

LEADING = 4


@dataclass(frozen=True)
class SystemGroups:
    """The systems divided into the leading ones, the others, and those ruled out."""

    leading: list[SystemResult]
    """The first few, the selected one, today's pump, the wind pump, and each that could win."""
    others: list[SystemResult]
    ruled_out: list[SystemResult]
    """Those without figures."""

    @property
    def ruled_out_pumps(self) -> list[str]:
        alone = [system.name for system in self.ruled_out if len(system.pumps) == 1]
        return alone or [system.name for system in self.ruled_out]


def groups_of(found: Recommendation) -> SystemGroups:
    costed = [system for system in found.systems if system.costs]
    first = (found.ranking or costed)[:LEADING]
    always = found.answer, found.wind, found.system(found.runner_up), found.system(found.closest)
    names = {system.name for system in (*first, *always, found.today) if system}
    names |= {change.system for change in found.changes}
    return SystemGroups(
        [system for system in costed if system.name in names],
        [system for system in costed if system.name not in names],
        [system for system in found.systems if not system.costs],
    )


def main_size(pump: SystemPump) -> str:
    """Return a pump's main size as text, such as `2 × 4.2 m`, `1,200 Wp` or `2.5 kW`."""
    if pump.technology in MUSCLES:
        return f"{quantity('count', pump.count)}\u00a0×\u00a0{named(pump.option)}"
    key = {"wind": "rotor_diameter_m", "solar": "peak_wp"}.get(pump.technology, "rated_kw")
    size = quantity(key, getattr(pump, key))
    return size if pump.count == 1 else f"{pump.count}\u00a0×\u00a0{size}"


def pump_sizes(pump: SystemPump) -> list[str]:
    """Return a phrase for each size that a buyer must specify for the pump."""
    phrases = {
        "count": _("number: %(size)s"),
        "rotor_diameter_m": _("rotor of %(size)s"),
        "hub_height_m": _("tower of %(size)s"),
        "cylinder_mm": _("cylinder of %(size)s"),
        "stroke_mm": _("stroke of %(size)s"),
        "design_wind_speed_m_s": _("design wind speed of %(size)s"),
        "peak_wp": _("solar array of %(size)s"),
        "rated_kw": _("rated power of %(size)s"),
        "flow_m3_per_hour": _("flow of %(size)s"),
    }
    if pump.count == 1 and pump.technology not in MUSCLES:
        del phrases["count"]
    sizes = ((text, key, getattr(pump, key)) for key, text in phrases.items())
    said = [text % {"size": quantity(key, size)} for text, key, size in sizes if size is not None]
    return [pump.model, *said] if pump.model else said
