"""Applies a catalogue windmill's own price in place of the unit rate for rotor area."""

from dataclasses import replace
from typing import Any

import numpy as np

from economics.engine.systems.equipment import Equipment
from sizing.engine.kinds.base import Pump
from sizing.engine.kinds.sizes import Sizes
from sizing.engine.kinds.windmill import Windmill


def as_model(each: Equipment, model: str | None) -> Equipment:
    """Return the equipment with this windmill's price as a quote."""
    price = next((p for p in each.option.mill_price or () if p.name == model), None)
    if price is None or price.investment is None or (place := _rate_place(each)) is None:
        return each
    quote = {"investment": price.investment, "source": price.source, "estimated": price.estimated}
    return _with_part(each, place, quote | {"rate": None, "fixed": None})


def as_designed(each: Equipment, pump: Pump, one: Sizes) -> Equipment:
    return as_model(each, pump.mills[one.variant[0]].model) if isinstance(pump, Windmill) else each


def as_sized(each: Equipment, pump: Pump, sizes: Sizes) -> Equipment:
    """Return the equipment with arrays of prices for many designs.

    A priced windmill has its price as the fixed part, and no unit rate.
    """
    prices = [p for p in each.option.mill_price or () if p.investment is not None]
    if not (prices and isinstance(pump, Windmill)) or (place := _rate_place(each)) is None:
        return each
    rate: Any = each.parts[place].rate
    fixed: Any = 0 if each.parts[place].fixed is None else each.parts[place].fixed
    for price in prices:
        is_it = np.array([mill.model == price.name for mill in pump.mills], bool)[sizes.variant]
        rate, fixed = np.where(is_it, 0, rate), np.where(is_it, price.investment, fixed)
    return _with_part(each, place, {"rate": rate, "fixed": fixed})


def _rate_place(each: Equipment) -> int | None:
    """Return the index of the component with a unit rate for rotor area, if any.

    A supplier's quote has priority over the catalogue's price, and leaves no such rate.
    """
    by_area = (n for n, c in enumerate(each.parts) if c.per == "rotor_m2")
    place = next(by_area, None)
    return None if place is None or each.parts[place].rate is None else place


def _with_part(each: Equipment, place: int, keys: dict[str, Any]) -> Equipment:
    parts = [c.model_copy(update=keys) if n == place else c for n, c in enumerate(each.parts)]
    return replace(each, parts=tuple(parts))
