"""Marks of sites whose system could change, against entering each end and asking again."""

import pytest
from django.urls import reverse

from common.text.quantities import say
from economics.engine.systems.recommend import recommend
from exchange.models.shortlist import AssumptionCheck, ShortlistCriteria
from exchange.shortlist.choosing import shortlist_of
from exchange.shortlist.engine.outcomes import Check, Trial
from exchange.shortlist.engine.trials import check
from exchange.shortlist.marks import mark_of
from projects.jobs.queue import cancel
from sizing.engine.hourly.weather import Weather
from tests.answered import answered, hamlet, options, rated
from tests.hourly_sites import gusty_wind, series, work
from tests.pages import text_of

WIND, DEMAND, YIELD = "wind.monthly_mean_m_s", "water.demand_m3_per_day", "well.yield_m3_per_hour"
SOLAR, DIESEL = options()[1:3]
MILL = rated("Wind pump", "wind", "rotor_m2", 150)


def best(site, record=None):
    system = recommend(site, record, explain=False).answer
    return (system.name, pytest.approx(system.investment)) if system else (None, None)


def checked(site, record=None):
    return check(site, recommend(site, record, explain=False), record)


def found(result):
    return [(trial.system, trial.investment) for trial in result.trials]


def test_modelled_wind_is_tried_a_quarter_lower_and_higher_in_its_record():
    gusts = gusty_wind(2)

    def windy(factor):
        wind = {"monthly_mean_m_s": 5 * factor, "modelled": True}
        record = series(gusts.times, factor * gusts.channels[0].speed_m_s)
        return hamlet(option=[MILL, rated("Solar pump", "solar", "peak_wp", 3)], wind=wind), record

    result = checked(*windy(1))
    assert found(result) == [best(*windy(0.75)), best(*windy(1.25))]
    assert result.trials[0].system != result.trials[1].system
    assert (result.could_change, result.measure_first) == (True, WIND)


def well(yield_m3_per_hour, demand=15, assumed=(YIELD, DEMAND), option=(SOLAR,), **more):
    return hamlet(
        option=list(option),
        water={"demand_m3_per_day": demand},
        well={"yield_m3_per_hour": yield_m3_per_hour},
        assumed={"inputs": list(assumed)},
        **more,
    )


def test_a_yield_that_could_leave_no_system_is_measured_first():
    result = checked(well(2.4))
    ends = well(2.4, 7.5), well(2.4, 22.5), well(1.2), well(4.8)
    assert found(result) == [best(site) for site in ends]
    mark = mark_of(result, "USD")
    assert (mark.state, say(mark.label)) == ("could_change", "The target might not be met")
    assert say(mark.findings[0]) == "Well yield 50% lower: no system would meet the target."
    assert not mark.worst_case
    assert "pumping test" in say(mark.measure_first)


def test_inputs_that_change_nothing_alone_are_tried_together():
    result = checked(well(3, option=(SOLAR, DIESEL)))
    assert [trial.changes_system for trial in result.trials] == [False] * 4 + [True]
    assert result.trials[-1].factors == {DEMAND: 1.5, YIELD: 0.5}
    assert found(result)[-1] == best(well(1.5, 22.5, option=(SOLAR, DIESEL)))
    mark = mark_of(result, "USD")
    assert (mark.could_change, mark.worst_case) == (True, True)
    assert say(mark.label) == "The best system changes only in the worst case"


def test_a_system_that_holds_is_marked_only_for_its_cost():
    mark = mark_of(checked(well(30, assumed=(YIELD, DEMAND, "use"))), "USD")
    assert (mark.state, "cost is uncertain" in say(mark.label)) == ("holds", True)
    assert "Count the people" in say(mark.measure_first)
    assert "Use of the water is also assumed" in say(mark.findings[-1])
    steady = mark_of(checked(well(30, assumed=(YIELD,))), "USD")
    assert (steady.state, steady.measure_first, steady.findings) == ("holds", None, ())


def test_an_end_below_the_wells_bottom_is_moved_back():
    water = {"pumping_height_m": None, "static_level_m": 20}
    assumed = {"inputs": ["water.static_level_m"]}
    site = hamlet(option=[SOLAR], water=water, well={"depth_m": 26}, assumed=assumed)
    assert [list(trial.factors.values()) for trial in checked(site).trials] == [[0.5], [1.25]]


def test_a_picked_system_stands_while_the_best_is_the_same():
    result = checked(well(30, assumed=(DEMAND,), option=(SOLAR, DIESEL | {"chosen": True})))
    assert [(t.system, t.changes_system) for t in result.trials] == [("Diesel pump", False)] * 2


def test_a_change_of_system_is_graver_than_a_change_of_cost():
    dearer, other = Trial({DEMAND: 1.5}, False, "A", 190), Trial({WIND: 1.25}, True, "B", 101)
    result = Check(100, (dearer, Trial({YIELD: 0.5}, False, "A", 119), other))
    assert (result.telling, result.measure_first) == ([other, dearer], WIND)


def test_the_quick_search_has_the_year_of_median_wind():
    gusts = gusty_wind(3)
    by_year = {"2021": 2, "2022": 0.5, "2023": 1}
    factors = [by_year[year] for year in gusts.times.astype("datetime64[Y]").astype(str)]
    record = series(gusts.times, gusts.channels[0].speed_m_s * factors)
    year = Weather.of(hamlet(), record, 100).middling_year
    assert (str(year.hours.times[0]), year.hours.speed_m_s.shape) == ("2023-01-01T00", (1, 8760))


def test_the_page_has_its_sites_checked_once_by_a_job(world, owner):
    answered(world, well(2.4))
    url = reverse("shortlist", args=[world.project.code])
    jobs = world.project.jobs.filter(kind="shortlist-check")
    owner.get(url)
    assert not jobs.exists()
    ShortlistCriteria.objects.create(project=world.project, count=1)
    assert all("Being checked" in text_of(owner.get(url)) for _ in range(2))
    cancel([jobs.get()])
    assert all("Not checked" in text_of(owner.get(url)) for _ in range(2))
    owner.post(url, {"count": 2, "aim": "value"}, follow=True)
    work()
    assert "First step: Measure the well yield" in text_of(owner.get(url))
    assert b"could_change,Measure the well yield" in owner.get(url, {"download": "csv"}).content
    assert (jobs.count(), AssumptionCheck.objects.count()) == (2, 1)
    answered(world, well(2.4, assumed=()))
    assert shortlist_of(world.project).lines[0].mark.state == "nothing_assumed"


def test_a_check_that_breaks_down_is_shown_and_not_repeated(owner, project, add, ask):
    add("Unreadable", snapshot={"assumed": {"inputs": [YIELD]}})
    ask(count=1)
    url = reverse("shortlist", args=[project.code])
    owner.get(url)
    work()
    assert "The check failed" in text_of(owner.get(url))
    assert project.jobs.count() == 1
