"""The addresses of release 0.1.0's searches, whose work the Answer page has taken over."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from projects.access import Request, needs
from projects.models import Job, Scenario
from projects.models.scope import Action

SEARCHES = ("least-cost", "fuel-saver", "wind-and-solar", "least-cost-solar")


@needs(Action.VIEW, Scenario)
def search(request: Request, scenario: Scenario) -> HttpResponse:
    return redirect(scenario)


@needs(Action.EDIT, Job)
@require_POST
def adopt(request: Request, job: Job) -> HttpResponse:
    text = _(
        "Nothing was changed. Windwell now sizes every system for the lowest cost each time that "
        "the site is saved."
    )
    messages.info(request, text)
    return redirect(job.scenario or "home")
