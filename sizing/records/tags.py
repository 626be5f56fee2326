"""The list of gridded files, on the page of wind records."""

from typing import Any

from django import template
from django.utils.formats import number_format
from django.utils.translation import gettext

from common.text import quantities
from projects.models.scope import Action
from sizing.models.grids import ClimateGrid
from sizing.readers.grids.record import COMPONENTS

register = template.Library()


@register.inclusion_tag("sizing/grids/_list.html", takes_context=True)
def climate_grids(context: template.Context) -> dict[str, Any]:
    user = context["request"].user
    grids = list(ClimateGrid.objects.permitted(user).select_related("organisation"))
    return {
        "grids": grids,
        "deletable": ClimateGrid.objects.permitted(user, Action.MANAGE),
        "several_owners": len({grid.organisation_id for grid in grids}) > 1,
    }


@register.filter
def as_edge(degrees: float) -> str:
    """Format a grid's edge with all its decimals, and not in whole degrees."""
    return number_format(f"{degrees:g}") + "°"


@register.filter
def grid_contents(grid: ClimateGrid) -> list[str]:
    heights_m = [m for m, (u, _) in COMPONENTS.items() if u in grid.variables]
    if "si10" in grid.variables:
        heights_m = sorted({10.0, *heights_m})
    winds = [
        gettext("Wind at %(height)s") % {"height": quantities.quantity("height_m", height_m)}
        for height_m in heights_m
    ]
    others = {"ssrd": gettext("Solar irradiation"), "t2m": gettext("Air temperature")}
    return winds + [label for name, label in others.items() if name in grid.variables]
