"""Units that a file or a meter states for itself, whatever the reader's units are."""

from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction

from common.engine.moved import forward_moved_names
from common.engine.numbers import MONEY_DECIMALS
from common.engine.units import US_UNITS
from common.spreadsheets.reading import plain_name


@dataclass(frozen=True)
class NamedUnit:
    """A unit with its size in stored units and the ways in which files spell it."""

    symbol: str
    measures: str
    size: Fraction | int
    words: str = ""

    @property
    def code(self) -> str:
        """Return the unit's name as a file writes it."""
        return self.symbol.replace("²", "2").replace("³", "3")

    @property
    def spellings(self) -> set[str]:
        words = [plain_name(word) for word in self.words.split(",") if word]
        return {plain_name(self.symbol), *words, *(f"{word}s" for word in words)}


_FOOT, _GALLON = US_UNITS["m"].size, US_UNITS["m3"].size
_UNITS = (
    NamedUnit("m", "length", 1, "metre,meter"),
    NamedUnit("ft", "length", _FOOT, "foot,feet"),
    NamedUnit("km", "length", 1000, "kilometre,kilometer"),
    NamedUnit("mi", "length", 5280 * _FOOT, "mile"),
    NamedUnit("m²", "area", 1, "sq m,square metre,square meter"),
    NamedUnit("ft²", "area", _FOOT**2, "sq ft,square foot,square feet"),
    NamedUnit("ha", "area", 10_000, "hectare"),
    NamedUnit("acre", "area", 43_560 * _FOOT**2, "acre,ac"),
    NamedUnit("m³", "volume", 1, "cu m,cubic metre,cubic meter"),
    NamedUnit("l", "volume", Fraction(1, 1000), "litre,liter,litro,ltr"),
    NamedUnit("gal", "volume", _GALLON, "gal,gallon,US gal,US gallon"),
    NamedUnit("1000 gal", "volume", 1000 * _GALLON, "kgal,1000 gallon"),
    NamedUnit("ft³", "volume", _FOOT**3, "cu ft,cubic foot,cubic feet"),
    NamedUnit("Wp", "peak power", 1, "W,watt,peak watt"),
    NamedUnit("kWp", "peak power", 1000),
    NamedUnit("kW", "power", 1, "kilowatt"),
    NamedUnit("kWh", "energy", 1, "kilowatt-hour"),
)
_BY_SPELLING = {spelling: unit for unit in _UNITS for spelling in unit.spellings}
_EXACT = Context(prec=60, traps=[])
_KEPT = Context(prec=14, traps=[])
"""One digit fewer than a spreadsheet keeps, so that a value comes back from one unchanged."""


def unit_spelled(text: str) -> NamedUnit | None:
    return _BY_SPELLING.get(plain_name(text))


def named(code: str) -> NamedUnit:
    return _BY_SPELLING[plain_name(code)]


def size_in(unit: NamedUnit, stored: NamedUnit) -> Fraction:
    return Fraction(unit.size) / stored.size


def to_stored(number: Decimal, size: Fraction) -> Decimal:
    if size == 1:
        return number
    return _KEPT.divide(_EXACT.multiply(number, size.numerator), size.denominator)


def from_stored(value: float | Decimal, size: Fraction) -> Decimal:
    """The shortest number that `to_stored` brings back to this float, or to this sum of money."""
    exact = _EXACT.divide(_EXACT.multiply(Decimal(str(value)), size.denominator), size.numerator)
    for digits in range(1, 25 if size == 1 else 16):
        number = Context(prec=digits).normalize(exact)
        back = to_stored(number, size)
        if value == (round(back, MONEY_DECIMALS) if isinstance(value, Decimal) else float(back)):
            break
    return number


__getattr__ = forward_moved_names(__name__)
