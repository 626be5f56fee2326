"""Running an import's steps: in the request for a small file, on a worker for a large one."""

from dataclasses import asdict
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.urls import reverse
from django.utils import timezone, translation

from common.engine.limits import KB
from common.engine.messages import InputError, Message, Problem, gettext_noop
from common.engine.too_large import file_too_large
from common.spreadsheets.cells import as_text
from common.spreadsheets.heavy_files import is_heavy
from common.text.preferences import current_system, units
from projects.imports import steps
from projects.imports.kinds import ImportKind, as_json
from projects.jobs.kinds import JobKind, JobOutcome, JobStopped, Progress
from projects.jobs.queue import submit
from projects.models import Job, Organisation, User
from projects.models.imports import Import

LIGHT_BYTES = 50 * KB
LIGHT_LINES = 250
KEPT = timedelta(days=1)
"""How long a file waits to be confirmed."""
REVERSAL_KEPT = timedelta(minutes=5)
_TITLES = {
    "preview": gettext_noop("Reading “%(name)s”"),
    "confirm": gettext_noop("Importing “%(name)s”"),
    "reversal": gettext_noop("Finding what has changed since “%(name)s” was imported"),
    "undo": gettext_noop("Undoing the import of “%(name)s”"),
}


def start(
    kind: ImportKind, target: Any, user: User, name: str, content: bytes, choices: dict[str, Any]
) -> Import:
    """Store a file and preview it. Raises InputError for one that can be refused at once."""
    if len(content) > kind.MOST_BYTES:
        raise InputError(Problem(file_too_large(kind.MOST_BYTES)))
    stale = Import.objects.filter(imported_at=None, created_at__lt=timezone.now() - KEPT)
    stale.exclude(job__status__in=Job.ACTIVE).delete()
    held = Import(kind=kind.name, target_id=target.pk, project=kind.project_of(target))
    held.created_by, held.name = user, as_text(name)[:200]
    held.content, held.choices = content, choices
    lines = max(content.count(b"\n"), content.count(b"\r"))
    held.heavy = is_heavy(content, LIGHT_BYTES) or lines > LIGHT_LINES
    if not held.heavy:
        steps.plan(held, target, steps.read(held))
        if refusals := (held.preview or {}).get("refusals"):
            raise InputError(*(Problem(Message(**stored)) for stored in refusals))
    held.save()
    return preview(held, choices) if held.heavy else held


@transaction.atomic
def preview(held: Import, choices: dict[str, Any]) -> Import:
    held = steps.locked(held)
    if not (held.imported_at or held.waiting):
        held.choices, held.preview, held.outdated = choices, None, False
        if not _queued(held, held.created_by, "preview"):
            steps.plan(held, held.target, steps.read(held))
        held.save()
    return held


@transaction.atomic
def confirm(held: Import, seen: str) -> Import:
    held = steps.locked(held)
    if held.imported_at or held.waiting or _queued(held, held.created_by, "confirm", seen):
        return held
    return steps.confirm(held, steps.read(held), seen)


def reversal(held: Import, user: User, afresh: bool = False) -> dict[str, Any] | None:
    """Return what undoing would change, or None while a worker is calculating that."""
    if not (held.heavy and max(held.counts.values(), default=0) > LIGHT_LINES):
        return steps.reversal(held)
    job = held.job
    recent = job and job.ended_at and timezone.now() - job.ended_at < REVERSAL_KEPT
    if job and recent and not afresh:
        if job.status != Job.Status.DONE:
            return {}
        if job.parameters.get("reader") == _reader() and held.preview:
            return dict(held.preview)
    with transaction.atomic():
        current = steps.locked(held)
        if not (current.undone_at or current.waiting or _queued(current, user, "reversal")):
            return steps.reversal(held)
    return None


def _reader() -> list[str]:
    return [translation.get_language(), current_system()]


@transaction.atomic
def undo(held: Import, user: User, seen: str) -> Import:
    held = steps.locked(held)
    if held.undone_at or held.waiting or _queued(held, user, "undo", seen):
        return held
    return steps.undo(held, user, seen)


def _queued(held: Import, user: User | None, step: str, seen: str = "") -> bool:
    if not held.heavy:
        return False
    # Jobs take turns by organisation, and the installation's own price books belong to none.
    anybody = Organisation.objects.order_by("pk").values_list("pk", flat=True)
    if not (organisation_id := held.rules.organisation_id_of(held.target) or anybody.first()):
        return False
    # The last confirmation's notice would outlast this one's outcome.
    Job.objects.filter(pk=held.job_id or 0).update(result=None)
    title = asdict(Message("title", _TITLES[step], {"name": held.name}))
    held.job = submit(
        ImportJob if step in ("preview", "reversal") else type(JobKind.by_name[held.rules.JOB]),
        user,
        organisation_id=organisation_id,
        project=held.project,
        parameters={"step": step, "seen": seen, "title": title, "reader": _reader()},
    )
    held.save(update_fields=["job"])
    return True


class ImportJob(JobKind):
    """The job that runs one step of a large import.

    One transaction takes all of a file's rows or none, and a cancel until its end takes none.
    """

    name = "import"

    def run(self, job: Job, index: int, progress: Progress) -> JobOutcome:
        step, seen = job.parameters.get("step", "confirm"), job.parameters.get("seen")
        held = Import.objects.filter(job=job).first()
        if not (held and held.rules.TARGET.objects.filter(pk=held.target_id).exists()):
            return JobOutcome()
        current = Import.objects.filter(pk=held.pk, job=job)
        if step == "reversal":
            language, system = job.parameters["reader"]
            with translation.override(language), units(system):
                current.update(preview=as_json(steps.reversal(held)))
            return JobOutcome()
        file = None if held.imported_at else steps.read(held)
        if step == "preview":
            steps.plan(held, held.target, file)
            current.update(preview=held.preview, counts=held.counts)
            return JobOutcome()
        with transaction.atomic():
            if step == "undo":
                held = steps.undo(held, job.created_by, seen)
            else:
                held = steps.confirm(held, file, seen)
            result: dict[str, Any] = {"summary": asdict(steps.outcome(held))}
            if held.outdated:
                route = "import-undo" if step == "undo" else "import"
                result["again"] = reverse(route, args=[held.code])
            if not Job.objects.active().filter(pk=job.pk).update(result=result):
                raise JobStopped
        return JobOutcome()

    def finish(self, job: Job) -> Any:
        return job.result
