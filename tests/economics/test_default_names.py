"""Default names are stored in one language, and their fields show them in the reader's own."""

import pytest
from django.urls import reverse

from projects.models import User
from tests.pages import Tab


@pytest.fixture
def pump(world):
    return world.scenario.options.get(technology="solar")


def in_french(world, url):
    User.objects.filter(pk=world.people["owner"].pk).update(language="fr")
    return Tab(world.client("owner"), url, holding="[name$=name]")


def stored_name(row):
    row.refresh_from_db()
    return row.name


def test_a_pumps_default_name_is_translated_and_an_unchanged_save_changes_nothing(world, pump):
    tab, snapshots = in_french(world, pump.get_absolute_url()), world.scenario.snapshots.count()
    assert tab.values[tab.name("name")] == ["Pompe solaire"]
    assert tab.send().status_code == 302
    assert stored_name(pump) == "Solar pump"
    assert world.scenario.snapshots.count() == snapshots


def test_a_components_default_name_is_translated_and_stays_stored(world, pump):
    tank = pump.components.first()
    pump.components.filter(pk=tank.pk).update(name="Tank")
    tab = in_french(world, reverse("component", args=[tank.code]))
    assert tab.values[tab.name("name")] == ["Réservoir"]
    assert tab.send().status_code == 302
    assert stored_name(tank) == "Tank"


def test_a_typed_name_is_stored_and_shown_as_typed(world, pump):
    assert in_french(world, pump.get_absolute_url()).send(name="Pompe du nord").status_code == 302
    assert stored_name(pump) == "Pompe du nord"
    tab = Tab(world.client("editor"), pump.get_absolute_url(), holding="[name$=name]")
    assert tab.values[tab.name("name")] == ["Pompe du nord"]


def test_the_name_stays_when_the_language_changes_in_another_tab(world, pump):
    tab = in_french(world, pump.get_absolute_url())
    User.objects.update(language="es")
    assert tab.send().status_code == 302
    assert stored_name(pump) == "Solar pump"


def test_a_translated_name_that_was_left_alone_gives_way_to_somebody_elses(world, pump):
    tab = in_french(world, pump.get_absolute_url())
    other = Tab(world.client("editor"), pump.get_absolute_url(), holding="[name$=name]")
    assert other.send(name="North array").status_code == 302
    assert tab.send().status_code == 302
    assert stored_name(pump) == "North array"
