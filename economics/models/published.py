"""Base classes for rows that are drafts until they are published, and then never change."""

from typing import Any, ClassVar, Self

from django.apps import apps
from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from projects.models import Project, User
from projects.models.base import SoftDeleted, Versioned
from projects.models.scope import Action, Caller, M, Scoped, organisation_ids, project_ids


class AlreadyPublished(TypeError):
    """Raised on an attempt to change a row that has been published."""

    def __init__(self) -> None:
        super().__init__("What is published never changes.")


def open_to(user: Caller, organisation: str) -> Q:
    """Return a filter for the rows of the installation and of the caller's organisations."""
    own = {f"{organisation}__in": organisation_ids(user, Action.VIEW)}
    return Q(**{organisation: None}) | Q(**own)


def managed_by(user: Caller, organisation: str, permission: str) -> Q:
    """Return a filter for the rows that the user may manage.

    Administrators manage their organisation's rows, and staff manage the installation's.
    """
    kept = Q(**{f"{organisation}__in": organisation_ids(user, Action.MANAGE)})
    if isinstance(user, User) and user.is_staff and user.has_perm(permission):
        kept |= Q(**{organisation: None})
    return kept


class WithoutDeleted(models.Manager[M]):
    """A manager that leaves out deleted rows.

    As a default manager it also applies to `version.prices`, so no deleted row is ever priced.
    """

    def get_queryset(self) -> models.QuerySet[M]:
        return super().get_queryset().filter(deleted_at=None)


class DraftsOnly(Scoped):
    """A queryset that refuses to update or delete if any of its rows is published."""

    PUBLISHED_AT: ClassVar[str] = "published_at"

    def refuse_if_published(self) -> None:
        if self.exclude(**{self.PUBLISHED_AT: None}).exists():
            raise AlreadyPublished

    def update(self, **values: Any) -> int:
        self.refuse_if_published()
        return super().update(**values)

    def delete(self) -> tuple[int, dict[str, int]]:
        self.refuse_if_published()
        return super().delete()


class DraftOnly(models.Model):
    """Base for a row that can be saved or deleted only until it is published."""

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.refuse_if_published()
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> Any:
        self.refuse_if_published()
        return super().delete(*args, **kwargs)

    def refuse_if_published(self) -> None:
        raise NotImplementedError


class PublishedQuerySet(DraftsOnly):
    """Base queryset for publishable rows, filtered by who may read or manage them."""

    ORGANISATION: ClassVar[str]
    PERMISSION: ClassVar[str]
    """What staff need to keep the installation's rows."""

    def allowed(self, user: Caller, action: Action) -> Q:
        kept = managed_by(user, self.ORGANISATION, self.PERMISSION)
        if action is not Action.VIEW:
            return kept
        pins = apps.get_model("economics.ProjectPrices").objects
        pins = pins.filter(project__in=project_ids(user, action))
        pinned = Q(pk__in=self.model._base_manager.filter(pins__in=pins).values("pk"))
        return kept | pinned | (open_to(user, self.ORGANISATION) & Q(published_at__isnull=False))

    def open_in(self, organisation_id: int | None) -> Self:
        """Return the rows that the installation and one organisation have published."""
        owners = Q(**{self.ORGANISATION: None}) | Q(**{self.ORGANISATION: organisation_id})
        return self.filter(owners, published_at__isnull=False)

    def usable_by(self, project: Project) -> Self:
        return self.open_in(project.organisation_id)


class Published(DraftOnly, Versioned, SoftDeleted):
    """Base for a row that is a draft until somebody publishes it."""

    published_at = models.DateTimeField(_("Published"), null=True, editable=False)
    published_by = models.ForeignKey(
        User,
        models.SET_NULL,
        null=True,
        editable=False,
        related_name="+",
        verbose_name=_("Published by"),
    )

    class Meta:
        abstract = True

    def _stored(self) -> models.QuerySet[Any]:
        return type(self)._base_manager.filter(pk=self.pk)

    def refuse_if_published(self) -> None:
        if self._stored().exclude(published_at=None).exists():
            raise AlreadyPublished

    def lock_draft(self) -> None:
        """Keep others from changing or publishing the draft until the transaction ends."""
        list(self._stored().select_for_update().order_by().values("pk"))
        self.refuse_if_published()

    def publish(self, user: User | None) -> None:
        draft = self._stored().filter(published_at=None, deleted_at=None)
        draft.update(published_at=timezone.now(), published_by=user)
        self.refresh_from_db()
