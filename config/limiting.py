"""The middleware that enforces each page's limits from `route_limits`."""

import math
from typing import Any

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.cache import add_never_cache_headers
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from common.engine import limits
from common.engine.messages import Message, gettext_noop
from common.engine.too_large import file_too_large
from config import route_limits
from projects.access import rate_limits
from projects.sending.keeping import is_checked, kept_from


def _route(request: HttpRequest) -> str:
    return request.resolver_match.view_name if request.resolver_match else ""


def _token(request: HttpRequest) -> str:
    """The secret of a shared link, an invitation or the set-up link."""
    return request.resolver_match.kwargs.get("token", "") if request.resolver_match else ""


class BodyLimits(MiddlewareMixin):
    """Middleware that limits the size of a request's body.

    Goes before CsrfViewMiddleware, which would read the body.
    """

    def process_view(self, request: HttpRequest, *view: Any) -> HttpResponse | None:
        if request.method != "POST" or request.path_info.startswith("/api/"):
            return None
        stated = request.headers.get("Content-Length", "")
        length = int(stated) if stated.isdecimal() else 0
        file_bytes = route_limits.FILE_BYTES.get(_route(request), 0)
        if length > limits.FORM_BYTES + file_bytes:
            return _too_large(request, file_bytes)
        if length > limits.FORM_BYTES and not request.user.is_authenticated:
            messages.info(request, _("Nothing was saved. Sign in, and choose the file again."))
            return redirect_to_login(request.get_full_path())
        try:
            request.POST  # noqa: B018
        except (RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent):
            return _too_large(request, 0)
        return None


def _too_large(request: HttpRequest, file_bytes: int) -> HttpResponse:
    if file_bytes:
        reason = file_too_large(file_bytes)
    else:
        text = gettext_noop("A form can contain at most %(limit)s kB and %(fields)s fields.")
        most = {"limit": limits.FORM_BYTES // limits.KB, "fields": limits.FORM_FIELDS}
        reason = Message("too-large", text, most)
    return render(request, "413.html", {"reason": reason}, status=413)


class RateLimits(MiddlewareMixin):
    """Middleware that limits the rate of requests.

    Goes after CsrfViewMiddleware, so that a forged form is neither counted nor offered again.
    """

    def process_view(self, request: HttpRequest, *view: Any) -> HttpResponse | None:
        try:
            _admit(request)
        except rate_limits.RateLimitExceeded as refusal:
            return please_wait(request, refusal)
        return None

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        if response.status_code == 404 and (token := _token(request)):
            rate_limits.note_wrong_secret(limits.WRONG_LINKS, request, token)
        if response.status_code == 200 and _is_signing_in(request):
            rate_limits.note_failure(limits.FAILED_SIGN_INS, request)
        met = route_limits.COUNTED_BY_ALLAUTH.get(_route(request))
        if met and response.status_code == 429 and "Retry-After" not in response:
            return please_wait(
                request, rate_limits.RateLimitExceeded(60 * met.minutes, rate_limits.stated(met))
            )
        return response


def _is_signing_in(request: HttpRequest) -> bool:
    return request.method == "POST" and _route(request) == "account_login"


def _rate_of(request: HttpRequest, route: str) -> limits.Rate | None:
    if request.method == "POST":
        button = route_limits.NOT_WITH_BUTTON.get(route)
        return None if button and button in request.POST else route_limits.SENDING.get(route)
    parameter = route_limits.ONLY_WITH_PARAMETER.get(route)
    return None if parameter and parameter not in request.GET else route_limits.READING.get(route)


def _admit(request: HttpRequest) -> None:
    route, token, sending = _route(request), _token(request), request.method == "POST"
    rate = _rate_of(request, route)
    if token:
        rate_limits.refuse_after_failures(limits.WRONG_LINKS, request)
    if _is_signing_in(request):
        rate_limits.refuse_after_failures(limits.FAILED_SIGN_INS, request)
    if rate is None:
        return
    if rate.per == "address":
        rate_limits.spend(rate, rate_limits.address(request))
    elif rate.per == "link":
        rate_limits.spend(rate, token)
    elif request.user.is_authenticated:
        if sending and route in route_limits.STARTING_JOBS:
            rate_limits.refuse_more_jobs(request.user)
        rate_limits.spend(rate, request.user.pk)


def please_wait(request: HttpRequest, refusal: rate_limits.RateLimitExceeded) -> HttpResponse:
    """Render the 429 page, which keeps the typed values but no file or password."""
    context = {
        "reason": refusal.reason,
        "minutes": math.ceil(refusal.wait_seconds / 60),
        "kept": kept_from(request) if is_checked(request) else None,
    }
    response = render(request, "429.html", context, status=429)
    response["Retry-After"] = refusal.wait_seconds
    add_never_cache_headers(response)
    return response
