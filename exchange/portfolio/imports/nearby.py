"""The new rows of an import that are very close to another row or to an existing site."""

from typing import Any

from common.engine.distances import distance_km
from exchange.engine.register_rows import LocatedSite, near_duplicates, point_of
from exchange.engine.site_columns import PLACE
from exchange.portfolio.imports.planning import SitesPlan
from projects.models import Project

GROUPS_SHOWN = 20
PLACES_A_GROUP = 6


def nearby_groups(project: Project, plan: SitesPlan) -> list[list[LocatedSite]]:
    rows = [
        LocatedSite(place["name"], point, place.get("seen_on") or "", step.row.line)
        for step in plan.new
        if (point := point_of(place := step.after[PLACE]))
    ]
    if not rows:
        return []
    placed = project.sites.alive().exclude(latitude_deg=None).exclude(longitude_deg=None)
    sites: Any = placed.order_by("pk").values_list("name", "latitude_deg", "longitude_deg")
    return near_duplicates([*(LocatedSite(name, (lat, lon)) for name, lat, lon in sites), *rows])


def repeated_lines(groups: list[list[LocatedSite]]) -> set[int]:
    """Return the lines that are left out if each group is imported as one point."""
    return {place.line for group in groups for place in group[1:] if place.line}


def to_store(groups: list[list[LocatedSite]]) -> dict[str, Any]:
    """Return the first groups for the preview, with each place's distance from the one kept."""
    shown = [
        [
            (place.name, place.line, 1000 * float(distance_km(group[0].point, place.point)))
            for place in group[:PLACES_A_GROUP]
        ]
        for group in groups[:GROUPS_SHOWN]
    ]
    return {"groups": shown, "count": len(groups), "rows": len(repeated_lines(groups))}
