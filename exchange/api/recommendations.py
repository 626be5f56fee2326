"""API operations that recommend the cheapest reliable system.

Workers calculate a recommendation, so the caller polls until it is ready.
"""

from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext as _
from ninja import Router, Status
from ninja.errors import HttpError

from common.engine import limits
from common.engine.messages import gettext_noop, refusal
from common.text.quantities import say
from economics.engine.description import SiteDescription
from economics.engine.systems.results import Recommendation
from economics.systems.results import StoredResult
from exchange.api.appraisals import is_answer_pending, result_of
from exchange.api.base import KeyAuthentication, permitted_row
from exchange.api.jobs import RecommendDescription
from exchange.engine.recommendation import recommendation_summary
from projects.access import Request, rate_limits
from projects.jobs.stalls import is_stalled, stall
from projects.models import Job, Project, Site, User
from projects.models.scope import Action
from sizing.models.records import WindRecord

router = Router(tags=["Recommendations"])


def _summary(site: SiteDescription, found: Recommendation | None) -> dict[str, Any]:
    """Return a recommendation as JSON, with no notes on a wind file because none is read."""
    summary = recommendation_summary(site, found, say) if found else {"best": None, "systems": []}
    return summary | {"wind_notes": []}


def _state(job: Job) -> dict[str, Any]:
    problems = [say(problem) for problem in job.problems]
    return {"status": job.status, "problems": problems, "stalled": is_stalled(job)}


def _state_without_a_job(pending: bool) -> dict[str, Any]:
    """Return the status of a site that has its answer already, or that waits in a batch."""
    status = Job.Status.QUEUED if pending else Job.Status.DONE
    return {"status": status, "problems": [], "stalled": pending and stall() is not None}


@router.get("/sites/{uuid:code}/recommendation", response=dict[str, Any])
def read_recommendation(request: Request, code: UUID) -> Any:
    """Return the site's stored answer, with the keys of `recommend --json`.

    While `pending` is true, a worker has not yet calculated the answer, and `systems` is empty. A
    site that is incomplete, or that was last saved by release 0.1.0, returns 409.
    """
    shown = StoredResult.of(result_of(permitted_row(request.user, Action.VIEW, Site, code)))
    result = shown.result
    if not (result.pending or shown.recommendation):
        raise HttpError(
            409, _("The answer for this site will be calculated when the site is next saved.")
        )
    return _summary(shown.site, shown.recommendation) | {
        "pending": is_answer_pending(shown),
        **(_state(shown.awaited) if shown.awaited else _state_without_a_job(result.pending)),
        "engine_version": result.engine_version,
        "created_at": result.created_at,
        "stale": shown.stale,
    }


@router.post(
    "/recommendations", response={202: dict[str, Any]}, auth=KeyAuthentication(changes_nothing=True)
)
def recommend_description(request: Request, response: HttpResponse, body: SiteDescription) -> Any:
    """Start to calculate the answer for a site description, without storing a site.

    Poll the returned `url` for the answer. A read-only key may do this.
    """
    organisation_id = _organisation_for(request.user, body)
    rate_limits.refuse_more_jobs(request.user)
    rate_limits.spend(limits.STARTS, request.user.pk)
    answer = _of_job(request, RecommendDescription.start(body, organisation_id, request.user))
    response["Location"] = answer["url"]
    return Status(202, answer)


@router.get("/recommendations/{uuid:code}", response=dict[str, Any])
def read_started_recommendation(request: Request, code: UUID) -> Any:
    """Return the status or the answer of a recommendation that you started.

    It is available for one day after it has ended.
    """
    return _of_job(request, get_object_or_404(RecommendDescription.of(request.user), code=code))


def _of_job(request: Request, job: Job) -> dict[str, Any]:
    found = Recommendation.from_json(job.result) if job.result else None
    address = reverse("api-read-started-recommendation", args=[job.code])
    own = {"code": job.code, "url": request.build_absolute_uri(address), "pending": job.active}
    return _summary(RecommendDescription.description(job), found) | own | _state(job)


def _organisation_for(user: User, site: SiteDescription) -> int:
    """Return the organisation of the description's wind record, or else any of the user's."""
    if sha256 := site.wind.record_sha256:
        if record := WindRecord.objects.permitted(user).filter(sha256=sha256).first():
            return int(record.organisation_id)
        text = gettext_noop("This hash does not match any wind record that you may use here.")
        raise refusal("unknown-code", text, "wind.record_sha256")
    for rows in (user.memberships.all(), Project.objects.permitted(user, Action.OPEN_LOGBOOK)):
        if row := rows.first():
            return int(row.organisation_id)
    raise HttpError(403, _("You need a role in an organisation or a project for this."))
