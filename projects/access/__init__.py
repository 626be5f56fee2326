"""The `needs` decorator, which finds a view's row and checks the caller's permission."""

from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import Any
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.db.models import Q
from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from projects.models import Project, Site, User
from projects.models.scope import (
    Action,
    ProjectRole,
    Scoped,
    is_permitted,
    project_ids,
    reader_may,
    visible_row,
)

View = Callable[..., HttpResponseBase]
ATTEMPTS = 3


class StartOver(Exception):
    """Raised by a view to make `needs` read the row again and call the view again."""


class Gone(Http404):
    """A 404 for a row that the caller could see, but that has been deleted or replaced."""


class Request(HttpRequest):
    """A request from somebody who has signed in."""

    user: User
    granted: Action
    """What `needs` found that they may do to the route's row."""
    may_start_over: bool


def needs(action: Action, model: Any) -> Callable[[View], View]:
    """Hand the view the row that its URL's `code` names, if the caller may do `action` to it.

    Somebody else's row looks like a missing one. A row that the caller may only read gives 403.
    """
    seeing = Action.OPEN_LOGBOOK if ProjectRole.FIELD in action.value else Action.VIEW

    def decorate(view: View) -> View:
        def attempt(request: Request, code: UUID, parts: dict[str, Any]) -> HttpResponseBase:
            row = visible_row(request.user, seeing, model, code)
            if row is None:
                return _turn_away(request, model, seeing, code)
            if model is Site and row.chosen:
                row.chosen.site = row
            if action is not seeing and not reader_may(request.user, action, row):
                require(request.user, action, row)
            request.granted = action
            return view(request, row, **parts)

        @login_required
        @wraps(view)
        def guarded(request: Request, code: UUID, **parts: Any) -> HttpResponseBase:
            # An upload can be read only once.
            request.may_start_over = not request.FILES
            for _try in range(ATTEMPTS - 1):
                with suppress(StartOver):
                    return attempt(request, code, parts)
            request.may_start_over = False
            return attempt(request, code, parts)

        return guarded

    return decorate


def _deleted(user: User, model: Any, seeing: Action, code: UUID) -> Any:
    """Return the row that `permitted` lacks, if only a deletion hides it."""
    rows = model.objects.filter(code=code)
    if not isinstance(rows, Scoped):
        return rows.none()
    were_allowed = rows.allowed(user, seeing) if rows.SOFT_DELETED else Q(pk__in=[])
    if project := getattr(rows, "PROJECT", ""):
        were_allowed |= Q(**{f"{project}__in": project_ids(user, seeing, deleted=True)})
    return rows.filter(were_allowed)


def _turn_away(request: Request, model: Any, seeing: Action, code: UUID) -> HttpResponseBase:
    """Answer a caller who may not use the row.

    A project's address, where its invitations end, leads the field role to its logbooks.
    """
    at_project = model is Project and request.path == reverse("project", args=[code])
    if at_project and Project.objects.permitted(request.user, Action.LOG).filter(code=code):
        return redirect("logbooks")
    deleted = _deleted(request.user, model, seeing, code)
    if not deleted.exists():
        raise Http404
    if deleted.alive().exists():
        raise Gone(_("This project has been deleted. Its owner can restore it."))
    to_site = [path for path in deleted.SOFT_DELETED if path.endswith("site__deleted_at")]
    if model is Site or (to_site and deleted.exclude(**dict.fromkeys(to_site)).exists()):
        raise Gone(_("This site has been deleted. It can be restored in the project's History."))
    raise Gone(
        _("This item has been deleted, or it was replaced when earlier inputs were restored.")
    )


def require(user: User, action: Action, row: Any) -> None:
    if not is_permitted(user, action, row):
        raise PermissionDenied(_("Your role lets you see this, but not make this change."))
