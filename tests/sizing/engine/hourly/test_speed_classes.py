import pytest
from hypothesis import given
from hypothesis import strategies as st

from common.engine.messages import InputError
from common.engine.validation import validate
from exchange.engine.published.reservoir import figures
from sizing.engine.speed_classes import ClassTable, reservoir_m3, shortfall_m3, size_from_classes

APRIL = {"month": 4, "demand_m3": 1036, "hours": [[0, 71, 69, 49, 35, 36, 35, 17, 12, 5, 5, 0]]}
"""The sums of Marchesini and Postma's Table 3.4."""


def table(*months, **keys):
    speeds = [2.5 + step for step in range(12)]
    return validate(
        ClassTable, {"speeds_m_s": speeds, "months": months, "total_head_m": 15, **keys}
    )


@pytest.mark.parametrize("figure", figures(), ids=lambda figure: figure.name[:40])
def test_published_figure(figure):
    assert figure.computed == pytest.approx(figure.published, abs=figure.tolerance)


def test_the_month_that_needs_the_largest_rotor_decides():
    sizing = size_from_classes(table(APRIL | {"month": 3, "demand_m3": 535}, APRIL))
    assert (sizing.critical_month, sizing.reservoir_m3) == (4, None)
    assert sizing.rotor_diameter_m == pytest.approx(2.2, rel=0.01)


def test_wind_beyond_the_limits_does_no_work():
    stormy = APRIL | {"hours": [[200, *APRIL["hours"][0][1:-1], 100]]}
    assert size_from_classes(table(stormy)) == size_from_classes(table(APRIL))


def test_daily_rows_size_the_reservoir():
    windy, calm = [0, 0, 0, 10] + [0] * 8, [24] + [0] * 11
    month = {"month": 1, "demand_m3": 40, "hours": [windy, calm, calm, windy]}
    sizing = size_from_classes(table(month))
    assert sizing.months[0].supply_m3 == pytest.approx((20, 0, 0, 20))
    assert sizing.reservoir_m3 == pytest.approx(20)


@given(st.lists(st.integers(0, 30), min_size=1, max_size=40))
def test_the_reservoir_is_the_smallest_without_shortfall(supply):
    tank_m3 = reservoir_m3(supply, 10)
    assert shortfall_m3(supply, 10, tank_m3) == 0
    assert tank_m3 == 0 or shortfall_m3(supply, 10, tank_m3 - 0.5) > 0


@pytest.mark.parametrize(
    ("months", "words"),
    [
        ([APRIL, APRIL], "April is given twice"),
        ([APRIL | {"hours": [[1, 2]]}], "every speed class"),
        ([APRIL | {"hours": APRIL["hours"] * 2}], "more hours than"),
        ([APRIL | {"hours": [[700] + [0] * 11]}], "no useful wind"),
        ([APRIL | {"demand_m3": 0}], "no demand"),
    ],
)
def test_a_bad_table_is_refused(months, words):
    with pytest.raises(InputError, match=words):
        table(*months)
