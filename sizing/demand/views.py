"""Building a site's demand from its people, livestock and crops."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from common.engine.messages import InputError
from common.engine.validation import validate
from common.text import quantities
from projects.access import Request, needs
from projects.deleting.views import delete_page
from projects.models import Scenario
from projects.models.scope import Action
from projects.sites.changes import changing
from projects.sites.editing import posted
from projects.sites.views import scenario_page
from sizing.demand.editing import demand_form_page, onward, overwrite, url_of
from sizing.demand.forms import (
    ClimateForm,
    CropForm,
    HerdForm,
    IrrigationForm,
    PeopleForm,
    PlanRowForm,
)
from sizing.demand.summary import plan_summary, well_summary
from sizing.engine.demand import water_demand
from sizing.engine.demand_plan import DemandPlan
from sizing.engine.description import Water
from sizing.models import SiteSun, SiteWater
from sizing.models.demand import (
    PlannedClimate,
    PlannedCrop,
    PlannedHerd,
    PlannedPeople,
    PlanRow,
    SiteDemandPlan,
)


@needs(Action.VIEW, Scenario)
@require_safe
def demand(request: Request, scenario: Scenario) -> HttpResponse:
    summary = plan_summary(scenario) | well_summary(scenario)
    return scenario_page(request, scenario, "sizing/demand/page.html", **summary)


def _row_page(request: Request, form: PlanRowForm, title: str, delete_route: str) -> HttpResponse:
    delete_url = form.instance.pk and reverse(delete_route, args=[form.instance.code])
    return demand_form_page(request, form.scenario, [form], title=title, delete_url=delete_url)


@needs(Action.EDIT, Scenario)
def people(request: Request, scenario: Scenario) -> HttpResponse:
    form = PeopleForm(posted(request), scenario)
    return _row_page(request, form, _("People"), "demand-people-delete")


@needs(Action.EDIT, Scenario)
def herd_new(request: Request, scenario: Scenario) -> HttpResponse:
    return demand_form_page(
        request, scenario, [HerdForm(posted(request), scenario)], title=_("New herd")
    )


@needs(Action.EDIT, PlannedHerd)
def herd(request: Request, row: PlannedHerd) -> HttpResponse:
    form = HerdForm(posted(request), row.plan.scenario, row)
    return _row_page(request, form, str(row), "demand-herd-delete")


@needs(Action.EDIT, Scenario)
def crop_new(request: Request, scenario: Scenario) -> HttpResponse:
    if not PlannedClimate.in_scenario(scenario).exists():
        return redirect(url_of("demand-climate", scenario))
    return demand_form_page(
        request, scenario, [CropForm(posted(request), scenario)], title=_("New crop")
    )


@needs(Action.EDIT, PlannedCrop)
def crop(request: Request, row: PlannedCrop) -> HttpResponse:
    form = CropForm(posted(request), row.plan.scenario, row)
    return _row_page(request, form, str(row), "demand-crop-delete")


@needs(Action.EDIT, Scenario)
def climate(request: Request, scenario: Scenario) -> HttpResponse:
    data = posted(request)
    files = None if data is None else request.FILES
    has_crops = PlannedCrop.in_scenario(scenario).exists()
    return demand_form_page(
        request,
        scenario,
        [ClimateForm(data, scenario, files=files), IrrigationForm(data, scenario)],
        then="demand" if has_crops else "demand-crop-new",
        title=_("Climate and irrigation"),
        intro=_("Enter these first, because the water needs of crops depend on them."),
        button=_("Save") if has_crops else _("Next: add a crop"),
    )


def _delete(request: Request, row: PlanRow) -> HttpResponse:
    return delete_page(request, row, url_of("demand", row.plan.scenario))


people_delete = needs(Action.EDIT, PlannedPeople)(_delete)
herd_delete = needs(Action.EDIT, PlannedHerd)(_delete)
crop_delete = needs(Action.EDIT, PlannedCrop)(_delete)


@needs(Action.EDIT, Scenario)
@require_POST
def use_plan(request: Request, scenario: Scenario) -> HttpResponse:
    try:
        with changing(scenario, request.user):
            plan = SiteDemandPlan.part_of(scenario) or DemandPlan()
            built = water_demand(plan, SiteSun.to_edit(scenario).air_temperature_celsius)
            # The head may not be known yet, and has no bearing on the demand's limits.
            validate(Water, built.water_keys() | {"pumping_height_m": 1})
            water = SiteWater.to_edit(scenario)
            if water.pk is None:
                water.min_storage_days = SiteWater.starting_storage_days(built.use)
            overwrite(water, use=built.use, **built.water_keys())
    except InputError as error:
        text = _("This demand cannot be used for the site. %(reason)s")
        messages.error(request, text % {"reason": quantities.say(error.problems[0].message)})
        return redirect(url_of("demand", scenario))
    messages.success(request, _("The site now uses the demand from this plan."))
    return onward(scenario)
