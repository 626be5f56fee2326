"""Storing a checked archive as a draft, and opening the draft as a new project."""

import hashlib
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from django.apps import apps
from django.db import DataError, IntegrityError, transaction

from common.engine.messages import InputError, gettext_noop
from economics.prices.catalogue.staleness import keep_as_answered
from economics.prices.project.former_moves import work_out_standing
from economics.systems.jobs import RecommendAll
from exchange.archive import checks, stored_checks
from exchange.archive.container import Container, damaged
from exchange.archive.contents import ArchivedTable, tables
from exchange.archive.drafts import BATCH_ROWS, ImportDraft
from exchange.archive.reading import ArchiveLine, is_forward, read_lines, reported_as_damage
from projects.jobs.kinds import Progress
from projects.models import Project, User
from projects.models.activity import Event
from projects.models.scope import ProjectRole
from sizing.engine.record import WindData
from sizing.models.records import WindRecord
from sizing.records.stored import RecordDraft

_BATCH_BYTES = 10_000_000
_RECORDS, _READINGS = "sizing.windrecord", "sizing.windrecordcontent"


def store_archive(container: Container, draft: ImportDraft, progress: Progress) -> None:
    """Store an archive's rows in a draft.

    Call `check_archive` first, and `open_project` afterwards.
    """
    try:
        _Store(container, draft, progress).store()
    except InputError:
        draft.require_latest()  # Rows that were discarded meanwhile are no fault of the archive.
        raise


@transaction.atomic
def open_project(draft: ImportDraft, user: User) -> Project:
    """Turn a draft into a project, with `user` as its owner."""
    project = draft.hand_over()
    project.memberships.create(user=user, role=ProjectRole.OWNER)
    Event.log(project, user, gettext_noop("Imported the project from an archive."))
    keep_as_answered(project)
    RecommendAll.for_waiting(project, user)
    return project


def _batches(lines: Iterable[ArchiveLine]) -> Iterator[list[ArchiveLine]]:
    batch, size = [], 0
    for line in lines:
        batch.append(line)
        size += line.size
        if len(batch) == BATCH_ROWS or size > _BATCH_BYTES:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


class _Store:
    """A writer that uses `bulk_create`, which recalculates nothing and sends no signal."""

    def __init__(self, container: Container, draft: ImportDraft, progress: Progress) -> None:
        self.container, self.draft, self.progress = container, draft, progress
        self.keys: dict[str, list[int]] = {name: [] for name in tables()}
        self.authors: dict[str, int] = {}
        self.waiting: dict[tuple[str, str], dict[int, int]] = {}
        """By table and link: the target's line for each primary key."""

    def store(self) -> None:
        for table in tables().values():
            try:
                self.add(table)
            except (IntegrityError, DataError):
                raise damaged(f"{table.name}.jsonl", "a row is repeated or doesn't fit") from None
        self.check("projects.site", stored_checks.check_site, "chosen")
        self.check("projects.result", stored_checks.check_result, "snapshot")
        self.check("projects.job", stored_checks.check_job)
        if self.container.count(_RECORDS) != self.container.count(_READINGS):
            raise damaged(f"{_READINGS}.jsonl", "a record has no readings")
        work_out_standing(apps, self.keys["projects.project"][0])

    def add(self, table: ArchivedTable) -> None:
        forward = {link for link in table.links if is_forward(table, link)}
        for batch in _batches(read_lines(self.container, table)):
            rows = [self._row(table, line, forward) for line in batch]
            with self.draft.writing():
                table.model._base_manager.bulk_create(rows)
            for line in batch:
                self.keys[table.name].append(line.row.pk)
                for link in forward & line.links.keys():
                    self.waiting.setdefault((table.name, link), {})[line.row.pk] = line.links[link]
            self.progress(sum(map(len, self.keys.values())) / self.container.manifest.rows)
        self._link_forward_to(table.name)

    def _row(self, table: ArchivedTable, line: ArchiveLine, forward: set[str]) -> Any:
        row = line.row
        for link in line.links.keys() - forward:
            setattr(row, f"{link}_id", self.keys[table.links[link]][line.links[link] - 1])
        for field, name in line.authors.items():
            setattr(row, f"{field}_id", self._author(name))
        if hasattr(row, "organisation_id"):
            row.organisation_id = self.draft.organisation.pk
        if table.name == _READINGS:
            with reported_as_damage(table.name, line.number):
                _derive_from_readings(row)
        return row

    def _author(self, name: str) -> int:
        if name not in self.authors:
            self.authors[name] = self.draft.add_author(name).pk
        return self.authors[name]

    def _link_forward_to(self, target: str) -> None:
        for (name, link), lines in self.waiting.items():
            if (table := tables()[name]).links[link] == target:
                rows = [
                    table.model(pk=pk, **{f"{link}_id": self.keys[target][number - 1]})
                    for pk, number in lines.items()
                ]
                for first in range(0, len(rows), BATCH_ROWS):
                    batch = rows[first : first + BATCH_ROWS]
                    with self.draft.writing():
                        table.model._base_manager.bulk_update(batch, [link])

    def check(self, table: str, check: Callable[[Any], None], *related: str) -> None:
        keys, rows = self.keys[table], tables()[table].rows
        rows = rows.select_related(*related) if related else rows
        for first in range(0, len(keys), BATCH_ROWS):
            batch = rows.filter(pk__in=keys[first : first + BATCH_ROWS])
            for number, row in enumerate(batch, first + 1):
                with reported_as_damage(table, number):
                    check(row)


def _derive_from_readings(content: Any) -> None:
    """Recalculate a wind record's statistics, so that they cannot differ from its readings."""
    record = WindRecord.objects.filter(pk=content.record_id)
    sha256 = hashlib.sha256(content.data).hexdigest()
    if not record.filter(sha256=sha256).exists():
        raise ValueError("the readings don't match their record's hash")
    draft = RecordDraft.of(WindData.from_bytes(content.data))
    checks.check_messages(draft.summary)
    record.update(**draft.fields | {"sha256": sha256})
    content.summary = draft.summary
