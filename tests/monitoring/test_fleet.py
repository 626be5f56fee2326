from datetime import datetime, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from monitoring.engine.condition import State, judge
from monitoring.engine.description import Built, Happening, Reading
from monitoring.engine.supply import MonthlyClimate
from monitoring.fleet import conditions
from monitoring.installations import charts
from monitoring.installations.stored import history_of
from monitoring.logbooks import logbook
from monitoring.models import InstalledPump
from projects.models import Site
from projects.sites.changes import start_scenario
from tests.api import program
from tests.monitoring import pumps
from tests.pages import text_of

NOW = datetime(2024, 6, 3, 9)


@pytest.fixture(autouse=True)
def _stopped_clock(monkeypatch):
    monkeypatch.setattr(InstalledPump, "clock", lambda *_, **__: NOW)


def ago(days):
    return NOW - timedelta(days)


def read_weekly(pump, shares):
    """Up to today, in 4.5 m/s, in which its rotor lifts 240 m³ a week."""
    readings = [
        Reading(
            at=ago(7 * (len(shares) - week)),
            wind_run_km=2722 * week,
            pumped_m3=240 * sum(shares[:week]),
        )
        for week in range(len(shares) + 1)
    ]
    logbook.add_readings(pump, readings, None)
    return pump


def installed(world, name, people=None, broke_days_ago=None):
    site = start_scenario(world.project.sites.create(name=name, people=people)).site
    pump = logbook.install(site, Built(**pumps.BUILT), None, None)
    if broke_days_ago is not None:
        logbook.add_happening(pump, Happening(at=ago(broke_days_ago), kind="breakdown"), None)
    return pump


def fleet_page(client, world, **query):
    return text_of(client.get(reverse("fleet", args=[world.project.code]), query))


def state_of(pump):
    return conditions.judged_pump(pump).condition.state


def test_visits_are_ordered_by_people_and_days_and_show_both(world, owner):
    read_weekly(installed(world, "Green", 9000), [1] * 8)
    installed(world, "Silent", 9000)
    installed(world, "Hamlet", 40, broke_days_ago=30)
    installed(world, "Town", 1500, broke_days_ago=2)
    installed(world, "Uncounted", broke_days_ago=1)
    page = fleet_page(owner, world)
    names = ["Uncounted", "Town", "Hamlet", "Silent", "Green"]
    assert sorted(set(names), key=page.index) == names
    assert "(30 days) People without water: 40" in page
    assert "3 of 5" in page
    assert "1,540" in page
    assert "leaves out 1 site whose" in page
    assert "Town" not in fleet_page(owner, world, state="working")
    assert "Town" in fleet_page(owner, world, state="nonsense")


def test_every_page_and_the_api_show_the_one_state(world, owner):
    def installations():
        call = program(world.people["editor"])
        return call.get(f"/projects/{world.project.code}/installations")["items"]

    Site.objects.filter(pk=world.site.pk).update(people=300)
    pump = read_weekly(pumps.install(world), [1] * 12 + [0] * 22)
    (listed,) = installations()
    told = listed["condition"]
    assert (told["state"], told["since"]) == ("stopped", f"{ago(154):%F}")
    assert (told["days"], told["people_without_water"]) == (154, 300)
    assert "lifted no water" in told["evidence"][0]
    pages = {"fleet": world.project, "installation": world.scenario, "logbook": pump}
    for name, row in pages.items():
        page = text_of(owner.get(reverse(name, args=[row.code])))
        assert "Stopped Since" in page
        assert f"(154 days) People without water: 300 {told['evidence'][0]}" in page
    logbook.set_status(world.site, "retired", None)
    (listed,) = installations()
    assert listed["condition"] is None


def test_without_a_wind_meter_the_sites_climate_is_the_measure(world):
    with_climate, without = pumps.install(world), installed(world, "No inputs")
    for pump in (with_climate, without):
        readings = [Reading(at=ago(7 * (60 - w)), pumped_m3=20 * w) for w in range(61)]
        logbook.add_readings(pump, readings, None)
    assert (state_of(with_climate), state_of(without)) == (State.FAILING, State.UNJUDGED)
    InstalledPump.objects.update(prediction=None)
    assert state_of(with_climate) is State.FAILING


def test_a_stored_review_follows_every_change_to_the_logbook(world):
    pump = read_weekly(installed(world, "Well"), [1] * 8)
    assert conditions.judged_pump(pump).condition == judge(history_of(pump), MonthlyClimate())
    assert conditions.judged_pump(pump).condition == judge(history_of(pump), MonthlyClimate())
    last, user = pump.readings.last(), world.people["editor"]
    logbook.correct(last, last.part.model_copy(update={"pumped_m3": 240 * 7}), "Slip", user)
    assert state_of(pump) is State.STOPPED
    logbook.correct(pump.readings.last(), None, "Slip", user)
    assert state_of(pump) is State.WORKING
    InstalledPump.objects.update(rotor_diameter_m=9)
    assert state_of(pump) is State.FAILING
    logbook.add_happening(pump, Happening(at=ago(1), kind="dry-well"), None)
    assert state_of(pump) is State.DRY


def test_the_pages_queries_do_not_grow_with_the_fleet(world, owner, monkeypatch):
    def queries():
        with CaptureQueriesContext(connection) as made:
            fleet_page(owner, world)
        return len(made)

    read_weekly(pumps.install(world), [1] * 4)
    fleet_page(owner, world)
    InstalledPump.objects.update(make="Changed")
    first, again = queries(), queries()
    for number in range(12):
        read_weekly(installed(world, f"Well {number}", broke_days_ago=3), [1] * 4)
    InstalledPump.objects.update(make="Changed again")
    assert queries() == first
    monkeypatch.setattr(conditions, "review", lambda *_: pytest.fail("It was judged again."))
    assert queries() == again < first


def test_a_page_that_runs_out_of_time_says_so_and_carries_on(world, owner, monkeypatch):
    monkeypatch.setattr(conditions, "PAGE_SECONDS", -1)
    for name in "ABC":
        installed(world, name)
    assert "2 logbooks have not been processed yet" in fleet_page(owner, world)
    assert "1 logbook has not been processed yet" in fleet_page(owner, world)
    assert "not complete" not in fleet_page(owner, world)


def test_a_chart_over_time_waits_for_its_second_point():
    def titles(count):
        readings = [pumps.reading(7 * n, pumped_m3=90 * n, running_hours=n) for n in range(count)]
        history = pumps.history(readings, technology="diesel")
        output = charts.output_charts(history.long.periods, history.built, None)
        return [chart.title for chart in (*output, *charts.engine_charts(history.long))]

    assert titles(2) == []
    assert titles(3) == ["Output over time", "Running hours over time"]


def test_a_retired_pumps_logbook_says_so(world, owner):
    pump = installed(world, "Old")
    assert "Retired" not in text_of(owner.get(pump.get_absolute_url()))
    logbook.set_status(pump.site, Site.Status.RETIRED, None)
    assert "Old Retired" in text_of(owner.get(pump.get_absolute_url()))
