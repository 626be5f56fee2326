"""The views of the trees and buildings around a site's wind pump."""

from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from projects.access import Request, needs
from projects.deleting.views import delete_page
from projects.models import Scenario
from projects.models.scope import Action
from projects.sites.editing import inputs_page, posted
from sizing.inputs.siting_forms import DirectionsForm, ObstacleForm
from sizing.models.siting import SiteObstacle, recorded_rose


def _list_url(scenario: Scenario) -> str:
    return reverse("wind-siting", args=[scenario.code])


@needs(Action.EDIT, Scenario)
def siting(request: Request, scenario: Scenario) -> HttpResponse:
    return inputs_page(
        request,
        scenario,
        [DirectionsForm(posted(request), scenario)],
        template="sizing/siting.html",
        title=_("Trees and buildings"),
        intro=_(
            "Trees and buildings slow the wind and determine the minimum tower height. Enter each "
            "obstacle that is nearer than about thirty times its height. Scattered obstacles "
            "further away are covered by the choice of terrain."
        ),
        button=_("Save and see the answer"),
        obstacles=SiteObstacle.in_scenario(scenario),
        has_recorded_rose=bool(recorded_rose(scenario)),
    )


def _row_page(request: Request, form: ObstacleForm, title: str) -> HttpResponse:
    row, back = form.instance, _list_url(form.scenario)
    delete_url = row.pk and reverse("wind-obstacle-delete", args=[row.code])
    return inputs_page(
        request, form.scenario, [form], back, title=title, back=back, delete_url=delete_url
    )


@needs(Action.EDIT, Scenario)
def obstacle_new(request: Request, scenario: Scenario) -> HttpResponse:
    return _row_page(request, ObstacleForm(posted(request), scenario), _("New obstacle"))


@needs(Action.EDIT, SiteObstacle)
def obstacle(request: Request, row: SiteObstacle) -> HttpResponse:
    return _row_page(request, ObstacleForm(posted(request), row.siting.scenario, row), str(row))


@needs(Action.EDIT, SiteObstacle)
def obstacle_delete(request: Request, row: SiteObstacle) -> HttpResponse:
    return delete_page(request, row, _list_url(row.siting.scenario))
