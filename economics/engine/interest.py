"""The cost of water of each system or option at other real interest rates."""

from economics.engine.appraisal import appraise
from economics.engine.description import Money, SiteDescription
from economics.engine.studies.factors import with_todays_factors
from economics.engine.studies.plan import Span, StudyPlan
from economics.engine.studies.system_model import SystemsModel
from economics.engine.systems.memory import Memory
from economics.engine.systems.results import Recommendation
from sizing.engine.record import WindData


def unit_costs_at(site: SiteDescription, real_interest_percent: float) -> list[float | None]:
    table = site.money.annuity_table if site.money else None
    money = Money(real_interest_percent=real_interest_percent, annuity_table=table)
    changed = with_todays_factors(site, site.model_copy(update={"money": money}))
    return [option.unit_cost for option in appraise(changed).options]


def system_costs_at(
    site: SiteDescription,
    answer: Recommendation,
    rates_percent: list[float],
    record: WindData | None = None,
    memory: Memory | None = None,
) -> dict[str, list[float | None]]:
    """Return each ranked system's cost of water at each rate, resized for that rate."""
    span = Span(key="money.real_interest_percent", values=tuple(rates_percent))
    plan = StudyPlan(kind="sweep", spans=(span,), outputs=(), method="systems", sizing="resized")
    model = SystemsModel(site, plan, answer, record, memory)
    points = [{s.name: s.unit_cost for s in model.at([rate]).systems} for rate in rates_percent]
    return {system.name: [costs.get(system.name) for costs in points] for system in answer.ranking}
