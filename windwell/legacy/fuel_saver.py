"""Sizing a wind pump with an engine, animal or hand pump as back-up, for the least total cost."""

from dataclasses import dataclass

from common.engine.messages import Message
from economics.engine.costs import Costs
from economics.engine.description import SiteDescription
from economics.engine.systems.layout import Designs
from economics.engine.systems.recommend import SiteSystems
from sizing.engine.design import design_wind_pump
from sizing.engine.duty import size_duty
from sizing.engine.hourly.hours import Basis
from sizing.engine.hourly.source import site_hours
from sizing.engine.hourly.weather import Weather
from sizing.engine.kinds.base import Work
from sizing.engine.kinds.engines import with_handbook_engine
from sizing.engine.kinds.parts import PART_BASES
from sizing.engine.pump_choice import ENGINES, MUSCLES
from sizing.engine.record import WindData
from windwell.legacy.binding import Case, why_none
from windwell.legacy.minimise import Target
from windwell.legacy.pricing import costs_of, find_option, held_quotes, resizable
from windwell.legacy.question import Found, Question, least_of
from windwell.legacy.request import Progress, Request, no_progress
from windwell.legacy.rigs import Choice

CO2_KG_PER_L = {"diesel": 2.70, "petrol": 2.32, "kerosene": 2.6}
"""From burning alone: the US EPA's factors as others quote them, and for kerosene model-estimated.

A grid has none, as its factor depends on the country.
"""


@dataclass(frozen=True)
class Pairing:
    """A wind pump and its back-up, with the back-up's work and their combined cost."""

    wind: Choice
    """Its costs and unmet share are the wind pump's own, before the back-up starts."""
    backup_m3: float
    backup_running_hours: float
    backup_energy: float
    """Litres of fuel, or kWh from the grid, in a year."""
    backup_costs: Costs
    unmet_percent: float
    investment: float
    annual_cost: float
    unit_cost: float | None
    annual_saving: float
    """Against the back-up alone. Negative where the wind pump doesn't pay."""
    energy_saved: float
    worker_days_saved: float
    co2_saved_kg: float | None


@dataclass(frozen=True)
class FuelSaver:
    """The result of a fuel-saver search, with the cost of the back-up alone."""

    basis: Basis
    backup: str
    technology: str
    alone_annual_cost: float
    best: Pairing | None
    binding: tuple[Message, ...]
    notes: tuple[Message, ...]


def fuel_saver(
    site: SiteDescription,
    data: WindData | None,
    request: Request,
    backup: str | None = None,
    progress: Progress = no_progress,
) -> FuelSaver:
    """Find the cheapest wind pump to pair with a back-up.

    `backup` names an engine, animal or hand option. The targets apply to the pair together.
    """
    case = Case(site, site_hours(site, data), request, Target.of(site, request))
    weather = Weather(site, case.hours, None)
    option = resizable(find_option(site, (*ENGINES, *MUSCLES), backup))
    option = option.model_copy(update={"available": True})
    if not any(component.per in PART_BASES for component in option.component):
        option = with_handbook_engine(option)
    questions = case.questions(weather, option)
    alone = _alone(Question(site, weather, case.target, None, (option,)))
    found = least_of(questions, progress)
    best = _pairing(found, alone) if found else None
    binding = () if best else tuple(why_none(case, questions))
    notes = (*held_quotes(best.wind.option), *held_quotes(option)) if best else ()
    progress(1.0)
    return FuelSaver(
        case.hours.basis, option.name, option.technology, alone.annual_cost, best, binding, notes
    )


@dataclass(frozen=True)
class _Alone:
    annual_cost: float
    energy: float
    worker_days: float


def _alone(question: Question) -> _Alone:
    """Return the back-up alone, sized for the same target, or by the handbook if ruled out."""
    site, [option] = question.site, question.others
    if any(question.obstacles()):
        design = design_wind_pump(site)
        duty = size_duty(site, design, (), option)
        assert duty is not None
        costs = costs_of(site, design, option, duty)
        return _Alone(costs.annual_cost, duty.energy, duty.worker_days)
    field = SiteSystems(question.comparison)
    system = field.sized(question.plan)
    work = _work(question, field.performance(system).design)
    return _Alone(system.annual_cost or 0, float(work.energy[0]), float(work.worker_days[0]))


def _work(question: Question, design: Designs) -> Work:
    layout = question.comparison.layout(question.plan)
    return layout.work(design, layout.run(design).dispatched_m3)[-1]


def _pairing(found: Found, alone: _Alone) -> Pairing:
    system, pump, work = found.system, found.system.pumps[1], _work(found.question, found.design)
    saved, co2_kg_per_l = alone.energy - float(work.energy[0]), CO2_KG_PER_L.get(pump.technology)
    return Pairing(
        wind=found.choice(alone=True),
        backup_m3=pump.pumped_m3 or 0,
        backup_running_hours=float(work.running_hours[0]),
        backup_energy=float(work.energy[0]),
        backup_costs=found.second_costs,
        unmet_percent=system.unmet_percent or 0,
        investment=found.costs.investment,
        annual_cost=found.costs.annual_cost,
        unit_cost=system.unit_cost,
        annual_saving=alone.annual_cost - found.costs.annual_cost,
        energy_saved=saved,
        worker_days_saved=alone.worker_days - float(work.worker_days[0]),
        co2_saved_kg=co2_kg_per_l and co2_kg_per_l * saved,
    )
