"""Studies of systems, against `recommend` on the edited site and against sums by hand."""

from itertools import pairwise

import numpy as np
import pytest

from common.engine.messages import InputError
from economics.engine.interest import system_costs_at, unit_costs_at
from economics.engine.studies import candidates
from economics.engine.studies.blocks import block_size
from economics.engine.studies.changes import changed
from economics.engine.studies.model import StudyModel
from economics.engine.studies.plan import Span, StudyPlan
from economics.engine.studies.system_inputs import system_outputs
from economics.engine.studies.system_model import SystemsModel
from economics.engine.systems.memory import Memory
from economics.engine.systems.recommend import recommend
from tests.answered import hamlet, options
from tests.sites import flamengos

WIND, DEMAND = "wind.monthly_mean_m_s.mean", "water.demand_m3_per_day.mean"
FUEL, INTEREST = "option.3.fuel_price", "money.real_interest_percent"
MEMORY = Memory()
ONE_YEAR = {"synthetic_years": 1}


def answer(site):
    return recommend(site, memory=MEMORY, explain=False)


def model(site, *keys, sizing="resized", steps=2):
    spans = [Span(key=key, low=1, high=2, steps=steps) for key in keys]
    outputs = [str(output) for output in system_outputs(site)]
    plan = StudyPlan(kind="sweep", spans=spans, outputs=outputs, method="systems", sizing=sizing)
    return SystemsModel(site, plan, answer(site), None, MEMORY)


def figures(systems):
    costed = (system for system in systems if system.costs)
    return [(s.name, s.ranked, s.annual_cost, s.unit_cost, s.unmet_percent) for s in costed]


def by_name(point):
    return {system.name: system for system in point.systems}


def quoted():
    return flamengos(hourly=ONE_YEAR)


def with_an_old_diesel():
    pumps = options(1.0, owned=True, repair_cost=300, rated_kw=3, max_hours_per_day=0.2)
    pumps[2]["component"][0] |= {"life_hours": 2000, "salvage_percent": 10}
    return hamlet(option=pumps[1:3])


def with_a_long_main():
    pipe = {"name": "Pipe", "rate": 4, "per": "pipe_m", "life_years": 25}
    pumps = [each | {"component": [*each["component"], pipe]} for each in options(1.0)[1:3]]
    return hamlet(option=pumps, water={"pipe_length_m": 2000})


@pytest.mark.parametrize("sizing", ["held", "resized"])
@pytest.mark.parametrize("make", [hamlet, quoted, with_an_old_diesel, with_a_long_main])
def test_the_base_case_is_exactly_the_answer(make, sizing):
    site = make()
    base = model(site, DEMAND, sizing=sizing).base()
    assert figures(base.systems) == figures(answer(site).systems)
    assert any(len(system.pumps) == 2 for system in base.systems)


def test_a_resized_point_is_the_answer_of_the_edited_site():
    site, study = hamlet(), model(hamlet(), "wind.monthly_mean_m_s.scale", FUEL)
    study.base()
    means = tuple(1.25 * mean for mean in site.wind.monthly_mean_m_s)
    edited = changed(site, {("wind", "monthly_mean_m_s"): means, ("option", 2, "fuel_price"): 0.01})
    point = study.at([1.25, 0.01])
    assert figures(point.systems) == figures(answer(edited).systems)
    assert point.cheapest == answer(edited).best
    for name in ("Wind pump", "Diesel pump"):
        assert by_name(point)[name].annual_cost < answer(site).system(name).annual_cost


def test_held_sizes_stay_and_fall_short_in_less_wind():
    site = hamlet()
    study, today = model(site, WIND, DEMAND, sizing="held"), answer(site)
    wind, demand = (variable.base for variable in study.variables)
    same = by_name(study.at([wind, demand]))
    for system in today.ranking:
        assert same[system.name].unmet_percent == pytest.approx(system.unmet_percent, abs=1e-6)
        assert same[system.name].annual_cost == pytest.approx(system.annual_cost)
    calm = by_name(study.at([0.7 * wind, demand]))
    assert calm["Wind pump"].investment == pytest.approx(today.wind.investment)
    assert calm["Wind pump"].unmet_percent > 2 * today.wind.unmet_percent
    assert (calm["Wind pump"].ranked, calm["Solar pump"].ranked) == (False, True)


def test_a_capital_cost_starts_from_the_answers_and_a_held_size_can_be_varied():
    site = hamlet()
    solar = answer(site).system("Solar pump")
    study = model(site, "option.2.peak_wp", "option.2.investment", sizing="held")
    peak_wp = solar.pumps[0].peak_wp
    assert [variable.base for variable in study.variables] == [peak_wp, solar.investment]
    larger = by_name(study.at([peak_wp + 100, None]))["Solar pump"]
    assert larger.investment == pytest.approx(solar.investment + 100 * 2)
    assert larger.unmet_percent < solar.unmet_percent


@pytest.mark.parametrize(
    ("make", "keys"),
    [
        (hamlet, (FUEL, INTEREST, "option.1.investment", "option.2.component.1.life_years")),
        (quoted, (FUEL, INTEREST, "option.1.investment", "option.3.investment")),
        (with_an_old_diesel, (INTEREST, "option.2.repair_cost", "option.2.component.1.life_hours")),
        (with_a_long_main, (INTEREST, "option.1.component.3.rate", "option.2.component.3.rate")),
    ],
)
def test_prices_in_bulk_agree_with_one_at_a_time_and_simulate_nothing(make, keys, monkeypatch):
    monkeypatch.setattr(candidates, "_FEW_DESIGNS", 100)
    bulk, single = (model(make(), *keys) for _ in range(2))
    factors = np.random.default_rng(1).uniform(0.3, 2, (80, len(keys)))
    factors[1], factors[2, 0] = 1, -100
    points = (factors * [variable.base for variable in bulk.variables]).tolist()
    MEMORY.begin()
    together = list(bulk.each(points, lambda: None))
    assert not MEMORY.changed
    assert [n for n, point in enumerate(together) if point.problems] == [2]
    expected = [single.at(values).results for values in points]
    np.testing.assert_allclose([point.results for point in together], expected, rtol=1e-9)


def test_points_that_share_their_physics_share_a_block():
    study = model(hamlet(), FUEL, WIND, steps=30)
    assert [span.key for span in study.plan.spans] == [WIND, FUEL]
    assert block_size(study) % 30 == 0


def test_a_key_that_only_recommend_reads_can_be_varied():
    site, key = hamlet(option=options()[2:3]), "water.min_storage_days"
    (diesel,) = model(site, key).at([4]).systems
    assert diesel.tank_m3 == 4 * 15
    with pytest.raises(InputError, match="method of the study does not use it"):
        StudyModel(site, StudyPlan(kind="sweep", spans=[Span(key=key, values=[4])], outputs=[]))


def test_a_lenders_factor_moves_with_the_rate_and_the_life():
    entry = [{"interest_percent": 8, "life_years": 20, "factor": 0.11}]
    money = {"real_interest_percent": 8, "annuity_table": {"name": "Bank", "entry": entry}}
    pump = {"name": "Set", "rate": 2, "per": "peak_wp", "life_years": 20}
    solar = {"name": "Solar", "technology": "solar", "peak_wp": 5000, "tank_m3": 30}
    site = hamlet(money=money, option=[solar | {"component": [pump]}])
    rates, life = [7.2, 8, 8.8], "option.1.component.1.life_years"
    # The formula gives 0.095866, 0.101852 and 0.107989 at these rates, and 0.106702 for 18 years.
    by_hand = [10_000 * 0.11 * factor / 0.101852 for factor in (0.095866, 0.101852, 0.107989)]
    systems = model(site, INTEREST, life)
    monthly = StudyModel(
        site, systems.plan.model_copy(update={"method": "monthly", "sizing": "as-given"})
    )
    column = systems.plan.outputs.index("option.1.annual_cost")
    for study in (systems, monthly):
        costs = [study.at([rate, None]).results[column] for rate in rates]
        assert costs == pytest.approx(by_hand, rel=1e-4)
        shorter = study.at([None, 18]).results[column]
        assert shorter == pytest.approx(1100 * 0.106702 / 0.101852, rel=1e-4)
    charted = system_costs_at(site, answer(site), rates, memory=MEMORY)["Solar"]
    for costs in (charted, [unit_costs_at(site, rate)[0] for rate in rates]):
        assert all(low < high for low, high in pairwise(costs))
