from django.db import models

from projects.models import Job


class ArchiveUpload(models.Model):
    """Kept in the database, where a worker on another machine can reach it, until its job ends."""

    job = models.OneToOneField(Job, models.CASCADE, related_name="+")
    content = models.BinaryField()

    def __str__(self) -> str:
        return f"Archive of {self.job}"
