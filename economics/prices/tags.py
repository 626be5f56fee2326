"""The template tags that show a price book's rows and history."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from django import template
from django.utils.translation import gettext_lazy as _

from common.text import quantities
from common.text.digits import exact
from economics.engine.scheme import CONTINGENCY
from economics.models.prices import PriceOverride, PriceRow
from economics.prices.history import differences_of
from economics.prices.items import (
    BASES,
    BOOK_ITEMS,
    CROP,
    EQUIPMENT,
    EXCHANGE_RATE,
    ITEMS,
    MARK_UPS,
    PERCENTAGES,
    PRICE_INDEX,
    SCHEME_ITEMS,
)

register = template.Library()
register.filter(exact)
register.filter(differences_of)

_GROUPS = {
    _("Equipment"): [key for key in ITEMS if key in EQUIPMENT],
    _("Fuel, power and labour"): [key for key in ITEMS if key not in EQUIPMENT | SCHEME_ITEMS],
    _("The rest of the scheme"): [*SCHEME_ITEMS, CONTINGENCY.key],
    _("Mark-ups on ex-factory prices"): list(MARK_UPS),
    _("Gross margins of crops"): [CROP],
    _("Exchange rates and price indices"): [EXCHANGE_RATE, PRICE_INDEX],
}


@register.filter
def in_groups(rows: Iterable[PriceRow]) -> list[tuple[Any, list[PriceRow]]]:
    ordered = sorted(rows, key=lambda row: row.place)
    groups = ((title, [r for r in ordered if r.item in items]) for title, items in _GROUPS.items())
    return [group for group in groups if group[1]]


@register.simple_tag
def item_groups() -> list[tuple[Any, list[tuple[str, Any]]]]:
    return [(title, [(k, BOOK_ITEMS[k].label) for k in keys]) for title, keys in _GROUPS.items()]


def _as_typed(row: PriceRow, field: str) -> str:
    """Format a field with every digit that was entered, in the reader's unit."""
    typed = quantities.to_typed(row.quantity_of(field), getattr(row, field))
    return exact(Decimal(typed.replace(",", ".")))


@register.filter
def exact_percent(value: float | Decimal) -> str:
    return quantities.with_unit("percent", exact(value))


@register.filter
def stated_price(row: PriceRow) -> str:
    if row.item in PERCENTAGES:
        return exact_percent(row.rate)
    if row.item == PRICE_INDEX:
        return exact(row.rate)
    unit = quantities.symbol(row.quantity_of("rate"), row.currency) or row.currency
    return f"{_as_typed(row, 'rate')} {unit}".replace(" ", "\u00a0")


@register.filter
def charged_by(row: PriceRow) -> Any:
    """Return the label of what a price is charged for, or nothing for a model."""
    return "" if row.name else BASES.get(BOOK_ITEMS[row.item].per or "", "")


@register.filter
def model_size(row: PriceRow) -> str:
    return quantities.with_unit(row.quantity_of("size"), _as_typed(row, "size"))


@register.filter
def is_override(row: PriceRow) -> bool:
    return isinstance(row, PriceOverride)
