"""Template tags for a wind pump's design, charts and worksheets."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django import template
from django.utils.translation import gettext

from common.text import quantities
from projects.models import Scenario
from sizing.engine import modelled_wind
from sizing.engine.description import PhysicalSite, Water
from sizing.engine.duty import array_irradiation_kwh_m2_per_day
from sizing.engine.pump_types import PUMP_TYPES
from sizing.models import SiteWind
from sizing.pumps import charts
from sizing.pumps.wording import catalogue_words, format_name, obstacle_label, terrain_label
from sizing.records import using

register = template.Library()

register.filter(catalogue_words)
register.filter(format_name)
register.filter(obstacle_label)
register.filter(terrain_label)
register.filter(quantities.month_names)
register.simple_tag(charts.output_chart)
register.simple_tag(charts.monthly_chart)
register.simple_tag(charts.pump_size_chart)


@register.filter
def pump_type_label(key: str) -> str:
    return gettext(PUMP_TYPES[key].label)


@register.inclusion_tag("sizing/_sheet_line.html")
def sheet_line(label: str, holder: Any, name: str) -> dict[str, Any]:
    """A worksheet's line for the quantity `name` of `holder`."""
    return {"label": label, "holder": holder, "name": name}


@register.filter
def deepest_level(water: Water) -> dict[str, float | None]:
    return {"depth_m": max(water.depth_m or (), default=None)}


@register.filter
def sunshine_range(site: PhysicalSite) -> dict[str, float]:
    months = array_irradiation_kwh_m2_per_day(site)
    return {"low_kwh_m2_per_day": min(months), "high_kwh_m2_per_day": max(months)} if months else {}


@register.simple_tag
def modelled_wind_caution() -> str:
    return quantities.say(modelled_wind.CAUTION)


@register.filter
def as_step(step_s: int) -> str:
    if step_s > 3600:
        return quantities.quantity("hours", step_s / 3600)
    return quantities.quantity("minutes", step_s / 60)


@register.filter
def as_degrees(coordinate_deg: float) -> str:
    return quantities.with_unit("deg", quantities.digits(coordinate_deg, 2))


@register.filter
def iso_day(text: str) -> date:
    return date.fromisoformat(text)


@register.filter
def paired(first: Iterable[Any], second: Iterable[Any]) -> list[tuple[Any, Any]]:
    return list(zip(first, second, strict=True))


@register.inclusion_tag("sizing/_record_in_use.html")
def record_in_use(scenario: Scenario) -> dict[str, Any]:
    wind = SiteWind.to_edit(scenario)
    wind.scenario = scenario
    return using.record_in_use(wind)
