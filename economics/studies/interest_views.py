"""The view that starts the interest rate sweep."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from economics.studies.interest_job import InterestSweep
from projects.access import Request, needs
from projects.models import Scenario
from projects.models.scope import Action


@needs(Action.EDIT, Scenario)
@require_POST
def interest_sweep(request: Request, scenario: Scenario) -> HttpResponse:
    if scenario.result is None:
        messages.error(request, _("Complete the site first."))
    elif not scenario.jobs.active().filter(kind=InterestSweep.name).exists():
        InterestSweep.start(scenario, request.user)
    site = scenario.site
    return redirect(f"{site.project.get_absolute_url()}?site={site.code}#sweep")
