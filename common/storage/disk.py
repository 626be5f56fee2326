"""Detecting a full disk, and distinguishing it from other faults."""

import errno
import shutil
import sqlite3
import time
from contextlib import suppress
from pathlib import Path

from django.conf import settings

from common.engine.messages import Message, gettext_noop

FULL = Message(
    "disk-full",
    gettext_noop("The server's disk is full. Ask the person who runs Windwell to free some space."),
)
_LEAST_FREE_BYTES = 1_000_000
_POSTGRESQL_DISK_FULL = "53100"


def is_full() -> bool:
    """Whether the data folder has no room, or a write has just failed for want of it."""
    with suppress(OSError):
        # A job that has no room fails again after each lease, and so keeps the mark fresh.
        if time.time() - _mark().stat().st_mtime < 2 * settings.JOB_LEASE_SECONDS:
            return True
    return _has_no_room()


def caused_by_full_disk(error: BaseException | None) -> bool:
    """Return whether this error, or one that led to it, was caused by a full disk."""
    while error is not None:
        # SQLite speaks of an I/O error when it has no room for the files beside the database.
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if (
            code == sqlite3.SQLITE_FULL
            or (code in (sqlite3.SQLITE_IOERR, sqlite3.SQLITE_CANTOPEN) and _has_no_room())
            or getattr(error, "pgcode", None) == _POSTGRESQL_DISK_FULL
            or getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT)
        ):
            return True
        error = error.__cause__ or error.__context__
    return False


def note_full() -> None:
    """Tell the other processes that the disk is full, by a file that needs no space.

    The full disk may be PostgreSQL's.
    """
    with suppress(OSError):
        _mark().touch()


def _mark() -> Path:
    return Path(settings.DATA_DIR, "disk-was-full")


def _has_no_room() -> bool:
    with suppress(OSError):
        return shutil.disk_usage(settings.DATA_DIR).free < _LEAST_FREE_BYTES
    return False
