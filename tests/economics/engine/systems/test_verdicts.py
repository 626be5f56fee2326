"""Which system is named, and why the others aren't."""

import pytest

from economics.engine.systems.recommend import recommend
from tests.reference.sites import PIPE, TANK, YEAR, option, quote, village


def answer_for(*options, data=YEAR, **tables):
    return recommend(village(*options, **tables), data, explain=False)


def codes(messages):
    return [message.code for message in messages]


def at_a_flat_cost(technology, annual_cost, **keys):
    """An option whose only cost is its attendant."""
    free = [part | {"rate": 0, "fixed": 0} for part in (TANK, PIPE)]
    pump = option(technology)["component"][0]
    pump = {"name": "Pump", "per": pump["per"], "rate": 0, "life_years": 10}
    fuel = {"fuel_price": 0} if technology == "diesel" else {}
    return option(
        technology, component=[pump, *free], operation_per_year=annual_cost, **fuel, **keys
    )


def test_a_site_without_wind_data_gets_a_verdict_that_says_so():
    answer = recommend(village("wind", "solar", "diesel", wind=None))
    assert {system.name for system in answer.ranking} == {"solar", "diesel", "solar + diesel"}
    assert answer.best in ("solar", "diesel")
    assert any("Wind pumps were not assessed" in str(detail) for detail in answer.details)
    assert (answer.wind.costs, answer.mean_wind_m_s, answer.wind_changes) == (None, None, ())
    windy = answer_for("wind", "solar", "diesel", data=None)
    assert answer.system("solar").annual_cost == windy.system("solar").annual_cost


@pytest.mark.parametrize(("diesel_cost", "too_close"), [(1029, True), (1031, False)])
def test_within_three_percent_is_too_close_to_call(diesel_cost, too_close):
    answer = answer_for(at_a_flat_cost("solar", 1000), at_a_flat_cost("diesel", diesel_cost))
    assert (answer.best, answer.answer.annual_cost) == ("solar", 1000)
    assert ("too-close" in codes(answer.details)) == too_close


@pytest.mark.parametrize(("diesel_cost", "best"), [(1029, "diesel"), (1031, "wind")])
def test_a_close_call_goes_to_fewer_pumps(diesel_cost, best):
    mills = at_a_flat_cost("wind", 1000, count=2)
    answer = answer_for(mills, at_a_flat_cost("diesel", diesel_cost))
    assert answer.best == best
    assert ("fewer-pumps" in codes(answer.details)) == (best == "diesel")


def test_where_none_meets_the_target_the_closest_is_named_with_what_binds():
    answer = answer_for(option("hand", max_count=1), "diesel", well={"yield_m3_per_hour": 0.5})
    assert (answer.best, answer.closest, answer.ranking) == (None, "diesel", [])
    assert answer.headline.code == "none-ranked"
    assert codes(answer.details)[0] == "well-yield"
    assert answer.system("diesel").unmet_percent == pytest.approx(100 * (20 - 12) / 20, abs=2)


LIMITS = {
    "a slow well": ("well-yield", option("wind"), {"well": {"yield_m3_per_hour": 0.8}}),
    "a well that the sun's hours can't use": (
        "well-yield",
        option("solar"),
        {"well": {"yield_m3_per_hour": 1}},
    ),
    "a narrow well": ("well-bore", option("wind"), {"well": {"diameter_mm": 50}}),
    "a small mill": (
        "held-size",
        option("wind", rotor_diameter_m=2),
        {"well": {"yield_m3_per_hour": 9}},
    ),
    "a small array": ("held-size", option("solar", peak_wp=300), {}),
    "one hand pump": ("held-size", option("hand", max_count=1), {}),
    "the largest mills": ("largest-size", option("wind"), {"water": {"demand_m3_per_day": 3000}}),
    "the largest array": ("largest-size", option("solar"), {"water": {"demand_m3_per_day": 5000}}),
    "a small tank": ("held-tank", option("solar", tank_m3=2), {}),
    "short hours": ("hours", option("diesel", flow_m3_per_hour=4, max_hours_per_day=2), {}),
    "long repairs": (
        "repairs",
        option("diesel", breakdowns_per_year=1),
        {"hourly": {"days_per_repair": 150}},
    ),
    "a tank under the least storage": (
        "held-tank",
        option("diesel", tank_m3=10),
        {"water": {"min_storage_days": 1}},
    ),
}


@pytest.mark.parametrize(("code", "pump", "tables"), LIMITS.values(), ids=LIMITS)
def test_the_first_reason_is_the_limit_that_binds(code, pump, tables):
    [system] = answer_for(pump, **tables).systems
    assert not system.ranked
    assert system.reasons[0].code == code
    assert "weather" not in codes(system.reasons)
    assert ("well-yield" in codes(system.reasons)) == (code == "well-yield")


def test_rivals_that_only_lack_a_price_are_not_said_to_fail():
    answer = answer_for("wind", option("solar", quote(None)), option("diesel", fuel_price=None))
    assert (answer.best, codes(answer.details)) == ("wind", ["uncosted"])
    assert "solar, diesel" in str(answer.details[0])
    assert codes(answer_for("wind", option("solar", max_head_m=10)).details) == ["only-option"]


def test_an_old_mill_competes_with_a_new_one_at_its_own_sizes():
    sizes = {"rotor_diameter_m": 2.44, "cylinder_mm": 64, "stroke_mm": 191}
    old = option("wind", name="old", owned=True, repair_cost=400, **sizes)
    answer = answer_for(old, option("wind", name="new"), "diesel")
    assert {system.name for system in answer.ranking} == {
        *("new", "diesel", "old + diesel", "new + diesel")
    }
    for name in ("old", "old + diesel"):
        assert sizes.items() <= vars(answer.system(name).pumps[0]).items()
    assert answer.today.options == ("old",)
    alone = answer_for(option("wind", name="new")).answer
    assert answer.system("new").pumps == alone.pumps
    assert alone.pumps[0].rotor_diameter_m > 3


@pytest.mark.parametrize("picked", [("wind",), ("wind", "diesel"), ()])
def test_the_users_pick_is_the_answer_but_moves_no_rank(picked):
    kinds = "wind", "solar", "diesel"
    free = answer_for(*kinds)
    answer = answer_for(*(option(kind, chosen=kind in picked) for kind in kinds))
    assert answer.chosen == (" + ".join(picked) or None)
    assert answer.answer.name == (answer.chosen or free.best)
    assert answer.answer.summary.unmet_percent == pytest.approx(answer.answer.unmet_percent)
    assert answer.best == free.best
    assert [(s.name, s.costs) for s in answer.systems] == [(s.name, s.costs) for s in free.systems]
