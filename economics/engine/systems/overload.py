"""Finds wind pumps that pass their checks at the site's head, but not with pipe friction."""

import numpy as np

from common.engine.arrays import Flags, Floats
from common.engine.messages import Message, gettext_noop
from economics.engine.systems.layout import Designs, Layout
from sizing.engine.hourly.course import NO_FRICTION
from sizing.engine.kinds.sizes import Sizes
from sizing.engine.kinds.windmill import Windmill

_OVERLOADED = gettext_noop(
    "%(name)s is overloaded in strong wind, when friction in the pipe of %(pipe_bore_mm)s raises "
    "the total head to %(head_m)s. It needs a wider pipe or a smaller cylinder."
)


def _mill(layout: Layout, bore_mm: float) -> Windmill | None:
    """Return the layout's wind pump, or None if friction cannot overload it."""
    mill = layout.pumps[0]
    checked = isinstance(mill, Windmill) and not mill.SUBMERSIBLE and mill.market.checks_whole_pump
    if not checked or layout.friction(bore_mm) is NO_FRICTION:
        return None
    assert isinstance(mill, Windmill)
    return mill


def _heads_m(mill: Windmill, sizes: Sizes, bore_mm: float) -> Floats:
    """Return the lift plus the friction at each size's highest mean pumping rate."""
    delivery = mill.needs.delivery
    variants, place = np.unique(sizes.variant, return_inverse=True)
    free = sizes.scale * np.array([mill.greatest_flow_m3(int(v)) for v in variants])[place]
    flows = free * delivery.greatest_share(mill.pulse * free, bore_mm)
    flows = np.minimum(flows, mill.needs.well.yield_m3_per_hour or np.inf)
    return delivery.greatest_lift_m + delivery.loss_m(flows, bore_mm)


def leaves_out_overloads(layout: Layout) -> bool:
    """Return whether the search excludes designs that pipe friction overloads."""
    return bool(_mill(layout, layout.bore_mm)) and not layout.pumps[0].market.keeps_faulty


def overloaded(layout: Layout, sizes: Sizes) -> Flags:
    """Return, for each size of the first pump, whether friction overloads it."""
    mill = layout.pumps[0]
    if not (isinstance(mill, Windmill) and len(sizes) and leaves_out_overloads(layout)):
        return np.zeros(len(sizes), dtype=bool)
    columns = np.array([sizes.variant, sizes.count, sizes.size])
    _, first, place = np.unique(columns, axis=1, return_index=True, return_inverse=True)
    heads_m, failed = _heads_m(mill, sizes[first], layout.bore_mm), np.zeros(first.size, dtype=bool)
    for row in np.flatnonzero(heads_m > mill.needs.greatest_head_m):
        failed[row] = bool(mill.faults_at(sizes[first[[row]]], float(heads_m[row])))
    return failed[place.ravel()]


def overload_reasons(name: str, layout: Layout, design: Designs) -> tuple[Message, ...]:
    """Return the reasons why an overloaded design is not ranked.

    `name` is the name of its first pump.
    """
    bore_mm = layout.first_bore_mm(design)
    if (mill := _mill(layout, bore_mm)) is None:
        return ()
    head_m = float(_heads_m(mill, design.sizes[0], bore_mm)[0])
    faults = mill.faults_at(design.sizes[0], head_m) if head_m > mill.needs.greatest_head_m else []
    values = {"name": name, "pipe_bore_mm": bore_mm, "head_m": head_m}
    return (Message("friction-overload", _OVERLOADED, values), *faults) if faults else ()
