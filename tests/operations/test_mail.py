"""Mail, through an SMTP server on loopback."""

import email
import email.policy
import re
import threading

import environ
import pytest
from aiosmtpd.controller import Controller
from django.test import Client
from django.urls import reverse

from projects.models import Organisation, User
from tests import services
from tests.mail import wait_for_mail
from tests.pages import text_of

PHRASE = "another long phrase"
NEW_PASSWORD = {"password1": PHRASE, "password2": PHRASE}


class Mailbox:
    def __init__(self):
        self.mails, self.refusing, self.answering = [], False, threading.Event()
        self.answering.set()

    async def handle_DATA(self, server, session, envelope):
        assert self.answering.wait(30)
        if self.refusing:
            return "550 Not from you"
        message = email.message_from_bytes(envelope.content, policy=email.policy.default)
        self.mails.append((envelope.rcpt_tos, message))
        return "250 OK"


@pytest.fixture
def mailbox(settings):
    mailbox, port = Mailbox(), services.free_port()
    server = Controller(mailbox, hostname="127.0.0.1", port=port, ready_timeout=60)
    server.start()
    for name, value in environ.Env.email_url_config(f"smtp://127.0.0.1:{port}").items():
        setattr(settings, name, value)
    settings.MAIL_ENABLED = True
    yield mailbox
    server.stop()


@pytest.fixture
def invite(db, client):
    user = User.objects.create_user("first@example.org", "a long enough phrase", name="Åsa")
    agency = Organisation.objects.create(name="Águas")
    agency.memberships.create(user=user, role="administrator")
    client.force_login(user)
    url = reverse("organisation-people", args=[agency.code])
    return lambda: client.post(url, {"email": "new@example.org", "role": "member"}, follow=True)


def joins_by(link):
    Client().post(link, NEW_PASSWORD | {"name": "New"})
    return Organisation.objects.filter(memberships__user__email="new@example.org").exists()


def test_an_invitation_arrives_and_its_link_works(mailbox, invite):
    assert "was sent to new@example.org" in text_of(invite())
    ((to, message),) = mailbox.mails
    assert to == ["new@example.org"]
    assert message["Subject"].strip() == "Åsa invites you to “Águas” in Windwell"
    assert joins_by(re.search(r"http\S+", message.get_content())[0])


def test_a_refused_invitation_is_given_to_the_inviter_to_pass_on(mailbox, invite, caplog):
    mailbox.refusing = True
    page = invite()
    assert "No email was sent, so send this link to new@example.org" in text_of(page)
    assert "Not from you" in caplog.text
    assert joins_by(re.search(r'value="(http[^"]+)"', page.text)[1])


def ask_for_reset(address):
    page = Client().post(reverse("account_reset_password"), {"email": address}, follow=True)
    return page.status_code, page.redirect_chain, text_of(page)


def test_a_reset_is_answered_before_its_mail_is_taken_and_its_link_works(mailbox, invite):
    mailbox.answering.clear()
    ask_for_reset("first@example.org")
    mailbox.answering.set()
    wait_for_mail()
    ((to, message),) = mailbox.mails
    assert to == ["first@example.org"]
    reader = Client()
    reader.post(reader.get(re.search(r"http\S+", message.get_content())[0]).url, NEW_PASSWORD)
    assert User.objects.get().check_password(PHRASE)


@pytest.mark.parametrize("fault", ["SMTPDataError", "ConnectionRefusedError", "ValueError"])
def test_a_reset_that_fails_is_logged_and_shows_no_account(
    mailbox, invite, settings, caplog, fault
):
    mailbox.refusing = fault == "SMTPDataError"
    if fault == "ConnectionRefusedError":
        settings.EMAIL_PORT = services.free_port()
    if fault == "ValueError":
        settings.DEFAULT_FROM_EMAIL = "Windwell <"
    known = ask_for_reset("first@example.org")
    wait_for_mail()
    assert known[0] == 200
    assert known == ask_for_reset("nobody@example.org")
    assert f"was not sent: {fault}" in caplog.text
    assert "/key/" not in caplog.text
