"""The one page that confirms a deletion, and the one route that undoes it."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from common.engine.messages import InputError
from common.text import quantities
from projects.access import Request
from projects.deleting import acts
from projects.deleting.kinds import KINDS, Deletable, kind_of, owner_of
from projects.models import Project, Scenario, Site
from projects.models.scope import Action


def confirmation(
    request: Request, about: Any, template: str = "projects/delete.html", **said: Any
) -> HttpResponse:
    """Render the page that confirms a deletion or a removal.

    `said` has `back`, `way_back`, a `name` or a `title`, and maybe `goes`, `remarks` and `button`.
    The page appears under the project, site and scenario of the row that it is `about`.
    """
    places = {model.__name__.lower(): owner_of(about, model) for model in (Project, Site, Scenario)}
    return render(request, template, {**places, **said})


def ask_to_revoke(request: Request, secret: Any, title: str, back: str) -> HttpResponse:
    way_back = _("It stops working at once, and can’t be restored. You can make a new one.")
    return confirmation(
        request, secret, title=title, back=back, way_back=way_back, button=_("Revoke")
    )


def delete_page(request: Request, row: Any, then: Any, back: Any = None) -> HttpResponse:
    """Confirm and delete a registered row, then redirect to `then` or else `back`."""
    kind, back = kind_of(row), back or then
    name = kind.name(row)
    if request.method != "POST":
        return confirmation(
            request,
            row,
            name=name,
            goes=acts.losses(acts.deleted_with(row)),
            remarks=kind.remarks(row),
            way_back=_(kind.WAY_BACK),
            back=back,
        )
    try:
        acts.delete(row, request.user)
    except InputError as error:
        _refuse(request, _("Nothing was deleted. %(reason)s"), error)
        return redirect(back)
    done = _("“%(name)s” was deleted.") % {"name": name}
    messages.success(request, f"{done} {_(kind.WAY_BACK)}")
    return redirect(then)


@login_required
def undelete(request: Request, kind: str, code: UUID, project: UUID | None = None) -> HttpResponse:
    """Restore a deleted row of any kind. Release 0.1.0's addresses also name the project."""
    if not isinstance(found := KINDS.get(kind), Deletable):
        raise Http404
    row = get_object_or_404(found.permitted(request.user, Action.VIEW), code=code)
    home = owner_of(row, Project)
    if project and (home and home.code) != project:
        raise Http404
    if not found.permitted(request.user).filter(pk=row.pk).exists():
        raise PermissionDenied(_("Your role lets you see this, but not make this change."))
    if request.method == "POST":
        try:
            caution = acts.restore(row, request.user)
        except InputError as error:
            _refuse(request, _("Nothing was restored. %(reason)s"), error)
            return redirect("activity", home.code) if home else redirect(found.url(row))
        messages.success(request, _("“%(name)s” was restored.") % {"name": found.name(row)})
        if caution:
            messages.warning(request, quantities.say(caution))
    return redirect(found.url(row))


def _refuse(request: Request, text: str, error: InputError) -> None:
    messages.error(request, text % {"reason": quantities.say(error.problems[0].message)})
