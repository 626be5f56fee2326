"""Plain numbers for a reader, where the usual decimals would hide what was typed."""

from decimal import Decimal

from common.text import quantities


def exact(value: float | Decimal) -> str:
    """With every digit: a loan at 12.5% isn't one at 12%."""
    number = Decimal(str(value)).normalize()
    return quantities.digits(number, max(0, -int(number.as_tuple().exponent)))


def significant(value: float, digits: int) -> str:
    """Whole digits are never rounded away."""
    return exact(round(value) if abs(value) >= 10**digits else float(f"{value:.{digits}g}"))
