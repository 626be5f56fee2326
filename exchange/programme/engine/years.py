"""The yearly costs of a programme's systems, including the replacement of worn equipment."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from economics.engine.annuity import PLANNING_YEARS
from economics.engine.description import SiteDescription
from economics.engine.lifecycle.costs import compare_life_cycles
from economics.engine.lifecycle.inputs import LifeCycle
from economics.engine.systems.answers import system_choices
from economics.engine.systems.results import Recommendation

_AS_THE_ANNUAL_COST = LifeCycle(period_years=PLANNING_YEARS, residual="annuity")
"""In constant prices, and with the value left that makes the years come to the annual cost."""


@dataclass(frozen=True)
class Renewal:
    """The components of one name and one kind of pump that are replaced in one year."""

    year: int
    technology: str | None
    name: str
    count: int
    cost: float


@dataclass(frozen=True)
class ReplacementSchedule:
    """The replacements in the planning period, with the residual value and the annual cost."""

    renewals: tuple[Renewal, ...]
    value_left: float
    """At the end of the last year."""
    spread_cost: float
    """All the years' costs less that value, as an equal sum a year at each site's interest rate."""

    def replacement_cost(self, year: int) -> float:
        return float(sum(renewal.cost for renewal in self.renewals if renewal.year == year))


def outlook_of(site: SiteDescription, found: Recommendation) -> ReplacementSchedule:
    """Return the replacements and the residual value of the site's answer."""
    assert found.answer is not None
    choices = system_choices(site, replace(found, systems=(found.answer,)))
    choice = choices.costed[0]
    life_cycle = compare_life_cycles(site, choices, _AS_THE_ANNUAL_COST).options[0]
    renewals = []
    for component, asset in zip(choice.costs.components, choice.assets, strict=True):
        for year in range(1, PLANNING_YEARS + 1):
            if cost := asset.renewal_cost(year, PLANNING_YEARS):
                before, after = (asset.replacements_by(y, PLANNING_YEARS) for y in (year - 1, year))
                renewals.append(
                    Renewal(year, asset.technology, component.name, after - before, cost)
                )
    return ReplacementSchedule(
        tuple(renewals), life_cycle.years[-1].residual_value, life_cycle.annual_cost
    )


def combined_outlook(outlooks: Sequence[ReplacementSchedule]) -> ReplacementSchedule:
    counts: Counter[Renewal] = Counter()
    costs: dict[Renewal, float] = defaultdict(float)
    for renewal in (renewal for outlook in outlooks for renewal in outlook.renewals):
        alike = replace(renewal, count=0, cost=0)
        counts[alike] += renewal.count
        costs[alike] += renewal.cost
    renewals = (replace(alike, count=counts[alike], cost=cost) for alike, cost in costs.items())
    return ReplacementSchedule(
        tuple(sorted(renewals, key=lambda renewal: (renewal.year, -renewal.cost))),
        sum(outlook.value_left for outlook in outlooks),
        sum(outlook.spread_cost for outlook in outlooks),
    )
