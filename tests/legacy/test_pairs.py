"""Wind with a back-up, solar alone and wind with solar, as release 0.1.0 was asked for them."""

import numpy as np
import pytest

from common.engine.messages import InputError
from economics.engine.hourly.appraisal import appraise_hourly
from sizing.engine.hourly.simulation import simulate
from tests.economics.engine.hourly.priced import (
    ANNUITY,
    DIESEL,
    SOLAR,
    WIND,
    YEAR,
    option,
    part,
    priced_site,
)
from tests.legacy.asking import ask, codes, survives_json, wind_investment
from tests.sizing.engine.hourly.made import record, weather
from windwell.legacy.catalogue import seed_catalogue
from windwell.legacy.fuel_saver import fuel_saver
from windwell.legacy.rigs import adopt, with_option
from windwell.legacy.solar import least_cost_solar, least_cost_wind_and_solar

ENGINE = ANNUITY * 2.5 * 300
HAND = option("hand", part("count", 250), labour_per_day=0.1)
HAND_M3_PER_HOUR = 60 * 0.6 * 3600 / (9810 * 20)


def test_the_pair_and_the_engine_alone_are_both_sized_and_costed_as_by_hand():
    site = priced_site(WIND | {"operation_per_year": 100}, DIESEL | {"operation_per_year": 250})
    result = fuel_saver(site, YEAR, ask())
    best, left = result.best, simulate(adopt(site, result.best.wind), YEAR).summary
    assert best.wind.unmet_percent == pytest.approx(left.unmet_percent)
    assert best.unmet_percent == 0
    assert best.backup_m3 >= left.unmet_m3 > 0
    assert best.backup_energy == pytest.approx(best.backup_m3 / 4)
    assert best.co2_saved_kg == pytest.approx(2.7 * (8760 - best.backup_m3) / 4)
    wind = ANNUITY * wind_investment(best.wind.rotor_diameter_m, best.wind.tank_m3) + 100
    engine = ENGINE + 150 + 1.5 * best.backup_m3 / 4
    assert (best.wind.annual_cost, best.backup_costs.annual_cost) == pytest.approx((wind, engine))
    # Alone, the engine needs no tank, and so doesn't pay for the wind pump's.
    assert result.alone_annual_cost == pytest.approx(ENGINE + 250 + 1.5 * 8760 / 4)
    assert best.annual_saving == pytest.approx(result.alone_annual_cost - wind - engine)
    assert survives_json(result)


def test_one_hand_pump_makes_up_only_what_it_can_lift_in_the_hours_that_need_it():
    site = priced_site(WIND, HAND | {"count": 1})
    best = fuel_saver(site, YEAR, ask(), "hand").best
    worker_days = best.backup_m3 / (4 * HAND_M3_PER_HOUR)
    assert best.backup_costs.operation_cost == pytest.approx(0.1 * worker_days)
    assert best.co2_saved_kg is None
    # The most that it could do: twelve hours a day, whenever the tank isn't full.
    level, unmet_m3, left_m3 = best.wind.tank_m3, 0, 0
    for hour, wind_m3 in enumerate(simulate(adopt(site, best.wind), YEAR).series.pumped_m3):
        left_m3 = 12 * HAND_M3_PER_HOUR if hour % 24 == 0 else left_m3
        lifted_m3 = min(max(best.wind.tank_m3 - level - wind_m3 + 1, 0), HAND_M3_PER_HOUR, left_m3)
        level, left_m3 = level + wind_m3 + lifted_m3 - 1, left_m3 - lifted_m3
        unmet_m3, level = unmet_m3 + max(0, -level), min(max(level, 0), best.wind.tank_m3)
    assert 0 < 100 * unmet_m3 / 8760 <= best.unmet_percent <= 2


@pytest.mark.parametrize(
    ("keys", "tables", "limit"),
    [
        ({}, {"well": {"yield_m3_per_hour": 0.5}}, "well-yield"),
        ({"max_suction_m": 6.5}, {}, "suction"),
    ],
)
def test_a_back_up_that_cannot_lift_the_water_is_no_help(keys, tables, limit):
    result = fuel_saver(priced_site(WIND, DIESEL | keys, **tables), YEAR, ask())
    assert (result.best, result.binding[0].code) == (None, limit)


def test_a_slow_well_and_a_short_draw_need_a_tank_even_with_an_engine():
    # 6 m³/h is drawn for four hours, of which the well gives 2: 16 m³ must be stored.
    tables = {"well": {"yield_m3_per_hour": 2}, "hourly": {"demand_profile": [0] * 20 + [1] * 4}}
    assert fuel_saver(priced_site(**tables), YEAR, ask(0)).best.wind.tank_m3 >= 16


def test_a_missing_or_unpriced_back_up_is_refused():
    with pytest.raises(InputError, match="no available option among: diesel"):
        fuel_saver(priced_site(WIND), YEAR, ask())
    with pytest.raises(InputError, match="price of fuel or electricity"):
        fuel_saver(priced_site(WIND, DIESEL | {"fuel_price": None}), YEAR, ask())


def test_solar_is_sized_to_the_same_target_and_appraises_the_same():
    site = priced_site(WIND, SOLAR | {"peak_wp": 100, "tank_m3": 1})
    result = least_cost_solar(site, YEAR, ask())
    best = result.best
    assert best.investment == pytest.approx(6 * best.peak_wp + 75 * best.tank_m3)
    solar = appraise_hourly(with_option(site, best.option), YEAR)[0].options[1]
    assert solar.unmet_percent == pytest.approx(best.summary.unmet_percent)
    assert 1.9 < solar.unmet_percent <= 2
    assert solar.annual_cost == pytest.approx(best.annual_cost)
    assert survives_json(result)


def test_solar_says_what_is_in_its_way():
    def binding(site, **keys):
        return codes(least_cost_solar(site, YEAR, ask(**keys)).binding)

    assert binding(priced_site(), max_tank_m3=0) == ["tank-limit"]
    assert binding(priced_site(well={"yield_m3_per_hour": 1.2})) == ["well-yield"]
    assert binding(priced_site(SOLAR | {"max_head_m": 10})) == ["head"]
    with pytest.raises(InputError, match="no solar irradiation"):
        binding(priced_site(sun={}))


@pytest.mark.parametrize("catalogue", [(), seed_catalogue()[3:5]])
def test_a_windy_winter_and_a_sunny_summer_are_cheaper_together(catalogue):
    summer = (np.arange(8760) >= 2160) & (np.arange(8760) < 6552)
    data = record(weather() * np.where(summer, 0.4, 1.4))
    site = priced_site(sun={"irradiation_kwh_m2_per_day": [1.5] * 3 + [7] * 6 + [1.5] * 3})
    both = least_cost_wind_and_solar(site, data, ask(catalogue=catalogue)).best
    assert both.summary.unmet_percent <= 2
    assert 0 < both.summary.wind_pumped_m3 < both.summary.pumped_m3
    wind = wind_investment(both.wind.rotor_diameter_m, both.tank_m3)
    assert (both.wind.investment, both.investment) == pytest.approx((wind, wind + 6 * both.peak_wp))
    assert both.annual_cost < least_cost_solar(site, data, ask()).best.annual_cost
