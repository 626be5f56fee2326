"""Entries' times: zones, the future, and a pump's retirement, by every way into the logbook."""

from datetime import UTC, datetime, timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from monitoring.installations.stored import history_of
from monitoring.logbooks import logbook
from monitoring.models import InstalledPump
from projects.models import Site
from projects.models.activity import Event
from tests.api import faults, program
from tests.imports import press, send
from tests.monitoring import pumps
from tests.pages import errors, form_values, submit, text_of


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    """It is 06:00 UTC on 10 March 2021, until a test sets `now`."""

    class Clock:
        now = datetime(2021, 3, 10, 6, tzinfo=UTC)

    monkeypatch.setattr(timezone, "now", lambda: Clock.now)
    return Clock


@pytest.fixture
def pump(world):
    Site.objects.update(latitude_deg=None, longitude_deg=None, utc_offset_hours=None)
    return pumps.install(world)


def at(name, row):
    return reverse(name, args=[row.code])


def report(client, pump, kind, moment, offset="", **typed):
    url = at("happening-new", pump)
    return errors(submit(client, url, kind=kind, at=moment, utc_offset_hours=offset, **typed))


def test_without_a_zone_no_time_is_offered_as_the_sites(owner, pump):
    assert form_values(owner.get(at("happening-new", pump)))["at"] == ""
    Site.objects.update(utc_offset_hours=5.75)
    assert form_values(owner.get(at("reading-new", pump)))["at"] == "2021-03-10 11:45:00"


def test_coordinates_give_the_zone(owner, pump):
    Site.objects.update(latitude_deg=-1.29, longitude_deg=36.82)
    assert form_values(owner.get(at("reading-new", pump)))["at"] == "2021-03-10 09:00:00"


def test_two_phones_in_two_zones_write_on_one_clock(owner, pump):
    assert not report(owner, pump, "breakdown", "2021-03-10T07:00", "3")
    assert not report(owner, pump, "repair", "2021-03-10T05:30", "0")
    (stop,) = history_of(pump).breakdowns
    assert (stop.start, stop.end) == (datetime(2021, 3, 10, 7), datetime(2021, 3, 10, 8, 30))


def test_a_repair_follows_its_breakdown_when_the_site_gets_a_zone_in_between(owner, pump):
    report(owner, pump, "breakdown", "2021-03-10T07:00", "3")
    Site.objects.update(utc_offset_hours=-6)
    assert not report(owner, pump, "repair", "2021-03-10T00:00", "-6")
    (stop,) = history_of(pump).breakdowns
    assert (stop.end - stop.start, stop.goes_on) == (timedelta(hours=2), False)


def test_a_repair_follows_a_breakdown_that_was_timed_by_an_unknown_clock(owner, pump, clock):
    report(owner, pump, "breakdown", "2021-03-10T06:00")
    pump.happenings.update(created_at=clock.now)
    clock.now += timedelta(hours=3)
    assert not report(owner, pump, "repair", "2021-03-10T03:00", "-6")
    (stop,) = history_of(pump).breakdowns
    assert (stop.end - stop.start, stop.goes_on) == (timedelta(hours=3), False)


def test_a_repair_that_ends_no_breakdown_is_questioned(owner, pump):
    assert "not logged as broken down" in report(owner, pump, "repair", "2021-03-09T06:00")["kind"]
    report(owner, pump, "breakdown", "2021-03-10T09:00")
    found = report(owner, pump, "repair", "2021-03-10T06:00")
    assert "earlier than the breakdown of 2021-03-10 09:00" in found["at"]
    assert not report(owner, pump, "repair", "2021-03-10T09:30")
    url = pump.happenings.get(kind="repair").correcting_url
    assert (
        "earlier than the" in errors(submit(owner, url, at="2021-03-10T08:00", reason="Slip"))["at"]
    )
    assert not report(owner, pump, "repair", "2021-03-09T06:00", insist="on")
    assert pump.happenings.count() == 3


def test_a_program_may_log_a_lone_repair_but_not_one_before_the_open_breakdown(world, pump):
    call, events = program(world.people["field"]), f"/installations/{pump.code}/events"
    repair = {"at": "2021-03-01T06:00", "kind": "repair"}
    assert (
        "not logged as broken down"
        in faults(call("POST", f"{events}?insist=false", repair))["kind"]
    )
    assert call("POST", events, repair).status_code == 201
    call("POST", events, {"at": "2021-03-05T09:00", "kind": "breakdown", "utc_offset_hours": 3})
    early = {"at": "2021-03-05T07:00", "kind": "repair"}
    assert "still count as broken down" in faults(call("POST", events, early))["at"]
    made = call("POST", events, early | {"utc_offset_hours": 0}).json()
    assert made["event"]["at"] == "2021-03-05T10:00:00"


def ways_in(world, client, pump):
    """For each way, a function that gives why a reading at some time is refused, or nothing."""
    first = logbook.add_readings(pump, [pumps.reading(0, water_level_m=20)], None)[0]

    def form(moment):
        return errors(submit(client, at("reading-new", pump), at=moment, water_level_m="21"))

    def correction(moment):
        return errors(submit(client, first.correcting_url, at=moment, reason="Wrong day"))

    def file(moment):
        page = send(client, at("readings-import", pump), f"date,water_level_m\n{moment},21")
        if page.context["ready"]:
            press(client, page, "import")
            return {}
        return {"at": text_of(page)}

    def api(moment):
        body = {"readings": [{"at": moment, "water_level_m": 21}], "insist": True}
        sent = program(world.people["editor"])("POST", f"/installations/{pump.code}/readings", body)
        return {} if sent.status_code == 201 else faults(sent)

    return {"form": form, "correction": correction, "file": file, "api": api}


WAYS = ("form", "correction", "file", "api")


@pytest.mark.parametrize("way", WAYS)
def test_tomorrows_reading_is_refused(world, owner, pump, way, clock):
    Site.objects.update(utc_offset_hours=3)
    clock.now = datetime(2021, 3, 10, 15, tzinfo=UTC)
    refusal = ways_in(world, owner, pump)[way]
    assert "is in the future" in refusal("2021-03-11T06:00")["at"]
    assert pump.readings.get().at.year == 2020
    assert not refusal("2021-03-10T18:00")
    assert pump.readings.last().at.year == 2021


@pytest.mark.parametrize("way", WAYS)
def test_a_retired_pump_takes_only_what_was_read_before(world, owner, pump, way, clock):
    Site.objects.update(utc_offset_hours=3)
    refusal = ways_in(world, owner, pump)[way]
    logbook.set_status(world.site, "retired", None)
    Event.objects.all().delete()
    clock.now += timedelta(days=3)
    assert "retired on" in refusal("2021-03-10T09:05")["at"]
    assert not refusal("2021-03-10T08:55")
    assert pump.readings.last().at.year == 2021


def test_a_pump_that_was_retired_by_other_means_goes_by_the_history(world, owner, pump, clock):
    Site.objects.update(utc_offset_hours=0)
    logbook.set_status(world.site, "retired", None)
    InstalledPump.objects.update(retired_at=None)
    Event.objects.update(created_at=datetime(2021, 2, 1, tzinfo=UTC))
    assert "retired on Feb. 1, 2021" in report(owner, pump, "breakdown", "2021-02-02T09:00")["at"]
    assert not report(owner, pump, "operation", "2021-02-02T09:00", transport_cost="40")
    logbook.set_status(world.site, "installed", None)
    assert not report(owner, pump, "breakdown", "2021-02-02T09:00")


def test_without_a_zone_a_reading_near_the_retirement_is_questioned(world, owner, pump):
    logbook.set_status(world.site, "retired", None)
    Event.objects.all().delete()
    url, typed = at("reading-new", pump), {"at": "2021-03-10T08:00", "pumped_m3": "5"}
    assert "is not certain" in errors(submit(owner, url, **typed))["at"]
    assert submit(owner, url, **typed, insist="on").status_code == 302


def test_a_row_without_a_time_may_be_todays_before_noon(owner, pump):
    Site.objects.update(utc_offset_hours=0)
    url = at("readings-import", pump)
    assert "is in the future" in text_of(send(owner, url, "date,pumped_m3\n2021-03-11,5"))
    press(owner, send(owner, url, "date,pumped_m3\n2021-03-10,5"), "import")
    assert pump.readings.count() == 1


def test_a_stop_cannot_end_in_the_future(world, owner, pump):
    Site.objects.update(utc_offset_hours=3)
    late = report(owner, pump, "breakdown", "2021-03-10T08:00", stopped_hours="6")
    assert "would end in the future" in late["stopped_hours"]
    assert report(owner, pump, "furled", "2021-03-10T08:00", "3", stopped_hours="2")
    assert not report(owner, pump, "breakdown", "2021-03-10T08:00", stopped_hours="1")
    url = pump.happenings.get().correcting_url
    assert "stopped_hours" in errors(submit(owner, url, stopped_hours="6", reason="Longer"))
    body = {"at": "2021-03-10T08:30", "kind": "furled", "stopped_hours": 6}
    sent = program(world.people["field"])("POST", f"/installations/{pump.code}/events", body)
    assert "stopped_hours" in faults(sent)


def test_an_installation_is_neither_in_the_future_nor_after_its_entries(world, owner):
    url, body = (
        at("installation-edit", world.scenario),
        pumps.BUILT | {"installed_on": "2062-01-01"},
    )
    assert "in the future" in errors(submit(owner, url, installed_on="2062-01-01"))["installed_on"]
    sent = program(world.people["editor"])("POST", f"/sites/{world.site.code}/installation", body)
    assert "in the future" in faults(sent)["installed_on"]
    logbook.add_readings(pumps.install(world), [pumps.reading(0, pumped_m3=1)], None)
    assert "in the future" in errors(submit(owner, url, installed_on="2062-01-01"))["installed_on"]
    assert "2020-01-06" in errors(submit(owner, url, installed_on="2020-02-01"))["installed_on"]
