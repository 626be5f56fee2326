"""Keeping cautions across the page reload at the end of a job, as they may be unread."""

from django.contrib import messages
from django.http import HttpRequest

from projects.models import Job

_KEY = "kept_cautions"


def keep(request: HttpRequest, job: Job) -> None:
    """Keep the request's cautions. Call it from a page that shows the job's progress."""
    shown = [str(said) for said in messages.get_messages(request) if said.level == messages.WARNING]
    if shown:
        request.session[_KEY] = {"job": str(job.code), "cautions": shown}


def say_again(request: HttpRequest, job: Job) -> None:
    if request.session.get(_KEY, {}).get("job") == str(job.code):
        for caution in request.session.pop(_KEY)["cautions"]:
            messages.warning(request, caution)
