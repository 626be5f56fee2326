"""Roll-overs, and changing a meter's unit or the logbook's currency."""

from decimal import Decimal

import pytest
from django.urls import reverse

from monitoring.engine.summary import summarise
from monitoring.installations.stored import history_of
from monitoring.logbooks import logbook
from monitoring.models import InstalledPump
from tests.api import faults, program
from tests.imports import press, send
from tests.monitoring import pumps
from tests.pages import errors, submit, text_of


def at(name, row):
    return reverse(name, args=[row.code])


def totals(pump):
    whole = summarise(history_of(pump))
    return whole.pumped_m3, whole.used_m3


@pytest.fixture
def pump(world):
    installed = pumps.install(world, windmill_cost=1000)
    logbook.add_readings(installed, [pumps.reading(0, pumped_m3=9950, used_m3=685)], None)
    return installed


@pytest.fixture
def edit(world, owner):
    return lambda **typed: submit(owner, at("installation-edit", world.scenario), **typed)


def test_one_counters_roll_over_doesnt_cover_a_slip_in_another(owner, pump):
    # 69 is a slip for 690. As a roll-over it would be 69 + 1000 - 685 = 384 m³.
    url, typed = at("reading-new", pump), {"at": "2020-01-13T09:00", "pumped_m3": "30"}
    found = errors(submit(owner, url, **typed, used_m3="69", pumped_rolled_over="on"))
    assert found.keys() == {"used_m3", "used_rolled_over"}
    assert "used_m3" in errors(submit(owner, url, **typed, used_m3="69", rolled_over="on"))
    submit(owner, url, **typed, used_m3="69", pumped_rolled_over="on", insist="on")
    assert totals(pump) == (80, None)
    submit(owner, pump.readings.last().correcting_url, used_rolled_over="on", reason="It did")
    assert totals(pump) == (80, 384)


def test_a_file_or_a_program_must_name_the_counters_if_two_run_backwards(world, owner, pump):
    later = {"at": "2020-01-13T09:00", "pumped_m3": 30, "used_m3": 69, "rolled_over": True}
    call = program(world.people["editor"])
    sent = call("POST", f"/installations/{pump.code}/readings", {"readings": [later]})
    assert faults(sent).keys() == {"pumped_m3", "used_m3"}
    url, row = at("readings-import", pump), "\n2020-01-13 09:00,30,69,yes"
    page = send(owner, url, f"date,pumped_m3,used_m3,rolled_over{row}")
    assert "for each counter" in text_of(page)
    assert not page.context["ready"]
    press(owner, send(owner, url, f"date,pumped_m3,used_m3,pumped_rolled_over{row}"), "import")
    assert totals(pump) == (80, None)


def test_a_stored_tick_for_every_counter_keeps_its_meaning(owner, pump):
    row = pump.readings.create(at="2020-01-13T09:00Z", pumped_m3=30, used_m3=69, rolled_over=True)
    assert not errors(submit(owner, row.correcting_url, note="Windy", reason="A note"))
    assert totals(pump) == (80, 384)


def test_they_were_litres_all_along(owner, pump, edit):
    content = "date,pumped_m3\n2020-01-13 09:00,9990"
    press(owner, send(owner, at("readings-import", pump), content), "import")
    asked = edit(water_unit="l")
    assert "Readings in the old unit: 2." in errors(asked)["water_unit"]
    assert "9990 m³ becomes 9990 l" in text_of(asked)
    assert "9990 m³ is shown as 9990000 l" in text_of(asked)
    assert "water_unit" in errors(edit(water_unit="gal", water_unit_change="all-along:l"))
    assert InstalledPump.objects.get().water_unit == "m3"

    edit(water_unit="l", water_unit_change="all-along:l")
    assert list(pump.readings.values_list("pumped_m3", "used_m3")) == [(9.95, 0.685), (9.99, None)]
    assert [made.before["pumped_m3"] for made in pump.corrections.all()] == [9950, 9990]
    assert "correction is kept" in text_of(send(owner, at("readings-import", pump), content))


def test_a_replaced_meter_keeps_the_volumes_and_their_roll_overs(pump, edit):
    later = [
        pumps.reading(7, pumped_m3=30, pumped_rolled_over=True),
        pumps.reading(14, pumped_m3=90),
    ]
    logbook.add_readings(pump, later, None)
    edit(water_unit="gal", water_unit_change="replaced:gal")
    assert InstalledPump.objects.get().water_unit == "gal"
    assert totals(pump)[0] == 140


def test_a_meter_that_was_never_read_changes_its_unit_without_a_question(pump, edit):
    assert edit(wind_run_unit="mi").status_code == 302


def test_the_installations_own_costs_are_not_relabelled_unasked(pump, edit):
    assert "costs are recorded in USD" in errors(edit(currency="kes"))["currency"]
    assert "currency" in errors(edit(currency="kes", exchange_rate="130", relabel="on"))
    assert "exchange_rate" in errors(edit(currency="kes", exchange_rate="-1"))
    assert "exchange_rate" in errors(edit(currency="kes", exchange_rate="much"))
    assert InstalledPump.objects.get().currency == "USD"
    edit(currency="kes", relabel="on")
    assert InstalledPump.objects.values_list("currency", "windmill_cost").get() == ("KES", 1000)


def test_an_exchange_rate_converts_every_cost_but_those_typed_with_it(world, pump, edit):
    kept, gone = (
        logbook.add_happening(pump, pumps.event(day, "maintenance", parts_cost=12.5), None)
        for day in (1, 2)
    )
    logbook.correct(gone, None, "Wrong pump", world.people["owner"])
    assert (
        "too large"
        in errors(edit(currency="kes", exchange_rate="9000000000000", windmill_cost="1"))[
            "currency"
        ]
    )
    assert InstalledPump.objects.get().currency == "USD"
    edit(currency="kes", exchange_rate="130", tank_cost="5000")
    pump.refresh_from_db()
    assert (pump.currency, pump.windmill_cost, pump.tank_cost) == ("KES", 130_000, 5000)
    assert [row.parts_cost for row in pump.happenings.all()] == [Decimal(1625)] * 2
    assert kept.corrections.get().reason == "Converted from USD to KES at 130"
