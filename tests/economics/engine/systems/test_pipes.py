"""The pipe's bore, its price and its friction, against Darcy-Weisbach in plain Python."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

from economics.engine.findings import findings_for
from economics.engine.systems.memory import Memory
from economics.engine.systems.order import order_of
from economics.engine.systems.recommend import recommend
from sizing.engine.hydraulics import pipe_loss_m
from tests.reference import flows
from tests.reference.costs import annual_cost
from tests.reference.pipe import loss_m
from tests.reference.replay import replay
from tests.reference.sites import PIPE, option, short_village

LONG = {"pipe_length_m": 2000, "head_loss_percent": 10}
GRID = option("electric", grid_distance_km=0)


def answer(*options, water=None, memory=None, **changes):
    site, data = short_village(1, *options, water=LONG | (water or {}), **changes)
    return recommend(site, data, explain=False, memory=memory)


def with_pipe(one, **keys):
    pipe = {key: value for key, value in (PIPE | keys).items() if value is not None}
    return one | {"component": [*one["component"][:-1], pipe]}


def pipe_price(system):
    return sum(line.investment for line in system.costs.components if line.per == "pipe_m")


def codes(messages):
    return [message.code for message in messages]


@pytest.mark.parametrize(("m3_per_hour", "bore_mm"), [(1, 25), (6, 50), (40, 100), (900, 400)])
def test_friction_is_near_colebrook_and_whites(m3_per_hour, bore_mm):
    speed = m3_per_hour / 3600 / (math.pi * (bore_mm / 2000) ** 2)
    reynolds = 1000 * speed * bore_mm
    root = brentq(lambda x: x + 2 * math.log10(2.51 * x / reynolds), 1, 20)
    expected_m = 1000 / root**2 / (bore_mm / 1000) * speed**2 / 19.62
    found_m = pipe_loss_m(np.array([m3_per_hour / 3600]), bore_mm / 1000, 1000)
    assert found_m == pytest.approx([expected_m], rel=0.015)


@pytest.mark.parametrize(
    ("options", "changes"),
    [
        (("wind", "solar", "diesel", "hand"), {}),
        (("wind", GRID), {"wind_pump": {"air_chambers": True}, "well": {"yield_m3_per_hour": 2}}),
    ],
    ids=["pulsing", "air chambers and a tight well"],
)
def test_every_system_on_a_narrow_pipe_is_as_replayed(options, changes):
    water = LONG | {"pipe_bore_mm": 40, "pumping_height_m": [25, 35] * 6}
    site, data = short_village(2, *options, water=water, **changes)
    hours, systems = flows.weather_of(site, data), recommend(site, data, explain=False).systems
    assert {len(system.pumps) for system in systems} == {1, 2}
    for system in systems:
        played = replay(site, hours, system.pumps, system.tank_m3, 40)
        bill = annual_cost(site, system.pumps, system.tank_m3, played.work, 40)
        assert system.unmet_percent == pytest.approx(played.unmet_percent, abs=0.01), system.name
        assert system.annual_cost == pytest.approx(bill.annual_cost, rel=1e-3), system.name
        for pump in system.pumps:
            work = played.work[pump.option]
            expected = work.pumped_m3, work.running_hours, work.energy
            found = pump.pumped_m3, pump.running_hours, pump.energy
            assert found == pytest.approx(expected, rel=1e-3), (system.name, pump.option)
        if len(system.pumps) == 1 and system.ranked:
            unslowed = replay(site, hours, system.pumps, system.tank_m3).work[system.name]
            pump = system.pumps[0]
            rate = pump.pumped_m3 / pump.running_hours
            assert rate < 0.95 * unslowed.pumped_m3 / unslowed.running_hours or changes


def test_an_engine_settles_where_its_power_meets_the_lift_and_the_friction():
    engine = option("diesel", rated_kw=5, derating=0.5, pump_efficiency=0.4)
    system = answer(engine, water={"pipe_bore_mm": 50}).system("diesel")
    flow = brentq(lambda q: 9.81 * q / 3600 * (25 + loss_m(q, 50, 2000)) - 1, 0.1, 50)
    assert system.pumps[0].flow_m3_per_hour == pytest.approx(flow, rel=1e-4)
    assert system.pipe_loss_m == pytest.approx(loss_m(flow, 50, 2000), rel=1e-3)
    note = next(note for note in system.notes if note.code == "pipe-friction")
    assert note.values["head_m"] == pytest.approx(25 + loss_m(flow, 50, 2000), rel=1e-3)


def test_the_stated_loss_is_not_counted_twice():
    wide = answer("solar", water={"pipe_bore_mm": 100}).answer
    assert 0.5 < wide.pipe_loss_m < 2.5
    unknown = answer("solar", owned={"pipe_length_m": 2000}).answer
    assert (unknown.pipe_bore_mm, codes(unknown.notes)) == (None, ["unknown-bore"])
    assert (wide.pumps, wide.unmet_percent) == (unknown.pumps, unknown.unmet_percent)


@pytest.mark.parametrize("technology", ["solar", "wind", "diesel"])
def test_the_bore_is_the_cheapest_of_all_that_are_sold(technology):
    held = {
        bore_mm: answer(technology, water={"pipe_bore_mm": bore_mm}).system(technology)
        for bore_mm in (25, 32, 40, 50, 65, 80, 100, 125)
    }
    costs = {bore_mm: system.annual_cost for bore_mm, system in held.items() if system.ranked}
    found = answer(technology).answer
    assert 25 < found.pipe_bore_mm == min(costs, key=costs.get) < 125
    assert found.annual_cost == pytest.approx(costs[found.pipe_bore_mm])
    ordered = next(item for item in order_of(found) if item.key == "pipe")
    assert (ordered.size.values, ordered.quantity) == ({"pipe_bore_mm": found.pipe_bore_mm}, 2000)


def test_dearer_pipe_gives_a_narrower_bore_and_a_larger_pump_with_no_new_simulation():
    memory = Memory()
    cheap = answer(with_pipe(option("solar"), rate=0.2), memory=memory).answer
    dear = answer(with_pipe(option("solar"), rate=20), memory=memory).answer
    assert not memory.changed
    assert dear.pipe_bore_mm < cheap.pipe_bore_mm
    assert dear.pumps[0].peak_wp > cheap.pumps[0].peak_wp


def test_air_chambers_make_a_mill_cheaper_on_a_long_pipe():
    bare, smooth = (answer("wind", wind_pump={"air_chambers": on}).answer for on in (False, True))
    assert smooth.pipe_bore_mm < bare.pipe_bore_mm
    assert smooth.annual_cost < bare.annual_cost
    assert "air-chambers" in set(codes(bare.notes)) - set(codes(smooth.notes))


def test_a_short_pipe_takes_one_survey_and_keeps_to_the_stated_loss():
    class Counting(Memory):
        def survey(self, key, make):
            keys.add(key)
            return super().survey(key, make)

    keys = set()
    found = answer("solar", "diesel", water={"pipe_length_m": 100}, memory=Counting())
    assert len(keys) == len(found.systems) == 3
    assert 0.2 < found.system("solar").pipe_loss_m <= 2.5


@pytest.mark.parametrize(
    ("rate_bore_mm", "bore_mm", "price_per_m"),
    [(None, 50, 4), (None, 150, 4 * 5.8), (150, 150, 4), (100, 50, 4 / 2.8)],
)
def test_a_rate_is_scaled_from_its_own_bore(rate_bore_mm, bore_mm, price_per_m):
    grid = with_pipe(GRID, pipe_bore_mm=rate_bore_mm)
    system = answer(grid, water={"pipe_bore_mm": bore_mm}).answer
    assert pipe_price(system) == pytest.approx(2000 * price_per_m)
    assert ("rate-bore" in codes(system.notes)) == (bore_mm == 150 and not rate_bore_mm)


def test_a_quote_holds_its_bore_and_prices_no_other():
    quoted = with_pipe(option("solar"), rate=None, investment=10, pipe_bore_mm=80)
    found = answer(quoted, GRID)
    for name in ("solar", "solar + electric"):
        assert (found.system(name).pipe_bore_mm, pipe_price(found.system(name))) == (80, 10)
    dear = with_pipe(quoted, rate=None, investment=1e6, pipe_bore_mm=80)
    pair = answer(dear, GRID).system("solar + electric")
    assert pair.pipe_bore_mm < 80
    assert 4000 < pipe_price(pair) < 8001
    stated = answer(quoted, water={"pipe_bore_mm": 50}).system("solar")
    assert codes(stated.reasons) == ["quote-outdated"]


def test_a_quote_without_a_bore_is_taken_as_ample_and_says_so():
    system = answer(with_pipe(option("solar"), rate=None, investment=5000)).answer
    assert system.pipe_loss_m <= 2.5
    assert (pipe_price(system), codes(system.notes)) == (5000, ["quote-bore"])


def test_an_owned_pipe_that_is_too_narrow_is_named():
    engine = option("diesel", rated_kw=2.5)
    system = answer(engine, water={"pipe_bore_mm": 15}, owned={"pipe_length_m": 2000}).systems[0]
    assert not system.ranked
    assert (system.pipe_bore_mm, system.reasons[0].code) == (15, "pipe-bore")


def test_a_site_in_the_united_states_has_pipe_in_inches():
    system = answer("solar", water={"trade_sizes": "us"}).answer
    assert round(system.pipe_bore_mm / 25.4, 6) in (1.5, 2, 2.5)


@pytest.mark.parametrize(("length_m", "warns"), [(2000, True), (100, False)])
def test_the_monthly_method_warns_of_a_long_pipe_that_it_prices_too_narrow(length_m, warns):
    site = short_village(1, "wind", m3_per_day=40, water={"pipe_length_m": length_m})[0]
    assert ("pipe-price" in codes(findings_for(site).verdict.doubts)) == warns
