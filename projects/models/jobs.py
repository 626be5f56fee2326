"""The models of background jobs. They hold all state, and the broker only wakes workers."""

from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import models
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from common.storage import write_lock
from common.storage.prepared import first, prepared
from projects.models.base import Coded
from projects.models.people import Organisation, User
from projects.models.projects import Project, Scenario
from projects.models.results import Snapshot
from projects.models.scope import Action, Caller, Scoped, organisation_ids


class JobQuerySet(Scoped["Job"]):
    """Jobs, with the rules for who may see them."""

    PROJECT = "project"
    SOFT_DELETED = ("scenario__deleted_at", "scenario__site__deleted_at")
    BY_USER_KEY = True

    def allowed(self, user: Caller, action: Action) -> models.Q:
        of_organisation = models.Q(project=None, organisation__in=organisation_ids(user, action))
        return super().allowed(user, action) | of_organisation

    def active(self) -> "JobQuerySet":
        return self.filter(status__in=Job.ACTIVE)


class Job(Coded):
    """A piece of background work, which is split into chunks."""

    class Status(models.TextChoices):
        QUEUED = "queued", _("Waiting")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")
        CANCELLED = "cancelled", _("Cancelled")

    ACTIVE = (Status.QUEUED, Status.RUNNING)
    ON_SITES = "sites-"
    """How the kinds begin that import or change many of a project's sites."""

    kind = models.CharField(max_length=40)
    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="jobs")
    project = models.ForeignKey(Project, models.CASCADE, null=True, related_name="jobs")
    scenario = models.ForeignKey(Scenario, models.CASCADE, null=True, related_name="jobs")
    snapshot = models.ForeignKey(Snapshot, models.CASCADE, null=True, related_name="jobs")
    created_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    parameters = models.JSONField(default=dict)

    status = models.CharField(max_length=20, choices=Status, default=Status.QUEUED, db_index=True)
    started_at = models.DateTimeField(null=True)
    served_at = models.DateTimeField(null=True)
    """When a worker last took one of its chunks."""
    ended_at = models.DateTimeField(null=True)
    result = models.JSONField(null=True)
    problems = models.JSONField(default=list)
    """Why it failed, as stored messages."""

    objects = JobQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.kind} {self.code}"

    @property
    def active(self) -> bool:
        return self.status in self.ACTIVE

    @property
    def outdated(self) -> bool:
        """Whether the site's inputs have changed since the job took them."""
        if self.scenario is None:
            return False
        return self.scenario.result is None or self.scenario.result.snapshot_id != self.snapshot_id

    def progress(self) -> float:
        return float(first(_mean_progress(self.pk)) or 0)


class Chunk(models.Model):
    """A piece of a job that gives the same result however often it runs."""

    job = models.ForeignKey(Job, models.CASCADE, related_name="chunks")
    index = models.PositiveIntegerField()
    done = models.BooleanField(default=False)
    progress = models.FloatField(default=0)
    attempts = models.PositiveSmallIntegerField(default=0)
    held_until = models.DateTimeField(null=True)
    """Its worker renews this while it lives. Once it passes, any worker may take the chunk."""
    result = models.JSONField(null=True)
    arrays = models.BinaryField(null=True)

    class Meta:
        ordering = ["index"]
        constraints = [models.UniqueConstraint(fields=["job", "index"], name="one_chunk_each")]

    def __str__(self) -> str:
        return f"{self.job} #{self.index}"


class Worker(models.Model):
    """The heartbeat of one Celery worker."""

    name = models.CharField(max_length=255, unique=True)
    seen_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.name

    @classmethod
    def any_alive(cls) -> bool:
        """Return whether any worker is running.

        No heartbeat can be written while a worker stores a large import in SQLite.
        """
        since = timezone.now() - timedelta(seconds=settings.JOB_LEASE_SECONDS)
        return cls.objects.filter(seen_at__gte=since).exists() or write_lock.is_held()


@prepared
def _mean_progress(job_id: int) -> QuerySet[Chunk, Any]:
    chunks = Chunk.objects.filter(job=job_id).order_by().values("job")
    return chunks.annotate(mean=models.Avg("progress")).values_list("mean", flat=True)
