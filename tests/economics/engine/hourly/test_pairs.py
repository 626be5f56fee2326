"""Wind with a back-up, solar alone, and wind with solar."""

import numpy as np
import pytest
from pydantic import TypeAdapter

from economics.engine.hourly.appraisal import appraise_hourly
from economics.engine.hourly.fuel_saver import FuelSaver, fuel_saver
from economics.engine.hourly.rigs import adopt, with_option
from economics.engine.hourly.search import least_cost
from economics.engine.hourly.solar import (
    SolarSearch,
    least_cost_solar,
    least_cost_wind_and_solar,
)
from projects.engine.messages import InputError
from sizing.engine.catalogue import seed_catalogue
from sizing.engine.design import design_wind_pump
from sizing.engine.hourly.simulation import simulate
from sizing.engine.hourly.source import site_hours
from sizing.engine.hourly.system import Sizes, System
from tests.economics.engine.hourly.priced import (
    ANNUITY,
    DIESEL,
    WIND,
    YEAR,
    ask,
    option,
    part,
    priced_site,
)
from tests.sizing.engine.hourly.made import record, weather


def wind_investment(rotor_m, tank_m3):
    return 400 * np.pi / 4 * rotor_m**2 + 75 * tank_m3


def survives_json(kind, result):
    return TypeAdapter(kind).validate_json(TypeAdapter(kind).dump_json(result)) == result


def test_the_engine_pumps_what_the_wind_leaves_for_the_least_total():
    site = priced_site()
    result = fuel_saver(site, YEAR, ask())
    best, engine = result.best, ANNUITY * 2.5 * 300
    left_m3 = simulate(adopt(site, best.wind), YEAR).summary.unmet_m3
    assert (best.backup_m3, best.backup_energy) == pytest.approx((left_m3, left_m3 / 4))
    assert best.unmet_percent == pytest.approx(0)
    assert best.energy_saved == pytest.approx((8760 - left_m3) / 4)
    assert best.co2_saved_kg == pytest.approx(2.7 * best.energy_saved)
    wind = ANNUITY * wind_investment(best.wind.rotor_diameter_m, best.wind.tank_m3)
    assert best.annual_cost == pytest.approx(wind + engine + 1.5 * left_m3 / 4)
    alone = engine + ANNUITY * 75 * 30 + 1.5 * 8760 / 4
    assert best.annual_saving == pytest.approx(alone - best.annual_cost)
    assert survives_json(FuelSaver, result)

    sizes = Sizes.of(
        np.linspace(2, 7, 30)[:, None, None], np.linspace(1, 4, 25)[:, None], np.linspace(0, 60, 25)
    )
    unmet_m3 = System(site, design_wind_pump(site), site_hours(site, YEAR)).run(sizes).unmet_m3
    on_grid = ANNUITY * wind_investment(sizes.rotor_diameter_m, sizes.tank_m3)
    assert best.annual_cost <= 1.01 * (on_grid + engine + 1.5 * unmet_m3.sum(axis=0) / 4).min()


def test_wind_does_not_pay_against_free_fuel():
    site = priced_site(WIND, DIESEL | {"fuel_price": 0, "tank_m3": 0})
    assert fuel_saver(site, YEAR, ask()).best.annual_saving < 0


def test_a_hand_pump_as_back_up_saves_labour_and_no_co2():
    site = priced_site(WIND, option("hand", part("count", 250), labour_per_day=3))
    best = fuel_saver(site, YEAR, ask(), "hand").best
    m3_per_worker_day = 60 * 0.6 * 4 * 3600 / (9810 * 20)
    assert best.backup_costs.operation_cost == pytest.approx(3 * best.backup_m3 / m3_per_worker_day)
    assert best.worker_days_saved == pytest.approx((8760 - best.backup_m3) / m3_per_worker_day)
    assert best.co2_saved_kg is None


def test_a_back_up_cannot_pump_more_than_the_well_yields():
    result = fuel_saver(priced_site(well={"yield_m3_per_hour": 0.5}), YEAR, ask())
    assert (result.best, result.binding[0].code) == (None, "well-yield")


def test_a_missing_or_unpriced_back_up_is_refused():
    with pytest.raises(InputError, match="no available option among: diesel"):
        fuel_saver(priced_site(WIND), YEAR, ask())
    with pytest.raises(InputError, match="price of its energy"):
        fuel_saver(priced_site(WIND, DIESEL | {"fuel_price": None}), YEAR, ask())


def test_solar_is_sized_to_the_same_target_and_appraises_the_same():
    site = priced_site()
    result = least_cost_solar(site, YEAR, ask())
    best = result.best
    assert best.investment == pytest.approx(6 * best.peak_wp + 75 * best.tank_m3)
    solar = appraise_hourly(with_option(site, best.option), YEAR)[0].options[1]
    assert solar.unmet_percent == pytest.approx(best.summary.unmet_percent)
    assert 1.9 < solar.unmet_percent <= 2
    assert solar.annual_cost == pytest.approx(best.annual_cost)
    assert survives_json(SolarSearch, result)


def test_solar_says_what_is_in_its_way():
    assert least_cost_solar(priced_site(), YEAR, ask(max_tank_m3=0)).binding[0].code == "tank-limit"
    poor_well = priced_site(well={"yield_m3_per_hour": 1.2})
    assert least_cost_solar(poor_well, YEAR, ask()).binding[0].code == "well-yield"
    with pytest.raises(InputError, match="No sunshine"):
        least_cost_solar(priced_site(sun={}), YEAR, ask())


@pytest.mark.parametrize("catalogue", [(), seed_catalogue()[3:5]])
def test_a_windy_winter_and_a_sunny_summer_are_cheaper_together(catalogue):
    summer = (np.arange(8760) >= 2160) & (np.arange(8760) < 6552)
    data = record(weather() * np.where(summer, 0.4, 1.4))
    site = priced_site(sun={"irradiation_kwh_m2_per_day": [1.5] * 3 + [7] * 6 + [1.5] * 3})
    both = least_cost_wind_and_solar(site, data, ask(catalogue=catalogue)).best
    assert both.summary.unmet_percent <= 2
    assert 0 < both.summary.wind_pumped_m3 < both.summary.pumped_m3
    by_hand = wind_investment(both.wind.rotor_diameter_m, both.tank_m3) + 6 * both.peak_wp
    assert both.investment == pytest.approx(by_hand)
    assert both.annual_cost < least_cost_solar(site, data, ask()).best.annual_cost
    assert both.annual_cost < least_cost(site, data, ask(max_rotor_m=None)).best.annual_cost
