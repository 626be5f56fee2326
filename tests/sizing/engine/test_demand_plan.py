import math

import pytest
from pydantic import ValidationError

from sizing.engine.demand_plan import DemandPlan, Irrigation, Planting

CLIMATE = {"et0_mm_per_day": [5] * 12}
MAIZE = {"crop": "maize", "area_ha": 1, "planting_month": 2}


def farm(**changes):
    return {"crops": [MAIZE | changes], "climate": CLIMATE}


def test_own_values_replace_only_those_of_the_table_even_when_zero():
    curve = Planting(**MAIZE, kc_mid=1.0, late_days=0).curve
    assert (curve.kc_initial, curve.kc_mid, curve.season_days) == (0.3, 1.0, 95)
    assert Planting(**MAIZE).curve.kc_mid == 1.2


def test_efficiencies_multiply():
    assert Irrigation(method="drip", conveyance_efficiency_percent=80).efficiency_percent == 68
    assert Irrigation(application_efficiency_percent=60).efficiency_percent == 60


@pytest.mark.parametrize(
    ("area", "land_ha"),
    [
        ({"area_acres": 1}, 43_560 * 0.3048**2 / 10_000),
        ({"area_feddans": 60}, 25.2),  # Alosaylat Farm is given in both units.
        ({"area_m2": "2 500"}, 0.25),
    ],
)
def test_area_units(area, land_ha):
    assert Planting(crop="maize", planting_month=1, **area).land_ha == pytest.approx(land_ha)


def test_a_plan_is_frozen_and_survives_json():
    plan = DemandPlan(**farm(kc_end=0.6), people={"count": 5})
    assert {plan} == {DemandPlan.model_validate_json(plan.model_dump_json())}
    with pytest.raises(ValidationError, match="frozen"):
        plan.people = None


@pytest.mark.parametrize(
    ("plan", "cause"),
    [
        ({"peple": {}}, "peple"),
        ({"people": {"count": -1}}, "people.count"),
        ({"people": {"count": 1, "growth_percent": math.nan}}, "finite"),
        ({"livestock": [{"species": "yak", "count": 1}]}, "“yak” is not one of: cattle"),
        ({"irrigation": {"conveyance_efficiency_percent": 0.8}}, "conveyance"),
        ({"crops": [MAIZE]}, "ET0"),
        ({"crops": [MAIZE] * 101, "climate": CLIMATE}, "at most 100"),
        ({"climate": {"et0_mm_per_day": [5] * 11}}, "or twelve numbers from January"),
        ({"climate": {"et0_mm_per_day": [150] * 12}}, "equal to 20"),
        (
            {
                "climate": CLIMATE
                | {"rain_mm_per_month": [0] * 12, "effective_rain_mm_per_month": [0] * 12}
            },
            "not both",
        ),
        (farm(crop=None, name="Okra", kc_initial=0.5), "kc_mid: Choose a crop"),
        (farm(mid_days=300), "add up to 385 days"),
        (farm(initial_days=0, development_days=0, mid_days=0, late_days=0), "add up to 0 days"),
        (farm(planting_day=30), "February has only 28 days"),
        (farm(area_ha=0), "area_ha"),
        (farm(area_ha=None), "Enter the area of the plot"),
        (farm(area_ha=None, area_acres=25_000), "area_acres: Enter the area of the plot"),
        (farm(area_feddans=2), "only one of these: area_ha, area_feddans"),
        (farm(planting_month=True), "Enter a number"),
    ],
)
def test_a_bad_plan_is_refused_with_its_cause(plan, cause):
    with pytest.raises(ValidationError, match=cause):
        DemandPlan(**plan)
