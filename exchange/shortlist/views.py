"""The shortlist's page, its pins, and the address of release 0.1.0's choice within a budget."""

from typing import Any
from urllib.parse import urlencode

from django.core.paginator import Paginator
from django.db import transaction
from django.db.models import F
from django.http import HttpResponse, HttpResponseBadRequest
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from common.engine.messages import gettext_noop
from common.spreadsheets import CSV_TYPE
from common.text.searching import search
from common.web.downloads import download
from exchange.models.shortlist import ShortlistCriteria, ShortlistPin
from exchange.portfolio.filters import ProjectSites
from exchange.shortlist.checking import stop_checks
from exchange.shortlist.choosing import ShortlistBuilder, criteria_of
from exchange.shortlist.download import as_csv
from exchange.shortlist.engine.eligibility import ON_REQUEST
from exchange.shortlist.forms import CriteriaForm
from exchange.shortlist.marks import range_sentences
from projects.access import Request, needs, require
from projects.models import Project, Site
from projects.models.activity import Event
from projects.models.scope import Action
from projects.sites.editing import form_page, posted

SITES_A_PAGE = 50
PINS = {
    "in": (True, gettext_noop("Set “%(site)s” to be always included in the shortlist.")),
    "out": (False, gettext_noop("Set “%(site)s” to be always excluded from the shortlist.")),
    "none": (None, gettext_noop("Removed the manual shortlist choice for “%(site)s”.")),
}


@needs(Action.VIEW, Project)
@require_http_methods(["GET", "HEAD", "POST"])
def shortlist(request: Request, project: Project) -> HttpResponse:
    if request.method == "POST":
        require(request.user, Action.EDIT, project)
    return _page(request, project, ShortlistBuilder(project, criteria_of(project)))


@needs(Action.VIEW, Project)
@require_safe
def within_budget(request: Request, project: Project) -> HttpResponse:
    """Show the shortlist for the budget in the query, without storing anything."""
    found = ProjectSites(request.GET, project)
    if "budget" not in request.GET:
        return redirect(reverse("shortlist", args=[project.code]) + found.query)
    asked = {name: request.GET.get(name, "") for name in ("budget", "money", "aim")}
    blank = ShortlistBuilder(project, ShortlistCriteria(project=project))
    form = CriteriaForm(asked | {"within": urlencode(found.given)}, blank)
    if form.is_valid():
        return _page(request, project, ShortlistBuilder(project, form.instance, trial=True))
    return _page(request, project, ShortlistBuilder(project, criteria_of(project)), refused=form)


def _page(
    request: Request, project: Project, choosing: ShortlistBuilder, **more: Any
) -> HttpResponse:
    job = None if request.method == "POST" else choosing.start_checks(request.user)
    chosen = choosing.shortlist
    if "download" in request.GET and request.method != "POST" and not more:
        return download(as_csv(chosen), CSV_TYPE, project.name, "csv")
    found = ProjectSites(request.GET, project)
    offered = "" if found.errors else urlencode(found.given)
    stored = ShortlistBuilder(project, criteria_of(project)) if choosing.trial else choosing
    form = CriteriaForm(posted(request), stored, offered)
    if choosing.trial:
        form.initial.update({name: getattr(choosing.criteria, name) for name in form.Meta.fields})

    def save() -> str:
        form.save()
        stop_checks(project)
        Event.log(project, request.user, gettext_noop("Set the criteria of the shortlist."))
        return reverse("shortlist", args=[project.code])

    can_ask = ON_REQUEST if choosing.wants_more else ()
    context = {
        "project": project,
        "tab": "shortlist",
        "filter": found,
        "shortlist": chosen,
        "trial": choosing.trial,
        "other_filter": offered not in ("", choosing.criteria.within) and chosen.criteria,
        "more_to_ask": [group for group in chosen.left_out if group.reason in can_ask],
        "wants_more": choosing.wants_more,
        "pinned_in": len(choosing.pinned_in),
        "job": job,
        "ranges": range_sentences(),
        **(_left_out(request, choosing) or {"page": _paged(request, chosen.lines)}),
    }
    return form_page(request, [form], save, "exchange/shortlist/shortlist.html", **context, **more)


def _paged(request: Request, rows: Any) -> Any:
    return Paginator(rows, SITES_A_PAGE).get_page(request.GET.get("page"))


def _left_out(request: Request, choosing: ShortlistBuilder) -> dict[str, Any] | None:
    """Return the sites that the query asks for: those left out for one reason, or pinned in."""
    groups = {group.reason: group for group in choosing.shortlist.left_out}
    if not (reason := request.GET.get("left_out")):
        return None
    ids = groups[reason].site_ids if reason in groups else ()
    sites = Site.objects.filter(pk__in=choosing.pinned_in if reason == "pinned_in" else ids)
    sites = search(sites, request.GET.get("find", ""), "name", "reference", "district")
    sites = sites.annotate(
        pin=F("shortlist_pin__is_in"),
        investment=F("chosen__result__investment"),
        currency=F("chosen__result__currency"),
    )
    return {"reason": reason, "group": groups.get(reason), "page": _paged(request, sites)}


@needs(Action.EDIT, Site)
@require_POST
def pin(request: Request, site: Site) -> HttpResponse:
    """Set or remove a site's pin.

    Each site has its own row, so pins from two tabs are both kept.
    """
    if request.POST.get("pin") not in PINS:
        return HttpResponseBadRequest(
            _(
                "Choose whether to always include the site, always exclude it, or let Windwell "
                "choose."
            )
        )
    is_in, told = PINS[request.POST["pin"]]
    with transaction.atomic():
        row, _made = ShortlistPin.objects.select_for_update().get_or_create(site=site)
        if row.is_in != is_in:
            row.is_in = is_in
            row.save()
            Event.log(site.project, request.user, told, site=site.name)
    kept = {name: request.GET[name] for name in ("page", "left_out", "find") if name in request.GET}
    address = reverse("shortlist", args=[site.project.code])
    return redirect(f"{address}?{urlencode(kept)}" if kept else address)
