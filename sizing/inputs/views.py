"""The steps that describe a site. A new site goes through them in turn."""

from typing import Any

from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from projects.access import Request, needs
from projects.models import Scenario
from projects.models.scope import Action
from projects.sites.editing import inputs_page, posted
from sizing.inputs.forms import PhysicalForm, SunForm, WaterForm, WellForm, WindForm, WindPumpForm
from sizing.models import SiteWater, SiteWind
from sizing.models.records import WindUpload
from sizing.records.jobs import CLIMATE_JOB
from sizing.records.using import record_in_use
from sizing.records.views import usable_at


def _step(
    request: Request,
    scenario: Scenario,
    form_classes: list[type[PhysicalForm]],
    title: str,
    following: tuple[str, str] | None = None,
    template: str = "projects/step.html",
    **context: Any,
) -> HttpResponse:
    """Show and save one step of a site's inputs.

    `following` is the route and the button of the next step, where the site still needs it.
    """
    return inputs_page(
        request,
        scenario,
        [form_class(posted(request), scenario) for form_class in form_classes],
        then=following and reverse(following[0], args=[scenario.code]),
        template=template,
        title=title,
        button=following[1] if following else _("Save and see the answer"),
        **context,
    )


@needs(Action.EDIT, Scenario)
def water(request: Request, scenario: Scenario) -> HttpResponse:
    following = None if SiteWind.of(scenario) else ("wind", _("Next: wind"))
    return _step(
        request,
        scenario,
        [WaterForm, WellForm],
        _("Water and well"),
        following,
        "sizing/water_step.html",
    )


@needs(Action.EDIT, Scenario)
def wind(request: Request, scenario: Scenario) -> HttpResponse:
    following = None if SiteWind.of(scenario) else ("wind-pump", _("Next: wind pump"))
    if not SiteWater.of(scenario):
        following = "water", _("Next: water")
    return _step(
        request,
        scenario,
        [WindForm, SunForm],
        _("Wind and sun"),
        following,
        "sizing/wind_step.html",
        **_wind_sources(request, scenario),
    )


def _wind_sources(request: Request, scenario: Scenario) -> dict[str, Any]:
    """The record that the site uses, and the ways to get another."""
    stored, site = SiteWind.to_edit(scenario), scenario.site
    stored.scenario = scenario
    own_jobs = scenario.jobs.active().filter(kind=CLIMATE_JOB, created_by=request.user)
    return record_in_use(stored) | {
        "has_wind": bool(stored.monthly_mean_m_s),
        "modelled": stored.as_table().get("modelled"),
        "has_coordinates": None not in (site.latitude_deg, site.longitude_deg),
        "climate_job": own_jobs.first(),
        "has_records": usable_at(request, scenario).exists(),
        "uploads": WindUpload.objects.permitted(request.user).filter(scenario=scenario),
    }


@needs(Action.EDIT, Scenario)
def wind_pump(request: Request, scenario: Scenario) -> HttpResponse:
    return _step(request, scenario, [WindPumpForm], _("Wind pump"))
