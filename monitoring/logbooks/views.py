"""The pages that are used at the pump. The field role opens them, so they show no costs.

No browser may cache them, or Back would show them to the next person on a shared phone.
"""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from common.engine.messages import InputError
from common.text.searching import search
from monitoring.installations.stored import history_of
from monitoring.logbooks import logbook as book
from monitoring.logbooks.forms import EntryForm, HappeningForm, ReadingForm
from monitoring.models import Happening, InstalledPump, Photo, Reading
from monitoring.offline.entries import EVENT, READING, SHORT_TEST, new_entry_form
from monitoring.offline.pack import pumps_in_use
from projects.access import Request, needs
from projects.models.base import EditConflict
from projects.models.scope import Action
from projects.sites.editing import form_page, posted

PUMPS_A_PAGE = 50
ENTRIES_A_PAGE = 20


@login_required
@require_safe
@never_cache
def logbooks(request: Request) -> HttpResponse:
    words = request.GET.get("q", "").replace("\0", "").strip()[:200]
    pumps = (
        pumps_in_use(request.user)
        .select_related("site__project")
        .order_by("site__project__name", "site__project", "site__name", "pk")
    )
    pumps = search(pumps, words, "site__name", "site__reference")
    page = Paginator(pumps, PUMPS_A_PAGE).get_page(request.GET.get("page"))
    return render(request, "monitoring/logbooks.html", {"page": page, "words": words})


@needs(Action.OPEN_LOGBOOK, InstalledPump)
@require_safe
@never_cache
def logbook(request: Request, pump: InstalledPump) -> HttpResponse:
    history = history_of(pump)
    entries: list[Any] = [*pump.readings.alive(), *pump.happenings.alive()]
    entries.sort(key=lambda entry: (entry.at, entry.created_at), reverse=True)
    page = Paginator(entries, ENTRIES_A_PAGE).get_page(request.GET.get("page"))

    def doubts_of(entry: Any) -> list[Any]:
        if isinstance(entry, Happening):
            return []
        doubts = (history.short if entry.short_test else history.long).doubts
        return [doubt.message for doubt in doubts if doubt.at == entry.part.at]

    photos = {(row.reading_id, row.happening_id): row for row in pump.photos.defer("jpeg")}

    def photo_of(entry: Any) -> Photo | None:
        return photos.get((entry.pk, None) if isinstance(entry, Reading) else (None, entry.pk))

    going_on = {
        kind for (_pump, kind), stops in history.stops.items() if any(s.goes_on for s in stops)
    }
    context = {
        "pump": pump,
        "page": page,
        "entries": [(entry, doubts_of(entry), photo_of(entry)) for entry in page],
        "broken": "breakdown" in going_on,
        "furled": "furled" in going_on,
        "without_fuel": "no-fuel" in going_on,
        "has_short_test": pump.built.has("short_test"),
    }
    return render(request, "monitoring/logbook.html", context)


def _entry_page(
    request: Request, form: EntryForm, store: Callable[[], Any], template: str, title: str
) -> HttpResponse:
    pump = form.instance.pump

    def save() -> InstalledPump:
        try:
            store()
        except EditConflict:
            form.note_conflict()
            raise
        except InputError as error:
            form.show_refusal(error)
            raise EditConflict from None
        messages.success(request, _("Saved in the logbook."))
        return pump

    back = pump.get_absolute_url()
    return form_page(request, [form], save, template, title=title, pump=pump, back=back)


def _new_entry(request: Request, pump: InstalledPump, name: str) -> HttpResponse:
    """Show and process the form for a new entry. With JavaScript it is sent through the outbox."""
    form = new_entry_form(pump, name, posted(request), request.FILES)
    template = "monitoring/new_entry.html"
    return _entry_page(request, form, lambda: form.store(request.user), template, form.title)


@needs(Action.LOG, InstalledPump)
@never_cache
def new_reading(request: Request, pump: InstalledPump) -> HttpResponse:
    return _new_entry(request, pump, SHORT_TEST if request.GET.get("test") == "short" else READING)


@needs(Action.LOG, InstalledPump)
@never_cache
def new_happening(request: Request, pump: InstalledPump) -> HttpResponse:
    return _new_entry(request, pump, f"{EVENT}-{request.GET.get('kind', '')}")


@needs(Action.OPEN_LOGBOOK, Photo)
@require_safe
@never_cache
def photo(request: Request, photo: Photo) -> HttpResponse:
    return HttpResponse(bytes(photo.jpeg), "image/jpeg")


def _correct(request: Request, entry: Reading | Happening, form_class: Any) -> HttpResponse:
    form = form_class(posted(request), instance=type(entry).objects.get(pk=entry.pk))

    def store() -> None:
        part = None if form.cleaned_data["withdraw"] else form.part
        book.correct(entry, part, form.cleaned_data["reason"], request.user, form.insisted)

    return _entry_page(request, form, store, "monitoring/entry.html", _("Correct an entry"))


@needs(Action.EDIT, Reading)
def correct_reading(request: Request, reading: Reading) -> HttpResponse:
    return _correct(request, reading, ReadingForm)


@needs(Action.EDIT, Happening)
def correct_happening(request: Request, happening: Happening) -> HttpResponse:
    return _correct(request, happening, HappeningForm)
