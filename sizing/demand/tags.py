"""The template tag that shows what a stored result's wind pump could supply."""

from collections.abc import Sequence
from typing import Any

from django import template

from sizing.engine.capacity import cattle_l_per_day, could_serve
from sizing.engine.demand import person_l_per_day
from sizing.engine.demand_plan import HECTARES_IN, DemandPlan
from sizing.engine.description import PhysicalSite
from sizing.engine.output import MonthOutput

register = template.Library()


@register.simple_tag
def pump_could_serve(outputs: Sequence[MonthOutput | None], site: PhysicalSite) -> dict[str, Any]:
    plan, air_celsius = site.demand_plan or DemandPlan(), site.sun.air_temperature_celsius
    monthly = [month.output_m3_per_day if month else None for month in outputs]
    served = could_serve(monthly, plan, air_celsius)
    land = served.land_ha
    return {
        "people": served.people,
        "cattle": served.cattle,
        "land": land,
        "areas": land and {key: land.amount / size_ha for key, size_ha in HECTARES_IN.items()},
        "person_l_per_day": person_l_per_day(plan),
        "cattle_l_per_day": cattle_l_per_day(plan),
    }
