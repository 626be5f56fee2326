"""Writing a project's rows as an archive."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from django.db.models import BinaryField

from common.engine.messages import gettext_noop, refusal
from exchange.archive.container import pack
from exchange.archive.contents import ArchivedTable, keys_of, tables
from exchange.archive.values import to_line
from projects.jobs.kinds import Progress
from projects.models import Project, User

ATTEMPTS = 3
_ROWS_A_QUERY, _BLOBS_A_QUERY = 500, 4
_OPTIONAL_LINKS = {"sizing.windrecord"}
"""The tables whose links may lead out of the project, and are then left empty."""


class _Changed(Exception):
    """Somebody changed the project while it was being read."""


def write_archive(project: Project, user: User, progress: Progress = lambda share: None) -> bytes:
    """Return the archive of a project, and start again if the project changes meanwhile.

    It holds no transaction, because that would block other people's work.
    """
    for _attempt in range(ATTEMPTS):
        try:
            return _Writer(project, user, progress).archive()
        except _Changed:
            continue
    text = gettext_noop(
        "The project was changed while the archive was being made. Try again when nobody is "
        "editing it."
    )
    raise refusal("project-changing", text)


class _Writer:
    def __init__(self, project: Project, user: User, progress: Progress) -> None:
        self.project, self.user, self.progress = project, user, progress
        self.keys = keys_of(project, user)
        self.numbers = {
            name: {pk: number for number, pk in enumerate(keys, 1)}
            for name, keys in self.keys.items()
        }
        self.total, self.written = sum(map(len, self.keys.values())), 0
        self.name_of = cache(lambda pk: str(User.objects.filter(pk=pk).first() or "")[:200] or None)

    def archive(self) -> bytes:
        filled = (table for table in tables().values() if self.keys[table.name])
        content = pack((table.name, self._lines(table)) for table in filled)
        # Each save of a complete scenario adds a snapshot, so no result is out of step.
        if keys_of(self.project, self.user) != self.keys:
            raise _Changed
        return content

    def _lines(self, table: ArchivedTable) -> Iterator[bytes]:
        keys = self.keys[table.name]
        has_blobs = any(isinstance(field, BinaryField) for field in table.fields.values())
        step = _BLOBS_A_QUERY if has_blobs else _ROWS_A_QUERY
        for first in range(0, len(keys), step):
            for row in table.rows.filter(pk__in=keys[first : first + step]).values(*table.fields):
                yield to_line({name: self._value(table, name, row[name]) for name in row})
                self.written += 1
            self.progress(self.written / self.total)

    def _value(self, table: ArchivedTable, name: str, value: Any) -> Any:
        if value is None or not table.fields[name].is_relation:
            return value
        if name not in table.links:
            return self.name_of(value)
        number = self.numbers[table.links[name]].get(value)
        if number is None and table.name not in _OPTIONAL_LINKS:
            raise _Changed
        return number
