"""The server's side of an entry that waited on a phone."""

import pytest
from django.test import Client
from django.urls import reverse

from monitoring.logbooks import logbook
from monitoring.models import InstalledPump
from projects.models import User
from tests.monitoring.offline.phone import Entry
from tests.pages import Tab, text_of

SAVED = {"state": "saved", "problems": []}


@pytest.fixture
def field(world):
    return world.client("field")


def prefer(world, **preferences):
    User.objects.filter(pk=world.people["field"].pk).update(**preferences)


@pytest.mark.parametrize(
    ("form", "typed", "rows"),
    [("reading", {"pumped_m3": "1200"}, "readings"), ("event-breakdown", {}, "happenings")],
)
def test_a_key_stores_one_entry_whatever_has_happened_since(world, field, pump, form, typed, rows):
    entry, own = Entry(field, pump, form, **typed), getattr(pump, rows).exclude(entered_by="")
    assert [entry.send(), entry.send()] == [SAVED, SAVED]
    logbook.correct(own.get(), None, "A mistake", world.people["editor"])
    assert entry.send() == SAVED
    world.project.memberships.filter(role="field").delete()
    assert entry.send() == SAVED
    assert own.get().deleted_at is not None


def test_an_entry_is_never_stored_as_another_persons(world, field, pump):
    entry = Entry(field, pump, pumped_m3="1200")
    assert entry.send(world.client("editor")) == {"state": "other-person"}
    assert pump.readings.count() == 1
    assert entry.send() == SAVED
    assert pump.readings.last().entered_by == "field@example.org"


def test_an_entry_needs_the_token_that_the_outbox_gives(world, field, pump):
    entry, strict = Entry(field, pump, pumped_m3="1200"), Client(enforce_csrf_checks=True)
    strict.force_login(world.people["field"])
    token, url = strict.get(reverse("outbox")).json()["token"], reverse("outbox")
    assert strict.post(url, entry.values, query_params=entry.about).status_code == 403
    sent = strict.post(url, entry.values, query_params=entry.about, headers={"X-CSRFToken": token})
    assert sent.json() == SAVED


def test_a_question_comes_with_the_form_that_answers_it(field, pump):
    entry = Entry(field, pump, pumped_m3="12")
    question = entry.send()
    assert question["state"] == "questioned"
    assert "12 is less than the 950" in question["problems"][0]
    assert entry.answer(question, insist="on") == SAVED
    assert pump.readings.last().pumped_m3 == 12


@pytest.mark.parametrize("gone", ["role", "site"])
def test_an_entry_is_refused_while_its_logbook_is_closed_to_its_person(world, field, pump, gone):
    entry, role = Entry(field, pump, pumped_m3="1200"), world.project.memberships.get(role="field")
    row, name, value = {
        "role": (role, "role", "viewer"),
        "site": (world.site, "deleted_at", world.site.created_at),
    }[gone]
    rows = type(row).objects.filter(pk=row.pk)
    rows.update(**{name: value})
    assert entry.send()["state"] == "refused"
    assert pump.readings.count() == 1
    rows.update(**{name: getattr(row, name)})
    assert entry.send() == SAVED


def test_numbers_are_read_in_the_language_and_units_of_their_typing(world, field, pump):
    prefer(world, language="fr", units="us")
    entry = Entry(field, pump, pumped_m3="1,250", water_level_m="62,500")
    prefer(world, language="en", units="metric")
    assert entry.answer(entry.send(), insist="on") == SAVED
    stored = pump.readings.last()
    assert (stored.pumped_m3, stored.water_level_m) == (1.25, pytest.approx(62.5 * 0.3048))


def test_a_meter_whose_unit_changed_meanwhile_is_asked_about(field, pump):
    entry = Entry(field, pump, pumped_m3="1200000")
    InstalledPump.objects.update(water_unit="l")
    question = entry.send()
    assert "changed after this form was opened" in question["problems"][0]
    assert entry.answer(question) == SAVED
    assert pump.readings.last().pumped_m3 == 1200


def test_without_javascript_a_form_that_is_sent_twice_says_that_it_is_saved(field, pump):
    tab = Tab(field, reverse("reading-new", args=[pump.code]))
    for _tap in range(2):
        answer = tab.send(at="2020-02-03T09:00", pumped_m3="1200")
        assert "Saved in the logbook." in text_of(field.get(answer.url))
    assert pump.readings.count() == 2
