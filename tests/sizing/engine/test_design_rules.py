"""Where each of a design's rules begins to apply, in cases worked by hand."""

import math

import numpy as np
import pytest

from common.engine.messages import InputError
from sizing.engine import shelter
from sizing.engine.demand import crop_water_m3_per_day, effective_rain_mm_per_month
from sizing.engine.description import Wind, WindPump
from sizing.engine.design import design_wind_pump
from sizing.engine.drop_pipe import inside_and_wall, least_casing_mm, widest_cylinder_mm
from sizing.engine.duty import size_duty
from sizing.engine.hydraulics import pipe_loss_m, size_pipe
from sizing.engine.livestock import heat_factors
from sizing.engine.needs import Needs
from sizing.engine.piston import usual_stroke_mm
from sizing.engine.pump_choice import PumpChoice
from sizing.engine.pump_rod import rod_name, rods_for
from sizing.engine.siting import Obstacle, Siting
from sizing.engine.sun import extraterrestrial_kwh_m2_per_day, zone_of_longitude
from sizing.engine.warnings import design_warnings, hub_wind_warnings, rotor_warnings
from sizing.engine.wind import air_density_kg_m3
from tests.sizing.engine.hourly.made import site_with

HYDRAULIC_KWH_A_DAY = 9810 * 24 * 20 / 3.6e6


def codes(messages):
    return [message.code for message in messages]


def refusals(**tables):
    try:
        site_with(**tables)
    except InputError as error:
        return codes(problem.message for problem in error.problems)
    return []


def well_at(level_m, depth_m):
    return {"water": {"static_level_m": level_m}, "well": {"depth_m": depth_m}}


@pytest.mark.parametrize(
    ("allowed", "refused", "code"),
    [
        (
            {"water": {"demand_m3_per_day": 0.001}},
            {"water": {"demand_m3_per_day": 0.0009}},
            "tiny-demand",
        ),
        ({"water": {"pumping_height_m": 0.1}}, {"water": {"pumping_height_m": 0.09}}, "no-head"),
        (
            {"water": {"static_level_m": 20}},
            {"water": {"static_level_m": 20.01}},
            "height-below-level",
        ),
        ({"wind": {"monthly_mean_m_s": 0.05}}, {"wind": {"monthly_mean_m_s": 0.049}}, "no-wind"),
        (well_at(10, 10.6), well_at(10, 10.59), "well-too-shallow"),
        (
            {"wind": {"measured_height_m": 2.02, "measured_roughness_m": 2}},
            {"wind": {"measured_height_m": 2.01, "measured_roughness_m": 2}},
            "below-roughness",
        ),
        (
            {"wind_pump": {"hub_height_m": 2.02}, "wind": {"site_roughness_m": 2}},
            {"wind_pump": {"hub_height_m": 2.01}, "wind": {"site_roughness_m": 2}},
            "below-roughness",
        ),
        (
            {"wind_pump": {"rated_speed_m_s": 9, "cut_out_m_s": 9}},
            {"wind_pump": {"rated_speed_m_s": 9, "cut_out_m_s": 8.9}},
            "cut-out-below-rated",
        ),
        (
            {"wind_pump": {"curve": [(3, 2), (4, 1)]}},
            {"wind_pump": {"curve": [(3, 1), (3, 2)]}},
            "curve-order",
        ),
    ],
)
def test_a_site_is_refused_only_beyond_each_rules_limit(allowed, refused, code):
    assert (refusals(**allowed), refusals(**refused)) == ([], [code])


@pytest.mark.parametrize(
    ("rotor_m", "hub_m", "expected"),
    [
        (6 * 0.3048, 12, []),
        (1.82, 12, ["rotor-too-small"]),
        (8, 6, []),
        (8.01, 12, ["rotor-too-large"]),
        (8, 5.99, ["tower-too-low"]),
    ],
)
def test_rotors_are_made_from_6_ft_to_8_m_and_clear_the_ground_by_2_m(rotor_m, hub_m, expected):
    assert codes(rotor_warnings(rotor_m, WindPump(hub_height_m=hub_m))) == expected


@pytest.mark.parametrize(
    ("factor", "doubted"), [(0.66, True), (0.67, False), (1.49, False), (1.51, True)]
)
def test_a_hub_wind_is_doubted_beyond_half_as_much_again_either_way(factor, doubted):
    wind = Wind(monthly_mean_m_s=4, measured_height_m=math.e**2, measured_roughness_m=1)
    found = [
        warning.values["factor"] for warning in hub_wind_warnings(wind, math.e ** (2 * factor))
    ]
    assert found == [factor] * doubted


@pytest.mark.parametrize(
    ("key", "allowed", "beyond", "code"),
    [
        ("suction_m", 6.5, 6.51, "suction"),
        ("diameter_mm", 84, 83.9, "cylinder-too-wide"),
        ("yield_m3_per_hour", 1, 0.99, "well-overdrawn"),
    ],
)
def test_the_wells_warnings_begin_beyond_their_limits(key, allowed, beyond, code):
    def warned(value):
        site = site_with(well={key: value}, wind_pump={"cylinder_mm": 64})
        return code in codes(design_warnings(site, design_wind_pump(site), ()))

    assert (warned(allowed), warned(beyond)) == (False, True)


def test_a_cylinder_outside_the_sizes_that_are_made_is_told_their_range():
    def ranges(bore_mm):
        site = site_with(wind_pump={"cylinder_mm": bore_mm})
        found = design_warnings(site, design_wind_pump(site), ())
        return [
            (w.values["least_mm"], w.values["most_mm"]) for w in found if w.code == "cylinder-size"
        ]

    inches_1_5_to_12 = [(38, 305)]
    assert list(map(ranges, (37, 38, 305, 306))) == [inches_1_5_to_12, [], [], inches_1_5_to_12]


def duty(technology, well=None, **keys):
    site = site_with(sun={"irradiation_kwh_m2_per_day": 5}, well=well or {})
    return size_duty(site, design_wind_pump(site), (), PumpChoice(technology=technology, **keys))


@pytest.mark.parametrize(
    ("technology", "keys", "size", "hours_a_day"),
    [
        ("diesel", {}, 2.5, HYDRAULIC_KWH_A_DAY / 0.5),
        ("electric", {}, HYDRAULIC_KWH_A_DAY / (8 * 0.2), 8),
        ("petrol", {}, HYDRAULIC_KWH_A_DAY / (4 * 0.2), 4),
        ("kerosene", {}, HYDRAULIC_KWH_A_DAY / (4 * 0.2), 4),
        ("petrol", {"hours_per_day": 24}, 0.5, HYDRAULIC_KWH_A_DAY / 0.1),
        ("electric", {"rated_kw": 0.1}, 0.1, 24),
        ("solar", {}, 1200 * HYDRAULIC_KWH_A_DAY / (0.35 * 5), 5),
        ("animal", {}, 2, HYDRAULIC_KWH_A_DAY / 0.21 / 2),
        ("animal", {"max_count": 1}, 1, 5),
        ("hand", {}, 4, HYDRAULIC_KWH_A_DAY / 0.036 / 4),
    ],
)
def test_the_handbooks_chapter_4_sizes_each_pump(technology, keys, size, hours_a_day):
    found = duty(technology, **keys)
    assert (found.size, found.running_hours) == pytest.approx((size, 365 * hours_a_day))


def test_people_work_shifts_of_four_hours_and_animals_are_fed_every_day():
    hand, animal = duty("hand"), duty("animal")
    assert (hand.workers, hand.worker_days) == pytest.approx(
        (10, 365 * HYDRAULIC_KWH_A_DAY / 0.144)
    )
    assert (animal.workers, animal.worker_days, hand.tank_m3, hand.energy) == (2, 730, 0, 0)
    assert duty("hand", well={"yield_m3_per_hour": 1}).water_m3 == pytest.approx(12 * 365)


def test_a_well_that_gives_half_the_noon_flow_cuts_off_the_middle_eight_hours():
    found = duty("solar", well={"yield_m3_per_hour": math.pi / 2})
    assert found.water_m3 / 365 == pytest.approx(24 * (1 - 3**0.5 / 2) + 8 * math.pi / 2)


def test_laminar_flow_follows_hagen_and_poiseuille():
    speed_m_s = 2299 * 1e-6 / 0.05
    loss_m = 32e-6 * 100 * speed_m_s / (9.81 * 0.05**2)
    assert pipe_loss_m(speed_m_s * math.pi * 0.025**2, 0.05, 100) == pytest.approx(loss_m)


def test_a_pipe_is_sized_for_15_times_the_mean_flow_or_5_with_air_chambers():
    pipes = [size_pipe(86.4, 30, 100, air_chambers) for air_chambers in (False, True)]
    assert [(p.peak_flow_l_s, p.allowed_loss_m) for p in pipes] == [(15, 3), (5, 3)]
    # By Blasius, the next narrower bores lose 8.5 and 3.4 m.
    assert [pipe.bore_mm for pipe in pipes] == [100, 80]


@pytest.mark.parametrize(
    ("length_m", "lift_m", "short"), [(150, 20, True), (151, 20, False), (200, 200, True)]
)
def test_a_pipe_is_short_up_to_150_m_or_its_lift(length_m, lift_m, short):
    site = site_with(water={"pipe_length_m": length_m, "pumping_height_m": lift_m})
    assert Needs.of(site).delivery.is_short == short


def test_friction_takes_from_a_pump_the_share_that_it_adds_to_the_head():
    water = {"pipe_length_m": 1000, "head_loss_m": 2, "pumping_height_m": [20, 30] * 6}
    delivery = Needs.of(site_with(water=water)).delivery
    # By Colebrook and White (f = 0.0244), 1 l/s loses 6.45 m in a kilometre of 50 mm.
    loss_m = delivery.loss_m(3.6, 50)
    assert loss_m == pytest.approx(6.45, rel=0.01)
    assert delivery.free_flow(1.2, 50, 3) == pytest.approx(1.2 * (20 + loss_m) / 22)
    assert delivery.free_flow(0.1, 50, 1) == 0.1
    share = 32 / (30 + loss_m)
    shares = delivery.greatest_share(np.array([0.1, 3.6 / share]), 50)
    assert shares == pytest.approx([1, share], rel=1e-4)
    assert [delivery.usual_peak_m3_per_hour(pulse) for pulse in (1, 3)] == [8, 15]


def test_a_well_takes_a_cylinder_with_20_mm_and_its_couplings_with_5_mm_to_spare():
    """The couplings of 2½ in pipe are 82.6 mm wide, and its bore passes 62.45 mm."""
    assert [least_casing_mm(mm) for mm in (62.4, 102)] == pytest.approx([87.6, 132])
    assert least_casing_mm(400) == 420
    widest_mm = [widest_cylinder_mm(mm) for mm in (57.1, 87.5, 87.7, 500)]
    assert widest_mm == pytest.approx([0, 52.25, 62.45, 480])
    assert inside_and_wall(60)[1] == pytest.approx(math.pi / 4 * (73**2 - 62.7**2))


def test_a_rod_is_the_thinnest_that_bears_twice_the_water_at_70_n_per_mm2():
    """A 100 mm cylinder under h metres bears 77 h newtons, and 1 m of rod barely stretches."""
    eighths = (3.5, 4, 5, 6, 7, 8, 9, 10, 12, 16)
    for diameter_mm in (25.4 * eighth / 8 for eighth in eighths):
        head_m = 69.923 * diameter_mm**2 / (2 * 9810 * 0.01)
        below, above = (rods_for(100, 300, share * head_m, 1) for share in (0.999, 1.001))
        assert (below.diameter_mm, below.strong) == (pytest.approx(diameter_mm), True)
        assert above.diameter_mm > below.diameter_mm or not above.strong
    assert rod_name(25.4 * 0.625) == "5/8 in (16 mm)"


def test_the_usual_stroke_is_that_of_the_handbooks_geared_or_direct_mill():
    assert [usual_stroke_mm(7.7, ratio) for ratio in (0.74, 0.75)] == pytest.approx([550, 140])


def test_effective_rain_is_the_soil_conservation_services():
    rain_mm = [effective_rain_mm_per_month(mm) for mm in (0, 100, 250, 250.5, 400)]
    assert rain_mm == pytest.approx([0, 84, 150, 150.05, 165])


def test_a_millimetre_on_a_hectare_is_ten_cubic_metres():
    keys = {"kc": 1.2, "et0_mm_per_day": 5, "efficiency_percent": 100, "area_ha": 2}
    needs = [crop_water_m3_per_day(effective_rain_mm_per_day=mm, **keys) for mm in (0, 5.95, 7)]
    assert needs == pytest.approx([120, 1, 0])


def test_cattle_drink_more_in_the_heat_by_winchester_and_morris():
    celsius = (np.array([60, 70, 80, 90, 100]) - 32) * 5 / 9
    dry, in_milk = np.array([[10.8, 10.8, 12.4, 17.6, 22.8], [16.3, 16.3, 17.9, 21.6, 25.3]])
    assert heat_factors("cattle", celsius) == pytest.approx(dry / 10.8)
    assert heat_factors("milk-cows", celsius) == pytest.approx(in_milk / 16.3)


def test_air_at_20_degrees_under_the_standard_atmosphere():
    """Its pressure is 54,020 Pa at 5,000 m."""
    densities = [air_density_kg_m3(altitude_m) for altitude_m in (0, 5000)]
    assert densities == pytest.approx(np.array([101_325, 54_020]) / 287.05 / 293.15, rel=4e-6)


def test_the_sun_above_the_equator_on_kleins_mean_days():
    """At the equator the sun always sets at six. Cooper's formula gives its declination."""
    days = np.array([17, 47, 75, 105, 135, 162, 198, 228, 258, 288, 318, 344])
    declination = np.radians(23.45 * np.sin(np.radians(360 * (284 + days) / 365)))
    nearness = 1 + 0.033 * np.cos(np.radians(360 * days / 365))
    expected = 24 / math.pi * 1.367 * nearness * np.cos(declination)
    assert extraterrestrial_kwh_m2_per_day(0) == pytest.approx(expected)
    assert [zone_of_longitude(east) for east in (7.4, 7.6, -172.6)] == [0, 1, -12]


@pytest.mark.parametrize(("distance_m", "tower_m"), [(200, 16), (200.1, 0)])
def test_an_obstacle_raises_the_tower_within_20_of_its_heights(distance_m, tower_m):
    siting = Siting(obstacle=[Obstacle(height_m=10, distance_m=distance_m, direction_deg=0)])
    assert shelter.least_tower_m(siting, 4) == tower_m
    assert shelter.largest_rotor_m(siting, 16) == (4 if tower_m else math.inf)


@pytest.mark.parametrize(
    ("hub_m", "expected"),
    [
        (15.9, [shelter.BELOW_OBSTACLES, shelter.IN_WAKE]),
        (16, [shelter.IN_WAKE]),
        (21.9, [shelter.IN_WAKE]),
        (22, []),
    ],
)
def test_a_rotor_clears_the_wake_with_its_tips_at_twice_the_obstacles_height(hub_m, expected):
    siting = Siting(obstacle=[Obstacle(height_m=10, distance_m=100, direction_deg=0)])
    assert codes(shelter.shelter_warnings(siting, 4, hub_m)) == expected
    limited = [bool(list(shelter.rotor_limit_notes(siting, m, 4, 16))) for m in (1.95, 1.97)]
    assert limited == [False, True]


@pytest.mark.parametrize(("rotor_m", "warned"), [(4, True), (12, False)])
def test_the_handbooks_cylinder_is_checked_only_if_it_is_made(rotor_m, warned):
    """By equation B.1 these rotors need about 130 and 500 mm, and the pipe is far narrower."""
    site = site_with(well={"diameter_mm": 2000}, wind_pump={"rotor_diameter_m": rotor_m})
    assert ("drop-pipe" in codes(design_warnings(site, design_wind_pump(site), ()))) == warned
