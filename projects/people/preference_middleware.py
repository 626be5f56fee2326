"""The middleware that answers each request in its sender's language and units."""

from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils import translation

from common.text.preferences import SYSTEMS, TYPED_IN, switch_units, system_named, units

UNITS_COOKIE = "units"


class PreferencesMiddleware:
    """Sets each request's language and units.

    The account's choice comes first, then the browser's cookie, then its language header.
    """

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if _for_programs(request):
            translation.activate(settings.LANGUAGE_CODE)
            return self.get_response(request)
        language = getattr(request.user, "language", "")
        if language in dict(settings.LANGUAGES):
            translation.activate(language)
        chosen = getattr(request.user, "units", "") or request.COOKIES.get(UNITS_COOKIE)
        with units(system_named(chosen)):
            return self.get_response(request)

    def process_view(self, request: HttpRequest, *view: Any) -> None:
        if not _for_programs(request):
            sent = request.POST if request.method == "POST" else request.GET
            if sent.get(TYPED_IN) in SYSTEMS:
                switch_units(system_named(sent.get(TYPED_IN)))


def _for_programs(request: HttpRequest) -> bool:
    return request.path_info.startswith("/api/")
