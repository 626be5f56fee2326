"""Deleting and restoring an organisation's own mills."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from economics.models import OwnMill
from projects.models import Organisation, User
from projects.models.scope import Action
from sizing.deletable import CatalogueEntries


def lock_mills(organisation_id: int) -> None:
    """In a transaction: changes to one organisation's mills take turns."""
    list(Organisation.objects.filter(pk=organisation_id).select_for_update(no_key=True))


class OwnMills(CatalogueEntries):
    def permitted(self, user: User, action: Action | None = None) -> Any:
        rows = OwnMill.objects.all()
        return rows.filter(rows.allowed(user, action or Action.MANAGE))

    @contextmanager
    def changing(self, row: OwnMill, user: User | None) -> Iterator[None]:
        lock_mills(row.organisation_id)
        yield
