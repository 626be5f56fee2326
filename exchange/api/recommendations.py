"""The cheapest reliable system. Workers find it, so a caller asks until it is there."""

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
from exchange.api.appraisals import is_coming, result_of
from exchange.api.base import Key, permitted_row
from exchange.api.jobs import RecommendDescription
from exchange.engine.recommendation import recommendation_summary
from projects.access import Request, rate_limits
from projects.jobs.stalls import is_stalled, stall
from projects.models import Job, Project, Site, User
from projects.models.scope import Action
from sizing.models.records import WindRecord

router = Router(tags=["Recommendations"])


def _summary(site: SiteDescription, found: Recommendation | None) -> dict[str, Any]:
    """No file is read here, so nothing is said about one."""
    summary = recommendation_summary(site, found, say) if found else {"best": None, "systems": []}
    return summary | {"wind_notes": []}


def _state(job: Job) -> dict[str, Any]:
    problems = [say(problem) for problem in job.problems]
    return {"status": job.status, "problems": problems, "stalled": is_stalled(job)}


def _state_without_a_job(pending: bool) -> dict[str, Any]:
    """The site has its answer, or is in a batch."""
    status = Job.Status.QUEUED if pending else Job.Status.DONE
    return {"status": status, "problems": [], "stalled": pending and stall() is not None}


@router.get("/sites/{uuid:code}/recommendation", response=dict[str, Any])
def read_recommendation(request: Request, code: UUID) -> Any:
    """The stored answer that the site's page shows, with the keys of `recommend --json`.

    While `pending` is true a worker is still to find it, and `systems` is empty. A site that is
    incomplete, or was last saved by release 0.1.0, answers 409.
    """
    shown = StoredResult.of(result_of(permitted_row(request.user, Action.VIEW, Site, code)))
    result = shown.result
    if not (result.pending or shown.recommendation):
        raise HttpError(
            409, _("The answer for this site will be calculated when the site is next saved.")
        )
    return _summary(shown.site, shown.recommendation) | {
        "pending": is_coming(shown),
        **(_state(shown.awaited) if shown.awaited else _state_without_a_job(result.pending)),
        "engine_version": result.engine_version,
        "created_at": result.created_at,
        "stale": shown.stale,
    }


@router.post("/recommendations", response={202: dict[str, Any]}, auth=Key(changes_nothing=True))
def recommend_description(request: Request, response: HttpResponse, body: SiteDescription) -> Any:
    """Start the answer for a description, and store no site. Any key may. Then ask for `url`."""
    organisation_id = _organisation_for(request.user, body)
    rate_limits.refuse_more_jobs(request.user)
    rate_limits.spend(limits.STARTS, request.user.pk)
    answer = _of_job(request, RecommendDescription.start(body, organisation_id, request.user))
    response["Location"] = answer["url"]
    return Status(202, answer)


@router.get("/recommendations/{uuid:code}", response=dict[str, Any])
def read_started_recommendation(request: Request, code: UUID) -> Any:
    """Only for the user who started it, and for a day after it has ended."""
    return _of_job(request, get_object_or_404(RecommendDescription.of(request.user), code=code))


def _of_job(request: Request, job: Job) -> dict[str, Any]:
    found = Recommendation.from_json(job.result) if job.result else None
    address = reverse("api-read-started-recommendation", args=[job.code])
    own = {"code": job.code, "url": request.build_absolute_uri(address), "pending": job.active}
    return _summary(RecommendDescription.description(job), found) | own | _state(job)


def _organisation_for(user: User, site: SiteDescription) -> int:
    """The one whose record the description names, or else any that the user works with."""
    if sha256 := site.wind.record_sha256:
        if record := WindRecord.objects.permitted(user).filter(sha256=sha256).first():
            return int(record.organisation_id)
        text = gettext_noop("This hash does not match any wind record that you may use here.")
        raise refusal("unknown-code", text, "wind.record_sha256")
    for rows in (user.memberships.all(), Project.objects.permitted(user, Action.OPEN_LOGBOOK)):
        if row := rows.first():
            return int(row.organisation_id)
    raise HttpError(403, _("You need a role in an organisation or a project for this."))
