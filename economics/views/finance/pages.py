"""The stored answers to a site's money questions."""

from typing import Any

from django.http import HttpResponse
from django.views.decorators.http import require_safe

from economics.engine.conclusions import conclude
from economics.results import Shown, shown_result
from economics.views.finance.analyses import MONEY_QUESTIONS, Analysis, analysis_called
from projects.access import Request, needs
from projects.models import Scenario
from projects.models.scope import Action
from projects.views.sites import scenario_page


def state_of(analysis: Analysis, scenario: Scenario, shown: Shown | None) -> dict[str, Any]:
    """An analysis's inputs, and its stored answer or the reason that there is none."""
    table = analysis.model.of(scenario)
    state = {"analysis": analysis, "table": table, "url": analysis.url(scenario), "shown": shown}
    if table is None or shown is None:
        return state
    answers = shown.findings.answers
    if found := getattr(answers, analysis.key):
        words = conclude(analysis.key, found, shown.currency)
        return state | {"found": found, "words": words, "currency": shown.currency}
    return state | {"reason": answers.failures.get(analysis.key)}


@needs(Action.VIEW, Scenario)
@require_safe
def overview(request: Request, scenario: Scenario) -> HttpResponse:
    shown = shown_result(scenario)
    states = [state_of(analysis, scenario, shown) for analysis in MONEY_QUESTIONS]
    template = "economics/finance/overview.html"
    return scenario_page(request, scenario, template, tab="finance", states=states, shown=shown)


@needs(Action.VIEW, Scenario)
@require_safe
def analysis(request: Request, scenario: Scenario, key: str) -> HttpResponse:
    state = state_of(analysis_called(key, MONEY_QUESTIONS), scenario, shown_result(scenario))
    template = f"economics/finance/{key}.html"
    return scenario_page(
        request, scenario, template, tab="finance", siblings=MONEY_QUESTIONS, **state
    )
