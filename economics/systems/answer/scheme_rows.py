"""A scheme's other works in the reader's language and units, for pages and documents."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from common.text.quantities import quantity
from economics.engine.description import SiteDescription
from economics.engine.scheme import CONTINGENCY, SchemeCost, SchemeItem, scheme_cost
from economics.engine.systems.results import SystemResult


@dataclass(frozen=True)
class SchemeRow:
    """One item of the scheme's other works, in the reader's language and units."""

    item: SchemeItem

    @property
    def name(self) -> str:
        return _(self.item.item)

    @property
    def is_contingency(self) -> bool:
        return self.item.key == CONTINGENCY.key

    @property
    def quantity_name(self) -> str:
        if self.is_contingency:
            return "percent"
        return "length_m" if self.item.unit == "m" else "count"

    @property
    def amount(self) -> float | None:
        return self.item.rate if self.is_contingency else self.item.quantity

    @property
    def quantity(self) -> str:
        return "" if self.amount is None else quantity(self.quantity_name, self.amount)


@dataclass(frozen=True)
class SchemeTable:
    """The table of the scheme's other works, with its total."""

    cost: SchemeCost

    @property
    def rows(self) -> list[SchemeRow]:
        return list(map(SchemeRow, self.cost.items))

    @property
    def to_bid_for(self) -> list[SchemeRow]:
        """Return the rows that a supplier bids for, which exclude the contingency."""
        return [row for row in self.rows if not row.is_contingency]

    @property
    def total_label(self) -> str:
        if self.cost.complete:
            return _("Total for the whole scheme")
        return _("Total for the whole scheme, without the items that have no price")


def scheme_table(site: SiteDescription, system: SystemResult) -> SchemeTable | None:
    cost = scheme_cost(site.scheme, system.investment or 0)
    return SchemeTable(cost) if cost else None
