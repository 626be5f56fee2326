"""The checks of a piston pump, against the maker's table and sums done by hand."""

import math

import numpy as np
import pytest

from common.engine.messages import InputError
from economics.engine.appraisal import appraise
from sizing.engine.piston_checks import PistonChecks
from tests.reference.sites import village

FT, IN = 0.3048, 25.4
EIGHT_FT = {"rotor_diameter_m": 8 * FT, "cylinder_mm": 1.875 * IN, "stroke_mm": 7.125 * IN}


def site_at(head_m, casing_mm=None, **pump):
    water, well = {"pumping_height_m": head_m}, {"diameter_mm": casing_mm}
    return village("wind", water=water, well=well, wind_pump=pump)


def codes(site, *sizes):
    return [fault.code for fault in PistonChecks(site).faults(*sizes)]


@pytest.mark.parametrize(
    ("sizes", "lift_ft"),
    [
        ((8 * FT, 1.875 * IN, 7.125 * IN), 175),
        ((2.44, 48, 180), 175),
        ((8 * FT, 1.875 * IN, 5.5 * IN), 233),
        ((12 * FT, 2.75 * IN, 11.25 * IN), 180),
        ((16 * FT, 1.875 * IN, 14.875 * IN), 920),
    ],
)
def test_a_mill_of_the_tables_sizes_has_the_makers_limit(sizes, lift_ft):
    assert codes(site_at(lift_ft * FT), *sizes) == []
    assert codes(site_at((lift_ft + 1) * FT), *sizes) == ["lift-limit"]


def test_other_sizes_follow_the_tables_law():
    lift = PistonChecks(site_at(30)).greatest_lift_m
    # 9 ft lies between the 112 and 170 ft of the 2¼ in cylinder.
    assert 130 < lift(9 * FT, 2.25 * IN, 8.2 * IN) / FT < 145
    assert lift(2.7, 100, 210) == pytest.approx(lift(2.7, 50, 210) / 4)
    assert lift(2.7, 50, 440) == pytest.approx(lift(2.7, 50, 220) / 2)
    assert lift(2.7, 50, 50) == lift(2.7, 50, 100)
    modern = PistonChecks(site_at(30, type="starting-nozzle"))
    assert modern.greatest_lift_m(2.7, 50, 50) == math.inf


@pytest.mark.parametrize(("bore_in", "found"), [(2.25, []), (2.5, ["well-bore"])])
def test_the_couplings_of_a_pipe_that_passes_the_plunger_must_pass_the_casing(bore_in, found):
    # A 2½ in plunger needs 3 in pipe, whose couplings are 4 in across.
    assert codes(site_at(20, casing_mm=4 * IN), 12 * FT, bore_in * IN, 11.25 * IN) == found


def test_the_rod_and_its_stretch_are_those_of_hookes_law():
    rod = PistonChecks(site_at(200)).rods(1.875 * IN, 14.875 * IN)
    # 3,495 N of water. A rod of 1/2 in would lose 28 mm, over 5%, and one of 5/8 in has 198 mm².
    # Over 203 m it stretches by 17.9 mm, and 2 in pipe of 691 mm² by 5.1 mm.
    assert rod.diameter_mm == 0.625 * IN
    assert rod.lost_stroke_mm == pytest.approx(23.05, abs=0.05)
    assert rod.load_n == pytest.approx(2 * 3495 + 203 * 198e-6 * 77_000, rel=0.001)


def test_a_rod_too_long_for_its_stroke_or_its_own_weight_fails():
    assert codes(site_at(200, type="starting-nozzle"), 5, 50, 38) == ["rod-stretch"]
    assert codes(site_at(850, type="starting-nozzle"), 5, 50, 457) == ["rod-load"]


@pytest.mark.parametrize(("head_m", "casing_mm"), [(8, None), (70, 101.6), (280, 150)])
def test_every_bore_that_a_search_may_take_passes(head_m, casing_mm):
    checks = PistonChecks(site_at(head_m, casing_mm))
    rotors_m, strokes_mm = np.array([1.83, 2.44, 3.3, 4.88, 8]), np.array([38, 152, 457.0])
    for (row, column), widest_mm in np.ndenumerate(checks.widest_mm(rotors_m, strokes_mm)):
        for bore_mm in np.linspace(10, widest_mm, 5) if widest_mm >= 10 else ():
            assert checks.passes(rotors_m[row], bore_mm, strokes_mm[column])


def test_appraise_warns_of_the_lift_and_of_a_pipe_that_the_plunger_cannot_pass():
    water = {"pumping_height_m": 242 * FT, "demand_m3_per_day": 8}
    warnings = {
        w.code: w for w in appraise(village("wind", water=water, wind_pump=EIGHT_FT)).warnings
    }
    assert warnings["lift-limit"].values["excess_m"] == pytest.approx(67 * FT)
    assert "drop pipe of 2 in" in str(warnings["drop-pipe"])


def test_the_cylinder_hangs_under_the_lowest_water_and_above_the_bottom():
    def setting_depth_m(**well):
        water = {"static_level_m": [18] * 11 + [20], "drawdown_m": 2}
        return PistonChecks(village("wind", water=water, well=well)).setting_depth_m

    assert setting_depth_m() == setting_depth_m(depth_m=40) == 25
    assert setting_depth_m(depth_m=23) == pytest.approx(22.7)
    assert setting_depth_m(suction_m=5) == 17
    with pytest.raises(InputError, match=r"^well\.depth_m: .* at least 22\.6 m deep"):
        setting_depth_m(depth_m=22.5)
