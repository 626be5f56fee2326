"""The units in a price file.

Each row names its own units, so a file means the same whoever uploads it.
"""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

from django.utils.translation import gettext as _

from common.engine import named_units
from common.engine.named_units import NamedUnit, size_in
from common.engine.units import System, unit_of
from common.spreadsheets.cells import as_code
from common.spreadsheets.reading import plain_name
from common.text.preferences import current_system
from economics.models.prices import PriceRow
from economics.prices.items import MODEL_SIZES, PERCENTAGES, price_quantity

Faults = Iterator[tuple[str, str]]

_SIGNS = {"$": "USD", "US$": "USD", "€": "EUR", "£": "GBP", "₹": "INR", "KSH": "KES", "₦": "NGN"}
_SIGNS |= {"R$": "BRL", "R": "ZAR"}
_WRITTEN_WITH_A_DOLLAR_SIGN = (
    *("ARS", "AUD", "CAD", "CLP", "COP", "CVE", "DOP", "FJD", "JMD", "LRD", "MXN", "NAD", "NZD"),
    "UYU",
)
_AMOUNTS = ("fixed", "maintenance_per_year", "maintenance_per_1000_hours")
_YEARS = ("y", "yr", "yrs", "year", "years", "an", "ans", "año", "años", "ano", "anos")
_DAYS = ("day", "jour", "día", "dia")
_BESIDE = {
    "life_years": _YEARS,
    "life_hours": ("h", "hr", "hrs", "hours"),
    "maintenance_percent": ("%",),
}
_WHOLE = (
    *("each", "ea", "unit", "piece", "pc", "pcs", "set", "pump", "animal"),
    *("unité", "pièce", "unidad", "pieza", "unidade", "peça"),
)
_WITHOUT_MEASURE = {
    "labour": (*_DAYS, "personday"),
    "animal-day": _DAYS,
    "attendant": _YEARS,
    **dict.fromkeys(PERCENTAGES, ("percent",)),
}


def currency_code(cell: Any) -> str:
    code = as_code(cell).upper().rstrip(".")
    return _SIGNS.get(code, code)


def _unit(quantity: str, system: System = "metric") -> NamedUnit | None:
    return named_units.unit_spelled(unit_of(quantity, system).symbol)


def written(row: PriceRow) -> dict[str, Any]:
    """Return the row's price and size in the reader's units, with the names of the units."""
    values: dict[str, Any] = {}
    for field, column in (("rate", "per"), ("size", "size_unit")):
        quantity, value = row.quantity_of(field), getattr(row, field)
        stored, own = _unit(quantity), _unit(quantity, current_system())
        if stored and own and value is not None:
            values[field] = named_units.from_stored(value, _size(field, own, stored))
            values[column] = own.code
    return values


def _size(field: str, unit: NamedUnit, stored: NamedUnit) -> Fraction:
    return size_in(stored, unit) if field == "rate" else size_in(unit, stored)


def price_units(per: str, beside: Mapping[str, str]) -> list[str]:
    """Return the units named in the column `per` and after the price, as in `$3.80/gal`."""
    named = (
        per.rpartition("/")[2].lower().removeprefix("per "),
        beside.get("price", "").partition("/")[2],
    )
    return [text for text in named if text]


def make_metric(data: dict[str, Any], beside: Mapping[str, str]) -> list[tuple[str, str]]:
    """Convert a row's price and size to metric, and return its errors by column.

    `beside` has the text that was written next to each number, such as `$` or `%`.
    """
    item = data["item"]
    faults = list(_misfits(data, beside))
    # A size without a name is a model that lacks one, which the row's form says.
    if "rate" in data and (data["name"] or "size" not in data):
        quantity = price_quantity(item, data["name"])
        faults += _convert(data, "rate", "per", quantity, price_units(data["per"], beside))
    if "size" in data and item in MODEL_SIZES:
        named = [text for text in (data["size_unit"], beside["size"]) if text]
        faults += _convert(data, "size", "size_unit", MODEL_SIZES[item], named)
    return faults


def _convert(
    data: dict[str, Any], field: str, column: str, quantity: str, named: list[str]
) -> Faults:
    stored = _unit(quantity)
    if stored is None:
        known = set(map(plain_name, _WITHOUT_MEASURE.get(data["item"], _WHOLE)))
        for text in (text for text in named if plain_name(text) not in known):
            yield (
                column,
                _("The unit “%(unit)s” does not apply to this row. Remove the unit.")
                % {"unit": text[:20]},
            )
        return
    usual = dict.fromkeys(unit.code for unit in (stored, _unit(quantity, "us")) if unit)
    units = {named_units.unit_spelled(text) for text in named}
    # Watts are watts everywhere, so they go without saying.
    unit, *others = units or [stored if len(usual) == 1 else None]
    if unit and unit.measures == stored.measures and not others:
        data[field] = named_units.to_stored(data[field], _size(field, unit, stored))
    else:
        text = _(
            "In the column “%(column)s”, enter one of the units that apply to this item: %(units)s."
        )
        yield column, text % {"column": column, "units": ", ".join(usual)}


def _misfits(data: dict[str, Any], beside: Mapping[str, str]) -> Faults:
    signs = {column: sign for column, sign in beside.items() if column != "size"}
    signs["price"] = signs.get("price", "").partition("/")[0]
    signs["per"] = data["per"].rpartition("/")[0].strip()
    for column, sign in signs.items():
        if column == "price" and data["item"] in PERCENTAGES:
            fits = sign == "%"
        elif column in ("price", "per", *_AMOUNTS):
            fits = currency_code(sign) == data["currency"]
            fits |= sign == "$" and data["currency"] in _WRITTEN_WITH_A_DOLLAR_SIGN
        else:
            fits = sign.lower() in _BESIDE.get(column, ())
        if sign and not fits:
            text = _("The unit “%(unit)s” does not match this column or the currency of the row.")
            yield column, text % {"unit": sign[:20]}
