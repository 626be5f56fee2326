"""What a quote holds, what a guarantee delivers, and what a change of the answer names."""

import pytest

from economics.engine.appraisal import appraise
from economics.engine.bids import Bid, Terms
from economics.engine.costs import Costs
from economics.engine.studies.keys import find_key
from economics.engine.studies.sizes import starting_site
from economics.engine.studies.system_inputs import SystemVariable
from economics.engine.systems.bids import compare_system_bids
from economics.engine.systems.equipment import Equipment, quoted_sizes
from economics.engine.systems.recommend import recommend
from economics.engine.systems.results import SystemPump, SystemResult
from exchange.shortlist.engine.trials import check
from tests.reference.sites import option, quote, short_village, village


@pytest.mark.parametrize(
    ("technology", "use", "tank_m3"),
    [
        ("diesel", "water-supply", 40),
        ("solar", "irrigation", 20),
        ("diesel", "irrigation", 0),
        ("hand", "water-supply", 0),
    ],
)
def test_a_lump_sum_includes_the_handbooks_tank(technology, use, tank_m3):
    """Two days for a water supply, and one for a field, where only sun and wind need any."""
    quoted = option(technology, quote(5000))
    site = village(quoted | {"component": quoted["component"][:1]}, use=use)
    assert Equipment.of(site, site.option[0]).tank.size_m3 == tank_m3


def test_a_study_that_holds_the_sizes_takes_the_handbooks():
    """20 m³ through 25 m is 1.3625 hydraulic kWh a day."""
    solar, diesel, hand = starting_site(village("solar", "diesel", "hand"), "held").option
    assert solar.peak_wp == pytest.approx(1200 * 1.3625 / (0.35 * 5))
    assert (diesel.rated_kw, hand.count) == (2.5, None)
    resized = starting_site(village(option("solar", peak_wp=900)), "resized")
    assert appraise(resized).options[0].duty.size == pytest.approx(solar.peak_wp)


def judged(guaranteed, *pumps, **tables):
    """A bid for a solar pump that costs 100 a year, on a village that needs 20 m³ a day."""
    site = village("solar", option("diesel", no_fuel_days_per_year=36.5), **tables)
    solar = SystemPump(option="solar", technology="solar", peak_wp=1000)
    system = SystemResult("", (solar, *pumps), costs=Costs((), 0, 0, 0, 30, 0, 0), storage_days=0)
    usual = {"currency": "USD", "price": 0, "life_years": 10, "upkeep_per_year": 100}
    bid = Bid(supplier="A", guaranteed_m3_per_day=guaranteed, **usual)
    return compare_system_bids(site, system, [bid], Terms())[0]


@pytest.mark.parametrize(
    ("guaranteed", "well", "water_m3"),
    [(15, {}, 5475), ([10] + [30] * 11, {}, 7300 - 310), (30, {"yield_m3_per_hour": 0.5}, 4380)],
)
def test_a_guarantee_delivers_no_more_than_the_demand_and_the_well(guaranteed, well, water_m3):
    found = judged(guaranteed, well=well)
    assert (found.water_m3, found.unmet_percent) == pytest.approx((water_m3, 100 - water_m3 / 73))
    assert (found.annual_cost, found.unit_cost) == pytest.approx((130, 130 / water_m3))


def test_a_back_up_adds_what_it_can_lift_on_the_days_when_it_works():
    """It has 10 m³ a day, but no fuel for a tenth of the year, and is broken for another."""
    work = {"flow_m3_per_hour": 2, "max_hours_per_day": 5, "pumped_m3": 1460, "energy": 100}
    back_up = SystemPump(
        option="diesel", technology="diesel", rated_kw=3, downtime_days_per_year=36.5, **work
    )
    found = judged(10, back_up)
    assert (found.unmet_percent, found.other_cost) == pytest.approx((10, 30 + 100 * 1.33))


ENGINES = option("diesel"), option("electric", grid_distance_km=0)


def test_a_change_of_price_names_the_pump_whose_price_it_is():
    changes = recommend(*short_village(1, *ENGINES)).changes
    named = {(change.option, change.message.values["other"]) for change in changes}
    assert named == {("diesel", "diesel"), ("electric", "electric")}


def test_a_check_of_assumptions_never_falls_back_on_a_pump_that_is_ruled_out_or_unpriced():
    """The cheap pump can lift 30 m at most, and the water may lie 37.5 m down.

    The petrol pump would be cheap too, as its fuel has no price.
    """
    cheap = option("electric", quote(1, quoted_size=3), grid_distance_km=0, max_head_m=30)
    unpriced, assumed = option("petrol", fuel_price=None), {"inputs": ["water.pumping_height_m"]}
    site, data = short_village(1, "diesel", cheap, unpriced, assumed=assumed)
    found = check(site, recommend(site, data, explain=False), data)
    assert [(*trial.factors.values(), trial.system) for trial in found.trials] == [
        (0.5, "electric"),
        (1.5, "diesel"),
    ]


def test_a_wind_pump_in_third_place_is_told_only_what_would_make_it_win_itself():
    """A dearer best pump would lose to the runner-up, and not to the wind pump."""
    mill = option("wind", {"rate": 1000}, rotor_diameter_m=6, tank_m3=0)
    answer = recommend(*short_village(1, mill, *ENGINES, water={"max_unmet_percent": 80}))
    assert "wind" not in (answer.best, answer.runner_up)
    assert {change.option for change in answer.wind_changes} - {None} == {"wind"}


def test_a_fixed_mill_that_fails_its_checks_has_its_figures_and_its_faults():
    """Aermotor's 8 ft mill lifts 50 ft, or 15 m, with a cylinder of 3½ in."""
    mill = option("wind", rotor_diameter_m=2.44, cylinder_mm=88.9, stroke_mm=181)
    found = recommend(*short_village(1, mill), explain=False).wind
    assert (found.reasons[0].code, found.reasons[0].values["head_m"]) == ("lift-limit", 25)
    assert found.costs is not None


@pytest.mark.parametrize(
    ("key", "moved"),
    [
        ("wind.monthly_mean_m_s.mean", [True, False, False]),
        ("water.demand_m3_per_day.mean", [True, True, True]),
        ("option.2.operation_per_year", [False, True, False]),
        ("option.3.operation_per_year", [True, True, True]),
    ],
)
def test_a_studys_input_moves_only_the_pumps_that_it_concerns(key, moved):
    """An owned pump's tank and pipe serve every system."""
    site = village("wind", "solar", option("diesel", owned=True))
    variable = SystemVariable(find_key(site, key), 1)
    assert [variable.moves(site, number) for number in range(3)] == moved


def test_the_sites_wind_pump_sets_only_a_wind_option_that_lacks_the_key():
    site = village("wind", option("wind", name="tall", hub_height_m=20), "solar")
    variable = SystemVariable(find_key(site, "wind_pump.hub_height_m"), 12)
    assert [variable.sets(one, n) for n, one in enumerate(site.option)] == [True, False, False]


def test_a_bare_quote_is_tied_to_the_size_of_what_it_prices():
    tank = {"name": "Tank", "per": "tank_m3", "investment": 900, "life_years": 20}
    solar = option("solar", quote(5000), peak_wp=800, tank_m3=30)
    site = village(solar | {"component": [solar["component"][0], tank]})
    tied = [quoted_sizes(site, site.option[0], part) for part in site.option[0].component]
    assert tied == [{"quoted_size": 800}, {"quoted_tank_m3": 30}]
