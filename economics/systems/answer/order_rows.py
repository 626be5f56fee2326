"""An order list in the reader's language and units, for pages, documents and workbooks."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from common.text.default_names import named
from common.text.quantities import quantity, say
from economics.engine.systems.order import OrderItem, order_of
from economics.engine.systems.results import SystemResult


@dataclass(frozen=True)
class OrderRow:
    """One item of an order list, with its heading, in the reader's language and units."""

    item: OrderItem
    heading: str
    """The pump that it belongs to, or the tank and pipe."""

    @property
    def name(self) -> str:
        return _(self.item.item) if self.item.is_part else named(self.item.item)

    @property
    def size(self) -> str:
        return say(self.item.size) if self.item.size else ""

    @property
    def quantity_name(self) -> str:
        return "length_m" if self.item.unit == "m" else "count"

    @property
    def quantity(self) -> str:
        amount = self.item.quantity
        return quantity(self.quantity_name, amount if self.item.unit == "m" else round(amount))

    @property
    def price_note(self) -> str:
        """Return the words shown in place of a price, or nothing if there is a price."""
        if self.item.included_in:
            return _("included")
        return _("not priced") if self.item.is_part and not self.item.price else ""


def order_rows(system: SystemResult) -> list[OrderRow]:
    return [
        OrderRow(item, named(item.option) if item.option else _("Tank and pipe"))
        for item in order_of(system)
    ]
