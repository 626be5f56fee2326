"""Publishing a revision, and finding it again by a link's secret."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any

from django.db import transaction
from django.db.models import Max
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from common.engine.messages import gettext_noop
from common.engine.units import System
from common.text.preferences import current_system, units
from common.web.tokens import digest, new_token
from projects.access import View
from projects.models import Project, User
from projects.models.activity import Event
from projects.models.projects import SiteQuerySet
from projects.models.sharing import Revision, RevisionSite, ShareLink
from projects.people.preference_middleware import UNITS_COOKIE


def publishable(project: Project) -> SiteQuerySet:
    return project.sites.alive().filter(chosen__result__isnull=False)


@transaction.atomic
def publish(
    project: Project,
    title: str,
    note: str,
    user: User,
    sites: Iterable[tuple[str, int]] | None = None,
) -> Revision:
    """Freeze the result of each complete site's chosen scenario, or these names and results."""
    Project.objects.select_for_update().get(pk=project.pk)
    revision = project.revisions.create(
        number=(project.revisions.aggregate(last=Max("number"))["last"] or 0) + 1,
        title=title,
        note=note,
        publisher=project.organisation.name,
        created_by=user,
    )
    if sites is None:
        sites = publishable(project).values_list("name", "chosen__result")
    RevisionSite.objects.bulk_create(
        RevisionSite(revision=revision, number=number, name=name, result_id=result)
        for number, (name, result) in enumerate(sites, 1)
    )
    Event.log(project, user, gettext_noop("Published the revision “%(name)s”."), name=title)
    return revision


@transaction.atomic
def issue(link: ShareLink, user: User) -> str:
    """Save a new link, and give its secret, which can't be looked up again."""
    token, link.token_hash = new_token()
    link.save()
    text = gettext_noop("Made a link to “%(name)s”.")
    Event.log(link.revision.project, user, text, name=link.revision.title)
    return token


@transaction.atomic
def revoke(link: ShareLink, user: User) -> None:
    if ShareLink.objects.filter(pk=link.pk, revoked_at=None).update(revoked_at=timezone.now()):
        text = gettext_noop("Revoked a link to “%(name)s”.")
        Event.log(link.revision.project, user, text, name=link.revision.title)


def _units_for(request: HttpRequest, link: ShareLink) -> System:
    """Return the reader's chosen units, or else the link's."""
    chosen = getattr(request.user, "units", "") or UNITS_COOKIE in request.COOKIES
    return "us" if link.units == "us" and not chosen else current_system()


def by_link(*, download: bool = False) -> Callable[[View], View]:
    """Hand the view the link whose `token` is in its URL, and the site that `number` names."""

    def decorate(view: View) -> View:
        @never_cache
        @wraps(view)
        def guarded(request: HttpRequest, token: str, **parts: Any) -> HttpResponseBase:
            links = ShareLink.objects.working().select_related("revision")
            if download:
                links = links.filter(allows_downloads=True)
            link = get_object_or_404(links, token_hash=digest(token))
            if "number" in parts:
                parts["entry"] = get_object_or_404(link.revision.sites, number=parts.pop("number"))
            with units(_units_for(request, link)):
                response = require_safe(view)(request, link, **parts)
            response["X-Robots-Tag"] = "noindex"
            return response

        return guarded

    return decorate
