"""The page that keeps a form which couldn't be saved, and offers to send it again."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import asdict, dataclass
from functools import cache
from typing import Any
from urllib.parse import urlsplit

from django.apps import apps
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.db.models import BooleanField
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.cache import add_never_cache_headers
from django.utils.http import escape_leading_slashes
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from common.forms.fields import DECIMAL_MARK
from common.forms.merging import SEEN_VALUES, SEEN_VERSION
from common.text import quantities
from common.text.preferences import TYPED_IN, units
from common.web.tokens import new_token
from projects.access import Gone
from projects.models import User
from projects.models.sendings import Sending
from projects.sending import marks, records

_UNSEEN = (SEEN_VALUES, SEEN_VERSION, TYPED_IN, DECIMAL_MARK)
_HELD = "held_forms"
"""In the session, so that only the browser which sent a form is offered it again."""
_MOST_HELD = 20
"""For one person. It is far more tabs than anybody saves before signing in again."""


@dataclass(frozen=True)
class KeptForm:
    """The values of a form that couldn't be saved, ready to be sent again."""

    action: str
    first_token: str
    typed: list[tuple[str, str]]
    files: list[tuple[str, str]]
    """Each file's field and name. Its content is never kept."""

    @property
    def readable(self) -> list[tuple[str, str]]:
        """The values that were filled in, under their labels and in the units of their form."""
        keys = ((name.rpartition("-")[2], value) for name, value in self.typed if value.strip())
        with units("us" if dict(self.typed).get(TYPED_IN) == "us" else "metric"):
            return [_in_words(key, value) for key, value in keys if key not in _UNSEEN]


@cache
def _columns() -> dict[str, list[Any]]:
    """All the models' fields of each name."""
    found = defaultdict(list)
    for model in apps.get_models():
        for field in model._meta.concrete_fields:
            found[field.name].append(field)
    return dict(found)


def _in_words(key: str, value: str) -> tuple[str, str]:
    columns = _columns().get(key, [])
    label = capfirst(columns[-1].verbose_name) if columns else ""
    choices = {str(choice): text for column in columns for choice, text in column.flatchoices}
    if value in choices:
        return label, str(choices[value])
    if value == "on" and any(isinstance(column, BooleanField) for column in columns):
        return label, _("ticked")
    if any(key in getattr(column.model, "IN_OWN_UNITS", ()) for column in columns):
        return label, value
    return label, f"{value} {quantities.symbol(key)}".strip()


def _own_address(request: HttpRequest) -> str:
    return escape_leading_slashes(request.get_full_path())


def is_checked(request: HttpRequest) -> bool:
    """Return whether the CSRF check passed. A forged form must never be offered again."""
    return getattr(request, "csrf_processing_done", False)


def kept_from(request: HttpRequest) -> KeptForm | None:
    """Return the request's form values, unless they may include a password.

    That excludes forms about an account, and those behind a secret link.
    """
    match = request.resolver_match
    if request.method != "POST" or match is None or "token" in match.kwargs:
        return None
    if match.view_name.startswith(("account_", "mfa_")):
        return None
    if any("password" in name for name in request.POST):
        return None
    files = [(name, str(file.name)) for name, sent in request.FILES.lists() for file in sent]
    return KeptForm(_own_address(request), marks.page_token(request), marks.typed(request), files)


def not_saved(
    request: HttpRequest, kept: KeptForm | None, reason: str, status: int, **context: Any
) -> HttpResponse:
    context = {"title": _("Not saved yet"), "kept": kept, "reason": reason} | context
    response = render(request, "projects/not_saved.html", context, status=status)
    add_never_cache_headers(response)
    return response


def _from_our_page(request: HttpRequest) -> bool:
    source = request.headers.get("Origin") or request.headers.get("Referer", "")
    ours = (f"{request.scheme}://{request.get_host()}", *settings.CSRF_TRUSTED_ORIGINS)
    return any(f"{source}/".startswith(f"{origin}/") for origin in ours)


def stale_token(request: HttpRequest, reason: str = "") -> HttpResponse:
    """Answer a form whose CSRF token is stale. This is the CSRF_FAILURE_VIEW.

    Signing in again, in any tab, makes the tokens of open forms stale.
    """
    if not _from_our_page(request):
        text = _("This form did not come from a page at this address, so it was refused.")
        return not_saved(request, None, text, 403, title=_("Not saved"))
    route = request.resolver_match.view_name if request.resolver_match else ""
    if request.user.is_authenticated and route == "account_login":
        return redirect(_own_address(request))
    kept, typist = kept_from(request), marks.form_user_id(request)
    if kept and typist and typist == request.user.pk:
        text = _("The form had expired. That happens when you sign in again while it is open.")
        return not_saved(request, kept, text, 403)
    if not request.user.is_authenticated and (to_sign_in := _hold(request)):
        return to_sign_in
    text = _("The form had expired. Open its page again. Your browser must allow cookies.")
    if typist and request.user.is_authenticated and typist != request.user.pk:
        text = _("This form was opened with another account, not the one that is now signed in.")
    return not_saved(request, None, text, 403, title=_("Not saved"))


def _hold(request: HttpRequest) -> HttpResponse | None:
    """Store the form for whoever typed it, and lead them to it by way of signing in."""
    kept, typist = kept_from(request), marks.form_user_id(request)
    if not (kept and typist and User.objects.filter(pk=typist, is_active=True).exists()):
        return None
    if not (kept.readable or kept.files):
        messages.info(request, _("Your sign-in had expired, so nothing was done. Sign in again."))
        return redirect_to_login(marks.page_address(request))
    records.clear_old()
    held = Sending.objects.filter(user=typist, saved=False).order_by("-created_at")
    Sending.objects.filter(pk__in=list(held.values_list("pk", flat=True)[_MOST_HELD:])).delete()
    secret, _hash = new_token()
    sealed = records.seal(secret, asdict(kept))
    row = Sending.objects.create(
        key=records.key_of(secret), user_id=typist, saved=False, sealed=sealed
    )
    request.session[_HELD] = [*request.session.get(_HELD, []), row.key][-_MOST_HELD:]
    messages.info(request, _("Your sign-in had expired. Sign in again to save what you typed."))
    return redirect_to_login(reverse("kept-form", args=[secret]))


@login_required
@require_safe
def kept_form(request: HttpRequest, secret: str) -> HttpResponse:
    held = records.sending_with_secret(secret)
    own = held and held.user_id == request.user.pk and held.key in request.session.get(_HELD, ())
    if not (held and own and timezone.now() < held.created_at + records.KEPT_FOR):
        text = _(
            "This form was filled in with another account, in another browser, or more than a day "
            "ago."
        )
        return not_saved(request, None, text, 404, title=_("Not saved"))
    kept = KeptForm(**records.unseal(secret, held.sealed))
    return not_saved(request, kept, _("Your sign-in had expired when you sent this form."), 200)


class KeepUnsavedFormMiddleware:
    """Middleware that keeps a form whose sign-in, row or permission has gone."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        response = self.get_response(request)
        if response.status_code != 302:
            return response
        sign_in = (reverse("account_login"), reverse("admin:login"))
        expired = urlsplit(response["Location"]).path in sign_in and request.user.is_anonymous
        if expired and "HX-Request" in request.headers:
            # Or the page for signing in would be put inside the one that asked.
            return HttpResponse(headers={"HX-Refresh": "true"})
        if expired and request.method == "POST" and is_checked(request):
            return _hold(request) or response
        return response

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, Http404 | PermissionDenied):
            return None
        own_form = request.user.is_authenticated and marks.form_user_id(request) == request.user.pk
        kept = kept_from(request) if own_form else None
        if kept and not (kept.readable or kept.files):
            kept = None
        if isinstance(error, Gone):
            return not_saved(request, kept, str(error), 404, title=_("No longer available"))
        if kept and isinstance(error, Http404):
            text = _("This has been deleted or replaced, or is no longer shared with you.")
            return not_saved(request, kept, text, 404, title=_("No longer available"))
        return not_saved(request, kept, str(error), 403, title=_("Not allowed")) if kept else None
