"""The template tag that explains the basis of a portfolio's totals."""

from typing import Any

from django import template

from sizing.engine.demand_plan import PERSON_L_PER_DAY

register = template.Library()


@register.inclusion_tag("exchange/portfolio/_assumptions.html")
def portfolio_assumptions(fuel: bool = True) -> dict[str, Any]:
    return {"person_l_per_day": PERSON_L_PER_DAY, "fuel": fuel}
