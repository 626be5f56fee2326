"""Who may see or change what. Pages, files and jobs all ask `permitted`."""

from enum import Enum
from functools import lru_cache
from typing import Any, ClassVar, Self, TypeVar
from uuid import UUID

from django.apps import apps
from django.contrib.auth import get_user_model
from django.contrib.auth.models import AbstractBaseUser, AnonymousUser
from django.db import models
from django.db.models import Case, Q, When
from django.db.models.expressions import RawSQL
from django.utils.translation import gettext_lazy as _

from common.storage.prepared import first, prepared

Caller = AbstractBaseUser | AnonymousUser
M = TypeVar("M", bound=models.Model)


class OrganisationRole(models.TextChoices):
    """The roles in an organisation, strongest first."""

    ADMINISTRATOR = "administrator", _("Administrator")
    MEMBER = "member", _("Member")


class ProjectRole(models.TextChoices):
    """The roles in a project, strongest first."""

    OWNER = "owner", _("Owner")
    EDITOR = "editor", _("Editor")
    VIEWER = "viewer", _("Viewer")
    FIELD = "field", _("Field")


class Action(Enum):
    """What a user may do to a row. Each value lists the project roles that allow it."""

    VIEW = (ProjectRole.OWNER, ProjectRole.EDITOR, ProjectRole.VIEWER)
    EDIT = (ProjectRole.OWNER, ProjectRole.EDITOR)
    MANAGE = (ProjectRole.OWNER,)
    OPEN_LOGBOOK = (ProjectRole.OWNER, ProjectRole.EDITOR, ProjectRole.VIEWER, ProjectRole.FIELD)
    LOG = (ProjectRole.OWNER, ProjectRole.EDITOR, ProjectRole.FIELD)


def organisation_ids(user: Caller, action: Action) -> models.QuerySet[Any, Any]:
    """Return a subquery of the organisations in which the user may do `action`.

    Members use and add to an organisation's records. Only its administrators manage it.
    """
    return _organisation_ids(user.pk, action)


def _organisation_ids(user_id: int | None, action: Action) -> models.QuerySet[Any, Any]:
    memberships = apps.get_model("projects.Membership").objects.filter(user=user_id)
    if action is Action.MANAGE:
        memberships = memberships.filter(role=OrganisationRole.ADMINISTRATOR)
    return memberships.values("organisation")


def project_ids(user: Caller, action: Action, deleted: bool = False) -> RawSQL:
    """Return a subquery of the projects in which the user may do `action`.

    A project is open to those given a role in it, and to its organisation's administrators.
    """
    return RawSQL(*_projects_sql(user.pk, action, deleted))


@lru_cache(maxsize=4096)
def _projects_sql(user_id: int | None, action: Action, deleted: bool) -> tuple[str, Any]:
    """Return the SQL of that subquery, cached because building it is slow.

    Writing this subquery takes longer than running it. Its text is kept, never its answer.
    """
    given = apps.get_model("projects.ProjectMembership").objects.filter(
        user=user_id, role__in=action.value
    )
    projects = apps.get_model("projects.Project").objects.filter(
        Q(pk__in=given.values("project"))
        | Q(organisation__in=_organisation_ids(user_id, Action.MANAGE)),
        deleted_at__isnull=not deleted,
    )
    return projects.order_by().values("pk").query.sql_with_params()


class Scoped(models.QuerySet[M]):
    """The base queryset for rows whose access depends on their project.

    A subclass gives the path from a row to its project.
    """

    PROJECT: ClassVar[str]
    SOFT_DELETED: ClassVar[tuple[str, ...]] = ()
    """The `deleted_at` fields that hide a row: its own, and those between it and the project."""
    SHOWN_WITH: ClassVar[tuple[str, ...]] = ()
    """The related rows that every page of a row reads, and that `needs` fetches with it."""
    BY_USER_KEY: ClassVar[bool] = False
    """Whether `permitted` depends on nothing but the user's key, so that it can be prepared."""

    def allowed(self, user: Caller, action: Action) -> Q:
        return Q(**{f"{self.PROJECT}__in": project_ids(user, action)})

    def alive(self) -> Self:
        return self.filter(**dict.fromkeys(self.SOFT_DELETED))

    def permitted(self, user: Caller, action: Action = Action.VIEW) -> Self:
        if not user.is_authenticated:
            return self.none()
        return self.alive().filter(self.allowed(user, action))


def visible_row(user: Caller, action: Action, model: Any, code: UUID) -> Any:
    """Return the row with this code and its `SHOWN_WITH`, or None unless `action` is permitted.

    The same query may note on the row what else that user may do, which `reader_may` reads.
    """
    if _can_be_prepared(user, model):
        return first(_prepared_with_code(user.pk, code, model=model, action=action))
    return _with_code(user, code, model, action).first()


def is_permitted(user: Caller, action: Action, row: Any) -> bool:
    model = row._meta.model
    if _can_be_prepared(user, model):
        return bool(_prepared_key(user.pk, row.pk, model=model, action=action))
    return bool(model.objects.filter(pk=row.pk).permitted(user, action).exists())


def reader_may(user: Caller, action: Action, row: Any) -> bool:
    """Return `is_permitted` within one request, in which every row is read for that user."""
    noted = f"reader_may_{action.name}"
    if not hasattr(row, noted):
        setattr(row, noted, is_permitted(user, action, row))
    return bool(getattr(row, noted))


def _can_be_prepared(user: Caller, model: Any) -> bool:
    return user.is_authenticated and getattr(model.objects._queryset_class, "BY_USER_KEY", False)


def _with_code(user: Caller, code: UUID, model: Any, action: Action) -> Any:
    rows = model.objects.filter(code=code).permitted(user, action)
    related = getattr(rows, "SHOWN_WITH", ())
    return rows.select_related(*related) if related else rows


@prepared
def _prepared_with_code(user_id: int, code: UUID, *, model: Any, action: Action) -> Any:
    user = get_user_model()(pk=user_id)
    rows = _with_code(user, code, model, action).order_by()
    further = (Action.EDIT, Action.MANAGE) if rows.PROJECT == "pk" else (Action.EDIT,)
    return rows.annotate(
        **{
            f"reader_may_{each.name}": Case(When(rows.allowed(user, each), True), default=False)
            for each in further
        }
    )


@prepared
def _prepared_key(user_id: int, key: int, *, model: Any, action: Action) -> Any:
    rows = model.objects.permitted(get_user_model()(pk=user_id), action)
    return rows.filter(pk=key).order_by().values_list("pk")
