"""The one table of units. A quantity's name ends in its unit, and that ending is looked up here."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Literal

System = Literal["metric", "us"]


@dataclass(frozen=True)
class Unit:
    """A unit of display: its symbol, its decimals and its conversion from metric."""

    symbol: str
    decimals: int
    """The fewest decimals shown. Small values get more: see `decimals_for`."""
    size: Fraction = Fraction(1)
    """One of this unit, in the metric unit that the value is stored in."""
    zero: int = 0
    """What this unit reads where the metric one reads nought."""
    sold_in_eighths: bool = False


_TRADE_SIZES = ("cylinder_mm", "cylinders_mm", "stroke_mm", "strokes_mm", "pipe_bore_mm")

UNITS: dict[str, Unit] = {
    "m": Unit("m", 1),
    "mm": Unit("mm", 0),
    **dict.fromkeys(_TRADE_SIZES, Unit("mm", 0)),
    "km": Unit("km", 1),
    "m2": Unit("m²", 1),
    "mm2": Unit("mm²", 1),
    "ha": Unit("ha", 2),
    "acres": Unit("acres", 2),
    "feddans": Unit("feddans", 2),
    "m3": Unit("m³", 0),
    "l": Unit("l", 1),
    "stroke_volume_l": Unit("l", 1),
    "m_s": Unit("m/s", 1),
    "l_s": Unit("l/s", 1),
    "l_per_hour": Unit("l/h", 1),
    "l_per_day": Unit("l/day", 0),
    "m3_per_day": Unit("m³/day", 1),
    "m3_per_hour": Unit("m³/h", 1),
    "m3_per_year": Unit("m³/year", 0),
    "m3_per_l": Unit("m³/l", 1),
    "m3_per_kwh": Unit("m³/kWh", 1),
    "m4_per_day": Unit("m⁴/day", 0),
    "mm_per_day": Unit("mm/day", 1),
    "mm_per_month": Unit("mm/month", 0),
    "kg_m3": Unit("kg/m³", 2),
    "w": Unit("W", 0),
    "wp": Unit("Wp", 0),
    "kw": Unit("kW", 1),
    "hp": Unit("hp", 0),
    "volts": Unit("V", 0),
    "w_m2": Unit("W/m²", 0),
    "kwh": Unit("kWh", 0),
    "kwh_m2_per_day": Unit("kWh/m²/day", 1),
    "kg": Unit("kg", 0),
    "celsius": Unit("°C", 1),
    "deg": Unit("°", 0),
    "percent": Unit("%", 0),
    "percent_of_fuel": Unit("%", 0),
    "minutes": Unit("min", 0),
    "hours": Unit("h", 0),
    "1000_hours": Unit("1000 h", 0),
    "hours_per_day": Unit("h/day", 0),
    "days": Unit("days", 0),
    "days_per_year": Unit("days/year", 0),
    "years": Unit("years", 0),
}
PLAIN = Unit("", 2)
PERCENT_NOISE = 1e-9
"""A share this near to a whole percentage differs from it only by the rounding of arithmetic."""

# The international yard and pound of 1959, and the US liquid gallon of 231 cubic inches.
_FOOT_M, _INCH_MM, _POUND_KG = Fraction("0.3048"), Fraction("25.4"), Fraction("0.45359237")
_CUBIC_INCH_L = (_INCH_MM / 100) ** 3
_GALLON_L = 231 * _CUBIC_INCH_L
_GALLON_M3 = _GALLON_L / 1000
_ACRE_HA = 43_560 * _FOOT_M**2 / 10_000

# Power, energy and sunshine stay in watts and kWh, as the trade in the United States has them.
US_UNITS: dict[str, Unit] = {
    "m": Unit("ft", 1, _FOOT_M),
    "mm": Unit("in", 2, _INCH_MM),
    **dict.fromkeys(_TRADE_SIZES, Unit("in", 2, _INCH_MM, sold_in_eighths=True)),
    "km": Unit("mi", 1, 5280 * _FOOT_M / 1000),
    "m2": Unit("ft²", 0, _FOOT_M**2),
    "ha": Unit("acres", 2, _ACRE_HA),
    "m3": Unit("gal", 0, _GALLON_M3),
    "l": Unit("gal", 1, _GALLON_L),
    "stroke_volume_l": Unit("in³", 0, _CUBIC_INCH_L),
    "m_s": Unit("mph", 1, 5280 * _FOOT_M / 3600),
    "l_s": Unit("gal/min", 1, _GALLON_L / 60),
    "l_per_hour": Unit("gal/h", 1, _GALLON_L),
    "l_per_day": Unit("gal/day", 1, _GALLON_L),
    "m3_per_day": Unit("gal/day", 0, _GALLON_M3),
    "m3_per_hour": Unit("gal/min", 1, 60 * _GALLON_M3),
    "m3_per_year": Unit("gal/year", 0, _GALLON_M3),
    "m3_per_l": Unit("gal/gal", 0, _GALLON_M3 / _GALLON_L),
    "m3_per_kwh": Unit("gal/kWh", 0, _GALLON_M3),
    "m4_per_day": Unit("gal·ft/day", 0, _GALLON_M3 * _FOOT_M),
    "mm_per_day": Unit("in/day", 2, _INCH_MM),
    "mm_per_month": Unit("in/month", 1, _INCH_MM),
    "kg_m3": Unit("lb/ft³", 4, _POUND_KG / _FOOT_M**3),
    "kg": Unit("lb", 0, _POUND_KG),
    "celsius": Unit("°F", 0, Fraction(5, 9), zero=32),
}
_US_DIVISORS = {"m3": Unit("1000 gal", 0, 1000 * _GALLON_M3), "ha": Unit("acre", 0, _ACRE_HA)}


@cache
def unit_of(name: str, system: System = "metric") -> Unit:
    """The unit that a name such as `rotor_diameter_m` ends in. The longest ending wins.

    A name such as `tank_price_per_m3` is a rate, and converts the other way: its symbol is `/m³`.
    """
    endings = [key for key in UNITS if name == key or name.endswith(f"_{key}")]
    if not endings:
        return PLAIN
    key = max(endings, key=len)
    us = system == "us"
    unit = US_UNITS.get(key, UNITS[key]) if us else UNITS[key]
    before = f"_{name}".removesuffix(key)
    if not before.endswith("_per_"):
        return unit
    above = unit_of(before.removesuffix("_per_"), system)
    below = _US_DIVISORS.get(key, unit) if us else unit
    return Unit(f"{above.symbol}/{below.symbol}", above.decimals, above.size / below.size)


def decimals_for(value: float, fewest: int, digits: int = 2) -> int:
    """Enough decimals to show `digits` significant digits, and never more than four."""
    if value == 0 or not math.isfinite(value):
        return fewest
    return max(fewest, min(4, digits - 1 - math.floor(math.log10(abs(value)))))


def percent_decimals(percent: float, fewest: int = 0) -> int:
    """Enough decimals that a share reads 0 or 100 only if it is, and never more than four.

    Within ten points of 100 there is at least one, as what is lacking is then what matters.
    """
    gap = abs(percent - 100)
    if not math.isfinite(percent) or abs(percent - round(percent)) < PERCENT_NOISE:
        return fewest
    if gap >= 10:
        return decimals_for(percent, fewest)
    return decimals_for(gap, max(fewest, 1), digits=1)


def with_symbol(number: str, symbol: str) -> str:
    if symbol in ("", "%", "°") or symbol.startswith("/"):
        return number + symbol
    return f"{number} {symbol}"
