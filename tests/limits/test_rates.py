"""Each rate at its last request and the next, and an office that stays within them."""

import sqlite3
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from common.engine import limits
from projects.models import User
from projects.models.rates import Tally
from tests.api import Program, program
from tests.hourly_sites import page
from tests.limits.trials import refused, trial
from tests.pages import text_of
from tests.routes.people import share

PASSWORD = "a long and private phrase"
ELSEWHERE = {"REMOTE_ADDR": "192.0.2.7"}


def meet(rate, send, other=None):
    """All but the first and the last request are put straight into the count."""
    Tally.objects.all().delete()
    assert send().status_code != 429
    assert Tally.objects.update(count=rate.count - 1)
    assert send().status_code != 429
    response = refused(send, f" {rate.count} ")
    assert response.status_code == 429
    assert 0 < int(response["Retry-After"]) <= 60 * rate.minutes
    assert other is None or other().status_code != 429
    Tally.objects.update(ends_at=timezone.now())
    assert send().status_code != 429


def sign_in(email, password, **origin):
    return Client().post(reverse("account_login"), {"login": email, "password": password}, **origin)


@trial("DOWNLOADS", "UPLOADS", "ARCHIVES", "STARTS", "FETCHES", "INVITATIONS")
def test_a_persons_rates(world, owner):
    colleague, project = world.client("administrator"), [world.project.code]
    for rate, method, url in (
        (limits.DOWNLOADS, "get", reverse("sites-csv", args=project)),
        (limits.DOWNLOADS, "get", reverse("shortlist", args=project) + "?download=csv"),
        (limits.STARTS, "post", reverse("sites-assume", args=project)),
        (limits.UPLOADS, "post", reverse("site-import", args=project)),
        (limits.ARCHIVES, "post", reverse("archive-import")),
        (limits.STARTS, "post", page(world, "interest-sweep")),
        (limits.FETCHES, "post", page(world, "wind-fetch")),
        (limits.INVITATIONS, "post", reverse("project-people", args=project)),
    ):
        sending = [lambda c=c, m=method, u=url: getattr(c, m)(u) for c in (owner, colleague)]
        meet(rate, *sending)


@trial()
def test_reading_the_shortlist_and_adding_a_field_to_a_form_are_not_counted(world, owner):
    project, jobs = [world.project.code], world.project.jobs.count()
    assert owner.get(reverse("shortlist", args=project)).status_code == 200
    sent = {"add": "all", "another": "people", "withdraw": "1"}
    assert owner.post(reverse("sites-assume", args=project), sent).status_code == 200
    assert (Tally.objects.count(), world.project.jobs.count()) == (0, jobs)


@trial()
def test_a_refused_form_can_be_sent_again(world, owner):
    url, typed = reverse("project-people", args=[world.project.code]), '"><b>'
    owner.post(url)
    Tally.objects.update(count=limits.INVITATIONS.count)
    response = owner.post(url, {"email": typed})
    assert b'name="email" value="&quot;&gt;&lt;b&gt;"' in response.content
    assert "Send it again" in text_of(response)


@trial("API_REQUESTS", "WRONG_KEYS", "LINK_DOWNLOADS", "WRONG_LINKS")
def test_keys_and_links(world):
    ours, theirs = (program(world.people[who]) for who in ("owner", "editor"))
    meet(limits.API_REQUESTS, lambda: ours("GET", "/projects"), lambda: theirs("GET", "/projects"))
    token = share(world, allows_downloads=True)[1]
    meet(
        limits.LINK_DOWNLOADS, lambda: Client().get(reverse("shared-site-export", args=[token, 1]))
    )

    def by_link(secret, **origin):
        return Client().get(reverse("shared", args=[secret]), **origin)

    def by_key(secret, **origin):
        return Program(secret).client.get("/api/projects", **origin)

    for rate, send, status in (
        (limits.WRONG_KEYS, by_key, 401),
        (limits.WRONG_LINKS, by_link, 404),
    ):
        secrets = ["revoked"] * 3 + [f"guess{number}" for number in range(rate.count - 1)]
        assert {send(secret).status_code for secret in secrets} == {status}
        refused(lambda send=send: send(token), f"The limit is {rate.count} in")
        assert send("guess", **ELSEWHERE).status_code == status


@trial("SIGN_INS", "FAILED_SIGN_INS", "SIGN_UPS", "RESETS")
def test_an_addresss_rates(db):
    User.objects.create_user("a@example.org", PASSWORD)
    meet(limits.SIGN_INS, lambda: sign_in("a@example.org", PASSWORD))
    for rate, route in (
        (limits.SIGN_UPS, "account_signup"),
        (limits.RESETS, "account_reset_password"),
    ):
        url = reverse(route)
        meet(rate, lambda u=url: Client().post(u), lambda u=url: Client().post(u, **ELSEWHERE))
    meet(limits.FAILED_SIGN_INS, lambda: sign_in("b@example.org", "a guess"))
    Tally.objects.update(count=limits.SIGN_INS.count)
    assert PASSWORD.encode() not in sign_in("a@example.org", PASSWORD).content


@trial("WRONG_PASSWORDS", "RESET_MAILS", "PASSWORD_CHANGES", "PASSWORD_CHECKS")
def test_an_accounts_rates(db, client, settings):
    settings.MAIL_ENABLED = True
    client.force_login(User.objects.create_user("a@example.org", PASSWORD))
    for _ in range(limits.WRONG_PASSWORDS.count):
        assert "not correct" in text_of(sign_in("a@example.org", "a guess"))
    refused(lambda: sign_in("a@example.org", PASSWORD, **ELSEWHERE), "Too many failed")
    for rate, route in (
        (limits.RESET_MAILS, "account_reset_password"),
        (limits.PASSWORD_CHANGES, "account_change_password"),
        (limits.PASSWORD_CHECKS, "account_reauthenticate"),
    ):

        def send(route=route):
            return client.post(reverse(route), {"email": "a@example.org"})

        assert 429 not in [send().status_code for _ in range(rate.count)]
        assert refused(send, f" {rate.count} ").status_code == 429


@pytest.mark.skipif(connection.vendor != "sqlite", reason="It is about SQLite's one writer.")
@trial()
def test_an_office_signs_in_together_and_no_reader_waits_for_a_long_write(db, tmp_path):
    people = [User.objects.create_user(f"{n}@example.org", PASSWORD) for n in range(50)]
    call = program(people[0])
    # Each thread opens its own connection to this copy, with the product's options.
    path = connection.settings_dict["NAME"] = tmp_path / "office.sqlite3"
    path.write_bytes(connection.connection.serialize())
    writer = sqlite3.connect(path, isolation_level=None)
    writer.execute("PRAGMA journal_mode=WAL")
    with ThreadPoolExecutor(8) as pool:
        answers = pool.map(lambda person: sign_in(person.email, PASSWORD).status_code, people)
        assert Counter(answers) == {302: 50}
        writer.execute("BEGIN IMMEDIATE")
        assert pool.submit(call, "GET", "/projects").result().status_code == 200
