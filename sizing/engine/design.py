"""The handbook's sizing of a wind pump, step by step (Van Meel and Smulders 1989, chapter 3)."""

import math
from dataclasses import dataclass

import numpy as np

from sizing.engine.description import PhysicalSite
from sizing.engine.hub_wind import hub_factor, loss_at_hub
from sizing.engine.hydraulics import DAYS_PER_YEAR, Pipe, hydraulic_power_w, size_pipe
from sizing.engine.piston import Piston, match_piston
from sizing.engine.pump_types import PUMP_TYPES
from sizing.engine.running import (
    mean_over,
    piston_power_ratio,
    rotating_power_ratio,
    running_classes,
)
from sizing.engine.shelter import least_tower_m
from sizing.engine.weibull import scale_m_s
from sizing.engine.wind import air_density_kg_m3, wind_power_w_m2

TANK_DAYS = {"water-supply": 2.0, "irrigation": 1.0}
"""Storage unless given, in days of the highest month's demand (the handbook's 3.5.2d)."""
LEAST_SHARE_KEPT = 0.25
"""Beyond this a larger rotor is no cure for furling, and the shortfall is shown instead."""


@dataclass(frozen=True)
class Month:
    """One line of the handbook's Tables 3.4 to 3.6. The wind is None where it is unknown."""

    number: int
    demand_m3_per_day: float
    pumping_height_m: float
    head_loss_m: float
    total_head_m: float
    hydraulic_power_w: float
    measured_wind_m_s: float | None
    hub_wind_m_s: float | None
    wind_power_w_m2: float | None
    reference_area_m2: float


@dataclass(frozen=True)
class Design:
    """A wind pump's sizes by the handbook's monthly method.

    A site without wind data has its months, tank and pipe, and a rotor of 0.
    """

    months: tuple[Month, ...]
    design_month: int
    hub_speed_factor: float
    air_density_kg_m3: float
    energy_coefficient: float
    peak_power_coefficient: float
    required_rotor_diameter_m: float
    rotor_diameter_m: float
    design_wind_speed_m_s: float
    piston: Piston | None
    tank_m3: float
    pipe: Pipe
    kept_percent: float = 100
    """What furling and repairs leave of the design month's output. The rotor makes up the rest."""
    wind_loss_percent: float = 0
    """Of the speed, to trees and buildings. `hub_speed_factor` includes it."""
    least_tower_m: float | None = None
    """That lifts the blades clear of them. None where none is near."""

    @property
    def has_mill(self) -> bool:
        return self.rotor_diameter_m > 0

    @property
    def critical(self) -> Month:
        return self.months[self.design_month - 1]

    @property
    def critical_wind_m_s(self) -> float:
        return self.critical.hub_wind_m_s or 0

    @property
    def rotor_area_m2(self) -> float:
        return swept_area_m2(self.rotor_diameter_m)


def swept_area_m2(diameter_m: float) -> float:
    return math.pi / 4 * diameter_m**2


def design_wind_pump(site: PhysicalSite) -> Design:
    wind, pump, kind = site.wind, site.wind_pump, PUMP_TYPES[site.wind_pump.type]
    factor = hub_factor(site, pump.hub_height_m)
    density = wind.air_density_kg_m3 or air_density_kg_m3(site.altitude_m)
    months = _months(site, factor, density)
    if not site.has_wind:
        return _without_mill(site, months, factor, density)

    choose = min if pump.size_for == "well-yield" else max
    critical = choose((m for m in months if m.demand_m3_per_day), key=lambda m: m.reference_area_m2)
    peak = pump.peak_power_coefficient or kind.peak_power_coefficient(critical.total_head_m)
    speed_m_s = pump.design_wind_speed_m_s or kind.design_speed_ratio * (critical.hub_wind_m_s or 0)
    kept = _share_kept(site, critical, speed_m_s)
    required_area_m2 = critical.reference_area_m2 / (kind.energy_coefficient * peak * kept)
    required_m = math.sqrt(4 / math.pi * required_area_m2)
    rotor_m = pump.rotor_diameter_m or required_m

    piston = None
    if kind.piston:
        speed_m_s, piston = match_piston(
            pump, rotor_m, peak, critical.total_head_m, density, speed_m_s
        )

    return Design(
        months=months,
        design_month=critical.number,
        hub_speed_factor=factor,
        air_density_kg_m3=density,
        energy_coefficient=kind.energy_coefficient,
        peak_power_coefficient=peak,
        required_rotor_diameter_m=required_m,
        rotor_diameter_m=rotor_m,
        design_wind_speed_m_s=speed_m_s,
        piston=piston,
        tank_m3=_tank_m3(site),
        pipe=_pipe(site, critical, pump.air_chambers),
        kept_percent=100 * kept,
        wind_loss_percent=100 * loss_at_hub(site, pump.hub_height_m),
        least_tower_m=least_tower_m(site.siting, rotor_m) or None,
    )


def _without_mill(
    site: PhysicalSite, months: tuple[Month, ...], factor: float, density_kg_m3: float
) -> Design:
    """Return the design for a site without wind data.

    The month that needs most power sets the pipe, whose flow is steady as there is no piston.
    """
    critical = max(months, key=lambda month: month.hydraulic_power_w)
    return Design(
        months=months,
        design_month=critical.number,
        hub_speed_factor=factor,
        air_density_kg_m3=density_kg_m3,
        energy_coefficient=0,
        peak_power_coefficient=0,
        required_rotor_diameter_m=0,
        rotor_diameter_m=0,
        design_wind_speed_m_s=0,
        piston=None,
        tank_m3=_tank_m3(site),
        pipe=_pipe(site, critical, smooth=True),
    )


def _tank_m3(site: PhysicalSite) -> float:
    given_m3 = site.wind_pump.tank_m3
    return TANK_DAYS[site.use] * max(site.water.demand_m3_per_day) if given_m3 is None else given_m3


def _pipe(site: PhysicalSite, month: Month, smooth: bool) -> Pipe:
    given_m = site.water.pipe_length_m
    length_m = max(site.water.lift_m) if given_m is None else given_m
    return size_pipe(month.demand_m3_per_day, month.pumping_height_m, length_m, smooth)


def _share_kept(site: PhysicalSite, month: Month, design_speed_m_s: float) -> float:
    """Return the share of the output that remains after furling and repairs.

    The handbook's coefficients omit both, so its rotor would be too small.
    """
    pump, kind = site.wind_pump, PUMP_TYPES[site.wind_pump.type]
    if pump.size_for == "well-yield":
        return 1
    kept = 1 - pump.downtime_days_per_year / DAYS_PER_YEAR
    if pump.rated_speed_m_s or pump.cut_out_m_s:
        k, calm = (
            site.wind.weibull_k[month.number - 1],
            site.wind.calm_percent[month.number - 1] / 100,
        )
        # The first row is a pump that never furls.
        both = np.ones((2, 1))
        edges, shares = running_classes(
            kind.stop_ratio * design_speed_m_s * both,
            kind.start_ratio * design_speed_m_s * both,
            np.array([[math.inf], [pump.cut_out_m_s or math.inf]]),
            scale_m_s(month.hub_wind_m_s or 0, k, calm) * both,
            k * both,
            calm * both,
        )
        edges[1] = np.minimum(edges[1], pump.rated_speed_m_s or math.inf)
        power_ratio = piston_power_ratio if kind.piston else rotating_power_ratio
        unfurled, furled = mean_over(power_ratio(edges / design_speed_m_s), shares).tolist()
        kept *= furled / unfurled if unfurled > 1e-9 else 1
    return max(kept, LEAST_SHARE_KEPT)


def _months(site: PhysicalSite, factor: float, density_kg_m3: float) -> tuple[Month, ...]:
    water, months = site.water, []
    columns = water.demand_m3_per_day, water.lift_m, water.loss_m, site.wind.monthly_mean_m_s
    for number, (demand, lift_m, loss_m, measured) in enumerate(zip(*columns, strict=True), 1):
        power_w = hydraulic_power_w(demand, lift_m + loss_m)
        hub_m_s = None if measured is None else measured * factor
        wind_w_m2 = None if hub_m_s is None else wind_power_w_m2(hub_m_s, density_kg_m3)
        months.append(
            Month(
                number=number,
                demand_m3_per_day=demand,
                pumping_height_m=lift_m,
                head_loss_m=loss_m,
                total_head_m=lift_m + loss_m,
                hydraulic_power_w=power_w,
                measured_wind_m_s=measured,
                hub_wind_m_s=hub_m_s,
                wind_power_w_m2=wind_w_m2,
                reference_area_m2=power_w / wind_w_m2 if wind_w_m2 and demand else 0,
            )
        )
    return tuple(months)
