"""The template tags for a portfolio's list and for the basis of its totals."""

from html import escape
from typing import Any

from django import template
from django.utils.safestring import SafeString

from common.text import quantities
from projects.models import Result
from sizing.engine.demand_plan import PERSON_L_PER_DAY

register = template.Library()


@register.inclusion_tag("exchange/portfolio/_assumptions.html")
def portfolio_assumptions(fuel: bool = True) -> dict[str, Any]:
    return {"person_l_per_day": PERSON_L_PER_DAY, "fuel": fuel}


@register.filter
def figure_cells(result: Result | None) -> SafeString:
    """Write a listed site's figures here, as a template's cells would take twice as long."""
    figures = [quantities.UNKNOWN] * 6
    if result:
        figures = [
            quantities.money_per("m3", result.unit_cost, result.currency),
            quantities.quantity("wind_extra_percent", result.wind_extra_percent),
            quantities.money(result.investment, result.currency),
            str(result.price_year or quantities.UNKNOWN),
            quantities.quantity("m3_per_year", result.required_m3),
            quantities.quantity("unmet_percent", result.system.get("unmet_percent")),
        ]
    cells = '</td> <td class="num d-none d-lg-table-cell">'.join(map(escape, figures))
    return SafeString(f'<td class="num">{cells}</td>')
