"""Detecting that waiting jobs are not being processed, for pages, the API and /healthz."""

from datetime import timedelta

from django.conf import settings
from django.utils import timezone

from common.engine.messages import Message, gettext_noop
from common.storage import disk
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
    active = Job.objects.active()
    if not active.exists():
        return None
    if disk.is_full():
        return disk.FULL
    if not Worker.any_alive():
        return NO_WORKER
    # A heartbeat shows only that a process lives. A lease shows that one works, however slowly.
    since = timezone.now() - timedelta(seconds=settings.JOB_LEASE_SECONDS)
    if (
        active.filter(created_at__lt=since).exists()
        and not Chunk.objects.filter(job__in=active, held_until__gte=since).exists()
        and not Job.objects.filter(ended_at__gte=since).exclude(served_at=None).exists()
    ):
        return NOT_TAKEN
    return None


def is_stalled(job: Job) -> bool:
    return job.active and stall() is not None
