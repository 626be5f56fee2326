"""Detecting that waiting jobs are not being processed, for pages, the API and /healthz."""

from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.db.models import Exists, QuerySet
from django.utils import timezone

from common.engine.messages import Message, gettext_noop
from common.storage import disk
from common.storage.prepared import first, prepared
from projects.models import Chunk, Job, Worker

NO_WORKER = Message(
    "no-worker",
    gettext_noop("No background worker is running. The job will start when a worker is started."),
)
NOT_TAKEN = Message(
    "not-taken",
    gettext_noop(
        "Jobs are waiting, but no background worker is processing them. Ask the person who runs "
        "Windwell to restart it. The job will then continue."
    ),
)


def stall() -> Message | None:
    """Return the reason why jobs are not progressing, or None if nothing is wrong."""
    since = timezone.now() - timedelta(seconds=settings.JOB_LEASE_SECONDS)
    if (signs := first(_signs_of_work(since))) is None:
        return None
    oldest_queued_at, worker_seen, chunk_held = signs
    if disk.is_full():
        return disk.FULL
    if not (worker_seen or Worker.any_alive()):
        return NO_WORKER
    # A heartbeat shows only that a process lives. A lease shows that one works, however slowly.
    if (
        oldest_queued_at < since
        and not chunk_held
        and not Job.objects.filter(ended_at__gte=since).exclude(served_at=None).exists()
    ):
        return NOT_TAKEN
    return None


def is_stalled(job: Job) -> bool:
    return job.active and stall() is not None


@prepared
def _signs_of_work(since: datetime) -> QuerySet[Job, Any]:
    """Return one row while any job is active."""
    seen = Worker.objects.filter(seen_at__gte=since)
    held = Chunk.objects.filter(job__status__in=Job.ACTIVE, held_until__gte=since)
    jobs = Job.objects.active().order_by("created_at")
    return jobs.values_list("created_at", Exists(seen), Exists(held))[:1]
