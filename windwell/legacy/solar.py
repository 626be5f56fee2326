"""A solar pump sized for the same reliability as a wind pump, alone or on one tank with it."""

import math
from dataclasses import dataclass

from common.engine.messages import InputError, Message, Problem
from economics.engine.description import Option, SiteDescription
from economics.engine.systems.binding import BindingLimits
from sizing.engine.hourly.summary import Summary
from sizing.engine.hourly.weather import Weather
from sizing.engine.kinds.exclusions import NO_SUN
from sizing.engine.record import WindData
from windwell.legacy.binding import Case, why_none
from windwell.legacy.minimise import Target
from windwell.legacy.pricing import at_any_size, find_option, held_quotes, resizable
from windwell.legacy.question import Found, Question, least_of
from windwell.legacy.request import Progress, Request, no_progress
from windwell.legacy.rigs import Choice


@dataclass(frozen=True)
class SolarChoice:
    """A solar pump and its tank, with any wind pump that shares the tank."""

    option: Option
    """The site's solar option, at this array and tank."""
    peak_wp: float
    tank_m3: float
    wind: Choice | None
    """The wind pump on the same tank. Its costs include the tank, and leave out the array."""
    summary: Summary
    investment: float
    annual_cost: float
    unit_cost: float | None


@dataclass(frozen=True)
class SolarSearch:
    """The result of a solar search: the best design, or the limits that prevent one."""

    target: Target
    best: SolarChoice | None
    binding: tuple[Message, ...]
    notes: tuple[Message, ...]
    """The first says where the sunshine came from."""


def least_cost_solar(
    site: SiteDescription, data: WindData | None, request: Request, option: str | None = None
) -> SolarSearch:
    """Find the cheapest solar pump and tank, using only the request's targets and tank limit."""
    priced = resizable(find_option(site, ["solar"], option), "peak_wp", "tank_m3")
    (weather, source), target = _weather(site, data), Target.of(site, request)
    question = Question(site, weather, target, None, (at_any_size(priced),))
    notes = (source, *held_quotes(priced))
    if found := question.cheapest():
        return SolarSearch(target, _choice(priced, found), (), notes)
    binding = tuple(question.obstacles()) or tuple(
        BindingLimits(question.comparison, question.plan).reasons()
    )
    return SolarSearch(target, None, binding, notes)


def least_cost_wind_and_solar(
    site: SiteDescription,
    data: WindData | None,
    request: Request,
    option: str | None = None,
    progress: Progress = no_progress,
) -> SolarSearch:
    """Find the cheapest design with both a wind pump and a solar pump.

    Either pump alone may cost less, so compare all three.
    """
    priced = resizable(find_option(site, ["solar"], option), "peak_wp")
    weather, source = _weather(site, data)
    case = Case(site, weather.hours, request, Target.of(site, request))
    without_tank = {"component": tuple(c for c in priced.component if c.per != "tank_m3")}
    questions = case.questions(weather, at_any_size(priced.model_copy(update=without_tank)))
    found = least_of(questions, progress)
    best = _choice(priced, found) if found else None
    binding = () if best else tuple(why_none(case, questions))
    progress(1.0)
    return SolarSearch(case.target, best, binding, (source, *held_quotes(priced)))


def _weather(site: SiteDescription, data: WindData | None) -> tuple[Weather, Message]:
    weather = Weather.of(site, data, math.inf)
    if weather.sunshine is None or not weather.sunshine.on_array_w_m2.any():
        raise InputError(Problem(NO_SUN, ("sun",)))
    return weather, weather.sunshine.source


def _choice(option: Option, found: Found) -> SolarChoice:
    peak_wp = found.system.pumps[-1].peak_wp or 0
    return SolarChoice(
        option=option.model_copy(update={"peak_wp": peak_wp, "tank_m3": found.tank_m3}),
        peak_wp=peak_wp,
        tank_m3=found.tank_m3,
        wind=found.choice() if found.question.rig else None,
        summary=found.summary,
        investment=found.costs.investment,
        annual_cost=found.costs.annual_cost,
        unit_cost=found.system.unit_cost,
    )
