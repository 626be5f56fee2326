"""The job that calculates the answer for a site description that was sent to the API."""

from datetime import timedelta
from typing import Any

from django.db import transaction
from django.utils import timezone

from common.engine.validation import validate
from economics.engine.description import SiteDescription
from economics.systems.results import snapshot_data
from projects.jobs.kinds import JobKind, JobOutcome, Progress
from projects.jobs.queue import submit
from projects.models import Job, User
from projects.models.jobs import JobQuerySet
from sizing.records.stored import wind_data

KEPT_FOR = timedelta(days=1)


class RecommendDescription(JobKind):
    """The job that recommends a system for a description that belongs to no project."""

    name = "recommend-description"

    @classmethod
    def of(cls, user: User) -> JobQuerySet:
        own = Job.objects.filter(kind=cls.name, created_by=user)
        return own.exclude(ended_at__lt=timezone.now() - KEPT_FOR)

    @classmethod
    @transaction.atomic
    def start(cls, site: SiteDescription, organisation_id: int, user: User) -> Job:
        """Start the job in that organisation's turn, with access to its wind records."""
        Job.objects.filter(kind=cls.name, ended_at__lt=timezone.now() - KEPT_FOR).delete()
        parameters = {"description": snapshot_data(site)}
        return submit(cls, user, organisation_id=organisation_id, parameters=parameters)

    @staticmethod
    def description(job: Job) -> SiteDescription:
        return validate(SiteDescription, job.parameters["description"])

    def run(self, job: Job, index: int, progress: Progress) -> JobOutcome:
        from economics.engine.systems.recommend import recommend

        site = self.description(job)
        sha256 = site.wind.record_sha256
        data = wind_data(job.organisation_id, sha256)
        return JobOutcome(recommend(site, data, progress=progress).to_json())

    def finish(self, job: Job) -> Any:
        outcome = job.chunks.values_list("result", flat=True).get()
        job.chunks.update(result=None)
        return outcome
