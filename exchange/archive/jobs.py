"""The jobs that export a project's archive and import one.

Every command loads this module, so the code that does the work is imported late.
"""

from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from common.engine.messages import gettext_noop, refusal
from exchange.models.archive import ArchiveUpload
from projects.jobs.kinds import JobKind, JobOutcome, Progress
from projects.jobs.queue import submit
from projects.models import Job, Organisation, Project, User
from projects.models.jobs import JobQuerySet
from projects.models.scope import Action


def _manager(job: Job, row: Any) -> User:
    """Return the job's user, after checking that their role did not end while the job waited."""
    user = job.created_by
    if user and type(row).objects.permitted(user, Action.MANAGE).filter(pk=row.pk).exists():
        return user
    raise refusal("not-permitted", gettext_noop("Your role no longer allows this action."))


class ExportArchive(JobKind):
    """The job that makes a project's archive.

    The archive is stored in its one chunk's `arrays`, until the same user makes the project's next
    archive.
    """

    name = "archive-export"

    @classmethod
    def of(cls, project: Project, user: User) -> JobQuerySet:
        return Job.objects.filter(project=project, kind=cls.name, created_by=user)

    @classmethod
    @transaction.atomic
    def start(cls, project: Project, user: User) -> Job:
        earlier = cls.of(project, user)
        if running := earlier.active().first():
            return running
        earlier.delete()
        return submit(cls, user, organisation_id=project.organisation_id, project=project)

    def run(self, job: Job, index: int, progress: Progress) -> JobOutcome:
        from exchange.archive.writing import write_archive

        assert job.project is not None
        content = write_archive(job.project, _manager(job, job.project), progress)
        return JobOutcome({"bytes": len(content)}, content)

    def finish(self, job: Job) -> Any:
        return job.chunks.values_list("result", flat=True).get()


class ImportArchive(JobKind):
    """The job that checks an archive, stores it as a draft, and then hands the draft over."""

    name = "archive-import"

    @classmethod
    @transaction.atomic
    def start(cls, organisation: Organisation, user: User, content: bytes) -> Job:
        job = submit(cls, user, organisation=organisation)
        ArchiveUpload.objects.create(job=job, content=content)
        return job

    def _container(self, job: Job) -> Any:
        from exchange.archive.container import Container

        uploads = ArchiveUpload.objects.filter(job=job).values_list("content", flat=True)
        return Container(bytes(uploads.first() or b""))

    def run(self, job: Job, index: int, progress: Progress) -> JobOutcome:
        from exchange.archive.drafts import ImportDraft
        from exchange.archive.reading import check_archive
        from exchange.archive.storing import store_archive

        _manager(job, job.organisation)
        container = self._container(job)
        check_archive(container, lambda share: progress(share / 2))
        draft = ImportDraft.begin(job)
        store_archive(container, draft, lambda share: progress((1 + share) / 2))
        return JobOutcome(str(draft.organisation.code))

    def finish(self, job: Job) -> Any:
        from exchange.archive.drafts import ImportDraft
        from exchange.archive.storing import open_project

        draft = ImportDraft(job, _drafts(job).get(code=str(job.chunks.get().result)))
        return {"project": str(open_project(draft, _manager(job, job.organisation)).code)}

    def clean_up(self, job: Job) -> None:
        job.refresh_from_db(fields=["parameters"])
        if _drafts(job).exists():
            submit(DiscardDrafts, None, organisation=job.organisation, parameters=job.parameters)
        ArchiveUpload.objects.filter(job=job).delete()


class DiscardDrafts(JobKind):
    """The job that removes the draft of an import that was refused, cancelled or interrupted."""

    name = "archive-discard"
    ASKED_FOR = False

    def run(self, job: Job, index: int, progress: Progress) -> JobOutcome:
        from exchange.archive.drafts import ImportDraft

        for organisation in _drafts(job):
            ImportDraft(job, organisation).discard()
        return JobOutcome()

    def finish(self, job: Job) -> Any:
        return None


def _drafts(job: Job) -> QuerySet[Organisation]:
    return Organisation.objects.filter(code__in=job.parameters.get("drafts", ()))
