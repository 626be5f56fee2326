"""The quantities of the inputs whose unit depends on their row, as names that end in that unit."""

_SIZES = {
    "wind": "rotor_diameter_m",
    "solar": "peak_wp",
    "animal": "count",
    "hand": "count",
}


def rate_quantity(basis: str | None) -> str:
    """That of a rate for each `rotor_m2`, say. A rate for each pump is plain money."""
    _what, _, unit = (basis or "").partition("_")
    return f"rate_per_{unit}" if unit else "rate"


def size_quantity(technology: str) -> str:
    """That of a pump's size, and so of a component's `quoted_size`."""
    return _SIZES.get(technology, "rated_kw")


def energy_quantity(technology: str) -> str:
    return "kwh" if technology == "electric" else "l"


def energy_price_quantity(technology: str) -> str:
    """That of an engine's `fuel_price` and of its break-even prices."""
    return f"price_per_{energy_quantity(technology)}"
