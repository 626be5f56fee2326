"""Lossless conversion between stored metric values and numbers typed in other units.

24 m is 78.740157… ft. A form shows 78.74, and saving it must give 24 again, not 23.999952. So a
typed number that is the rounding of a much shorter metric one stands for that one, which moves it
by less than half of its last digit. `for_typing` then gives as few digits as read back exactly.
"""

from decimal import Context, Decimal
from fractions import Fraction

from common.engine.units import Unit

_KEPT_DIGITS = 14
_FEWEST_DIGITS_OF_A_ROUNDING = 4
_MOST_DIGITS = 40


def converts(unit: Unit) -> bool:
    return unit.size != 1 or unit.zero != 0


def trade_size(unit: Unit, metric: float) -> str | None:
    """Return a size in eighths of an inch, or None if it isn't such a size.

    A cylinder of 47.625 mm, or one that is stored as 48, gives 1⅞.
    """
    if not unit.sold_in_eighths:
        return None
    eighths = round(8 * metric / unit.size)
    slack_mm = 0.5 if metric.is_integer() else 0.05
    if eighths < 1 or abs(eighths / 8 * unit.size - metric) > slack_mm:
        return None
    whole, rest = divmod(eighths, 8)
    return f"{whole or ''}{('', *'⅛¼⅜½⅝¾⅞')[rest]}"


def from_typed(unit: Unit, typed: Decimal) -> Decimal:
    """The metric value of a typed number, whose trailing zeros count as digits."""
    if not converts(unit):
        return typed
    # An exponent such as e-999999999 would take hours as a fraction.
    typed = Context(prec=_MOST_DIGITS, Emin=-400, Emax=400, traps=[]).plus(typed)
    exact = (Fraction(typed) - unit.zero) * unit.size
    _sign, digits, exponent = typed.as_tuple()
    if len(digits) >= _FEWEST_DIGITS_OF_A_ROUNDING:
        half_a_digit = Fraction(10) ** min(int(exponent), 0) / 2
        for count in range(1, len(digits) - 1):
            short = _rounded(exact, count)
            if abs(_in_unit(unit, short) - Fraction(typed)) <= half_a_digit:
                return short
    return _rounded(exact, _KEPT_DIGITS)


def for_typing(unit: Unit, metric: Decimal, stored_decimals: int | None = None) -> Decimal:
    """The shortest number that `from_typed` reads as `metric`, once rounded as it is stored."""
    if not converts(unit):
        return metric.normalize(Context(prec=_MOST_DIGITS))
    exact = _in_unit(unit, metric)
    if not exact:
        return Decimal(0)
    for count in range(1, _MOST_DIGITS):
        # Whole digits are never rounded away, and the zeros that end a fraction are kept.
        decimals = max(0, count - 1 - _rounded(exact, count).adjusted())
        typed = Decimal(f"{round(exact * 10**decimals)}e-{decimals}")
        read = Fraction(from_typed(unit, typed))
        if (read if stored_decimals is None else round(read, stored_decimals)) == metric:
            break
    return typed


def _in_unit(unit: Unit, metric: Decimal) -> Fraction:
    return Fraction(metric) / unit.size + unit.zero


def _rounded(value: Fraction, digits: int) -> Decimal:
    return Context(prec=digits).divide(value.numerator, value.denominator)
