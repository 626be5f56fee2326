"""Quantities, messages and charts in templates. Every template has these without loading them."""

import json
import uuid
from collections.abc import Mapping
from typing import Any

from django import template
from django.core.serializers.json import DjangoJSONEncoder
from django.urls import get_script_prefix
from django.utils.dates import MONTHS, MONTHS_3
from django.utils.html import format_html
from django.utils.safestring import SafeString

from common.charts import Chart, tables
from common.charts.plotly_figure import figure
from common.charts.plotly_script import map_styles_id
from common.forms.fields import typed_in
from common.text import default_names, preferences, quantities
from common.text.model_estimates import DEFINITION, definition_for
from common.web.addresses import address_of

register = template.Library()

register.filter("say", quantities.say)
register.filter("money", quantities.money)
register.filter(default_names.named)
register.filter("unit", quantities.symbol)
register.simple_tag(typed_in)
register.simple_tag(map_styles_id)
register.simple_tag(preferences.current_system, name="unit_system")


def _value(holder: Any, name: str) -> Any:
    return holder.get(name) if isinstance(holder, Mapping) else getattr(holder, name, None)


@register.filter
def q(holder: Any, name: str) -> str:
    """Format a quantity with its unit, as in `{{ design|q:"tank_m3" }}`."""
    return quantities.quantity(name, _value(holder, name))


@register.filter
def n(holder: Any, name: str) -> str:
    """Format a quantity without its unit, for a table whose heading has the unit."""
    return quantities.number(name, _value(holder, name))


@register.filter
def as_quantity(value: Any, name: str) -> str:
    return quantities.quantity(name, value)


@register.filter
def with_metric(value: Any, name: str) -> str:
    return quantities.with_metric(name, value)


@register.filter
def as_number(value: Any, name: str) -> str:
    return quantities.number(name, value)


@register.filter
def unit_cost(value: Any, currency: str = "") -> str:
    return quantities.money_per("m3", value, currency)


@register.simple_tag
def money_per(name: str, value: Any, currency: str = "") -> str:
    return quantities.money_per(name, value, currency)


@register.filter
def month_name(number: int) -> str:
    return str(MONTHS[number])


@register.filter
def short_month(number: int) -> str:
    return str(MONTHS_3[number]).capitalize()


@register.filter
def json_data(value: Any, element_id: str) -> SafeString:
    """Return what `json_script` does, without spaces and several times faster for a large map."""
    text = json.dumps(value, cls=DjangoJSONEncoder, separators=(",", ":"))
    for sign in "<>&":
        text = text.replace(sign, f"\\u{ord(sign):04X}")
    element = '<script id="{}" type="application/json">{}</script>'
    return format_html(element, element_id, SafeString(text))


@register.inclusion_tag("common/_chart.html")
def chart(described: Chart | None) -> dict[str, Any]:
    if not described:
        return {}
    described = described.in_units()
    return {
        "chart": described,
        "figure": figure(described),
        "tables": tables.tables(described),
        "marks": tables.marks(described),
        "id": f"chart-{uuid.uuid4().hex}",
    }


@register.inclusion_tag("common/_preferences.html", takes_context=True)
def preferences_form(context: template.Context) -> dict[str, Any]:
    request = context.get("request")
    return {
        "csrf_token": context.get("csrf_token"),
        "next": request and request.get_full_path(),
        "languages": preferences.languages(),
        "systems": preferences.SYSTEMS.items(),
    }


@register.filter
def section_of(path: str) -> str:
    """Return the first step of a path, by which the top bar marks the current link."""
    return path.removeprefix(get_script_prefix()).partition("/")[0]


@register.simple_tag(takes_context=True)
def top_link(context: template.Context, route: str, label: str) -> SafeString:
    """Return a link of the top bar, marked if the page is in its `section`."""
    url = address_of(route)
    current = context["section"] == section_of(url)
    return format_html('<a href="{}" aria-current="{}">{}</a>', url, str(current).lower(), label)


@register.simple_block_tag
def defining_estimates(content: SafeString) -> SafeString:
    """End the content with the meaning of “model-estimated”, if it uses that term unexplained."""
    return content + estimates_note() if definition_for(content) else content


@register.simple_tag
def estimates_note() -> SafeString:
    """Return the paragraph that defines “model-estimated”."""
    return format_html('<p class="small text-body-secondary">{}</p>', DEFINITION)
