"""The template tags that draw a site's heading and tabs."""

from typing import Any

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString

from common.web.addresses import address_of
from exchange.sites import tabs
from projects.access.tags import may
from projects.models.scope import Action

register = template.Library()


def _route(context: template.Context) -> str:
    match = getattr(context.get("request"), "resolver_match", None)
    return match.url_name if match else ""


@register.inclusion_tag("exchange/_site_heading.html", takes_context=True)
def site_heading(context: template.Context, titled: bool = False) -> dict[str, Any]:
    """Show a site's name and tabs. `titled` makes the name the page's title."""
    scenario = context.get("scenario") or getattr(context.get("site"), "chosen", None)
    if not (scenario and context.get("project")):
        return {}
    route = _route(context)
    editing = getattr(context["request"], "granted", None) is Action.EDIT
    return {
        "request": context["request"],
        "scenario": scenario,
        "titled": titled,
        "can_edit": context["can_edit"] if titled else editing or may(context, "edit", scenario),
        "route": route,
        "tabs": tabs.TABS,
        "current": tabs.tab_of(route),
    }


@register.simple_tag(takes_context=True)
def site_part(context: template.Context, route: str, label: str, row: Any = None) -> SafeString:
    """Return a link to a page of a tab, which is for the scenario unless `row` is given."""
    url = address_of(route, (row or context["scenario"]).code)
    current = _route(context) == route
    return format_html(
        '<a class="btn btn-sm btn-{}" href="{}" aria-current="{}">{}</a>',
        *("primary" if current else "plain", url, str(current).lower(), label),
    )
