"""The hidden organisation in which an archive is stored until its import is complete.

One transaction for a whole archive would hold SQLite's only write lock for minutes. So its rows go
in by short ones, into an organisation that has no members, and are then handed over at once.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from uuid import uuid4

from django.db import transaction
from django.db.models import QuerySet

from common.storage import write_lock
from exchange.archive.contents import ArchivedTable, tables
from exchange.archive.reading import is_forward
from projects.jobs.kinds import JobStopped
from projects.models import Job, Organisation, Project, User

BATCH_ROWS = 200
_TURN_SECONDS = 0.5
"""How long it goes on writing before it lets others write."""


class ImportDraft:
    """The rows that an import job has stored so far, in an organisation with no members.

    A job may run twice at the same time. Only its latest draft may be added to or handed over.
    """

    def __init__(self, job: Job, organisation: Organisation) -> None:
        self.job, self.organisation = job, organisation
        self._turn_began = time.monotonic()

    @classmethod
    @transaction.atomic
    def begin(cls, job: Job) -> "ImportDraft":
        row = Job.objects.active().select_for_update().filter(pk=job.pk).first()
        if row is None:
            raise JobStopped
        organisation = Organisation.objects.create(name="An archive that is being imported")
        row.parameters.setdefault("drafts", []).append(str(organisation.code))
        row.save(update_fields=["parameters"])
        return cls(job, organisation)

    @transaction.atomic
    def require_latest(self) -> None:
        job = Job.objects.active().select_for_update().filter(pk=self.job.pk).first()
        if job is None or job.parameters["drafts"][-1] != str(self.organisation.code):
            raise JobStopped

    @contextmanager
    def writing(self) -> Iterator[None]:
        with transaction.atomic():
            self.require_latest()
            yield
        self._take_turns()

    def _take_turns(self) -> None:
        if time.monotonic() - self._turn_began > _TURN_SECONDS:
            write_lock.pause_for_other_writers()
            self._turn_began = time.monotonic()

    def add_author(self, name: str) -> User:
        """Create an account that has only a name, with no password and no real address."""
        with self.writing():
            return User.objects.create_user(
                f"{uuid4().hex}{self._address_end}", name=name, is_active=False
            )

    @property
    def _address_end(self) -> str:
        return f".{self.organisation.code.hex}@archive.invalid"

    @transaction.atomic
    def hand_over(self) -> Project:
        """Transfer all the draft's rows to the job's organisation."""
        self.require_latest()
        project = Project.objects.get(organisation=self.organisation)
        for table in tables().values():
            if _path(table) == "organisation":
                self._rows(table).update(organisation=self.job.organisation_id)
        self.organisation.delete()
        project.refresh_from_db()
        return project

    def discard(self) -> None:
        for table in tables().values():
            if forward := [link for link in table.links if is_forward(table, link)]:
                self._rows(table).update(**dict.fromkeys(forward))
        authors = User.objects.filter(email__endswith=self._address_end, is_active=False)
        for rows in (*map(self._rows, reversed(tables().values())), authors):
            while keys := list(rows.order_by().values_list("pk", flat=True)[:BATCH_ROWS]):
                rows.model._base_manager.filter(pk__in=keys).only("pk").delete()
                self._take_turns()
        self.organisation.delete()

    def _rows(self, table: ArchivedTable) -> QuerySet:
        rows: QuerySet = table.model._base_manager.filter(**{_path(table): self.organisation})
        return rows


def _path(table: ArchivedTable) -> str:
    """Return the lookup path from a table's row to its organisation.

    A table's first link points to the row that it is part of.
    """
    if hasattr(table.model, "organisation_id"):
        return "organisation"
    link, target = next(iter(table.links.items()))
    return f"{link}__{_path(tables()[target])}"
