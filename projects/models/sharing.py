"""Frozen revisions of a project, and the links that show them to people without an account."""

from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from common.text.preferences import SYSTEMS
from projects.models.base import Coded, Immutable
from projects.models.people import User
from projects.models.projects import Project
from projects.models.results import Result
from projects.models.scope import Scoped


class RevisionQuerySet(Scoped["Revision"]):
    """Revisions, with access through their project."""

    PROJECT = "project"


class Revision(Coded, Immutable):
    """A published, immutable copy of a project's results."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="revisions")
    number = models.PositiveIntegerField()
    title = models.CharField(_("Title"), max_length=200, help_text=_("The client sees this."))
    note = models.TextField(_("Note to the client"), blank=True, max_length=2000)
    publisher = models.CharField(max_length=200)
    """The organisation's name on the day."""
    created_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")

    objects = RevisionQuerySet.as_manager()

    class Meta:
        ordering = ["-number"]
        constraints = [
            models.UniqueConstraint(fields=["project", "number"], name="one_revision_each")
        ]

    def __str__(self) -> str:
        return self.title


class RevisionSite(Immutable):
    """One site of a revision: the result of its chosen scenario on that day."""

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="sites")
    number = models.PositiveIntegerField()
    name = models.CharField(max_length=200)
    result = models.ForeignKey(Result, models.RESTRICT, related_name="+")

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["revision", "number"], name="one_place_each")
        ]

    def __str__(self) -> str:
        return self.name


class ShareLinkQuerySet(Scoped["ShareLink"]):
    """Shared links, with a filter for those that still work."""

    PROJECT = "revision__project"

    def working(self) -> "ShareLinkQuerySet":
        unexpired = Q(last_day=None) | Q(last_day__gte=timezone.localdate())
        return self.filter(unexpired, revoked_at=None, revision__project__deleted_at=None)


class ShareLink(Coded):
    """A secret link that shows a revision to somebody without an account."""

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="links")
    token_hash = models.CharField(max_length=64, unique=True)
    label = models.CharField(
        _("Who it is for"), max_length=200, help_text=_("The client does not see this.")
    )
    last_day = models.DateField(
        _("Valid until"),
        null=True,
        blank=True,
        help_text=_("Leave this empty to keep the link working until you revoke it."),
    )
    allows_downloads = models.BooleanField(_("Allow downloads"), default=False)
    units = models.CharField(
        _("Opens in"),
        max_length=10,
        choices=SYSTEMS,
        default="metric",
        blank=True,
        help_text=_("The reader can switch to the other system of units."),
    )
    revoked_at = models.DateTimeField(null=True, editable=False)

    objects = ShareLinkQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.label

    @property
    def expired(self) -> bool:
        return self.last_day is not None and self.last_day < timezone.localdate()
