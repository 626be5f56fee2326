"""Each option's value on the built-in criteria, from the appraisal."""

import math
from dataclasses import dataclass, field

from economics.engine.appraisal import Appraisal, OptionResult
from economics.engine.costs import Costs
from economics.engine.description import Option, SiteDescription
from economics.engine.lifecycle.choices import LeftOut
from sizing.engine.design import Design
from sizing.engine.duty import (
    DAYLIGHT_HOURS,
    FUEL_KWH_PER_L,
    Duty,
    array_irradiation_kwh_m2_per_day,
    setting,
)
from sizing.engine.hydraulics import hydraulic_power_w, yearly
from sizing.engine.mills import mills_of
from sizing.engine.pump_choice import ENGINES, FUELLED, HUMAN_POWERED
from sizing.engine.weibull import scale_m_s
from sizing.engine.wind import wind_power_w_m2

KWH_PER_HP_HOUR = 0.7457


@dataclass(frozen=True)
class Measures:
    """The options' values on the built-in criteria, which do not depend on the weights."""

    values: dict[str, dict[str, float | None]]
    """By option, then by built-in criterion."""
    ruled_out: tuple[LeftOut, ...]
    pairs: dict[str, dict[str, float]] = field(default_factory=dict)
    """By system of two pumps, each option's share of its water."""
    site_answer: str | None = None


def measure(site: SiteDescription, appraisal: Appraisal) -> Measures:
    pairs = zip(site.option, appraisal.options, strict=True)
    return Measures(
        {o.name: _values(site, appraisal, o, result) for o, result in pairs if result.ranked},
        tuple(LeftOut(o.name, o.reasons) for o in appraisal.options if not o.ranked),
    )


def _values(
    site: SiteDescription, appraisal: Appraisal, option: Option, result: OptionResult
) -> dict[str, float | None]:
    assert result.costs is not None
    assert result.duty is not None
    duty, design = result.duty, appraisal.design
    if option.technology == "wind":
        design = mills_of(site, design, appraisal.outputs, option).design
    heads_m = [month.total_head_m for month in design.months]
    lifted_kwh = yearly(map(hydraulic_power_w, duty.delivered_m3_per_day, heads_m)) * 24 / 1000
    return built_in_values(
        result.costs,
        result.unit_cost,
        result.cost_per_ha,
        lifted_kwh,
        _capacity_m3_per_day(site, appraisal, option, duty),
        efficiency(site, design, option, duty.mills, duty.energy, lifted_kwh),
    )


def built_in_values(
    costs: Costs,
    unit_cost: float | None,
    cost_per_ha: float | None,
    lifted_kwh: float,
    capacity_m3_per_day: float,
    power_efficiency: float,
) -> dict[str, float | None]:
    return {
        "unit-cost": unit_cost,
        "cost-per-ha": cost_per_ha,
        "capital-cost": max(0, costs.capital_cost),
        "cost-per-hp-hour": costs.annual_cost * KWH_PER_HP_HOUR / lifted_kwh,
        "output-hp-hours": lifted_kwh / KWH_PER_HP_HOUR,
        "capacity": capacity_m3_per_day,
        "power-efficiency": 100 * power_efficiency,
    }


def _capacity_m3_per_day(
    site: SiteDescription, appraisal: Appraisal, option: Option, duty: Duty
) -> float:
    """Return the most water that the pump could deliver on a day of the design month."""
    month = appraisal.design.design_month - 1
    if option.technology == "wind":
        output = mills_of(site, appraisal.design, appraisal.outputs, option).outputs[month]
        return output.output_m3_per_day if output else 0
    if option.technology == "solar":
        hours = (array_irradiation_kwh_m2_per_day(site) or (0,) * 12)[month]
    elif option.technology in ENGINES:
        hours = option.max_hours_per_day or 24
    else:
        hours = (
            DAYLIGHT_HOURS
            if option.technology in HUMAN_POWERED
            else setting(option, "hours_per_day")
        )
    most_m3 = 24 * (site.well.yield_m3_per_hour or math.inf)
    return min(hours * duty.water_m3 / duty.running_hours, most_m3)


def efficiency(
    site: SiteDescription,
    design: Design,
    option: Option,
    mills: int,
    energy: float,
    lifted_kwh: float,
) -> float:
    """Return the share of the input energy that is transferred to the water."""
    if option.technology == "wind":
        return lifted_kwh / (mills * _wind_kwh(site, design))
    if option.technology in ENGINES:
        return lifted_kwh / (energy * (FUEL_KWH_PER_L if option.technology in FUELLED else 1))
    key = "subsystem_efficiency" if option.technology == "solar" else "pump_efficiency"
    return setting(option, key)


def _wind_kwh(site: SiteDescription, design: Design) -> float:
    """Return the wind energy through the rotor in the months that have a demand."""
    powers_w_m2 = []
    columns = design.months, site.wind.weibull_k, site.wind.calm_percent
    for month, k, calm_percent in zip(*columns, strict=True):
        mean_m_s = (month.hub_wind_m_s or 0) if month.demand_m3_per_day else 0
        scale = scale_m_s(mean_m_s, k, calm_percent / 100)
        windy_w_m2 = wind_power_w_m2(scale, design.air_density_kg_m3) * math.gamma(1 + 3 / k)
        powers_w_m2.append(windy_w_m2 * (1 - calm_percent / 100))
    return yearly(powers_w_m2) * design.rotor_area_m2 * 24 / 1000
