"""How often each system of a risk study costs least, misses the target, and is the best."""

from dataclasses import dataclass

import numpy as np

from common.engine.arrays import Floats
from economics.engine.studies.spread import percent_of_cases
from economics.studies.stored import ResultColumn, StoredStudy
from sizing.engine.target import demand_is_well_yield

Cases = dict[ResultColumn, Floats]


@dataclass(frozen=True)
class Chances:
    """In how many of 100 cases a system is the cheapest, misses the target, or is the best."""

    option: int
    name: str
    least_cost: int
    misses: int
    best: int


def chances_of(stored: StoredStudy, cases: Cases) -> list[Chances]:
    """Return each system's chances, the most frequent winner first.

    Systems that are always ruled out are left out. A system that meets the target today, and is not
    resized, may be the cheapest even where it fails. One that never could meet it is cheap only
    because it delivers too little.
    """
    by_year = stored.plan.method == "systems" and not demand_is_well_yield(stored.site)
    resized = stored.plan.method == "systems" and stored.plan.sizing != "held"
    costs, able = {}, {}
    for ranked in (c for c in stored.results.values() if c.output.name == "ranked"):
        option = ranked.output.option
        cost = stored.of_option("annual_cost" if by_year else "unit_cost", option)
        if option is not None and cost and not np.isnan(cases[cost]).all():
            able[option] = cases[ranked] == 1
            competes = able[option] | (ranked.base == 1 and not resized)
            costs[option] = np.where(competes & ~np.isnan(cases[cost]), cases[cost], np.inf)
    if not costs or "cheapest" not in stored.results:
        return []
    least, winners = np.min(list(costs.values()), axis=0), cases[stored.results["cheapest"]]
    chances = [
        Chances(
            option,
            stored.option_name(option),
            percent_of_cases(np.isfinite(cost) & (cost == least)),
            percent_of_cases(~able[option]),
            percent_of_cases(winners == option),
        )
        for option, cost in costs.items()
    ]
    return sorted(chances, key=lambda each: (-each.best, -each.least_cost, each.misses))
