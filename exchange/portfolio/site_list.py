"""A project's main page: the list of its sites, with their answers and the jobs under way."""

from datetime import datetime, timedelta

from django.db.models import Q, QuerySet
from django.db.models.fields.json import KeyTransform
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

from common.storage.prepared import prepared
from exchange.portfolio.filters import ProjectSites
from exchange.portfolio.tables import SiteTable
from projects.access import Request, needs
from projects.models import Job, Project
from projects.models.scope import Action

ENDED_JOBS_SHOWN = 2
JOB_SHOWN_FOR = timedelta(minutes=30)


@needs(Action.VIEW, Project)
@require_safe
def project(request: Request, project: Project) -> HttpResponse:
    found = ProjectSites(request.GET, project)
    table = SiteTable(found.sites, order_by=request.GET.get("sort") or None)
    page = table.page_of(found, request.GET.get("page"))
    listed = page.object_list
    asked = [site for site in listed if str(site.code) == request.GET.get("site")]
    # Under a long or filtered list, a site's charts are shown only when they are asked for.
    unasked = [] if found.given or page.has_other_pages() else listed
    complete = [site for site in unasked if site.chosen and site.chosen.result_id]
    context = {
        "project": project,
        "tab": "sites",
        "filter": found,
        "table": table,
        "page": page,
        "shown": next(iter(asked or complete), None),
        "jobs": _jobs_on_sites(project),
    }
    return render(request, "exchange/portfolio/sites.html", context)


def _jobs_on_sites(project: Project) -> list[Job]:
    """Return the imports and bulk actions that are running or have just ended."""
    jobs = _recent_jobs(project.pk, timezone.now() - JOB_SHOWN_FOR)
    just_ended = [job for job in jobs if not job.active][:ENDED_JOBS_SHOWN]
    return [job for job in reversed(jobs) if job.active or job in just_ended]


@prepared
def _recent_jobs(project_id: int, since: datetime) -> QuerySet[Job]:
    jobs = Job.objects.filter(project=project_id, scenario=None, kind__startswith=Job.ON_SITES)
    jobs = jobs.filter(Q(status__in=Job.ACTIVE) | Q(ended_at__gte=since))
    return jobs.defer("parameters").annotate(title=KeyTransform("title", "parameters"))
