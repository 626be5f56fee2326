"""The routes that the logbook's scripts and service worker call."""

from contextlib import AbstractContextManager
from typing import Any
from uuid import UUID

from django.conf import settings
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest, JsonResponse
from django.middleware.csrf import get_token
from django.utils import translation
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from monitoring.models import InstalledPump
from monitoring.offline import app, pack
from monitoring.offline.outbox import OTHER_PERSON, receive
from projects.access import Request, needs
from projects.models.scope import Action
from projects.sending.marks import person_mark


def _in_named_language(request: HttpRequest) -> AbstractContextManager[None]:
    """Use the language in the address, since the app is also fetched after a sign-in expires."""
    named = request.GET.get("language", "")
    known = named in dict(settings.LANGUAGES)
    return translation.override(named if known else translation.get_language())


@require_safe
def manifest(request: HttpRequest) -> HttpResponse:
    with _in_named_language(request):
        return JsonResponse(app.manifest(), content_type="application/manifest+json")


@require_safe
@never_cache
def service_worker(request: HttpRequest) -> HttpResponse:
    with _in_named_language(request):
        return HttpResponse(app.service_worker(), "text/javascript; charset=utf-8")


@require_safe
@never_cache
def offline_page(request: HttpRequest) -> HttpResponse:
    with _in_named_language(request):
        return HttpResponse(app.offline_page())


def _for(request: Request, **content: Any) -> JsonResponse:
    """Return JSON that names its user, since somebody else may have signed in meanwhile."""
    content["person"] = person_mark(request.user)
    return JsonResponse(content, json_dumps_params={"ensure_ascii": False})


@login_required
@require_safe
@never_cache
def pack_of_pumps(request: Request) -> HttpResponse:
    number = request.GET.get("part", "")
    if number.isdecimal() and len(number) < 7:
        return _for(request, pumps=pack.part(request.user, int(number)))
    return _for(request, stamps=pack.stamps(request.user))


@needs(Action.LOG, InstalledPump)
@require_safe
@never_cache
def blank_forms(request: Request, pump: InstalledPump) -> HttpResponse:
    return _for(request, forms=pack.blank_forms(pump))


@login_required
@never_cache
def outbox(request: Request) -> HttpResponse:
    """Return the signed-in user and a fresh token on GET, and accept one entry on POST."""
    if request.method != "POST":
        return _for(request, token=get_token(request))
    about = request.GET
    try:
        pump, key = UUID(about["pump"]), UUID(about["key"])
        person, name = about["person"], about["form"]
    except (KeyError, ValueError):
        return HttpResponseBadRequest("An entry needs its person, pump, form and key.")
    if person != person_mark(request.user):
        return JsonResponse(OTHER_PERSON)
    return JsonResponse(receive(request.user, pump, name, key, request.POST, request.FILES))
