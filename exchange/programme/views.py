"""The views that download a programme, for members or through a link, and that publish it."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from common.engine.messages import InputError
from common.text.quantities import say
from common.web.downloads import download
from exchange.documents.edition import edition
from exchange.documents.paper import Letterhead
from exchange.documents.views import FILE_TYPES, chosen_edition
from exchange.models.documents import Logo
from exchange.programme import publishing
from exchange.programme.engine.programme import Programme
from exchange.programme.gathering import is_checked, programme_of, shortlist_for_programme
from exchange.programme.pdf import programme_pdf
from exchange.programme.workbook import programme_workbook
from exchange.shortlist.lines import Shortlist
from projects.access import Request, View, needs
from projects.models import Project
from projects.models.scope import Action
from projects.models.sharing import ShareLink
from projects.sharing.forms import RevisionForm
from projects.sharing.publishing import by_link
from projects.sites.editing import posted

_WRITERS: dict[str, Callable[[Programme, Letterhead, str], bytes]] = {
    "pdf": programme_pdf,
    "xlsx": programme_workbook,
}


def _with_shortlist(view: View) -> View:
    """Pass the project's shortlist to a view, or redirect with the reason it has no programme."""

    @wraps(view)
    def guarded(request: Request, project: Project, **parts: Any) -> Any:
        try:
            shortlist = shortlist_for_programme(project)
        except InputError as error:
            messages.error(request, say(error.problems[0].message))
            return redirect("shortlist", project.code)
        return view(request, project, shortlist, **parts)

    return guarded


@needs(Action.VIEW, Project)
@require_safe
@_with_shortlist
def document(request: Request, project: Project, shortlist: Shortlist, ending: str) -> HttpResponse:
    organisation = project.organisation
    with edition(**chosen_edition(request)):
        day = date_format(timezone.localdate())
        head = Letterhead(project.name, organisation.name, day, Logo.of(organisation))
        return _file(programme_of(shortlist, project)[0], head, "", ending)


@needs(Action.MANAGE, Project)
@_with_shortlist
def share(request: Request, project: Project, shortlist: Shortlist) -> HttpResponse:
    form = RevisionForm(posted(request), initial={"title": project.name})
    if form.is_valid():
        made = programme_of(shortlist, project)
        revision = publishing.publish(project, *made, **form.cleaned_data, user=request.user)
        return redirect("revision", revision.code)
    unchecked = sum(not is_checked(line) for line in shortlist.lines)
    context = {"project": project, "form": form, "shortlist": shortlist, "unchecked": unchecked}
    return render(request, "exchange/programme/share.html", context)


@by_link(download=True)
def shared_document(request: HttpRequest, link: ShareLink, ending: str) -> HttpResponse:
    revision = link.revision
    if (programme := publishing.published_in(revision)) is None:
        raise Http404
    logo = Logo.of(revision.project.organisation)
    with edition(**chosen_edition(request)):
        when = _("Revision %(number)s, frozen on %(day)s.") % {
            "number": revision.number,
            "day": date_format(programme.made_on),
        }
        head = Letterhead(revision.title, revision.publisher, when, logo)
        return _file(programme, head, revision.note, ending)


def _file(programme: Programme, head: Letterhead, note: str, ending: str) -> HttpResponse:
    content = _WRITERS[ending](programme, head, note)
    return download(content, FILE_TYPES[ending], f"{head.name[:60]} {_('programme')}", ending)
