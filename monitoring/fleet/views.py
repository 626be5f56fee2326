"""The Fleet page, which lists a project's installed pumps in order of urgency."""

from collections import Counter

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from monitoring.fleet import conditions
from monitoring.models import InstalledPump
from projects.access import Request, needs
from projects.models import Project, Site
from projects.models.scope import Action

PUMPS_A_PAGE = 50


@needs(Action.VIEW, Project)
@require_safe
def fleet(request: Request, project: Project) -> HttpResponse:
    installed = project.sites.alive().filter(status=Site.Status.INSTALLED)
    pumps = InstalledPump.objects.filter(site__in=installed).select_related("site__chosen")
    judged, waiting = conditions.judged(pumps, conditions.PAGE_SECONDS)
    counts = Counter(each.condition.state for each in judged)
    chosen = next((state for state in counts if state == request.GET.get("state")), None)
    listed = [
        each for each in conditions.by_urgency(judged) if chosen in (None, each.condition.state)
    ]
    faulty = [each for each in judged if each.condition.is_fault]
    context = {
        "project": project,
        "tab": "fleet",
        "page": Paginator(listed, PUMPS_A_PAGE).get_page(request.GET.get("page")),
        "states": [(s, name, counts[s]) for s, name in conditions.STATE_NAMES.items() if counts[s]],
        "chosen": chosen,
        "pumps": len(judged),
        "faulty": len(faulty),
        "people": sum(each.people_without_water or 0 for each in faulty),
        "uncounted": sum(each.people_without_water is None for each in faulty),
        "waiting": waiting,
        "unrecorded": installed.filter(pump=None).count(),
    }
    return render(request, "monitoring/fleet.html", context)
