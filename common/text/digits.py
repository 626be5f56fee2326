"""Plain numbers for a reader, where the usual decimals would hide what was typed."""

from decimal import Decimal

from common.text import quantities


def exact(value: float | Decimal) -> str:
    """Format a number with all its digits, so that 12.5% is not shown as 12%."""
    number = Decimal(str(value)).normalize()
    return quantities.digits(number, max(0, -int(number.as_tuple().exponent)))


def significant(value: float, digits: int) -> str:
    """Format a number to significant digits, without rounding away whole digits."""
    return exact(round(value) if abs(value) >= 10**digits else float(f"{value:.{digits}g}"))
