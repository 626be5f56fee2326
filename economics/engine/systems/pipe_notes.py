"""What a system's buyer should know about its pipe."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from common.engine.messages import Message, gettext_noop
from economics.engine.systems.layout import Layout
from economics.engine.systems.pipes import USUAL_BORE_MM, is_by_rate, quoted_bore_mm
from economics.engine.systems.plans import UnsizedSystem
from economics.engine.systems.results import SystemPump, SystemResult
from sizing.engine.kinds.parts import PumpPart

_NOTABLE_HEAD_SHARE = 0.05


def _peak_head_m(layout: Layout, system: SystemResult) -> float | None:
    """Return the highest total head with friction, or None if friction adds little."""
    head_m = layout.delivery.greatest_lift_m + (system.pipe_loss_m or 0)
    notable = head_m > (1 + _NOTABLE_HEAD_SHARE) * layout.pumps[0].needs.greatest_head_m
    return head_m if layout.delivery.has_friction and notable else None


def with_pipe_friction(layout: Layout, system: SystemResult) -> SystemResult:
    """Specify the pumps' parts for the head with friction, and the flow at that head."""
    head_m, bore_mm = _peak_head_m(layout, system), system.pipe_bore_mm
    if not (head_m and bore_mm):
        return system

    def ordered(pump: SystemPump, part: PumpPart) -> PumpPart:
        if not (part.size and {"head_m", "flow_m3_per_hour"} <= part.size.values.keys()):
            return part
        free = part.size.values
        flow = pump.flow_m3_per_hour or free["flow_m3_per_hour"] * free["head_m"] / head_m
        # The weather may never give it its full power, and the pipe then carries less.
        flows = np.linspace(0, flow, 200)
        losses_m = layout.delivery.loss_m(flows, bore_mm)
        flow = float(np.interp(system.pipe_loss_m or 0, losses_m, flows))
        duty = {"head_m": head_m, "flow_m3_per_hour": float(f"{flow:.3g}")}
        return replace(part, size=replace(part.size, values={**free, **duty}))

    pumps = (replace(p, parts=tuple(ordered(p, part) for part in p.parts)) for p in system.pumps)
    return replace(system, pumps=tuple(pumps))


def pipe_notes(plan: UnsizedSystem, layout: Layout, system: SystemResult) -> Iterator[Message]:
    delivery, bore_mm = layout.delivery, system.pipe_bore_mm
    if peak_head_m := _peak_head_m(layout, system):
        text = gettext_noop(
            "At the highest flow, the friction loss in the pipe of %(pipe_bore_mm)s is "
            "%(loss_m)s. The pump and the pipe must withstand a total head of %(head_m)s."
        )
        figures = {"pipe_bore_mm": bore_mm, "loss_m": system.pipe_loss_m, "head_m": peak_head_m}
        yield Message("pipe-friction", text, figures)
    if delivery.is_short:
        return
    if not bore_mm:
        text = gettext_noop(
            "The bore of the existing pipe is not entered, so only the entered pipe loss is "
            "counted. In such a long pipe, the friction loss may be much higher."
        )
        yield Message("unknown-bore", text)
        return
    if system.technologies[0] == "wind" and layout.pumps[0].pulse > 1:
        text = gettext_noop(
            "Install air chambers on such a long pipe. They reduce the load on the pump rod, and "
            "allow a narrower pipe."
        )
        yield Message("air-chambers", text)
    paid = {c.name for c in (system.costs.components if system.costs else ()) if c.per == "pipe_m"}
    for pipe in (each.pipe for each in plan.equipment if paid & {c.name for c in each.pipe}):
        values = {"name": pipe[0].name, "pipe_bore_mm": bore_mm}
        if is_by_rate(pipe) and not pipe[0].pipe_bore_mm and bore_mm != USUAL_BORE_MM:
            text = gettext_noop(
                "The unit rate of “%(name)s” is assumed to be for a bore of %(usual_mm)s, and is "
                "scaled to %(pipe_bore_mm)s."
            )
            yield Message("rate-bore", text, values | {"usual_mm": USUAL_BORE_MM})
            return
        if not (is_by_rate(pipe) or quoted_bore_mm(pipe) or delivery.water.pipe_bore_mm):
            text = gettext_noop(
                "The quote for “%(name)s” does not state a bore. Check that it is for "
                "%(pipe_bore_mm)s."
            )
            yield Message("quote-bore", text, values)
            return
