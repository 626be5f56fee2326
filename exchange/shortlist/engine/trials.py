"""The search for a site's best system, run again at the ends of its uncertain inputs' ranges."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from common.engine.messages import InputError
from economics.engine.description import SiteDescription
from economics.engine.studies.candidates import Candidates
from economics.engine.studies.changes import Changes, changed
from economics.engine.studies.factors import with_todays_factors
from economics.engine.studies.keys import value_at
from economics.engine.studies.model import record_for
from economics.engine.systems.equipment import Equipment
from economics.engine.systems.memory import Memory
from economics.engine.systems.plans import UnsizedSystem, mixes
from economics.engine.systems.ranking import ranked_cost, sorted_by_rank
from economics.engine.systems.recommend import SiteSystems
from economics.engine.systems.results import Recommendation, SystemResult
from exchange.shortlist.engine.outcomes import Check, Trial
from exchange.shortlist.engine.ranges import NOT_SCALED, RANGES, range_of, uncertain_keys
from sizing.engine.record import WindData
from sizing.engine.target import demand_is_well_yield

CONTENDING = 1.15
"""A system whose quick search comes within this multiple of the least cost gets the full one."""
_STEPS_BACK = 4
Factors = Mapping[str, float]


def check(
    site: SiteDescription,
    answer: Recommendation,
    record: WindData | None = None,
    memory: Memory | None = None,
) -> Check:
    """Repeat the search with each input at each end of its range.

    If no single input changes the best system, the inputs are also varied together.
    """
    assert answer.answer is not None
    assert answer.answer.investment is not None
    searcher = _Searcher(site, answer, record, memory or Memory())
    keys = uncertain_keys(site.assumed.inputs, site.wind.modelled)
    ends = {key: [searcher.at({key: factor}) for factor in _ends(site, key)] for key in keys}
    trials = [end.trial for pair in ends.values() for end in pair]
    tried = {key: pair for key, pair in ends.items() if pair}
    if len(tried) > 1 and not any(trial.changes_system for trial in trials):
        for corner in _corners(searcher, tried):
            with suppress(InputError):
                trials.append(searcher.at(corner).trial)
                if trials[-1].changes_system:
                    break
    untried = tuple(key for key in keys if key not in tried)
    return Check(answer.answer.investment, tuple(trials), untried)


def site_at(site: SiteDescription, factors: Factors) -> SiteDescription:
    """Return the site with these inputs multiplied. Raises InputError if that is impossible."""

    def scaled(value: Any, factor: float) -> Any:
        if isinstance(value, tuple):
            return tuple(x and x * factor for x in value)
        return round(value * factor) if isinstance(value, int) else value * factor

    paths = {tuple(key.split(".")): factor for key, factor in factors.items()}
    changes: Changes = {
        path: scaled(value_at(site, path), factor) for path, factor in paths.items()
    }
    return with_todays_factors(site, changed(site, changes))


def _ends(site: SiteDescription, key: str) -> Iterator[float]:
    """Yield the factors at both ends of an input's range.

    An impossible end, such as water below the bottom of the well, is moved towards the present
    value.
    """
    value = value_at(site, tuple(key.split(".")))
    numbers = value if isinstance(value, tuple) else (value,)
    if key in NOT_SCALED or isinstance(value, str | bool) or not any(numbers):
        return
    for end in (range_of(key).low, range_of(key).high):
        for step in range(_STEPS_BACK, 0, -1):
            factor = 1 + (end - 1) * step / _STEPS_BACK
            with suppress(InputError):
                site_at(site, {key: factor})
                yield factor
                break


@dataclass(frozen=True)
class _End:
    trial: Trial
    leads: dict[str, float]
    """By the quick search, the logarithm of each rival's cost over that of the site's system."""


class _Searcher:
    def __init__(
        self,
        site: SiteDescription,
        answer: Recommendation,
        record: WindData | None,
        memory: Memory,
    ) -> None:
        self._site, self._record, self._memory = site, record, memory
        self._own, self._best = answer.chosen or answer.best or "", answer.best
        self._by_unit_cost = demand_is_well_yield(site)

    def at(self, factors: Factors) -> _End:
        field = self._field(factors)
        plans = _plans(field)
        quick = self._quick_costs(field, plans)
        found: dict[str, SystemResult] = {}
        least = math.inf
        for name in sorted(plans, key=lambda name: (name != self._own, quick[name])):
            contends = name == self._own or self._by_unit_cost or quick[name] <= CONTENDING * least
            if contends and (system := self._sized(field, plans[name])):
                found[name], least = system, min(least, ranked_cost(system, False))
        best = next(iter(sorted_by_rank(list(found.values()), self._by_unit_cost)), None)
        # A system that the user picked stands while it works and its best rival is the same.
        stands = best and self._own in found and best.name in (self._own, self._best)
        system = found[self._own] if stands else best
        trial = Trial(
            dict(factors),
            changes_system=not stands,
            system=system.name if system else None,
            investment=system.investment if system else None,
        )
        return _End(trial, self._leads(quick))

    def leads_today(self) -> dict[str, float]:
        field = self._field({})
        return self._leads(self._quick_costs(field, _plans(field)))

    def _field(self, factors: Factors) -> SiteSystems:
        site = site_at(self._site, factors)
        return SiteSystems.of(site, record_for(site, self._site, self._record), self._memory)

    def _quick_costs(self, field: SiteSystems, plans: dict[str, UnsizedSystem]) -> dict[str, float]:
        """Estimate costs from one year and fewer sizes. A system that misses the target is inf."""
        full = field.comparison
        quick = full.rough.under(full.weather.middling_year, "middling year")
        costs = {name: quick.least_cost(plan) for name, plan in plans.items()}
        return {name: math.inf if cost is None else cost for name, cost in costs.items()}

    def _sized(self, field: SiteSystems, plan: UnsizedSystem) -> SystemResult | None:
        """Size a system by the full search, or return None if it misses the target."""
        if not len(field.comparison.survey(plan)):
            return None
        assert field.comparison.site.money is not None
        rate = field.comparison.site.money.real_rate
        system = Candidates.searched(field.comparison, plan).cheapest(plan, rate)
        return system if system.ranked else None

    def _leads(self, costs: dict[str, float]) -> dict[str, float]:
        own = costs.get(self._own, math.inf)
        rivals = ((name, cost) for name, cost in costs.items() if name != self._own)
        return {name: math.log(cost / own) for name, cost in rivals if 0 < cost / (own or 1) < 1e9}


def _plans(field: SiteSystems) -> dict[str, UnsizedSystem]:
    """Return the systems of the pumps that are not ruled out, by name."""
    comparison = field.comparison
    every = (Equipment.of(comparison.site, option) for option in comparison.site.option)
    usable = [e for e in every if not (e.reasons or any(comparison.pump(e).obstacles()))]
    plans = (field.plan([each.name for each in mix]) for mix in mixes(usable))
    return {plan.name: plan for plan in plans}


def _corners(searcher: _Searcher, ends: dict[str, list[_End]]) -> Iterator[Factors]:
    """Yield two extremes: every input at its harder end, and at the end that favours a rival.

    The rival is the system that gains the most.
    """

    def hardness(key: str, end: _End) -> float:
        if key not in RANGES:
            return end.trial.investment or 0
        return end.trial.factors[key] * (-1 if RANGES[key].harder_when_low else 1)

    hardest = {
        key: max(pair, key=lambda end: hardness(key, end)).trial.factors[key]
        for key, pair in ends.items()
    }
    yield hardest

    corners = []
    for rival, today in searcher.leads_today().items():
        lead, corner = today, dict(hardest)
        for key, pair in ends.items():
            there, factor = min((e.leads.get(rival, math.inf), e.trial.factors[key]) for e in pair)
            if there < today:
                lead, corner[key] = lead + there - today, factor
        corners.append((lead, corner))
    if corners and (nearest := min(corners, key=lambda pair: pair[0])[1]) != hardest:
        yield nearest
