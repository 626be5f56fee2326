"""A wind pump's mean output in each month (Van Meel and Smulders 1989, B.2 and B.3)."""

from dataclasses import dataclass

import numpy as np

from common.engine.arrays import Floats
from sizing.engine.description import PhysicalSite
from sizing.engine.design import Design
from sizing.engine.hydraulics import flow_m3_per_day
from sizing.engine.machine import build_machine
from sizing.engine.running import mean_over, running_classes
from sizing.engine.weibull import scale_m_s

QUALITY_FACTORS = (0.05, 0.15)
"""The range of β in the rule of thumb P = β·V³·area."""


@dataclass(frozen=True)
class MonthOutput:
    """One month's mean output and availability, with the rule of thumb's range."""

    output_m3_per_day: float
    free_output_m3_per_day: float
    """What the pump would lift from a well without limit."""
    availability_percent: float
    rule_of_thumb_low_m3_per_day: float
    rule_of_thumb_high_m3_per_day: float


def monthly_output(site: PhysicalSite, design: Design) -> tuple[MonthOutput | None, ...]:
    """Twelve outputs, with None for a month whose wind is unknown."""
    if not design.has_mill:
        return (None,) * 12
    machine = build_machine(site, design)
    k = np.array(site.wind.weibull_k)[:, None]
    calm = np.array(site.wind.calm_percent)[:, None] / 100
    scale = np.array(
        [
            [max(scale_m_s(month.hub_wind_m_s or 0, shape, percent / 100), 1e-6)]
            for month, shape, percent in zip(
                design.months, site.wind.weibull_k, site.wind.calm_percent, strict=True
            )
        ]
    )
    edges, shares = running_classes(
        machine.stop_m_s, machine.start_m_s, machine.cut_out_m_s, scale, k, calm
    )
    shares *= machine.working_share
    free_flow = machine.free_flow_m3_per_day(edges)
    flow = np.minimum(free_flow, machine.ceiling_m3_per_day)
    mean = mean_over(flow, shares)
    available = _share_with_flow_above(flow, shares, 0.1 * mean[:, None])

    outputs: list[MonthOutput | None] = []
    columns = (
        design.months,
        mean.tolist(),
        mean_over(free_flow, shares).tolist(),
        available.tolist(),
    )
    for month, output, free_output, share in zip(*columns, strict=True):
        if month.hub_wind_m_s is None:
            outputs.append(None)
            continue
        at_unit_quality = flow_m3_per_day(
            month.hub_wind_m_s**3 * design.rotor_area_m2, month.total_head_m
        )
        low, high = (quality * at_unit_quality for quality in QUALITY_FACTORS)
        outputs.append(MonthOutput(output, free_output, 100 * share, low, high))
    return tuple(outputs)


def _share_with_flow_above(flow_at_edges: Floats, shares: Floats, threshold: Floats) -> Floats:
    left, right = flow_at_edges[:, :-1], flow_at_edges[:, 1:]
    part = (np.maximum(left, right) - threshold) / np.maximum(np.abs(right - left), 1e-30)
    return np.maximum((np.clip(part, 0, 1) * shares).sum(axis=1), 0)
