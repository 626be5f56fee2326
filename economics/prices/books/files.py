"""Writes a price book's rows to a spreadsheet, and reads them from one."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from functools import cache
from typing import Any

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _

from common.engine import limits, named_units
from common.engine.messages import Message
from common.spreadsheets import Column, Row, Table, read_table
from common.spreadsheets.cells import is_nothing
from common.spreadsheets.reading import plain_name
from common.spreadsheets.unit_and_total_rows import without_unit_and_total_rows
from common.text import quantities
from economics.models.prices import Key, Price, PriceRow
from economics.prices.books import file_units
from economics.prices.books.differences import label_of
from economics.prices.books.merging import UnstatedValues
from economics.prices.forms import PriceForm, fields_for
from economics.prices.items import BOOK_ITEMS, INSTALLED, TERMS
from sizing.engine.pump_choice import FUELLED

_PRICE_HEADINGS = (
    *("rate", "unit price", "cost", "prix unitaire", "coût"),
    *("precio unitario", "costo", "preço unitário", "custo"),
)
COLUMNS = (
    Column("item", required=True),
    Column("description", aliases=["descripción", "descrição"]),
    Column("name", aliases=["model", "crop", "modèle", "modelo", "culture", "cultivo", "cultura"]),
    Column("price", "number", required=True, aliases=_PRICE_HEADINGS),
    Column("currency", required=True, aliases=["monnaie", "divisa"]),
    Column("per", aliases=["unit", "per unit", "par", "por", "unité", "unidad", "unidade"]),
    Column("per_currency"),
    Column("date", "date", required=True),
    Column("fixed", "number"),
    Column("size", "number"),
    Column("size_unit"),
    Column("terms"),
    Column("life_years", "number", aliases=["life"]),
    Column("life_hours", "number", aliases=["life in running hours"]),
    Column("maintenance_per_year", "number", aliases=["upkeep each year"]),
    Column(
        "maintenance_percent", "number", aliases=["upkeep each year, as a share of the investment"]
    ),
    Column("maintenance_per_1000_hours", "number", aliases=["upkeep for 1000 running hours"]),
    Column("estimated", "flag"),
    Column("source", required=True),
)
_FIELDS = {"price": "rate", "date": "priced_on"}
_HEADINGS = {name: heading for heading, name in _FIELDS.items()}
_FUELS = {key: f"{key}-fuel" for key in FUELLED}


def as_sheet(rows: Iterable[PriceRow]) -> Iterator[list[Any]]:
    """Yield the price rows as spreadsheet rows, in the reader's units."""
    yield [column.key for column in COLUMNS]
    for row in sorted(rows, key=lambda row: row.place):
        values = {name: v for name, v in row.stated().items() if name in fields_for(row.item)}
        values |= {"description": str(row), **file_units.written(row)}
        yield [values.get(_FIELDS.get(column.key, column.key)) for column in COLUMNS]


@dataclass(frozen=True)
class RowError:
    """An error in one cell of a price file."""

    line: int
    column: str
    text: str


@dataclass
class PriceFile:
    """The rows read from a price file, which may be used only if there are no errors."""

    notes: list[Message]
    cautions: list[str] = field(default_factory=list)
    rows: list[Price] = field(default_factory=list)
    errors: list[RowError] = field(default_factory=list)


@cache
def _columns() -> list[Column]:
    """Return the file's columns, with each field's label in every language as an alias."""
    labels: dict[str, list[str]] = {column.key: [*column.aliases] for column in COLUMNS}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            for name in PriceRow.STATED:
                labels[_HEADINGS.get(name, name)].append(label_of(name))
    return [replace(column, aliases=labels[column.key]) for column in COLUMNS]


def read_sheet(content: bytes) -> Table:
    """Read a price file into a table, or raise InputError if it is unreadable."""
    table = read_table(content, _columns(), limits.PRICE_SHEET_BYTES, limits.PRICE_ROWS)
    # Each row names its own units, so a line of them says nothing.
    return without_unit_and_total_rows(
        table, "item", lambda _column, cell: not any(map(str.isdigit, cell))
    )


def read_prices(table: Table, present: Iterable[PriceRow] = ()) -> PriceFile:
    """Turn the table's rows into checked prices.

    `present` are the draft's rows, which supply the values that the file leaves out.
    """
    found = PriceFile(table.notes)
    known = {row.key: row for row in present}
    lines: dict[Key, int] = {}
    for row in table.rows:
        data, faults = _stated_in(row)
        if data and not faults and (old := known.get(_key_of(data))):
            left_out = UnstatedValues(data, old)
            data, faults = left_out.values(), left_out.faults()
            found.cautions += left_out.cautions()
        price = _checked(data, faults) if data else None
        if price and lines.setdefault(price.key, row.line) != row.line:
            values = {"line": lines[price.key], "row": price}
            faults = [
                (
                    "item",
                    _("Row %(line)s is also for “%(row)s”. Keep only one of the two rows.")
                    % values,
                )
            ]
        found.errors += [RowError(row.line, column, text) for column, text in faults]
        found.rows += [price] if price else []
    return found


def by_any_name(labels: Mapping[str, Any]) -> dict[str, str]:
    """Map each choice's key, and its label in every language, to that key."""
    names: dict[str, str] = {}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            names |= {plain_name(str(label)): key for key, label in labels.items()}
    return names | {plain_name(key): key for key in labels}


@cache
def _choices() -> dict[str, dict[str, str]]:
    items = by_any_name({key: item.label for key, item in BOOK_ITEMS.items()})
    return {"item": items | {"gasoline": "petrol-fuel"}, "terms": by_any_name(TERMS)}


def _stated_in(row: Row) -> tuple[dict[str, Any], list[tuple[str, str]]]:
    """Return the row's metric values by field, and its errors by column."""
    faults = [(column, quantities.say(message)) for column, message in row.problems]
    if faults and not row.values:
        return {}, faults
    data = {_FIELDS.get(key, key): value for key, value in row.values.items()}
    for name in ("name", "per", "per_currency", "size_unit", "terms"):
        data[name] = "" if is_nothing(data.get(name)) else data[name]
    for name in ("currency", "per_currency"):
        data[name] = file_units.currency_code(data.get(name))
        if len(data[name]) > 3:
            text = _("“%(typed)s” is not a currency's three-letter code, such as USD or KES.")
            faults.append((name, text % {"typed": row.values[name][:40]}))
    for name, choices in _choices().items():
        typed = data.get(name, "")
        data[name] = choices.get(plain_name(typed), "")
        if typed and not data[name]:
            faults.append((name, _unknown(typed[:40], choices)))
    if data["item"] in _FUELS and plain_name(row.values["item"]) in _FUELS:
        faults += _fuel_or_engine(data, row)
    if data["item"]:
        faults += file_units.make_metric(data, row.units)
    if not data["terms"]:
        del data["terms"]
    return data, faults


def _key_of(data: dict[str, Any]) -> Key:
    named = data.keys() & {"item", "currency", "per_currency", "priced_on"}
    return Price(name=" ".join(data["name"].split()), **{key: data[key] for key in named}).key


def _checked(data: dict[str, Any], faults: list[tuple[str, str]]) -> Price | None:
    """Return the validated price, or None after adding its errors to `faults`."""
    form = PriceForm.checking({"terms": INSTALLED} | data)
    reported = {column for column, _text in faults}
    # A cell that couldn't be read looks empty to the form, which would then blame others.
    for name, texts in form.errors.items():
        column = _HEADINGS.get(name, name)
        if not reported or (column not in reported and form.has_error(name, "required")):
            faults += [(column, str(text)) for text in texts]
    return None if faults else form.instance


def _fuel_or_engine(data: dict[str, Any], row: Row) -> list[tuple[str, str]]:
    """Decide whether a row means a fuel or a pump set, and return an error if unclear.

    `diesel` is the pump set's key, but it is also what people call the fuel.
    """
    units = file_units.price_units(data["per"], row.units)
    if any(unit and unit.measures == "volume" for unit in map(named_units.unit_spelled, units)):
        data["item"] = _FUELS[data["item"]]
    elif not (units or data["name"] or data.keys() & {"life_years", "life_hours"}):
        text = _(
            "This item could be the fuel or the pump set. Enter its unit in the column “per”: "
            "%(units)s."
        )
        return [("per", text % {"units": "l, gal, kW"})]
    return []


def _unknown(typed: str, choices: dict[str, str]) -> str:
    if near := get_close_matches(plain_name(typed), choices, 1, cutoff=0.7):
        values = {"typed": typed, "nearest": choices[near[0]]}
        return _("“%(typed)s” was not recognised. Did you mean %(nearest)s?") % values
    values = {"typed": typed, "known": ", ".join(dict.fromkeys(choices.values()))}
    return (
        _("“%(typed)s” was not recognised. Remove the row, or use one of these: %(known)s.")
        % values
    )
