"""`least_cost`, as a program written for release 0.1.0 calls it."""

import numpy as np
import pytest

from common.engine.messages import InputError
from economics.engine.appraisal import appraise
from economics.engine.hourly.appraisal import appraise_hourly
from exchange.engine.sitefile import parse_site, read_example, write_site
from sizing.engine.design import design_wind_pump
from sizing.engine.hourly.simulation import simulate
from sizing.engine.hourly.source import site_hours
from tests.economics.engine.hourly.priced import ANNUITY, TANK, WIND, YEAR, part, priced_site
from tests.legacy.asking import ask, codes, survives_json, wind_investment
from tests.sizing.engine.hourly.made import record, weather
from windwell.legacy import search as searching
from windwell.legacy.binding import Case, binding_limits
from windwell.legacy.catalogue import seed_catalogue
from windwell.legacy.minimise import Target
from windwell.legacy.rigs import adopt, rigs
from windwell.legacy.search import judge_by, least_cost
from windwell.legacy.system import Sizes, System

RATES = {"rotor_price_per_m2": 400, "tank_price_per_m3": 75}
CLASSICAL = seed_catalogue()[4:8]


@pytest.fixture(scope="module")
def search():
    return least_cost(priced_site(), YEAR, ask())


@pytest.fixture
def no_curve(monkeypatch):
    """Each point of the cost curve is a search of its own."""
    monkeypatch.setattr(searching, "CURVE_PERCENTS", ())


def test_the_search_is_as_cheap_as_a_grid(search):
    site, best = priced_site(), search.best
    rotors_m, speeds_m_s = np.geomspace(3, 7, 45)[:, None, None], np.linspace(1.4, 4, 25)[:, None]
    sizes = Sizes.of(rotors_m, speeds_m_s, np.geomspace(3, 300, 45))
    met = System(site, design_wind_pump(site), site_hours(site, YEAR)).run(sizes).unmet_percent <= 2
    assert best.unmet_percent <= 2
    on_grid = wind_investment(sizes.rotor_diameter_m, sizes.tank_m3)[met].min()
    assert best.investment <= 1.03 * on_grid
    by_hand = wind_investment(best.rotor_diameter_m, best.tank_m3)
    assert (best.investment, best.annual_cost) == pytest.approx((by_hand, ANNUITY * by_hand))
    assert survives_json(search)


def test_a_program_can_still_zoom_in_on_a_rig_for_itself(search):
    site = priced_site()
    [plan] = rigs(site, site_hours(site, YEAR), ask())
    rig = plan()
    size, annual_cost = rig.cheapest(judge_by(rig, Target.of(site, ask())))
    choice = rig.choice(size)
    assert annual_cost == pytest.approx(choice.annual_cost)
    assert annual_cost == pytest.approx(search.best.annual_cost, rel=0.015)
    unmet_percent = simulate(adopt(site, choice), YEAR).summary.unmet_percent
    assert unmet_percent == pytest.approx(choice.unmet_percent)


def test_reliability_costs_money_and_rotor_trades_against_tank(search):
    costs = [point.choice.annual_cost for point in search.cost_curve]
    assert costs == sorted(costs, reverse=True)
    assert costs[0] > costs[-1]
    assert all(p.choice.unmet_percent <= p.max_unmet_percent + 1e-9 for p in search.cost_curve)
    tanks = [choice.tank_m3 for choice in search.trade_off]
    assert len(tanks) > 8
    assert tanks == sorted(tanks, reverse=True)
    assert min(search.trade_off, key=lambda choice: choice.annual_cost) == search.best


def test_adopting_a_design_keeps_its_piston_and_the_other_pumps_costs(search):
    best = search.best
    before, after = appraise(priced_site()), appraise(adopt(priced_site(), best))
    piston = after.design.piston
    assert (piston.cylinder_mm, piston.stroke_mm) == pytest.approx(
        (best.cylinder_mm, best.stroke_mm)
    )
    assert after.design.tank_m3 == best.tank_m3 != before.design.tank_m3
    assert [o.costs for o in after.options[1:]] == [o.costs for o in before.options[1:]]


@pytest.mark.usefixtures("no_curve")
@pytest.mark.parametrize(
    ("tables", "keys", "data"),
    [
        ({"wind_pump": {"cylinder_mm": 60, "downtime_days_per_year": 6}}, {}, YEAR),
        ({"wind_pump": {"type": "rotating"}, "well": {"yield_m3_per_hour": 2}}, {}, YEAR),
        ({"wind_pump": {"curve": [[3, 0.5], [8, 4]]}}, {}, YEAR),
        ({"hourly": {"synthetic_years": 2, "warm_up_year": True}}, {}, None),
        ({}, {"catalogue": CLASSICAL, "tower_price_per_m": 20}, YEAR),
        ({}, {"rates": RATES | {"tank_price_per_m3": 1}, "max_tank_m3": 700}, YEAR),
    ],
)
def test_an_adopted_design_does_what_the_search_said(tables, keys, data):
    hourly_upkeep = part("rotor_m2", 400) | {"maintenance_per_1000_hours": 10}
    site, steps = priced_site(WIND | {"component": [hourly_upkeep, TANK]}, **tables), []
    best = least_cost(site, data, ask(**keys), steps.append).best
    saved = parse_site(write_site(adopt(site, best)).encode())
    assert simulate(saved, data).summary.unmet_percent == pytest.approx(best.unmet_percent)
    assert best.unmet_percent <= 2
    assert appraise_hourly(saved, data)[0].wind.annual_cost == pytest.approx(best.annual_cost)
    assert steps == sorted(steps)
    assert steps[-1] == 1


@pytest.mark.usefixtures("no_curve")
def test_the_worst_month_can_be_limited(search):
    limit = search.best.worst_month_percent / 2
    strict = least_cost(priced_site(), YEAR, ask(max_month_unmet_percent=limit))
    assert max(month.unmet_percent for month in strict.summary.months) <= limit
    assert strict.best.annual_cost > search.best.annual_cost


@pytest.mark.usefixtures("no_curve")
@pytest.mark.parametrize(("price", "height_m"), [(1, 18), (5000, 12)])
def test_a_tower_is_raised_only_where_it_pays(price, height_m):
    best = least_cost(priced_site(), YEAR, ask(towers_m=[18], tower_price_per_m=price)).best
    assert best.hub_height_m == height_m
    by_hand = wind_investment(best.rotor_diameter_m, best.tank_m3) + price * (height_m - 12)
    assert best.investment == pytest.approx(by_hand)


@pytest.mark.usefixtures("no_curve")
def test_a_catalogue_gives_its_own_sizes_within_the_bore():
    site = priced_site(well={"diameter_mm": 125})
    best = least_cost(site, YEAR, ask(catalogue=CLASSICAL)).best
    [entry] = [entry for entry in CLASSICAL if entry.name == best.entry]
    assert best.rotor_diameter_m == entry.rotor_diameter_m
    assert best.stroke_mm in entry.strokes_mm
    assert best.cylinder_mm in [bore for bore in entry.cylinders_mm if bore <= 105]


@pytest.mark.usefixtures("no_curve")
@pytest.mark.parametrize(
    ("tables", "keys", "limits"),
    [
        ({"well": {"yield_m3_per_hour": 0.5}}, {}, ["well-yield"]),
        ({"well": {"diameter_mm": 40}}, {}, ["well-bore"]),
        ({"well": {"suction_m": 9}}, {}, ["suction"]),
        ({}, {"max_rotor_m": 2}, ["rotor-limit"]),
        ({}, {"max_rotor_m": 1}, ["rotor-limit"]),
        ({"wind_pump": {"hub_height_m": 3}}, {}, ["tower"]),
        ({"wind_pump": {"curve": [[3, 0.1], [8, 0.5]]}}, {}, ["wind"]),
        ({}, {"catalogue": seed_catalogue()[:1]}, ["catalogue"]),
        ({"wind_pump": {"downtime_days_per_year": 30}}, {"max_tank_m3": 0}, ["tank-limit"]),
        (
            {},
            {"max_rotor_m": 2.3, "max_unmet_percent": 60, "max_month_unmet_percent": 0},
            ["rotor-limit", "month-limit"],
        ),
    ],
)
def test_the_limit_that_binds_is_named(tables, keys, limits):
    search = least_cost(priced_site(**tables), YEAR, ask(**keys))
    assert search.best is None
    assert [code for code in codes(search.binding) if code != "least-unmet"] == limits
    assert all(str(message) for message in search.binding)


def test_a_case_reaches_the_target_once_its_limit_is_lifted():
    site = priced_site(well={"yield_m3_per_hour": 0.5})
    case = Case(site, site_hours(site, YEAR), ask(max_tank_m3=30), Target(2, None, 30))
    met, least_percent = case.reach()
    # The well gives half of the demand, and the first filling 30 m³ more.
    assert not met
    assert least_percent >= 100 * (4380 - 30) / 8760
    assert case.without("well-yield").reach()[0]
    assert codes(binding_limits(case)) == ["well-yield", "least-unmet"]


@pytest.mark.usefixtures("no_curve")
def test_half_a_year_of_calm_is_blamed_on_the_wind():
    data = record(weather() * (np.arange(8760) > 4380))
    assert codes(least_cost(priced_site(), data, ask()).binding) == ["wind", "least-unmet"]


@pytest.mark.usefixtures("no_curve")
def test_without_a_limit_a_rotor_may_be_larger_than_any_made_but_not_smaller():
    town, house = (priced_site(water={"demand_m3_per_day": m3}) for m3 in (300, 0.1))
    assert least_cost(town, YEAR, ask()).best is None
    assert "rotor-too-large" in codes(least_cost(town, YEAR, ask(max_rotor_m=None)).notes)
    smallest = least_cost(house, YEAR, ask(max_rotor_m=None)).best
    assert smallest.rotor_diameter_m == 1.83
    assert smallest.cylinder_mm >= 38


@pytest.mark.usefixtures("no_curve")
def test_a_design_that_lives_on_its_first_filling_is_flagged():
    found = least_cost(priced_site(), YEAR, ask(rates=RATES | {"tank_price_per_m3": 0.01}))
    assert {"first-fill", "at-tank-limit"} <= set(codes(found.notes))


def test_quotes_alone_and_a_site_without_wind_are_refused():
    with pytest.raises(InputError, match=r"(?s)the rotor's area.*“Tank and piping” is a quote"):
        least_cost(read_example("flamengos"), None, ask())
    with pytest.raises(InputError, match="needs wind data for the site"):
        least_cost(priced_site(wind=None), None, ask())


@pytest.mark.usefixtures("no_curve")
def test_a_quote_beside_rates_is_held_at_its_price_and_holds_no_size(search):
    fence = {"name": "Fence", "investment": 500, "life_years": 15, "quoted_size": 3}
    wind = WIND | {"component": [*WIND["component"], fence], "rotor_diameter_m": 3, "count": 2}
    fenced = least_cost(priced_site(wind), YEAR, ask())
    assert fenced.best.investment == pytest.approx(search.best.investment + 500)
    assert "quote-held" in codes(fenced.notes)
    adopted = appraise(adopt(priced_site(wind), fenced.best)).wind
    assert adopted.costs.investment == pytest.approx(fenced.best.investment)
