"""The sizes and downtime that each kind of pump offers a search, by docs/pumps.md's rules."""

from types import SimpleNamespace

import numpy as np
import pytest

from sizing.engine.catalogue import shipped_catalogue
from sizing.engine.hourly.weather import Weather
from sizing.engine.kinds import kind_of
from sizing.engine.kinds.design import PumpDesign
from sizing.engine.kinds.electric_pump import ElectricPump
from sizing.engine.kinds.pump_curves import Centrifugal, Helical
from sizing.engine.kinds.sizes import Market, ladder
from sizing.engine.kinds.wind_pump_parts import piston_notes, sound_piston_mm
from sizing.engine.needs import Needs
from sizing.engine.piston_checks import PistonChecks
from sizing.engine.pump_choice import PumpChoice
from tests.reference.sites import YEAR, village
from tests.sizing.engine.hourly.made import record

FOOT_M = 0.3048
SOLD = Market(sold_only=True)
WEATHER = Weather.of(village(sun=None), YEAR, 0)


def pump(technology, market=SOLD, tables=None, **keys):
    site, choice = village(**tables or {}), PumpChoice(technology=technology, **keys)
    return kind_of(site, choice)(site, choice, WEATHER, market)


def aermotor(wheel_ft):
    return next(entry for entry in shipped_catalogue() if entry.name == f"Aermotor {wheel_ft} ft")


@pytest.mark.parametrize(
    ("technology", "breakdowns"),
    [("solar", 1), ("wind", 2), ("electric", 2), ("diesel", 3), ("petrol", 4)],
)
def test_each_breakdown_stops_a_pump_for_the_days_of_one_repair(technology, breakdowns):
    stopped = 1 - pump(technology, tables={"hourly": {"days_per_repair": 5}}).working
    assert (stopped.sum(), np.sum(np.diff(stopped) > 0)) == (breakdowns * 5 * 24, breakdowns)
    assert pump(technology).working.all()


@pytest.mark.parametrize(
    ("keys", "days", "spells"),
    [
        ({"breakdowns_per_year": 5}, 10, 5),
        ({"downtime_days_per_year": 24}, 24, 12),
        ({"downtime_days_per_year": 24, "days_per_repair": 8}, 24, 3),
        ({"downtime_days_per_year": 1, "days_per_repair": 8}, 1, 1),
        ({"no_fuel_days_per_year": 14}, 14, 2),
        ({"no_fuel_days_per_year": 15}, 15, 3),
    ],
)
def test_stated_downtime_falls_in_even_spells(keys, days, spells):
    stopped = 1 - pump("diesel", **keys).working
    assert (stopped.sum(), np.sum(np.diff(stopped) > 0)) == (24 * days, spells)


def test_the_repairs_of_a_pair_fall_in_other_weeks():
    keys = {"breakdowns_per_year": 1, "days_per_repair": 10}
    middles = [
        np.flatnonzero(pump(name, **keys).working == 0).mean() + 0.5
        for name in ("solar", "wind", "diesel")
    ]
    assert middles == pytest.approx(8760 * np.array([1, 3, 5]) / 6)


def test_a_surface_engine_is_offered_up_to_the_size_that_lifts_a_day_in_two_hours():
    """100 m³/h through 5 m takes 1.36 kW, which is a fifth of 6.8 kW."""
    water = {"demand_m3_per_day": 200, "pumping_height_m": 5}
    assert pump("diesel", tables={"water": water}).sizes.size.tolist() == [2.5, 3, 4, 5, 6.5, 7.5]
    assert pump("diesel", Market(), {"water": water}).sizes.size[[0, -1]].tolist() == [2.5, 6.82]
    vast = {"water": water | {"demand_m3_per_day": 50_000}}
    assert [pump(name, tables=vast).sizes.size[-1] for name in ("petrol", "diesel")] == [10, 150]


@pytest.mark.parametrize(("depth_m", "parts"), [(6.5, []), (6.6, ["generator"])])
def test_beyond_the_suction_limit_an_engine_drives_a_generator(depth_m, parts):
    engine = pump("diesel", tables={"water": {"static_level_m": depth_m}})
    assert [part.key for part in engine.parts(engine.sizes[:1])][:1] == parts
    assert engine.design(engine.sizes[:1]).setting_depth_m == (depth_m + 3 if parts else None)


def electric(head_m, **well):
    needs = Needs.of(village(water={"pumping_height_m": head_m}, well=well))
    return ElectricPump(needs, PumpChoice(technology="solar"), sold_sizes=False)


def test_helical_pumps_reach_3_5_m3_an_hour_1_5_kw_and_250_m():
    def largest(head_m, **well):
        choice = electric(head_m, **well)
        rated_w = choice.most_w(Helical)
        return choice.submersible(Helical(rated_w, head_m), rated_w)

    assert largest(20).flow_m3_per_hour == pytest.approx(3.5, rel=1e-5)
    assert largest(20, yield_m3_per_hour=2).flow_m3_per_hour == pytest.approx(2, rel=1e-5)
    assert largest(200).motor_kw == pytest.approx(1.5)
    assert [electric(head_m).types for head_m in (250, 251)] == [
        (Helical, Centrifugal),
        (Centrifugal,),
    ]


def test_an_aermotors_towers_run_from_21_to_60_ft_and_a_large_wheel_lacks_the_lowest():
    assert np.array(aermotor(12).towers_m) / FOOT_M == pytest.approx([21, 27, 33, 40, 47, 60])
    lowest_ft = [min(aermotor(wheel_ft).towers_m) / FOOT_M for wheel_ft in (6, 14, 16)]
    assert lowest_ft == pytest.approx([21, 27, 27])


def test_an_overloaded_mill_is_mended_with_the_next_smaller_cylinder_that_is_sold():
    def mended_mm(own_mm):
        design = PumpDesign(rotor_diameter_m=3, cylinder_mm=own_mm, stroke_mm=100)
        only_smaller = SimpleNamespace(
            table_for=lambda rotor_m: None, gearing=0.3, passes=lambda _, mm, stroke: mm < own_mm
        )
        return sound_piston_mm(design, only_smaller)

    sold_mm = aermotor(10).cylinders_mm
    assert list(map(mended_mm, (*sold_mm, 300))) == [None, *((mm, 100) for mm in sold_mm)]


def test_a_ladder_keeps_its_ends_and_the_same_rungs_between_any_ends():
    assert ladder(1.5, 17, 100, 1).tolist() == [1.5, 2, 4, 8, 16, 17]
    assert ladder(4, 9, 100, 1).tolist() == [4, 8, 9]


@pytest.mark.parametrize(
    ("kind", "model", "noted"),
    [("classical-deep-well", "Kijito", 1), ("classical-deep-well", None, 0), ("ideal", "CWD", 0)],
)
def test_only_a_named_classical_mill_is_told_the_lift_of_other_makers_tables(kind, model, noted):
    design = PumpDesign(model=model, rotor_diameter_m=7.3, cylinder_mm=76, stroke_mm=300)
    notes = piston_notes(design, PistonChecks(village(wind_pump={"type": kind})))
    assert [note.code for note in notes] == ["lift-margin"] * noted


def test_a_useful_pump_lifts_from_a_tenth_of_the_year_to_3_5_times_its_hardest_month():
    """A mill of 1 m lifts 1 m³ an hour in a breeze, and January needs twice the others' water."""
    machine = {"rotor_diameter_m": 1, "curve": [(0, 1), (60, 1)]}
    site = village(water={"demand_m3_per_day": [48] + [24] * 11}, wind_pump=machine, sun=None)
    choice = PumpChoice(technology="wind")
    breeze = Weather.of(site, record(np.linspace(4, 6, 8760)), 0)
    mill = kind_of(site, choice)(site, choice, breeze, Market())
    assert mill.useful_scales(0) == pytest.approx((0.1 * 396 / 365, 396 / 365, 7))
