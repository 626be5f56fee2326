"""The job that checks the assumptions of a shortlist's sites.

Every request loads this module, so the engine is imported late.
"""

import logging
from collections.abc import Mapping
from dataclasses import asdict

from django.db import InterfaceError, OperationalError, transaction

from common.engine.messages import gettext_noop
from common.storage.write_lock import unless_locked
from economics.systems.batch_jobs import Batch, Skipped
from economics.systems.results import read_snapshot
from exchange.models.shortlist import AssumptionCheck
from exchange.shortlist.engine import outcomes
from exchange.shortlist.marks import stored_checks, uncertain_results
from projects.jobs.kinds import JobKind
from projects.jobs.queue import cancel
from projects.models import Job, Project, Result, Scenario, User

logger = logging.getLogger(__name__)

_STOPPED = (Job.Status.CANCELLED, Job.Status.FAILED)


class CheckAssumptions(Batch, JobKind):
    """The job that repeats each site's search at the ends of its assumptions' ranges."""

    name = "shortlist-check"
    ASKED_FOR = False
    TITLE = gettext_noop("Checking the assumptions (sites: %(count)s)")
    A_CHUNK = 1

    def work(self, job: Job, project: Project, scenarios: list[Scenario]) -> Skipped:
        for result in (scenario.result for scenario in scenarios):
            if result and result.investment is not None and not stored_checks([result.pk]).exists():
                fields = {"version": outcomes.VERSION, "data": _checked(result, project)}
                AssumptionCheck.objects.update_or_create(result=result, defaults=fields)
        return []


def _checked(result: Result, project: Project) -> dict[str, object] | None:
    from economics.engine.systems.results import Recommendation
    from economics.systems.answering import simulations_of
    from exchange.shortlist.engine.trials import check
    from sizing.records.stored import wind_data

    try:
        site = read_snapshot(result.snapshot)
        answer = Recommendation.from_json(result.data["recommendation"])
        record = wind_data(project.organisation_id, site.wind.record_sha256)
        return asdict(check(site, answer, record, simulations_of(result.snapshot)))
    except (OperationalError, InterfaceError):
        raise
    except Exception:  # One site must not leave the others unchecked.
        logger.exception("The assumptions of result %s could not be checked.", result.code)
        return None


def start_checks(project: Project, user: User | None, scenarios: Mapping[int, int]) -> Job | None:
    """Return the job that checks these results, starting it if needed, or None if none is needed.

    `scenarios` maps each result's id to its scenario's id.
    """
    done = set(stored_checks(list(scenarios)).values_list("result", flat=True))
    lacking = uncertain_results([pk for pk in scenarios if pk not in done])
    wanted = {scenarios[pk] for pk in lacking}
    jobs = project.jobs.filter(kind=CheckAssumptions.name)
    if not wanted:
        return None
    if (last := jobs.first()) and _stands(last, wanted):
        return last
    with unless_locked(), transaction.atomic():
        list(Project.objects.select_for_update().filter(pk=project.pk))
        if (newest := jobs.first()) != last:
            return newest
        cancel(jobs.active())
        return CheckAssumptions.start(project, user, wanted)
    return None


def stop_checks(project: Project) -> None:
    """Cancel the checks when the criteria change, since their sites may no longer be chosen."""
    jobs = project.jobs.filter(kind=CheckAssumptions.name)
    cancel(jobs.active())
    # Without its sites, a stopped job doesn't hold back the next one.
    jobs.update(parameters={"scenarios": []})


def were_stopped(project: Project) -> bool:
    """Return whether the last job was cancelled or failed. Saving the criteria starts another."""
    last = project.jobs.filter(kind=CheckAssumptions.name).first()
    return bool(last and last.parameters["scenarios"] and last.status in _STOPPED)


def _stands(job: Job, wanted: set[int]) -> bool:
    """Return whether the last job is for these sites, and is still running or was stopped."""
    return job.status != Job.Status.DONE and wanted <= set(job.parameters["scenarios"])
