"""Turns the rows of a price book and a project into installed prices in a site's money."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.utils import translation
from django.utils.text import get_text_list
from django.utils.translation import gettext as _

from common.engine.numbers import MONEY_DECIMALS
from common.text import quantities
from common.text.preferences import units
from economics.engine.conversion import Converter, ExchangeRate, IndexValue, MoneyOf
from economics.models.prices import Key, PriceOverride, PriceRow
from economics.prices.items import (
    CROP,
    EXCHANGE_RATE,
    ITEMS,
    MARK_UP_NAMES,
    MARK_UPS_FOR,
    MODEL_SIZES,
    PRICE_INDEX,
)

BOOK_AMOUNTS = ("rate", "fixed", "maintenance_per_year", "maintenance_per_1000_hours")
LONGEST_SOURCE = 500


@dataclass(frozen=True)
class ConvertedPrice:
    """One price row converted for one site, or the facts that the conversion lacks."""

    row: PriceRow
    values: dict[str, Any]
    """A component's keys. They hold no amounts while anything is `missing`."""
    amounts: frozenset[str]
    """The keys that hold money, or would."""
    missing: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    conversion: str = ""


@contextmanager
def as_stored() -> Iterator[None]:
    """Use the default language and metric units, for text that goes into snapshots.

    A snapshot must be the same whoever saves the site.
    """
    with translation.override(settings.LANGUAGE_CODE), units("metric"):
        yield


def with_notes(source: str, notes: Sequence[str]) -> str:
    """Append notes on how a price was derived to its source, shortening the source to fit."""
    added = " ".join(notes)[: LONGEST_SOURCE - 3]
    if not added:
        return source
    room = LONGEST_SOURCE - len(added) - 2
    source = source if len(source) <= room else f"{source[: room - 1]}…"
    stop = "" if source.endswith((".", "…")) or not source else "."
    return f"{source}{stop} {added}".strip()


class PriceList:
    """The rows of a price book version, with the project's own prices in their place."""

    def __init__(self, rows: Iterable[PriceRow], overrides: Iterable[PriceRow] = ()) -> None:
        self.rows: dict[Key, PriceRow] = {row.key: row for row in (*rows, *overrides)}
        self.converter = Converter(
            (
                ExchangeRate(r.currency, r.per_currency, r.money.year, float(r.rate), r.estimated)
                for r in self.rows.values()
                if r.item == EXCHANGE_RATE
            ),
            (
                IndexValue(*row.money, float(row.rate), row.estimated)
                for row in self.rows.values()
                if row.item == PRICE_INDEX
            ),
        )

    def find(self, item: str, name: str = "") -> PriceRow | None:
        return self.rows.get((item, name.casefold()))

    def in_order(self) -> list[PriceRow]:
        return sorted(self.rows.values(), key=lambda row: row.place)

    def models(self) -> list[PriceRow]:
        return [row for row in self.in_order() if row.name and row.item in MODEL_SIZES]

    def withheld_from(self, money: MoneyOf) -> list[ConvertedPrice]:
        priced = (row for row in self.in_order() if row.item in ITEMS or row.item == CROP)
        return [offer for row in priced if (offer := self.offer(row, *money)).missing]

    def offer(self, row: PriceRow, currency: str, price_year: int | None) -> ConvertedPrice:
        values = _as_component(row)
        amounts = frozenset(values.keys() & {"investment", *BOOK_AMOUNTS})
        mark_ups = {item: self.find(item) for item in MARK_UPS_FOR[row.terms]}
        missing = [
            _("a mark-up for %(kind)s") % {"kind": MARK_UP_NAMES[item]}
            for item, found in mark_ups.items()
            if found is None
        ]
        way = price_year and self.converter.convert(row.money, MoneyOf(currency, price_year))
        missing += map(quantities.say, way.missing) if way else [_("the site's price year")]
        if missing or not way or way.factor is None:
            lives = {k: v for k, v in values.items() if k not in (*amounts, "source", "estimated")}
            return ConvertedPrice(row, lives, amounts, tuple(missing))

        stated = list(filter(None, mark_ups.values()))
        raised = 1 + sum(float(mark_up.rate) for mark_up in stated) / 100
        for key in amounts if stated or way.steps else ():
            factor = way.factor * (1 if key.startswith("maintenance") else raised)
            values[key] = round(float(f"{values[key] * factor:.10g}"), MONEY_DECIMALS)
        if way.estimated or any(mark_up.estimated for mark_up in stated):
            values["estimated"] = True
        notes, conversion = [], ""
        if stated or way.steps or isinstance(row, PriceOverride):
            with as_stored():
                steps = [quantities.say(step.text) for step in way.steps]
                conversion = _conversion_note(row, steps) if steps else ""
                own = _("The project's own price.") if isinstance(row, PriceOverride) else ""
                notes = [note for note in (own, _mark_up_note(row, stated), conversion) if note]
        source = f"{row.name}: {row.source}" if row.name else row.source
        values["source"] = with_notes(source[:LONGEST_SOURCE], notes)
        return ConvertedPrice(row, values, amounts, (), tuple(notes), conversion)


def _as_component(row: PriceRow) -> dict[str, Any]:
    """Return a row as a component: a quote for a model, and otherwise a unit rate."""
    values = row.as_table()
    if values.pop("name", "") and row.item in MODEL_SIZES:
        size = "quoted_tank_m3" if ITEMS[row.item].per == "tank_m3" else "quoted_size"
        values["investment"], values[size] = values.pop("rate"), row.size
    return values


def _mark_up_note(row: PriceRow, mark_ups: list[PriceRow]) -> str:
    if not mark_ups:
        return ""
    shares = [f"{MARK_UP_NAMES[m.item]} {quantities.to_typed('', m.rate)}%" for m in mark_ups]
    unit = quantities.symbol(row.quantity_of("rate"), row.currency) or row.currency
    values = {
        "price": f"{quantities.to_typed('', row.rate)} {unit}",
        "mark_ups": get_text_list([*shares], _("and")),
    }
    return _("Ex factory %(price)s, plus %(mark_ups)s.") % values


def _conversion_note(row: PriceRow, steps: list[str]) -> str:
    values = {**row.money._asdict(), "steps": "; ".join(steps)}
    return _("Converted from %(currency)s of %(year)s by %(steps)s.") % values
