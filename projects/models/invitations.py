"""Invitations to an organisation or a project."""

from datetime import datetime, timedelta

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from projects.models.base import Coded
from projects.models.people import Organisation, User
from projects.models.projects import Project
from projects.models.scope import OrganisationRole, ProjectRole

INVITATION_DAYS = 14


def _expiry() -> datetime:
    return timezone.now() + timedelta(days=INVITATION_DAYS)


class InvitationQuerySet(models.QuerySet["Invitation"]):
    """Invitations, with a filter for those that can still be accepted."""

    def open(self) -> "InvitationQuerySet":
        return self.filter(expires_at__gt=timezone.now(), project__deleted_at=None)


class Invitation(Coded):
    """A single-use offer of a role in a project, or else in the organisation."""

    organisation = models.ForeignKey(Organisation, models.CASCADE, related_name="invitations")
    project = models.ForeignKey(Project, models.CASCADE, null=True, related_name="invitations")
    email = models.EmailField(_("Email address"))
    role = models.CharField(
        _("Role"), max_length=20, choices=[*OrganisationRole.choices, *ProjectRole.choices]
    )
    token_hash = models.CharField(max_length=64, unique=True)
    invited_by = models.ForeignKey(User, models.CASCADE, related_name="+")
    expires_at = models.DateTimeField(default=_expiry)

    objects = InvitationQuerySet.as_manager()

    class Meta:
        ordering = ["email"]

    def __str__(self) -> str:
        return self.email

    @property
    def group(self) -> Project | Organisation:
        return self.project or self.organisation
