"""A site's tab “In the field”: its status, what was built, and what the logbook adds up to."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from common.engine.messages import InputError, gettext_noop
from economics.systems.results import StoredResult
from monitoring.engine.comparison import PlannedPerformance, planned_unit_cost, real_unit_cost
from monitoring.engine.description import COST_ITEMS
from monitoring.engine.prediction import as_planned
from monitoring.engine.summary import PURPOSES, Summary, summaries
from monitoring.installations import charts
from monitoring.installations.forms import InstallationForm, SystemForm, starting_pump
from monitoring.installations.stored import answer_of, history_of, plan_for, prediction_of
from monitoring.logbooks import logbook
from monitoring.logbooks.forms import StatusForm
from monitoring.models import Happening, InstalledPump
from projects.access import Request, needs, require
from projects.models import Scenario, Site
from projects.models.activity import Event
from projects.models.base import EditConflict
from projects.models.scope import Action
from projects.sites.editing import form_page, posted
from projects.sites.input_forms import add_problem
from projects.sites.views import scenario_page

LINES_A_PAGE = 100
_PLANNED_SIZES = (
    *("wind_pumps", "rotor_diameter_m", "hub_height_m", "peak_wp"),
    *("rated_kw", "flow_m3_per_hour", "count", "tank_m3"),
)


def pump_page(request: Request, pump: InstalledPump, name: str, **more: Any) -> HttpResponse:
    assert pump.site.chosen is not None
    template = f"monitoring/{name}.html"
    return scenario_page(request, pump.site.chosen, template, part=name, pump=pump, **more)


def only_for_wind(request: Request, pump: InstalledPump) -> HttpResponse:
    assert pump.site.chosen is not None
    text = _(
        "Short-term tests and calibration are available only for a wind pump that lifts all the "
        "water."
    )
    messages.info(request, text)
    return redirect("installation", pump.site.chosen.code)


@needs(Action.VIEW, Scenario)
def installation(request: Request, scenario: Scenario) -> HttpResponse:
    pump = InstalledPump.objects.filter(site=scenario.site).first()
    if request.method == "POST":
        require(request.user, Action.EDIT, scenario)
        form = StatusForm(request.POST)
        if not form.is_valid():
            raise BadRequest
        if form.cleaned_data["status"] == Site.Status.INSTALLED and pump is None:
            return redirect("installation-edit", scenario.code)
        logbook.set_status(scenario.site, form.cleaned_data["status"], request.user)
        return redirect("installation", scenario.code)
    return scenario_page(
        request,
        scenario,
        "monitoring/installation.html",
        part="installation",
        pump=pump,
        statuses=Site.Status.choices,
        **(_record(pump) if pump else {}),
    )


def _record(pump: InstalledPump) -> dict[str, Any]:
    history, plan, built = history_of(pump), prediction_of(pump), pump.built
    years = summaries(history)
    real = {summary.year: real_unit_cost(summary, built, plan) for summary in years}
    planned = planned_unit_cost(built, plan)
    by_year = [(str(year), cost) for year, cost in real.items() if year and cost is not None]
    # A year without water has no bar, so the years alone would flatter a broken pump.
    if len(years) > 2 and (overall := real[None]) is not None:
        by_year.append((_("Whole logbook"), overall))
    return {
        "built": built,
        "details": _details(pump),
        "plan": plan,
        "planned": _planned(pump, plan) if plan else [],
        "whole": years[-1] if years else None,
        "years": [(s, real[s.year], _cost_lines(s)) for s in reversed(years[:-1])],
        "real_unit_cost": real.get(None),
        "planned_unit_cost": planned,
        "doubts": len(history.long.doubts + history.short.doubts),
        "charts": [
            *charts.output_charts(history.long.periods, built, plan),
            *charts.engine_charts(history.long),
            charts.cost_chart(by_year, planned, built.currency),
        ],
    }


def _details(pump: InstalledPump) -> list[tuple[Any, str]]:
    fields, built = {field.name: field for field in pump._meta.concrete_fields}, pump.built
    return [
        (fields[key].verbose_name, pump.as_given(fields[key], value))
        for section in InstallationForm.SECTIONS
        for key in section.fields
        if (value := getattr(pump, key, None)) not in (None, "") and built.has(key)
    ]


def _planned(pump: InstalledPump, plan: PlannedPerformance) -> list[tuple[Any, str]]:
    """Return the predicted sizes, formatted like the installation's own."""
    keys = as_planned(plan, pump.built.technologies)
    fields: Any = (pump._meta.get_field(key) for key in _PLANNED_SIZES if keys.get(key))
    return [(field.verbose_name, pump.as_given(field, keys[field.name])) for field in fields]


def _cost_lines(summary: Summary) -> list[tuple[Any, list[float]]]:
    """Return sheet 5.3's running costs: a row for each item, a column for each purpose."""
    lines = []
    for item in COST_ITEMS:
        field: Any = Happening._meta.get_field(item)
        lines.append((field.verbose_name, [summary.costs[purpose][item] for purpose in PURPOSES]))
    lines.append((_("Total"), [summary.cost_of(purpose) for purpose in PURPOSES]))
    return [(label, [*amounts, sum(amounts)]) for label, amounts in lines if any(amounts)]


def _starting_words(shown: StoredResult | None, plan: PlannedPerformance | None) -> str:
    if shown is None or plan is None:
        return _(
            "This site has no complete design, so there will be no prediction to compare with."
        )
    if plan.system:
        return _(
            "The form is filled in from this scenario's answer. Change any sizes that were built "
            "differently, and enter the actual costs. The current answer is kept as the "
            "prediction."
        )
    if shown.result.pending:
        return _(
            "This scenario's answer is still being calculated, so the form is filled in from its "
            "first estimate. The answer will be kept as the prediction."
        )
    return _(
        "The current result has no costed system with these pumps, so check every size yourself."
    )


@needs(Action.EDIT, Scenario)
def edit(request: Request, scenario: Scenario) -> HttpResponse:
    site, here = scenario.site, reverse("installation", args=[scenario.code])
    pump, choice = InstalledPump.objects.filter(site=site).first(), SystemForm(request.GET)
    if pump:
        start, intro, technologies = pump, "", choice.chosen_or(pump.built.technologies)
    else:
        shown = answer_of(scenario.result)
        answer = shown.recommendation.answer if shown and shown.recommendation else None
        technologies = choice.chosen_or(answer.technologies if answer else ["wind"])
        plan = plan_for(shown, technologies) if shown else None
        start, intro = starting_pump(site, plan, technologies), _starting_words(shown, plan)
    form = InstallationForm(posted(request), start, technologies)

    def save() -> str:
        try:
            if pump is None:
                logbook.install(site, form.part, scenario.result, request.user)
                return here
            form.save_changes(request.user)
        except InputError as error:
            for problem in error.problems:
                if not add_problem(form, problem):
                    form.note_other_problem(problem)
            raise EditConflict from None
        if form.has_changed() or technologies != form.old.technologies:
            text = gettext_noop("Edited the installation record of “%(name)s”.")
            Event.log(site.project, request.user, text, name=site.name)
        return here

    return form_page(
        request,
        [form],
        save,
        "monitoring/built.html",
        title=_("Installation record"),
        intro=intro,
        system=SystemForm(initial=dict(zip(SystemForm.base_fields, technologies, strict=False))),
        project=site.project,
        site=site,
        back=here,
    )


@needs(Action.VIEW, InstalledPump)
@require_safe
def long_test(request: Request, pump: InstalledPump) -> HttpResponse:
    reduction = history_of(pump).long
    page = Paginator(reduction.periods[::-1], LINES_A_PAGE).get_page(request.GET.get("page"))
    return pump_page(request, pump, "long_test", page=page, doubts=reduction.doubts)


@needs(Action.VIEW, InstalledPump)
@require_safe
def short_test(request: Request, pump: InstalledPump) -> HttpResponse:
    if not pump.built.is_wind_alone:
        return only_for_wind(request, pump)
    history = history_of(pump)
    page = Paginator(history.short.periods[::-1], LINES_A_PAGE).get_page(request.GET.get("page"))
    curves = charts.short_test_charts(history.turning)
    return pump_page(
        request, pump, "short_test", page=page, doubts=history.short.doubts, charts=curves
    )


@needs(Action.VIEW, InstalledPump)
@require_safe
def corrections(request: Request, pump: InstalledPump) -> HttpResponse:
    made = pump.corrections.select_related("reading", "happening").reverse()
    page = Paginator(made, LINES_A_PAGE).get_page(request.GET.get("page"))
    return pump_page(request, pump, "corrections", page=page)
