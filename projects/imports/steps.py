"""Previewing, confirming and undoing an import. Each step may be taken twice, and acts once."""

from dataclasses import asdict
from typing import Any

from django.db import transaction
from django.utils import timezone

from common.engine.messages import InputError, Message, gettext_noop, refusal
from projects.imports.kinds import ImportPlan, as_json, digest_of
from projects.models import User
from projects.models.activity import Event
from projects.models.imports import Import
from projects.models.scope import Action

UNDONE = gettext_noop("Undid the import of “%(file)s”.")
OUTDATED = Message(
    "import-outdated",
    gettext_noop(
        "Nothing was changed, because something was edited after you saw the preview. Check the "
        "new preview, and confirm again."
    ),
)


def read(held: Import) -> Any:
    """The file as its kind reads it, or the InputError that refuses it. It needs no lock."""
    try:
        return held.rules.read(bytes(held.content), held.choices)
    except InputError as error:
        return error


def locked(held: Import) -> Import:
    return Import.objects.without_bulk().select_for_update().get(pk=held.pk)


def _locked_target(held: Import, user: User | None) -> Any:
    """Lock and return the import's target, so that imports into it take turns.

    The target may have been deleted while the import waited for a worker.
    """
    rows = held.rules.TARGET.objects.filter(pk=held.target_id)
    target = rows.select_for_update(no_key=True).first()
    if not (user and Import.objects.filter(pk=held.pk).permitted(user, Action.EDIT).exists()):
        text = gettext_noop(
            "Nothing was changed, because you no longer have permission to edit this."
        )
        raise refusal("no-longer-permitted", text)
    return target


def plan(held: Import, target: Any, file: Any, lock: bool = False) -> ImportPlan | None:
    """Put a fresh preview on `held`, unsaved. None where the whole file is refused."""
    try:
        if isinstance(file, InputError):
            raise file
        made = held.rules.plan(target, file, held.choices, lock)
    except InputError as error:
        held.preview = {"refusals": [asdict(problem.message) for problem in error.problems]}
        return None
    digest = digest_of(held.choices, made.basis, made.counts)
    held.preview = {"shown": as_json(made.shown), "ready": made.ready, "digest": digest}
    held.counts = dict(made.counts)
    return made


@transaction.atomic
def confirm(held: Import, file: Any, seen: str | None) -> Import:
    """Import the plan whose digest was `seen`, or else write nothing but a fresh preview.

    `seen` is None for an import that release 0.1.0 queued, which kept no plan.
    """
    choices, held = held.choices, locked(held)
    if held.imported_at or held.choices != choices:
        return held
    target = _locked_target(held, held.created_by)
    made = plan(held, target, file, lock=True)
    if made and made.ready and held.preview and seen in (None, held.preview["digest"]):
        held.record = as_json(held.rules.apply(target, made, held))
        held.imported_at, held.content, held.preview = timezone.now(), b"", None
        if held.project:
            Event.log(held.project, held.created_by, held.summary.text, **held.summary.values)
    held.outdated = held.imported_at is None
    held.save()
    return held


def reversal(held: Import) -> dict[str, Any]:
    """What the confirmation of an undo shows: its lines and their digest, or the `refusals`."""
    try:
        found = held.rules.reversal(held.target, held.record, lock=False)
    except InputError as error:
        return {"refusals": [problem.message for problem in error.problems]}
    return {"digest": found.digest, "undone": found.undone, "later": found.later}


@transaction.atomic
def undo(held: Import, user: User | None, seen: str) -> Import:
    """Undo as the confirmation whose digest was `seen` said, or else write nothing."""
    held = locked(held)
    if held.undone_at:
        return held
    target = _locked_target(held, user)
    found = held.rules.reversal(target, held.record, lock=True)
    held.outdated, held.preview = found.digest != seen, None
    if not held.outdated:
        held.undone_at, held.undone_by = timezone.now(), user
        held.rules.undo(target, found, held)
        held.record = None
        if held.project:
            Event.log(held.project, user, UNDONE, file=held.name)
    held.save()
    return held


def outcome(held: Import) -> Message:
    """Return the message that reports the result of the last confirmation."""
    if held.undone_at:
        return Message("undone", UNDONE, {"file": held.name})
    return OUTDATED if held.outdated else held.summary
