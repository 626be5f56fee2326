"""The views that publish revisions and manage their shared links."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from projects.access import Request, needs
from projects.deleting.views import ask_to_revoke
from projects.models import Project
from projects.models.scope import Action
from projects.models.sharing import Revision, RevisionSite, ShareLink
from projects.sharing import publishing
from projects.sharing.forms import RevisionForm, ShareLinkForm
from projects.sites.editing import posted

SITES_A_PAGE = 100


def _sites_page(request: HttpRequest, revision: Revision) -> object:
    sites = revision.sites.select_related("result").defer("result__data")
    return Paginator(sites, SITES_A_PAGE).get_page(request.GET.get("page"))


@needs(Action.MANAGE, Project)
def revisions(request: Request, project: Project) -> HttpResponse:
    form = RevisionForm(posted(request), initial={"title": project.name})
    complete = publishing.publishable(project).count()
    if form.is_valid() and complete:
        published = publishing.publish(project, **form.cleaned_data, user=request.user)
        return redirect("revision", published.code)
    counts = {
        "complete": complete,
        "incomplete": project.sites.alive().count() - complete,
        "waiting": project.sites.alive().filter(chosen__result__pending=True).count(),
    }
    return render(request, "projects/revisions.html", {"project": project, "form": form, **counts})


@needs(Action.MANAGE, Revision)
def revision(request: Request, revision: Revision) -> HttpResponse:
    form, link = ShareLinkForm(posted(request), revision), None
    if form.is_valid():
        token = publishing.issue(form.save(commit=False), request.user)
        form = ShareLinkForm(None, revision)
        link = request.build_absolute_uri(reverse("shared", args=[token]))
    context = {"project": revision.project, "revision": revision, "form": form, "link": link}
    context["waiting"] = revision.sites.filter(result__pending=True).count()
    return render(
        request, "projects/revision.html", context | {"page": _sites_page(request, revision)}
    )


@needs(Action.MANAGE, ShareLink)
def link_revoke(request: Request, link: ShareLink) -> HttpResponse:
    back = reverse("revision", args=[link.revision.code])
    if request.method != "POST":
        title = _("Revoke the link “%(name)s”?") % {"name": link.label}
        return ask_to_revoke(request, link, title, back)
    publishing.revoke(link, request.user)
    messages.success(request, _("The link no longer works."))
    return redirect(back)


@publishing.by_link()
def shared(request: HttpRequest, link: ShareLink) -> HttpResponse:
    context = {"revision": link.revision, "page": _sites_page(request, link.revision)}
    return render(request, "projects/shared.html", context | link_context(request, link))


@publishing.by_link()
def shared_site(request: HttpRequest, link: ShareLink, entry: RevisionSite) -> HttpResponse:
    context = {"revision": link.revision, "entry": entry}
    return render(request, "projects/shared_site.html", context | link_context(request, link))


def link_context(request: HttpRequest, link: ShareLink) -> dict[str, object]:
    assert request.resolver_match is not None
    return {"token": request.resolver_match.kwargs["token"], "downloads": link.allows_downloads}
