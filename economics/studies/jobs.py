"""A study as a job: each chunk is one block of its points."""

import math
from dataclasses import asdict
from functools import lru_cache
from typing import Any
from uuid import UUID

import numpy as np
from django.db import transaction

from economics.engine import ENGINE_VERSION
from economics.engine.studies.blocks import Block, block_size, count_points, run_block
from economics.engine.studies.model import StudyModel
from economics.engine.studies.plan import StudyPlan
from economics.engine.studies.system_model import SystemsModel, study_model
from economics.models.studies import Study
from economics.studies.sources import answer_of, recommendation_in, record_of
from economics.systems.results import read_snapshot
from projects.jobs.kinds import JobKind, JobOutcome, Progress
from projects.jobs.queue import submit_for
from projects.models import Job, Scenario, User


class StudyJob(JobKind):
    """The job that calculates a study, one block of points in each chunk."""

    name = "study"

    @classmethod
    @transaction.atomic
    def start(
        cls, scenario: Scenario, user: User | None, plan: StudyPlan, name: str, shown: str = ""
    ) -> Study:
        """Create a study and queue its job, or raise InputError for an invalid plan.

        `shown` is the result that the study's page opens with.
        """
        assert scenario.result is not None
        site = read_snapshot(scenario.result.snapshot)
        model = study_model(site, plan, recommendation_in(scenario.result))
        if isinstance(model, SystemsModel):
            model.refuse_too_long()
        points, size = count_points(model), block_size(model)
        job = submit_for(
            scenario,
            cls,
            user,
            math.ceil(points / size),
            plan=model.plan.model_dump(mode="json"),
            shown=shown or plan.outputs[0],
            points=points,
            block_size=size,
        )
        return Study.objects.create(scenario=scenario, job=job, name=name[:200])

    def run(self, job: Job, index: int, progress: Progress) -> JobOutcome:
        model = _model(job.code)
        block = run_block(model, index, job.parameters["block_size"], progress)
        result = _counts(model, block)
        if index == 0:
            result["base"] = _base_case(model)
        return JobOutcome(result, block.to_bytes())

    def finish(self, job: Job) -> Any:
        total: dict[str, Any] = {"impossible": 0, "outdated_quotes": 0, "reasons": {}}
        for counts in filter(None, job.chunks.values_list("result", flat=True).iterator()):
            total["impossible"] += counts["impossible"]
            total["outdated_quotes"] += counts["outdated_quotes"]
            total["reasons"] = counts["reasons"] | total["reasons"]
            total |= counts.get("base", {})
        return total | {"reasons": [total["reasons"][key] for key in sorted(total["reasons"])]}


@lru_cache(maxsize=2)
def _model(code: UUID) -> StudyModel:
    """Return the study's model, cached between chunks with its record and designs."""
    job = Job.objects.select_related("snapshot").get(code=code)
    assert job.snapshot is not None
    site, plan = read_snapshot(job.snapshot), StudyPlan(**job.parameters["plan"])
    record = None if plan.method == "monthly" else record_of(site, job.organisation_id)
    if plan.method != "systems":
        return StudyModel(site, plan, record)
    from economics.systems.answering import simulations_of

    return study_model(site, plan, answer_of(job.snapshot), record, simulations_of(job.snapshot))


def _counts(model: StudyModel, block: Block) -> dict[str, Any]:
    """Count a block's impossible points and outdated quotes, with one reason of each kind."""
    reasons: dict[str, Any] = {}
    for problems in block.problems.values():
        reasons.setdefault(problems[0]["message"]["code"], problems[0])
    outdated = 0
    if "outdated_quotes" in model.plan.outputs:
        column = len(model.variables) + model.plan.outputs.index("outdated_quotes")
        outdated = int(np.sum(block.table[:, column] > 0))
    return {"impossible": len(block.problems), "outdated_quotes": outdated, "reasons": reasons}


def _base_case(model: StudyModel) -> dict[str, Any]:
    point = model.base()
    basis = point.appraisal.basis if point.appraisal else None
    if isinstance(model, SystemsModel):
        basis = model.answer.basis
    return {
        "engine_version": ENGINE_VERSION,
        "base_inputs": [variable.base for variable in model.variables],
        "base_results": [float(x) if math.isfinite(x) else None for x in point.results],
        "basis": [asdict(message) for message in basis.messages] if basis else [],
    }
