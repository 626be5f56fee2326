"""The system that a site's documents are about, and its sizes as a supplier needs them."""

import math

from common.engine.units import decimals_for
from common.text import quantities
from economics.engine.quotes import SAME_SIZE_TOLERANCE
from economics.engine.systems.results import SystemResult
from economics.systems.results import StoredResult


def system_of(shown: StoredResult) -> SystemResult | None:
    """Return the site's answer, or the closest system if none meets the reliability target."""
    found = shown.recommendation
    return (found.answer or found.system(found.closest)) if found else None


def size_text(size: float, key: str) -> str:
    """Format a size, with a third digit if a bid of the rounded size would count as different."""
    value = quantities.shown(key, size) if quantities.depends_on_units(key) else size
    rounded = round(value, decimals_for(value, 0 if key in ("tank_m3", "peak_wp") else 1))
    if math.isclose(rounded, value, rel_tol=SAME_SIZE_TOLERANCE / 2):
        return quantities.quantity(key, size)
    return quantities.with_unit(key, quantities.digits(value, decimals_for(value, 0, digits=3)))
