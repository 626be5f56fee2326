"""An electric pump's flow, voltage and frame, worked by hand from docs/pumps.md's formulas."""

import math

import numpy as np
import pytest

from sizing.engine.kinds.pump_curves import Centrifugal, Helical, ProportionalCurve, TabulatedCurve
from sizing.engine.kinds.submersible import Submersible, widest_frame

WH_PER_M3_AND_M = 9810 / 3600


def flows(pump, head_m, *powers_w):
    return [pump.flow_at(power_w, np.array([head_m])).item() for power_w in powers_w]


def test_a_pump_of_one_efficiency():
    assert flows(ProportionalCurve(0.5), 20, 109.0) == pytest.approx([1])


def test_a_table_is_interpolated_in_power_and_head_and_stands_under_its_least_power():
    pump = TabulatedCurve(((10, 100, 2), (10, 300, 6), (30, 200, 1), (30, 400, 3)))
    assert flows(pump, 10, 99.0, 200.0, 900.0) == pytest.approx([0, 4, 6])
    assert flows(pump, 15, 150.0, 300.0) == pytest.approx([0.75 * 3, 0.75 * 6 + 0.25 * 2])


def test_a_centrifugal_pump_follows_the_affinity_laws():
    """Its power could lift 2.44 m³/h, so it has half of the best efficiency."""
    rated_w = 2.44 * WH_PER_M3_AND_M * 40
    pump, rated = Centrifugal(rated_w, 40), 2.44 * 0.558 / 2
    powers_w = rated_w * np.array([0.459, (1 + 0.459) / 2, 1, 2])
    at_its_head = [0, rated * 0.5**0.564, rated, rated]
    assert flows(pump, 40, *powers_w) == pytest.approx(at_its_head, abs=1e-6)
    # At half its speed it lifts half as much a quarter as high, on an eighth of the power.
    assert flows(pump, 10, rated_w / 8, rated_w) == pytest.approx([rated / 2, 1.8 * rated])


def test_a_helical_pump_turns_in_proportion_to_its_spare_power():
    """Its head equals its own friction, so it has half of the best efficiency."""
    pump, rated = Helical(100, 14.8), 100 * 0.638 / 2 / (WH_PER_M3_AND_M * 14.8)
    assert flows(pump, 14.8, 8.0, 54.25, 200.0) == pytest.approx([0, rated / 2, rated])
    assert flows(pump, 3 * 14.8, 200.0) == pytest.approx([rated * (0.5 - 0.085) / 0.915])
    assert flows(pump, 1, 100.0) == pytest.approx([rated])


@pytest.mark.parametrize(
    ("inches", "motor_kw", "flow"), [(3, 1.5, 7), (4, 7.5, 18), (6, 37, 75), (8, 110, 150)]
)
def test_a_frame_takes_motors_and_flows_up_to_its_limits(inches, motor_kw, flow):
    frame = Submersible(motor_kw, flow, 50, 40).frame
    assert 0.94 * 25.4 * inches < frame.outer_mm < frame.least_casing_mm <= 25.4 * inches
    assert widest_frame(frame.least_casing_mm) == frame != widest_frame(frame.least_casing_mm - 0.1)
    for larger in (Submersible(motor_kw + 0.1, flow, 50, 40), Submersible(1, flow + 0.1, 50, 40)):
        assert larger.frame.outer_mm > frame.outer_mm
    assert not list(Submersible(motor_kw, flow, 50, 40).casing_obstacles(frame.least_casing_mm))


def test_the_mains_voltage_rises_above_2_2_kw():
    assert [Submersible(motor_kw, 5, 50, 40).volts for motor_kw in (2.2, 2.3)] == [230, 400]


@pytest.mark.parametrize("volts", [24, 36, 48, 72, 96, 110, 160, 230, 300, 400])
def test_an_array_drives_a_motor_of_up_to_5_percent_over_its_own_alternating_voltage(volts):
    def motor_volts(share):
        return Submersible(1, 5, 50, 40, direct_volts=share * volts * math.sqrt(2) / 1.05).volts

    assert motor_volts(0.999) < motor_volts(1.001) == volts


@pytest.mark.parametrize(("flow", "bore_mm"), [(0.1, 25), (42, 100), (43, 125)])
def test_water_rises_at_no_more_than_1_5_m_s(flow, bore_mm):
    """That is 42.4 m³/h in 100 mm."""
    assert Submersible(4, flow, 50, 40).riser_bore_mm == bore_mm
