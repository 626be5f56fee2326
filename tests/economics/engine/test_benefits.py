import pytest

from common.engine.validation import validate
from economics.engine.appraisal import appraise
from economics.engine.benefits import people_served
from economics.engine.description import SiteDescription
from windwell.legacy.monthly import fuel_saved_l


def site(**more):
    tables = {
        "name": "Well",
        "water": {"demand_m3_per_day": 20, "pumping_height_m": 30},
        "wind": {"monthly_mean_m_s": 5},
        "money": {"real_interest_percent": 5},
    }
    return validate(SiteDescription, tables | more)


def test_people_come_from_the_plan_or_else_from_the_water():
    assert people_served(site(), 20 * 365) == pytest.approx(500)
    assert people_served(site(use="irrigation"), 20 * 365) == 0
    plan = {
        "people": {"count": 100, "water_l_per_day": 50, "growth_percent": 10, "horizon_years": 2}
    }
    assert people_served(site(demand_plan=plan), 20 * 365) == pytest.approx(121)
    assert people_served(site(demand_plan=plan), 6.05 * 365 / 2) == pytest.approx(60.5)


def test_fuel_is_measured_against_the_diesel_pump():
    options = [
        {"name": "Wind", "technology": "wind"},
        {"name": "Petrol", "technology": "petrol", "m3_per_l": 2},
        {"name": "Diesel", "technology": "diesel", "m3_per_l": 5},
    ]
    appraisal = appraise(site(option=options))
    wind, petrol, _ = appraisal.options
    assert fuel_saved_l(appraisal, wind) == pytest.approx(wind.water_m3 / 5)
    assert fuel_saved_l(appraisal, petrol) == 0
    assert fuel_saved_l(appraise(site(option=options[:1])), wind) is None
