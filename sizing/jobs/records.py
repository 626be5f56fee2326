"""Reading a large upload, and fetching from NASA POWER."""

import io
import logging
import threading
import time
from dataclasses import asdict, replace
from typing import Any

from celery.signals import worker_ready
from django.conf import settings
from django.db import DatabaseError, connection, transaction

from projects.engine import limits
from projects.engine.messages import Message, gettext_noop, refusal
from projects.jobs.kinds import JobKind, Outcome, Progress
from projects.jobs.queue import submit
from projects.models import Installation, Job
from sizing.models.records import WindUpload
from sizing.readers import read_wind
from sizing.records import uploads
from sizing.records.arrival import Destination
from sizing.records.stored import Draft

logger = logging.getLogger(__name__)

SWEEP_SECONDS = 3600


def _to_outcome(made: Draft | uploads.Asked) -> Outcome:
    if isinstance(made, Draft):
        return Outcome([made.fields, made.summary], made.packed)
    return Outcome(made)


def _take_outcome(job: Job) -> Any:
    """What the job's chunk made. The chunk keeps no second copy of the readings."""
    chunk = job.chunks.get()
    job.chunks.update(result=None, arrays=None)
    made: Any = chunk.result
    return Draft(made[0], made[1], bytes(chunk.arrays)) if chunk.arrays else made


class ReadUpload(JobKind):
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

    def run(self, job: Job, index: int, progress: Progress) -> Outcome:
        return _to_outcome(uploads.read(self._upload(job), lambda done: progress(0.8 * done)))

    def finish(self, job: Job) -> Any:
        return asdict(uploads.settle(self._upload(job), _take_outcome(job)))

    def clean_up(self, job: Job) -> None:
        """An upload that waits for answers has left its job, and so stays."""
        WindUpload.objects.filter(job=job).delete()


def require_fetching() -> None:
    if not Installation.get().fetching_enabled:
        text = gettext_noop("An administrator has turned off fetching from NASA POWER.")
        raise refusal("fetching-off", text)


class FetchPower(JobKind):
    name = "fetch-wind"

    @classmethod
    @transaction.atomic
    def start(
        cls, destination: Destination, latitude_deg: float, longitude_deg: float, roughness_m: float
    ) -> Job:
        """A second press of the button finds the first one's job."""
        fields = destination.job_fields(
            name=f"NASA POWER {latitude_deg:.2f}, {longitude_deg:.2f}",
            point=[latitude_deg, longitude_deg],
            roughness_m=roughness_m,
        )
        same = Job.objects.active().filter(kind=cls.name, created_by=destination.user, **fields)
        return same.first() or submit(cls, destination.user, **fields)

    def run(self, job: Job, index: int, progress: Progress) -> Outcome:
        from sizing.records import power

        require_fetching()
        service = power.Service(settings.POWER_URL, limits.POWER_SECONDS, limits.POWER_ANSWER_BYTES)
        latitude_deg, longitude_deg = job.parameters["point"]
        years = power.last_whole_years(job.created_at.date())
        text = service.hourly_csv(latitude_deg, longitude_deg, years, lambda x: progress(0.9 * x))
        data = read_wind(io.BytesIO(text))
        credit = Message(
            "power-fetched",
            gettext_noop(
                "From the POWER project of NASA's Langley Research Center. It is a model's mean "
                "over some %(cell_km)s, which knows nothing of local hills, shores or trees."
            ),
            {"cell_km": 50},
        )
        data = replace(data, roughness_m=job.parameters["roughness_m"], notes=(*data.notes, credit))
        return _to_outcome(Draft.of(data))

    def finish(self, job: Job) -> Any:
        return asdict(Destination.of_job(job).receive(_take_outcome(job), job.parameters["name"]))


KINDS = (ReadUpload.name, FetchPower.name)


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
