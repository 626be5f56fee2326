"""Sweeps, tornadoes and samples."""

import itertools

import numpy as np
import pytest
from scipy import stats

from common.engine.messages import InputError
from common.engine.validation import validate
from economics.engine.appraisal import appraise
from economics.engine.studies import tornado
from economics.engine.studies.blocks import Block, run_block
from economics.engine.studies.defaults import usual_spans
from economics.engine.studies.model import StudyModel
from economics.engine.studies.plan import Span, StudyPlan
from economics.engine.studies.spread import drivers, percent_of_cases
from exchange.engine.published import sensitivity
from exchange.engine.published.cases import option, plain_site
from exchange.engine.sitefile import read_example
from sizing.engine.record import Channel, Kind, WindData

PRICE = "option.2.fuel_price"


def duel(fuel_price=0.5):
    """At no interest, wind costs 1000 a year, diesel 270 and 365 litres: even at 2 a litre."""
    wind = option("wind", {"investment": 10_000, "life_years": 10})
    diesel = option(
        "diesel", {"investment": 2700, "life_years": 10}, m3_per_l=10, fuel_price=fuel_price
    )
    return plain_site(10, 20, 5, 0, option=[wind, diesel], wind_pump={"rotor_diameter_m": 6})


def risk(*spans, **more):
    return StudyPlan(kind="risk", spans=spans, outputs=["cheapest"], **more)


def test_hydraulic_power_has_index_one_against_head():
    figures = list(sensitivity.figures())
    assert [figure.met for figure in figures] == [True] * 6


def test_the_index_divides_by_means():
    assert tornado.sensitivity_index(10, 100, 12, 144) == pytest.approx((44 / 122) / (2 / 11))
    assert tornado.sensitivity_index(10, 0, 12, 0) is None
    assert tornado.sensitivity_index(10, 1, 12, float("nan")) is None


@pytest.mark.parametrize(
    ("today", "ends", "winners"), [(0.7, [0, 2], [1, 0]), (3, [2, 30], [1, 0])]
)
def test_the_switching_value_is_where_the_costs_meet(today, ends, winners):
    plan = StudyPlan(kind="tornado", spans=[Span(key=PRICE)], outputs=["cheapest"])
    table = run_block(StudyModel(duel(today), plan), 0, tornado.ROWS).table
    assert table[:7, 0] == pytest.approx(today * np.array([0.7, 0.8, 0.9, 1, 1.1, 1.2, 1.3]))
    assert table[7:, 0] == pytest.approx(ends, rel=1e-4)
    assert table[7:, 1].tolist() == winners


def test_a_sweep_has_every_combination_with_the_last_input_fastest():
    spans = [Span(key="a", values=(3, 1)), Span(key="b", low=0.1, high=0.3, steps=3)]
    spans.append(Span(key="c", low=1, high=2, steps=9, whole=True))
    plan = StudyPlan(kind="sweep", spans=spans, outputs=[])
    expected = itertools.product((3, 1), (0.1, 0.2, 0.3), (1, 2))
    assert plan.inputs(0, plan.points).tolist() == list(map(list, expected))


def test_a_million_points_is_the_limit():
    def plan(steps):
        spans = [Span(key="a", high=1, steps=1000), Span(key="b", high=1, steps=steps)]
        return validate(StudyPlan, {"kind": "sweep", "spans": spans, "outputs": []})

    assert plan(1000).points == 1_000_000
    with pytest.raises(InputError, match="1001000 points"):
        plan(1001)


def test_a_sample_has_one_case_in_each_stratum_however_it_is_cut():
    spans = Span(key="a", high=1), Span(key="b", high=1)
    plan = risk(*spans, cases=2500, shape="uniform")
    whole = plan.inputs(0, 2500)
    for column in whole[:2000].T:
        assert sorted((column * 2000).astype(int)) == list(range(2000))
    cut = [plan.inputs(first, min(first + 700, 2500)) for first in range(0, 2500, 700)]
    assert np.array_equal(np.vstack(cut), whole)
    assert not np.array_equal(
        risk(*spans, cases=2500, shape="uniform", seed=2).inputs(0, 9), whole[:9]
    )


def test_the_chance_that_wind_wins_is_the_tail_of_the_triangle():
    span = Span(key=PRICE, low=0, high=3, likeliest=0.5)
    block = run_block(StudyModel(duel(), risk(span, cases=300)), 0, 300)
    tail = (3 - 2) ** 2 / ((3 - 0) * (3 - 0.5))
    assert np.mean(block.table[:, 1] == 0) == pytest.approx(tail, abs=1 / 300)


def test_whole_numbers_are_drawn_equally_often():
    plan = risk(Span(key="a", low=1, high=4, whole=True), cases=400, shape="uniform")
    assert np.unique(plan.inputs(0, 400), return_counts=True)[1].tolist() == [100] * 4


def test_drivers_are_spearmans_correlations():
    inputs = np.random.default_rng(0).random((300, 3))
    values = np.round(inputs[:, 0] ** 3 - 0.3 * inputs[:, 1], 1)
    expected = [stats.spearmanr(column, values).statistic for column in inputs.T]
    assert drivers(inputs, values) == pytest.approx(expected)
    assert drivers(inputs, np.ones(300)) == [0, 0, 0]


def test_a_rare_case_is_not_rounded_away():
    rare = np.arange(1000) < 2
    assert [percent_of_cases(x) for x in (rare, ~rare, rare & ~rare, rare | ~rare)] == [
        1,
        99,
        0,
        100,
    ]


def test_the_usual_ranges_start_with_wind_and_hold_today():
    site = read_example("flamengos")
    spans = usual_spans(site, appraise(site))
    assert spans[0].key == "wind.monthly_mean_m_s.mean"
    assert {"option.1.investment", "option.3.fuel_price"} <= {span.key for span in spans}
    assert all(span.low < span.likeliest < span.high for span in spans)


def test_a_block_survives_storage_with_its_reasons():
    plan = StudyPlan(
        kind="sweep", spans=[Span(key=PRICE, values=(1, -1))], outputs=["option.2.annual_cost"]
    )
    block = Block.from_bytes(run_block(StudyModel(duel(), plan), 0, 2).to_bytes())
    np.testing.assert_allclose(block.table, [[1, 635], [-1, np.nan]])
    assert list(block.problems) == [1]
    assert block.problems[1][0]["paths"] == [PRICE]


def test_scaling_the_wind_scales_the_hours_of_a_record():
    times = np.arange("2020-01-01", "2021-01-01", dtype="datetime64[h]").astype("datetime64[s]")
    speeds = 5 + 4 * np.sin(np.arange(times.size) / 40)

    def delivered(record_factor, scale):
        channel = Channel("wind", 12, record_factor * speeds)
        record = WindData("test", Kind.TIME_SERIES, (channel,), times, step_s=3600)
        pump = {"rotor_diameter_m": 2, "design_wind_speed_m_s": 3}
        site = plain_site(10, 20, 5 * record_factor, wind_pump=pump)
        spans = [Span(key="wind.monthly_mean_m_s.scale")]
        plan = StudyPlan(kind="sweep", spans=spans, outputs=["delivered_m3"], method="hourly")
        return StudyModel(site, plan, record).at([scale]).results[0]

    assert delivered(1, 0.5) == pytest.approx(delivered(0.5, 1))
    assert delivered(1, 0.5) < 0.7 * delivered(1, 1)
