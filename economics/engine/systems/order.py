"""A system's order list: each thing to buy, with its size, quantity and price."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from common.engine.messages import Message, gettext_noop
from economics.engine.costs import ComponentCost
from economics.engine.systems.results import SystemPump, SystemResult
from sizing.engine.kinds.parts import PartUnit, PumpPart

_SIZE_TEXTS = {
    "rotor_diameter_m": gettext_noop("rotor of %(rotor_diameter_m)s"),
    "peak_wp": gettext_noop("solar array of %(peak_wp)s"),
    "rated_kw": gettext_noop("rated power of %(rated_kw)s"),
}
_BORE = gettext_noop("bore of %(pipe_bore_mm)s")
_BORE_AND_WELL = gettext_noop(
    "bore of %(pipe_bore_mm)s above ground; %(depth_m)s of this length is the drop pipe, which is "
    "listed above"
)
_VOLUME = "%(tank_m3)s"


@dataclass(frozen=True)
class OrderItem:
    """One item to buy, with its size, quantity and price."""

    item: str
    """A part's English name, or the name of one of the site's components."""
    key: str | None = None
    """What kind of thing it is. None for a component that only its name describes."""
    size: Message | None = None
    quantity: float = 1
    unit: PartUnit = "each"
    price: float = 0
    """The installed price of the whole quantity."""
    included_in: str | None = None
    """The item whose price includes this one. Its own price is then 0."""
    option: str | None = None
    """Whose pump it belongs to. None for the tank and the pipe."""
    estimated: bool = False
    is_part: bool = False
    """Whether `item` is Windwell's name for it, and so is translated."""


def order_of(system: SystemResult) -> tuple[OrderItem, ...]:
    """Return a system's order list, whose prices add up to its investment.

    Owned equipment is left out, except for its repairs.
    """
    bought = [c for c in (system.costs.components if system.costs else ()) if not c.owned]
    items = [
        item
        for pump in system.pumps
        for item in _of_pump(pump, [cost for cost in bought if cost.option == pump.option])
    ]
    works = [cost for cost in bought if cost.option is None]
    return (*items, *_of_works(system, works))


def _line(cost: ComponentCost) -> OrderItem:
    return OrderItem(cost.name, price=cost.investment, option=cost.option, estimated=cost.estimated)


def _of_pump(pump: SystemPump, costs: Sequence[ComponentCost]) -> Iterator[OrderItem]:
    """Yield the order items of one pump.

    The pump's first component is its own price, which covers every part without a separate price.
    """
    if pump.owned or not costs:
        yield from map(_line, costs)
        return
    covered: list[list[PumpPart]] = [[] for _ in costs]
    for part in pump.parts:
        places = (n for n, cost in enumerate(costs) if part.per and cost.per == part.per)
        covered[next(places, 0)].append(part)
    for place, (cost, parts) in enumerate(zip(costs, covered, strict=True)):
        line = _line(cost)
        if len(parts) == 1:
            yield _as_part(line, parts[0])
        elif parts:
            yield line
            inside = replace(line, price=0, included_in=cost.name, estimated=False)
            yield from (_as_part(inside, part) for part in parts)
        elif cost.per == "grid_km" and cost.quantity:
            yield replace(line, key="grid-line", quantity=1000 * cost.quantity, unit="m")
        elif cost.per in ("tower_m", "riser_m") and cost.quantity:
            yield replace(line, quantity=cost.quantity, unit="m")
        elif place == 0 and not pump.parts:
            yield replace(line, key="pump", size=_main_size(pump), quantity=pump.count)
        else:
            yield replace(line, quantity=pump.count if pump.technology == "wind" else 1)


def _as_part(line: OrderItem, part: PumpPart) -> OrderItem:
    return replace(
        line,
        item=part.name,
        is_part=True,
        key=part.key,
        size=part.size,
        quantity=part.quantity,
        unit=part.unit,
    )


def _main_size(pump: SystemPump) -> Message | None:
    sizes = ((key, text, getattr(pump, key)) for key, text in _SIZE_TEXTS.items())
    return next((Message("size", text, {key: size}) for key, text, size in sizes if size), None)


def _of_works(system: SystemResult, costs: Sequence[ComponentCost]) -> Iterator[OrderItem]:
    """Yield the order items of the tank and pipe, even if they have no separate price."""
    added_m3 = round((system.tank_m3 or 0) - system.owned_tank_m3, 6)
    tank = OrderItem(
        gettext_noop("Tank"),
        "tank",
        Message("size", _VOLUME, {"tank_m3": added_m3 / system.tank_count}),
        system.tank_count,
    )
    bore_mm = system.pipe_bore_mm
    bore = Message("size", _BORE, {"pipe_bore_mm": bore_mm}) if bore_mm else None
    if bore and system.pipe_in_well_m:
        bore = Message("size", _BORE_AND_WELL, {**bore.values, "depth_m": system.pipe_in_well_m})
    pipe = OrderItem(gettext_noop("Pipe"), "pipe", bore, system.new_pipe_m, "m")
    for item, per, needed in ((tank, "tank_m3", added_m3), (pipe, "pipe_m", system.new_pipe_m)):
        lines = [_line(cost) for cost in costs if cost.per == per]
        sizes = {key: getattr(item, key) for key in ("key", "size", "quantity", "unit")}
        if needed > 0 and not lines:
            yield replace(item, is_part=True)
        yield from (replace(line, **sizes) for line in lines if needed > 0 or line.price)
    yield from (_line(cost) for cost in costs if cost.per not in ("tank_m3", "pipe_m"))
