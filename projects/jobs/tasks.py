"""The one Celery task, and the heartbeat that makes up for lost messages."""

import logging
import os
import threading
import time
from datetime import timedelta
from typing import Any

from celery import shared_task
from celery.signals import worker_ready, worker_shutdown
from celery.worker import state
from django.conf import settings
from django.db import Error, connection
from django.utils import timezone

from common.storage import write_lock
from projects.jobs import runner
from projects.jobs.queue import WORK_TASK, wake_workers
from projects.models import Job, Worker

logger = logging.getLogger(__name__)

SHIFT_SECONDS = 3
"""How long one task goes on taking chunks. A worker that is told to stop waits for its end."""
_FORGOTTEN_AFTER = timedelta(days=1)
"""A killed worker leaves its row behind, and its successor may have another name."""
_stopping = threading.Event()
_beating = threading.Lock()

# A pool process that is forked during a beat would inherit SQLite's lock, and wait for ever.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_beating.acquire, after_in_parent=_beating.release, after_in_child=_beating.release
    )


@shared_task(name=WORK_TASK)
def work() -> None:
    """Run waiting chunks. The message says only "look", so it can be lost or doubled."""
    shift_end = time.monotonic() + SHIFT_SECONDS
    try:
        while chunk := runner.claim():
            runner.run(chunk)
            if chunk.job.kind.startswith(Job.ON_SITES):
                write_lock.pause_for_other_writers()
            if time.monotonic() > shift_end:
                wake_workers(1)
                return
    except Exception as error:
        # The heartbeat sends this task again, until the database can be written.
        if (reason := write_lock.blocked_write_message(error)) is None:
            raise
        logger.warning("Jobs have to wait. %s", reason)


@worker_ready.connect
def start_heartbeat(sender: Any, **_: Any) -> None:
    arguments = sender.hostname, sender.controller.concurrency
    threading.Thread(target=_beat, args=arguments, daemon=True).start()


@worker_shutdown.connect
def stop_heartbeat(sender: Any, **_: Any) -> None:
    _stopping.set()
    with _beating:
        Worker.objects.filter(name=sender.hostname).delete()


def _beat(name: str, slots: int) -> None:
    while not _stopping.is_set():
        with _beating:
            waiting = not _stopping.is_set() and _report_for_work(name)
        idle = slots - len(state.reserved_requests)
        if waiting and idle > 0:
            wake_workers(idle)
        _stopping.wait(settings.JOB_LEASE_SECONDS / 6)


def _report_for_work(name: str) -> bool:
    """Note that this worker lives, and say whether a chunk waits for one."""
    try:
        now = timezone.now()
        _, new = Worker.objects.update_or_create(name=name, defaults={"seen_at": now})
        if new:
            Worker.objects.filter(seen_at__lt=now - _FORGOTTEN_AFTER).delete()
        return runner.work_is_waiting()
    except Error as error:
        if not write_lock.is_lock_timeout(error):
            logger.warning("The heartbeat can't reach the database: %s", error)
        return False
    finally:
        connection.close()
