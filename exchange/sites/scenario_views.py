"""The views that compare a site's scenarios and show each scenario's history."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from common.engine import limits
from common.text.default_names import named
from economics.systems.answer.lines import groups_of
from economics.systems.results import StoredResult
from exchange.sites import history, loading
from projects.access import Request, needs
from projects.deleting.views import delete_page
from projects.models import Scenario, Snapshot
from projects.models.scope import Action
from projects.sites import changes
from projects.sites.editing import form_page, posted
from projects.sites.forms import ScenarioForm
from projects.sites.views import scenario_page

SAVES_A_PAGE = 20


@needs(Action.VIEW, Scenario)
@require_safe
def compare(request: Request, scenario: Scenario) -> HttpResponse:
    rows = list(scenario.site.scenarios.alive().select_related("result__snapshot", "site"))
    base = next(row for row in rows if row.pk == row.site.chosen_id).result
    shown = {row.pk: StoredResult.of(row.result) for row in rows if row.result}
    columns = [
        {
            "scenario": row,
            "shown": shown.get(row.pk),
            **_compared(shown.get(row.pk)),
            "changes": base
            and row.result
            and history.changes_between(base.snapshot, row.result.snapshot),
        }
        for row in rows
    ]
    names = {named(o.name): None for each in shown.values() for o in each.site.option}
    for found in filter(None, (each.recommendation for each in shown.values())):
        names |= {named(system.name): None for system in groups_of(found).leading}
    return scenario_page(request, scenario, "exchange/compare.html", columns=columns, names=names)


def _compared(shown: StoredResult | None) -> dict[str, Any]:
    """Return the systems to compare: none for a first estimate, and single pumps for 0.1.0."""
    if shown is None or shown.result.pending:
        return {}
    if found := shown.recommendation:
        return {"systems": found.systems, "tank_m3": found.answer and found.answer.tank_m3}
    appraisal = shown.appraisal
    return {"systems": appraisal.options, "tank_m3": appraisal.design.tank_m3}


def _places(scenario: Scenario) -> dict[str, Any]:
    back = reverse("compare", args=[scenario.code])
    return {"project": scenario.site.project, "site": scenario.site, "back": back}


@needs(Action.EDIT, Scenario)
def copy(request: Request, scenario: Scenario) -> HttpResponse:
    if scenario.result is None:
        messages.error(request, _("Complete the site first."))
        return redirect(scenario)
    if scenario.site.scenarios.alive().count() >= limits.SCENARIOS:
        text = _("A site may have at most %(most)s scenarios.")
        messages.error(request, text % {"most": limits.SCENARIOS})
        return redirect("compare", scenario.code)
    form = ScenarioForm(posted(request), instance=Scenario(site=scenario.site))
    return form_page(
        request,
        [form],
        lambda: loading.copy_scenario(scenario, form.cleaned_data["name"], request.user),
        title=_("Copy as a new scenario"),
        intro=_(
            "The copy starts with the same inputs, and uses the same prices from the price book."
        ),
        button=_("Copy"),
        **_places(scenario),
    )


@needs(Action.EDIT, Scenario)
def rename(request: Request, scenario: Scenario) -> HttpResponse:
    form = ScenarioForm(posted(request), instance=Scenario.objects.get(pk=scenario.pk))
    return form_page(
        request, [form], form.save, title=_("Rename the scenario"), **_places(scenario)
    )


@needs(Action.EDIT, Scenario)
@require_POST
def choose(request: Request, scenario: Scenario) -> HttpResponse:
    changes.choose_scenario(scenario, request.user)
    return redirect("compare", scenario.code)


@needs(Action.EDIT, Scenario)
def delete(request: Request, scenario: Scenario) -> HttpResponse:
    return delete_page(request, scenario, scenario.site, _places(scenario)["back"])


@needs(Action.VIEW, Scenario)
@require_safe
def saves(request: Request, scenario: Scenario) -> HttpResponse:
    snapshots = scenario.snapshots.select_related("created_by").order_by("-pk")
    page = Paginator(snapshots, SAVES_A_PAGE).get_page(request.GET.get("page"))
    return scenario_page(
        request,
        scenario,
        "exchange/history.html",
        page=page,
        entries=history.entries(page),
    )


@needs(Action.EDIT, Snapshot)
@require_POST
def restore(request: Request, snapshot: Snapshot) -> HttpResponse:
    if snapshot.scenario.result_id is None:
        text = _("The incomplete inputs are kept as a deleted scenario, in the project’s History.")
        messages.info(request, text)
    loading.restore(snapshot, request.user)
    text = _(
        "The earlier inputs have been restored, with the prices that they had at that time. "
        "Prices that have since changed in the price book are no longer updated from it."
    )
    messages.success(request, text)
    return redirect(snapshot.scenario)
