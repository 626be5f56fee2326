"""The sites that give the most for a budget: a 0-1 knapsack, solved by SciPy's MILP."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from projects.engine.arrays import Flags, Floats

TIME_LIMIT_S = 5.0
CLOSE_ENOUGH = 1e-6
"""The share of the benefit that the solver needn't search for."""
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Selection:
    chosen: tuple[int, ...]
    """Places in the lists that were given."""
    cost: float
    benefit: float
    most_possible: float
    """No choice within the budget gives more."""

    @property
    def gap_percent(self) -> float:
        """How much better the best choice might be. 0 once this one is proven."""
        gap = self.most_possible / self.benefit - 1 if self.benefit else 0
        return 100 * gap if gap > 2 * CLOSE_ENOUGH else 0.0


def choose(
    costs: ArrayLike, benefits: ArrayLike, budget: float, time_limit_s: float = TIME_LIMIT_S
) -> Selection:
    """Each site is built whole or not at all. One that gives nothing is never chosen."""
    cost, benefit = np.asarray(costs, dtype=float), np.asarray(benefits, dtype=float)
    if not all(np.all(np.isfinite(x) & (x >= 0)) for x in (cost, benefit, np.array(budget))):
        raise ValueError("Costs, benefits and the budget must be finite and not negative.")
    limit = budget * (1 + _ROUNDING)
    useful = np.flatnonzero((benefit > 0) & (cost <= limit))
    useful = useful[np.argsort(cost[useful] / benefit[useful], kind="stable")]
    taken, bound = _knapsack(cost[useful], benefit[useful], limit, time_limit_s)
    chosen = np.sort(useful[taken])
    total = math.fsum(benefit[chosen])
    return Selection(tuple(chosen.tolist()), math.fsum(cost[chosen]), total, max(bound, total))


def _knapsack(cost: Floats, benefit: Floats, budget: float, seconds: float) -> tuple[Flags, float]:
    """The items to take, which come best value first, and a bound on the benefit."""
    greedy = _greedy(cost, budget)
    if greedy.all():
        return greedy, float(benefit.sum())

    # At the value for money of the first item that doesn't fit, each item has a surplus. One whose
    # surplus or loss is more than the greedy choice could gain is settled without the solver.
    first_out = int(np.argmin(greedy))
    price = benefit[first_out] / cost[first_out]
    surplus = benefit - price * cost
    bound = float(price * budget + surplus[surplus > 0].sum())
    undecided = np.abs(surplus) <= bound * (1 + _ROUNDING) - benefit[greedy].sum()
    taken = ~undecided & (surplus > 0)
    settled = float(benefit[taken].sum())

    left = budget - float(cost[taken].sum())
    taken[undecided], most = _solve(cost[undecided], benefit[undecided], left, seconds)
    # The solver's tolerance can let it overspend, and its time can run out early.
    better = math.fsum(cost[taken]) <= budget and benefit[taken].sum() >= benefit[greedy].sum()
    return taken if better else greedy, min(bound, settled + most)


def _greedy(cost: Floats, budget: float) -> Flags:
    taken = np.zeros(len(cost), dtype=bool)
    for place, price in enumerate(cost.tolist()):
        if price <= budget:
            taken[place] = True
            budget -= price
    return taken


def _solve(cost: Floats, benefit: Floats, budget: float, seconds: float) -> tuple[Flags, float]:
    from scipy.optimize import Bounds, LinearConstraint, milp

    # The solver's tolerances are absolute, so both rows are brought to a known size.
    money, worth = cost.max() / 1e4, benefit.max() / 1e4
    found = milp(
        -benefit / worth,
        integrality=np.ones(len(cost)),
        bounds=Bounds(0, 1),
        constraints=LinearConstraint([cost / money], ub=budget / money),
        options={"time_limit": seconds, "mip_rel_gap": CLOSE_ENOUGH},
    )
    if found.x is None:
        return np.zeros(len(cost), dtype=bool), math.inf
    return found.x > 0.5, float(-found.mip_dual_bound * worth)
