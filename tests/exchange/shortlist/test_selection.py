"""The choice of sites, against trying every choice."""

import random
from collections import Counter
from itertools import combinations

import numpy as np
import pytest

from economics.engine.budget import Quota, choose_within
from exchange.shortlist.engine.selection import Candidate, SelectionCriteria, select


def made_up(seed):
    """Few different figures, so that many choices tie."""
    draw = random.Random(seed)
    sites = []
    for _ in range(draw.randint(4, 9)):
        people = 50 * draw.randint(1, 6)
        district, pinned = draw.choice(["a", "b", "c", ""]), draw.random() < 0.22
        sites.append(Candidate(500 * draw.randint(1, 9), people, people, district, pinned))
    count = draw.choice([None, 2, 3, 5, 6])
    budget = draw.choice([4000, 7500, 11_000, *[None] * bool(count)])
    return sites, count, budget, draw.choice([0, 1, 1, 2])


def allowed(sites, count, budget, least):
    has = Counter(site.district for site in sites if site.district)
    for size in range((count or len(sites)) + 1):
        for places in combinations(range(len(sites)), size):
            taken = [sites[place] for place in places]
            gets = Counter(site.district for site in taken)
            if (
                sum(site.investment for site in taken) <= (budget or 1e9)
                and sum(site.pinned for site in taken) == sum(site.pinned for site in sites)
                and all(gets[name] >= min(least, n) for name, n in has.items())
            ):
                yield places


@pytest.mark.parametrize("first_tried", [2, 100])
def test_it_serves_the_most_people_for_the_least_money(first_tried, monkeypatch):
    monkeypatch.setattr("economics.engine.budget._FIRST_TRIED", first_tried)
    outcomes = Counter()
    for seed in range(70):
        sites, count, budget, asked = made_up(seed)
        choice = select(sites, SelectionCriteria(count, budget, asked))
        possible = [
            n for n in range(asked + 1) if any(True for _ in allowed(sites, count, budget, n))
        ]
        outcomes["none" if not possible else "met" if asked in possible else "lowered"] += 1
        if not possible:
            assert (choice.chosen, choice.notices[0].code[:9]) == ((), "pins-over"), seed
            continue

        def merit(places, sites=sites):
            return sum(sites[p].served for p in places), -sum(sites[p].investment for p in places)

        every = list(allowed(sites, count, budget, max(possible)))
        assert choice.least_per_district == max(possible), seed
        assert tuple(sorted(choice.chosen)) in every, seed
        assert (merit(choice.chosen), choice.gap_percent) == (max(map(merit, every)), 0), seed
    assert outcomes.keys() == {"none", "met", "lowered"}


def test_many_sites_get_the_optimum_of_dynamic_programming():
    draw = np.random.default_rng(4)
    costs, people = draw.integers(20, 90, 300), draw.integers(50, 900, 300)
    most, budget = 40, 1700
    best = np.zeros((most + 1, budget + 1))
    for cost, gain in zip(costs, people, strict=True):
        best[1:, cost:] = np.maximum(best[1:, cost:], best[:-1, :-cost] + gain)
    found = choose_within(costs, people, budget, most, time_limit_s=60)
    assert (found.benefit, found.cost) == (best[-1, -1], np.argmax(best[-1] == best[-1, -1]))


def test_without_time_the_quotas_are_still_filled_within_the_budget():
    found = choose_within([9, 1, 8, 2], [90, 1, 70, 9], 11, 3, [Quota((0, 1), 1)], time_limit_s=0)
    assert found.cost <= 11
    assert {0, 1} & set(found.chosen)
    assert found.benefit <= 99 <= found.most_possible


def site(investment, people, district="", pinned=False, works=False):
    return Candidate(investment, people, 0 if works else people, district, pinned)


VILLAGES = [site(9000, 600), site(1000, 200), site(3000, 300), site(500, 20)]
"""They cost 15, 5, 10 and 25 for each person."""


def test_the_best_two_are_the_cheapest_for_each_person_or_the_largest():
    assert select(VILLAGES, SelectionCriteria(2, by_value=True)).chosen == (1, 2)
    assert select(VILLAGES, SelectionCriteria(2)).chosen == (0, 2)
    assert select(VILLAGES, SelectionCriteria(2, 50_000, by_value=True)).chosen == (1, 2)


def test_a_budget_that_does_not_pay_for_the_best_value_serves_the_most():
    choice = select(VILLAGES, SelectionCriteria(2, 3600, by_value=True))
    assert (choice.chosen, choice.by_value) == ((2, 3), False)


def test_of_equal_sites_the_earlier_are_chosen():
    alike = [site(1000, 100)] * 6
    assert (
        select(alike, SelectionCriteria(3)).chosen
        == select(alike, SelectionCriteria(budget=3500)).chosen
        == (0, 1, 2)
    )


def test_working_points_get_only_what_the_others_leave():
    sites = [site(100, 900, works=True), site(100, 500, works=True), site(1000, 10)]
    assert select(sites, SelectionCriteria(2)).chosen == (2, 0)
    assert select(sites, SelectionCriteria(budget=1050)).chosen == (2,)
    assert select(sites, SelectionCriteria(2, by_value=True)).chosen == (2, 0)


def test_the_best_working_point_fills_a_district_that_has_no_other():
    sites = [site(100, 5, "a", works=True), site(200, 900, "a", works=True), *[site(9, 9, "b")] * 2]
    assert select(sites, SelectionCriteria(2, least_per_district=1)).chosen == (2, 1)


@pytest.mark.parametrize(
    ("demands", "chosen", "said"),
    [
        (
            SelectionCriteria(1),
            (),
            "2 sites are always included but the number of sites is limited to 1",
        ),
        (
            SelectionCriteria(budget=2500, currency="USD"),
            (),
            "cost 3000 USD but the budget is 2500 USD",
        ),
        (
            SelectionCriteria(3, least_per_district=2),
            (2, 0, 1),
            "needs 4 sites, but the number of sites is limited to 3",
        ),
        (SelectionCriteria(None, 3600, 2, currency="USD"), (3, 0, 1), "needs at least 4200 USD"),
        (SelectionCriteria(9), (2, 3, 0, 1), "are eligible than you asked for (4 of 9)"),
        (
            SelectionCriteria(4, 3700),
            (2, 0, 1),
            "budget has fewer sites than you asked for (3 of 4)",
        ),
    ],
)
def test_criteria_that_cannot_be_met_name_the_cause(demands, chosen, said):
    sites = [
        site(1000, 9, "a", True),
        site(2000, 9, "a", True),
        site(700, 90, "b"),
        site(500, 50, "b"),
    ]
    choice = select(sites, demands)
    assert choice.chosen == chosen
    assert said in str(choice.notices[0])
