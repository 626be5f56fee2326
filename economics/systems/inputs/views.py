"""The Inputs tab: all of a site's inputs, and its pumps with their prices and quotes."""

from contextlib import suppress
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from common.text.default_names import named
from economics.models import CostComponent
from economics.systems.inputs import quoting
from economics.systems.inputs.describing import pricing_for, pump_rows
from economics.systems.inputs.quote_forms import QuoteForm
from economics.systems.results import last_recommendation, read_snapshot
from projects.access import Request, needs
from projects.models import Scenario
from projects.models.base import EditConflict
from projects.models.scope import Action
from projects.sites.changes import changing
from projects.sites.views import scenario_page


def _page(request: Request, scenario: Scenario, sent: QuoteForm | None = None) -> HttpResponse:
    pricing, found = pricing_for(scenario), last_recommendation(scenario)
    pumps: list[dict[str, Any]] = []
    for option, rows in pump_rows(scenario).items():
        components = pricing.components(rows)
        priced = [(row, lines[0]) for row, lines in components]
        if sent and sent.instance.option_id == option.pk:
            form: QuoteForm | None = sent
        else:
            row, pump = quoting.pump_component(priced), quoting.answered_pump(found, option)
            form = QuoteForm(None, row, pricing, pump) if row else None
        pumps.append({"option": option, "components": components, "form": form})
    site = read_snapshot(scenario.result.snapshot) if scenario.result else None
    context = {"inputs": site, "pricing": pricing, "pumps": pumps, "has_errors": bool(sent)}
    return scenario_page(request, scenario, "economics/inputs.html", **context)


@needs(Action.VIEW, Scenario)
@require_safe
def inputs(request: Request, scenario: Scenario) -> HttpResponse:
    return _page(request, scenario)


@needs(Action.EDIT, CostComponent)
@require_POST
def component_quote(request: Request, component: CostComponent) -> HttpResponse:
    option, scenario = component.option, component.option.scenario
    pump = quoting.answered_pump(last_recommendation(scenario), option)
    with suppress(EditConflict), changing(scenario, request.user):
        # Read under the scenario's lock, so that the second of two presses sees the first.
        row = CostComponent.objects.get(pk=component.pk)
        form = QuoteForm(request.POST, row, pricing_for(scenario), pump)
        if form.is_valid():
            form.save()
    if form.errors:
        return _page(request, scenario, form)
    messages.success(
        request, _("The price of “%(name)s” was saved.") % {"name": named(option.name)}
    )
    return redirect(reverse("inputs", args=[scenario.code]))
