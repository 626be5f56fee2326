"""The row that says a form was saved. It is written in the transaction that saves the form.

A crash thus leaves both or neither, and of two requests at the same moment only one can commit.
Waiting for the first write keeps SQLite's lock free while a view reads files or sends mail.
"""

import re
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

from django.db import IntegrityError, connection, transaction

from projects.models.sendings import Sending

_WRITE = re.compile(r'(?:INSERT (?:OR IGNORE )?INTO|UPDATE|DELETE FROM) "(\w+)"')
_BOOKKEEPING = (
    *(Sending._meta.db_table, "projects_tally", "django_session"),
    *("windwell_cache", "monitoring_storedreview"),
)


class SavedAlready(Exception):
    """Raised when another request has saved the same submission."""


class Receipt:
    """A `connection.execute_wrapper` that records a submission with the first write."""

    def __init__(self, key: str, user_id: int | None, until_answered: ExitStack) -> None:
        self.key, self.user_id, self.until_answered = key, user_id, until_answered
        self.committed = self.began_transaction = False

    @property
    def written(self) -> bool:
        """Return whether the receipt was written and not rolled back.

        Django forgets a commit's hook when its transaction or savepoint is rolled back.
        """
        hooks = (waiting[1] for waiting in connection.run_on_commit)
        return self.committed or self._note_commit in hooks

    def __call__(self, execute: Callable[..., Any], sql: str, *rest: Any) -> Any:
        write = _WRITE.match(sql)
        if write and write[1] not in _BOOKKEEPING and not self.written:
            self._write()
        return execute(sql, *rest)

    def _write(self) -> None:
        if not connection.in_atomic_block:
            self.until_answered.enter_context(transaction.atomic())
            self.began_transaction = True
        try:
            Sending.objects.create(key=self.key, user_id=self.user_id)
        except IntegrityError:
            raise SavedAlready from None
        transaction.on_commit(self._note_commit)

    def _note_commit(self) -> None:
        self.committed = True
