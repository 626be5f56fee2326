"""What the demand pages show of a plan and a well test, and how the site's inputs compare."""

from typing import Any

from common.text import quantities
from projects.models import Scenario
from sizing.demand import charts
from sizing.engine.demand import Demand, monthly_effective_rain, water_demand
from sizing.engine.demand_plan import DemandPlan
from sizing.engine.livestock import AERMOTOR_L_PER_DAY, MILD_CELSIUS
from sizing.models import SiteSun, SiteWater, SiteWell
from sizing.models.demand import PlannedCrop, PlannedHerd, SiteDemandPlan, SiteWellTest


def plan_summary(scenario: Scenario) -> dict[str, Any]:
    plan = SiteDemandPlan.part_of(scenario) or DemandPlan()
    air_celsius = SiteSun.to_edit(scenario).air_temperature_celsius
    demand, water = water_demand(plan, air_celsius), SiteWater.of(scenario)
    crop_rows = list(PlannedCrop.in_scenario(scenario))
    herd_rows = PlannedHerd.in_scenario(scenario)
    needs_water = any(demand.water_keys()["demand_m3_per_day"])
    differing = _differing_months(demand, water)
    own_m3_per_day = water.demand_m3_per_day if water and differing else None
    months = _months(plan, demand, water)
    return {
        "plan": plan,
        "demand": demand,
        "design_population": round(demand.design_population),
        "water": water,
        "needs_water": needs_water,
        "differing_months": quantities.month_names(differing) if len(differing) < 12 else "",
        "demand_differs": bool(differing),
        "land_differs": water
        and (water.use, water.area_ha) != (demand.use, demand.water_keys()["area_ha"]),
        "months": months,
        "peak": max(months, key=lambda month: month["total_m3_per_day"]),
        "has_air_temperature": bool(air_celsius),
        "mild_celsius": MILD_CELSIUS,
        "herds": [
            {
                "row": row,
                "herd": herd,
                "need_m3_per_day": min(need),
                "most_m3_per_day": max(need),
                "makers_l_per_day": AERMOTOR_L_PER_DAY.get(herd.species),
            }
            for row, herd, need in zip(
                herd_rows, plan.livestock, demand.herds_m3_per_day, strict=False
            )
        ],
        "crops": [
            {
                "row": row,
                "planting": planting,
                "harvest": crop.calendar[-1],
                "peak_m3_per_day": max(crop.demand_m3_per_day),
            }
            for row, planting, crop in zip(crop_rows, plan.crops, demand.crops, strict=False)
        ],
        "demand_chart": charts.demand_chart(demand, own_m3_per_day),
        "calendar_chart": charts.calendar_chart(demand, [str(row) for row in crop_rows]),
    }


def _differing_months(demand: Demand, water: SiteWater | None) -> list[int]:
    if water is None:
        return []
    pairs = zip(demand.water_keys()["demand_m3_per_day"], water.demand_m3_per_day, strict=True)
    return [month for month, (built, own) in enumerate(pairs, 1) if built != round(own, 3)]


def _months(plan: DemandPlan, demand: Demand, water: SiteWater | None) -> list[dict[str, Any]]:
    columns: dict[str, Any] = {
        "number": range(1, 13),
        "people_m3_per_day": demand.people_m3_per_day,
        "livestock_m3_per_day": demand.livestock_m3_per_day,
        "crops_m3_per_day": demand.crops_m3_per_day,
        "total_m3_per_day": demand.total_m3_per_day,
    }
    if plan.climate:
        columns["et0_mm_per_day"] = plan.climate.et0_mm_per_day
        columns["rain_mm_per_month"] = monthly_effective_rain(plan.climate)
    if water:
        columns["site_m3_per_day"] = water.demand_m3_per_day
    return [{name: values[index] for name, values in columns.items()} for index in range(12)]


def well_summary(scenario: Scenario) -> dict[str, Any]:
    return {"test": SiteWellTest.part_of(scenario), "well": SiteWell.of(scenario)}
