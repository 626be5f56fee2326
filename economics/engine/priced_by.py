"""The quantity names of inputs whose unit depends on their row. Each name ends in its unit."""

from sizing.engine.pump_choice import MUSCLES

_SIZES = {"wind": "rotor_diameter_m", "solar": "peak_wp", **dict.fromkeys(MUSCLES, "count")}


def rate_quantity(basis: str | None) -> str:
    """Return the quantity name of a unit rate for a basis such as `rotor_m2`.

    A rate for each pump is a plain amount of money.
    """
    _what, _, unit = (basis or "").partition("_")
    return f"rate_per_{unit}" if unit else "rate"


def size_quantity(technology: str) -> str:
    """Return the quantity name of a pump's size, and of a component's `quoted_size`."""
    return _SIZES.get(technology, "rated_kw")


def energy_quantity(technology: str) -> str:
    return "kwh" if technology == "electric" else "l"


def energy_price_quantity(technology: str) -> str:
    """Return the quantity name of an engine's `fuel_price` and break-even prices."""
    return f"price_per_{energy_quantity(technology)}"
