from django.urls import reverse

from projects.models import User
from projects.people.setup import new_setup_token
from tests.pages import text_of

FORM = {"organisation": "Agency", "email": "First@Example.org"}
FORM |= dict.fromkeys(("password1", "password2"), "a long enough phrase")


def test_the_link_makes_one_administrator_who_can_sign_in(db, client):
    assert "no administrator yet" in text_of(client.get("/", follow=True))
    replaced, link = (reverse("setup", args=[new_setup_token()]) for _ in range(2))
    assert client.post(replaced, FORM).status_code == 404
    assert "Example: the handbook's sites" in text_of(client.post(link, FORM, follow=True))
    assert client.post(link, FORM | {"email": "second@example.org"}).status_code == 404
    assert User.objects.get().is_superuser

    client.logout()
    client.post(reverse("account_login"), {"login": FORM["email"], "password": FORM["password1"]})
    assert client.get("/").status_code == 200


def test_a_weak_password_does_not_spend_the_link(db, client):
    link = reverse("setup", args=[new_setup_token()])
    weak = client.post(link, FORM | {"password1": "password", "password2": "password"})
    assert "too common" in text_of(weak)
    assert client.post(link, FORM).status_code == 302


def test_staff_add_a_colleague_in_the_admin_pages(world):
    membership = {"TOTAL_FORMS": 1, "INITIAL_FORMS": 0, "0-role": "member"}
    membership["0-organisation"] = world.organisation.pk
    form = FORM | {f"memberships-{key}": value for key, value in membership.items()}
    assert world.client("staff").post(reverse("admin:projects_user_add"), form).status_code == 302
    assert world.organisation.memberships.filter(user__email="first@example.org").exists()
