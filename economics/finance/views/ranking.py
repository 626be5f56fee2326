"""The views of the ranking, including trial weights and the weights that an editor saves."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from economics.engine.ranking.analysis import rank
from economics.engine.ranking.inputs import Ranking
from economics.finance.forms.grids import GridForm, ScoresForm, WeightsForm
from economics.finance.forms.sliders import SlidersForm
from economics.finance.views.analyses import ANALYSES, RANKING
from economics.finance.views.pages import listed, state_of
from economics.models.finance import RankingCriterion, RankingInputs
from economics.systems.results import StoredResult, stored_result
from projects.access import Request, needs
from projects.models import Result, Scenario
from projects.models.scope import Action
from projects.sites.changes import changing
from projects.sites.editing import inputs_page, posted
from projects.sites.views import scenario_page


@needs(Action.VIEW, Scenario)
@require_safe
def page(request: Request, scenario: Scenario) -> HttpResponse:
    shown = stored_result(scenario)
    state = state_of(request, RANKING, scenario, shown)
    if shown and shown.site.ranking:
        # After a conflict, the address keeps the sliders where they were moved to.
        moved = request.GET if "normalisation" in request.GET else None
        state["sliders"] = SlidersForm(moved, shown.site.ranking)
    template = "economics/finance/ranking.html"
    return scenario_page(request, scenario, template, tab="finance", siblings=ANALYSES, **state)


def _ranked(scenario: Scenario, result: UUID) -> tuple[StoredResult, Ranking]:
    """Return the result that the caller's page shows, which may not be the newest."""
    shown = StoredResult.of(get_object_or_404(Result, snapshot__scenario=scenario, code=result))
    if shown.site.ranking is None:
        raise Http404
    return shown, shown.site.ranking


@needs(Action.VIEW, Scenario)
@require_safe
def try_weights(request: Request, scenario: Scenario, result: UUID) -> HttpResponse:
    shown, stored = _ranked(scenario, result)
    answered = shown.answers.ranking
    if answered is None or answered.measures is None:
        raise Http404
    form = SlidersForm(request.GET, stored)
    context: dict[str, Any] = {"sliders": form, "currency": shown.currency}
    if form.is_valid():
        context |= listed(request, "ranking", rank(answered.measures, form.moved), shown)
    return render(request, "economics/finance/_ranking_tried.html", context)


@needs(Action.EDIT, Scenario)
@require_POST
def save_weights(request: Request, scenario: Scenario, result: UUID) -> HttpResponse:
    _shown, stored = _ranked(scenario, result)
    form, back = SlidersForm(request.POST, stored), RANKING.url(scenario)
    if not form.is_valid():
        return _not_saved(request, back, _errors(form))
    with changing(scenario, request.user):
        table = RankingInputs.of(scenario)
        now = table and table.as_part()
        if not (table and now):
            return _not_saved(request, back, [_("The ranking was removed in the meantime.")])
        form, conflicts = form.merged_into(now)
        if conflicts or not form.is_valid():
            return _not_saved(request, f"{back}?{urlencode(form.data)}", conflicts or _errors(form))
        _store_sliders(table, form.moved)
    messages.success(request, _("The weights were saved."))
    return redirect(back)


def _errors(form: SlidersForm) -> list[str]:
    return [str(text) for texts in form.errors.values() for text in texts]


def _not_saved(request: Request, url: str, reasons: list[str]) -> HttpResponse:
    messages.error(request, _("Nothing was saved. %(reason)s") % {"reason": " ".join(reasons)})
    return redirect(url)


def _store_sliders(table: RankingInputs, moved: Ranking) -> None:
    rows = list(RankingCriterion.listed(table.scenario))
    for row, criterion in zip(rows, moved.criterion, strict=True):
        row.slider = criterion.slider
    RankingCriterion.objects.bulk_update(rows, ["slider"])
    table.weighting, table.normalisation = moved.weighting, moved.normalisation
    table.advance_from(table.version)
    table.save()


def _grid(request: Request, scenario: Scenario, grid: type[GridForm], **words: str) -> HttpResponse:
    table, back = RankingInputs.of(scenario), RANKING.url(scenario)
    if table is None:
        return redirect(back)
    form = grid(posted(request), instance=table)
    template = "economics/finance/grid.html"
    return inputs_page(request, scenario, [form], back, template, back=back, **words)


@needs(Action.EDIT, Scenario)
def weights(request: Request, scenario: Scenario) -> HttpResponse:
    intro = _(
        "Fill in the column for the weighting that you choose. If you leave it empty, all "
        "criteria have the same weight."
    )
    return _grid(request, scenario, WeightsForm, title=_("Weights"), intro=intro)


@needs(Action.EDIT, Scenario)
def scores(request: Request, scenario: Scenario) -> HttpResponse:
    intro = _(
        "Give each pump a score on your own criteria, and enter its water application efficiency "
        "in percent. Values in grey are calculated, and a value that you enter replaces them."
    )
    return _grid(request, scenario, ScoresForm, title=_("Scores"), intro=intro)
