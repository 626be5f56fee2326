"""Deleting a gridded file. It is uploaded and listed with the wind records."""

from django.http import HttpResponse

from projects.access import Request, needs
from projects.deleting.views import delete_page
from projects.models.scope import Action
from sizing.models.grids import ClimateGrid


@needs(Action.MANAGE, ClimateGrid)
def grid_delete(request: Request, grid: ClimateGrid) -> HttpResponse:
    return delete_page(request, grid, grid.get_absolute_url())
