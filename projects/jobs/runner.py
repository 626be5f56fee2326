"""What a worker does: take the next chunk, run it, and store its outcome."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from datetime import datetime, timedelta

from celery.exceptions import SoftTimeLimitExceeded
from django.conf import settings
from django.db import Error, InterfaceError, OperationalError, connection, transaction
from django.db.models import F, Max, Q, QuerySet
from django.utils import timezone

from common.engine.messages import InputError, Message, gettext_noop
from common.storage import disk, write_lock
from projects.jobs.kinds import JobKind, JobOutcome, JobStopped, Progress, RetryLater
from projects.jobs.queue import end
from projects.models import Chunk, Job

logger = logging.getLogger(__name__)

MOST_ATTEMPTS = 5
CRASHED = Message(
    "job-crashed", gettext_noop("The calculation failed. The cause is in the server's log.")
)


def _lease_end() -> datetime:
    return timezone.now() + timedelta(seconds=settings.JOB_LEASE_SECONDS)


def _free_chunks() -> QuerySet[Chunk]:
    return Chunk.objects.filter(Q(held_until=None) | Q(held_until__lt=timezone.now()), done=False)


def work_is_waiting() -> bool:
    return _free_chunks().filter(job__status__in=Job.ACTIVE).exists()


def _jobs_in_turn() -> list[Job]:
    """Return the waiting jobs in a fair order, by organisation and then by job.

    An organisation's jobs that haven't begun share one turn. Each save adds such a job, and
    with a turn each they would starve a study.
    """
    active = list(Job.objects.active().only("kind", "organisation", "served_at").order_by("pk"))
    if not active:
        return []
    # A job that has ended has used a turn too.
    recent = Job.objects.filter(pk__gte=active[0].pk).order_by().values_list("organisation")
    turns = {row[0]: row[1:] for row in recent.annotate(Max("served_at"), Max("started_at"))}

    def since(moment: datetime | None) -> float:
        return moment.timestamp() if moment else 0

    def place(job: Job) -> tuple[float, float, bool]:
        served_at, begun_at = turns.get(job.organisation_id, (None, None))
        return since(served_at), since(job.served_at or begun_at), job.served_at is not None

    return sorted(active, key=place)


def _next_free(job: Job) -> int | None:
    free, kind = _free_chunks().filter(job=job), JobKind.by_name.get(job.kind)
    if kind and kind.IN_ORDER:
        free = free.filter(pk__in=job.chunks.filter(done=False).values("pk")[:1])
    return free.values_list("pk", flat=True).first()


def claim() -> Chunk | None:
    """Take a chunk by a conditional update, which only one worker can win."""
    # A chunk that fails for want of room is not at fault, however often it does.
    attempts = F("attempts") + (0 if disk.is_full() else 1)
    for job in _jobs_in_turn():
        while pk := _next_free(job):
            if not _free_chunks().filter(pk=pk).update(held_until=_lease_end(), attempts=attempts):
                continue
            now, row = timezone.now(), Job.objects.filter(pk=job.pk)
            row.update(served_at=now)
            row.filter(status=Job.Status.QUEUED).update(status=Job.Status.RUNNING, started_at=now)
            if chunk := Chunk.objects.select_related("job").filter(pk=pk).first():
                return chunk
    return None


def run(chunk: Chunk) -> None:
    job = chunk.job
    if chunk.attempts > MOST_ATTEMPTS:
        logger.error("%s has outlived %d workers.", chunk, MOST_ATTEMPTS)
        end(job, Job.Status.FAILED, [CRASHED])
        return
    if not Job.objects.alive().filter(pk=job.pk, project__deleted_at=None).exists():
        # Submitted at the moment that its site was deleted, so the deletion didn't see it.
        end(job, Job.Status.CANCELLED)
        return
    if job.kind not in JobKind.by_name:
        # Queued by an earlier release, for work that is no longer done.
        end(job, Job.Status.CANCELLED)
        return
    try:
        with _held(chunk):
            outcome = JobKind.by_name[job.kind].run(job, chunk.index, _reporter(chunk))
            store(chunk, outcome)
    except JobStopped:
        pass
    except RetryLater as later:
        _put_off(chunk, later)
    except InputError as error:
        end(job, Job.Status.FAILED, [problem.message for problem in error.problems])
    except (OperationalError, InterfaceError):
        raise  # The database is away. The lease will pass, and the chunk will run again.
    except Exception as error:
        if disk.caused_by_full_disk(error):
            raise
        logger.exception("%s failed.", chunk)
        end(job, Job.Status.FAILED, [CRASHED])


def _put_off(chunk: Chunk, later: RetryLater) -> None:
    """Reschedule a chunk that has to wait, without counting this run as an attempt."""
    Chunk.objects.filter(pk=chunk.pk, done=False).update(
        held_until=timezone.now() + timedelta(seconds=later.seconds),
        attempts=max(chunk.attempts - 1, 0),
        result={"notes": later.notes, "why": later.why and asdict(later.why)},
    )


@transaction.atomic
def store(chunk: Chunk, outcome: JobOutcome) -> None:
    """Keep a chunk's first outcome, and finish the job with its last."""
    job = Job.objects.active().select_for_update().filter(pk=chunk.job_id).first()
    if job is None:
        return
    Chunk.objects.filter(pk=chunk.pk, done=False).update(
        done=True, progress=1, result=outcome.result, arrays=outcome.arrays
    )
    if not job.chunks.filter(done=False).exists():
        job.result = JobKind.by_name[job.kind].finish(job)
        end(job, Job.Status.DONE)


def _reporter(chunk: Chunk) -> Progress:
    began = last_report = time.monotonic()

    def report(share: float) -> None:
        nonlocal last_report
        if time.monotonic() - began > settings.CELERY_TASK_SOFT_TIME_LIMIT:
            raise SoftTimeLimitExceeded  # Celery raises it only in a pool's processes.
        if time.monotonic() - last_report > 0.5:
            last_report = time.monotonic()
            if not Chunk.objects.filter(pk=chunk.pk, done=False).update(progress=share):
                raise JobStopped

    return report


@contextmanager
def _held(chunk: Chunk) -> Iterator[None]:
    """Renew the chunk's lease from a thread, which dies with this process."""
    finished = threading.Event()

    def renew() -> None:
        while not finished.wait(settings.JOB_LEASE_SECONDS / 3):
            try:
                Chunk.objects.filter(pk=chunk.pk).update(held_until=_lease_end())
            except Error as error:
                if not write_lock.is_lock_timeout(error):
                    logger.warning("The lease of %s could not be renewed.", chunk.pk)
            finally:
                connection.close()

    threading.Thread(target=renew, daemon=True).start()
    try:
        yield
    finally:
        finished.set()
