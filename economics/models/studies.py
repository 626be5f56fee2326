"""The model of a study. Its job stores the plan, and the job's chunks store the points."""

from django.db import models
from django.urls import reverse

from projects.models import Job, Scenario
from projects.models.base import Coded, SoftDeleted
from projects.models.projects import ScenarioRows


class StudyQuerySet(ScenarioRows):
    """Studies, filtered by who may use their project."""

    SOFT_DELETED = ("deleted_at", *ScenarioRows.SOFT_DELETED)
    SHOWN_WITH = ("job", "scenario__site__project")
    BY_USER_KEY = True


class Study(Coded, SoftDeleted):
    """A named tornado study, sweep or risk study of one snapshot of a scenario."""

    scenario = models.ForeignKey(Scenario, models.CASCADE, related_name="studies")
    job = models.OneToOneField(Job, models.CASCADE, related_name="study")
    name = models.CharField(max_length=200)

    objects = StudyQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        verbose_name_plural = "studies"

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("study", args=[self.code])
