"""The parts of django-allauth that Windwell uses."""

from typing import Any

from allauth.account import views
from allauth.mfa.recovery_codes import urls as recovery_codes
from allauth.mfa.totp import urls as totp
from django.contrib.auth.decorators import login_required
from django.urls import URLPattern, include, path, re_path

from projects.people import setup_views
from projects.people import views as people


def _signed_in(routes: list[Any]) -> list[URLPattern]:
    """Require a sign-in before these routes run.

    allauth would store a stranger's request in a new session before turning them away.
    """
    return [URLPattern(r.pattern, login_required(r.callback), name=r.name) for r in routes]


urlpatterns = [
    path("", people.account, name="account"),
    path("login/", setup_views.SignIn.as_view(), name="account_login"),
    path("logout/", views.logout, name="account_logout"),
    path("signup/", views.signup, name="account_signup"),
    path("inactive/", views.account_inactive, name="account_inactive"),
    path("reauthenticate/", views.reauthenticate, name="account_reauthenticate"),
    path("password/change/", views.password_change, name="account_change_password"),
    path("password/set/", views.password_set, name="account_set_password"),
    path("password/reset/", views.password_reset, name="account_reset_password"),
    path("password/reset/sent/", views.password_reset_done, name="account_reset_password_done"),
    path(
        "password/reset/done/",
        views.password_reset_from_key_done,
        name="account_reset_password_from_key_done",
    ),
    re_path(
        r"^password/reset/key/(?P<uidb36>[0-9A-Za-z]+)-(?P<key>.+)/$",
        views.password_reset_from_key,
        name="account_reset_password_from_key",
    ),
    path("two-factor/", include("allauth.mfa.base.urls")),
    path("two-factor/totp/", include(_signed_in(totp.urlpatterns))),
    path("two-factor/recovery-codes/", include(_signed_in(recovery_codes.urlpatterns))),
]
