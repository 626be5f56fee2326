import pytest

from common.engine.messages import InputError
from common.engine.validation import validate
from economics.engine.screening import (
    FUTURE_PRICES,
    GeneralPrices,
    Screening,
    cost_curves,
    screen,
)

MUELLER = {"investment_per_m2": 2570, "months": 5, "energy_price": 5.2, "efficiency": 0.025}


def test_the_chart_brackets_muellers_break_even_speed():
    found = screen(Screening(**MUELLER))
    assert found.break_even_m_s == pytest.approx(2.98, abs=0.005)
    assert found.wind_costs[0] > found.engine_cost == pytest.approx(41.6)
    assert found.wind_costs[-1] < found.engine_cost
    assert (found.wind_cost, found.advice) == (None, ())


def test_a_wind_and_a_demand_bring_advice():
    found = screen(
        Screening(**MUELLER, mean_m_s=4, demand_m3_per_day=55, head_m=7, use="irrigation")
    )
    assert found.wind_cost == pytest.approx(385.5 / 22.4)
    assert [str(line) for line in found.advice] == [
        "A wind pump is probably the best choice, but compare it with kerosene and diesel."
    ]


def test_free_fuel_has_no_break_even_speed_and_is_refused():
    with pytest.raises(InputError, match="energy_price"):
        validate(Screening, MUELLER | {"energy_price": 0})


def test_future_wind_follows_equation_c5():
    expected = 0.114 * ((0.1315 + 0.03) * 200 / (0.15 * 4**3) + 0.05 / (10 / 24))
    assert FUTURE_PRICES.wind_cost(10, 4) == pytest.approx(expected, rel=0.003)


def test_the_rotor_is_never_below_a_metre():
    expected = (400 * 0.7854 * 0.18147 + 50) / 36.5
    assert GeneralPrices().wind_cost(0.1, 6) == pytest.approx(expected, rel=1e-4)


def test_the_top_of_the_diesel_band_doubles_fuel_and_upkeep():
    top = GeneralPrices().engine_cost(1, "diesel", high=True)
    assert top == pytest.approx(0.70 + 0.80 + 0.56, abs=0.01)


def test_every_curve_falls_and_kerosene_wins_only_at_small_demands():
    found = cost_curves(GeneralPrices())
    assert found.demands_kwh_per_day[0] == pytest.approx(20 / 367, rel=1e-3)
    for curve in found.curves:
        assert list(curve.costs) == sorted(curve.costs, reverse=True)
    diesel, kerosene = found.curves[-2:]
    assert kerosene.costs[0] < diesel.costs[0]
    assert kerosene.costs[-1] > diesel.costs[-1]
