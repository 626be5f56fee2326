"""Towers, risers and motors that a site prices apart from their pumps."""

import math

import pytest

from common.engine.messages import InputError
from economics.engine.appraisal import appraise
from economics.engine.systems.order import order_of
from economics.engine.systems.priced_lines import CostLinePricer
from economics.engine.systems.purchase import Purchase
from economics.engine.systems.recommend import recommend
from tests.reference.sites import MOTOR, RISER, TOWER, option, quote, village, with_parts

MILLS = {"rotor_diameter_m": 4, "count": 2, "hub_height_m": 10, "tank_m3": 60}


def only_system(site):
    return recommend(site, explain=False).systems[0]


def test_each_mill_has_its_tower_and_its_drop_pipe():
    site = village(with_parts(option("wind", **MILLS), TOWER, MOTOR, RISER))
    system = only_system(site)
    # The water is 25 m down and the cylinder 3 m under it. A mechanical mill has no motor.
    expected = {"Tower": 2 * (100 + 90 * 10), "Riser": 2 * (50 + 10 * 28)}
    for costs in (system.costs, appraise(site).options[0].costs):
        paid = {c.name: c.investment for c in costs.components if c.investment}
        assert list(paid) == ["wind pump", "Tower", "Riser", "Tank"]
        assert {name: paid[name] for name in expected} == expected
    assert math.isclose(sum(item.price for item in order_of(system)), system.investment)
    assert "Motor" not in [item.item for item in order_of(system)]
    lines = CostLinePricer(site).lines(system)
    assert [line.component.name for line in lines] == [line.cost.name for line in lines]


def test_solar_pays_for_its_motor_and_riser():
    site = village(with_parts(option("solar", peak_wp=1500, tank_m3=30), MOTOR, RISER))
    motor_kw = 1.5 / 1.2 * 0.8
    for costs in (only_system(site).costs, appraise(site).options[0].costs):
        paid = {cost.name: cost.investment for cost in costs.components}
        assert paid["Motor"] == pytest.approx(400 + 250 * motor_kw)
        assert paid["Riser"] == 50 + 10 * 28


@pytest.mark.parametrize(
    ("parts", "stated_m", "paid_m", "in_well_m"),
    [([RISER], None, 6, 0), ([RISER], 200, 200, 0), ([], None, 31, 25)],
)
def test_the_pipe_in_the_well_is_bought_once(parts, stated_m, paid_m, in_well_m):
    water = {"pumping_height_m": None, "static_level_m": 25, "lift_above_ground_m": 6}
    solar = with_parts(option("solar", peak_wp=1500, tank_m3=30), *parts)
    site = village(solar, water=water | {"pipe_length_m": stated_m})
    system = only_system(site)
    for costs in (system.costs, appraise(site).options[0].costs):
        assert [cost.quantity for cost in costs.components if cost.per == "pipe_m"] == [paid_m]
    (pipe,) = (item for item in order_of(system) if item.key == "pipe")
    assert pipe.quantity == Purchase.of(site, system).pipe_length_m == paid_m
    assert pipe.size.values.get("depth_m", 0) == in_well_m


def test_a_pump_on_the_ground_pays_for_no_riser_not_even_a_quoted_one():
    riser = {"name": "Riser", "per": "riser_m", "investment": 900, "life_years": 10}
    site = village(with_parts(option("solar", peak_wp=1500, max_suction_m=30), riser))
    assert "Riser" not in [cost.name for cost in only_system(site).costs.components]
    assert appraise(site).options[0].costs.components[1].investment == 0


def test_a_rate_for_a_part_does_not_free_a_quoted_pumps_size():
    site = village(with_parts(option("solar", quote(5000)), RISER))
    assert only_system(site).pumps[0].held == ("peak_wp",)


def test_only_a_wind_pump_has_a_tower():
    with pytest.raises(InputError, match="doesn't apply"):
        village(with_parts(option("solar"), TOWER))
