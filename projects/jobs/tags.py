from typing import Any

from django import template

from projects.jobs import kept_cautions
from projects.jobs.stalls import stall
from projects.jobs.views import progress_context
from projects.models import Job

register = template.Library()


@register.inclusion_tag("projects/_progress.html", takes_context=True)
def job_status(context: template.Context, job: Job) -> dict[str, Any]:
    """A bar that follows an active job and reloads the page at its end, or why the job failed."""
    if job.active:
        kept_cautions.keep(context["request"], job)
    return progress_context(job) | {"request": context["request"]}


@register.inclusion_tag("projects/_stall.html")
def stall_warning() -> dict[str, Any]:
    """For a page that waits for a job whose bar it doesn't show."""
    return {"stall": stall()}
