"""What `{% csrf_token %}` puts in a form: which page it was on, and whom that was shown to."""

import secrets
from typing import Any

from django import template
from django.core import signing
from django.http import HttpRequest
from django.template.defaulttags import CsrfTokenNode
from django.urls import reverse
from django.utils.html import format_html
from django.utils.http import url_has_allowed_host_and_scheme

from common.forms.merging import SAVED_BEFORE
from common.web.kept import TOKEN_PLACE
from common.web.tokens import digest

TOKEN = "csrfmiddlewaretoken"
FIRST_TOKEN = "first_token"
"""A form that is offered again has a new token, and names here the one that it first had."""
TYPIST = "typed_by"
MARKS = (TOKEN, FIRST_TOKEN, TYPIST, SAVED_BEFORE)

register = template.Library()


@register.simple_tag(takes_context=True)
def csrf_token(context: Any) -> str:
    """Render the CSRF token with the form's marks, in place of Django's tag."""
    if context.get("csrf_token") is TOKEN_PLACE:
        return TOKEN_PLACE
    token = CsrfTokenNode().render(context)
    user = getattr(getattr(context, "request", None), "user", None)
    if not (token and user and user.is_authenticated):
        return token
    # Like the token, it differs on each page, so that a compressed page's length can't betray it.
    signed = signing.Signer(salt=TYPIST).sign(f"{user.pk}.{secrets.token_hex(8)}")
    return format_html('{}<input type="hidden" name="{}" value="{}">', token, TYPIST, signed)


@register.filter
def person_mark(user: Any) -> str:
    """Return the id that names a person in their browser's storage.

    It stays the same after a new password or secret key.
    """
    return digest(f"{user.pk} {int(user.date_joined.timestamp())}")[:16]


def page_token(request: HttpRequest) -> str:
    """Return the masked CSRF token that was sent, which is unique to each loaded page."""
    return request.POST.get(FIRST_TOKEN) or request.POST.get(TOKEN, "")


def page_address(request: HttpRequest) -> str:
    """Return the address of the form's page, or the home page if it is unknown."""
    page = request.headers.get("Referer", "")
    return page if url_has_allowed_host_and_scheme(page, request.get_host()) else reverse("home")


def form_user_id(request: HttpRequest) -> int | None:
    """Return the id of the user who was signed in when the form was shown."""
    try:
        mark = signing.Signer(salt=TYPIST).unsign(request.POST.get(TYPIST, ""))
    except signing.BadSignature:
        return None
    return int(mark.partition(".")[0])


def typed(request: HttpRequest) -> list[tuple[str, str]]:
    sent = request.POST.lists()
    return [(name, value) for name, values in sent for value in values if name not in MARKS]
