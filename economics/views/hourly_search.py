"""The least-cost questions, and adopting what they find."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from economics.engine.description import SiteDescription
from economics.engine.hourly.search import Search
from economics.forms import hourly as forms
from economics.hourly import adopting, charts
from economics.jobs.hourly import DesignSearch
from economics.results import read_snapshot
from projects.access import Request, needs, require
from projects.models import Job, Scenario
from projects.models.scope import Action
from projects.views.editing import posted
from projects.views.sites import scenario_page


def _has_solar(site: SiteDescription) -> bool:
    return any(option.technology == "solar" and option.available for option in site.option)


@dataclass(frozen=True)
class Page:
    label: Any
    form: type[forms.QuestionForm]
    template: str
    can_be_asked: Callable[[SiteDescription], object]


PAGES = {
    "least-cost": Page(_("Wind pump"), forms.SearchForm, "wind", lambda site: site.money),
    "fuel-saver": Page(_("Wind with a back-up"), forms.FuelSaverForm, "fuel_saver", forms.backups),
    "wind-and-solar": Page(_("Wind and solar"), forms.WindAndSolarForm, "solar", _has_solar),
    "least-cost-solar": Page(_("Solar alone"), forms.SolarForm, "solar", _has_solar),
    "speed-classes": Page(
        _("Speed classes"), forms.SpeedClassForm, "classes", lambda site: site.wind.record_sha256
    ),
}


@needs(Action.VIEW, Scenario)
def question_page(request: Request, scenario: Scenario, question: str) -> HttpResponse:
    if request.method == "POST":
        require(request.user, Action.EDIT, scenario)
    page, job = PAGES[question], DesignSearch.of(scenario, question).first()
    site = read_snapshot(scenario.result.snapshot) if scenario.result else None
    page_forms = []
    if site and page.can_be_asked(site):
        typed = job.parameters["typed"] if job else _last(scenario)
        form = page.form(posted(request), site, typed, scenario)
        if form.is_valid():
            DesignSearch.start(scenario, request.user, question, form.asked, form.cleaned_data)
            return redirect(question, scenario.code)
        page_forms = [form]
    return scenario_page(
        request,
        scenario,
        f"economics/hourly/{page.template}.html",
        tab="least-cost",
        pages=PAGES,
        question=question,
        forms=page_forms,
        job=job,
        **(_shown(job) if job else {}),
    )


def _last(scenario: Scenario) -> Any:
    """A question starts with the limits and rates of the last, so that the answers compare."""
    asked = scenario.jobs.filter(kind=DesignSearch.name).values_list("parameters", flat=True)
    return (asked.first() or {}).get("typed")


def _shown(job: Job) -> dict[str, Any]:
    assert job.snapshot is not None
    answer, site = DesignSearch.answer(job), read_snapshot(job.snapshot)
    currency = site.money.currency if site.money else ""
    asked = job.parameters["asked"]
    shown = {"answer": answer, "inputs": site, "currency": currency, "asked": asked}
    if isinstance(answer, Search):
        shown["reliability_chart"] = charts.reliability_chart(answer, currency)
        shown["trade_off_chart"] = charts.trade_off_chart(answer, currency)
    return shown


@needs(Action.EDIT, Job)
@require_POST
def adopt_design(request: Request, job: Job) -> HttpResponse:
    choice = adopting.offers(job).get(request.POST.get("design", ""))
    if choice is None or job.scenario is None:
        messages.error(request, gettext("That search offers no such design."))
        return redirect(job.scenario or "home")
    try:
        adopting.adopt(job, choice, request.user)
    except adopting.SiteChanged:
        text = gettext("Nothing was adopted: the site has changed since. Search again.")
        messages.error(request, text)
        return redirect(job.parameters["question"], job.scenario.code)
    messages.success(request, gettext("The design was adopted."))
    return redirect(job.scenario)
