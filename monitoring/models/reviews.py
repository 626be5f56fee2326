"""The model that caches the state of each pump."""

from django.db import models

from monitoring.models.installed import InstalledPump


class StoredReview(models.Model):
    """A cache of a pump's state at the time of its logbook's last entry."""

    pump = models.OneToOneField(InstalledPump, models.CASCADE, related_name="+")
    digest = models.CharField(max_length=64)
    """Of all that it was worked out from."""
    data = models.JSONField()

    def __str__(self) -> str:
        return f"Review of {self.pump}"
