"""The sweep of the interest rate that a project's page starts."""

import math
from typing import Any

from economics.engine.interest import system_costs_at, unit_costs_at
from economics.studies.sources import answer_of, record_of
from economics.systems.results import read_snapshot
from projects.jobs.kinds import JobKind, JobOutcome, Progress
from projects.jobs.queue import submit_for
from projects.models import Job, Scenario, User

RATES_A_CHUNK = 3
_LEADING_SYSTEMS = 4


class InterestSweep(JobKind):
    """The job that calculates the cost of water at a range of interest rates."""

    name = "interest-sweep"

    @classmethod
    def start(cls, scenario: Scenario, user: User) -> Job:
        """Queue a sweep from 0 to 20%, or further if the site's own rate needs it."""
        assert scenario.result is not None
        money = read_snapshot(scenario.result.snapshot).money
        step = max(1, math.ceil(money.real_rate * 6)) if money else 1
        rates = list(range(0, 21 * step, step))
        if scenario.result.pending or "recommendation" in scenario.result.data:
            return submit_for(scenario, cls, user, rates=rates, method="systems")
        return submit_for(scenario, cls, user, math.ceil(len(rates) / RATES_A_CHUNK), rates=rates)

    def run(self, job: Job, index: int, progress: Progress) -> JobOutcome:
        assert job.snapshot is not None
        if "method" in job.parameters:
            return JobOutcome(_system_lines(job, progress))
        site = read_snapshot(job.snapshot)
        rates = job.parameters["rates"][index * RATES_A_CHUNK :][:RATES_A_CHUNK]
        return JobOutcome([unit_costs_at(site, rate) for rate in rates])

    def finish(self, job: Job) -> Any:
        """Return the costs of water at each rate, by system or (release 0.1.0) by option."""
        if "method" in job.parameters:
            return job.chunks.get().result
        by_rate = [row for chunk in job.chunks.all() for row in chunk.result or ()]
        return [list(costs) for costs in zip(*by_rate, strict=True)]


def _system_lines(job: Job, progress: Progress) -> list[dict[str, Any]]:
    """Return the curves of the answer, the leading systems and the wind pump.

    It calculates the answer itself if necessary, and waits for no other job.
    """
    from economics.systems import answering

    snapshot, rates = job.snapshot, job.parameters["rates"]
    assert snapshot is not None
    answering.answer(snapshot, job.organisation_id, progress)
    site, found = read_snapshot(snapshot), answer_of(snapshot)
    if found is None or not found.ranking:
        return []
    record, memory = record_of(site, job.organisation_id), answering.simulations_of(snapshot)
    costs = system_costs_at(site, found, rates, record, memory)
    return [
        {"name": system.name, "technologies": system.technologies, "costs": costs[system.name]}
        for place, system in enumerate(found.ranking)
        if place < _LEADING_SYSTEMS or system is found.answer or system is found.wind
    ]
