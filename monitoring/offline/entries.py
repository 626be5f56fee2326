"""The forms for a new entry, whether it is typed on a page or comes from a phone's outbox."""

from typing import Any
from uuid import UUID

from django import forms
from django.db import transaction
from django.http import QueryDict
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from common.forms.layout import Section
from common.web.tokens import digest
from monitoring.logbooks import logbook as book
from monitoring.logbooks.forms import EntryForm, HappeningForm, ReadingForm
from monitoring.models import Happening, InstalledPump, Photo, Reading
from monitoring.offline.photos import PhotoField
from projects.models import User

READING, SHORT_TEST, EVENT = "reading", "short", "event"
"""A form's name is one of these. An event's may go on with its kind, as in `event-repair`."""
_TYPED_FOR = "typed_for"


def shape_of(pump: InstalledPump) -> str:
    """Return a key that is equal for all pumps whose blank forms are the same."""
    return digest(" ".join(pump.form_shape))[:12]


class NewEntryForm(EntryForm):
    """The form for a new entry, which accepts a photo and detects a change of the pump's units."""

    name: str
    title: str

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        shape = shape_of(self.instance.pump)
        self.fields["photo"] = PhotoField()
        self.fields[_TYPED_FOR] = forms.CharField(
            widget=forms.HiddenInput, required=False, initial=shape
        )
        self.SECTIONS = (*self.SECTIONS[:2], Section("", ("photo",)), *self.SECTIONS[2:])
        self._pump_changed = self.data.get(_TYPED_FOR, shape) != shape
        if self._pump_changed:
            self.data = self.data.copy()  # type: ignore[attr-defined]
            self.data[_TYPED_FOR] = shape  # type: ignore[index]

    def clean(self) -> dict[str, Any] | None:
        if self._pump_changed:
            text = _(
                "The kind of pump, the units of its meters or its currency changed after this "
                "form was opened. Check each number against its label, and save again."
            )
            self.add_error(None, text)
        return super().clean()

    def as_html(self) -> str:
        """Render the fields and their messages, without the page around them."""
        return render_to_string("monitoring/offline/_fields.html", {"form": self})

    @transaction.atomic
    def store(self, user: User, key: UUID | None = None) -> None:
        """Store the entry with `key` as its code. Raises InputError if the logbook refuses it."""
        pump, entry = self.instance.pump, self._add(user)
        if key:
            type(entry).objects.filter(pk=entry.pk).update(code=key)
        if jpeg := self.cleaned_data["photo"]:
            Photo.objects.create(pump=pump, jpeg=jpeg, **{type(entry).__name__.lower(): entry})

    def _add(self, user: User) -> Reading | Happening:
        raise NotImplementedError


class NewReadingForm(NewEntryForm, ReadingForm):
    """The form for a new meter reading."""

    Meta = ReadingForm.Meta

    def _add(self, user: User) -> Reading:
        return book.add_readings(self.instance.pump, [self.part], user, self.insisted)[0]


class NewHappeningForm(NewEntryForm, HappeningForm):
    """The form for a new event."""

    Meta = HappeningForm.Meta

    def _add(self, user: User) -> Happening:
        return book.add_happening(self.instance.pump, self.part, user, self.insisted)


def new_entry_form(
    pump: InstalledPump, name: str, data: QueryDict | None = None, files: Any = None
) -> NewEntryForm:
    form: NewEntryForm
    if name.startswith(EVENT):
        start = Happening(pump=pump, kind=name.partition("-")[2])
        form, title = NewHappeningForm(data, files or None, instance=start), _("Event")
    else:
        short = name == SHORT_TEST
        form = NewReadingForm(data, files or None, instance=Reading(pump=pump, short_test=short))
        title = _("Short-term test reading") if short else _("Meter reading")
    form.name, form.title = name, title
    return form
