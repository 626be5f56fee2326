"""The views of a portfolio's map, dashboard and downloads."""

from django.conf import settings
from django.db.models import QuerySet
from django.http import HttpResponse, JsonResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from common.spreadsheets import CSV_TYPE
from common.web.downloads import download
from exchange.portfolio import exports, map_points, totals
from exchange.portfolio.filters import ProjectSites
from projects.access import Request, needs
from projects.models import Project, Site
from projects.models.scope import Action


def _filtered(request: Request, project: Project) -> ProjectSites:
    return ProjectSites(request.GET, project)


@needs(Action.VIEW, Project)
@require_safe
def site_map(request: Request, project: Project) -> HttpResponse:
    """Show the map. With `described`, return what its pop-ups and table say of those sites."""
    if "described" in request.GET:
        return JsonResponse(map_points.described(project.sites.alive(), request.GET["described"]))
    found, colouring = _filtered(request, project), request.GET.get("colour", "")
    colouring = colouring if colouring in map_points.COLOURINGS else "pump"
    drawn = map_points.points_of(found.sites, colouring)
    drawn |= {
        "tile_url": settings.MAP_TILE_URL,
        "tile_credit": settings.MAP_TILE_CREDIT,
    }
    context = {"project": project, "tab": "map", "filter": found, "drawn": drawn}
    choices = {"colouring": colouring, "colourings": map_points.COLOURINGS}
    return render(request, "exchange/portfolio/map.html", context | choices)


@needs(Action.VIEW, Project)
@require_safe
def dashboard(request: Request, project: Project) -> HttpResponse:
    found = _filtered(request, project)
    groups = totals.money_groups(found)
    context = {
        "project": project,
        "tab": "dashboard",
        "filter": found,
        "groups": groups,
        "overall": totals.overall(found, groups),
        "charts": totals.charts_of(groups),
    }
    return render(request, "exchange/portfolio/dashboard.html", context)


def sites_file(project: Project, sites: QuerySet[Site], ending: str) -> HttpResponse:
    if ending == "csv":
        return download(exports.as_csv(sites), CSV_TYPE, project.name, ending)
    return download(exports.as_geojson(sites), exports.GEOJSON_TYPE, project.name, ending)


@needs(Action.VIEW, Project)
@require_safe
def export(request: Request, project: Project, ending: str) -> HttpResponse:
    return sites_file(project, _filtered(request, project).sites, ending)
