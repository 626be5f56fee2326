"""Where a fall is named and where it ends, against a design of 100 m³ in each stretch."""

import math

import numpy as np
import pytest

from monitoring.engine.falls import Comparison, Trend
from monitoring.engine.yardsticks import Basis, Patterns, Yardstick

PRIOR = 0.35**-2


def trend(water_m3, scatter=0.01, lasting=0.01, days=7, has_design=True):
    count = len(water_m3)
    design, every = np.full((count, 1), 100.0), np.ones(count, dtype=bool)
    patterns = Patterns(design, (scatter * design) ** 2, lasting * design, design, design)
    yardstick = Yardstick(
        Basis.DEMAND, every, every, every, patterns, np.zeros(1), np.zeros(1), 0.35, has_design
    )
    return Trend(yardstick, every, np.array(water_m3, dtype=float), np.full(count, float(days)))


def falls(*arguments, **keys):
    return [(f.start, f.named, f.mended, f.against_design) for f in trend(*arguments, **keys).falls]


def test_a_share_is_judged_by_its_square_root():
    """A quarter is 2 × (0.5 − 1) ÷ 0.5 = 2 deviations below 1, and 4 above a sixteenth."""
    found = Comparison(np.array(25.0), np.array(100.0), np.array(0.5))
    assert [found.is_below(1, deviations) for deviations in (1.99, 2)] == [True, False]
    assert [found.is_above(1 / 16, deviations) for deviations in (3.99, 4)] == [True, False]


def test_the_design_counts_as_one_uncertain_reading():
    weight = 1 / (0.1**2 + 0.05**2)
    found = trend([80, 80, 80], 0.1, 0.05).against_record(2, 2)
    assert found.expected_m3 == pytest.approx(
        (2 * weight * 80 + PRIOR * 100) / (2 * weight + PRIOR)
    )


@pytest.mark.parametrize(("before", "scale"), [(1, 6 / 5), (2, 1), (10, 0.85), (60, 0.85)])
def test_steady_readings_narrow_the_scatter_and_a_year_halves_its_lasting_part(before, scale):
    years = min(7 * before / 365, 1)
    level = scale / (before / (0.1**2 + 0.05**2) + PRIOR)
    variance = scale * 0.1**2 + (2 * (1 - years) + years * scale) * 0.05**2 + level
    found = trend([100] * (before + 1), 0.1, 0.05).against_record(before, before)
    assert found.scatter == pytest.approx(math.sqrt(variance))


def test_unsteady_readings_at_most_double_the_scatter():
    found = trend([85, 115] * 10, lasting=0).against_record(19, 19)
    assert found.scatter == pytest.approx(2 * math.sqrt(0.01**2 + 1 / (19e4 + PRIOR)))


def test_slow_wear_does_not_lower_a_level_that_has_stood_for_a_year():
    worn = [80] * 21
    assert trend([100] * 53 + worn).against_record(73, 73).expected_m3 == pytest.approx(100)
    early = trend([100] * 20 + worn).against_record(40, 40)
    assert early.expected_m3 == pytest.approx(90, abs=0.01)


@pytest.mark.parametrize("sound", [1, 30])
def test_a_fall_is_named_under_70_percent(sound):
    assert falls([100] * sound + [69] * 2) == [(sound, sound, None, False)]
    assert falls([100] * sound + [70.5] * 2) == []


def test_a_fall_within_the_scatter_is_doubted_first_and_then_dated_from_its_start():
    """60% lies 0.45 below in roots, and n weeks scatter by 0.184 × √(1 ÷ n + 1 ÷ 30).

    That is 2.4 deviations for one week, 3.4 for two (which need 3.39) and 4.0 for three.
    """
    found = trend([100] * 30 + [60] * 4, 0.2, 0)
    assert [found.doubted_from(last) for last in (29, 30)] == [None, 30]
    assert [(fall.start, fall.named) for fall in found.falls] == [(30, 32)]
    assert [found.fall_at(last) is None for last in (31, 32, 33)] == [True, False, False]


def test_a_fall_ends_at_85_percent_and_its_readings_never_count_as_sound():
    fallen = [100] * 10 + [40] * 3
    assert falls([*fallen, 84.5, 84.5]) == [(10, 10, None, False)]
    found = trend([*fallen, 86, 100, 40])
    assert [(f.start, f.mended, f.cleared) for f in found.falls] == [(10, 13, 13), (15, None, None)]
    assert [found.fall_at(last) is None for last in (12, 13, 14)] == [False, True, True]
    assert [found.sound_since(last) for last in (12, 13)] == [0, 13]
    assert found.against_record(14, 14).expected_m3 == pytest.approx(1086 / 11, abs=0.01)
    assert found.days_between(10, 12) == 21


@pytest.mark.parametrize(
    ("water_m3", "days", "named"), [(30, 7, 2), (30, 10, 1), (49, 7, 21), (49, 15, 9), (49, 3, 25)]
)
def test_a_weak_pump_is_named_after_20_days_if_sure_and_else_after_150_or_26_readings(
    water_m3, days, named
):
    assert falls([water_m3] * 30, lasting=0.1, days=days) == [(0, named, None, True)]


def test_half_of_the_design_or_an_unknown_design_is_not_weak():
    assert falls([50] * 30, lasting=0.1) == []
    assert falls([30] * 30, lasting=0.1, has_design=False) == []


@pytest.mark.parametrize(("water_m3", "mended"), [(67, None), (69, 4)])
def test_a_weak_pump_is_mended_at_85_percent_of_four_fifths_of_its_design(water_m3, mended):
    assert falls([30] * 4 + [water_m3] * 2) == [(0, 2, mended, True)]


def test_the_design_is_compared_over_the_last_26_stretches():
    first, found = trend([100] * 10 + [80] * 25).against_design(34)
    assert (first, found.water_m3, found.expected_m3) == pytest.approx((9, 2100, 2600))
