"""A revision's stored analyses, for anybody with a share link. No scenario is read."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from economics.finance.views.analyses import analysis_called
from economics.finance.views.pages import listed
from economics.systems.results import StoredResult
from projects.models.sharing import RevisionSite, ShareLink
from projects.sharing import publishing
from projects.sharing.views import link_context


@publishing.by_link()
def shared_analysis(
    request: HttpRequest, link: ShareLink, entry: RevisionSite, key: str
) -> HttpResponse:
    analysis, shown = analysis_called(key), StoredResult.of(entry.result)
    found = getattr(shown.answers, key)
    if found is None:
        raise Http404
    context = {
        "layout": "economics/finance/shared.html",
        "revision": link.revision,
        "entry": entry,
        "analysis": analysis,
        "shown": shown,
        **listed(request, key, found, shown),
    }
    return render(request, f"economics/finance/{key}.html", context | link_context(request, link))
