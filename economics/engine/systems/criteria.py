"""Each system's value on the built-in criteria, from its own costs, sizes and water."""

import math

from economics.engine.description import SiteDescription
from economics.engine.lifecycle.choices import LeftOut
from economics.engine.ranking.criteria import Measures, built_in_values, efficiency
from economics.engine.systems.equipment import Equipment
from economics.engine.systems.results import Recommendation, SystemPump, SystemResult
from sizing.engine.design import design_wind_pump
from sizing.engine.hydraulics import hydraulic_power_w, yearly
from sizing.engine.wind_options import with_wind_pump


def water_shares(system: SystemResult) -> dict[str, float]:
    """Return each pump's share of the water delivered. A back-up causes no overflow."""
    first, last = system.pumps[0], system.pumps[-1]
    if first is last:
        return {first.option: 1}
    whole_m3 = (first.pumped_m3 or 0) + (last.pumped_m3 or 0)
    if last.flow_m3_per_hour is not None:
        whole_m3 = system.water_m3 or 0
    share = min(1, (last.pumped_m3 or 0) / whole_m3) if whole_m3 else 0
    return {first.option: 1 - share, last.option: share}


def measure_systems(site: SiteDescription, recommendation: Recommendation) -> Measures:
    ranked = [system for system in recommendation.ranking if system.water_m3]
    months = design_wind_pump(site).months
    watts = yearly(hydraulic_power_w(m.demand_m3_per_day, m.total_head_m) for m in months)
    kwh_per_m3 = watts * 24 / 1000 / yearly(month.demand_m3_per_day for month in months)
    return Measures(
        {system.name: _values(site, system, kwh_per_m3) for system in ranked},
        tuple(LeftOut(s.name, s.reasons) for s in recommendation.systems if s not in ranked),
        {system.name: water_shares(system) for system in ranked if len(system.pumps) > 1},
        recommendation.chosen or recommendation.best,
    )


def _values(
    site: SiteDescription, system: SystemResult, kwh_per_m3: float
) -> dict[str, float | None]:
    assert system.costs is not None
    lifted_kwh, shares = kwh_per_m3 * (system.water_m3 or 0), water_shares(system)
    most_m3, area_ha = 24 * (site.well.yield_m3_per_hour or math.inf), site.water.area_ha
    return built_in_values(
        system.costs,
        system.unit_cost,
        system.costs.annual_cost / area_ha if area_ha else None,
        lifted_kwh,
        min(most_m3, sum(_capacity_m3_per_day(site, pump) for pump in system.pumps)),
        sum(
            share * _efficiency(site, pump, share * lifted_kwh)
            for pump in system.pumps
            if (share := shares[pump.option])
        ),
    )


def _capacity_m3_per_day(site: SiteDescription, pump: SystemPump) -> float:
    """Return a pump's daily capacity.

    For wind and solar pumps it is the mean of the days with a demand. For other pumps it is the
    output of the longest working day.
    """
    if pump.flow_m3_per_hour is not None:
        return pump.flow_m3_per_hour * (pump.max_hours_per_day or 24)
    return (pump.pumped_m3 or 0) / yearly(bool(m3) for m3 in site.water.demand_m3_per_day)


def _efficiency(site: SiteDescription, pump: SystemPump, lifted_kwh: float) -> float:
    each = Equipment.of(site, next(o for o in site.option if o.name == pump.option))
    if pump.technology == "wind":
        sizes = {"rotor_diameter_m": pump.rotor_diameter_m, "hub_height_m": pump.hub_height_m}
        site = with_wind_pump(each.site, each.site.wind_pump.model_copy(update=sizes))
    design = design_wind_pump(site)
    return efficiency(site, design, each.option, pump.count, pump.energy or 0, lifted_kwh)
