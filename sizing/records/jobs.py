"""Reading a large upload, and fetching from NASA POWER."""

import logging
import threading
import time
from dataclasses import asdict, replace
from typing import Any

from celery.signals import worker_ready
from django.db import DatabaseError, connection, transaction

from projects.jobs.kinds import JobKind, JobOutcome, Progress
from projects.jobs.queue import submit
from projects.models import Job
from sizing.models.records import WindRecord, WindUpload
from sizing.records import uploads
from sizing.records.arrival import RecordDestination
from sizing.records.fetching import PowerCells
from sizing.records.power import PowerCell
from sizing.records.stored import RecordDraft, readings_of

logger = logging.getLogger(__name__)

SWEEP_SECONDS = 3600


def _to_outcome(made: RecordDraft | uploads.OpenQuestions) -> JobOutcome:
    if isinstance(made, RecordDraft):
        return JobOutcome([made.fields, made.summary], made.packed)
    return JobOutcome(made)


def _take_outcome(job: Job) -> Any:
    """Return the outcome of the job's chunk, and remove the chunk's copy of the readings."""
    chunk = job.chunks.get()
    job.chunks.update(result=None, arrays=None)
    made: Any = chunk.result
    return RecordDraft(made[0], made[1], bytes(chunk.arrays)) if chunk.arrays else made


class ReadUpload(JobKind):
    """The job that reads a large wind file."""

    name = "read-wind"

    @classmethod
    @transaction.atomic
    def start(cls, upload: WindUpload) -> Job:
        fields = uploads.destination_of(upload).job_fields(name=upload.name)
        job = submit(cls, upload.created_by, **fields)
        WindUpload.objects.filter(pk=upload.pk).update(job=job)
        return job

    def _upload(self, job: Job) -> WindUpload:
        if upload := WindUpload.objects.filter(job=job).first():
            return upload
        raise uploads.gone()

    def run(self, job: Job, index: int, progress: Progress) -> JobOutcome:
        return _to_outcome(uploads.read(self._upload(job), lambda done: progress(0.8 * done)))

    def finish(self, job: Job) -> Any:
        return asdict(uploads.settle(self._upload(job), _take_outcome(job)))

    def clean_up(self, job: Job) -> None:
        """Delete the job's upload, unless it has left the job to wait for answers."""
        WindUpload.objects.filter(job=job).delete()


class FetchPower(JobKind):
    """The job that fetches a wind record from NASA POWER for typed coordinates.

    A site's own coordinates go through the climate job instead.
    """

    name = "fetch-wind"
    IN_ORDER = True

    @classmethod
    @transaction.atomic
    def start(
        cls,
        destination: RecordDestination,
        latitude_deg: float,
        longitude_deg: float,
        roughness_m: float,
    ) -> Job:
        """Submit the job, or return the same job if it is already under way."""
        fields = destination.job_fields(
            name=f"NASA POWER {latitude_deg:.2f}, {longitude_deg:.2f}",
            point=[latitude_deg, longitude_deg],
            roughness_m=roughness_m,
        )
        same = Job.objects.active().filter(kind=cls.name, created_by=destination.user, **fields)
        return same.first() or submit(cls, destination.user, **fields)

    def run(self, job: Job, index: int, progress: Progress) -> JobOutcome:
        cells = PowerCells(job, self.notes_for(job, index))
        record = cells.record_at(PowerCell.of(*job.parameters["point"]), progress)
        if record.roughness_m == (roughness_m := job.parameters["roughness_m"]):
            return JobOutcome(record.pk)
        return _to_outcome(RecordDraft.of(replace(readings_of(record), roughness_m=roughness_m)))

    def finish(self, job: Job) -> Any:
        made, destination = _take_outcome(job), RecordDestination.of_job(job)
        if isinstance(made, RecordDraft):
            return asdict(destination.receive(made, job.parameters["name"]))
        return asdict(destination.go_on_with(WindRecord.objects.get(pk=made)))


CLIMATE_JOB = "sites-climate"
KINDS = (ReadUpload.name, FetchPower.name, CLIMATE_JOB)
"""Those that the page of `record-job` follows."""


@worker_ready.connect
def start_sweeping(**_: Any) -> None:
    threading.Thread(target=_sweep, daemon=True).start()


def _sweep() -> None:
    while True:
        try:
            uploads.remove_abandoned()
        except DatabaseError as error:
            logger.warning("Abandoned uploads could not be removed: %s", error)
        finally:
            connection.close()
        time.sleep(SWEEP_SECONDS)
