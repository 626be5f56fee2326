"""A wind pump's flow against wind speed, in each month. docs/method.md derives the curves."""

import math
from dataclasses import dataclass

import numpy as np

from common.engine.arrays import Floats
from sizing.engine.description import PhysicalSite
from sizing.engine.design import Design
from sizing.engine.hydraulics import DAYS_PER_YEAR, flow_m3_per_day
from sizing.engine.pump_types import PUMP_TYPES
from sizing.engine.running import piston_power_ratio, rotating_power_ratio
from sizing.engine.wind import wind_power_w_m2


@dataclass(frozen=True)
class Machine:
    """A wind pump's flow curve in each month.

    Each array is a column with a row for each month, as the head may differ between them.
    """

    design_speed_m_s: Floats
    design_flow_m3_per_day: Floats
    stop_m_s: Floats
    start_m_s: Floats
    piston: bool
    own_curve: tuple[tuple[float, float], ...] | None
    rated_m_s: float
    cut_out_m_s: float
    ceiling_m3_per_day: float
    working_share: float

    def free_flow_m3_per_day(self, speeds_m_s: Floats) -> Floats:
        """The flow of a running pump, before the well's yield limits it."""
        felt_m_s = np.minimum(speeds_m_s, self.rated_m_s)
        if self.own_curve:
            speeds, flows_m3_per_hour = zip(*self.own_curve, strict=True)
            flow = 24 * np.interp(felt_m_s, speeds, flows_m3_per_hour, left=0)
            flow = flow * np.ones_like(self.stop_m_s)
        else:
            ratio = piston_power_ratio if self.piston else rotating_power_ratio
            flow = self.design_flow_m3_per_day * ratio(felt_m_s / self.design_speed_m_s)
        return np.where(speeds_m_s > self.cut_out_m_s, 0, flow)

    def flow_m3_per_day(self, speeds_m_s: Floats) -> Floats:
        return np.minimum(self.free_flow_m3_per_day(speeds_m_s), self.ceiling_m3_per_day)


def build_machine(site: PhysicalSite, design: Design) -> Machine:
    pump, kind = site.wind_pump, PUMP_TYPES[site.wind_pump.type]
    heads_m = np.array([[month.total_head_m] for month in design.months])
    # A piston's torque goes with the head, so its design speed changes with the head too.
    head_ratio = heads_m / design.critical.total_head_m if kind.piston else np.ones_like(heads_m)
    speed_m_s = design.design_wind_speed_m_s * np.sqrt(head_ratio)
    watts_at_1_m_s = (
        design.peak_power_coefficient
        * design.rotor_area_m2
        * wind_power_w_m2(1, design.air_density_kg_m3)
    )
    stop_m_s, start_m_s = kind.stop_ratio * speed_m_s, kind.start_ratio * speed_m_s
    if pump.curve:
        stop_m_s = start_m_s = np.full_like(heads_m, max(pump.curve[0][0], 0.01))
    return Machine(
        design_speed_m_s=speed_m_s,
        design_flow_m3_per_day=flow_m3_per_day(watts_at_1_m_s, 1) * speed_m_s**3 / heads_m,
        stop_m_s=stop_m_s,
        start_m_s=start_m_s,
        piston=kind.piston,
        own_curve=pump.curve,
        rated_m_s=pump.rated_speed_m_s or math.inf,
        cut_out_m_s=pump.cut_out_m_s or math.inf,
        ceiling_m3_per_day=24 * (site.well.yield_m3_per_hour or math.inf),
        working_share=1 - pump.downtime_days_per_year / DAYS_PER_YEAR,
    )
