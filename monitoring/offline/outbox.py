"""Receiving an entry that waited on a phone. The responses are for static/js/logbook/outbox.js."""

from typing import Any
from uuid import UUID

from django.db import transaction
from django.forms import BooleanField
from django.http import QueryDict
from django.utils.translation import gettext as _

from common.engine.messages import InputError
from monitoring.logbooks import logbook as book
from monitoring.models import Happening, InstalledPump, Reading
from monitoring.offline.entries import NewEntryForm, new_entry_form
from projects.models import User
from projects.models.scope import Action

Answer = dict[str, Any]

SAVED: Answer = {"state": "saved", "problems": []}
OTHER_PERSON: Answer = {"state": "other-person"}


def receive(user: User, code: UUID, name: str, key: UUID, data: QueryDict, files: Any) -> Answer:
    """Store an entry exactly once, however often its key is sent."""
    if _is_stored(code, key):
        return SAVED
    pumps = InstalledPump.objects.permitted(user, Action.LOG).select_related("site")
    if (pump := pumps.filter(code=code).first()) is None:
        text = _(
            "You can no longer write in this logbook, because the site was deleted or your role "
            "changed. Contact the project's owner, and then save this entry again."
        )
        return {"state": "refused", "problems": [text]}
    form = new_entry_form(pump, name, data, files)
    if not form.is_valid():
        return _questioned(form)
    try:
        with transaction.atomic():
            book.lock(pump)
            if not _is_stored(code, key):
                form.store(user, key)
    except InputError as error:
        form.show_refusal(error)
        return _questioned(form)
    return SAVED


def _is_stored(code: UUID, key: UUID) -> bool:
    """Return whether an entry is stored, even if withdrawn, so that a resend cannot restore it."""
    stored = (model.objects.filter(code=key, pump__code=code) for model in (Reading, Happening))
    return any(rows.exists() for rows in stored)


def _questioned(form: NewEntryForm) -> Answer:
    problems = [
        f"{form[name].label}: {text}" if name in form.fields else text
        for name, texts in form.errors.items()
        # What is said at a box only makes sense beside it.
        if not isinstance(form.fields.get(name), BooleanField)
        for text in texts
    ]
    return {"state": "questioned", "problems": problems, "fields": form.as_html()}
