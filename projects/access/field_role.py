"""Keeps somebody whose only role is the field role to the logbooks and their own account."""

from typing import Any

from django.db.models import Exists, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin
from django.utils.functional import SimpleLazyObject

from common.storage.prepared import prepared
from projects.models import Membership, ProjectMembership
from projects.models.scope import Caller, ProjectRole

OPEN_ROUTES = {
    *("logbooks", "logbook", "reading-new", "happening-new", "photo", "blank-sheets"),
    *("pump-label", "project-labels", "outbox", "pack", "blank-forms"),
    *("offline-page", "service-worker", "manifest"),
    *("readings-import", "import", "import-undo", "job-progress", "job-cancel"),
    *("account", "api-keys", "api-key-revoke", "preferences", "kept-form", "healthz"),
}
"""Each of these still checks who is asking. A route that isn't named here is closed."""


def is_field_only(user: Caller) -> bool:
    """Return whether the user has the field role in a project, and no other role."""
    if not user.is_authenticated or getattr(user, "is_staff", False):
        return False
    return bool(_only_field_roles(user.pk))


@prepared
def _only_field_roles(user_id: int) -> QuerySet[ProjectMembership, Any]:
    roles = ProjectMembership.objects.filter(user=user_id)
    return roles.filter(
        ~Exists(roles.exclude(role=ProjectRole.FIELD)),
        ~Exists(Membership.objects.filter(user=user_id)),
    ).values_list("pk")[:1]


class FieldRoleMiddleware(MiddlewareMixin):
    """Limits users with only the field role to their logbooks and their account.

    Other lists redirect to the logbooks, and other rows give 404.
    """

    def process_request(self, request: Any) -> None:
        request.field_only = SimpleLazyObject(
            lambda: not getattr(request.user, "was_member", False) and is_field_only(request.user)
        )

    def process_view(self, request: Any, *view: Any) -> HttpResponse | None:
        if _is_open(request) or not request.field_only:
            return None
        if "code" in request.resolver_match.kwargs:
            raise Http404
        return redirect("logbooks")


def _is_open(request: HttpRequest) -> bool:
    """Return whether the field role may use this route.

    A shared link or an invitation is its own permission, and the API has its keys.
    """
    match = request.resolver_match
    assert match is not None
    return (
        match.view_name in OPEN_ROUTES
        # Where an invitation ends. `needs` sends the field role on from there.
        or match.view_name == "project"
        or match.view_name.startswith(("account_", "mfa_"))
        or "token" in match.kwargs
        or request.path_info.startswith("/api/")
    )
