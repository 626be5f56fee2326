"""The views that show a job's progress and cancel it."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_POST, require_safe

from projects.access import Request, needs
from projects.jobs import kept_cautions
from projects.jobs.kinds import JobKind
from projects.jobs.queue import cancel
from projects.jobs.stalls import stall
from projects.models import Job
from projects.models.scope import Action


def progress_context(job: Job) -> dict[str, Any]:
    share = job.progress()
    seconds_left = None
    if job.started_at and 0.02 < share < 1:
        seconds_left = (timezone.now() - job.started_at).total_seconds() * (1 - share) / share
    return {
        "job": job,
        "percent": int(100 * share),
        "seconds_left": seconds_left and max(1, round(seconds_left)),
        "minutes_left": round((seconds_left or 0) / 60),
        "stall": job.active and stall(),
        "why_waiting": _why_waiting(job),
    }


def _why_waiting(job: Job) -> Any:
    """The stored message with which a job of ordered chunks last put itself off."""
    kind = JobKind.by_name.get(job.kind)
    if not (job.active and kind and kind.IN_ORDER):
        return None
    return job.chunks.filter(done=False).values_list("result__why", flat=True).first()


@needs(Action.VIEW, Job)
@require_safe
def job_progress(request: Request, job: Job) -> HttpResponse:
    """The progress bar, which htmx asks for each second. A job that has ended reloads its page."""
    if not job.active:
        kept_cautions.say_again(request, job)
        return HttpResponse(headers={"HX-Refresh": "true"})
    return render(request, "projects/_progress.html", progress_context(job))


@needs(Action.EDIT, Job)
@require_POST
def job_cancel(request: Request, job: Job) -> HttpResponse:
    cancel([job])
    return HttpResponse(headers={"HX-Refresh": "true"})
