"""A form that is sent twice acts once, and both sendings end at the same place."""

import re
from contextlib import ExitStack
from datetime import timedelta

import pytest
from django.core import mail
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.urls import reverse
from django.utils import timezone

from common.web.tokens import digest
from monitoring.fleet.conditions import judged_pump
from monitoring.models.reviews import StoredReview
from projects.models.sendings import Sending
from projects.models.sharing import Revision, ShareLink
from projects.people import invitations
from projects.sending import records
from projects.sending.receipt import Receipt
from tests.monitoring import pumps
from tests.pages import Tab, text_of
from tests.routes.people import revision

BID = {
    **{"supplier": "Mills", "price": "5475", "life_years": "10"},
    **{"upkeep_per_year": "100", "guaranteed_m3_per_day": "15"},
}


@pytest.fixture
def new_bid(world, owner):
    return Tab(owner, reverse("bid-new", args=[world.scenario.code]))


def link_in(response, kind):
    return re.search(rf"http://testserver/{kind}/([\w-]+)/", response.content.decode())[1]


def test_a_bid_is_stored_once_and_another_from_the_same_page_too(world, new_bid):
    first, second = new_bid.send(**BID), new_bid.send(**BID)
    assert first.url == second.url
    assert world.scenario.bids.count() == 1
    new_bid.send(supplier="Vanes")
    assert world.scenario.bids.count() == 2


def test_the_same_values_from_a_newly_opened_page_are_a_new_bid(world, owner, new_bid):
    new_bid.send(**BID)
    Tab(owner, new_bid.url).send(**BID)
    assert world.scenario.bids.count() == 2


def test_a_request_that_began_before_the_first_had_saved_stores_nothing(
    world, new_bid, monkeypatch
):
    first = new_bid.send(**BID)
    find, not_yet = records.sending_with_secret, [True]
    monkeypatch.setattr(
        records, "sending_with_secret", lambda s: None if not_yet and not_yet.pop() else find(s)
    )
    assert new_bid.send(**BID).url == first.url
    assert not not_yet
    assert world.scenario.bids.count() == 1


def test_a_save_that_failed_can_be_sent_again(world, new_bid, monkeypatch):
    with monkeypatch.context() as broken:
        broken.setattr("projects.models.activity.Event.log", lambda *a, **k: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            new_bid.send(**BID)
    assert not world.scenario.bids.exists()
    assert new_bid.send(**BID).status_code == 302
    assert world.scenario.bids.count() == 1


def test_a_save_whose_answer_was_lost_in_a_crash_is_not_repeated(world, owner, new_bid):
    new_bid.send(**BID)
    Sending.objects.filter(saved=True).update(
        sealed="", created_at=timezone.now() - timedelta(minutes=1)
    )
    assert "had been saved already" in text_of(owner.get(new_bid.send(**BID).url))
    assert world.scenario.bids.count() == 1


def test_an_old_sending_says_that_it_was_not_saved_again(world, owner):
    url = reverse("site-edit", args=[world.site.code])
    old = Tab(owner, url)
    old.send(name="Old")
    Tab(owner, url).send(name="New")
    assert "it was not saved again" in text_of(owner.get(old.send().url))
    world.site.refresh_from_db()
    assert world.site.name == "New"


def test_a_revision_is_published_once(world, owner):
    tab = Tab(owner, reverse("revisions", args=[world.project.code]), "[name=title]")
    assert tab.send().url == tab.send().url
    assert Revision.objects.count() == 1


def test_a_reload_shows_the_same_link_which_is_not_stored_readably(world, owner):
    tab = Tab(owner, reverse("revision", args=[revision(world).code]), "[name=label]")
    token = link_in(tab.send(label="Client"), "shared")
    assert link_in(tab.send(), "shared") == token
    assert ShareLink.objects.get().token_hash == digest(token)
    assert token not in str(list(Sending.objects.values()))


def test_a_reload_leaves_an_invitations_link_alive(world, owner):
    tab = Tab(owner, reverse("project-people", args=[world.project.code]), "[name=email]")
    token = link_in(tab.send(email="new@example.org"), "invitations")
    assert link_in(tab.send(), "invitations") == token
    assert invitations.open_invitation(token)


def test_an_invitation_is_mailed_once(world, owner, settings):
    settings.MAIL_ENABLED = True
    tab = Tab(owner, reverse("project-people", args=[world.project.code]), "[name=email]")
    tab.send(email="new@example.org")
    assert text_of(owner.get(tab.send().url)).count("was sent to new@example.org") == 1
    assert len(mail.outbox) == 1


def test_removing_somebody_twice_ends_on_the_people_page(world, owner):
    people = reverse("project-people", args=[world.project.code])
    sent = {"person": "viewer@example.org", "role": "viewer", "remove": "on"}
    sent["csrfmiddlewaretoken"] = Tab(owner, people).values["csrfmiddlewaretoken"]
    for _click in range(2):
        answer = owner.post(reverse("project-role", args=[world.project.code]), sent)
    assert answer.url == people
    assert text_of(owner.get(people)).count("viewer@example.org was removed") == 1


def test_files_are_told_apart_by_their_content(world, owner):
    tab = Tab(owner, reverse("site-import", args=[world.project.code]))
    field = tab.form.select_one("[type=file]")["name"]
    exported = owner.get(reverse("site-export", args=[world.scenario.code])).getvalue()
    for content, sites in ((exported, 2), (exported, 2), (exported + b"\n", 3)):
        tab.send(**{field: SimpleUploadedFile("site.toml", content)})
        assert world.project.sites.count() == sites


def test_sendings_are_forgotten_after_a_day(new_bid):
    Sending.objects.create(key="old", created_at=timezone.now() - timedelta(hours=25))
    Sending.objects.create(key="recent", created_at=timezone.now() - timedelta(hours=23))
    new_bid.send(**BID)
    assert [row.key for row in Sending.objects.filter(key__in=["old", "recent"])] == ["recent"]


def test_storing_a_pumps_state_is_not_the_saving_of_a_form(world):
    pump = pumps.install(world)
    with ExitStack() as stack, connection.execute_wrapper(Receipt("key", None, stack)):
        judged_pump(pump)
    assert (StoredReview.objects.count(), Sending.objects.count()) == (1, 0)
