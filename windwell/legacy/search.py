"""The wind pump and tank that meet a reliability target for the least annual cost."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from common.engine.arrays import Floats
from common.engine.messages import Message, gettext_noop
from economics.engine.description import SiteDescription
from sizing.engine.design import design_wind_pump
from sizing.engine.hourly.hours import Basis
from sizing.engine.hourly.source import site_hours
from sizing.engine.hourly.summary import Summary
from sizing.engine.output import monthly_output
from sizing.engine.record import WindData
from sizing.engine.warnings import design_warnings
from sizing.engine.wind_options import with_wind_pump
from windwell.legacy.binding import Case, why_none
from windwell.legacy.minimise import Judge, Target, with_least_tanks
from windwell.legacy.pricing import held_quotes
from windwell.legacy.question import Found, Question, least_of
from windwell.legacy.request import Progress, Request, no_progress
from windwell.legacy.rigs import Choice, Rig
from windwell.legacy.system import Sizes

CURVE_PERCENTS = (0, 0.5, 1, 2, 5, 10, 20)
_FIRST_FILL_SHARE = 0.01
_ROTOR_STEP, _ROTOR_STEPS = 1.06, range(-7, 11)


@dataclass(frozen=True)
class ReliabilityPoint:
    """The cheapest design for one limit on unmet demand."""

    max_unmet_percent: float
    choice: Choice


@dataclass(frozen=True)
class Search:
    """The result of a search: the best design, or the limits that prevent one."""

    target: Target
    basis: Basis
    best: Choice | None
    summary: Summary | None
    """The best design, simulated."""
    binding: tuple[Message, ...]
    """Why nothing meets the target. Empty when something does."""
    notes: tuple[Message, ...]
    cost_curve: tuple[ReliabilityPoint, ...]
    """The cheapest design for each yearly target that can be met, strictest first."""
    trade_off: tuple[Choice, ...]
    """The cheapest design for each rotor that can meet the target, smallest first."""


def least_cost(
    site: SiteDescription,
    data: WindData | None,
    request: Request,
    progress: Progress = no_progress,
) -> Search:
    case = Case(site, site_hours(site, data), request, Target.of(site, request))
    target, questions = case.target, case.questions()
    percents = sorted({*map(float, CURVE_PERCENTS), target.max_unmet_percent})
    curve: dict[float, Found] = {}
    for done, percent in enumerate(percents, 1):
        if found := least_of(questions, percent=percent):
            curve[percent] = found
        progress(0.95 * done / len(percents))

    points = tuple(ReliabilityPoint(percent, found.choice()) for percent, found in curve.items())
    result = Search(target, case.hours.basis, None, None, (), (), points, ())
    if best := curve.get(target.max_unmet_percent):
        choice, summary = best.choice(), best.summary
        notes = tuple(_notes(site, request, target, choice, summary))
        trade_off = _trade_off(questions, best)
        result = replace(result, best=choice, summary=summary, notes=notes, trade_off=trade_off)
    else:
        result = replace(result, binding=tuple(why_none(case, questions)))
    progress(1.0)
    return result


def judge_by(rig: Rig, target: Target) -> Judge:
    def judge(pumps: Sizes) -> tuple[Sizes, Floats]:
        sizes, able = with_least_tanks(rig.system, pumps, target)
        return sizes, rig.annual_costs(sizes, rig.system.run(sizes), able)

    return judge


def _trade_off(questions: list[Question], best: Found) -> tuple[Choice, ...]:
    """Return the cheapest design for each rotor size.

    Custom rotors use the best design's tower, and catalogue rotors use their own best tower.
    """
    rig = best.question.rig
    if rig and rig.entry:
        found = [each for question in questions if (each := question.cheapest())]
    else:
        found = list(_other_rotors(best))
    dearest_first = sorted(found, key=lambda each: -each.annual_cost)
    choices = (each.choice() for each in (*dearest_first, best))
    by_rotor = {(choice.rotor_diameter_m, choice.entry or ""): choice for choice in choices}
    return tuple(by_rotor[key] for key in sorted(by_rotor))


def _other_rotors(best: Found) -> Iterator[Found]:
    """Yield the cheapest surveyed design in each step of size around the best rotor."""
    comparison, plan = best.question.comparison, best.question.plan
    survey = comparison.survey(plan)
    costs = comparison.bill(plan).annual_costs(survey)
    ratios = survey.designs.sizes[0].size / best.design.sizes[0].size[0]
    steps = np.round(np.log(ratios) / np.log(_ROTOR_STEP))
    for step in _ROTOR_STEPS:
        if step and (rows := np.flatnonzero(steps == step)).size:
            row = int(rows[costs[rows].argmin()])
            yield Found(best.question, survey.designs[[row]], float(costs[row]))


def _notes(
    site: SiteDescription, request: Request, target: Target, choice: Choice, summary: Summary
) -> Iterator[Message]:
    yield from held_quotes(choice.option)
    if site.wind_pump.curve and not request.catalogue:
        text = gettext_noop(
            "Your own output curve fixes the rotor and the pump, so their sizes were not varied."
        )
        yield Message("own-curve", text)
    elif not choice.entry and choice.rotor_diameter_m >= 0.999 * (request.max_rotor_m or np.inf):
        text = gettext_noop(
            "The rotor is at its size limit. A larger rotor might reduce the total cost."
        )
        yield Message("at-rotor-limit", text)
    if choice.tank_m3 >= 0.95 * target.max_tank_m3 > 0:
        text = gettext_noop(
            "The tank is near its size limit. A larger tank might reduce the total cost."
        )
        yield Message("at-tank-limit", text)
    if request.tower_price_per_m is None and (
        request.towers_m or choice.hub_height_m != site.wind_pump.hub_height_m
    ):
        text = gettext_noop(
            "The price does not depend on the tower height, so the tower nearest in height to the "
            "site's was kept."
        )
        yield Message("tower-unpriced", text)
    if summary.from_storage_m3 > _FIRST_FILL_SHARE * summary.required_m3:
        text = gettext_noop(
            "%(volume_m3)s a year comes from the first filling of the tank, and is not replaced "
            "by pumping. Search again with a warm-up year, or with a smaller limit on the tank."
        )
        yield Message("first-fill", text, {"volume_m3": round(summary.from_storage_m3, 1)})
    adopted = with_wind_pump(site, choice.wind_pump)
    design = design_wind_pump(adopted)
    yield from design_warnings(adopted, design, monthly_output(adopted, design))
