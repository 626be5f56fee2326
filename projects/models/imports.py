"""The stored record of an import: its file and preview, and later the data to undo it."""

from functools import cached_property
from typing import Any, Self

from django.db import models
from django.db.models import Q
from django.urls import reverse

from common.engine.messages import Message
from projects.imports.kinds import ImportKind
from projects.models.base import Coded
from projects.models.jobs import Job
from projects.models.people import User
from projects.models.projects import Project
from projects.models.scope import Action, Caller, Scoped


class ImportQuerySet(Scoped["Import"]):
    """Imports, with the rules for who may see them."""

    def allowed(self, user: Caller, action: Action) -> Q:
        """Return the condition for access to an import.

        Only its sender sees a preview, and only while they may import. A finished import is part of
        the history.
        """
        allowed = Q(pk=None)
        for kind in self._kinds():
            targets = kind.TARGET.objects
            own = targets.permitted(user, kind.ACTION).values("pk")
            others = targets.permitted(user, action if action is Action.VIEW else kind.UNDOING)
            allowed |= Q(kind=kind.name) & (
                Q(created_by=user.pk, target_id__in=own)
                | Q(imported_at__isnull=False, target_id__in=others.values("pk"))
            )
        return allowed

    def _kinds(self) -> list[ImportKind]:
        """Return the kinds that these rows may be of. Each kind's condition is slow to write."""
        if not self.query.has_filters():
            return list(ImportKind.by_name.values())
        found = set(self.order_by().values_list("kind", flat=True).distinct())
        return [kind for name, kind in ImportKind.by_name.items() if name in found]

    def permitted(self, user: Caller, action: Action = Action.VIEW) -> Self:
        return super().permitted(user, action).without_bulk()

    def without_bulk(self) -> Self:
        return self.defer("content", "record")

    def sent_to(self, target: models.Model) -> Self:
        kinds = [name for name, kind in ImportKind.by_name.items() if kind.TARGET is type(target)]
        return self.filter(kind__in=kinds, target_id=target.pk).without_bulk()

    def into(self, target: models.Model) -> Self:
        """Return the completed imports into a target, newest first."""
        return self.sent_to(target).exclude(imported_at=None).order_by("-imported_at")


class Import(Coded):
    """An uploaded file and its preview, in the database where any worker can read it."""

    kind = models.CharField(max_length=40)
    target_id = models.BigIntegerField(db_index=True)
    project = models.ForeignKey(Project, models.CASCADE, null=True, related_name="+")
    created_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    name = models.CharField(max_length=200)
    content = models.BinaryField()
    """Emptied once it is imported. No route serves it."""
    heavy = models.BooleanField(default=True)
    choices = models.JSONField(default=dict)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, related_name="+")

    preview = models.JSONField(null=True)
    """The plan's `shown`, `ready` and `digest`, or the whole file's `refusals`.

    Once a large file is imported, it is what a worker found that undoing would change.
    """
    counts = models.JSONField(default=dict)
    outdated = models.BooleanField(default=False)
    """Whether the last confirmation wrote nothing, as things had changed since it was shown."""

    imported_at = models.DateTimeField(null=True)
    record = models.JSONField(null=True)
    undone_at = models.DateTimeField(null=True)
    undone_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")

    objects = ImportQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("import", args=[self.code])

    @property
    def rules(self) -> ImportKind:
        return ImportKind.by_name[self.kind]

    @cached_property
    def target(self) -> Any:
        return self.rules.TARGET.objects.get(pk=self.target_id)

    @property
    def waiting(self) -> bool:
        return self.job is not None and self.job.active

    @property
    def summary(self) -> Message:
        text = self.rules.SUMMARY
        target = {"target": str(self.target)} if "%(target)s" in text else {}
        return Message("imported", text, {"file": self.name, **target, **self.counts})
