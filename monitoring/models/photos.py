"""The photo of a logbook's entry."""

from django.db import models
from django.urls import reverse

from monitoring.models.entries import Happening, Reading
from monitoring.models.installed import InstalledPump
from projects.models.base import Coded, Immutable
from projects.models.scope import Scoped


class PhotoQuerySet(Scoped["Photo"]):
    """Photos, restricted by the user's access to their logbook."""

    PROJECT = "pump__site__project"
    SOFT_DELETED = ("reading__deleted_at", "happening__deleted_at", "pump__site__deleted_at")


class Photo(Coded, Immutable):
    """The photo of a logbook entry, which is hidden while the entry is withdrawn."""

    pump = models.ForeignKey(InstalledPump, models.CASCADE, related_name="photos")
    reading = models.OneToOneField(Reading, models.CASCADE, null=True, related_name="photo")
    happening = models.OneToOneField(Happening, models.CASCADE, null=True, related_name="photo")
    jpeg = models.BinaryField()

    objects = PhotoQuerySet.as_manager()

    def __str__(self) -> str:
        return f"Photo of {self.reading or self.happening}"

    def get_absolute_url(self) -> str:
        return reverse("photo", args=[self.code])
