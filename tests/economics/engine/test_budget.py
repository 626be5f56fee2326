from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from windwell.legacy.monthly import choose


def test_it_beats_taking_the_best_value_first():
    selection = choose([10, 20, 30], [60, 100, 120], 50)
    assert (selection.chosen, selection.benefit, selection.gap_percent) == ((1, 2), 220, 0)


@given(
    st.lists(st.tuples(st.integers(0, 50), st.integers(0, 50)), max_size=9),
    st.integers(0, 200),
    st.sampled_from([0.01, 1, 1e9]),
)
def test_it_matches_trying_every_choice(sites, budget, scale):
    costs, benefits = np.array(sites, dtype=int).reshape(-1, 2).T
    every = (np.array(flags, dtype=bool) for flags in product((0, 1), repeat=len(sites)))
    best = max(benefits[taken].sum() for taken in every if costs[taken].sum() <= budget)
    selection = choose(costs * scale, benefits, budget * scale)
    assert selection.benefit == best
    assert costs[list(selection.chosen)].sum() <= budget


def test_without_time_it_stays_within_the_budget_and_bounds_the_best():
    costs = np.random.default_rng(1).integers(100, 1000, 200)
    budget = int(costs.sum()) // 2
    best = np.zeros(budget + 1)
    for cost in costs:
        best[cost:] = np.maximum(best[cost:], best[:-cost] + cost + 100)
    selection = choose(costs, costs + 100, budget, time_limit_s=0)
    assert selection.cost <= budget
    assert selection.benefit <= best[-1] <= selection.most_possible


def test_impossible_figures_are_refused():
    with pytest.raises(ValueError, match="finite"):
        choose([1, float("nan")], [1, 1], 5)
