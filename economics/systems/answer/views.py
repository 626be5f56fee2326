"""The views behind the Answer page's actions. The page itself is built in its template."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST, require_safe
from django.views.decorators.vary import vary_on_headers

from common.engine.messages import InputError
from common.text import quantities
from economics.systems.answer import choices
from economics.systems.answer.forms import HoldForm, PickForm
from economics.systems.jobs import Curves
from economics.systems.results import StoredResult, stored_result
from projects.access import Request, needs
from projects.jobs.views import progress_context
from projects.models import Scenario
from projects.models.scope import Action
from projects.models.sharing import RevisionSite, ShareLink
from projects.sharing import publishing
from projects.sharing.views import link_context
from projects.sites.changes import changing
from projects.sites.views import scenario_page

_PART = "economics/answer/_part.html"


def _by_htmx(request: HttpRequest) -> bool:
    return "HX-Request" in request.headers


def back_to(request: HttpRequest, to: Any, *arguments: Any) -> HttpResponse:
    """Redirect, or tell htmx to reload the page that sent the form."""
    if _by_htmx(request):
        return HttpResponse(headers={"HX-Refresh": "true"})
    return redirect(to, *arguments)


@needs(Action.EDIT, Scenario)
@require_POST
def recalculate(request: Request, scenario: Scenario) -> HttpResponse:
    with changing(scenario, request.user):
        return back_to(request, scenario)


@needs(Action.VIEW, Scenario)
@require_POST
def curves(request: Request, scenario: Scenario) -> HttpResponse:
    """Start the chart curves that a batch left out, and show their progress.

    Any reader's page may ask for them.
    """
    if scenario.result is None or not StoredResult.of(scenario.result).lacks_curves:
        return back_to(request, scenario)
    job = Curves.for_page(scenario, scenario.result.snapshot_id, request.user)
    return render(request, "projects/_progress.html", progress_context(job))


def _change(
    request: Request, scenario: Scenario, change: Callable[[], None], about: str | None = None
) -> HttpResponse:
    try:
        with changing(scenario, request.user):
            change()
    except InputError as error:
        messages.error(request, quantities.say(error.problems[0].message, about))
    return redirect(scenario)


@needs(Action.EDIT, Scenario)
@require_POST
def pick_system(request: Request, scenario: Scenario) -> HttpResponse:
    form = PickForm(request.POST, scenario)
    if not form.is_valid():
        raise BadRequest
    return _change(request, scenario, lambda: choices.pick(scenario, **form.cleaned_data))


@needs(Action.EDIT, Scenario)
@require_POST
def hold_size(request: Request, scenario: Scenario) -> HttpResponse:
    form = HoldForm(request.POST, scenario)
    if form.is_valid():
        asked = form.cleaned_data
        return _change(request, scenario, lambda: choices.hold(scenario, **asked), asked["key"])
    if form.errors.keys() != {"value"}:
        raise BadRequest
    messages.error(request, str(form.errors["value"][0]))
    return redirect(scenario)


@needs(Action.VIEW, Scenario)
@require_safe
@vary_on_headers("HX-Request")
def part(request: Request, scenario: Scenario, template: str) -> HttpResponse:
    """Return a part that the Answer loads on demand. Without htmx it is a page of its own."""
    shown = stored_result(scenario)
    if shown is None or request.GET.get("seen", "") not in ("", str(shown.result.code)):
        return back_to(request, scenario)
    if _by_htmx(request):
        return render(request, _PART, {"part": template, "shown": shown})
    page = "economics/answer/part.html"
    return scenario_page(request, scenario, page, part=template, shown=shown)


@publishing.by_link()
@vary_on_headers("HX-Request")
def shared_part(
    request: HttpRequest, link: ShareLink, entry: RevisionSite, template: str
) -> HttpResponse:
    context = {"revision": link.revision, "entry": entry, "shown": StoredResult.of(entry.result)}
    page = _PART if _by_htmx(request) else "economics/answer/shared_part.html"
    return render(request, page, context | {"part": template} | link_context(request, link))
