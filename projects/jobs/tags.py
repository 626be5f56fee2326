"""Template tags that show the progress of jobs."""

from typing import Any

from django import template

from projects.jobs import kept_cautions
from projects.jobs.stalls import stall
from projects.jobs.views import progress_context
from projects.models import Job

register = template.Library()


@register.inclusion_tag("projects/_progress.html", takes_context=True)
def job_status(context: template.Context, job: Job) -> dict[str, Any]:
    """Show an active job's progress bar, or the reason why the job failed.

    The bar reloads the page when the job ends.
    """
    if job.active:
        kept_cautions.keep(context["request"], job)
    return progress_context(job) | {"request": context["request"]}


@register.inclusion_tag("projects/_stall.html")
def stall_warning() -> dict[str, Any]:
    """Warn that jobs are stalled, on a page that waits for a job without a progress bar."""
    return {"stall": stall()}
