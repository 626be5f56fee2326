"""How two sets of price rows differ."""

import datetime
import hashlib
from collections.abc import Iterable
from decimal import Decimal
from functools import cached_property
from typing import Annotated, Any, Literal, Self

from django.utils import formats
from django.utils.translation import gettext as _
from pydantic import BaseModel, Field, FiniteFloat, TypeAdapter, model_validator

from common.engine.numbers import MONEY_DECIMALS
from common.text import quantities
from economics.models.prices import Price, PriceRow
from economics.prices.items import BOOK_ITEMS, INSTALLED, TERMS

_Money = Annotated[Decimal, Field(max_digits=24, decimal_places=MONEY_DECIMALS)]


class PriceRowValues(BaseModel):
    """The values of one price row, as a history stores them.

    They are metric. An archive may contain any values, so they are validated.
    """

    item: str
    name: str
    rate: _Money
    currency: str
    per_currency: str
    priced_on: datetime.date
    fixed: _Money | None = None
    size: FiniteFloat | None = None
    terms: str
    life_years: FiniteFloat | None = None
    life_hours: FiniteFloat | None = None
    maintenance_per_year: _Money | None = None
    maintenance_percent: FiniteFloat | None = None
    maintenance_per_1000_hours: _Money | None = None
    estimated: bool
    source: str

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.item not in BOOK_ITEMS or self.terms not in TERMS:
            raise ValueError("unknown item or terms")
        return self


class Difference(BaseModel):
    """One price row before and after a change. An added or removed row has one side."""

    before: PriceRowValues | None = None
    after: PriceRowValues | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.before == self.after:
            raise ValueError("nothing differs")
        return self

    @cached_property
    def row(self) -> PriceRow:
        return Price(**dict(self.after or self.before or {}))

    @property
    def kind(self) -> Literal["added", "changed", "removed"]:
        return "removed" if not self.after else "changed" if self.before else "added"

    def lines(self) -> list[tuple[str, str, str]]:
        """Return the label, old value and new value of each field that differs."""
        lines = []
        for name in PriceRow.STATED[1:]:
            quantity = self.row.quantity_of(name)
            was, now = (_shown(side, name, quantity) for side in (self.before, self.after))
            if was != now:
                label, unit = label_of(name), quantities.symbol(quantity)
                lines.append((f"{label} ({unit})" if unit else label, was, now))
        return lines


DIFFERENCES = TypeAdapter(list[Difference])


def as_stored_json(differences: Iterable[Difference]) -> Any:
    return DIFFERENCES.dump_python(list(differences), mode="json", exclude_none=True)


def label_of(field: str) -> str:
    return str(Price._meta.get_field(field).verbose_name)  # type: ignore[union-attr]


def _shown(row: PriceRowValues | None, name: str, quantity: str) -> str:
    value: Any = getattr(row, name, None)
    if name == "terms" and value:
        return "" if value == INSTALLED else str(TERMS[value])
    if isinstance(value, bool):
        return _("Yes") if value else ""
    if isinstance(value, Decimal | float):
        return quantities.to_typed(quantity, value)
    return formats.date_format(value) if isinstance(value, datetime.date) else value or ""


def compare(before: Iterable[PriceRow], after: Iterable[PriceRow]) -> list[Difference]:
    old, new = (
        {row.place: PriceRowValues(**row.stated()) for row in rows} for rows in (before, after)
    )
    return [
        Difference(before=old.get(place), after=new.get(place))
        for place in sorted(old | new)
        if old.get(place) != new.get(place)
    ]


def fingerprint(rows: Iterable[PriceRow], *more: object) -> str:
    """Return a digest of the rows, which ties a confirmation to its preview."""
    stated = [row.stated() for row in sorted(rows, key=lambda row: row.place)]
    return hashlib.sha256(repr((stated, more)).encode()).hexdigest()
