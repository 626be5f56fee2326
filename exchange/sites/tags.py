"""The template tag that lists a site's inputs on its Inputs page."""

from django import template

from economics.engine.description import SiteDescription
from exchange.documents.inputs import Group, input_groups

register = template.Library()

_EDITED_AT = {
    "water": "water",
    "well": "water",
    "well_test": "well-test",
    "demand_plan": "demand",
    "wind": "wind",
    "siting": "wind-siting",
    "sun": "wind",
    "wind_pump": "wind-pump",
    "hourly": "hours-settings",
    "money": "money",
    "owned": "money",
    "scheme": "money",
    "catalogue": "site-catalogue",
}
"""The route of each table's form. The money questions show their own inputs."""


@register.simple_tag
def site_inputs(site: SiteDescription) -> list[tuple[Group, str]]:
    """Return each table of inputs except the pumps, with the route that edits it, if any."""
    groups = ((group, group.inputs[0].path[:-1]) for group in input_groups(site))
    return [
        (group, _EDITED_AT[str(table[0])] if table else "")
        for group, table in groups
        if not table or table[0] in _EDITED_AT
    ]


@register.simple_tag
def pump_inputs(site: SiteDescription, name: str) -> Group | None:
    number = next((n for n, option in enumerate(site.option) if option.name == name), None)
    return None if number is None else next(input_groups(site, ("option", number)), None)
