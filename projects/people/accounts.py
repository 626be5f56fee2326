"""The django-allauth adapter and the account helpers that go with it."""

from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from django.conf import settings
from django.contrib.sites.shortcuts import get_current_site
from django.http import HttpRequest
from django.utils import translation

from common.text.preferences import current_system
from common.web import mail
from projects.models import User


class Accounts(DefaultAccountAdapter):
    """The allauth adapter for Windwell's sign-up rules, emails and new users."""

    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return bool(settings.OPEN_SIGNUP)

    def format_email_subject(self, subject: str) -> str:
        return f"Windwell: {subject}"

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        site = get_current_site(self.request)
        context = {"request": self.request, "email": email, "current_site": site, **context}
        with translation.override(language_of(email) or translation.get_language()):
            mail.send_later(self.render_mail(template_prefix, email, context))

    def new_user(self, request: HttpRequest) -> User:
        return newcomer()


def newcomer(**fields: Any) -> User:
    """Return a new account with the language and units of the current request."""
    return User(language=translation.get_language(), units=current_system(), **fields)


def language_of(email: str) -> str:
    """Return the language of the account with this address, or "" if there is none."""
    return User.objects.filter(email=email.lower()).values_list("language", flat=True).first() or ""


def account_settings(request: HttpRequest) -> dict[str, Any]:
    """Give templates the installation's account settings, as a context processor."""
    return {"open_signup": settings.OPEN_SIGNUP, "mail_enabled": settings.MAIL_ENABLED}
