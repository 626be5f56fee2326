"""What is bought for a solar or wind-electric pump, and what the well rules out."""

import numpy as np
import pytest

from common.engine.messages import InputError
from economics.engine.systems.order import order_of
from economics.engine.systems.recommend import hours_of, recommend
from sizing.engine.catalogue import shipped_catalogue
from sizing.engine.hourly.weather import Weather
from sizing.engine.kinds.sizes import Market
from sizing.engine.kinds.solar import SolarPump
from tests.reference.sites import option, village

TABLE = [[20, 100, 0.4], [20, 1200, 5.0], [40, 200, 0.3], [40, 1200, 3.4]]
TURBINE = {"rotor_diameter_m": 3.5, "power_curve": [[2.5, 0], [6, 0.5], [12, 1.8], [20, 1.8]]}


def solar(**keys):
    return option("solar", **{"subsystem_efficiency": None, **keys})


def system_of(one, sold=False, **tables):
    site = village(one, **tables)
    return recommend(site, catalogue=shipped_catalogue() if sold else (), explain=False).systems[0]


def codes(messages):
    return [message.code for message in messages]


def test_the_order_names_all_that_a_dealer_needs():
    system = system_of(solar(), sold=True, water={"static_level_m": 20})
    pump, order = system.pumps[0], {item.key: item for item in order_of(system)}
    assert {"panel", "mounting", "pump", "controller", "cable", "riser"} <= order.keys()
    panel = order["panel"].size.values
    assert panel["panel_wp"] in (200, 330, 450, 550)
    assert panel["strings"] * panel["in_series"] == order["panel"].quantity
    assert panel["panel_wp"] * order["panel"].quantity == pump.peak_wp
    assert pump.motor_kw in (0.37, 0.55, 0.75, 1.1)
    assert (pump.setting_depth_m, order["riser"].quantity, order["cable"].quantity) == (23, 23, 33)
    assert sum(item.price for item in order.values()) == pytest.approx(system.investment)


@pytest.mark.parametrize(
    ("m3_per_day", "head_m", "pump_type"), [(8, 70, "helical"), (150, 15, "centrifugal")]
)
def test_the_type_suits_the_duty(m3_per_day, head_m, pump_type):
    water = {"demand_m3_per_day": m3_per_day, "pumping_height_m": head_m}
    assert system_of(solar(), water=water).pumps[0].electric_pump_type == pump_type


def test_a_stated_type_is_held_though_it_needs_more_panels():
    water = {"demand_m3_per_day": 8, "pumping_height_m": 70}
    free, held = (
        system_of(solar(electric_pump_type=kind), water=water).pumps[0]
        for kind in (None, "centrifugal")
    )
    assert held.electric_pump_type == "centrifugal"
    assert held.peak_wp > 1.2 * free.peak_wp


@pytest.mark.parametrize(
    "sun", [{"air_temperature_celsius": 38}, {"dirt_percent": 15}, {"ageing_percent": 15}]
)
def test_each_loss_needs_more_panels_unless_the_efficiency_is_stated(sun):
    def array_wp(one, **tables):
        return system_of(one | {"tank_m3": 30}, **tables).pumps[0].peak_wp

    assert array_wp(solar(), sun=sun) > 1.03 * array_wp(solar())
    assert array_wp(option("solar"), sun=sun) == array_wp(option("solar"))


def test_a_weak_well_gets_a_smaller_pump_on_a_larger_array():
    free, tight = (
        system_of(solar(electric_pump_type="centrifugal"), well=well)
        for well in ({}, {"yield_m3_per_hour": 2.6})
    )
    assert tight.ranked
    assert free.pumps[0].peak_flow_m3_per_hour > 3
    assert tight.pumps[0].peak_flow_m3_per_hour == pytest.approx(2.6, rel=1e-5)
    assert tight.pumps[0].motor_kw < free.pumps[0].motor_kw
    assert tight.pumps[0].peak_wp > free.pumps[0].peak_wp
    said = {note.code: str(note) for note in tight.notes}
    assert said["well-sized"].startswith(f"{tight.name} has the largest pump")
    assert said["generic-pump"].startswith(f"The flow of {tight.name} is")


def test_a_makers_pump_that_overdraws_the_well_is_not_ranked():
    one = solar(pump_table=TABLE, peak_wp=2000)
    system = system_of(one, well={"yield_m3_per_hour": 4})
    # A quarter of the way from 5.0 m³/h at 20 m to 3.4 at 40 m.
    assert [str(reason) for reason in system.reasons] == [
        "At full power the pump draws 4.6 m³/h, but the well yield is only 4 m³/h."
    ]
    assert system_of(one, well={"yield_m3_per_hour": 4.7}).ranked


def test_a_makers_pump_gets_no_array_that_would_overdraw_the_well():
    system = system_of(solar(pump_table=TABLE), well={"yield_m3_per_hour": 2.5})
    assert system.pumps[0].peak_flow_m3_per_hour <= 2.5
    assert codes(system.reasons)[0] == "well-yield"


@pytest.mark.parametrize("one", [solar(), option("solar"), option("wind", **TURBINE)])
def test_no_pump_passes_a_casing_of_two_inches(one):
    assert codes(system_of(one, well={"diameter_mm": 51}).reasons) == ["well-bore"]


@pytest.mark.parametrize("one", [solar(), option("solar")])
def test_a_narrow_casing_limits_the_flow(one):
    water = {"demand_m3_per_day": 250, "pumping_height_m": 10}
    narrow = system_of(one, water=water, well={"diameter_mm": 102})
    assert "too narrow for a larger submersible pump" in str(narrow.reasons[0])
    assert system_of(one, water=water, well={"diameter_mm": 200}).ranked


def test_a_pump_that_sucks_needs_no_room_in_the_well():
    tables = {"water": {"static_level_m": 4}, "well": {"diameter_mm": 51}}
    system = system_of(solar(max_suction_m=6.5), **tables)
    assert system.ranked
    assert system.pumps[0].setting_depth_m is None


def test_a_turbines_pump_is_chosen_within_the_wells_yield():
    one, water = option("wind", **TURBINE), {"demand_m3_per_day": 24}
    free, tight = (system_of(one, water=water, well=w) for w in ({}, {"yield_m3_per_hour": 2}))
    assert free.pumps[0].peak_flow_m3_per_hour > 2 >= tight.pumps[0].peak_flow_m3_per_hour
    keys = [part.key for part in tight.pumps[0].parts]
    assert keys == ["turbine", "tower", "pump", "controller", "cable", "riser"]


def test_a_small_demand_gets_a_turbines_pump_that_starts_in_little_wind():
    small, large = (
        system_of(option("wind", **TURBINE), water={"demand_m3_per_day": m3}) for m3 in (3, 24)
    )
    assert small.pumps[0].motor_kw < large.pumps[0].motor_kw


def test_a_turbines_pump_that_outdoes_the_field_figures_is_warned_of():
    for m3_per_day, warned in ((0.5, False), (24, True)):
        system = system_of(option("wind", **TURBINE), water={"demand_m3_per_day": m3_per_day})
        assert ("unproven-turbine-pump" in [note.code for note in system.notes]) is warned


def test_a_pump_on_a_long_main_is_ordered_for_the_head_with_friction():
    water = {"pumping_height_m": 30, "pipe_length_m": 3000, "pipe_bore_mm": 50}
    pump = system_of(option("solar", peak_wp=2000, tank_m3=30), water=water).pumps[0]
    duty = next(part.size.values for part in pump.parts if part.key == "pump")
    speed_m_s = duty["flow_m3_per_hour"] / 3600 / (np.pi / 4 * 0.05**2)
    blasius = 0.3164 * (speed_m_s * 0.05 / 1e-6) ** -0.25
    loss_m = blasius * 3000 / 0.05 * speed_m_s**2 / (2 * 9.81)
    assert duty["head_m"] == pytest.approx(30 + loss_m, rel=0.03)


def test_a_turbine_needs_its_power_curve_for_a_type_of_pump():
    one = option("wind", wind_pump_type="rotating-electric", electric_pump_type="helical")
    with pytest.raises(InputError, match="also enter the turbine's power curve"):
        village(one)


@pytest.mark.parametrize("one", [solar(), option("wind", **TURBINE)])
def test_the_hours_of_a_result_are_those_it_was_sized_on(one):
    site = village(one, well={"yield_m3_per_hour": 2.6})
    system = recommend(site, explain=False).systems[0]
    unmet = hours_of(site, None, system).summary.unmet_percent
    assert unmet == pytest.approx(system.unmet_percent)


@pytest.mark.parametrize("catalogue", [(), shipped_catalogue()], ids=["free", "sold"])
@pytest.mark.parametrize("well", [{}, {"yield_m3_per_hour": 2}, {"yield_m3_per_hour": 9}])
def test_a_larger_array_of_one_type_lifts_no_less_in_any_hour(catalogue, well):
    site = village(solar(), well=well, water={"pumping_height_m": list(range(30, 54, 2))})
    pump = SolarPump(site, site.option[0], Weather.of(site, None, 0), Market(catalogue))
    sizes = pump.sizes
    assert (np.diff(sizes.size) > 0).all()
    assert (np.diff(sizes.scale) > 0).all()
    for row in np.flatnonzero((np.diff(sizes.variant) != 0) & (np.diff(sizes.family) == 0)):
        less, more = (pump.flow_m3(sizes.variant[n]) * sizes.scale[n] for n in (row, row + 1))
        assert (more >= less - 1e-9).all()
