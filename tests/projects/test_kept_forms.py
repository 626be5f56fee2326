"""What was typed outlives an expired sign-in or a stale token, for its typist alone."""

from urllib.parse import parse_qs, urlsplit

import pytest
from django.contrib.sessions.models import Session
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse

from projects.models import Site
from projects.models.sendings import Sending
from projects.sending.keeping import KeptForm
from tests.pages import Tab, text_of

PASSWORD, TYPED = "a long enough phrase", "Fonte <b>Nova</b>"


def sign_in(client, user, at="/accounts/login/"):
    if not user.has_usable_password():
        user.set_password(PASSWORD)
        user.save()
    return Tab(client, at, "[name=login]").send(login=user.email, password=PASSWORD)


@pytest.fixture
def tab(world):
    client = Client(enforce_csrf_checks=True)
    sign_in(client, world.people["owner"])
    return Tab(client, reverse("site-edit", args=[world.site.code]))


def expire():
    Session.objects.all().delete()


def name(world):
    return Site.objects.get(pk=world.site.pk).name


def kept_address(response):
    return parse_qs(urlsplit(response.url).query)["next"][0]


@pytest.mark.parametrize("cookies_lost", [False, True])
def test_an_expired_sign_in_keeps_what_was_typed(world, tab, cookies_lost):
    expire()
    if cookies_lost:
        tab.client.cookies.clear()
    to_sign_in = tab.send(name=TYPED)
    assert "Fonte" not in str(list(Sending.objects.values()))
    kept = Tab(tab.client, sign_in(tab.client, world.people["owner"], to_sign_in.url).url)
    assert TYPED in kept.page.get_text()
    assert name(world) == "Flamengos"
    assert kept.send().url == world.site.get_absolute_url()
    assert name(world) == TYPED


def test_a_part_of_a_page_is_not_answered_with_the_page_for_signing_in(tab):
    expire()
    response = tab.client.get(tab.url, headers={"HX-Request": "true"})
    assert (response["HX-Refresh"], response.content) == ("true", b"")


def test_kept_values_have_the_units_that_they_were_typed_in():
    typed = {"altitude_m": "300", "0-technology": "wind", "pumped_m3": "12", "typed_in": "us"}
    kept = KeptForm("/", "", list(typed.items()), [])
    # A meter counts in its own unit, which the form alone knows.
    assert [value for _, value in kept.readable] == ["300 ft", "Wind pump", "12"]


def test_a_stale_token_keeps_what_was_typed(world, tab):
    expire()
    sign_in(tab.client, world.people["owner"])
    refused = tab.send(name=TYPED)
    assert (refused.status_code, name(world)) == (403, "Flamengos")
    assert tab.after(refused).send().status_code == 302
    assert name(world) == TYPED


def test_a_form_that_was_saved_before_the_sign_in_expired_is_not_saved_again(world, tab):
    new_site = Tab(tab.client, reverse("site-new", args=[world.project.code]))
    first = new_site.send(name=TYPED)
    expire()
    signed_in = sign_in(tab.client, world.people["owner"], new_site.send().url)
    assert Tab(tab.client, signed_in.url).send().url == first.url
    assert Site.objects.filter(name=TYPED).count() == 1


def test_the_next_person_at_the_computer_neither_sees_nor_sends_it(world, tab):
    expire()
    signed_in = sign_in(tab.client, world.people["editor"], tab.send(name=TYPED).url)
    for response in (tab.client.get(signed_in.url), tab.send()):
        assert "another account" in text_of(response)
        assert b"Fonte" not in response.content
    assert name(world) == "Flamengos"


def test_a_kept_form_opens_only_in_the_browser_that_sent_it(world, tab):
    expire()
    address = kept_address(tab.send(name=TYPED))
    assert world.client("owner").get(address).status_code == 404


@pytest.mark.parametrize("signed_in", [True, False])
@pytest.mark.parametrize(
    "fault", [{"origin": "http://elsewhere.example"}, {"typed_by": "1.0:unsigned"}]
)
def test_a_form_from_elsewhere_is_neither_kept_nor_offered(world, tab, fault, signed_in):
    if not signed_in:
        expire()
    refused = tab.send(name=TYPED, csrfmiddlewaretoken="x" * 64, **fault)
    assert refused.status_code == 403
    assert b"Fonte" not in refused.content
    assert "CSRF" not in text_of(refused)
    assert not Sending.objects.exists()
    assert name(world) == "Flamengos"


def test_a_password_is_never_kept(world, tab):
    change = Tab(tab.client, reverse("account_change_password"), "[name=oldpassword]")
    typed = {"oldpassword": PASSWORD, "password1": "another phrase", "password2": "another phrase"}
    expire()
    assert kept_address(change.send(**typed)) == change.url
    sign_in(tab.client, world.people["owner"])
    assert b"phrase" not in change.send().content
    assert not Sending.objects.exists()


def test_a_file_is_asked_for_again_by_its_name(world, tab):
    upload = Tab(tab.client, reverse("site-import", args=[world.project.code]))
    field = upload.form.select_one("[type=file]")["name"]
    expire()
    to_sign_in = upload.send(**{field: SimpleUploadedFile("fonte.toml", b"name = 'Fonte'")})
    kept = Tab(tab.client, sign_in(tab.client, world.people["owner"], to_sign_in.url).url)
    assert "“fonte.toml” could not be kept" in kept.page.get_text()
    assert kept.form.select_one("[type=file]")["name"] == field


def test_a_button_pressed_after_the_sign_in_expired_leads_back_to_its_page(world, tab):
    delete = Tab(tab.client, reverse("site-delete", args=[world.site.code]))
    expire()
    assert kept_address(delete.send()).endswith(delete.url)
    assert Site.objects.alive().filter(pk=world.site.pk).exists()
