"""How django-allauth is fitted to Windwell."""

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
    """An account that keeps the language and units in which it is being made."""
    return User(language=translation.get_language(), units=current_system(), **fields)


def language_of(email: str) -> str:
    """Empty for somebody who has no account, or has chosen none."""
    return User.objects.filter(email=email.lower()).values_list("language", flat=True).first() or ""


def account_settings(request: HttpRequest) -> dict[str, Any]:
    """A context processor."""
    return {"open_signup": settings.OPEN_SIGNUP, "mail_enabled": settings.MAIL_ENABLED}
