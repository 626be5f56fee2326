"""Editing a scenario's money, options and components."""

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.engine import limits
from common.text.default_names import named
from economics.models import CostComponent, PumpOption, SiteMoney
from economics.systems.inputs import describing, resetting
from economics.systems.inputs.option_forms import (
    ComponentForm,
    MoneyForm,
    NewOptionForm,
    OptionForm,
    OwnedForm,
)
from economics.systems.inputs.scheme_forms import SchemeForm
from projects.access import Request, needs
from projects.deleting.acts import losses
from projects.deleting.inputs import way_back
from projects.deleting.views import confirmation, delete_page
from projects.models import Scenario
from projects.models.scope import Action
from projects.sites.changes import changing
from projects.sites.editing import inputs_page, posted


@needs(Action.EDIT, Scenario)
def money(request: Request, scenario: Scenario) -> HttpResponse:
    form = MoneyForm(
        posted(request), instance=SiteMoney.of(scenario) or SiteMoney(scenario=scenario)
    )
    forms = [form, OwnedForm(posted(request), scenario), SchemeForm(posted(request), scenario)]
    return inputs_page(
        request, scenario, forms, template="projects/step.html", title=_("Financial inputs")
    )


@needs(Action.EDIT, Scenario)
@require_POST
def option_new(request: Request, scenario: Scenario) -> HttpResponse:
    form = NewOptionForm(request.POST)
    if not form.is_valid():
        raise BadRequest
    with changing(scenario, request.user):
        if scenario.options.filter(deleted_at=None).count() < limits.OPTIONS:
            return redirect(
                describing.add_standard_option(scenario, form.cleaned_data["technology"])
            )
    messages.error(
        request, _("A site can have at most %(most)s pumps to compare.") % {"most": limits.OPTIONS}
    )
    return redirect(scenario)


@needs(Action.EDIT, Scenario)
def options_reset(request: Request, scenario: Scenario) -> HttpResponse:
    if request.method == "POST":
        resetting.reset_pumps(scenario, request.user, keep_money="keep_money" in request.POST)
        return redirect(scenario)
    return confirmation(
        request,
        scenario,
        "economics/options_reset.html",
        title=_("Add all eight kinds of pump from the price book"),
        goes=losses(resetting.going(scenario)),
        stays=losses(resetting.staying(scenario)),
        way_back=way_back(scenario),
        button=_("Replace the pumps"),
        back=scenario.get_absolute_url(),
        money=SiteMoney.of(scenario),
        must_keep=describing.has_amounts_beside_options(scenario),
    )


@needs(Action.EDIT, PumpOption)
def option(request: Request, option: PumpOption) -> HttpResponse:
    pricing = describing.pricing_for(option.scenario)
    rows = option.components.filter(deleted_at=None)
    return inputs_page(
        request,
        option.scenario,
        [OptionForm(posted(request), option)],
        template="economics/option.html",
        title=named(option.name),
        option=option,
        pricing=pricing,
        components=pricing.components(rows),
        delete_url=reverse("option-delete", args=[option.code]),
    )


@needs(Action.EDIT, PumpOption)
def option_delete(request: Request, option: PumpOption) -> HttpResponse:
    return delete_page(request, option, option.scenario.get_absolute_url())


def _component_page(request: Request, row: CostComponent, **context: str) -> HttpResponse:
    form, back = ComponentForm(posted(request), row), row.option.get_absolute_url()
    intro = _("If you leave a field empty, the value shown in grey is used.")
    return inputs_page(
        request, row.option.scenario, [form], back, back=back, intro=intro, **context
    )


@needs(Action.EDIT, PumpOption)
def component_new(request: Request, option: PumpOption) -> HttpResponse:
    if option.components.filter(deleted_at=None).count() >= limits.COMPONENTS:
        text = _("A pump can have at most %(most)s components.") % {"most": limits.COMPONENTS}
        messages.error(request, text)
        return redirect(option)
    title = _("New component of %(option)s") % {"option": named(option.name)}
    return _component_page(request, CostComponent(option=option), title=title)


@needs(Action.EDIT, CostComponent)
def component(request: Request, component: CostComponent) -> HttpResponse:
    return _component_page(
        request,
        component,
        title=f"{named(component.option.name)}: {named(component.name)}",
        delete_url=reverse("component-delete", args=[component.code]),
    )


@needs(Action.EDIT, CostComponent)
def component_delete(request: Request, component: CostComponent) -> HttpResponse:
    return delete_page(request, component, component.option.get_absolute_url())
