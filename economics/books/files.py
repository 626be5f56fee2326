"""A price book's rows as a spreadsheet, out and in."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from difflib import get_close_matches
from typing import Any

from django.utils.translation import gettext as _

from economics.forms.prices import PriceForm, fields_for
from economics.items import BOOK_ITEMS, INSTALLED, MARK_UPS, TERMS
from economics.models.prices import Key, Price, PriceRow
from projects import quantities
from projects.engine import limits
from projects.spreadsheets import Column, Row, read_table
from projects.spreadsheets.cells import as_code, is_nothing
from projects.spreadsheets.reading import plain_name

COLUMNS = (
    Column("item", required=True),
    Column("description"),
    Column("name", aliases=["model", "crop"]),
    Column("price", "number", required=True, aliases=["rate"]),
    Column("currency", required=True),
    Column("per_currency"),
    Column("date", "date", required=True),
    Column("fixed", "number"),
    Column("size", "number"),
    Column("terms"),
    Column("life_years", "number"),
    Column("life_hours", "number"),
    Column("maintenance_per_year", "number"),
    Column("maintenance_percent", "number"),
    Column("maintenance_per_1000_hours", "number"),
    Column("estimated", "flag"),
    Column("source", required=True),
)
_FIELDS = {"price": "rate", "date": "priced_on"}
_HEADINGS = {name: heading for heading, name in _FIELDS.items()}
_AMOUNTS = ("price", "fixed", "maintenance_per_year", "maintenance_per_1000_hours")
_UNITS = {
    "life_years": ("y", "yr", "yrs", "year", "years"),
    "life_hours": ("h", "hr", "hrs", "hours"),
    "maintenance_percent": ("%",),
}
_SIGNS = {"$": "USD", "US$": "USD", "€": "EUR", "£": "GBP", "₹": "INR", "KSH": "KES", "₦": "NGN"}


def as_sheet(rows: Iterable[PriceRow]) -> Iterator[list[Any]]:
    yield [column.key for column in COLUMNS]
    for row in sorted(rows, key=lambda row: row.place):
        values = {name: v for name, v in row.stated().items() if name in fields_for(row.item)}
        values["description"] = str(row)
        yield [values.get(_FIELDS.get(column.key, column.key)) for column in COLUMNS]


@dataclass(frozen=True)
class RowError:
    line: int
    column: str
    text: str


@dataclass
class PriceFile:
    """Its rows may be used only if it has no errors."""

    notes: list[str]
    rows: list[Price] = field(default_factory=list)
    errors: list[RowError] = field(default_factory=list)


def read_prices(content: bytes) -> PriceFile:
    """Raises InputError if the file as a whole can't be read."""
    table = read_table(content, COLUMNS, limits.PRICE_SHEET_BYTES, limits.PRICE_ROWS)
    found = PriceFile([quantities.say(note) for note in table.notes])
    items = _choices({key: item.label for key, item in BOOK_ITEMS.items()})
    lines: dict[Key, int] = {}
    for row in table.rows:
        price, faults = _read_row(row, items)
        if price and lines.setdefault(price.key, row.line) != row.line:
            values = {"line": lines[price.key], "row": price}
            faults = [("item", _("Row %(line)s is for “%(row)s” too.") % values)]
        found.errors += [RowError(row.line, column, text) for column, text in faults]
        found.rows += [price] if price else []
    return found


def _choices(labels: dict[str, Any]) -> dict[str, str]:
    """Each choice by its key, and by its label."""
    return {plain_name(str(name)): key for key, label in labels.items() for name in (label, key)}


def _read_row(row: Row, items: dict[str, str]) -> tuple[Price | None, list[tuple[str, str]]]:
    faults = [(column, quantities.say(message)) for column, message in row.problems]
    if faults and not row.values:
        return None, faults
    data = {_FIELDS.get(key, key): _typed(value) for key, value in row.values.items()}
    for name in ("name", "per_currency", "terms"):
        data[name] = "" if is_nothing(data.get(name)) else data[name]
    data["terms"] = data["terms"] or INSTALLED
    for name in ("currency", "per_currency"):
        code = as_code(data.get(name)).upper().rstrip(".")
        data[name] = _SIGNS.get(code, code)
    for name, choices in (("item", items), ("terms", _choices(TERMS))):
        typed = data.get(name, "")
        data[name] = choices.get(plain_name(typed), "")
        if typed and not data[name]:
            faults.append((name, _unknown(typed[:40], choices)))
    for column, unit in row.units.items():
        if unit and not _fits(unit, column, data["item"], data["currency"]):
            text = _("“%(unit)s” doesn't fit this column, or the row's currency.")
            faults.append((column, text % {"unit": unit}))
    form = PriceForm(data)
    reported = {column for column, _text in faults}
    # A cell that couldn't be read looks empty to the form, which would then blame others.
    for name, texts in form.errors.items():
        column = _HEADINGS.get(name, name)
        if not reported or (column not in reported and form.has_error(name, "required")):
            faults += [(column, str(text)) for text in texts]
    return (None if faults else form.instance), faults


def _unknown(typed: str, choices: dict[str, str]) -> str:
    if near := get_close_matches(plain_name(typed), choices, 1, cutoff=0.7):
        values = {"typed": typed, "nearest": choices[near[0]]}
        return _("“%(typed)s” isn't known. Did you mean %(nearest)s?") % values
    values = {"typed": typed, "known": ", ".join(dict.fromkeys(choices.values()))}
    return _("“%(typed)s” isn't known. Remove the row, or use one of: %(known)s.") % values


def _typed(value: Any) -> Any:
    return str(value) if isinstance(value, Decimal) else value


def _fits(unit: str, column: str, item: str, currency: str) -> bool:
    if column == "price" and item in MARK_UPS:
        return unit == "%"
    if column in _AMOUNTS:
        return _SIGNS.get(unit.upper(), unit.upper()) == currency
    return unit.lower() in _UNITS.get(column, ())
