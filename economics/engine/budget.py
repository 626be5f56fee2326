"""Chooses the sites with the most benefit for a budget: a 0-1 knapsack, solved by SciPy."""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from common.engine.arrays import Flags, Floats, Ints
from common.engine.moved import forward_moved_names

TIME_LIMIT_S = 5.0
CLOSE_ENOUGH = 1e-6
"""The share of the benefit that the solver needn't search for."""
_ROUNDING = 1e-12
_FIRST_TRIED = 100
"""The sites nearest to the margin. The best choice among them settles most of the others."""
_MOST_TRIED = 1000
"""With more, the solver overruns its time before it begins to search."""


@dataclass(frozen=True)
class Selection:
    """The sites chosen for a budget, with their total cost and benefit."""

    chosen: tuple[int, ...]
    """The indices of the chosen sites in the lists of costs and benefits."""
    cost: float
    benefit: float
    most_possible: float
    """An upper bound on the benefit of any choice within the budget."""

    @property
    def gap_percent(self) -> float:
        """Return how much better the optimum might be, or 0 if this is proven optimal."""
        gap = self.most_possible / self.benefit - 1 if self.benefit else 0
        return 100 * gap if gap > 2 * CLOSE_ENOUGH else 0.0


@dataclass(frozen=True)
class Quota:
    """A minimum number of sites to choose from a group. No site is in two quotas."""

    places: tuple[int, ...]
    least: int


def fits(cost: float, budget: float) -> bool:
    return cost <= budget * (1 + _ROUNDING)


def choose_within(
    costs: ArrayLike,
    benefits: ArrayLike,
    budget: float = math.inf,
    most: int | None = None,
    quotas: Sequence[Quota] = (),
    time_limit_s: float = TIME_LIMIT_S,
) -> Selection:
    """Choose at most `most` sites with the most benefit, within the budget and quotas.

    Among equal choices the cheapest is taken, and of two identical sites the earlier. A site with
    no benefit is chosen only to fill a quota. Raises ValueError if no choice fills the quotas.
    """
    cost, benefit = np.asarray(costs, dtype=float), np.asarray(benefits, dtype=float)
    if not (budget >= 0 and all(np.all(np.isfinite(x) & (x >= 0)) for x in (cost, benefit))):
        raise ValueError("Costs, benefits and the budget must be finite and not negative.")
    quota = np.full(len(cost), len(quotas))
    for number, each in enumerate(quotas):
        quota[list(each.places)] = number
    least = np.array([*(each.least for each in quotas), 0])
    problem = _Problem(cost, benefit, quota, least, budget, len(cost) if most is None else most)
    taken, bound = problem.best(time.monotonic() + time_limit_s)
    chosen = np.flatnonzero(problem.tidied(taken))
    total = math.fsum(benefit[chosen])
    return Selection(tuple(chosen.tolist()), math.fsum(cost[chosen]), total, max(bound, total))


@dataclass(frozen=True, eq=False)
class _Problem:
    cost: Floats
    benefit: Floats
    quota: Ints
    """Each site's place in `least`, whose last entry is 0 and stands for no quota."""
    least: Ints
    budget: float
    most: int

    def best(self, deadline: float) -> tuple[Flags, float]:
        """Return the sites to choose, and an upper bound on the benefit."""
        by_cost, nothing = np.argsort(self.cost, kind="stable"), np.zeros(len(self.cost), bool)
        if not self._allows(cheapest := self._filled(nothing, by_cost)):
            raise ValueError("No choice fills the quotas.")
        by_benefit = np.lexsort((self.cost, -self.benefit))
        largest = self._topped_up(self._filled(nothing, by_benefit), by_benefit, math.inf)
        if self._allows(largest):
            return largest, self._benefit_of(largest)

        whole, surplus, bound = self._at_the_margin()
        taken = self._better(cheapest, self._filled(whole, by_cost))
        taken = self._topped_up(taken, np.argsort(-surplus, kind="stable"), self.budget)
        margin = np.lexsort((self.cost, np.abs(surplus)))

        def undecided() -> int:
            """Count the sites whose surplus or loss is less than the possible gain."""
            gap = bound * (1 + CLOSE_ENOUGH) - self._benefit_of(taken)
            return int((np.abs(surplus) <= gap).sum())

        proven, tried = bound, 0
        for most in (_FIRST_TRIED, _MOST_TRIED):
            if undecided() > tried and proven > self._benefit_of(taken) * (1 + CLOSE_ENOUGH):
                tried = min(most, undecided())
                found, best_of_tried = self._solve(taken, margin[:tried], deadline)
                taken = self._better(taken, found)
                proven = min(bound, best_of_tried) if undecided() <= tried else bound
        tying = margin[: min(undecided(), _MOST_TRIED)]
        return self._better(taken, self._solve(taken, tying, deadline, thrifty=True)[0]), proven

    def tidied(self, taken: Flags) -> Flags:
        """Drop the sites with no benefit that no quota needs, and settle ties by order."""
        taken, spare = taken.copy(), self._counts(taken) - self.least
        for place in np.flatnonzero(taken & (self.benefit == 0))[::-1]:
            if spare[self.quota[place]] > 0:
                taken[place] = False
                spare[self.quota[place]] -= 1
        alike: dict[tuple[float, float, int], list[int]] = {}
        for place, key in enumerate(zip(self.cost, self.benefit, self.quota, strict=True)):
            alike.setdefault(key, []).append(place)
        for places in (places for places in alike.values() if len(places) > 1):
            taken[places] = np.arange(len(places)) < taken[places].sum()
        return taken

    def _counts(self, taken: Flags) -> Ints:
        return np.bincount(self.quota[taken], minlength=len(self.least))

    def _benefit_of(self, taken: Flags) -> float:
        return math.fsum(self.benefit[taken])

    def _allows(self, taken: Flags) -> bool:
        filled = taken.sum() <= self.most and (self._counts(taken) >= self.least).all()
        return bool(filled) and fits(math.fsum(self.cost[taken]), self.budget)

    def _better(self, taken: Flags, other: Flags | None) -> Flags:
        """Return the better of two choices, ignoring `other` if it is not allowed.

        The solver's tolerance can let it overspend, and its time can run out early.
        """
        if other is None or not self._allows(other):
            return taken
        return max(taken, other, key=lambda x: (self._benefit_of(x), -math.fsum(self.cost[x])))

    def _filled(self, taken: Flags, order: Ints) -> Flags:
        """Add sites in the given order until every quota is filled."""
        taken, lacking = taken.copy(), (self.least - self._counts(taken)).tolist()
        order = order[~taken[order]]
        for place, number in zip(order.tolist(), self.quota[order].tolist(), strict=True):
            taken[place] = lacking[number] > 0
            lacking[number] -= 1
        return taken

    def _topped_up(self, taken: Flags, order: Ints, budget: float) -> Flags:
        taken, spent, room = taken.copy(), math.fsum(self.cost[taken]), self.most - taken.sum()
        for place in order[~taken[order] & (self.benefit[order] > 0)].tolist():
            if room > 0 and fits(spent + self.cost[place], budget):
                taken[place] = True
                spent, room = spent + self.cost[place], room - 1
        return taken

    # The solver's tolerances are absolute, so money and benefit are brought to a known size.
    @cached_property
    def _money(self) -> float:
        return float(self.cost.max()) / 1e4

    @cached_property
    def _worth(self) -> float:
        return float(self.benefit.max()) / 1e4 or 1

    @cached_property
    def _limits(self) -> tuple[Any, Floats]:
        """Return the constraint rows (budget, count, quotas) and their upper limits."""
        from scipy import sparse

        ones, places = np.ones(len(self.cost)), np.arange(len(self.cost))
        members = sparse.coo_array((-ones, (self.quota, places)), (len(self.least), len(ones)))
        rows = sparse.vstack([sparse.coo_array([self.cost / self._money, ones]), members], "csc")
        budget = self.budget * (1 + _ROUNDING)
        affordable = int((np.cumsum(np.sort(self.cost)) <= budget * (1 + _ROUNDING)).sum())
        return rows, np.array([budget / self._money, min(self.most, affordable), *-self.least])

    def _at_the_margin(self) -> tuple[Flags, Floats, float]:
        """Solve the relaxed problem, in which sites are divisible.

        Returns the sites taken whole, each site's surplus, and the greatest benefit. A surplus is a
        site's benefit minus the value of the money and the place that it uses.
        """
        from scipy.optimize import linprog

        rows, limits = self._limits
        options = {"presolve": False}
        found = linprog(-self.benefit / self._worth, rows, limits, bounds=(0, 1), options=options)
        prices, whole = np.zeros(len(limits)), np.zeros(len(self.cost), dtype=bool)
        if found.success:
            prices = np.maximum(-found.ineqlin.marginals, 0) * self._worth
            whole = found.x > 1 - CLOSE_ENOUGH
        surplus = self.benefit - rows.T @ prices
        return whole, surplus, float(prices @ limits + surplus[surplus > 0].sum())

    def _solve(
        self, taken: Flags, free: Ints, deadline: float, thrifty: bool = False
    ) -> tuple[Flags | None, float]:
        """Return the best choice that differs only at the `free` sites, and a bound.

        If `thrifty`, return the cheapest choice with the same benefit.
        """
        from scipy.optimize import Bounds, LinearConstraint, milp

        if (seconds := deadline - time.monotonic()) <= 0 or not free.size:
            return None, math.inf
        (rows, limits), held, gains = self._limits, taken.copy(), self.benefit[free] / self._worth
        held[free] = False
        constraints = [LinearConstraint(rows[:, free], ub=limits - rows @ held.astype(float))]
        if thrifty:
            constraints.append(LinearConstraint([gains], lb=gains[taken[free]].sum()))
        found = milp(
            self.cost[free] / self._money if thrifty else -gains,
            integrality=np.ones(free.size),
            bounds=Bounds(0, 1),
            constraints=constraints,
            options={"time_limit": seconds, "mip_rel_gap": CLOSE_ENOUGH},
        )
        if found.x is None:
            return None, math.inf
        bound = self._benefit_of(held) - float(found.mip_dual_bound) * self._worth
        held[free] = found.x > 0.5
        return held, bound


__getattr__ = forward_moved_names(__name__)
