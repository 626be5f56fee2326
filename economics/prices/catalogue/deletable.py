"""Deleting and restoring an organisation's own windmills."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from economics.models import OwnMill
from projects.models import Organisation, User
from projects.models.scope import Action
from sizing.deletable import CatalogueEntries


def lock_mills(organisation_id: int) -> None:
    """Lock an organisation's windmills against other changes until the transaction ends."""
    list(Organisation.objects.filter(pk=organisation_id).select_for_update(no_key=True))


class OwnMills(CatalogueEntries):
    """Deletes and restores an organisation's own windmills."""

    def permitted(self, user: User, action: Action | None = None) -> Any:
        rows = OwnMill.objects.all()
        return rows.filter(rows.allowed(user, action or Action.MANAGE))

    @contextmanager
    def changing(self, row: OwnMill, user: User | None) -> Iterator[None]:
        lock_mills(row.organisation_id)
        yield
