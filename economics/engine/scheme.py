"""The other works of a water scheme, which cost the same for every pump and are not ranked."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Self

from pydantic import Field, model_validator

from common.engine.messages import gettext_noop, refusal
from common.engine.validation import Amount, Number, Part, Whole
from sizing.engine.kinds.parts import PartUnit

Depth = Annotated[Number, Field(ge=0, le=3000)]
Count = Annotated[Whole, Field(ge=0, le=10_000)]


@dataclass(frozen=True)
class SchemeLine:
    """The definition of one kind of work: its name, its unit and its site-file keys."""

    key: str
    """Also the price book's item."""
    name: str
    quantity_key: str
    price_key: str
    unit: PartUnit = "each"


LINES = (
    SchemeLine("drilling", gettext_noop("Drilling"), "drilling_m", "drilling_price_per_m", "m"),
    SchemeLine("casing", gettext_noop("Casing"), "casing_m", "casing_price_per_m", "m"),
    SchemeLine("civil-works", gettext_noop("Civil works"), "civil_works", "civil_works_price"),
    SchemeLine("tap-stand", gettext_noop("Tap stand"), "tap_stands", "tap_stand_price"),
    SchemeLine("trough", gettext_noop("Trough"), "troughs", "trough_price"),
    SchemeLine("fence", gettext_noop("Fence"), "fence_m", "fence_price_per_m", "m"),
)
CONTINGENCY = SchemeLine(
    "contingency", gettext_noop("Contingency"), "contingency", "contingency_percent"
)


class Scheme(Part):
    """The `[scheme]` table: the quantities and prices of the other works."""

    drilling_m: Depth | None = None
    drilling_price_per_m: Amount | None = None
    casing_m: Depth | None = None
    casing_price_per_m: Amount | None = None
    civil_works: bool = False
    civil_works_price: Amount | None = None
    tap_stands: Count | None = None
    tap_stand_price: Amount | None = None
    troughs: Count | None = None
    trough_price: Amount | None = None
    fence_m: Annotated[Number, Field(ge=0, le=100_000)] | None = None
    fence_price_per_m: Amount | None = None
    contingency: bool = False
    contingency_percent: Annotated[Number, Field(ge=0, le=100)] | None = None
    """Of the system and all the other lines."""
    estimated: bool = False

    def quantity(self, line: SchemeLine) -> float:
        """Return a line's quantity. A lump sum counts as 1 if it is ticked or has a price."""
        amount = getattr(self, line.quantity_key)
        if isinstance(amount, bool):
            return int(amount or getattr(self, line.price_key) is not None)
        return amount or 0

    @model_validator(mode="after")
    def _check(self) -> Self:
        for line in LINES:
            priced = getattr(self, line.price_key) is not None
            if priced and getattr(self, line.quantity_key) is None:
                text = gettext_noop(
                    "Enter this length or number, because a price is entered for it."
                )
                raise refusal("missing", text, line.quantity_key)
        return self


@dataclass(frozen=True)
class SchemeItem:
    """One priced item of the other works."""

    key: str
    item: str
    """English, marked for translation."""
    quantity: float
    unit: PartUnit
    rate: float | None
    """For each unit, or the contingency's percentage. None where it has no price."""
    price: float | None


@dataclass(frozen=True)
class SchemeCost:
    """The cost of the whole scheme: the system and the other works."""

    items: tuple[SchemeItem, ...]
    system_investment: float
    estimated: bool

    @property
    def total(self) -> float:
        """Return the system's investment plus all the items that have a price."""
        return self.system_investment + sum(item.price or 0 for item in self.items)

    @property
    def complete(self) -> bool:
        return all(item.price is not None for item in self.items)


def scheme_cost(scheme: Scheme, investment: float) -> SchemeCost | None:
    """Return the cost of the whole scheme, or None if the site has no other works."""
    items = list(_items(scheme))
    if scheme.quantity(CONTINGENCY):
        percent, rest = scheme.contingency_percent, sum(item.price or 0 for item in items)
        price = None if percent is None else percent / 100 * (investment + rest)
        items.append(SchemeItem(CONTINGENCY.key, CONTINGENCY.name, 1, "each", percent, price))
    return SchemeCost(tuple(items), investment, scheme.estimated) if items else None


def _items(scheme: Scheme) -> Iterator[SchemeItem]:
    for line in LINES:
        if quantity := scheme.quantity(line):
            rate = getattr(scheme, line.price_key)
            price = None if rate is None else rate * quantity
            yield SchemeItem(line.key, line.name, quantity, line.unit, rate, price)
