"""The page that gets climate data for one site. The list of sites has a bulk action for many."""

from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from common.engine.messages import InputError
from exchange.climate.forms import ClimateForm
from exchange.climate.jobs import GetClimate
from exchange.climate.sources import point_of
from projects.access import Request, needs
from projects.models import Scenario
from projects.models.scope import Action
from projects.sites.editing import form_page, posted
from sizing.records.forms import add_refusal
from sizing.records.views import site_context


@needs(Action.EDIT, Scenario)
def site_climate(request: Request, scenario: Scenario) -> HttpResponse:
    project = scenario.site.project
    form = ClimateForm(posted(request), project, request.user, one_site=True)
    if form.is_valid():
        try:
            point_of(scenario.site)
        except InputError as error:
            add_refusal(form, None, error)

    def save() -> str:
        job = GetClimate.start(project, request.user, [scenario.pk], scenario, **form.parameters())
        return reverse("record-job", args=[job.code])

    return form_page(
        request,
        [form],
        save,
        title=_("Get climate data"),
        intro=_(
            "Windwell uses the site's coordinates to find its wind, solar irradiation, "
            "temperature and time zone."
        ),
        button=_("Start"),
        **site_context(scenario),
    )
