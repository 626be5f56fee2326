import subprocess
import sys

import numpy as np
import pytest

from economics.engine.findings import Findings, findings_for
from sizing.engine.hourly.simulation import simulate
from tests.economics.engine.hourly.priced import YEAR, priced_site
from tests.sizing.engine.hourly.made import record


def test_calm_spells_overturn_the_monthly_verdict():
    small_tank = {"rotor_diameter_m": 4.5, "tank_m3": 2}
    site = priced_site(wind_pump=small_tank, sun={"irradiation_kwh_m2_per_day": 3})
    monthly, hourly = findings_for(site), findings_for(site, YEAR)
    assert (monthly.verdict.cheapest, monthly.verdict.method[0].code) == ("wind", "monthly")
    assert hourly.verdict.cheapest == "diesel"
    assert [message.code for message in hourly.verdict.method] == ["record", "sun-synthetic"]
    wind, solar, diesel = hourly.appraisal.options
    assert wind.water_m3 == pytest.approx(simulate(site, YEAR).summary.delivered_m3)
    assert solar.unmet_percent > 30
    assert diesel.costs == monthly.appraisal.options[2].costs
    assert Findings.from_json(hourly.to_json()) == hourly


def test_with_a_huge_tank_solar_pumps_what_the_monthly_method_says():
    findings = findings_for(priced_site(wind_pump={"tank_m3": 1000}), YEAR)
    solar = findings.simulated.solar["solar"]
    assert (solar.pumped_m3, solar.unmet_m3) == pytest.approx((8760, 0))


def test_the_records_sunshine_sizes_solar_where_the_site_gives_none():
    noon = np.tile(np.maximum(0, 800 * np.sin((np.arange(24) - 5.5) * np.pi / 12)), 365)
    data = record(YEAR.channels[0].speed_m_s, irradiance_w_m2=noon, latitude_deg=0, longitude_deg=0)
    solar = findings_for(priced_site(sun={}), data).appraisal.options[1]
    hydraulic_kwh, sun_kwh = 9810 * 24 * 20 / 3.6e6, noon[:24].sum() / 1000
    assert solar.duty.size == pytest.approx(1200 * hydraulic_kwh / (0.35 * sun_kwh), rel=0.02)
    assert solar.ranked


def test_daily_means_leave_the_verdict_monthly():
    assert findings_for(priced_site(), record([4.5] * 365, step_s=86_400)) == findings_for(
        priced_site()
    )


def test_a_bad_month_rules_an_option_out():
    site = priced_site(water={"max_unmet_percent": 50}, hourly={"max_month_unmet_percent": 1})
    assert [r.code for r in findings_for(site, YEAR).appraisal.options[0].reasons] == [
        "month-shortfall"
    ]


def test_the_monthly_method_never_loads_numba():
    code = (
        "import sys; from economics.engine.findings import findings_for;"
        "from exchange.engine.sitefile import read_example;"
        "findings_for(read_example('flamengos'));"
        "import windwell.legacy.search; print({'numba', 'pvlib'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
