"""The record of submitted forms, which is kept for a day."""

from django.conf import settings
from django.db import models
from django.utils import timezone


class Sending(models.Model):
    """One submission of a form: the response if it was saved, or else its values."""

    key = models.CharField(max_length=64, primary_key=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")
    saved = models.BooleanField(default=True)
    """False for values: those that await a sign-in, or those that a page last saved."""
    sealed = models.TextField(blank=True)
    """Encrypted with a secret that only the sender's browser can supply. Empty until answered."""
    created_at = models.DateTimeField(default=timezone.now, db_index=True)

    def __str__(self) -> str:
        return f"Sent at {self.created_at}"
