"""A project's main page: the list of its sites, with their answers and the jobs under way."""

from datetime import timedelta

from django.db.models.fields.json import KeyTransform
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

from exchange.portfolio.filters import SiteFilter
from exchange.portfolio.tables import SiteTable
from projects.access import Request, needs
from projects.models import Job, Project
from projects.models.scope import Action

ENDED_JOBS_SHOWN = 2
JOB_SHOWN_FOR = timedelta(minutes=30)


@needs(Action.VIEW, Project)
@require_safe
def project(request: Request, project: Project) -> HttpResponse:
    found = SiteFilter(request.GET, project.sites.alive())
    table = SiteTable(found.sites, order_by=request.GET.get("sort") or None)
    page = table.page_of(request.GET.get("page"))
    listed = [row.record for row in page]
    asked = [site for site in listed if str(site.code) == request.GET.get("site")]
    complete = [site for site in listed if site.chosen and site.chosen.result_id]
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
    jobs = project.jobs.filter(scenario=None, kind__startswith=Job.ON_SITES)
    jobs = jobs.defer("parameters").annotate(title=KeyTransform("title", "parameters"))
    just_ended = jobs.filter(ended_at__gte=timezone.now() - JOB_SHOWN_FOR)[:ENDED_JOBS_SHOWN]
    return sorted([*jobs.active(), *just_ended], key=lambda job: job.pk)
