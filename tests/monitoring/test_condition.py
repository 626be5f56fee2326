"""A pump's state. Its water comes from the formulas here and in `pumps`, not from the engine's."""

from datetime import date, timedelta
from functools import cache

import numpy as np
import pytest

from monitoring.engine.condition import Condition, State, judge
from monitoring.engine.description import Built
from monitoring.engine.history import History
from monitoring.engine.supply import MonthlyClimate
from tests.monitoring.pumps import day, event, history, rayleigh_m3_s, reading

WINDY = MonthlyClimate(demand_m3_per_day=(20,) * 12, hub_wind_m_s=(4.5,) * 12)
SUNNY = MonthlyClimate(demand_m3_per_day=(20,) * 12, sun_kwh_m2_per_day=(6, 6, 6, 5, 4, 3) * 2)
WELL = {"installed_on": date(2020, 1, 1), "water_level_m": 20, "discharge_head_m": 4}


@cache
def week_m3(wind_m_s):
    return rayleigh_m3_s(wind_m_s, 0.28, 2.7) * 604_800


def logged(water_m3, **steps):
    """Weekly readings of counters that rose by these amounts, with 3% of noise in the water."""
    noise = np.random.default_rng(0).normal(1, 0.03, len(water_m3))
    totals = {k: np.cumsum([0, *v]) for k, v in {"pumped_m3": water_m3 * noise, **steps}.items()}
    return [
        reading(7 * week, **{key: round(values[week]) for key, values in totals.items()})
        for week in range(len(water_m3) + 1)
    ]


def weeks(*spells, meter=True):
    """Each spell is its weeks, their mean wind, and the share of its water that the pump lifts."""
    rows = [(wind, share) for count, wind, share in spells for _ in range(count)]
    run = {"wind_run_km": [604.8 * wind for wind, _ in rows]} if meter else {}
    return logged(np.array([share * week_m3(wind) for wind, share in rows]), **run)


def judged(readings=(), events=(), climate=WINDY, now=None, **built):
    return judge(history(readings, events, now, **built), climate)


def of_other(technology, readings, events=(), climate=SUNNY, **built):
    now = max(entry.at for entry in (*readings, *events))
    built = Built(technology=technology, **WELL | built)
    return judge(History(built, readings, events, now), climate)


def told(condition):
    return condition.state, (condition.since - day(0).date()).days / 7


def figures(condition):
    return condition.evidence[0].values


@pytest.mark.parametrize("climate", [WINDY, MonthlyClimate()])
@pytest.mark.parametrize(
    ("readings", "state", "since_week"),
    [
        (weeks((12, 4.5, 1), (22, 4.5, 0)), State.STOPPED, 12),
        (weeks((12, 4.5, 1), (22, 4.5, 0.5)), State.FAILING, 12),
        (weeks((16, 3.6, 1), (4, 5.5, 0)), State.STOPPED, 16),
        (weeks((34, 4.5, 1), (6, 4.5, 0), meter=False), State.STOPPED, 34),
        (weeks((12, 4.5, 1), (300, 4.5, 0.5)), State.FAILING, 12),
        (weeks((5, 4.5, 0)), State.STOPPED, 0),
        (weeks((12, 4.5, 1), (1, 5.5, 0)), State.STOPPED, 12),
    ],
)
def test_lost_water_is_named_with_the_day_it_began(readings, state, since_week, climate):
    assert told(judged(readings, climate=climate)) == (state, since_week)


def test_a_long_fault_is_still_measured_against_the_time_before_it():
    readings = weeks((12, 4.5, 1), (150, 4.5, 0.5))
    found, last_four_weeks_m3 = judged(readings), readings[-1].pumped_m3 - readings[-5].pumped_m3
    assert figures(found)["share_percent"] == pytest.approx(50, abs=3)
    assert found.lacking_share == pytest.approx(1 - last_four_weeks_m3 / (28 * 20))
    assert "leather" in found.causes[0]
    assert judged(weeks((30, 4.5, 1), (22, 4.5, 0.5), meter=False)).state is State.FAILING


def test_slow_wear_is_named_too():
    worn = [(1, 4.5, 1.3 - week / 800) for week in range(400)]
    assert judged(weeks((56, 4.5, 1.3), *worn)).state is State.FAILING


def test_a_fault_that_was_mended_is_no_excuse_for_the_next():
    again = weeks((12, 4.5, 1), (100, 4.5, 0.5), (4, 4.5, 1), (4, 4.5, 0.5))
    assert told(judged(again)) == (State.FAILING, 116)


def test_green_shows_the_water_that_it_rests_on():
    found = judged(weeks((8, 4.5, 1), (8, 3.6, 1), (4, 5.5, 1)))
    assert told(found) == (State.WORKING, 0)
    assert figures(found)["water_m3"] == pytest.approx(4 * week_m3(5.5), rel=0.04)
    assert [message.code for message in found.evidence] == ["sound", "wind", "wind-meter"]
    assert judged(weeks((12, 4.5, 1), meter=False)).evidence[-1].code == "wind-climate"


@pytest.mark.parametrize(
    ("readings", "climate", "why"),
    [
        ([reading(0, pumped_m3=5)], WINDY, "no-readings"),
        (weeks((2, 4.5, 1)), WINDY, "too-few"),
        (weeks((30, 4.5, 1), meter=False), MonthlyClimate(), "no-yardstick"),
        (weeks((12, 4.5, 1), (6, 1.2, 0)), WINDY, "calm"),
        (weeks((12, 4.5, 1), (1, 4.5, 0.3), meter=False), WINDY, "low"),
    ],
)
def test_without_evidence_it_is_not_yet_judged(readings, climate, why):
    found = judged(readings, climate=climate)
    assert (found.state, found.evidence[0].code) == (State.UNJUDGED, why)


@pytest.mark.parametrize("meter", [True, False])
def test_a_pump_that_was_always_bad_never_goes_green(meter):
    spells = [(2, wind, 0.25) for wind in (4.5, 3.8, 5.2) * 12]
    readings = weeks(*spells, meter=meter)
    states = [judged(readings[:count]).state for count in range(2, len(readings), 5)]
    assert State.WORKING not in states
    assert told(judged(readings)) == (State.FAILING, 0)
    assert judged(weeks(*spells, (8, 4.5, 1), meter=meter)).state is State.WORKING


def test_a_pump_that_follows_the_wind_has_no_float_valve_to_excuse_it():
    readings = weeks(*[(2, wind, 0.35) for wind in (4.5, 3.5, 5.5) * 6])
    little = MonthlyClimate((8,) * 12, WINDY.hub_wind_m_s)
    assert judged(readings, climate=little).state is State.FAILING


def test_a_float_valve_that_holds_it_to_the_demand_is_no_fault():
    winds = [3.5] * 10 + [7] * 12 + [4.5] * 6
    water_m3 = np.minimum([week_m3(wind) for wind in winds], 70)
    readings = logged(water_m3, wind_run_km=[604.8 * wind for wind in winds])
    little = MonthlyClimate((10,) * 12, WINDY.hub_wind_m_s)
    found = [judged(readings[:count], climate=little) for count in range(5, 30)]
    assert not any(each.is_fault for each in found)
    assert {each.state for each in found[-12:]} == {State.WORKING}


def test_a_season_without_demand_is_no_fault_until_it_ends():
    seasonal = MonthlyClimate((20, 20, 20, 0, 0, 0, 20, 20, 20, 20, 20, 20), WINDY.hub_wind_m_s)
    readings = weeks((12, 4.5, 1), (20, 4.5, 0))
    idle = judged(readings[:24], climate=seasonal)
    assert (idle.state, idle.evidence[0].code) == (State.UNJUDGED, "no-demand")
    assert judged(readings, climate=seasonal).state is State.STOPPED
    furled = judged(readings[:24], [event(85, "furled")], seasonal)
    assert (furled.state, furled.people_without_water(300)) == (State.FURLED, 0)


def test_a_stuck_wind_meter_does_not_pass_for_a_calm():
    stuck = logged(np.array([week_m3(4.5)] * 12 + [0] * 4), wind_run_km=[2722] * 12 + [0] * 4)
    assert told(judged(stuck)) == (State.STOPPED, 12)


def test_daily_readings_are_judged_a_few_days_at_a_time():
    def daily(days):
        return [reading(n, pumped_m3=20 * min(n, 60), wind_run_km=389 * n) for n in range(days)]

    assert [judged(daily(days)).state for days in (61, 66)] == [State.WORKING, State.STOPPED]


def test_a_dry_well_stays_dry_until_water_is_metered():
    dry = [event(84, "dry-well")]
    assert told(judged(weeks((12, 4.5, 1)), dry)) == (State.DRY, 12)
    assert told(judged(weeks((12, 4.5, 1), (9, 4.5, 0)), dry)) == (State.DRY, 12)
    trickle = judged(weeks((12, 4.5, 1), (9, 4.5, 0.3)), dry)
    assert (trickle.state, trickle.causes[0]) == (State.FAILING, "The well is running dry.")
    assert judged(weeks((12, 4.5, 1), (3, 4.5, 0), (3, 4.5, 1)), dry).state is State.WORKING
    at_the_bottom = [*weeks((12, 4.5, 1)), reading(85, water_level_m=30)]
    assert judged(at_the_bottom, well_depth_m=30).state is State.DRY


def test_a_furled_mill_is_furled_and_says_if_its_meter_disagrees():
    furled = [event(84, "furled")]
    found = judged(weeks((12, 4.5, 1), (20, 4.5, 0)), furled)
    assert (*told(found), found.days) == (State.FURLED, 12, 140)
    turning = judged(weeks((20, 4.5, 1)), furled)
    assert (turning.state, turning.notes[-1].message.code) == (State.FURLED, "water-since")


def test_a_repair_ends_a_stop_but_only_water_shows_health():
    spells = (12, 4.5, 1), (4, 4.5, 0)
    broke, mended = event(100, "breakdown"), event(112.1, "repair")
    assert told(judged(weeks(*spells), [broke])) == (State.STOPPED, 12)
    for events in ([broke, mended], [mended]):
        assert told(judged(weeks(*spells), events)) == (State.UNJUDGED, 16)
        assert told(judged(weeks(*spells, (2, 4.5, 0)), events)) == (State.STOPPED, 12)
        assert judged(weeks(*spells, (3, 4.5, 0.4)), events).state is State.FAILING
        assert told(judged(weeks(*spells, (2, 4.5, 1)), events)) == (State.WORKING, 16)
    assert judged(weeks((12, 4.5, 1)), [event(85, "breakdown", stopped_hours=5)], now=86).state is (
        State.UNJUDGED
    )
    assert judged(weeks((12, 4.5, 1), (4, 4.5, 0.4)), [mended]).state is State.FAILING


def test_silence_ends_green_but_not_a_fault():
    good = weeks((12, 4.5, 1))
    assert judged(good, now=98).state is State.WORKING
    assert told(judged(good, now=99)) == (State.UNHEARD, 12)
    assert judged(good, now=177, reading_interval_days=365).state is State.UNHEARD
    stopped = judged(weeks((12, 4.5, 1), (2, 4.5, 0)), now=300)
    assert (stopped.state, stopped.days) == (State.STOPPED, 216)
    assert [note.message.code for note in stopped.notes] == ["maintenance", "silent"]


@pytest.mark.parametrize("key", ["water_level_m", "pumped_m3"])
def test_readings_without_a_usable_count_of_water_do_not_keep_it_green(key):
    good = weeks((12, 4.5, 1))
    falling = [reading(7 * week, **{key: 35 - week}) for week in (13, 14, 15)]
    assert judged(good + falling[:2]).state is State.WORKING
    assert told(judged(good + falling)) == (State.UNJUDGED, 12)


def test_lesser_notes_leave_it_green():
    found = judged(logged(np.full(30, week_m3(4.5)), used_m3=[30] * 30))
    codes = [note.message.code for note in found.notes]
    assert (found.state, codes) == (State.WORKING, ["maintenance", "little-used"])


def test_solar_goes_by_the_sunshine():
    suns = np.array([SUNNY.sun_kwh_m2_per_day[day(7 * w + 3).month - 1] for w in range(36)])
    water_m3 = 7 * 1000 * 0.3 * suns * 3600 / (9810 * 24)
    readings = logged(water_m3)
    states = {of_other("solar", readings[:n], peak_wp=1000).state for n in range(5, 37)}
    assert states == {State.WORKING}
    halved = of_other("solar", logged(water_m3 * np.r_[[1] * 33, [0.5] * 3]), peak_wp=1000)
    assert (*told(halved), halved.evidence[-1].code) == (State.FAILING, 33, "sunshine")
    assert "solar array" in halved.causes[0]


def test_an_engine_goes_by_the_demand_and_by_its_hours():
    steady = np.full(24, 140.0)
    assert of_other("diesel", logged(steady)).state is State.WORKING
    assert told(of_other("diesel", logged(np.r_[steady, [60] * 3]))) == (State.FAILING, 24)
    worn = of_other("diesel", logged(steady, running_hours=[28] * 21 + [56] * 3))
    assert (*told(worn), worn.evidence[-1].code) == (State.FAILING, 21, "running_hours")
    assert worn.people_without_water(100) < 5
    assert of_other("diesel", logged(steady), [event(170, "no-fuel")]).state is State.STOPPED


def test_a_pair_is_failing_with_one_pump_broken_and_stopped_with_both():
    def pair(*events):
        readings = logged(np.full(12, 140.0))
        return of_other("solar", readings, events, second_technology="diesel", peak_wp=500)

    assert pair().state is State.WORKING
    one = pair(event(85, "breakdown", technology="diesel"))
    assert (one.state, one.lacking_share) == (State.FAILING, 0)
    both = pair(event(85, "breakdown"), event(91, "no-fuel", technology="diesel"))
    assert (*told(both), both.lacking_share) == (State.STOPPED, 13, 1)


def test_visits_go_by_people_without_water_times_days():
    def urgency(state, people, days, lacking=0):
        since = date(2020, 1, 1) - timedelta(days)
        return Condition(state, since, days, (), lacking_share=lacking).urgency(people)

    order = [
        urgency(State.STOPPED, 2000, 0, 1),
        urgency(State.FAILING, 100, 29, 0.5),
        urgency(State.DRY, 100, 9, 1),
        urgency(State.UNHEARD, 9000, 90),
        urgency(State.UNJUDGED, 9000, 900),
        urgency(State.WORKING, 9000, 9000),
    ]
    assert sorted(set(order)) == order
