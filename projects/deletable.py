"""Deleting and restoring projects, sites, scenarios and comments."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count, filterfalse
from typing import Any

from django.db.models import Exists, OuterRef, Q
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.engine import limits
from common.engine.messages import Message, gettext_noop, refusal
from projects.deleting.kinds import Deletable, DependentKind, register
from projects.jobs.queue import cancel
from projects.models import Job, Project, Scenario, Site, User
from projects.models.activity import Comment, Event
from projects.models.scope import Action
from projects.models.sharing import Revision, RevisionSite, ShareLink
from projects.sites.changes import changing, place_changed


class Projects(Deletable):
    """The rules for deleting and restoring a project."""

    WAY_BACK = gettext_noop("An owner can restore it from the list of projects.")

    def permitted(self, user: User, action: Action | None = None) -> Any:
        managed = Project.objects.permitted(user, Action.MANAGE)
        return managed | Project.objects.restorable_by(user)

    def deleted_in(self, project: Project, user: User) -> Any:
        return Project.objects.none()

    def hide(self, row: Project, user: User | None) -> None:
        row.soft_delete()
        cancel(Job.objects.active().filter(project=row))

    def url(self, row: Project) -> str:
        return reverse("home")


class Sites(Deletable):
    """The rules for deleting and restoring a site."""

    def remarks(self, row: Site) -> list[str]:
        if RevisionSite.objects.filter(result__snapshot__scenario__site=row).exists():
            return [gettext("Published revisions that include this site continue to show it.")]
        return []

    def hide(self, row: Site, user: User | None) -> None:
        row.soft_delete()
        cancel(Job.objects.active().filter(scenario__site=row))

    def bring_back(self, row: Site, user: User) -> Message | None:
        super().bring_back(row, user)
        caution = self._yield_reference(row)
        # The project's prices may have moved while it was away.
        place_changed(row, user)
        return caution

    def _yield_reference(self, row: Site) -> Message | None:
        """Change a restored site's reference if another site has taken it."""
        if not (other := row.sharing_reference(row.reference)):
            return None
        numbered = (f"{row.reference[:190]} ({number})" for number in count(2))
        was, row.reference = row.reference, next(filterfalse(row.sharing_reference, numbered))
        row.version += 1
        row.save(update_fields=["reference", "version"])
        text = gettext_noop(
            "“%(site)s” now has the reference “%(was)s”, so the restored site was given the "
            "reference “%(now)s”."
        )
        values = {"site": other.name, "was": was, "now": row.reference}
        return Message("reference-taken", text, values)


class Scenarios(Deletable):
    """The rules for deleting and restoring a scenario."""

    def name(self, row: Scenario) -> str:
        return f"{row.site.name}: {row.label}"

    @contextmanager
    def changing(self, row: Scenario, user: User | None) -> Iterator[None]:
        Site.objects.select_for_update().get(pk=row.site_id)
        yield

    def hide(self, row: Scenario, user: User | None) -> None:
        if Site.objects.filter(chosen=row).exists():
            text = gettext_noop(
                "This is the site's chosen scenario. Choose another scenario first."
            )
            raise refusal("chosen-scenario", text)
        row.soft_delete()
        cancel(row.jobs.active())

    def bring_back(self, row: Scenario, user: User) -> Message | None:
        """Restore the scenario, and update it to the site's place and prices."""
        if row.site.scenarios.alive().count() >= limits.SCENARIOS:
            text = gettext_noop("A site may have at most %(most)s scenarios.")
            raise refusal("site-full", text, most=limits.SCENARIOS)
        with changing(row, user):
            return super().bring_back(row, user)

    def url(self, row: Scenario) -> str:
        return reverse("compare", args=[row.code])


class Comments(Deletable):
    """The rules for deleting and restoring a comment."""

    WAY_BACK = gettext_noop("You can restore it from the project’s History.")

    def name(self, row: Comment) -> str:
        """Name a comment by its author, so that the history doesn't show its text."""
        author = row.author or gettext("A former user")
        return gettext("Comment by %(author)s") % {"author": author}

    def permitted(self, user: User, action: Action | None = None) -> Any:
        """Return the comments that the user may restore.

        An author can't restore a comment that an owner deleted.
        """
        if action:
            return super().permitted(user, action)
        by_user = Event.objects.filter(user=user, created_at=OuterRef("deleted_at"))
        own = Q(author=user) & (Q(deleted_at=None) | Exists(by_user))
        managed = Q(site__project__in=Project.objects.permitted(user, Action.MANAGE))
        return super().permitted(user, Action.VIEW).filter(own | managed)

    def url(self, row: Comment) -> str:
        assert row.site.chosen is not None
        return reverse("comments", args=[row.site.chosen.code])


class Links(DependentKind):
    """Shared links, which a confirmation lists because they would stop working."""

    def name(self, row: ShareLink) -> str:
        return row.label

    def alive(self) -> Any:
        return ShareLink.objects.working()


register(
    Projects(Project, _("Projects")),
    Sites(Site, _("Sites")),
    Scenarios(Scenario, _("Scenarios")),
    Comments(Comment, _("Comments")),
    DependentKind(Revision, _("Published revisions")),
    Links(ShareLink, _("Shared links, which stop working")),
)
