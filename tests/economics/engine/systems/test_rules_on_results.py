"""The ranking, notes and measures of systems whose figures are made up."""

import math

import numpy as np
import pytest

from economics.engine.benefits import people_served, system_fuel_saved_l
from economics.engine.costs import Costs
from economics.engine.systems import tanks
from economics.engine.systems.bisection import Ladders, least_rungs
from economics.engine.systems.catalogue_notes import custom_size, worth_trying
from economics.engine.systems.criteria import measure_systems, water_shares
from economics.engine.systems.ranking import handicap, sorted_by_rank, too_close
from economics.engine.systems.results import Recommendation, SystemPump, SystemResult
from sizing.engine.kinds.exclusions import NO_WIND
from sizing.engine.target import Target
from tests.reference.sites import village


def pump(technology, **keys):
    return SystemPump(option=technology, technology=technology, **keys)


def system(name, annual_cost, *pumps, **keys):
    costs = annual_cost and Costs((), 0, annual_cost / 2, 0, 0, 0, annual_cost)
    return SystemResult(name, pumps or (pump(name),), costs=costs, **keys)


def missing(name, annual_cost, unmet_percent):
    return system(name, annual_cost, reasons=(NO_WIND,), unmet_percent=unmet_percent)


def found(*systems):
    return Recommendation(systems[0].name, systems, Target(5), NO_WIND)


def names(systems):
    return [each.name for each in systems]


@pytest.mark.parametrize(("single_cost", "best"), [(1030, "single"), (1030.5, "pair")])
def test_within_3_percent_fewer_pumps_win(single_cost, best):
    pair = system("pair", 1000, pump("wind"), pump("diesel"))
    assert sorted_by_rank([system("single", single_cost), pair], False)[0].name == best
    assert too_close(single_cost, 1000) == (best == "single")
    assert [handicap(pumps, 2) for pumps in (1, 2, 3)] == pytest.approx([1 / 1.03, 1, 1.03])


def test_systems_that_miss_the_target_follow_by_whole_points_and_then_by_cost():
    systems = [system("unpriced", None), missing("far", 1, 11.5), missing("dear", 9, 10.5)]
    systems += [missing("cheap", 5, 11.4), system("able", 100)]
    assert names(sorted_by_rank(systems, False)) == ["able", "cheap", "dear", "far", "unpriced"]
    assert names(sorted_by_rank([missing("a", 1, 1.2), missing("b", 2, 0)], False)) == ["b", "a"]


@pytest.mark.parametrize(("custom_cost", "savings"), [(950, []), (949.9, [50.1])])
def test_a_custom_size_is_mentioned_if_it_saves_over_5_percent(custom_cost, savings):
    notes = custom_size(found(system("a", 1000), system("b", 2000)), {"a": custom_cost, "b": 1500})
    assert [note.values["saving_money"] for note in notes] == pytest.approx(savings)


def test_the_best_the_best_single_pump_and_the_wind_pump_are_tried_at_custom_sizes():
    pair = system("pair", 1, pump("solar"), pump("diesel"))
    answer = found(pair, system("solar", 2), system("diesel", 3), missing("wind", 4, 50))
    assert worth_trying(answer) == [("solar", "diesel"), ("solar",), ("wind",)]


@pytest.mark.parametrize(
    ("second", "share"),
    [
        (pump("solar", pumped_m3=200), 0.2),
        (pump("diesel", pumped_m3=200, flow_m3_per_hour=2), 0.4),
        (pump("diesel", pumped_m3=600, flow_m3_per_hour=2), 1),
        (pump("diesel", pumped_m3=0, flow_m3_per_hour=2), 0),
        (pump("solar", pumped_m3=0), 0),
    ],
)
def test_a_back_up_has_no_part_in_the_overflow(second, share):
    pair = system("pair", 1, pump("wind", pumped_m3=800), second, water_m3=500)
    assert water_shares(pair) == pytest.approx({"wind": 1 - share, second.option: share})


def test_a_pairs_criteria():
    """Each m³ gains 9810 × 25 J, and a litre of diesel holds 10 kWh."""
    site = village("solar", "diesel", water={"area_ha": 4})
    engine = pump("diesel", pumped_m3=1825, energy=100, flow_m3_per_hour=2, max_hours_per_day=8)
    pair = system("pair", 1000, pump("solar", pumped_m3=10_950), engine, water_m3=7300)
    measures = measure_systems(site, found(pair, system("dry", 10, water_m3=0)))
    kwh = 7300 * 9810 * 25 / 3.6e6
    assert measures.values.keys() == measures.pairs.keys() == {"pair"}
    assert measures.values["pair"] == pytest.approx(
        {
            "unit-cost": 1000 / 7300,
            "cost-per-ha": 250,
            "capital-cost": 500,
            "cost-per-hp-hour": 745.7 / kwh,
            "output-hp-hours": kwh / 0.7457,
            "capacity": 30 + 16,
            "power-efficiency": 0.75 * 35 + 0.25 * 100 * (kwh / 4) / 1000,
        }
    )


@pytest.mark.parametrize(("well", "capacity"), [({}, 48), ({"yield_m3_per_hour": 1.5}, 36)])
def test_an_engines_capacity_is_a_whole_days_unless_the_well_gives_less(well, capacity):
    engine = pump("diesel", pumped_m3=7300, energy=500, flow_m3_per_hour=2)
    answer = found(system("diesel", 1000, engine, water_m3=7300))
    assert (
        measure_systems(village("diesel", well=well), answer).values["diesel"]["capacity"]
        == capacity
    )


@pytest.mark.parametrize(("burnt_l", "saved_l"), [(100, 350), (0, 450), (460, 0)])
def test_fuel_saved_is_the_diesel_pumps_for_the_same_water_less_the_back_ups(burnt_l, saved_l):
    diesel = system("diesel", 2, pump("diesel", energy=500), water_m3=1000)
    pair = system("pair", 1, pump("wind"), pump("diesel", energy=burnt_l), water_m3=900)
    assert system_fuel_saved_l(found(pair, diesel), pair) == pytest.approx(saved_l)
    assert system_fuel_saved_l(found(pair, diesel), diesel) == 0
    assert system_fuel_saved_l(found(pair), pair) is None


def test_a_plan_for_animals_alone_serves_no_people():
    herd = {"livestock": [{"species": "cattle", "count": 10}]}
    assert people_served(village(demand_plan=herd), 7300) == 0


@pytest.mark.parametrize(
    ("days", "between", "widest_step"),
    [
        (tanks.FINE_DAYS, (0.02, 365), 1.02),
        (tanks.SINGLE_DAYS, (0.05, 90), 2),
        (tanks.SINGLE_DAYS, (0.3, 30), 1.17),
        (tanks.SINGLE_DAYS, (0.81, 7.9), 1.05),
        (tanks.PAIR_DAYS, (0.1, 50), 2),
        (tanks.PAIR_DAYS, (0.5, 7), 1.25),
        (tanks.BACK_UP_DAYS, (0.15, 15), 2),
        (tanks.BACK_UP_DAYS, (0.5, 5), 4 / 3),
    ],
)
def test_the_tanks_that_are_tried_leave_no_wide_gap(days, between, widest_step):
    """A search can overshoot the least tank by one step, and the buyer pays for that."""
    assert np.all(np.diff(days) > 0)
    above = days[np.searchsorted(days, between[0], "right") - 1 : days.searchsorted(between[1]) + 1]
    assert above[0] <= between[0] < between[1] <= above[-1]
    assert (above[1:] / above[:-1]).max() <= widest_step + 1e-9


def test_under_a_day_of_storage_a_single_pump_tries_every_twentieth_of_a_day():
    tried = tanks.TankRange(None, 0, 80, 100).on(tanks.SINGLE_DAYS)
    assert tried.tolist() == list(range(0, 85, 5))


def test_the_usual_least_storages_are_tried_exactly():
    for days in (tanks.FINE_DAYS, tanks.SINGLE_DAYS, tanks.PAIR_DAYS, tanks.BACK_UP_DAYS):
        assert {0.5, 1, 1.5, 2, 3, 4, 5, 7, 10} <= set(days)


def test_a_tank_is_rounded_up_to_three_digits_and_counted_in_whole_tanks():
    volumes_m3 = np.array([0, 0.012341, 1.1 * 3, 12.31, 1234.1])
    assert tanks.rounded_up(volumes_m3).tolist() == [0, 0.0124, 3.3, 12.4, 1235]
    assert [tanks.tank_count(m3, (2, 10)) for m3 in (0, 10, 10.001, 20, 21)] == [1, 1, 2, 2, 3]


@pytest.mark.parametrize(("groups", "seed"), [(1, 0), (3, 1), (300, 2)])
def test_the_bisection_finds_what_trying_every_size_would(groups, seed):
    """Each group has three members, on ladders of 400 sizes that never share one."""
    scale = (3.0 * np.arange(400) + np.array([[1], [2], [3]])).ravel()
    on, group = np.tile(np.arange(3), groups), np.repeat(np.arange(groups), 3)
    needed = np.random.default_rng(seed).uniform(-100, 2400, on.size)
    tried = []

    def trial(members, rungs):
        assert np.all(rungs // 400 == on[members])
        tried.append(members.size)
        return scale[rungs] >= needed[members], np.maximum(needed[members] - scale[rungs], 0)

    ladders = Ladders(np.repeat(np.arange(3), 400), scale)
    winners, rungs = least_rungs(trial, ladders, on, group, np.full(groups, math.inf))
    sizes = scale.reshape(3, 400)[on]
    least = np.where(sizes >= needed[:, None], sizes, math.inf).reshape(groups, -1).min(axis=1)
    assert group[winners].tolist() == np.flatnonzero(least < math.inf).tolist()
    assert scale[rungs].tolist() == least[least < math.inf].tolist()
    assert len(tried) < 60
