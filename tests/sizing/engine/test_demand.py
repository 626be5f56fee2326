import math
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from common.engine.messages import InputError
from sizing.engine.capacity import Capacity, Served, could_serve
from sizing.engine.crops import CROPS, Crop
from sizing.engine.demand import (
    Span,
    crop_water_m3_per_day,
    daily_kc,
    effective_rain_mm_per_month,
    water_demand,
)
from sizing.engine.demand_plan import DemandPlan

CLIMWAT = Path(__file__).parents[4] / "shared" / "wind-files" / "climwat-srinagar.cli"


def steady_crop(month, days, day=1, area_ha=1):
    """With `farm`, this needs 100 m³ a hectare on each dry day that it stands."""
    return {
        "name": "Fodder",
        "area_ha": area_ha,
        "planting_month": month,
        "planting_day": day,
        "mid_days": days,
        **dict.fromkeys(["kc_initial", "kc_mid", "kc_end"], 1),
        **dict.fromkeys(["initial_days", "development_days", "late_days"], 0),
    }


def farm(*crops, **climate):
    return DemandPlan(
        crops=crops,
        climate={"et0_mm_per_day": [5] * 12} | climate,
        irrigation={"application_efficiency_percent": 50},
    )


@pytest.mark.parametrize(
    ("et0", "rain", "area_ha", "published"),
    [
        (3.4, 2.0, 0, 0),
        (4.1, 0.5, 0.10, 6),
        (4.9, 0.6, 0.10, 7),
        (4.9, 2.3, 0.20, 9),
        (5.4, 1.7, 0.25, 16),
        (6.5, 0.3, 0.40, 41),
        (6.6, 0.3, 0.40, 42),
        (6.7, 0.3, 0.30, 32),
        (5.9, 0.6, 0.15, 13),
    ],
)
def test_handbook_table_d1_gives_table_d2(et0, rain, area_ha, published):
    computed = crop_water_m3_per_day(
        kc=1,
        et0_mm_per_day=et0,
        effective_rain_mm_per_day=rain,
        efficiency_percent=60,
        area_ha=area_ha,
    )
    assert computed == pytest.approx(published, abs=1)


@pytest.mark.parametrize(
    ("kc", "efficiency", "cause"), [(math.nan, 60, "zero or more"), (1, 0, "at most 100%")]
)
def test_the_crop_formula_refuses_impossible_values(kc, efficiency, cause):
    with pytest.raises(InputError, match=cause):
        crop_water_m3_per_day(
            kc=kc,
            et0_mm_per_day=5,
            effective_rain_mm_per_day=0,
            efficiency_percent=efficiency,
            area_ha=1,
        )


@pytest.mark.skipif(not CLIMWAT.exists(), reason="The CLIMWAT example in ../shared is absent.")
def test_effective_rain_is_that_of_climwat():
    rows = [line.split() for line in CLIMWAT.read_text().splitlines()[1:13]]
    assert len(rows) == 12
    for _, rain, effective in rows:
        assert effective_rain_mm_per_month(float(rain)) == pytest.approx(
            float(effective), abs=0.005
        )


@pytest.mark.parametrize(("rain", "effective"), [(0, 0), (100, 84), (250, 150), (400, 165)])
def test_effective_rain_on_both_branches(rain, effective):
    assert effective_rain_mm_per_month(rain) == pytest.approx(effective)


def test_daily_coefficients_match_fao_56_example_28():
    kc = daily_kc(Crop("Dry beans", 0.15, 1.19, 0.35, 25, 25, 30, 20))
    assert len(kc) == 100
    assert [kc[day - 1] for day in (20, 40, 70, 95)] == pytest.approx(
        [0.15, 0.77, 1.19, 0.56], abs=0.005
    )


def test_the_handbooks_village_of_500_needs_20_m3_a_day():
    demand = water_demand(DemandPlan(people={"count": 500}))
    assert demand.total_m3_per_day == (20,) * 12
    assert demand.total_m3_per_year == 7300


def test_uses_add_up_in_the_design_year():
    plan = DemandPlan(
        **farm(steady_crop(1, 31)).model_dump(exclude={"people", "livestock"}),
        people={"count": 1000, "growth_percent": 3, "horizon_years": 10, "water_l_per_day": 20},
        livestock=[
            {"species": "cattle", "count": 100},
            {"species": "sheep-goats", "count": 200, "water_l_per_day": 5},
        ],
    )
    demand = water_demand(plan)
    assert demand.design_population == pytest.approx(1343.9, abs=0.05)
    assert demand.herds_m3_per_day == ((3,) * 12, (1,) * 12)
    assert demand.livestock_m3_per_day == (4,) * 12
    assert demand.total_m3_per_day == pytest.approx([130.88] + [30.88] * 11, abs=0.005)


def test_an_empty_plan_needs_nothing():
    assert water_demand(DemandPlan()).total_m3_per_day == (0,) * 12


def test_a_season_wraps_over_the_years_end():
    (crop,) = water_demand(farm(steady_crop(11, 60, day=16))).crops
    assert crop.calendar == (Span(11, 16, 30), Span(12, 1, 31), Span(1, 1, 14))
    assert crop.standing_days == (14, *[0] * 9, 15, 31)
    assert crop.demand_m3_per_day == pytest.approx([1400 / 31, *[0] * 9, 50, 100])


def test_a_year_long_crop_ends_in_the_month_where_it_began():
    (crop,) = water_demand(farm(steady_crop(3, 365, day=10))).crops
    assert (crop.calendar[0], crop.calendar[-1]) == (Span(3, 10, 31), Span(3, 1, 9))
    assert crop.demand_m3_per_day == pytest.approx([100] * 12)


def test_daily_coefficients_are_averaged_into_months():
    (crop,) = water_demand(farm({"crop": "maize", "area_ha": 2, "planting_month": 6})).crops
    # June: 20 days at 0.3, then ten that rise by 0.9/35 each: 0.3 + 55 × 0.9/35 ÷ 30.
    assert crop.kc[4] is None
    assert crop.kc[5] == pytest.approx(0.34714, abs=1e-5)
    assert crop.demand_m3_per_day[5] == pytest.approx(69.43, abs=0.005)


def test_rain_counts_only_while_the_crop_stands():
    # 100 mm leaves 84 effective, or 2.8 mm on each day of June.
    as_rain = water_demand(farm(steady_crop(6, 15), rain_mm_per_month=[100] * 12))
    as_effective = water_demand(farm(steady_crop(6, 15), effective_rain_mm_per_month=[84] * 12))
    assert as_rain.total_m3_per_day[5] == pytest.approx(22)
    assert as_effective.total_m3_per_day[5] == pytest.approx(22)


def test_a_wet_month_needs_nothing_and_takes_nothing_from_people():
    wet = farm(steady_crop(1, 365), rain_mm_per_month=[600] + [0] * 11)
    demand = water_demand(DemandPlan(**wet.model_dump() | {"people": {"count": 100}}))
    assert demand.total_m3_per_day[:2] == pytest.approx([4, 104])


def test_the_weakest_known_month_limits_people_and_cattle():
    capacity = could_serve([20, 20, None, 20, 20, 20, 20, 10, 20, 20, 20, 10])
    assert capacity == Capacity(Served(250, 8, (3,)), Served(333, 8, (3,)), land_ha=None)


def test_heads_drink_what_the_plan_says():
    plan = DemandPlan(
        people={"count": 1, "water_l_per_day": 100},
        livestock=[
            {"species": "cattle", "count": 3, "water_l_per_day": 40},
            {"species": "cattle", "count": 1, "water_l_per_day": 80},
        ],
    )
    capacity = could_serve([0.3] * 12, plan)
    assert (capacity.people.amount, capacity.cattle.amount) == (3, 6)


def test_crops_that_follow_each_other_share_land_and_fallow_months_do_not_limit():
    plan = farm(steady_crop(1, 59, area_ha=2), steady_crop(6, 30, area_ha=1))
    output = [100, None, 0, None, 0, 25, 0, 0, 0, 0, 0, 0]
    assert could_serve(output, plan).land_ha == Served(pytest.approx(0.5), 6, (2,))


def test_nothing_known_gives_no_answer():
    assert could_serve([None] * 12, farm(steady_crop(1, 30))) == Capacity(None, None, None)


@pytest.mark.parametrize("output", [[1] * 11, [-1] * 12, [math.nan] * 12, [math.inf] * 12])
def test_an_impossible_output_is_refused(output):
    with pytest.raises(InputError, match="twelve monthly values"):
        could_serve(output)


def twelve(low, high):
    return st.lists(st.floats(low, high), min_size=12, max_size=12)


plantings = st.fixed_dictionaries(
    {
        "crop": st.sampled_from(list(CROPS)),
        "area_ha": st.floats(0.01, 100),
        "planting_month": st.integers(1, 12),
        "planting_day": st.integers(1, 28),
    }
)


@given(st.lists(plantings, min_size=1, max_size=4), twelve(0, 20), twelve(0, 900), twelve(0, 500))
def test_the_land_served_uses_all_of_the_limiting_month(crops, et0, rain, output):
    plan = farm(*crops, et0_mm_per_day=et0, rain_mm_per_month=rain)
    demand = water_demand(plan)
    assert min(demand.total_m3_per_day) >= 0
    for planting, crop in zip(crops, demand.crops, strict=True):
        assert sum(crop.standing_days) == CROPS[planting["crop"]].season_days
    served = could_serve(output, plan).land_ha
    if served is None:
        assert max(demand.total_m3_per_day) == pytest.approx(0, abs=1e-9)
        return
    scale = served.amount / demand.land_ha
    for month, (need, supply) in enumerate(zip(demand.total_m3_per_day, output, strict=True), 1):
        if month == served.limiting_month:
            assert need * scale == pytest.approx(supply)
        assert need < 1e-9 or need * scale <= supply + 1e-6
