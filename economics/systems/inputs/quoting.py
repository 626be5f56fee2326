"""A supplier's quote for a pump: the component that it prices, and the size that it is for."""

from typing import Any

from economics.engine.priced_by import size_quantity
from economics.engine.systems.results import Recommendation, SystemPump
from economics.models import CostComponent, PumpOption
from economics.prices.items import EQUIPMENT, STANDARD_OPTIONS
from sizing.engine.kinds.sizes import Market

QUOTE_FIELDS = ("investment", "quoted_size", "supplier", "quoted_on")
_WORKS = ("tank_m3", "pipe_m", "grid_km")
_TYPED_DIGITS = 4


def is_for_works(values: dict[str, Any]) -> bool:
    """Return whether a component is a tank, pipe or power line, and not part of the pump."""
    for_tank_alone = "quoted_tank_m3" in values and "quoted_size" not in values
    return values["per"] in _WORKS if "per" in values else for_tank_alone


def pump_component(priced: list[tuple[CostComponent, dict[str, Any]]]) -> CostComponent | None:
    """Return the component that a quote for the pump applies to.

    It is the first whose price depends on the pump's size, or else the pump's first component.
    """
    parts = [(row, values) for row, values in priced if not is_for_works(values)]
    sized = (row for row, values in parts if values.keys() & {"per", "quoted_size"})
    return next(sized, parts[0][0] if parts else None)


def answered_pump(found: Recommendation | None, option: PumpOption) -> SystemPump | None:
    """Return the option's pump as sized in the site's answer, or else as sized alone."""
    systems = (
        (found.answer, found.system(found.closest), found.system(option.name)) if found else ()
    )
    pumps = (pump for system in systems if system and system.costs for pump in system.pumps)
    return next((pump for pump in pumps if pump.option == option.name), None)


def size_to_quote(pump: SystemPump | None) -> float | None:
    return _as_typed(getattr(pump, size_quantity(pump.technology))) if pump else None


def tank_to_quote(found: Recommendation, pump: SystemPump) -> float | None:
    """Return the tank size of the system that `pump` belongs to."""
    return _as_typed(next(s for s in found.systems if any(p is pump for p in s.pumps)).tank_m3)


def _as_typed(size: float | None) -> float | None:
    return float(f"{size:.{_TYPED_DIGITS}g}") if size else None


def allow_its_mills(option: PumpOption, pump: SystemPump | None) -> None:
    """Allow several wind pumps for an option whose answer has several.

    A fixed rotor would otherwise mean a single wind pump, which would miss the target.
    """
    several = pump and pump.technology == "wind" and pump.count > 1
    if several and option.count is None and option.max_count is None:
        option.max_count = Market().most_mills
        option.advance_from(option.version)
        option.save(update_fields=["max_count"])


def replace_held_size(row: CostComponent) -> None:
    """Remove a pump's earlier fixed size, because a quote fixes it at the quoted size."""
    option, key = row.option, size_quantity(row.option.technology)
    if row.quoted_size and not option.owned and getattr(option, key) not in (None, row.quoted_size):
        setattr(option, key, None)
        option.advance_from(option.version)
        option.save(update_fields=[key])


def withdraw(row: CostComponent) -> None:
    """Remove a quote, and return to the row's own unit rate or else the book's.

    A quoted tank also returns to the book's price.
    """
    standard = STANDARD_OPTIONS[row.option.technology].components
    if not row.item and row.rate is None:
        row.item, row.per, row.source, row.estimated = next(iter(standard)), "", "", False
        others = row.option.components.filter(deleted_at=None).exclude(pk=row.pk)
        has_tank = any(
            other.quoted_tank_m3
            or (EQUIPMENT[other.item] if other.item else other).per == "tank_m3"
            for other in others
        )
        if row.quoted_tank_m3 and not has_tank:
            row.option.components.create(item="tank", name=str(standard["tank"]))
    row.quoted_size = row.quoted_tank_m3 = row.quoted_on = None
    row.supplier = ""
