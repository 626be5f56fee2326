"""What the views of a demand plan and of a well test share."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from projects.access import Request
from projects.engine.assumed import dotted
from projects.models import Scenario
from projects.models.assumed import SiteAssumed
from projects.models.tables import ScenarioTable
from projects.sites.editing import inputs_page
from sizing.models import SiteWater


def url_of(route: str, scenario: Scenario) -> str:
    return reverse(route, args=[scenario.code])


def demand_form_page(
    request: Request,
    scenario: Scenario,
    page_forms: Sequence[forms.ModelForm],
    then: str = "demand",
    **context: Any,
) -> HttpResponse:
    back = url_of("demand", scenario)
    return inputs_page(request, scenario, page_forms, url_of(then, scenario), back=back, **context)


def overwrite(row: ScenarioTable, **values: Any) -> None:
    for key, value in values.items():
        setattr(row, key, value)
    row.advance_from(row.version)
    row.save()
    SiteAssumed.confirm(row.scenario, [dotted(row.TABLE, key) for key in values])


def onward(scenario: Scenario) -> HttpResponse:
    """Redirect to the water step if it is unfinished, or else to the site's page."""
    water = SiteWater.of(scenario)
    if not water or not (water.pumping_height_m or water.static_level_m):
        return redirect(url_of("water", scenario))
    return redirect(url_of("demand", scenario) if scenario.result_id else scenario)
