"""The Reliability tab: a site's answer, hour by hour."""

from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from economics.systems import results
from economics.systems.answer.views import back_to
from economics.systems.jobs import Recommend
from economics.systems.reliability import charts
from economics.systems.reliability.forms import SpeedClassForm
from economics.systems.reliability.jobs import WIND_PUMP_HOURS, SpeedClasses, SystemHours
from economics.systems.reliability.stored import (
    FormerSimulation,
    from_json,
    unpack_year,
    worst_full_year,
)
from economics.systems.results import StoredResult, read_snapshot, stored_result
from projects.access import Request, needs, require
from projects.models import Job, Scenario
from projects.models.scope import Action
from projects.sites.editing import posted
from projects.sites.views import scenario_page
from sizing.engine.hourly.summary import Summary


@needs(Action.VIEW, Scenario)
@require_safe
def hours(request: Request, scenario: Scenario) -> HttpResponse:
    shown, year = stored_result(scenario), request.GET.get("year")
    context: dict[str, Any] = {}
    if shown and shown.recommendation:
        context = _of_answer(scenario, shown, year)
    elif shown and not shown.result.pending:
        context = _of_wind_pump(scenario, year)
    template = "economics/hourly/hours.html"
    return scenario_page(request, scenario, template, shown=shown, **context)


def _of_answer(scenario: Scenario, shown: StoredResult, year: str | None) -> dict[str, Any]:
    system = shown.recommendation and shown.recommendation.answer
    if not (system and system.summary):
        return {}
    job = SystemHours.of(scenario, shown)
    context = {"system": system, "inputs": shown.site, "job": job, **_by_month(system.summary)}
    if job and job.status == Job.Status.DONE and job.result:
        context |= _by_hour(job, system.summary, job.result["years"], year)
    return context


def _of_wind_pump(scenario: Scenario, year: str | None) -> dict[str, Any]:
    """Return the context of the last simulation that release 0.1.0 stored."""
    job = scenario.jobs.filter(kind=WIND_PUMP_HOURS, status=Job.Status.DONE).first()
    if job is None or job.snapshot is None:
        return {}
    run = from_json(FormerSimulation, job.result)
    context = {"run": run, "job": job, "inputs": read_snapshot(job.snapshot)}
    return context | _by_month(run.summary) | _by_hour(job, run.summary, run.years, year)


def _by_month(summary: Summary) -> dict[str, Any]:
    return {
        "summary": summary,
        "month_chart": charts.unmet_by_month_chart(summary),
        "year_chart": charts.unmet_by_year_chart(summary),
    }


def _by_hour(job: Job, summary: Summary, years: list[int], asked: str | None) -> dict[str, Any]:
    number = next((year for year in years if str(year) == asked), worst_full_year(summary, years))
    year = unpack_year(bytes(job.chunks.get().arrays or b""), number)
    return {
        "years": years,
        "year": number,
        "tank_chart": charts.tank_chart(year, summary.tank_m3),
        "day_by_hour_chart": charts.day_by_hour_chart(year),
    }


@needs(Action.EDIT, Scenario)
@require_POST
def hours_run(request: Request, scenario: Scenario) -> HttpResponse:
    """Start the answer's hourly simulation, or the answer itself if there is none."""
    with transaction.atomic():
        scenario.lock()
        shown = stored_result(scenario)
        if shown is None:
            messages.error(request, _("Complete the site first."))
        elif shown.stale or shown.result.pending:
            results.record(scenario, request.user)
            Recommend.follow(scenario, request.user)
        elif shown.hours_key:
            SystemHours.start(scenario, shown, request.user)
    return back_to(request, "hours", scenario.code)


@needs(Action.VIEW, Scenario)
def speed_classes(request: Request, scenario: Scenario) -> HttpResponse:
    if request.method == "POST":
        require(request.user, Action.EDIT, scenario)
    job, page_forms = SpeedClasses.of(scenario).first(), []
    if scenario.result and read_snapshot(scenario.result.snapshot).wind.record_sha256:
        form = SpeedClassForm(posted(request), job.parameters["typed"] if job else None)
        if form.is_valid():
            SpeedClasses.start(scenario, request.user, form.cleaned_data, form.cleaned_data)
            return redirect("speed-classes", scenario.code)
        page_forms = [form]
    context = {"answer": SpeedClasses.answer(job), "asked": job.parameters["asked"]} if job else {}
    template = "economics/hourly/classes.html"
    return scenario_page(request, scenario, template, forms=page_forms, job=job, **context)
