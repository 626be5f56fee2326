"""What people said and did. Changes to a site's inputs are told by its snapshots instead."""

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
    PROJECT = "site__project"
    SOFT_DELETED = ("deleted_at", "site__deleted_at")


class Comment(Coded, SoftDeleted):
    site = models.ForeignKey(Site, models.CASCADE, related_name="comments")
    author = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    text = models.TextField(_("Your comment"), max_length=5000)

    objects = CommentQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.text[:60]


class Event(Coded, Immutable):
    project = models.ForeignKey(Project, models.CASCADE, related_name="events")
    user = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    message = models.JSONField()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return str(Message(**self.message))

    @classmethod
    def log(cls, project: Project, user: User | None, text: str, **values: Any) -> None:
        """`text` is an untranslated template, as in a `Message`."""
        cls.objects.create(
            project=project, user=user, message=asdict(Message("event", text, values))
        )
