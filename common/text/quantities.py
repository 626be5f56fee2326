"""Formatting and parsing of quantities, money and messages, in the reader's units.

This is the only module that does so. Values are always metric, and text is in the reader's units
and language.
"""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any

from django.utils import formats
from django.utils.dates import MONTHS
from django.utils.text import get_text_list
from django.utils.translation import get_language, gettext, pgettext, pgettext_lazy

from common.engine import conversion
from common.engine.messages import Message
from common.engine.numbers import (
    MONEY_DECIMALS,
    meanings,
    normalise_number,
    refuse_spaced_thousands,
    split_row,
)
from common.engine.units import Unit, decimals_for, percent_decimals, unit_of, with_symbol
from common.text.default_names import named
from common.text.preferences import current_system, units

UNKNOWN = "–"
_ISO_DAY = re.compile(r"\d{4}-\d\d-\d\d")
Amount = float | Decimal | None

_WORDS = {
    "day": pgettext_lazy("unit", "day"),
    "days": pgettext_lazy("unit", "days"),
    "month": pgettext_lazy("unit", "month"),
    "year": pgettext_lazy("unit", "year"),
    "years": pgettext_lazy("unit", "years"),
    "Wp": pgettext_lazy("unit", "Wp"),
}


def _unit(name: str) -> Unit:
    return unit_of(name, current_system())


def _translated(symbol: str) -> str:
    return _symbol_in(symbol, get_language())


@cache
def _symbol_in(symbol: str, language: str) -> str:
    return "/".join(str(_WORDS.get(part, part)) for part in symbol.split("/"))


@cache
def _percent_pattern(language: str) -> str:
    return pgettext("percentage", "%(number)s%%")


def separators() -> tuple[str, str]:
    """Return the reader's decimal mark and thousands separator."""
    return formats.get_format("DECIMAL_SEPARATOR"), formats.get_format("THOUSAND_SEPARATOR")


def digits_writer(grouped: bool = True) -> Callable[[float | Decimal, int], str]:
    """Return a function like `digits`, which is faster for many numbers."""
    return _digits_writer(get_language(), grouped)


@cache
def _digits_writer(language: str, grouped: bool) -> Callable[[float | Decimal, int], str]:
    mark, thousands = separators()
    local = {ord("."): mark, ord(","): thousands if grouped else "", ord("-"): "−"}
    return lambda value, decimals: f"{value:z,.{decimals}f}".translate(local)


def digits(value: float | Decimal, decimals: int) -> str:
    """A plain number in the reader's format."""
    return digits_writer()(value, decimals)


def symbol(name: str, currency: str = "") -> str:
    """The unit in which the quantity called `name` is shown and typed.

    That of a rate such as `price_per_m3` is `USD/m³`, or `per m³` without a currency.
    """
    text = _translated(_unit(name).symbol)
    if not text.startswith("/"):
        return text
    return currency + text if currency else gettext("per %(unit)s") % {"unit": text[1:]}


def depends_on_units(name: str) -> bool:
    return conversion.converts(unit_of(name, "us"))


def scale(name: str) -> Callable[[float], float]:
    """Return a function like `shown`, which is faster for many values of one quantity."""
    unit = _unit(name)
    size = float(unit.size)
    return lambda metric: float(metric) / size + unit.zero


def shown(name: str, value: float | Decimal) -> float:
    """A stored value as a number in the reader's unit, for a chart or a spreadsheet's cell."""
    return scale(name)(float(value))


def percent_digits(percent: float, fewest: int = 0) -> str:
    """Format a percentage without its sign, never rounding it to 0 or to 100."""
    decimals = percent_decimals(percent, fewest)
    nearest = round(percent, decimals)
    if decimals > fewest and nearest in (0, 100):
        bound = nearest + math.copysign(10**-decimals, percent - nearest)
        return ("<" if percent < bound else ">") + digits(bound, decimals)
    return digits(percent, decimals)


def rounds_a_share_away(name: str, value: float, decimals: int) -> bool:
    """Whether these decimals write a percentage as 0 or 100, which `percent_digits` avoids."""
    return _unit(name).symbol == "%" and round(value, decimals) in (0, 100)


def number(name: str, value: Amount) -> str:
    if value is None:
        return UNKNOWN
    unit = _unit(name)
    if unit.symbol == "%":
        return percent_digits(float(value))
    if conversion.converts(unit):
        if sold_as := conversion.trade_size(unit, float(value)):
            return sold_as
        value = shown(name, value)
    if isinstance(value, int):
        return digits(value, 0)
    whole = unit.decimals == 0 and value == int(value)
    return digits(value, 0 if whole else decimals_for(float(value), unit.decimals))


def with_unit(name: str, text: str) -> str:
    """Add the unit to a number that is already formatted in the reader's unit."""
    written = _unit(name).symbol
    if written == "%":
        return _percent_pattern(get_language()) % {"number": text}
    if text == "1" and written in ("days", "years"):
        written = written.removesuffix("s")
    return with_symbol(text, _translated(written)).replace(" ", "\u00a0")


def quantity(name: str, value: Amount) -> str:
    return UNKNOWN if value is None else with_unit(name, number(name, value))


def with_metric(name: str, value: Amount) -> str:
    """Format a value as `78.7 ft (24.0 m)`, for a formula that takes metric values."""
    own = quantity(name, value)
    with units("metric"):
        metric = quantity(name, value)
    return own if own == metric else f"{own} ({metric})"


def money(value: Amount, currency: str = "") -> str:
    """Format money: whole units for sums, two or three digits for small prices."""
    if value is None:
        return UNKNOWN
    size = abs(float(value))
    text = digits(value, 0 if size >= 20 or not size else decimals_for(size, 2))
    return f"{text}\u00a0{currency}" if currency else text


def price_writer(name: str, currency: str = "") -> Callable[[float | Decimal], str]:
    """Return a function like `money_per`, which is faster for many prices."""
    rate = f"per_{name}"
    convert, written = scale(rate), digits_writer()
    unit = f" {symbol(rate, currency)}".replace(" ", "\u00a0") if currency else ""

    def write(value: float | Decimal) -> str:
        price = convert(float(value))
        return written(price, decimals_for(abs(price), 0, digits=3)) + unit

    return write


def money_per(name: str, value: Amount, currency: str = "") -> str:
    """A price for each unit of the quantity called `name`, such as `0.364 USD/m³`."""
    return UNKNOWN if value is None else price_writer(name, currency)(value)


def month_names(months: Iterable[int]) -> str:
    return get_text_list([str(MONTHS[month]) for month in months], gettext("and"))


def say(message: Message | Mapping[str, Any], about: str | None = None) -> str:
    """Format an engine's message, or a stored one, in the reader's language and units.

    `about` names the quantity of a limit, as in "Must be at most 30", so that the limit is shown as
    it would be typed. Without `about` it stays as a file would have it.
    """
    if not isinstance(message, Message):
        message = Message(**message)
    currency = message.values.get("currency", "")

    def show(name: str, value: Any) -> str:
        if about is not None and name in ("gt", "ge", "lt", "le"):
            return to_typed(about, float(value))
        if name in ("month", "months"):
            return month_names([value] if name == "month" else value)
        if isinstance(value, str) and _ISO_DAY.fullmatch(value) and f"_{name}".endswith("_day"):
            return formats.date_format(date.fromisoformat(value))
        if isinstance(value, str) and name in ("name", "rival", "other", "second"):
            return named(value)
        if isinstance(value, str) and name in ("names", "options"):
            return ", ".join(map(named, value.split(", ")))
        if isinstance(value, str):
            return gettext(value) if name == "rivals" or name.endswith("_text") else value
        if name.endswith("unit_cost"):
            return money_per("m3", value, currency)
        if name.endswith(("price_per_l", "price_per_kwh")):
            return money_per(name.rpartition("_")[2], value, currency)
        if name.endswith(("_cost", "_money")):
            return money(value, currency)
        if name in ("year", "line") or (name.endswith(("_year", "_line")) and not symbol(name)):
            return str(value)
        return quantity(name, value) if isinstance(value, int | float) else str(value)

    return message.render(gettext, show)


def to_typed(name: str, value: Amount) -> str:
    """A stored value as a form shows it: `from_typed` reads that back as the very same value."""
    if value is None:
        return ""
    decimals = MONEY_DECIMALS if isinstance(value, Decimal) else None
    typed = conversion.for_typing(_unit(name), Decimal(str(value)), decimals)
    return format(typed, "f").replace(".", separators()[0])


def from_typed(name: str, text: str, currency: str = "", beside: Iterable[str] = ()) -> Decimal:
    """Parse a typed number, with either decimal mark, into its metric value.

    `beside` has the other numbers of its row. If one has the other mark, `1,250` may have it too.
    """
    mark, thousands = separators()
    text = " ".join(text.split())
    singular = _translated(_unit(name).symbol.removesuffix("s"))
    for ending in (symbol(name, currency), symbol(name), singular, currency):
        if ending and meanings(bare := text.removesuffix(ending)):
            text = bare
    grouped = thousands in text and not any(set(meanings(cell)) == {thousands} for cell in beside)
    typed = Decimal(normalise_number(text, decimal_comma=mark == ",", grouped=grouped))
    return conversion.from_typed(_unit(name), typed)


def list_to_typed(name: str, values: Iterable[float | None]) -> str:
    return "; ".join(to_typed(name, value) or UNKNOWN for value in values)


def list_from_typed(name: str, text: str) -> list[float | None]:
    """Parse a typed or pasted list of numbers. An empty cell gives None."""
    refuse_spaced_thousands(text)
    cells = split_row(text)
    others = [cell for cell in cells if cell and len(meanings(cell)) == 1]
    return [None if c is None else float(from_typed(name, c, beside=others)) for c in cells]


def row_to_typed(name: str, values: list[float | None]) -> str:
    """Format twelve monthly values for a form, or one value if all are the same."""
    return list_to_typed(name, values[:1] if len(set(values)) == 1 else values)


def row_from_typed(name: str, text: str) -> list[float | None]:
    text = text.strip().removesuffix(symbol(name))
    if text.strip().count(" ") == 1 and meanings(text):
        return [float(from_typed(name, text))] * 12
    values = list_from_typed(name, text)
    return values * 12 if len(values) == 1 else values
