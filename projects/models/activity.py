"""Comments and history events. Changes to a site's inputs are recorded by snapshots."""

from dataclasses import asdict
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from common.engine.messages import Message
from projects.models.base import Coded, Immutable, SoftDeleted
from projects.models.people import User
from projects.models.projects import Project, Site
from projects.models.scope import Scoped


class CommentQuerySet(Scoped["Comment"]):
    """Comments, with access through their site's project."""

    PROJECT = "site__project"
    SOFT_DELETED = ("deleted_at", "site__deleted_at")


class Comment(Coded, SoftDeleted):
    """A person's comment on a site."""

    site = models.ForeignKey(Site, models.CASCADE, related_name="comments")
    author = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    text = models.TextField(_("Your comment"), max_length=5000)

    objects = CommentQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text[:60]


class Event(Coded, Immutable):
    """One line of a project's history, stored as a `Message`."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="events")
    user = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    message = models.JSONField()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return str(Message(**self.message))

    @classmethod
    def log(cls, project: Project, user: User | None, text: str, **values: Any) -> None:
        """Add an event to a project's history. `text` is an untranslated template."""
        cls.objects.create(
            project=project, user=user, message=asdict(Message("event", text, values))
        )
