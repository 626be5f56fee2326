"""The views that list, start, show, download and delete studies."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from common.engine import limits
from common.spreadsheets import CSV_TYPE, XLSX_TYPE
from common.text import quantities
from common.web.downloads import download
from economics.engine import ENGINE_VERSION
from economics.models.studies import Study
from economics.studies import downloads
from economics.studies.forms.choices import StudyChoices, SystemStudyChoices
from economics.studies.forms.starting import StudyForm
from economics.studies.forms.viewing import ViewForm
from economics.studies.jobs import StudyJob
from economics.studies.risk import show_risk
from economics.studies.sources import recommendation_in
from economics.studies.stored import StoredStudy
from economics.studies.sweep import show_sweep
from economics.studies.tornado import show_tornado
from economics.studies.words import KINDS
from economics.systems.results import read_snapshot
from projects.access import Request, needs
from projects.deleting.views import delete_page
from projects.models import Job, Result, Scenario
from projects.models.scope import Action
from projects.sites.editing import posted
from projects.sites.views import scenario_page

STUDIES_A_PAGE = 25


def _page(request: Request, scenario: Scenario, name: str, **context: Any) -> HttpResponse:
    template = f"economics/studies/{name}.html"
    return scenario_page(request, scenario, template, tab="studies", **context)


@needs(Action.VIEW, Scenario)
@require_safe
def studies(request: Request, scenario: Scenario) -> HttpResponse:
    rows = scenario.studies.filter(deleted_at=None).select_related("job")
    page = Paginator(rows, STUDIES_A_PAGE).get_page(request.GET.get("page"))
    for row in page:
        row.job.scenario = scenario
    listed = [(row, KINDS[row.job.parameters["plan"]["kind"]]) for row in page]
    context: dict[str, Any] = {"page": page, "listed": listed}
    if scenario.result:
        handbook = _offer(scenario.result, "monthly")
        assert handbook is not None
        answered = "recommendation" in scenario.result.data
        context |= {"presets": handbook.presets(), "by_systems": answered and handbook.site.option}
        context["waiting"] = scenario.result.pending and handbook.site.option
    return _page(request, scenario, "list", **context)


def _offer(result: Result, method: str | None) -> StudyChoices | None:
    """Return what a study can vary, or None while the site's answer is being calculated."""
    site = read_snapshot(result.snapshot)
    if site.option and method != "monthly":
        if answer := recommendation_in(result):
            return SystemStudyChoices(site, answer)
        if result.pending:
            return None
    return StudyChoices(site, hours=False)


@needs(Action.EDIT, Scenario)
def study_new(request: Request, scenario: Scenario, form_class: type[StudyForm]) -> HttpResponse:
    if scenario.result is None:
        messages.error(request, _("Complete the site first."))
        return redirect("studies", scenario.code)
    offer = _offer(scenario.result, request.POST.get("method") or request.GET.get("method"))
    if offer is None:
        return _page(request, scenario, "waiting")
    if "estimate" in request.GET:
        form = form_class(offer, request.GET)
        return render(request, "economics/studies/_estimate.html", {"form": form})
    form = form_class(offer, posted(request), request.GET.get("preset", ""))
    if form.is_valid():
        name = form.cleaned_data["name"] or form.usual_name()
        return redirect(
            StudyJob.start(scenario, request.user, form.plan, name, form.chosen("result"))
        )
    return _page(
        request,
        scenario,
        f"new_{form.KIND}",
        form=form,
        forms=[form],
        most_inputs=limits.STUDY_INPUTS,
    )


@needs(Action.VIEW, Study)
@require_safe
def study(request: Request, study: Study) -> HttpResponse:
    stored = StoredStudy(study)
    plan, summary = stored.plan, stored.summary
    context = {"study": study, "job": study.job, "stored": stored, "plan": plan}
    if study.job.status != Job.Status.DONE:
        return _page(request, study.scenario, "study", **context)
    view = ViewForm(stored, request.GET)
    if plan.kind == "sweep":
        shown = show_sweep(view.cut(), view.result)
    else:
        shown = (show_risk if plan.kind == "risk" else show_tornado)(stored, view.result)
    context |= {
        "view": view,
        "result": view.result,
        "reasons": [stored.reason(problem) for problem in summary["reasons"]],
        "stale": summary["engine_version"] != ENGINE_VERSION,
        "fits_workbook": stored.points <= limits.WORKBOOK_POINTS,
    }
    return _page(request, study.scenario, plan.kind, **context, **shown)


@needs(Action.VIEW, Study)
@require_safe
def study_download(request: Request, study: Study, ending: str) -> HttpResponseBase:
    stored = StoredStudy(study)
    if study.job.status != Job.Status.DONE:
        messages.error(request, _("Only a finished study can be downloaded."))
    elif ending == "csv":
        headers = download(b"", CSV_TYPE, study.name, ending).headers
        return StreamingHttpResponse(downloads.csv_parts(stored), headers=dict(headers))
    elif stored.points <= limits.WORKBOOK_POINTS:
        return download(downloads.workbook(stored), XLSX_TYPE, study.name, ending)
    else:
        text = _("A workbook can contain at most %(most)s points. Download the CSV file instead.")
        messages.error(request, text % {"most": quantities.digits(limits.WORKBOOK_POINTS, 0)})
    return redirect(study)


@needs(Action.EDIT, Study)
def study_delete(request: Request, study: Study) -> HttpResponse:
    then = reverse("studies", args=[study.scenario.code])
    return delete_page(request, study, then, study.get_absolute_url())
