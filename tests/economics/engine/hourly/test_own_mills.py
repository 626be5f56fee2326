"""The hourly appraisal of a wind option that has mills of its own."""

import numpy as np
import pytest

from common.engine.messages import InputError
from economics.engine.hourly.appraisal import appraise_hourly
from tests.economics.engine.hourly.priced import ANNUITY, DIESEL, WIND, YEAR, priced_site
from tests.sizing.engine.hourly.made import plain_loop, record, weather

PUMP = {"peak_power_coefficient": 0.25}


@pytest.mark.parametrize("count", [1, 3])
def test_each_wind_option_pumps_and_pays_for_its_own_mills(count):
    sizes = {"design_wind_speed_m_s": 2.2, "tank_m3": 10}
    own = WIND | sizes | {"name": "own", "rotor_diameter_m": 2.5, "count": count}
    site = priced_site(WIND, own, wind_pump=PUMP, well={"yield_m3_per_hour": 1.5})
    shared, mills = appraise_hourly(site, YEAR)[0].options
    as_one = PUMP | sizes | {"rotor_diameter_m": 2.5 * count**0.5}
    alike = priced_site(wind_pump=as_one, well={"yield_m3_per_hour": 1.5})
    for result, plain in ((shared, site), (mills, alike)):
        unmet_m3 = plain_loop(plain, weather().tolist())[1].sum()
        assert result.water_m3 == pytest.approx(8760 - unmet_m3)
    investment = count * 400 * np.pi / 4 * 2.5**2 + 75 * 10
    assert mills.annual_cost == pytest.approx(ANNUITY * investment)


def test_an_options_own_repairs_stop_only_its_mill():
    steady = {"curve": [[3, 2], [30, 2]], "tank_m3": 0}
    site = priced_site(WIND, WIND | {"name": "own", "breakdowns_per_year": 3}, wind_pump=steady)
    shared, own = appraise_hourly(site, record([6] * 8760))[0].options
    assert (shared.water_m3, own.water_m3) == pytest.approx((8760, 8760 - 3 * 48))


def test_a_turbine_lifts_what_its_power_curve_gives():
    turbine = {"power_curve": [[3, 0.1], [30, 0.1]], "rotor_diameter_m": 2, "tank_m3": 0}
    site = priced_site(WIND | turbine | {"subsystem_efficiency": 0.4})
    [result] = appraise_hourly(site, record([6] * 8760))[0].options
    assert result.water_m3 == pytest.approx(8760 * 100 * 0.4 * 3600 / (9810 * 20))


def test_a_site_without_wind_data_is_told_what_it_lacks():
    with pytest.raises(InputError, match="needs wind data for the site"):
        appraise_hourly(priced_site(WIND, DIESEL, wind=None))
