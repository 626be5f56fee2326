"""API operations that appraise a site by the handbook's monthly method."""

from typing import Any
from uuid import UUID

from django.utils.translation import gettext as _
from ninja import Router
from ninja.errors import HttpError

from common.text.quantities import say
from economics.engine.answers import answer
from economics.engine.appraisal import appraise
from economics.engine.brief import Brief
from economics.engine.description import SiteDescription
from economics.engine.verdict import give_verdict
from economics.systems.reliability.jobs import record_of
from economics.systems.results import StoredResult
from exchange.api.base import KeyAuthentication, permitted_row
from exchange.engine.summary import appraisal_summary
from projects.access import Request
from projects.models import Result, Site
from projects.models.scope import Action
from sizing.engine.hourly.source import has_real_hours

router = Router(tags=["Appraisals"])


def result_of(site: Any) -> Result:
    result: Result | None = site.chosen.result
    if result is None:
        raise HttpError(409, _("Complete the site first."))
    return result


def is_answer_pending(shown: StoredResult) -> bool:
    """Return whether a job or a batch is still to replace this first estimate."""
    return shown.result.pending and (shown.awaited is None or shown.awaited.active)


@router.get("/sites/{uuid:code}/appraisal", response=dict[str, Any])
def read_appraisal(request: Request, code: UUID) -> Any:
    """Return the site's stored appraisal, with the keys of `appraise --json`.

    The appraisal uses the handbook's sizes. While `hours_pending` is true, a worker has not yet
    recalculated it from the hours of the site's wind record. An incomplete site returns 409.
    """
    site = permitted_row(request.user, Action.VIEW, Site, code)
    shown = StoredResult.of(result_of(site))
    findings = Brief.from_json(shown.result.data)
    return appraisal_summary(
        shown.site, findings.appraisal, findings.verdict, findings.answers, say
    ) | {
        "engine_version": shown.result.engine_version,
        "created_at": shown.result.created_at,
        "stale": shown.stale,
        "hours_pending": is_answer_pending(shown) and has_real_hours(record_of(site.chosen)),
    }


@router.post("/appraisals", response=dict[str, Any], auth=KeyAuthentication(changes_nothing=True))
def appraise_description(request: Request, body: SiteDescription) -> Any:
    """Appraise a site description by the monthly method, and store nothing.

    A read-only key may do this.
    """
    appraisal = appraise(body)
    return appraisal_summary(
        body, appraisal, give_verdict(body, appraisal), answer(body, appraisal), say
    )
