"""The registry of what can be deleted, and of what goes with it."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, ClassVar

from django.db import models
from django.db.models import Q

from common.engine.messages import Message, gettext_noop
from common.text.default_names import named
from projects.models import Project, Scenario, User
from projects.models.base import SoftDeleted
from projects.models.scope import Action, project_ids

KINDS: dict[str, "DependentKind"] = {}
"""By the model's name, in the order in which confirmations list them."""


def register(*kinds: "DependentKind") -> None:
    KINDS.update({kind.key: kind for kind in kinds})


def kind_of(row: models.Model) -> "Deletable":
    kind = KINDS[str(row._meta.model_name)]
    assert isinstance(kind, Deletable)
    return kind


@cache
def owners(model: Any) -> dict[Any, list[str]]:
    """Return the models that a row belongs to, nearest first, with the paths to each."""
    found: dict[Any, list[str]] = {}
    level = [(model, "")]
    while level:
        level = [
            (field.related_model, prefix + field.name)
            for below, prefix in level
            for field in below._meta.concrete_fields
            if field.is_relation
            and field.remote_field.on_delete is models.CASCADE
            and field.related_model not in found
        ]
        for owner, path in level:
            found.setdefault(owner, []).append(path)
        level = [(owner, f"{path}__") for owner, path in level]
    return found


def owner_of(row: Any, model: Any) -> Any:
    """Return the row of `model` that `row` is or belongs to, or None."""
    if isinstance(row, model):
        return row
    if model not in (paths := owners(row._meta.model)):
        return None
    for step in paths[model][0].split("__"):
        row = getattr(row, step)
    return row


class DependentKind:
    """A kind of row that a confirmation lists when it would be deleted with another."""

    is_input = False

    def __init__(self, model: Any, label: Any, *, is_input: bool = False) -> None:
        """Register a model under a plural `label`.

        An input is part of a scenario's description.
        """
        self.model, self.label, self.key = model, label, str(model._meta.model_name)
        self.is_input |= is_input

    def name(self, row: Any) -> str:
        """Return a row's name, or "" for rows that are only counted."""
        return ""

    def alive(self) -> Any:
        rows = self.model._default_manager.order_by("pk")
        return rows.filter(deleted_at=None) if issubclass(self.model, SoftDeleted) else rows

    def hanging_on(self, row: Any) -> Any:
        """Return the rows of this kind that are hidden when `row` is deleted."""
        rows, reach = self.alive(), Q(pk__in=[])
        for owner, paths in owners(self.model).items():
            for path in paths:
                is_row = Q(**{path: row}) if isinstance(row, owner) else Q()
                reach |= is_row
                if issubclass(owner, SoftDeleted):
                    rows = rows.filter(Q(**{f"{path}__deleted_at": None}) | is_row)
        return rows.filter(reach)


class Deletable(DependentKind):
    """A kind of row that people can delete and restore.

    Any hook may refuse by raising InputError.
    """

    ACTION: ClassVar[Action] = Action.EDIT
    WAY_BACK: ClassVar[str] = gettext_noop("An editor can restore it from the project’s History.")

    def name(self, row: Any) -> str:
        return named(str(row))

    def permitted(self, user: User, action: Action | None = None) -> Any:
        """Return the rows, deleted or not, that `user` may restore.

        Their site and scenario must not be deleted.
        """
        paths = owners(self.model)
        rows = self.model._default_manager.filter(
            **{f"{paths[Project][0]}__in": project_ids(user, action or self.ACTION)}
        )
        places = (Scenario, *owners(Scenario))
        return rows.filter(**{f"{paths[p][0]}__deleted_at": None for p in places if p in paths})

    def deleted_in(self, project: Project, user: User) -> Any:
        rows = self.permitted(user).filter(**{owners(self.model)[Project][0]: project})
        return rows.exclude(deleted_at=None)

    def remarks(self, row: Any) -> list[str]:
        """Return any further sentences for the confirmation page."""
        return []

    def noted(self, row: Any) -> dict[str, str]:
        """Return the values to store with the deletion's event, for `bring_back`."""
        return {}

    @contextmanager
    def changing(self, row: Any, user: User | None) -> Iterator[None]:
        """Wrap both the deleting and the restoring of a row."""
        yield

    def hide(self, row: Any, user: User | None) -> None:
        row.soft_delete()

    def bring_back(self, row: Any, user: User) -> Message | None:
        """Restore a row, and return a caution to show if there is one."""
        self.model._default_manager.filter(pk=row.pk).update(deleted_at=None)
        row.deleted_at = None
        return None

    def url(self, row: Any) -> str:
        """Return the URL of the page that shows the restored row."""
        return str(row.get_absolute_url())
