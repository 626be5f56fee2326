"""The views of a site's documents, for project members and for holders of a share link."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_safe

from common.spreadsheets.writing import XLSX_TYPE
from common.web.downloads import download
from economics.systems.results import StoredResult
from exchange.documents.edition import edition, readers_edition
from exchange.documents.forms import EditionForm
from exchange.documents.paper import PDF_TYPE, Letterhead
from exchange.documents.report import report_pdf
from exchange.documents.tender import comparison, comparison_pdf, tender_pdf, why_no_tender
from exchange.documents.typefaces import font_warning
from exchange.documents.workbook import workbook
from exchange.models.documents import Logo, Tender
from projects.access import Request, needs
from projects.models import Scenario
from projects.models.scope import Action
from projects.models.sharing import RevisionSite, ShareLink
from projects.sharing.publishing import by_link
from projects.sites.views import scenario_page

Writer = Callable[[StoredResult, Letterhead], bytes]
FILE_TYPES = {"pdf": PDF_TYPE, "xlsx": XLSX_TYPE}


@needs(Action.VIEW, Scenario)
@require_safe
def documents(request: Request, scenario: Scenario) -> HttpResponse:
    context = comparison(scenario, StoredResult.of(scenario.result)) if scenario.result else {}
    if result := scenario.result:
        project = scenario.site.project
        names = [str(scenario), project.name, project.organisation.name, result.snapshot.data]
        context["font_warning"] = font_warning(names)
    last = request.session.get(_edition_key(scenario))
    template = "exchange/documents/page.html"
    return scenario_page(request, scenario, template, tab="documents", last_edition=last, **context)


@needs(Action.VIEW, Scenario)
@require_safe
def report(request: Request, scenario: Scenario) -> HttpResponse:
    return _document(request, scenario, _report_writer(request), gettext_lazy("report"), "pdf")


@needs(Action.VIEW, Scenario)
@require_safe
def site_workbook(request: Request, scenario: Scenario) -> HttpResponse:
    return _document(request, scenario, workbook, gettext_lazy("workbook"), "xlsx")


@needs(Action.VIEW, Scenario)
@require_safe
def tender(request: Request, scenario: Scenario) -> HttpResponse:
    def write(shown: StoredResult, head: Letterhead) -> bytes:
        return tender_pdf(shown, Tender.of(scenario), head)

    return _of_purchase(request, scenario, write, gettext_lazy("tender"))


@needs(Action.VIEW, Scenario)
@require_safe
def bids(request: Request, scenario: Scenario) -> HttpResponse:
    def write(shown: StoredResult, head: Letterhead) -> bytes:
        return comparison_pdf(scenario, shown, head)

    return _of_purchase(request, scenario, write, gettext_lazy("bids"))


def _report_writer(request: HttpRequest) -> Writer:
    return partial(report_pdf, worksheets="worksheets" in request.GET)


def _of_purchase(request: Request, scenario: Scenario, write: Writer, kind: Any) -> HttpResponse:
    if scenario.result and (reason := why_no_tender(StoredResult.of(scenario.result))):
        messages.error(request, reason)
        return redirect("documents", scenario.code)
    return _document(request, scenario, write, kind, "pdf")


def _document(
    request: Request, scenario: Scenario, write: Writer, kind: Any, ending: str
) -> HttpResponse:
    if scenario.result is None:
        messages.error(request, _("Complete the site first."))
        return redirect("documents", scenario.code)
    project = scenario.site.project
    organisation = project.organisation
    head = Letterhead(str(scenario), organisation.name, project.name, Logo.of(organisation))
    chosen = chosen_edition(request)
    if chosen:
        # What equals the reader's own choice is not kept, so that it follows a later change.
        own = readers_edition()
        differing = {name: value for name, value in chosen.items() if value != own[name]}
        request.session[_edition_key(scenario)] = differing
    with edition(**chosen):
        content = write(StoredResult.of(scenario.result), head)
        return download(content, FILE_TYPES[ending], f"{head.name[:60]} {kind}", ending)


def chosen_edition(request: HttpRequest) -> dict[str, Any]:
    form = EditionForm(request.GET)
    if not form.is_valid():
        raise BadRequest(form.errors.as_text())
    return {name: value for name, value in form.cleaned_data.items() if value}


def _edition_key(scenario: Scenario) -> str:
    """Return the session key of the last language and units, which a project's sites share."""
    return f"edition-{scenario.site.project_id}"


@by_link(download=True)
def shared_report(request: HttpRequest, link: ShareLink, entry: RevisionSite) -> HttpResponse:
    return _shared(request, entry, _report_writer(request), "pdf")


@by_link(download=True)
def shared_workbook(request: HttpRequest, link: ShareLink, entry: RevisionSite) -> HttpResponse:
    return _shared(request, entry, workbook, "xlsx")


def _shared(request: HttpRequest, entry: RevisionSite, write: Writer, ending: str) -> HttpResponse:
    revision = entry.revision
    logo = Logo.of(revision.project.organisation)
    with edition(**chosen_edition(request)):
        title = _("%(title)s, revision %(number)s") % {
            "title": revision.title,
            "number": revision.number,
        }
        content = write(
            StoredResult.of(entry.result), Letterhead(entry.name, revision.publisher, title, logo)
        )
    return download(content, FILE_TYPES[ending], entry.name, ending)
