"""Abstract base models for coded, versioned, soft-deleted and immutable rows."""

import uuid
from typing import Any

from django.db import models
from django.utils import timezone


class Coded(models.Model):
    """A row that URLs name by a code nobody can guess."""

    code = models.UUIDField(default=uuid.uuid4, unique=True, editable=False)
    created_at = models.DateTimeField(default=timezone.now, editable=False)

    class Meta:
        abstract = True


class EditConflict(Exception):
    """Raised when somebody else has saved a row since it was read."""


class Versioned(models.Model):
    """A row that people edit. Its counter turns a lost update into a conflict."""

    version = models.PositiveIntegerField(default=0, editable=False)

    class Meta:
        abstract = True

    def advance_from(self, seen_version: int) -> None:
        """Claim the next version. Call it in the transaction that saves the row."""
        row = type(self)._base_manager.filter(pk=self.pk, version=seen_version)
        if not self._state.adding and not row.update(version=seen_version + 1):
            raise EditConflict
        self.version = seen_version + 1


class SoftDeleted(models.Model):
    """A row that deletion only hides."""

    deleted_at = models.DateTimeField(null=True, blank=True, editable=False)

    class Meta:
        abstract = True

    def soft_delete(self) -> None:
        self.deleted_at = timezone.now()
        type(self)._base_manager.filter(pk=self.pk).update(deleted_at=self.deleted_at)


class Immutable(models.Model):
    """A row that is written once."""

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError(f"A stored {self._meta.verbose_name} never changes.")
        super().save(*args, **kwargs)
