"""Each input takes both ends of its range, and nothing beyond them.

A narrower range would shut out files that users have stored, and a wider one would let values
reach the engines that no test has tried.
"""

import math

import pytest

from common.engine.messages import InputError
from common.engine.validation import validate
from economics.engine import annuity, bids, scheme, screening
from economics.engine import description as costs
from economics.engine.electricity.inputs import Electricity
from economics.engine.farm import inputs as farm
from economics.engine.lifecycle.inputs import LifeCycle
from economics.engine.ranking import inputs as ranking
from monitoring.engine import description as logbook
from projects.engine.assumed import Assumed
from projects.engine.place import Place
from sizing.engine import demand_plan, siting
from sizing.engine import description as site
from sizing.engine.pump_choice import PumpChoice
from sizing.engine.speed_classes import ClassMonth, ClassTable
from sizing.engine.well import WellTest

OUT_OF_RANGE = {"greater_than", "greater_than_equal", "less_than_equal"}
POSITIVE = math.ulp(0)
PERCENT, MONEY = (0, 100), (0, 1e13)

NUMBERS = {
    Place: {
        "altitude_m": (-450, 6000),
        "latitude_deg": (-90, 90),
        "longitude_deg": (-180, 180),
        "utc_offset_hours": (-12, 14),
    },
    site.Water: {
        "demand_m3_per_day": (0, 100_000),
        "pumping_height_m lift_above_ground_m": (0, 1000),
        "head_loss_percent max_unmet_percent": PERCENT,
        "pipe_length_m": (0, 50_000),
        "pipe_bore_mm": (10, 2000),
        "max_dry_spell_hours": (0, 365 * 24),
        "min_storage_days": (0, 90),
        "area_ha": (0.0001, 100_000),
    },
    site.Well: {
        "diameter_mm": (25, 50_000),
        "yield_m3_per_hour": (0.001, 10_000),
        "suction_m": (0, 1000),
        "depth_m": (1, 2000),
    },
    site.Wind: {
        "monthly_mean_m_s": (0, 30),
        "measured_height_m": (POSITIVE, 300),
        "site_roughness_m": (0.0001, 5),
        "air_density_kg_m3": (0.5, 1.6),
        "weibull_k": (0.8, 10),
        "calm_percent": (0, 95),
        "measured_years": (0, 200),
    },
    site.Sun: {
        "irradiation_kwh_m2_per_day": (0, 12),
        "clearness_index": (0.05, 0.9),
        "tilt_deg": (0, 90),
        "air_temperature_celsius": (-60, 50),
        "dirt_percent ageing_percent": (0, 60),
    },
    site.WindPump: {
        "hub_height_m": (POSITIVE, 60),
        "rotor_diameter_m": (0.1, 100),
        "design_wind_speed_m_s": (0.1, 60),
        "cylinder_mm": (10, 1000),
        "stroke_mm": (10, 2000),
        "tank_m3": (0, 1e6),
        "peak_power_coefficient": (0.001, round(16 / 27, 3)),
        "tip_speed_ratio": (0.1, 15),
        "transmission_ratio": (0.01, 100),
        "volumetric_efficiency": (0.001, 1),
        "downtime_days_per_year": (0, 364),
    },
    site.Hourly: {
        "days_per_repair": (0.1, 364),
        "hourly_autocorrelation": (0, 0.99),
        "daily_autocorrelation": (0, 0.9),
        "daily_wind_cycle_percent": PERCENT,
        "windiest_hour": (0, 24),
        "yearly_wind_variation_percent": (0, 30),
    },
    PumpChoice: {
        "max_head_m": (0, 2000),
        "peak_wp": (1, 1e8),
        "rated_kw": (0.001, 100_000),
        "hours_per_day": (0.01, 24),
        "grid_distance_km": (0, 1000),
        "breakdowns_per_year": (0, 100),
        "days_per_repair": (0.1, 364),
        "start_level_percent": PERCENT,
    },
    demand_plan.People: {"water_l_per_day": (0.01, 1000), "growth_percent": (-10, 15)},
    demand_plan.Planting: {"kc_mid": (0, 2)},
    demand_plan.Climate: {"et0_mm_per_day": (0, 20), "rain_mm_per_month": (0, 5000)},
    demand_plan.Irrigation: {"conveyance_efficiency_percent": (5, 100)},
    siting.Obstacle: {
        "height_m": (0.5, 100),
        "distance_m": (1, 5000),
        "direction_deg": (0, 360),
        "width_m": (0.5, 10_000),
        "porosity_percent": (0, 90),
    },
    WellTest: {
        "pumping_rate_m3_per_hour": (POSITIVE, 1000),
        "pumping_hours": (0.001, 30 * 24),
        "diameter_m": (0.02, 30),
        "start_depth_m": (0, 1000),
    },
    ClassMonth: {"demand_m3": (0, 1e7)},
    ClassTable: {"total_head_m": (0.1, 1000), "air_density_kg_m3": (0.5, 1.6)},
    costs.Money: {"real_interest_percent": (-20, 200)},
    costs.Component: {
        "investment": MONEY,
        "quoted_size": (POSITIVE, 1e12),
        "life_years": (0.01, 200),
        "life_hours": (1, 1e7),
        "salvage_percent": PERCENT,
        "maintenance_percent": (0, 1000),
    },
    costs.Owned: {"tank_remaining_life_years": (0, 200)},
    annuity.OfficialFactor: {
        "interest_percent": (-20, 200),
        "life_years": (0.01, 200),
        "factor": (1e-6, 1000),
    },
    bids.Bid: {
        "life_years": (0.1, 100),
        "peak_wp": (1, 1e8),
        "guaranteed_m3_per_day": (0, 100_000),
        "delivery_days": (0, 2000),
        "warranty_years": (0, 100),
    },
    bids.Terms: {
        "survival_wind_m_s": (10, 120),
        "particles_mm": (0, 50),
        "casing_depth_m intake_depth_m": (0, 1000),
    },
    scheme.Scheme: {
        "drilling_m": (0, 3000),
        "fence_m": (0, 100_000),
        "contingency_percent": PERCENT,
    },
    screening.Screening: {
        "energy_price": (0.0001, 1e13),
        "months": (1, 12),
        "demand_m3_per_day": (POSITIVE, 100_000),
        "head_m": (POSITIVE, 1000),
    },
    screening.GeneralPrices: {
        "life_years": (1, 100),
        "quality_factor": (0.01, 0.5),
        "irradiation_kwh_m2_per_day": (0.1, 12),
    },
    Electricity: {
        "rated_kw": (0.001, 100_000),
        "output_kwh": (1, 1e9),
        "hub_height_m": (POSITIVE, 200),
        "used_percent": PERCENT,
        "inflation_percent": (-50, 200),
        "income_tax_percent": (0, 95),
    },
    farm.Crop: {"area_ha": (0, 100_000), "margin_per_ha": (-1e13, 1e13)},
    farm.Loan: {"interest_percent": (0, 200)},
    farm.Tariff: {
        "household_income_per_month": (0.01, 1e13),
        "lost_percent unpaid_percent": (0, 99),
    },
    LifeCycle: {
        "social_interest_percent": (0, 200),
        "fuel_tax_percent": (-1000, 99),
        "labour_factor": (0, 10),
    },
    ranking.Criterion: {"points": (0, 1000), "rating": (1, 5)},
    ranking.Pair: {"ratio": (0.1, 10)},
    logbook.Built: {
        "well_diameter_m": (POSITIVE, 100),
        "water_level_m": (-1000, 1000),
        "discharge_head_m": (0, 1000),
        "air_density_kg_m3": (0.5, 1.6),
        "peak_wp": (1, 1e8),
        "life_years": (1, 200),
        "water_wraps_at": (10, 1e10),
    },
    logbook.Reading: {"utc_offset_hours": (-12, 14), "pumped_m3": (0, 1e10), "fuel_l": (0, 1e6)},
    logbook.Happening: {"stopped_hours": (0, 100_000)},
}
WHOLE_NUMBERS = {
    Assumed: {"people": (0, 1_000_000)},
    site.Hourly: {"synthetic_years": (1, 50), "seed": (0, 2_147_483_647)},
    PumpChoice: {"count": (1, 10_000)},
    demand_plan.People: {"count": (0, 1_000_000), "horizon_years": (0, 50)},
    demand_plan.Planting: {
        "planting_month": (1, 12),
        "planting_day": (1, 31),
        "mid_days": (0, 365),
    },
    ClassMonth: {"month": (1, 12)},
    costs.Money: {"price_year": (1900, 2200)},
    scheme.Scheme: {"troughs": (0, 10_000)},
    farm.Loan: {"term_years": (1, 100), "grace_years": (0, 100)},
    farm.Tariff: {"households": (1, 10_000_000), "rainy_months": (1, 11)},
    ranking.Criterion: {"rank": (1, 20)},
    logbook.Built: {"reading_interval_days": (1, 3650), "count": (1, 10_000)},
}


def is_in_range(table, key, value):
    """The table's other keys are left out, so only this key's own range is judged."""
    try:
        validate(table, {key: value})
    except InputError as error:
        return OUT_OF_RANGE.isdisjoint(problem.message.code for problem in error.problems)
    return True


def wrong_ends(ranges, step):
    return [
        (table.__name__, key, end)
        for table, keys in ranges.items()
        for names, ends in keys.items()
        for key in names.split()
        for end, outwards in zip(ends, (-1, 1), strict=True)
        if not is_in_range(table, key, end) or is_in_range(table, key, step(end, outwards))
    ]


def test_a_number_is_refused_from_the_first_value_beyond_its_range():
    assert wrong_ends(NUMBERS, lambda end, way: math.nextafter(end, way * math.inf)) == []


def test_a_whole_number_is_refused_from_the_next_one():
    assert wrong_ends(WHOLE_NUMBERS, lambda end, way: end + way) == []


@pytest.mark.parametrize(
    ("table", "key", "least", "most"),
    [
        (site.WindPump, "curve", (0, 0), (60, 10_000)),
        (PumpChoice, "power_curve", (0, 0), (60, 100_000)),
        (PumpChoice, "pump_table", (POSITIVE, POSITIVE, 0), (2000, 1e6, 10_000)),
    ],
)
def test_each_column_of_a_curve_has_its_range(table, key, least, most):
    assert is_in_range(table, key, [least, most])
    for row, outwards in ((least, -math.inf), (most, math.inf)):
        for column, end in enumerate(row):
            beyond = (*row[:column], math.nextafter(end, outwards), *row[column + 1 :])
            assert not is_in_range(table, key, [beyond, beyond])
