"""An installation as a site's answer describes it, and the output that the answer predicts."""

import calendar
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

from economics.engine.systems.results import Recommendation, SystemResult
from monitoring.engine.comparison import PlannedPerformance, predicted_m3_per_day
from monitoring.engine.description import Built, applies
from monitoring.engine.periods import Period
from sizing.engine.design import design_wind_pump
from sizing.engine.pump_choice import MILL_SIZES
from sizing.engine.wind_options import wind_pump_of, with_wind_pump

_DECIMALS = {
    **{"rotor_diameter_m": 2, "hub_height_m": 1, "cylinder_mm": 1, "stroke_mm": 1},
    **{"peak_wp": 0, "rated_kw": 2, "flow_m3_per_hour": 2},
}
_MEAN_YEAR = 2001
"""Any year of 365 days."""
_COST_KEYS = {"tank_m3": "tank_cost", "pipe_m": "piping_cost"}


def system_of(answer: Recommendation, technologies: Collection[str]) -> SystemResult | None:
    """Return the site's answer if it has these pumps, or else the best costed system that does."""
    systems = (answer.answer, *answer.systems)
    alike = (s for s in systems if s and sorted(s.technologies) == sorted(technologies))
    return next((system for system in alike if system.costs), None)


def as_planned(plan: PlannedPerformance, technologies: Collection[str]) -> dict[str, Any]:
    """Return the keys of an installation that is built exactly as planned."""
    site, design = plan.site, plan.appraisal.design
    month, depths_m = design.critical, site.water.depth_m
    level_m = depths_m[month.number - 1] if depths_m else month.pumping_height_m
    keys = {
        "water_level_m": round(level_m, 2),
        "discharge_head_m": round(month.total_head_m - level_m, 2),
        "well_yield_m3_per_hour": site.well.yield_m3_per_hour,
        "currency": plan.currency or "USD",
        "air_density_kg_m3": round(design.air_density_kg_m3, 2),
        **site.wind_pump.model_dump(include={"type", "rated_speed_m_s", "cut_out_m_s"}),
    }
    if plan.system:
        keys |= _sizes(plan.system) | _costs(plan.system)
    elif site.has_wind and "wind" in technologies:
        keys |= {
            "rotor_diameter_m": round(design.rotor_diameter_m, 2),
            "hub_height_m": site.wind_pump.hub_height_m,
            "cylinder_mm": design.piston and round(design.piston.cylinder_mm),
            "stroke_mm": design.piston and round(design.piston.stroke_mm),
            "tank_m3": round(design.tank_m3, 1),
        }
    return {key: value for key, value in keys.items() if applies(key, technologies)}


def _sizes(system: SystemResult) -> dict[str, Any]:
    keys: dict[str, Any] = {"tank_m3": system.tank_m3 and round(system.tank_m3, 1)}
    for pump in system.pumps:
        for key, decimals in _DECIMALS.items():
            if (size := getattr(pump, key)) and applies(key, [pump.technology]):
                keys[key] = round(size, decimals) or size
        keys |= {
            key: pump.count for key in ("wind_pumps", "count") if applies(key, [pump.technology])
        }
        keys |= {"type": pump.wind_pump_type} if pump.wind_pump_type else {}
        keys |= {"make": pump.model} if pump.model else {}
    return keys


def _costs(system: SystemResult) -> dict[str, float]:
    of_pump = {
        p.option: "windmill_cost" if p.technology == "wind" else "pump_cost" for p in system.pumps
    }
    costs: dict[str, float] = defaultdict(float)
    for line in system.costs.components if system.costs else ():
        works = _COST_KEYS.get(line.per or "", "works_cost")
        costs[of_pump.get(line.option or "", works)] += line.investment
    return {key: round(cost, 2) for key, cost in costs.items() if cost}


def with_the_systems_mill(plan: PlannedPerformance) -> PlannedPerformance:
    """Return the plan with the search's windmill as its monthly design, if the system has one."""
    mill = (
        next((p for p in plan.system.pumps if p.technology == "wind"), None)
        if plan.system
        else None
    )
    if mill is None:
        return plan
    option = next(option for option in plan.site.option if option.name == mill.option)
    sizes = dict.fromkeys(MILL_SIZES) | {
        "rotor_diameter_m": mill.rotor_diameter_m,
        "design_wind_speed_m_s": mill.design_wind_speed_m_s,
        "hub_height_m": mill.hub_height_m,
        "wind_pump_type": mill.wind_pump_type,
        "downtime_days_per_year": min(mill.downtime_days_per_year, 364),
    }
    if plan.site.wind_pump.curve:
        sizes["design_wind_speed_m_s"] = None
    site = with_wind_pump(plan.site, wind_pump_of(plan.site, option.model_copy(update=sizes)))
    return replace(
        plan, site=site, appraisal=replace(plan.appraisal, design=design_wind_pump(site))
    )


def in_the_measured_wind(
    plan: PlannedPerformance, built: Built, periods: Sequence[Period]
) -> list[float] | None:
    """Return the planned windmills' m³ a day in each period's measured wind.

    It is None for any other system, and for a turbine's power curve.
    """
    if not (built.is_wind_alone and plan.site.has_wind and periods):
        return None
    mill = plan.system.pumps[0] if plan.system else None
    if mill and any(o.power_curve for o in plan.site.option if o.name == mill.option):
        return None
    return [(mill.count if mill else 1) * flow for flow in predicted_m3_per_day(plan, periods)]


def in_a_mean_year(plan: PlannedPerformance, periods: Sequence[Period]) -> list[float] | None:
    """Return the planned system's m³ a day in each period's month, or else over the year."""
    if (system := plan.system) is None:
        return None
    if system.summary is None:
        return [sum(pump.pumped_m3 or 0 for pump in system.pumps) / 365] * len(periods)
    months = {
        m.number: m.pumped_m3 / calendar.monthrange(_MEAN_YEAR, m.number)[1]
        for m in system.summary.months
    }
    return [months.get((p.start + (p.end - p.start) / 2).month, 0) for p in periods]
