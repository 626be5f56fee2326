"""A wind pump's flow in each hour, for any size of rotor and pump on one machine."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from common.engine.arrays import Floats
from sizing.engine.description import PhysicalSite
from sizing.engine.design import Design, design_wind_pump
from sizing.engine.hourly.hours import Hours
from sizing.engine.machine import build_machine
from sizing.engine.running import RUNAWAY_RATIO


class Rotor:
    """Calculates the hourly flow of the site's `[wind_pump]`.

    In an hour that isn't `working`, the rotor gets no wind.
    """

    def __init__(
        self, site: PhysicalSite, hours: Hours, working: Floats, design: Design | None = None
    ) -> None:
        self.site, self.pump, self._hours, self._working = site, site.wind_pump, hours, working
        self.design = design or design_wind_pump(site)
        # A machine of 1 m and 1 m/s, which `flow_m3` scales to each design.
        self._unit = build_machine(
            site, replace(self.design, rotor_diameter_m=1, design_wind_speed_m_s=1)
        )

    @cached_property
    def _wind(self) -> tuple[Floats, Floats, Floats]:
        """The speed at the hub, and the two parts of the curve that are the same for every size."""
        unit = self._unit
        speeds = self._hours.speed_m_s * (self.design.hub_speed_factor * self._working)
        push = np.minimum(speeds, unit.rated_m_s)
        hold = 1 / np.maximum(push, 1e-9) if unit.piston else np.ones_like(push)
        if unit.own_curve:
            curve_m_s, flows_m3_per_hour = zip(*unit.own_curve, strict=True)
            push = np.interp(push, curve_m_s, flows_m3_per_hour, left=0)
        open_to_wind = speeds <= unit.cut_out_m_s
        return np.ascontiguousarray(speeds), push * open_to_wind, hold * open_to_wind

    def flow_m3(self, design_speed_m_s: float) -> Floats:
        """Return the flow as runs × hours, to be multiplied by the rotor's diameter squared."""
        from sizing.engine.hourly.loops import rotor_flow

        wind = map(np.ascontiguousarray, self._wind)
        return np.asarray(rotor_flow(*wind, self._hours.month, self._curve(design_speed_m_s)))

    def _curve(self, ratio: float) -> Floats:
        """Each month's gain, drag, most, stop speed and start speed."""
        unit = self._unit
        speed, flow = unit.design_speed_m_s * ratio, unit.design_flow_m3_per_day / 24 * ratio**3
        curve = np.full((12, 5), np.inf)
        curve[:, 3:4], curve[:, 4:] = unit.stop_m_s * ratio, unit.start_m_s * ratio
        if unit.own_curve:
            curve[:, :2] = self.design.rotor_diameter_m**-2, 0
            curve[:, 3:4], curve[:, 4:] = unit.stop_m_s, unit.start_m_s
        elif unit.piston:
            curve[:, :1], curve[:, 1:2] = (
                RUNAWAY_RATIO * flow / speed,
                (RUNAWAY_RATIO - 1) * flow * speed,
            )
        else:
            curve[:, :1], curve[:, 1:2], curve[:, 2:3] = 3 * flow / speed, 2 * flow, flow
        return curve
