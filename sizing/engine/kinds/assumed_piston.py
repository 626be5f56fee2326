"""The piston pump that is assumed for an existing wind pump that is not fully described."""

import math

import numpy as np

from sizing.engine.description import PhysicalSite
from sizing.engine.design import design_wind_pump
from sizing.engine.kinds.cylinders import Cylinders
from sizing.engine.kinds.sizes import Market


def assumed_piston(site: PhysicalSite) -> dict[str, float]:
    """Return the keys of the handbook's pump, or of the nearest that passes the checks."""
    pump, design = site.wind_pump, design_wind_pump(site)
    speed_m_s = max(round(design.design_wind_speed_m_s, 3), 0.1)
    cylinders, rotor_m = Cylinders.of(site, design, Market()), design.rotor_diameter_m
    if cylinders is None or design.piston is None:
        return {"design_wind_speed_m_s": speed_m_s}
    stated = pump.cylinder_mm or pump.stroke_mm
    bore_mm, stroke_mm = design.piston.cylinder_mm, design.piston.stroke_mm
    slowest, fastest = (float(ends[0]) for ends in cylinders.speeds_m_s(np.array([rotor_m])))
    if slowest > fastest:
        bore_mm = float(np.clip(bore_mm, *cylinders.bores_mm))
        stroke_mm = float(np.clip(stroke_mm, *cylinders.strokes_mm))
    elif not stated:
        least_m_s, most_m_s = math.ceil(1000 * slowest) / 1000, math.floor(1000 * fastest) / 1000
        return {"design_wind_speed_m_s": min(max(speed_m_s, least_m_s), most_m_s)}
    elif not (slowest <= speed_m_s and cylinders.passes(rotor_m, bore_mm, stroke_mm)):
        bore_mm, stroke_mm = cylinders.piston_mm(rotor_m, min(max(speed_m_s, slowest), fastest))
    return {"cylinder_mm": bore_mm, "stroke_mm": stroke_mm}
