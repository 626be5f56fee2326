"""Handling SQLite's single write lock, for which other writers wait and may time out."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import OperationalError, connection, transaction

from common.engine.messages import Message, gettext_noop
from common.storage import disk

BUSY = Message("busy", gettext_noop("Windwell is busy storing a large import."))
RETRY_SECONDS = 60
_SHORT_WAIT_MS = 250
_TURN_SECONDS = 0.11
"""A writer that waits tries again every 0.1 s."""


def is_lock_timeout(error: BaseException | None) -> bool:
    """Whether this is the error of a write that waited for the lock in vain."""
    code = getattr(error and error.__cause__, "sqlite_errorcode", 0)
    return code & 0xFF == sqlite3.SQLITE_BUSY


def blocked_write_message(error: BaseException | None) -> Message | None:
    """Return the message for a request that failed only because writing is blocked."""
    if disk.caused_by_full_disk(error):
        disk.note_full()
        return disk.FULL
    return BUSY if is_lock_timeout(error) else None


@contextmanager
def unless_locked(or_disk_full: bool = True) -> Iterator[None]:
    """Skip an optional write if the database is locked, so that a read never waits."""
    if connection.vendor != "sqlite":
        yield
        return
    with connection.cursor() as cursor:
        (usual_ms,) = cursor.execute("PRAGMA busy_timeout").fetchone()
        cursor.execute(f"PRAGMA busy_timeout = {_SHORT_WAIT_MS}")
        try:
            yield
        except OperationalError as error:
            if not (is_lock_timeout(error) or (or_disk_full and disk.caused_by_full_disk(error))):
                raise
        finally:
            cursor.execute(f"PRAGMA busy_timeout = {usual_ms}")


def is_held() -> bool:
    with unless_locked(), transaction.atomic():
        return False
    return True


def pause_for_other_writers() -> None:
    """Pause between bulk writes, so that waiting writers can get the lock.

    The lock has no queue, so one that is taken again at once never reaches them.
    """
    if connection.vendor == "sqlite":
        time.sleep(_TURN_SECONDS)
