"""Combining the order lists of many sites into one, with identical items merged."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace

from common.engine.messages import Message, gettext_noop
from economics.engine.systems.order import OrderItem, order_of
from economics.engine.systems.results import SystemResult

_BOUGHT_BY = {
    "panel": (gettext_noop("%(panel_wp)s each"), "panel_wp"),
    "pipe": (gettext_noop("bore of %(pipe_bore_mm)s"), "pipe_bore_mm"),
    "rod": (gettext_noop("steel, %(rod)s"), "rod"),
    "mounting": (gettext_noop("for %(peak_wp)s"), "peak_wp"),
}
"""Items whose size in a site's own list also says how that site uses them, which no buyer needs."""


@dataclass(frozen=True)
class MergedItem:
    """An item of the combined order list, with the sites that need it."""

    technology: str | None
    """None for the tank and the pipe."""
    item: OrderItem
    """With the quantity and the price of all its sites."""
    sites: tuple[int, ...]


def combined_order(systems: Mapping[int, SystemResult]) -> tuple[MergedItem, ...]:
    """Return the order list of systems given by site number. It adds up to their investments."""
    alike: dict[Hashable, list[MergedItem]] = defaultdict(list)
    for number, system in systems.items():
        technologies = dict(zip(system.options, system.technologies, strict=True))
        for item in order_of(system):
            technology = technologies[item.option] if item.option else None
            item = replace(item, option=None, size=_size_to_buy(item))
            size = item.size and (item.size.text, *sorted(item.size.values.items()))
            key = technology, size, replace(item, size=None, quantity=0, price=0)
            alike[key].append(MergedItem(technology, item, (number,)))
    return tuple(map(merged, alike.values()))


def merged(alike: Sequence[MergedItem]) -> MergedItem:
    """Merge identical items into one, with their total quantity and price."""
    item = replace(
        alike[0].item,
        quantity=sum(each.item.quantity for each in alike),
        price=sum(each.item.price for each in alike),
        estimated=any(each.item.estimated for each in alike),
    )
    sites = sorted({number for each in alike for number in each.sites})
    return MergedItem(alike[0].technology, item, tuple(sites))


def _size_to_buy(item: OrderItem) -> Message | None:
    text, name = _BOUGHT_BY.get(item.key or "", ("", ""))
    if item.size and name in item.size.values:
        return Message("size", text, {name: item.size.values[name]})
    return item.size
