"""The climate action against a stand-in for NASA POWER. Nothing here calls the real service."""

import itertools
from datetime import date, timedelta
from email.utils import format_datetime

import pytest
from django.utils import timezone

from common.engine import limits
from exchange.climate.jobs import GetClimate
from projects.jobs import runner, turns
from projects.jobs.queue import cancel
from projects.models import Chunk, Installation, Project
from projects.models.rates import Tally
from projects.sites.changes import create_project, start_scenario
from sizing.models import SiteSun, SiteWind
from sizing.models.records import FetchedYear, WindRecord
from sizing.records import fetching
from sizing.records.power import PowerCell, PowerClient, last_whole_years
from tests.hourly_sites import work
from tests.pages import text_of
from tests.power import CUT, STALL, TRICKLE, mean_wind_m_s, power  # noqa: F401

DODOMA, SINGIDA = (-6.17, 35.74), (-4.82, 34.75)
YEAR = last_whole_years(date.today())[-1]
ALL_MONTHS = range(1, 13)


@pytest.fixture
def service(power):  # noqa: F811
    return power


def causes(report):
    return {row["name"]: row["why"]["code"] for row in report["named"]}


def time_passes():
    past = timezone.now() - timedelta(seconds=1)
    Chunk.objects.update(held_until=past)
    Tally.objects.update(ends_at=past)


def seconds_put_off(job):
    return (job.chunks.first().held_until - timezone.now()).total_seconds()


@pytest.mark.parametrize(
    ("point", "centre"),
    [
        ((31.03, 61.49), (31, 61.25)),
        ((-6.24, 35.93), (-6, 35.625)),
        ((-6.26, 35.94), (-6.5, 36.25)),
        ((-16.8, 179.9), (-17, -180)),
        ((-16.8, -179.9), (-17, -180)),
    ],
)
def test_a_point_is_in_the_cell_with_the_nearest_centre(point, centre):
    assert PowerCell.of(*point) == centre


def test_a_year_is_asked_for_only_once_it_is_published():
    assert last_whole_years(date(2025, 2, 1)) == range(2014, 2024)
    assert last_whole_years(date(2025, 9, 1)) == range(2015, 2025)


def test_each_cell_is_asked_for_once_in_the_whole_organisation(
    world, service, add, get_climate, monkeypatch
):
    monkeypatch.setattr(GetClimate, "A_CHUNK", 2)
    points = [DODOMA, SINGIDA, (-6.2, 35.5), (-5.9, 35.9)]
    scenarios = [add(f"Well {n}", *point) for n, point in enumerate(points)]
    assert get_climate()["done"] == 4
    assert service.asked == [(-6, 35.625, YEAR), (-5, 35, YEAR)]
    assert service.queries[0] == {
        "parameters": "WS10M,WD10M,WS50M,WD50M,T2M,ALLSKY_SFC_SW_DWN",
        "community": "RE",
        "latitude": "-6.0000",
        "longitude": "35.6250",
        "start": f"{YEAR}0101",
        "end": f"{YEAR}1231",
        "format": "CSV",
        "time-standard": "UTC",
    }
    for scenario, point in zip(scenarios, points, strict=True):
        means = SiteWind.of(scenario).monthly_mean_m_s
        assert means == pytest.approx([mean_wind_m_s(*point)] * 12, abs=0.002)
    assert mean_wind_m_s(*DODOMA) != mean_wind_m_s(*SINGIDA)

    owner = world.people["owner"]
    other = create_project(Project(organisation=world.organisation, name="Next"), owner)
    there = start_scenario(other.sites.create(name="Spring", latitude_deg=-5, longitude_deg=35.1))
    GetClimate.start(other, owner, [there.pk])
    work()
    assert SiteWind.of(there).record == SiteWind.of(scenarios[1]).record
    assert (len(service.asked), WindRecord.objects.count()) == (2, 2)
    assert not FetchedYear.objects.exists()


def test_requests_keep_their_distance_whichever_job_sends_them(
    world, service, add, project, monkeypatch
):
    monkeypatch.setattr("sizing.records.power.GAP_SECONDS", 0.6)
    monkeypatch.setattr("sizing.records.cells.TURN_SECONDS", 0)
    service.ask_for(years=2)
    service.script = [None, 422, 422]
    for scenario in (add("Dodoma", *DODOMA), add("Singida", *SINGIDA)):
        GetClimate.start(project, world.people["owner"], [scenario.pk])
    work()
    assert [latitude for latitude, _, _ in service.asked] == [-6, -5, -6]
    assert min(b - a for a, b in itertools.pairwise(service.times)) > 0.45


@pytest.mark.parametrize("as_date", [False, True])
def test_too_many_requests_stop_every_job_for_as_long_as_the_service_says(
    world, owner, service, add, project, start, as_date
):
    until = format_datetime(timezone.now() + timedelta(seconds=300), usegmt=True)
    service.script = [(429, until if as_date else 300)]
    add("Dodoma", *DODOMA)
    first = start()
    second = GetClimate.start(project, world.people["owner"], [add("Singida", *SINGIDA).pk])
    work()
    assert len(service.asked) == 1
    assert [290 < seconds_put_off(job) <= 300 for job in (first, second)] == [True, True]
    assert "too many requests. The job will wait" in text_of(owner.get(project.get_absolute_url()))
    cancel([second])
    time_passes()
    work()
    first.refresh_from_db()
    assert (first.result["done"], len(service.asked)) == (1, 2)


def test_the_waits_grow_and_end(service, add, start, monkeypatch):
    monkeypatch.setattr("sizing.records.power.RETRY_SECONDS", (10, 40))
    service.then = 503
    add("Dodoma", *DODOMA)
    job, waits = start(), []
    for _ in range(2):
        work()
        waits.append(round(seconds_put_off(job), -1))
        time_passes()
    work()
    job.refresh_from_db()
    assert (waits, len(service.asked)) == ([10, 40], 3)
    assert causes(job.result) == {"Dodoma": "power-error"}


def test_a_wait_of_hours_is_not_sat_out(service, add, get_climate):
    service.script = [(429, 7200)]
    add("Dodoma", *DODOMA)
    for _ in range(2):
        assert causes(get_climate()) == {"Dodoma": "power-busy"}
    assert len(service.asked) == 1


def test_failures_that_pass_cost_only_their_own_requests(service, add, get_climate, monkeypatch):
    monkeypatch.setattr(limits, "POWER_SECONDS", 0.7)
    service.ask_for(years=2)
    service.script = [STALL, 429, 500, None, CUT, TRICKLE, 504]
    scenario = add("Dodoma", *DODOMA)
    assert get_climate()["done"] == 1
    assert [year for _, _, year in service.asked] == [YEAR - 1] * 4 + [YEAR] * 4
    assert SiteWind.of(scenario).measured_years == 2


def test_a_job_that_gives_up_keeps_its_cells_and_years(service, add, get_climate, monkeypatch):
    monkeypatch.setattr(GetClimate, "A_CHUNK", 2)
    service.ask_for(years=2)
    service.script, service.then = [None] * 3, 502
    add("Dodoma", *DODOMA), add("Singida", *SINGIDA), add("Singida East", -4.9, 35)
    report = get_climate()
    assert causes(report) == {"Singida": "power-error", "Singida East": "power-error"}
    assert (report["done"], len(service.asked)) == (1, 3 + 5)
    service.then, service.queries[:] = None, []
    assert get_climate()["done"] == 3
    assert service.asked == [(-5, 35, YEAR)]


def test_a_killed_workers_years_are_not_asked_for_again(service, add, start, monkeypatch):
    service.ask_for(years=2)
    scenario, ask = add("Dodoma", *DODOMA), PowerClient.year_csv

    def dying(self, cell, year, while_waiting):
        if year == YEAR:
            raise SystemExit
        return ask(self, cell, year, while_waiting)

    start()
    with monkeypatch.context() as patched:
        patched.setattr(PowerClient, "year_csv", dying)
        with pytest.raises(SystemExit):
            work()
    turns.take(fetching.lane_of(PowerCell.of(*DODOMA)), 60)
    Chunk.objects.update(held_until=None)
    work()
    assert len(service.asked) == 1, "The dead worker's request may still be under way."
    time_passes()
    work()
    assert [year for _, _, year in service.asked] == [YEAR - 1, YEAR]
    assert SiteWind.of(scenario).measured_years == 2


def test_a_waiting_job_holds_no_worker_and_no_later_chunk_overtakes(
    service, add, start, monkeypatch
):
    monkeypatch.setattr(GetClimate, "A_CHUNK", 1)
    add("Dodoma", *DODOMA), add("Singida", *SINGIDA)
    service.then = (503, 60)
    job = start()
    work()
    assert runner.claim() is None
    assert job.chunks.last().held_until is None
    assert list(job.chunks.values_list("attempts", "done")) == [(0, False), (0, False)]


def test_fill_values_never_become_wind_sunshine_or_temperature(service, add, get_climate):
    service.ask_for(years=2)
    everything = ("WS10M", "WS50M", "T2M", "ALLSKY_SFC_SW_DWN")

    def filled(query):
        if query["latitude"] == "-5.0000":
            return dict.fromkeys(["ALLSKY_SFC_SW_DWN", "T2M"], ALL_MONTHS)
        return dict.fromkeys(everything, (3, 4)) if int(query["start"][:4]) == YEAR else {}

    service.filled = filled
    gappy, dark = add("Dodoma", *DODOMA), add("Singida", *SINGIDA)
    report = get_climate()
    wind = SiteWind.of(gappy)
    assert wind.monthly_mean_m_s == pytest.approx([mean_wind_m_s(*DODOMA)] * 12, abs=0.002)
    assert wind.record.horizontal_kwh_m2_per_day == [5.4] * 12
    assert SiteSun.of(gappy).air_temperature_celsius == [27] * 12
    sun = SiteSun.of(dark)
    assert (sun.has_starting_sunshine, sun.air_temperature_celsius) == (True, None)
    assert report["remarks"]["no-sun"]["names"] == report["remarks"]["no-air"]["names"]
    assert report["remarks"]["no-sun"]["names"] == ["Singida"]


@pytest.mark.parametrize(("months", "code"), [(ALL_MONTHS, "power-empty"), ([7], "empty-cell")])
def test_an_empty_cell_is_named_and_not_kept(service, add, get_climate, monkeypatch, months, code):
    monkeypatch.setattr(GetClimate, "A_CHUNK", 1)
    service.filled = lambda query: dict.fromkeys(["WS10M", "WS50M"], months)
    scenario, _ = add("Dodoma", *DODOMA), add("Dodoma West", -6.1, 35.5)
    assert causes(get_climate()) == {"Dodoma": code, "Dodoma West": code}
    assert len(service.asked) == 1
    assert SiteWind.of(scenario) is None
    assert (WindRecord.objects.count(), FetchedYear.objects.count()) == (0, 0)


@pytest.mark.parametrize(
    ("reply", "code", "requests"),
    [
        (422, "power-error", 2),
        (403, "power-error", 1),
        (b"<html>Sign in</html>", "power-not-a-table", 1),
        (bytes(1_000_001), "power-too-large", 1),
    ],
    ids=["unprocessable", "forbidden", "portal", "large"],
)
def test_a_refusal_that_will_not_pass_is_not_repeated(
    service, add, get_climate, monkeypatch, reply, code, requests
):
    monkeypatch.setattr(limits, "POWER_ANSWER_BYTES", 1_000_000)
    service.then = reply
    add("Dodoma", *DODOMA), add("Singida", *SINGIDA)
    assert causes(get_climate()) == {"Dodoma": code, "Singida": code}
    assert len(service.asked) == requests


def test_being_offline_is_said_plainly(owner, project, service, add, get_climate):
    service.shutdown()
    service.server_close()
    add("Dodoma", *DODOMA)
    get_climate()
    page = text_of(owner.get(project.get_absolute_url()))
    assert "Dodoma: NASA POWER can't be reached: this server may be offline. The data" in page


def test_an_administrator_can_turn_it_off_even_for_a_waiting_job(service, add, start):
    add("Dodoma", *DODOMA)
    job = start()
    Installation.get()
    Installation.objects.update(fetching_enabled=False)
    work()
    job.refresh_from_db()
    assert (causes(job.result), service.asked) == ({"Dodoma": "fetching-off"}, [])
