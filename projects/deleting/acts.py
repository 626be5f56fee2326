"""Deleting and restoring any registered row, and listing what can be restored."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

from django.core.paginator import Page, Paginator
from django.db import transaction
from django.urls import reverse

from common.engine.messages import Message, gettext_noop
from projects.deleting.kinds import KINDS, Deletable, DependentKind, kind_of, owner_of, owners
from projects.models import Project, Scenario, Site, User
from projects.models.activity import Event

NAMES_SHOWN = 10
DELETED_A_PAGE = 20

_DELETED = gettext_noop("Deleted “%(name)s”.")
_DELETED_AT = gettext_noop("Deleted “%(name)s” from “%(site)s”.")
_RESTORED = gettext_noop("Restored “%(name)s”.")
_RESTORED_AT = gettext_noop("Restored “%(name)s” to “%(site)s”.")


class DependentRows(NamedTuple):
    """One line of a confirmation: rows of one kind that would also be deleted."""

    label: Any
    total: int
    names: list[str]
    """Of the first few."""


def losses(found: Iterable[tuple[DependentKind, Any]]) -> list[DependentRows]:
    """Return a confirmation line for each kind that has rows."""
    return [
        DependentRows(kind.label, total, [*filter(None, map(kind.name, rows[:NAMES_SHOWN]))])
        for kind, rows in found
        if (total := rows.count())
    ]


def deleted_with(row: Any) -> list[tuple[DependentKind, Any]]:
    """Return the rows that would be deleted with this one, by kind.

    For a project or a site, the scenarios are listed instead of their inputs.
    """
    whole = isinstance(row, Project | Site)
    return [
        (kind, kind.hanging_on(row))
        for kind in KINDS.values()
        if type(row) in owners(kind.model) and not (whole and kind.is_input)
    ]


def _place(row: Any) -> str:
    """Name the scenario or site that a row is part of."""
    if isinstance(row, Site | Scenario):
        return ""
    return str(owner_of(row, Scenario) or owner_of(row, Site) or "")


def _log(row: Any, user: User | None, alone: str, placed: str, **values: str) -> None:
    if project := owner_of(row, Project):
        values |= {"name": kind_of(row).name(row), "site": _place(row)}
        message = Message("event", placed if values["site"] else alone, values)
        moment = {"created_at": row.deleted_at} if row.deleted_at else {}
        Event.objects.create(project=project, user=user, message=asdict(message), **moment)


def _is_deleted(row: Any) -> bool:
    """Return whether the row is deleted, after waiting for any other change to it."""
    row.refresh_from_db(from_queryset=type(row)._base_manager.select_for_update())
    return row.deleted_at is not None


@transaction.atomic
def delete(row: Any, user: User | None) -> None:
    kind = kind_of(row)
    with kind.changing(row, user):
        if not _is_deleted(row):
            kind.hide(row, user)
            _log(row, user, _DELETED, _DELETED_AT, **kind.noted(row))


@transaction.atomic
def restore(row: Any, user: User) -> Message | None:
    """Restore a row, and return a caution if there is one.

    Raises InputError if the row no longer fits.
    """
    kind = kind_of(row)
    with kind.changing(row, user):
        if not _is_deleted(row):
            return None
        caution = kind.bring_back(row, user)
        _log(row, user, _RESTORED, _RESTORED_AT)
    return caution


def noted_at_deletion(row: Any) -> dict[str, Any]:
    event = owner_of(row, Project).events.filter(created_at=row.deleted_at).first()
    return event.message["values"] if event else {}


@dataclass(frozen=True)
class DeletedEntry:
    """One entry in a list of deleted rows."""

    row: Any
    label: Any
    name: str
    place: str
    restore_url: str


def deleted_in(project: Project, user: User) -> list[Any]:
    return [k.deleted_in(project, user) for k in KINDS.values() if isinstance(k, Deletable)]


def deleted_of(model: Any, user: User, **only: Any) -> list[Any]:
    """List the deleted rows of a model that belongs to no project."""
    return [kind_of(model).permitted(user).filter(**only).exclude(deleted_at=None)]


def page_of(found: Iterable[Any], number: str | None) -> Page[Any]:
    """Return a page of deleted rows of several kinds, the latest first."""
    keys = [
        (at, rows.model._meta.model_name, pk)
        for rows in found
        for at, pk in rows.values_list("deleted_at", "pk")
    ]
    page: Page[Any] = Paginator(sorted(keys, reverse=True), DELETED_A_PAGE).get_page(number)
    shown = []
    for key, kind in KINDS.items():
        if wanted := [pk for _at, name, pk in page.object_list if name == key]:
            related = [path for paths in owners(kind.model).values() for path in paths]
            for row in kind.model._base_manager.filter(pk__in=wanted).select_related(*related):
                url = reverse("undelete", args=[key, row.code])
                shown.append(DeletedEntry(row, kind.label, kind.name(row), _place(row), url))
    page.object_list = sorted(shown, key=lambda gone: gone.row.deleted_at, reverse=True)
    return page
