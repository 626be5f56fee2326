"""The pages that show the stored results of a site's financial analyses."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from economics.engine.conclusions import conclude
from economics.engine.systems.answers import without_unsuitable
from economics.finance.views.analyses import ANALYSES, MONEY_QUESTIONS, Analysis, analysis_called
from economics.systems.results import StoredResult, stored_result
from projects.access import Request, needs
from projects.models import Scenario
from projects.models.scope import Action
from projects.sites.views import scenario_page


def listed(request: HttpRequest, key: str, found: Any, shown: StoredResult) -> dict[str, Any]:
    """Return an analysis's context, without unsuitable options unless `all` is requested."""
    able = without_unsuitable(found) if shown.recommendation else found
    everything = "all" in request.GET
    return {
        "found": found if everything else able,
        "has_more": able != found,
        "everything": everything,
        "words": conclude(key, found, shown.currency),
        "currency": shown.currency,
    }


def state_of(
    request: HttpRequest, analysis: Analysis, scenario: Scenario, shown: StoredResult | None
) -> dict[str, Any]:
    """Return an analysis's inputs, and its stored result or the reason it has none."""
    table = analysis.model.of(scenario)
    state = {"analysis": analysis, "table": table, "url": analysis.url(scenario), "shown": shown}
    if table is None or shown is None:
        return state
    # A turbine's answer doesn't wait for the pumps'.
    answers = shown.findings.answers if analysis.key == "electricity" else shown.answers
    if found := getattr(answers, analysis.key):
        return state | listed(request, analysis.key, found, shown)
    return state | {"reason": answers.failures.get(analysis.key)}


@needs(Action.VIEW, Scenario)
@require_safe
def overview(request: Request, scenario: Scenario) -> HttpResponse:
    shown = stored_result(scenario)
    states = [state_of(request, analysis, scenario, shown) for analysis in ANALYSES]
    template = "economics/finance/overview.html"
    return scenario_page(request, scenario, template, tab="finance", states=states, shown=shown)


@needs(Action.VIEW, Scenario)
@require_safe
def analysis(request: Request, scenario: Scenario, key: str) -> HttpResponse:
    state = state_of(
        request, analysis_called(key, MONEY_QUESTIONS), scenario, stored_result(scenario)
    )
    template = f"economics/finance/{key}.html"
    return scenario_page(request, scenario, template, tab="finance", siblings=ANALYSES, **state)
