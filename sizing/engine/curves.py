"""The points of the charts that describe a wind pump."""

from dataclasses import dataclass, replace

import numpy as np

from sizing.engine.description import PhysicalSite
from sizing.engine.design import Design
from sizing.engine.machine import build_machine
from sizing.engine.output import monthly_output


@dataclass(frozen=True)
class OutputCurve:
    """A running wind pump's flow against wind speed, in the design month."""

    stop_m_s: float
    start_m_s: float
    speeds_m_s: list[float]
    flows_m3_per_hour: list[float]


@dataclass(frozen=True)
class SizePoint:
    """The design month's output and availability for one pump size on the same rotor."""

    design_wind_speed_m_s: float
    stroke_volume_l: float | None
    output_m3_per_day: float
    availability_percent: float


def output_curve(site: PhysicalSite, design: Design) -> OutputCurve:
    if not design.has_mill:
        return OutputCurve(0, 0, [], [])
    machine, row = build_machine(site, design), design.design_month - 1
    stop, start = float(machine.stop_m_s[row, 0]), float(machine.start_m_s[row, 0])
    cut_out = site.wind_pump.cut_out_m_s
    top = max(12, 1.5 * start, 1.1 * (cut_out or 0))
    corners = [start, machine.rated_m_s, machine.cut_out_m_s, machine.cut_out_m_s + 1e-3]
    corners += [speed for speed, _ in site.wind_pump.curve or ()]
    speeds = np.union1d(np.linspace(stop, top, 60), [v for v in corners if stop <= v <= top])
    flows = machine.flow_m3_per_day(speeds[None, :])[row] / 24
    return OutputCurve(stop, start, speeds.tolist(), flows.tolist())


def pump_size_curve(site: PhysicalSite, design: Design) -> list[SizePoint]:
    """Return the output and availability for a range of pump sizes.

    A user's own curve has no size to vary.
    """
    if site.wind_pump.curve or not design.has_mill:
        return []
    chosen_m_s = design.design_wind_speed_m_s
    ratios = np.linspace(0.2, 1.3 if design.piston else 2.2, 23)
    if site.wind_pump.type == "ideal":
        ratios = 1.7 * ratios
    points = []
    for speed_m_s in np.union1d(ratios * design.critical_wind_m_s, [chosen_m_s]).tolist():
        outputs = monthly_output(site, replace(design, design_wind_speed_m_s=speed_m_s))
        output = outputs[design.design_month - 1]
        assert output is not None
        growth = (speed_m_s / chosen_m_s) ** 2
        volume_l = design.piston.stroke_volume_l * growth if design.piston else None
        points.append(
            SizePoint(speed_m_s, volume_l, output.output_m3_per_day, output.availability_percent)
        )
    return points
