"""The units that a spreadsheet's column can be in, and how people write them."""

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache

from common.engine import conversion
from common.engine.units import System, Unit, unit_of

_PER = {"per", "par", "por"}
_DAY = "day d jour j dia"
_HOUR = "h hr hour heure hora"
_SECOND = "s sec second seconde segundo"
_LITRE = "l lt litre litres liter liters litro litros"
_GALLON = "gal gallon gallons usgal usgallons galones galoes"
_CUBIC_METRE = "m3 cubicmetres cubicmeters metrescubes metroscubicos"
_METRE = "m metre metres meter meters metro metros"


def words_of(text: str) -> list[str]:
    """Split text into words without case, accents or punctuation: `m³/Día` gives `m3` and `dia`."""
    text = unicodedata.normalize("NFKD", text[:200].replace("º", "°")).casefold()
    text = "".join(letter for letter in text if not unicodedata.combining(letter))
    return re.findall(r"[^\W_]+", text.replace("%", " percent ").replace("œ", "oe"))


@dataclass(frozen=True)
class SheetUnit:
    """A unit that a spreadsheet's column can have, with its spellings and its conversion."""

    ending: str
    """As it ends a heading of the template."""
    unit: Unit
    spellings: frozenset[str]

    def is_written(self, words: list[str]) -> bool:
        return "".join(word for word in words if word not in _PER) in self.spellings

    def to_metric(self, value: Decimal) -> float:
        return _converted(self.unit, str(value)) if self.unit.size != 1 else float(value)

    def from_metric(self, value: float) -> Decimal:
        """Return a cell that `to_metric` reads back as `value`, even without trailing zeros."""
        short = conversion.for_typing(self.unit, Decimal(str(value))).normalize()
        if self.to_metric(Decimal(f"{short:f}")) == value:
            return short
        return Decimal(f"{value / self.unit.size:.15g}")


@lru_cache(maxsize=10_000)
def _converted(unit: Unit, cell: str) -> float:
    return float(conversion.from_typed(unit, Decimal(cell)))


def _unit(ending: str, unit: Unit, above: str, below: str = "", more: str = "") -> SheetUnit:
    spellings = {top + bottom for top in above.split() for bottom in below.split() or [""]}
    return SheetUnit(ending, unit, frozenset(spellings | set(more.split())))


def _other(symbol: str, size: Fraction) -> Unit:
    return Unit(symbol, 1, size)


_FAMILIES = {
    "m": (
        _unit("m", unit_of("m"), _METRE, more="masl msnm"),
        _unit("ft", unit_of("m", "us"), "ft feet foot pied pieds pi pie pies pe pes"),
    ),
    "m_s": (
        _unit("m_s", unit_of("m_s"), _METRE, _SECOND, "mps"),
        _unit("mph", unit_of("m_s", "us"), "mi miles millas milhas", _HOUR, "mph"),
        _unit("km_h", _other("km/h", Fraction(1000, 3600)), "km", _HOUR, "kph kmph"),
        _unit("kn", _other("kn", Fraction(1852, 3600)), "kn kt kts knots noeuds nudos nos"),
    ),
    "m3": (
        _unit("m3", unit_of("m3"), _CUBIC_METRE),
        _unit("gal", unit_of("m3", "us"), _GALLON),
        _unit("l", _other("l", Fraction(1, 1000)), _LITRE),
    ),
    "m3_per_day": (
        _unit("m3_per_day", unit_of("m3_per_day"), _CUBIC_METRE, _DAY),
        _unit("gal_per_day", unit_of("m3_per_day", "us"), _GALLON, _DAY, "gpd"),
        _unit("l_per_day", _other("l/day", Fraction(1, 1000)), _LITRE, _DAY, "lpd"),
    ),
    "m3_per_hour": (
        _unit("m3_per_hour", unit_of("m3_per_hour"), _CUBIC_METRE, _HOUR),
        _unit("gal_per_min", unit_of("m3_per_hour", "us"), _GALLON, "min minute", "gpm"),
        _unit("l_s", _other("l/s", Fraction(3600, 1000)), _LITRE, _SECOND, "lps"),
        _unit("l_per_min", _other("l/min", Fraction(60, 1000)), _LITRE, "min minute", "lpm"),
        _unit("l_per_hour", _other("l/h", Fraction(1, 1000)), _LITRE, _HOUR, "lph"),
    ),
    "deg": (_unit("deg", unit_of("deg"), "deg degrees degres grados graus dd"),),
    "hours": (_unit("hours", unit_of("hours"), _HOUR, more="hours heures horas"),),
    "years": (_unit("years", unit_of("years"), "years ans annees anos"),),
    "percent": (_unit("percent", unit_of("percent"), "percent"),),
    "kwh_m2_per_day": (_unit("kwh_m2_per_day", unit_of("kwh_m2_per_day"), "kwhm2", _DAY),),
}


@cache
def units_for(key: str) -> tuple[SheetUnit, ...]:
    """Return the units of the quantity called `key`, the stored unit first. A count has none."""
    endings = [ending for ending in _FAMILIES if key.endswith(f"_{ending}")]
    return _FAMILIES[max(endings, key=len)] if endings else ()


def unit_in(key: str, system: System) -> SheetUnit | None:
    return next((one for one in units_for(key) if one.unit == unit_of(key, system)), None)
