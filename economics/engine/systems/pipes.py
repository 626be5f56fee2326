"""The available bores of a system's pipe, and how the bore affects its price."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from economics.engine.description import Component
from economics.engine.quotes import SAME_BORE_TOLERANCE
from economics.engine.systems.layout import Designs, Layout
from economics.engine.systems.plans import UnsizedSystem
from sizing.engine.hourly.course import Trace

USUAL_BORE_MM = 50.0
"""What a rate is for, where its component doesn't say."""
LAYING_SHARE = 0.4
"""Of the price of a pipe of the usual bore: the trench, which costs the same for any bore.
Model-estimated. The rest is plastic, whose weight in one pressure class goes with the bore²."""
_IDLE_RATIO = 2
"""The wind or the sun drives a pump for half the time at most, and so at twice the mean flow."""


def at_bore(pipe: Sequence[Component], bore_mm: Any) -> tuple[Component, ...]:
    """Scale a pipe's unit rates to a bore or an array of bores. A bore of 0 changes none."""

    def scaled(part: Component) -> Component:
        own_mm = USUAL_BORE_MM if part.pipe_bore_mm is None else part.pipe_bore_mm
        factor = _relative_price(bore_mm) / _relative_price(own_mm)
        return part.model_copy(update={"rate": part.rate * factor})

    return tuple(
        part if part.rate is None or not np.any(bore_mm) else scaled(part) for part in pipe
    )


def _relative_price(bore_mm: Any) -> Any:
    return LAYING_SHARE + (1 - LAYING_SHARE) * (bore_mm / USUAL_BORE_MM) ** 2


def is_by_rate(pipe: Sequence[Component]) -> bool:
    return bool(pipe) and all(part.investment is None for part in pipe)


def quoted_bore_mm(pipe: Sequence[Component]) -> float | None:
    quotes = (part for part in pipe if part.investment is not None)
    return next((part.pipe_bore_mm for part in quotes if part.pipe_bore_mm), None)


def comes_in(pipe: Sequence[Component], bore_mm: Any, widest_mm: float) -> Any:
    """Return whether the pipe is available in a bore, or in each of an array of bores.

    A quote that states no bore is for the widest.
    """
    if is_by_rate(pipe):
        return True
    own_mm = quoted_bore_mm(pipe) or widest_mm
    return (bore_mm == 0) | np.isclose(bore_mm, own_mm, rtol=2 * SAME_BORE_TOLERANCE)


def useful_bores_mm(layout: Layout) -> tuple[float, ...]:
    """Return the bores worth trying for these pumps, ascending to an ample one.

    The list depends on neither the prices nor the target.
    """
    delivery = layout.delivery
    peaks = [delivery.usual_peak_m3_per_hour(pump.pulse) for pump in layout.weather_pumps]
    if pump := layout.dispatched:
        peaks.append(pump.pulse * float(pump.flow_m3_per_hour(pump.sizes).max()))
    peak = min(max(peaks), layout.most_peak_m3_per_hour)
    ratios = (max(p.pulse, 1 if p is layout.dispatched else _IDLE_RATIO) for p in layout.pumps)
    return delivery.bores_mm(min(ratios) * delivery.mean_m3_per_hour, peak)


def offered_bores_mm(
    plan: UnsizedSystem, stated_mm: float | None, useful_mm: tuple[float, ...]
) -> tuple[float, ...]:
    """Return the bores that the system has a price for, ascending.

    Only a unit rate can price several bores. An owned pipe's unknown bore is 0.
    """
    if stated_mm or plan.owned.pipe.size:
        return (stated_mm or quoted_bore_mm(plan.owned.pipe.components or ()) or 0,)
    offers = [each.pipe for each in plan.equipment if each.pipe] or [()]
    each_mm = (
        useful_mm if is_by_rate(pipe) else (quoted_bore_mm(pipe) or useful_mm[-1],)
        for pipe in offers
    )
    return tuple(sorted({bore_mm for bores_mm in each_mm for bore_mm in bores_mm}))


def greatest_loss_m(layout: Layout, design: Designs, trace: Trace) -> float | None:
    """Return the friction loss in the hour of highest flow, or None for an unknown bore."""
    bore_mm = layout.first_bore_mm(design)
    dispatched = layout.dispatched_through(bore_mm)
    if not bore_mm:
        return None
    flows = list(trace.by_pump_m3)
    if dispatched and trace.dispatched_m3 is not None:
        # It may run for part of an hour, at its whole flow.
        free = dispatched.flow_m3_per_hour(design.sizes[-1])[layout.course.hours.month, 0]
        flows[-1] = free * flows[-1] / np.maximum(trace.dispatched_m3, 1e-12)
    peaks = sum(pump.pulse * flow for pump, flow in zip(layout.pumps, flows, strict=True))
    peak = min(float(np.max(peaks)), layout.most_peak_m3_per_hour)
    return float(layout.delivery.loss_m(peak, bore_mm))
