import math
from pathlib import Path

import numpy as np
import pytest
from pydantic import TypeAdapter

from benchmarks.real_years import YEARS, village
from economics.engine.appraisal import appraise
from economics.engine.hourly.appraisal import appraise_hourly
from economics.engine.hourly.rigs import adopt
from economics.engine.hourly.search import Search, least_cost
from exchange.engine.sitefile import parse_site, read_example, write_site
from projects.engine.messages import InputError
from sizing.engine.catalogue import seed_catalogue
from sizing.engine.design import design_wind_pump
from sizing.engine.hourly.simulation import simulate
from sizing.engine.hourly.source import site_hours
from sizing.engine.hourly.system import Sizes, System
from sizing.readers import read_wind
from tests.economics.engine.hourly.priced import ANNUITY, TANK, WIND, YEAR, ask, part, priced_site
from tests.sizing.engine.hourly.made import record, weather

WIND_FILES = Path(__file__).parents[5] / "shared" / "wind-files"
RATES = {"rotor_price_per_m2": 400, "tank_price_per_m3": 75}
CLASSICAL = seed_catalogue()[4:8]


def cheapest_on_a_grid(site, data, percent):
    design = design_wind_pump(site)
    sizes = Sizes.of(
        design.required_rotor_diameter_m * np.geomspace(0.6, 1.6, 45)[:, None, None],
        design.critical_wind_m_s * np.linspace(0.3, 0.9, 25)[:, None],
        np.geomspace(3, 300, 45),
    )
    met = System(site, design, site_hours(site, data)).run(sizes).unmet_percent <= percent
    return (400 * np.pi / 4 * sizes.rotor_diameter_m**2 + 75 * sizes.tank_m3)[met].min()


def codes(messages):
    return [message.code for message in messages]


@pytest.fixture(scope="module")
def search():
    return least_cost(priced_site(), YEAR, ask())


def test_the_search_is_as_cheap_as_a_grid(search):
    best = search.best
    assert best.unmet_percent <= 2
    assert best.investment <= 1.03 * cheapest_on_a_grid(priced_site(), YEAR, 2)
    by_hand = 400 * math.pi / 4 * best.rotor_diameter_m**2 + 75 * best.tank_m3
    assert (best.investment, best.annual_cost) == pytest.approx((by_hand, ANNUITY * by_hand))


@pytest.mark.skipif(not WIND_FILES.exists(), reason="the real wind files aren't here")
@pytest.mark.parametrize("file", YEARS.values())
def test_the_search_is_as_cheap_as_a_grid_on_real_years(file):
    data = read_wind(WIND_FILES / file)
    best = least_cost(village(data), data, ask(rates=RATES, max_rotor_m=None)).best
    assert best.unmet_percent <= 2
    assert best.investment <= 1.03 * cheapest_on_a_grid(village(data), data, 2)


def test_reliability_costs_money_and_rotor_trades_against_tank(search):
    costs = [point.choice.annual_cost for point in search.cost_curve]
    assert costs == sorted(costs, reverse=True)
    assert costs[0] > costs[-1]
    assert all(p.choice.unmet_percent <= p.max_unmet_percent + 1e-9 for p in search.cost_curve)
    tanks = [choice.tank_m3 for choice in search.trade_off]
    assert len(tanks) > 8
    assert tanks == sorted(tanks, reverse=True)
    assert min(search.trade_off, key=lambda choice: choice.annual_cost) == search.best


def test_the_other_pumps_cost_the_same_once_a_wind_design_is_adopted(search):
    before, after = appraise(priced_site()), appraise(adopt(priced_site(), search.best))
    assert after.design.tank_m3 == search.best.tank_m3 != before.design.tank_m3
    assert [o.costs for o in after.options[1:]] == [o.costs for o in before.options[1:]]


def test_a_search_survives_json(search):
    adapter = TypeAdapter(Search)
    stored = adapter.validate_json(adapter.dump_json(search))
    assert stored == search
    assert adopt(priced_site(), stored.best) == adopt(priced_site(), search.best)


@pytest.mark.parametrize(
    ("tables", "keys", "data"),
    [
        ({"water": {"pumping_height_m": list(range(15, 27))}}, {"rates": RATES}, YEAR),
        ({"wind_pump": {"cylinder_mm": 60, "downtime_days_per_year": 6}}, {}, YEAR),
        ({"wind_pump": {"type": "rotating"}, "well": {"yield_m3_per_hour": 2}}, {}, YEAR),
        ({"wind_pump": {"curve": [[3, 0.5], [8, 4]]}}, {}, YEAR),
        ({"hourly": {"synthetic_years": 2, "warm_up_year": True}}, {}, None),
        ({}, {"catalogue": CLASSICAL, "tower_price_per_m": 20}, YEAR),
        ({}, {"towers_m": [9, 18], "tower_price_per_m": 20}, YEAR),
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


def test_the_worst_month_can_be_limited(search):
    limit = search.best.worst_month_percent / 2
    strict = least_cost(priced_site(), YEAR, ask(max_month_unmet_percent=limit))
    assert max(month.unmet_percent for month in strict.summary.months) <= limit
    assert strict.best.annual_cost > search.best.annual_cost


def test_a_tower_is_raised_only_where_it_pays():
    def height_m(price):
        request = ask(towers_m=[18], tower_price_per_m=price)
        return least_cost(priced_site(), YEAR, request).best.hub_height_m

    assert [height_m(price) for price in (1, 5000, None)] == [18, 12, 12]


def test_a_catalogue_gives_its_own_sizes_within_the_bore():
    site = priced_site(well={"diameter_mm": 125})
    best = least_cost(site, YEAR, ask(catalogue=CLASSICAL)).best
    [entry] = [entry for entry in CLASSICAL if entry.name == best.entry]
    assert best.rotor_diameter_m == entry.rotor_diameter_m
    assert best.stroke_mm in entry.strokes_mm
    assert best.cylinder_mm in [bore for bore in entry.cylinders_mm if bore <= 105]


def test_a_free_cylinder_fits_the_well(search):
    narrow = least_cost(priced_site(well={"diameter_mm": 105}), YEAR, ask())
    assert search.best.cylinder_mm > 85 >= narrow.best.cylinder_mm
    assert narrow.best.stroke_mm <= 457
    assert "cylinder-too-wide" not in codes(narrow.notes)


@pytest.mark.parametrize(
    ("tables", "keys", "limits"),
    [
        ({"well": {"yield_m3_per_hour": 0.5}}, {}, ["well-yield"]),
        ({"well": {"diameter_mm": 40}}, {}, ["well-bore"]),
        ({}, {"max_rotor_m": 2}, ["rotor-limit"]),
        ({"wind_pump": {"hub_height_m": 3}}, {}, ["tower"]),
        ({}, {"catalogue": seed_catalogue()[:1]}, ["catalogue"]),
        ({"wind_pump": {"downtime_days_per_year": 30}}, {"max_tank_m3": 0}, ["tank-limit"]),
        (
            {},
            {"max_rotor_m": 2.3, "max_unmet_percent": 60, "max_month_unmet_percent": 0},
            ["rotor-limit", "month-limit"],
        ),
        ({"well": {"yield_m3_per_hour": 0.5}}, {"max_rotor_m": 2}, ["well-yield", "rotor-limit"]),
    ],
)
def test_the_limit_that_binds_is_named(tables, keys, limits):
    search = least_cost(priced_site(**tables), YEAR, ask(**keys))
    assert search.best is None
    assert [code for code in codes(search.binding) if code != "least-unmet"] == limits
    assert all(str(message) for message in search.binding)


def test_half_a_year_of_calm_is_blamed_on_the_wind():
    data = record(weather() * (np.arange(8760) > 4380))
    assert codes(least_cost(priced_site(), data, ask()).binding) == ["wind", "least-unmet"]


def test_without_a_rotor_limit_a_large_rotor_is_returned_with_a_warning():
    site = priced_site(water={"demand_m3_per_day": 300})
    assert least_cost(site, YEAR, ask()).best is None
    assert "rotor-too-large" in codes(least_cost(site, YEAR, ask(max_rotor_m=None)).notes)


def test_a_design_that_lives_on_its_first_filling_is_flagged():
    cheap_tank = ask(rates=RATES | {"tank_price_per_m3": 0.01})
    assert {"first-fill", "at-tank-limit"} <= set(
        codes(least_cost(priced_site(), YEAR, cheap_tank).notes)
    )


def test_quotes_cannot_be_resized():
    with pytest.raises(InputError, match=r"(?s)the rotor's area.*“Tank and piping” is a quote"):
        least_cost(read_example("flamengos"), None, ask())


def test_a_quote_beside_rates_is_held_and_named(search):
    fence = {"name": "Fence", "investment": 500, "life_years": 15}
    fenced = least_cost(priced_site(WIND | {"component": [*WIND["component"], fence]}), YEAR, ask())
    assert fenced.best.investment == pytest.approx(search.best.investment + 500)
    assert "quote-held" in codes(fenced.notes)
