"""What the admin does besides keeping prices."""

from allauth.mfa.models import Authenticator
from django.urls import reverse

from projects.models import User
from tests.pages import text_of


def test_staff_turn_off_one_persons_two_factor_sign_in(world):
    for who in ("owner", "viewer"):
        Authenticator.objects.create(user=world.people[who], type="totp", data={})
    chosen = {"action": "end_two_factor", "_selected_action": world.people["owner"].pk}
    world.client("staff").post(reverse("admin:projects_user_changelist"), chosen)
    assert Authenticator.objects.get().user == world.people["viewer"]


def test_the_catalogue_is_listed_in_the_readers_units(world):
    User.objects.update(units="us", language="fr")
    page = world.client("staff").get(reverse("admin:sizing_cataloguepump_changelist"))
    assert "6,0 ft" in text_of(page)
