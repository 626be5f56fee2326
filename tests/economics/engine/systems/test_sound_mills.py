"""Mills that can be bought and built, and what the answer says of one that can't."""

import pytest

from economics.engine.systems.memory import Memory
from economics.engine.systems.order import order_of
from economics.engine.systems.recommend import recommend
from sizing.engine.catalogue import shipped_catalogue
from sizing.engine.piston_checks import PistonChecks
from tests.reference.sites import TOWER, option, short_village, with_parts

FT, IN = 0.3048, 25.4
EIGHT_FT = {"rotor_diameter_m": 8 * FT, "cylinder_mm": 1.875 * IN, "stroke_mm": 7.125 * IN}
SOLD = shipped_catalogue()


def ranch(*options, head_ft=242, m3_per_day=8, **tables):
    water = {"pumping_height_m": head_ft * FT, "max_unmet_percent": 5}
    tables = {"well": {"diameter_mm": 4 * IN}, "water": water} | tables
    return short_village(1, *options, m3_per_day=m3_per_day, **tables)


def answer(case, **keys):
    return recommend(*case, explain=False, **keys)


def said(found):
    return {message.code: message for message in found.details}


def test_a_sold_mill_keeps_to_its_table_and_is_ordered_whole():
    system = answer(ranch("wind"), catalogue=SOLD).system("wind")
    mill, items = system.pumps[0], {item.key: item for item in order_of(system)}
    # At 242 ft in a 4 in well, the table's 1⅞ in needs 10 ft of wheel, and its 2¼ in 12 ft.
    assert mill.model.startswith("Aermotor")
    assert mill.cylinder_mm <= 2.25 * IN
    assert round(mill.rotor_diameter_m / FT) >= (12 if mill.cylinder_mm > 2 * IN else 10)
    assert mill.hub_height_m == pytest.approx(40 * FT)
    assert items.keys() >= {"mill", "tower", "cylinder", "rod", "drop-pipe"}
    assert mill.setting_depth_m == pytest.approx(242 * FT + 3)
    assert items["rod"].quantity == items["drop-pipe"].quantity == mill.count * mill.setting_depth_m


@pytest.mark.parametrize("catalogue", [(), SOLD], ids=["free", "sold"])
def test_a_searched_mill_passes_and_gives_the_same_water_when_it_is_stated(catalogue):
    site, data = ranch(option("wind", max_count=1))
    found = answer((site, data), catalogue=catalogue).system("wind")
    sizes = {key: getattr(found.pumps[0], key) for key in (*EIGHT_FT, "hub_height_m")}
    assert PistonChecks(site).passes(*(sizes[key] for key in EIGHT_FT))
    held = answer(ranch(option("wind", **sizes)), catalogue=catalogue).system("wind")
    assert held.ranked
    assert held.pumps[0].pumped_m3 == pytest.approx(found.pumps[0].pumped_m3, rel=1e-4)


def test_the_lost_stroke_lowers_the_output_as_a_shorter_stroke_would():
    def pumped_m3(stroke_mm, **pump):
        sizes = {"rotor_diameter_m": 16 * FT, "cylinder_mm": 1.875 * IN, "stroke_mm": stroke_mm}
        case = ranch(option("wind", **sizes), head_ft=200 / FT, m3_per_day=2, wind_pump=pump)
        return answer(case).system("wind").pumps[0].pumped_m3

    # The 23.05 mm is worked out in test_piston_checks. A stated efficiency includes the stretch.
    rigid = {"volumetric_efficiency": 0.9}
    assert pumped_m3(377.825) == pytest.approx(pumped_m3(377.825 - 23.05, **rigid), rel=0.001)
    assert pumped_m3(377.825) < 0.995 * pumped_m3(377.825, **rigid)


def test_a_stated_mill_past_its_limit_is_not_ranked_alone_or_in_a_pair():
    found = answer(ranch(option("wind", **EIGHT_FT), "solar", m3_per_day=1))
    assert [system.name for system in found.ranking] == ["solar"]
    (reason,) = found.system("wind").reasons
    assert (reason.code, round(reason.values["excess_m"] / FT)) == ("lift-limit", 67)


@pytest.mark.parametrize(
    ("head_ft", "mended_in"), [(220, (1.875, 5.5)), (242, (1.75, 5.5)), (300, None)]
)
def test_an_owned_mill_that_fails_carries_on_and_its_repair_is_named(head_ft, mended_in):
    owned = option("wind", name="old", owned=True, **EIGHT_FT)
    found = answer(ranch(owned, "solar", head_ft=head_ft))
    assert found.best == "solar"
    assert found.today.annual_cost > 0
    assert found.today.reasons[0].code == "lift-limit"
    if mended_in is None:
        assert "no-refit" in said(found)
        return
    sizes = said(found)["refit"].values
    assert (sizes["cylinder_mm"] / IN, sizes["stroke_mm"] / IN) == pytest.approx(mended_in)
    mended = answer(ranch(owned | sizes, "solar", head_ft=head_ft))
    least = min(system.annual_cost for system in mended.ranking if "old" in system.options)
    assert said(found)["refit-cost"].values["annual_cost"] == pytest.approx(least)


def test_an_owned_mill_is_not_failed_for_a_piston_that_nobody_stated():
    owned = option("wind", owned=True, rotor_diameter_m=10 * FT)
    found = answer(ranch(owned, m3_per_day=1, wind={"monthly_mean_m_s": [7] + [None] * 11}))
    assert found.best == "wind"


def test_an_owned_mill_that_no_piston_suits_still_carries_on():
    found = answer(ranch(option("wind", owned=True, rotor_diameter_m=6 * FT), head_ft=600))
    assert found.today.reasons[0].code == "lift-limit"
    assert "no-refit" in said(found)


def test_a_lift_that_no_sold_mill_reaches_is_named():
    tabled = shipped_catalogue(["Aermotor"])
    system = answer(ranch("wind", head_ft=1600), catalogue=tabled).system("wind")
    assert [reason.code for reason in system.reasons][:2] == ["catalogue", "lift-limit"]


def test_the_towers_price_chooses_its_height_with_no_new_simulation(monkeypatch):
    memory = Memory()

    def tower_ft(rate):
        mill = with_parts(option("wind"), TOWER | {"rate": rate})
        found = answer(ranch(mill, m3_per_day=12), catalogue=SOLD, memory=memory)
        return round(found.system("wind").pumps[0].hub_height_m / FT)

    assert tower_ft(1) == 60
    monkeypatch.delattr("economics.engine.systems.comparison.survey")
    assert tower_ft(5000) == 40


def on_a_long_pipe(bore_mm, *options, catalogue=(), m3_per_day=1):
    # The table allows the 8 ft mill 175 ft, and the lift is 170.
    water = {"pumping_height_m": 170 * FT, "pipe_length_m": 2000, "pipe_bore_mm": bore_mm}
    return answer(ranch(*options, m3_per_day=m3_per_day, water=water), catalogue=catalogue)


@pytest.mark.parametrize(("bore_mm", "overloaded"), [(25, True), (50, False)])
def test_a_held_mill_that_its_pipe_takes_past_its_lift_is_not_ranked(bore_mm, overloaded):
    # At 0.7 m³/h these pipes lose about 20 m and 0.7 m. At the stroke's peak the wider loses 5 m.
    found = on_a_long_pipe(bore_mm, option("wind", **EIGHT_FT), option("diesel"))
    for system in map(found.system, ("wind", "wind + diesel")):
        expected = ["friction-overload", "lift-limit"] if overloaded else []
        assert [reason.code for reason in system.reasons] == expected
        assert system.ranked is not overloaded
        assert system.costs


def test_a_held_mill_gets_a_bore_that_it_can_pump_through():
    system = on_a_long_pipe(None, option("wind", **EIGHT_FT)).system("wind")
    assert system.ranked
    assert system.pipe_bore_mm > 25


@pytest.mark.parametrize(
    ("catalogue", "bore_mm", "m3_per_day"), [((), 32, 6), (SOLD, 20, 1)], ids=["free", "sold"]
)
def test_the_search_takes_a_cylinder_that_passes_on_a_narrow_pipe(catalogue, bore_mm, m3_per_day):
    found = on_a_long_pipe(bore_mm, option("wind"), catalogue=catalogue, m3_per_day=m3_per_day)
    assert found.system("wind").ranked


def test_a_large_duty_takes_a_large_mill_whose_limit_is_called_an_estimate():
    case = ranch(option("wind", max_count=1), head_ft=100, m3_per_day=60, well={})
    system = answer(case, catalogue=SOLD).system("wind")
    assert system.pumps[0].model in ("Kijito 24 ft", "Southern Cross 25 ft")
    assert "table is not known" in " ".join(map(str, system.notes))
