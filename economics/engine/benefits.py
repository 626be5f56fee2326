"""The benefits of a site's pump, as figures that can be added up over a portfolio."""

from common.engine.moved import forward_moved_names
from economics.engine.systems.results import Recommendation, SystemResult
from sizing.engine.demand import water_demand
from sizing.engine.demand_plan import PERSON_L_PER_DAY
from sizing.engine.description import PhysicalSite
from sizing.engine.hydraulics import DAYS_PER_YEAR, yearly
from sizing.engine.pump_choice import FUELLED


def people_served(site: PhysicalSite, water_m3: float) -> float:
    """Return the number of people whom the pump's water serves.

    With a demand plan, this is the plan's people in the design year times the share of its water
    that is supplied. Without a plan, a water supply serves one person for each 40 litres a day.
    """
    plan = site.demand_plan
    if plan and (plan.people or plan.livestock or plan.crops):
        if not plan.people or not plan.people.count:
            return 0.0
        needed_m3 = yearly(water_demand(plan, site.sun.air_temperature_celsius).total_m3_per_day)
        return plan.people.design_count * min(1.0, water_m3 / needed_m3)
    if site.use == "irrigation":
        return 0.0
    return 1000 * water_m3 / DAYS_PER_YEAR / PERSON_L_PER_DAY


def system_fuel_saved_l(recommendation: Recommendation, system: SystemResult) -> float | None:
    """Return the litres of fuel that a system saves, after what its back-up burns."""
    if set(system.technologies) <= set(FUELLED):
        return 0.0
    alone = (s for fuel in FUELLED for s in recommendation.systems if s.technologies == (fuel,))
    engine = next((s for s in alone if s.water_m3), None)
    if engine is None or not engine.water_m3:
        return None
    instead_l = (engine.pumps[0].energy or 0) / engine.water_m3 * (system.water_m3 or 0)
    burnt_l = sum(pump.energy or 0 for pump in system.pumps if pump.technology in FUELLED)
    return max(0.0, instead_l - burnt_l)


__getattr__ = forward_moved_names(__name__)
