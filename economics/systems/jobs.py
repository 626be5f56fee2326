"""The jobs that replace first estimates with answers.

Every request loads this module, so the engine is imported late.
"""

import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import timedelta

from django.db import InterfaceError, OperationalError, transaction
from django.db.models import QuerySet
from django.utils import timezone

from common.engine.messages import InputError, gettext_noop
from common.storage.prepared import prepared
from economics.systems.batch_jobs import Batch, Skipped
from economics.systems.results import ANSWER_JOB
from projects.jobs.kinds import JobKind, JobOutcome, Progress
from projects.jobs.queue import cancel, submit_for
from projects.jobs.runner import CRASHED
from projects.models import Job, Project, Scenario, User

logger = logging.getLogger(__name__)

_in_batch = ContextVar("in_batch", default=False)


@contextmanager
def left_to_a_batch() -> Iterator[None]:
    """Keep the changes in this block from queueing their own jobs.

    Call `RecommendAll.for_waiting` afterwards.
    """
    before = _in_batch.set(True)
    try:
        yield
    finally:
        _in_batch.reset(before)


@prepared
def _active_jobs(scenario_id: int, kind: str) -> QuerySet[Job]:
    return Job.objects.active().filter(scenario=scenario_id, kind=kind)


class Recommend(JobKind):
    """The job that calculates one scenario's answer after each save."""

    name = ANSWER_JOB
    ASKED_FOR = False

    @classmethod
    def follow(cls, scenario: Scenario, user: User | None) -> None:
        """Queue the job if the scenario awaits an answer, and cancel outdated jobs.

        Call it after each change, with the scenario locked.
        """
        result = scenario.result
        waiting = result.snapshot_id if result and result.pending else None
        active = _active_jobs(scenario.pk, cls.name)
        cancel(job for job in active if job.snapshot_id != waiting)
        if waiting and not _in_batch.get() and all(job.snapshot_id != waiting for job in active):
            submit_for(scenario, cls, user)

    def run(self, job: Job, index: int, progress: Progress) -> JobOutcome:
        from economics.systems.answering import answer

        assert job.snapshot is not None
        answer(job.snapshot, job.organisation_id, progress)
        return JobOutcome()

    def finish(self, job: Job) -> None:
        """Do nothing, because `run` has already stored the answer as a result."""


class Curves(JobKind):
    """The job that adds the chart points which a batch left out.

    The Answer page starts it.
    """

    name = "answer-curves"
    ASKED_FOR = False
    TRIED_AGAIN_AFTER = timedelta(minutes=5)
    """A page reloads when its job fails or is cancelled, and must not start it again at once."""

    @classmethod
    @transaction.atomic
    def for_page(cls, scenario: Scenario, snapshot_id: int, user: User) -> Job:
        scenario.lock()
        jobs = scenario.jobs.filter(kind=cls.name, snapshot=snapshot_id)
        lately = jobs.filter(ended_at__gt=timezone.now() - cls.TRIED_AGAIN_AFTER)
        return jobs.active().first() or lately.first() or submit_for(scenario, cls, user)

    def run(self, job: Job, index: int, progress: Progress) -> JobOutcome:
        from economics.systems.answering import add_curves

        assert job.snapshot is not None
        add_curves(job.snapshot, job.organisation_id, progress)
        return JobOutcome()

    def finish(self, job: Job) -> None:
        """Do nothing, because `run` has already added the points to the result."""


class RecommendAll(Batch, JobKind):
    """The job that calculates the answers of many scenarios of a project."""

    name = "sites-recommend"
    ASKED_FOR = False
    TITLE = gettext_noop("Calculating the answers (sites: %(count)s)")
    A_CHUNK = 2
    """Few, as a person's single save waits for the chunk that is running."""

    @classmethod
    def for_waiting(
        cls, project: Project, user: User | None, among: Iterable[int] | None = None
    ) -> None:
        """Queue one job for the project's scenarios that have only a first estimate."""
        waiting = Scenario.objects.alive().filter(site__project=project, result__pending=True)
        ids = set(waiting.values_list("pk", flat=True))
        if ids := ids if among is None else ids.intersection(among):
            cls.start(project, user, ids)

    @classmethod
    def after(cls, job: Job, scenarios: QuerySet[Scenario]) -> None:
        """Queue the waiting scenarios of all the sites that another job changed.

        A site's other scenarios share its location.
        """
        assert job.project is not None
        site_of = dict(scenarios.values_list("pk", "site"))
        sites = {site_of.get(pk) for pk in job.parameters["scenarios"]}
        reached = [pk for pk, site in site_of.items() if site in sites]
        cls.for_waiting(job.project, job.created_by, reached)

    def work(self, job: Job, project: Project, scenarios: list[Scenario]) -> Skipped:
        from economics.systems.answering import answer

        skipped = []
        for scenario in scenarios:
            try:
                if scenario.result and scenario.result.pending:
                    snapshot = scenario.result.snapshot
                    answer(snapshot, job.organisation_id, lambda share: None, curves=False)
            except InputError as error:
                skipped.append((scenario, error.problems[0].message))
            except (OperationalError, InterfaceError):
                raise
            except Exception:  # One site must not leave thousands without their answers.
                logger.exception("The answer of scenario %s failed.", scenario.code)
                skipped.append((scenario, CRASHED))
        return skipped
