"""The counts behind the limits on request rates."""

from django.db import models


class Tally(models.Model):
    """How often one caller has done one kind of thing in a period."""

    key = models.CharField(max_length=64, primary_key=True)
    count = models.PositiveIntegerField(default=0)
    ends_at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return f"{self.count} until {self.ends_at}"
