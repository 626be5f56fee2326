"""The view of the hourly method's settings."""

from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from projects.access import Request, needs
from projects.models import Scenario
from projects.models.scope import Action
from projects.sites.editing import inputs_page, posted
from sizing.inputs.hourly_forms import HourlyForm


@needs(Action.EDIT, Scenario)
def hours_settings(request: Request, scenario: Scenario) -> HttpResponse:
    hours = reverse("hours", args=[scenario.code])
    form = HourlyForm(posted(request), scenario)
    return inputs_page(
        request,
        scenario,
        [form],
        hours,
        "projects/step.html",
        title=_("Hourly settings"),
        back=hours,
    )
