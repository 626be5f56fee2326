"""Putting jobs in the queue, and ending them."""

import logging
from collections.abc import Iterable
from dataclasses import asdict
from functools import partial
from typing import Any

from celery import current_app
from django.db import transaction
from django.utils import timezone

from common.engine.messages import Message
from projects.jobs.kinds import JobKind
from projects.models import Chunk, Job, Scenario, User

logger = logging.getLogger(__name__)

WORK_TASK = "projects.tasks.work"
"""A broker may still hold messages with this name after an upgrade, so it never changes."""
MOST_WAKE_UPS = 8


@transaction.atomic
def submit(kind: type[JobKind], user: User | None, chunks: int = 1, **fields: Any) -> Job:
    """Store a job and its chunks. The workers hear of it once the transaction commits."""
    job = Job.objects.create(kind=kind.name, created_by=user, **fields)
    Chunk.objects.bulk_create(Chunk(job=job, index=index) for index in range(chunks))
    transaction.on_commit(partial(wake_workers, min(chunks, MOST_WAKE_UPS)))
    return job


def submit_for(
    scenario: Scenario, kind: type[JobKind], user: User | None, chunks: int = 1, **parameters: Any
) -> Job:
    """Submit a job on the snapshot of a complete scenario."""
    assert scenario.result is not None
    project = scenario.site.project
    return submit(
        kind,
        user,
        chunks,
        organisation_id=project.organisation_id,
        project=project,
        scenario=scenario,
        snapshot_id=scenario.result.snapshot_id,
        parameters=parameters,
    )


def wake_workers(count: int) -> None:
    """Tell the workers to look for work.

    Nothing is lost if the broker is down, as each worker's heartbeat also looks for chunks.
    """
    try:
        with current_app.connection_for_write(connect_timeout=2) as connection:
            connection.ensure_connection(max_retries=0)
            for _ in range(count):
                current_app.send_task(WORK_TASK, connection=connection, ignore_result=True)
    except Exception as error:  # Each transport has errors of its own.
        logger.warning("The broker can't be reached, so waiting jobs start later: %s", error)


@transaction.atomic
def end(job: Job, status: Job.Status, problems: Iterable[Message] = ()) -> None:
    """End a job that hasn't ended yet. Only a finished one keeps its chunks."""
    stored = [asdict(message) for message in problems]
    running = Job.objects.active().filter(pk=job.pk)
    if running.update(status=status, ended_at=timezone.now(), problems=stored, result=job.result):
        if status != Job.Status.DONE:
            job.chunks.all().delete()
        if kind := JobKind.by_name.get(job.kind):
            transaction.on_commit(partial(kind.clean_up, job))


def cancel(jobs: Iterable[Job]) -> None:
    for job in jobs:
        end(job, Job.Status.CANCELLED)
