"""The model that stores an uploaded archive until it is imported."""

from django.db import models

from projects.models import Job


class ArchiveUpload(models.Model):
    """An uploaded archive, kept in the database until its job ends, for any worker to read."""

    job = models.OneToOneField(Job, models.CASCADE, related_name="+")
    content = models.BinaryField()

    def __str__(self) -> str:
        return f"Archive of {self.job}"
