"""Replacements, lenders' factors, bids' terms and studies' statistics, worked by hand."""

import numpy as np
import pytest

from economics.engine.annuity import OfficialFactor, annuity_factor, salvage_value
from economics.engine.appraisal import appraise
from economics.engine.bids import Bid, Terms, breaches
from economics.engine.budget import Selection
from economics.engine.lifecycle.assets import Asset, assets_of, main_life_years
from economics.engine.studies.defaults import usual_spans
from economics.engine.studies.spread import drivers, percent_of_cases, spread_of
from economics.engine.studies.tornado import sensitivity_index
from tests.reference.sites import village


@pytest.mark.parametrize(
    ("asset", "renewals", "left"),
    [
        (Asset(100, 2, 10), [0, 90, 0, 90, 0], 55),
        (Asset(100, 5, 10), [0] * 5, 10),
        (Asset(100, 0.5), [200, 200, 200, 200, 100], 0),
        (Asset(100, 2, 10, remaining_years=1), [100, 0, 90, 0, 0], 10),
        (Asset(100, 4, remaining_years=0), [100, 0, 0, 100, 0], 75),
        (Asset(100, 9, remaining_years=5), [0] * 5, 0),
        (Asset(100, None, remaining_years=2), [0, 100, 0, 0, 0], 100),
        (Asset(100, None, remaining_years=5), [0] * 5, 0),
        (Asset(100, 2, is_repair=True), [0] * 5, 0),
        # A purchase in the middle of a year carries half a year's interest to its end.
        (Asset(100, 1.5, interest=0.21), [0, 110, 100, 0, 110], 200 / 3),
    ],
)
def test_what_is_bought_again_in_five_years_and_what_is_left(asset, renewals, left):
    assert [asset.renewal_cost(year, 5) for year in range(1, 6)] == pytest.approx(renewals)
    assert asset.value_after(5, "straight-line", 0) == pytest.approx(left)


def test_the_dearest_item_sets_the_period_to_the_nearest_year():
    periods = [main_life_years([Asset(1, 30), Asset(2, n)]) for n in (0.2, 7.4, 7.5, 150, None)]
    assert periods == [1, 7, 8, 100, 100]


def test_annuities_of_arrays_are_those_of_numbers():
    assert annuity_factor(np.array([0, 0.1, -0.5]), 2) == pytest.approx([0.5, 1.21 / 2.1, 1 / 6])
    assert annuity_factor(0.1, np.array([1, np.inf])) == pytest.approx([1.1, 0.1])


def test_a_negative_rate_lowers_the_salvage_value():
    assert [salvage_value(200, 10, rate, 2) for rate in (0.5, -0.5)] == [20, 5]
    assert salvage_value(200, 10, np.array([0.5, -0.5]), 2).tolist() == [20, 5]


@pytest.mark.parametrize(("factor", "doubtful"), [(0.099, False), (0.101, False), (0.10101, True)])
def test_a_lenders_factor_is_doubted_beyond_one_percent(factor, doubtful):
    entry = OfficialFactor(interest_percent=0, life_years=10, factor=factor)
    assert (entry.deviation_percent, entry.doubtful) == (
        pytest.approx(1000 * factor - 100),
        doubtful,
    )


@pytest.mark.parametrize(
    ("offered", "terms", "expected"),
    [
        ((60, 2), (60, 2), []),
        ((60.5, 1.9), (60, 2), ["late", "warranty"]),
        ((None, None), (0, 0.5), ["no-delivery", "no-warranty"]),
        ((999, 0), (None, None), []),
    ],
)
def test_a_bid_meets_a_term_that_it_equals(offered, terms, expected):
    offered, terms = ({"delivery_days": d, "warranty_years": w} for d, w in (offered, terms))
    usual = {"currency": "USD", "price": 1, "life_years": 1, "upkeep_per_year": 0, "peak_wp": 1}
    found = breaches(Bid(supplier="A", **usual, **offered), Terms(**terms), "USD")
    assert [message.code for message in found] == expected


def test_a_choice_says_how_much_better_the_best_might_be():
    gaps = [Selection((), 0, benefit, 105).gap_percent for benefit in (100, 105 - 1e-4, 0)]
    assert gaps == pytest.approx([5, 0, 0])


def test_the_sensitivity_index_compares_changes_with_their_means():
    assert sensitivity_index(1, 1, 3, 9) == pytest.approx((8 / 5) / (2 / 2))
    assert sensitivity_index(1, 0.2, 3, 0.1) == pytest.approx(-2 / 3)
    for undefined in ((2, 1, 2, 5), (-1, 1, 1, 5), (1, -2, 3, 2)):
        assert sensitivity_index(*undefined) is None


def test_a_samples_spread_and_rank_correlations():
    found = spread_of(np.array([np.nan, *range(101)]))
    assert (found.low, found.median, found.high) == (10, 50, 90)
    inputs = np.array([[1, 4, 7, 1], [2, 3, 7, 1], [4, 2, 7, 2], [3, 1, 7, 9]])
    expected = [0.8, -1, 0, 4.5 / (4.5 * 5) ** 0.5]
    assert drivers(inputs, np.array([1.0, 10, 100, 1000])) == pytest.approx(expected)
    assert drivers(inputs, np.full(4, np.nan)) == [0] * 4


def test_a_share_of_cases_is_none_or_all_only_if_it_is():
    shares = [percent_of_cases(np.arange(1000) < count) for count in (0, 1, 904, 999, 1000)]
    assert shares == [0, 1, 90, 99, 100]


@pytest.mark.parametrize(("years", "winds_m_s"), [(3, (4.5, 5.5)), (2.9, (4, 6))])
def test_a_study_varies_the_wind_less_if_it_was_measured_for_three_years(years, winds_m_s):
    site = village("wind", "diesel", wind={"monthly_mean_m_s": 5, "measured_years": years})
    spans = {span.key: (span.low, span.high) for span in usual_spans(site, appraise(site))}
    assert spans["wind.monthly_mean_m_s.mean"] == winds_m_s
    assert spans["water.demand_m3_per_day.mean"] == (16, 24)
    assert spans["water.pumping_height_m.mean"] == (22.5, 30)
    assert spans["money.real_interest_percent"] == (4.8, 11.2)
    assert spans["option.1.component.1.life_years"] == (12, 24)
    assert spans["option.2.fuel_price"] == (1.06, 2)


def test_the_tank_and_the_pipe_belong_to_no_technology():
    site = village("diesel")
    assets = assets_of(site.option[0], appraise(site).options[0].costs)
    assert [asset.technology for asset in assets] == ["diesel", None, None]
