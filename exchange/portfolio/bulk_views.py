"""The page that applies one action to many sites.

The query names the action and the sites, and a POST confirms it.
"""

from copy import copy
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.text import quantities
from economics.models import ProjectPrices
from economics.prices.forms import PinForm
from economics.prices.project import repricing
from economics.prices.project.views import warn_of_lacking_prices
from economics.systems.batch_jobs import Batch
from exchange.climate.forms import ClimateForm
from exchange.climate.jobs import GetClimate
from exchange.portfolio.filters import ProjectSites, SiteFilter
from exchange.portfolio.forms import AppraiseForm
from exchange.portfolio.jobs import Appraise
from exchange.portfolio.views import sites_file
from projects.access import Request, needs, require
from projects.models import Project, Site
from projects.models.scope import Action
from projects.sites.editing import form_page, posted


@dataclass(frozen=True)
class BulkAction:
    """An action on many sites: its title, its explanation, its form and its job."""

    title: Any
    intro: Any
    form: type[AppraiseForm]
    job: type[Batch] | type[GetClimate]


ACTIONS = {
    "recommend": BulkAction(
        _("Calculate the answers"),
        _(
            "Windwell calculates each site's answer from its current inputs and the project's "
            "current prices. This takes a few seconds for each site. An answer that is already up "
            "to date is kept."
        ),
        AppraiseForm,
        Appraise,
    ),
    "climate": BulkAction(
        _("Get climate data"),
        _(
            "Windwell uses each site's coordinates to find its wind, solar irradiation, "
            "temperature and time zone."
        ),
        ClimateForm,
        GetClimate,
    ),
}
_FORMER_NAMES = {"appraise": "recommend", "optimise": "recommend", "record": "climate"}


def asked_sites(request: Request, found: SiteFilter, project: Project) -> QuerySet[Site]:
    if request.GET.get("scope") == "all":
        return found.sites
    try:
        codes = set(map(UUID, request.GET.getlist("sites")))
    except ValueError:
        raise Http404 from None
    sites = project.sites.alive().filter(code__in=codes)
    if sites.count() < len(codes):
        raise Http404
    return sites


@needs(Action.VIEW, Project)
def bulk(request: Request, project: Project) -> HttpResponse:
    name, found = request.GET.get("action", ""), ProjectSites(request.GET, project)
    name = _FORMER_NAMES.get(name, name)
    if request.method == "POST" or name in (*ACTIONS, "book"):
        require(request.user, Action.EDIT, project)
    if name == "assume":
        return redirect(f"{reverse('sites-assume', args=[project.code])}?{request.GET.urlencode()}")
    back = project.get_absolute_url() + found.query
    if name == "book":
        return _assign_book(request, project, back)
    sites = asked_sites(request, found, project)
    if name not in (*ACTIONS, "csv", "geojson") or not (count := sites.count()):
        messages.error(request, gettext("Choose an action, and tick at least one site."))
        return redirect(back)
    if name not in ACTIONS:
        return sites_file(project, sites, name)

    action = ACTIONS[name]
    form = action.form(posted(request), project, request.user)

    def save() -> str:
        scenario_ids = sites.exclude(chosen=None).values_list("chosen", flat=True)
        action.job.start(project, request.user, scenario_ids, **form.parameters())
        return back

    how_many = gettext("Sites chosen: %(count)s.") % {"count": quantities.number("", count)}
    texts = {"title": action.title, "intro": f"{how_many} {action.intro}"}
    return form_page(
        request, [form], save, button=gettext("Start"), project=project, back=back, **texts
    )


def _assign_book(request: Request, project: Project, back: str) -> HttpResponse:
    pin = ProjectPrices.of(project)
    form = PinForm(posted(request), copy(pin), request.user)

    def save() -> str:
        repricing.move(form, request.user)
        warn_of_lacking_prices(request, project)
        return back

    return form_page(
        request,
        [form],
        save,
        title=gettext("Assign a price book"),
        intro=gettext(
            "A project has only one price book, so this changes every site, including those that "
            "are not ticked."
        ),
        button=gettext("Start"),
        project=project,
        back=back,
    )
