import pytest
from hypothesis import given
from hypothesis import strategies as st

from economics.engine.returns import (
    internal_rate,
    net_present_value,
    pay_back_years,
    present_values,
)


def test_the_first_flow_is_not_discounted():
    assert net_present_value([-100, 55, 121], 0.1) == pytest.approx(50)


@pytest.mark.parametrize(
    ("flows", "percent"),
    [
        ([-50, -100, 600, 300, -100], 185.4),
        ([-1678.87, 771.96, 1814.05, 3520.30, 3552.95, 3584.99, 4789.91, -1], 100.4),
        ([-100, 230, -132], 10),
    ],
)
def test_a_second_root_is_noted(flows, percent):
    found = internal_rate(flows)
    assert found.rate_percent == pytest.approx(percent, abs=0.05)
    assert len(found.roots_percent) == 2
    assert "more than one rate of return" in str(found.note)


@pytest.mark.parametrize(
    ("flows", "percent"),
    [([-100, 110], 10), ([0, -100, 0, 121, 0], 10), ([-100, 1], -99), ([-1, 2, -1], 0)],
)
def test_a_single_root_has_no_note(flows, percent):
    found = internal_rate(flows)
    assert found.rate_percent == pytest.approx(percent, abs=1e-4)
    assert found.note is None


@pytest.mark.parametrize("flows", [[], [0, 0], [5], [1, 2, 3], [-1, 0, -3], [-100, 100, -100]])
def test_some_flows_have_no_rate(flows):
    found = internal_rate(flows)
    assert (found.rate_percent, found.note.code) == (None, "no-irr")


@given(st.lists(st.integers(-10_000, 10_000), min_size=2, max_size=40))
def test_every_root_is_above_minus_100_percent_and_zeroes_the_value(flows):
    for percent in internal_rate(flows).roots_percent:
        assert percent > -100
        values = present_values(flows, percent / 100)
        assert abs(sum(values)) <= 1e-6 * sum(map(abs, values))


def test_a_century_of_level_returns():
    assert internal_rate([-1000] + [200] * 100).rate_percent == pytest.approx(20)


def test_pay_back_is_interpolated():
    assert pay_back_years(100, [-20, 60, 120]) == 2.5
    assert pay_back_years(100, [50, 49]) is None
    assert pay_back_years(0, []) == 0
