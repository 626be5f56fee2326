"""The language and the units that a request is answered in."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from projects.engine.units import System

SYSTEMS = {"metric": _("Metric (m, m³, m/s)"), "us": _("US (ft, gal, mph)")}
UNITS_COOKIE = "units"
TYPED_IN = "typed_in"
"""A form says here which units it was shown in, as the preference may change while it is open."""

_system: ContextVar[System] = ContextVar("system", default="metric")


def languages() -> list[tuple[str, str]]:
    return list(settings.LANGUAGES)


def current_system() -> System:
    return _system.get()


@contextmanager
def units(system: System) -> Iterator[None]:
    """`with units("metric"):` for files that programs read, whoever asks for them."""
    before = _system.set(system)
    try:
        yield
    finally:
        _system.reset(before)


def _named(name: str | None) -> System:
    return "us" if name == "us" else "metric"


class PreferencesMiddleware:
    """A person's own choice comes first, then the browser's cookie, then its language header."""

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
        with units(_named(chosen)):
            return self.get_response(request)

    def process_view(self, request: HttpRequest, *view: Any) -> None:
        if not _for_programs(request):
            sent = request.POST if request.method == "POST" else request.GET
            if sent.get(TYPED_IN) in SYSTEMS:
                _system.set(_named(sent.get(TYPED_IN)))


def _for_programs(request: HttpRequest) -> bool:
    return request.path_info.startswith("/api/")
