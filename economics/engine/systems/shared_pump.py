"""A submersible pump shared between a solar array or turbine and a generator or the grid."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from common.engine.arrays import Flags
from common.engine.messages import Message, gettext_noop
from economics.engine.systems.layout import Designs, Layout
from economics.engine.systems.plans import UnsizedSystem
from economics.engine.systems.results import SystemPump
from sizing.engine.kinds.parts import PumpPart

SHARED_BASES = ("motor_kw", "riser_m")
_SWITCH = PumpPart("changeover", gettext_noop("Changeover switch"))


def shares_pump(plan: UnsizedSystem, layout: Layout, designs: Designs) -> Flags:
    """Return, for each design, whether the back-up can drive the first pump.

    That pump's motor must accept the back-up's power. An owned back-up keeps its own pump.
    """
    if not (layout.dispatched and _both_submersible(layout)) or plan.equipment[-1].option.owned:
        return np.zeros(len(designs), dtype=bool)
    lead_kw, back_up_kw = (p.motors_kw(s) for p, s in zip(layout.pumps, designs.sizes, strict=True))
    return np.asarray(back_up_kw <= lead_kw * (1 + 1e-9))


def _both_submersible(layout: Layout) -> bool:
    return len(layout.pumps) > 1 and all(
        pump.SUBMERSIBLE and pump.riser_depth_m(pump.needs, pump.choice) for pump in layout.pumps
    )


def with_changeover_switch(
    plan: UnsizedSystem, layout: Layout, design: Designs, pumps: tuple[SystemPump, ...]
) -> tuple[SystemPump, ...]:
    """Replace a sharing back-up's own pump, cable and drop pipe with a changeover switch."""
    if not shares_pump(plan, layout, design)[0]:
        return pumps
    lead, back_up = pumps
    own = (part for part in back_up.parts if part.per not in SHARED_BASES)
    return lead, replace(back_up, parts=(*own, _SWITCH))


def pair_notes(plan: UnsizedSystem, layout: Layout, design: Designs) -> Iterator[Message]:
    if shares_pump(plan, layout, design)[0]:
        text = gettext_noop("Both power sources drive the same submersible pump, in one well.")
        yield Message("one-submersible", text)
        back_up = plan.equipment[-1]
        if not any(part.per == "motor_kw" for part in back_up.parts):
            text = gettext_noop(
                "The price of %(name)s includes a pump that this system does not need. Enter a "
                "separate price for its submersible pump to see the saving."
            )
            yield Message("pump-in-price", text, {"name": back_up.name})
    elif len(layout.pumps) > 1:
        text = gettext_noop(
            "The two pumps need a wide well or a second well. That cost is not included."
        )
        yield Message("second-well", text)
