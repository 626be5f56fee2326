import base64
import hmac
import re
import struct
import time
from datetime import timedelta

import pytest
from django.core import mail
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from common.engine.messages import InputError
from projects.models import Organisation, User
from projects.models.invitations import Invitation
from projects.people.roles import set_role
from tests.mail import wait_for_mail
from tests.pages import text_of
from tests.services import free_port

PASSWORD = "a long enough phrase"
NEW_PASSWORD = dict.fromkeys(("password1", "password2"), PASSWORD)


def invite(world, who, group, email, role):
    url = reverse(f"{group._meta.model_name}-people", args=[group.code])
    return world.client(who).post(url, {"email": email, "role": role})


def sign_in(client, email, password=PASSWORD):
    return client.post(
        reverse("account_login"), {"login": email, "password": password}, follow=True
    )


@pytest.fixture
def owner_with_password(world):
    user = world.people["owner"]
    user.set_password(PASSWORD)
    user.save()
    return user


def test_a_copied_link_brings_an_outsider_into_one_project_once(world, client):
    link = invite(world, "owner", world.project, "Client@Example.org", "viewer").context["link"]
    assert mail.outbox == []
    assert "Flamengos" in text_of(client.post(link, NEW_PASSWORD, follow=True))
    newcomer = User.objects.get(email="client@example.org")
    assert not Organisation.objects.permitted(newcomer).exists()
    assert client.get(reverse("water", args=[world.scenario.code])).status_code == 403
    assert Client().post(link, NEW_PASSWORD).status_code == 404


def test_an_invitation_is_mailed_with_a_users_words_kept_out_of_the_headers(world, settings):
    settings.MAIL_ENABLED = True
    Organisation.objects.filter(pk=world.organisation.pk).update(name="Ours\r\nBcc: x@example.org")
    invite(world, "administrator", world.organisation, "stranger@example.org", "member")
    (sent,) = mail.outbox
    assert (sent.recipients(), sent.message()["Bcc"]) == (["stranger@example.org"], None)

    link = re.search(r"http\S+", sent.body)[0]
    assert "/login/" in Client().post(link, NEW_PASSWORD).url
    world.client("stranger").post(link)
    assert Organisation.objects.permitted(world.people["stranger"]).count() == 2


def test_mails_are_in_their_readers_language(world, owner, client, settings):
    settings.MAIL_ENABLED = True
    User.objects.filter(email="stranger@example.org").update(language="fr")
    for email in ("new@example.org", "stranger@example.org"):
        form = {"email": email, "role": "viewer", "mail_language": "es"}
        owner.post(reverse("project-people", args=[world.project.code]), form)
    client.post(reverse("account_reset_password"), {"email": "stranger@example.org"})
    wait_for_mail()
    for sent, word in zip(mail.outbox, ("enlace", "lien", "mot de passe"), strict=True):
        assert word in sent.body


@pytest.mark.parametrize("way", ["invitation", "sign-up"])
def test_a_choice_made_before_having_an_account_is_kept(world, client, settings, way):
    settings.OPEN_SIGNUP = True
    link = invite(world, "owner", world.project, "new@example.org", "field").context["link"]
    client.post(reverse("preferences"), {"language": "pt", "units": "us"})
    form = NEW_PASSWORD | {"email": "new@example.org", "organisation": "New"}
    landing = client.post(
        reverse("account_signup") if way == "sign-up" else link, form, follow=True
    )
    assert landing.status_code == 200
    user = User.objects.get(email="new@example.org")
    assert (user.language, user.units) == ("pt", "us")


def test_a_mail_server_that_is_down_gives_the_link_to_copy(world, settings):
    settings.MAIL_ENABLED, settings.EMAIL_BACKEND = (
        True,
        "django.core.mail.backends.smtp.EmailBackend",
    )
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", free_port()
    assert "No email was sent" in text_of(
        invite(world, "owner", world.project, "a@example.org", "editor")
    )


@pytest.mark.parametrize("end", ["expired", "inviter removed", "project deleted"])
def test_an_invitation_can_lapse(world, client, end):
    link = invite(world, "owner", world.project, "late@example.org", "owner").context["link"]
    if end == "expired":
        Invitation.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    elif end == "inviter removed":
        world.project.memberships.filter(role="owner").delete()
    else:
        world.project.soft_delete()
    assert client.post(link, NEW_PASSWORD).status_code == 404
    assert not User.objects.filter(email="late@example.org").exists()


def test_a_project_cannot_hand_out_an_organisations_role(world):
    response = invite(world, "owner", world.project, "a@example.org", "administrator")
    assert "role" in response.context["form"].errors


def test_an_invitation_never_lowers_a_role(world):
    response = invite(
        world, "administrator", world.organisation, "administrator@example.org", "member"
    )
    world.client("administrator").post(response.context["link"])
    assert world.people["administrator"].memberships.get().role == "administrator"


def change(world, person, **form):
    url = reverse("organisation-role", args=[world.organisation.code])
    form = {"person": f"{person}@example.org", "role": "member", **form}
    return world.client("administrator").post(url, form, follow=True)


@pytest.mark.parametrize("form", [{}, {"remove": "on"}])
def test_the_last_administrator_stays(world, form):
    assert "is the last administrator" in text_of(change(world, "administrator", **form))
    change(world, "colleague", role="administrator")
    change(world, "administrator", **form)
    administrators = world.organisation.memberships.filter(role="administrator")
    assert [row.user for row in administrators] == [world.people["colleague"]]


def test_staff_cannot_bar_the_last_administrator_either(world):
    user = world.people["administrator"]
    form = {"email": user.email, "memberships-TOTAL_FORMS": 0, "memberships-INITIAL_FORMS": 0}
    page = world.client("staff").post(reverse("admin:projects_user_change", args=[user.pk]), form)
    assert "is the last administrator of Ours" in text_of(page)


def as_staff(world, **roles):
    """Save the organisation's admin page with these people's roles. None deletes the row."""
    rows = list(world.organisation.memberships.order_by("pk"))
    form = {f"memberships-{count}_FORMS": len(rows) for count in ("TOTAL", "INITIAL")}
    for number, row in enumerate(rows):
        role = roles.get(row.user.email.partition("@")[0], row.role)
        values = {"id": row.pk, "user": row.user_id, "role": role or row.role, "DELETE": not role}
        form |= {f"memberships-{number}-{key}": value for key, value in values.items() if value}
    url = reverse("admin:projects_organisation_change", args=[world.organisation.pk])
    return world.client("staff").post(url, form | {"name": "Ours"})


def administrators(world):
    return [row.user for row in world.organisation.memberships.filter(role="administrator")]


@pytest.mark.parametrize("role", ["member", None])
def test_staff_cannot_demote_every_administrator_in_one_save(world, role):
    change(world, "colleague", role="administrator")
    page = as_staff(world, administrator=role, colleague=role)
    assert "is the last administrator of Ours" in text_of(page)
    assert len(administrators(world)) == 2


def test_staff_can_hand_the_role_over_in_one_save(world):
    as_staff(world, administrator="member", colleague="administrator")
    assert administrators(world) == [world.people["colleague"]]


def test_whom_staff_remove_from_an_organisation_loses_its_projects(world, owner):
    as_staff(world, owner=None)
    assert owner.get(world.project.get_absolute_url()).status_code == 404


def test_an_administrator_who_was_demoted_a_moment_ago_changes_no_role(world):
    first, second = world.people["administrator"], world.people["colleague"]
    set_role(world.organisation, second, "administrator", first)
    set_role(world.organisation, second, "member", first)
    with pytest.raises(InputError):
        set_role(world.organisation, second, "administrator", second)
    assert administrators(world) == [first]


def test_an_open_invitation_does_not_let_a_removed_person_back_in(world, owner):
    response = invite(world, "administrator", world.project, "owner@example.org", "editor")
    change(world, "owner", remove="on")
    assert owner.post(response.context["link"]).status_code == 404


def test_leaving_an_organisation_closes_its_projects(world, owner):
    change(world, "owner", remove="on")
    assert owner.get(world.project.get_absolute_url()).status_code == 404


def test_a_role_cannot_be_given_to_somebody_who_was_not_invited(world):
    assert "has no role here" in text_of(change(world, "stranger"))
    assert not world.organisation.memberships.filter(user=world.people["stranger"]).exists()


def test_sign_up_is_closed_unless_a_setting_opens_it(db, client, settings):
    form = {"email": "new@example.org", "password1": PASSWORD, "organisation": "New agency"}
    client.post(reverse("account_signup"), form)
    assert not User.objects.filter(email=form["email"]).exists()
    settings.OPEN_SIGNUP = True
    assert "New agency" in text_of(client.post(reverse("account_signup"), form, follow=True))
    assert not User.objects.get(email=form["email"]).is_staff


def test_sign_in_attempts_are_limited(owner_with_password, client):
    for _ in range(5):
        assert "not correct" in text_of(sign_in(client, "owner@example.org", "wrong"))
    assert "Too many failed" in text_of(sign_in(client, "owner@example.org"))


def test_a_password_is_reset_by_mail(owner_with_password, client, settings):
    assert "no mail server" in text_of(client.get(reverse("account_reset_password")))
    settings.MAIL_ENABLED = True
    for email in ("nobody@example.org", "owner@example.org"):
        client.post(reverse("account_reset_password"), {"email": email})
    wait_for_mail()
    (sent,) = mail.outbox
    form_url = client.get(re.search(r"http\S+", sent.body)[0]).url
    client.post(form_url, dict.fromkeys(NEW_PASSWORD, "another long phrase"))
    assert "Santiago" in text_of(sign_in(client, "owner@example.org", "another long phrase"))


def one_time_code(secret, steps_ahead=0):
    """RFC 6238, with its default 30 seconds and six digits."""
    counter = struct.pack(">Q", int(time.time() // 30) + steps_ahead)
    mac = hmac.digest(base64.b32decode(secret), counter, "sha1")
    (number,) = struct.unpack_from(">I", mac, mac[-1] & 15)
    return f"{(number & 0x7FFFFFFF) % 10**6:06}"


def test_two_factor_sign_in_needs_the_code(owner_with_password, client):
    sign_in(client, "owner@example.org")
    client.post(reverse("account_reauthenticate"), {"password": PASSWORD})
    secret = client.get(reverse("mfa_activate_totp")).context["form"].secret
    client.post(reverse("mfa_activate_totp"), {"code": one_time_code(secret)})
    assert owner_with_password.authenticator_set.filter(type="totp").exists()

    again = Client()
    assert sign_in(again, "owner@example.org").request["PATH_INFO"] == reverse("mfa_authenticate")
    page = again.post(reverse("mfa_authenticate"), {"code": one_time_code(secret, 1)}, follow=True)
    assert "Santiago" in text_of(page)

    without_code = Client()
    sign_in(without_code, "owner@example.org")
    assert without_code.get("/").status_code == 302
