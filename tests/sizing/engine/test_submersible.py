import pytest

from sizing.engine.kinds.submersible import (
    Submersible,
    longest_cable_m,
    sold_motor_kw,
    widest_frame,
)


def test_the_cable_matches_the_makers_worked_example():
    # Grundfos, SP data booklet, "Cable sizing": 64 A at 400 V through 25 mm² reaches 120 m.
    assert longest_cable_m(25, 64, 400) == pytest.approx(120, rel=0.015)


@pytest.mark.parametrize(("length_m", "section_mm2"), [(30, 1.5), (50, 2.5), (60, 4), (130, 6)])
def test_a_deeper_pump_gets_a_thicker_cable(length_m, section_mm2):
    # 2.2 kW at 230 V draws 8.1 A, and each mm² then reaches 23 m.
    pump = Submersible(2.2, 6, 70, length_m - 10)
    assert (pump.cable_m, pump.cable) == (length_m, (1, section_mm2))


def test_a_short_cable_still_carries_the_current():
    # 30 kW at 400 V draws 64 A. By its voltage drop alone, 4 mm² would do.
    assert Submersible(30, 60, 100, 5).cable == (1, 16)


def test_motors_are_rounded_up_to_those_sold():
    assert sold_motor_kw([0.3, 0.75, 0.76, 200]).tolist() == [0.37, 0.75, 1.1, 200]


@pytest.mark.parametrize(
    ("motor_kw", "flow", "casing_mm", "needs_mm"),
    [(0.5, 1, 70, 76), (4, 10, 101.6, None), (4, 25, 101.6, 150), (11, 10, 125, 150)],
)
def test_the_pump_must_pass_the_casing(motor_kw, flow, casing_mm, needs_mm):
    found = Submersible(motor_kw, flow, 50, 40).casing_obstacles(casing_mm)
    assert [m.values["least_bore_mm"] for m in found] == ([needs_mm] if needs_mm else [])


def test_the_widest_frame_of_a_casing():
    assert widest_frame(70) is None
    assert widest_frame(101.6).outer_mm == 98


def test_its_parts():
    parts = {part.key: part for part in Submersible(2.2, 6, 66, 57).parts("Starter", count=2)}
    assert (
        str(parts["pump"].size)
        == "6 m³/h at 66 m, motor of 2.2 kW (3 hp), outside diameter of 98 mm"
    )
    assert str(parts["cable"].size) == "4 copper cores of 4 mm², or 10 AWG"
    # 6 m³/h runs at 1.33 m/s in 40 mm, but by Blasius loses 4.7 m in 100. In 50 mm it loses 1.6.
    assert str(parts["riser"].size) == "bore of 50 mm"
    assert [part.quantity for part in parts.values()] == [2, 2, 134, 114]


def test_a_surface_pump_has_no_riser_and_fits_any_well():
    pump = Submersible(4, 60, 8, None)
    assert [part.key for part in pump.parts("Starter")] == ["pump", "controller", "cable"]
    assert not list(pump.casing_obstacles(50))
