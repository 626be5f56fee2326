"""Checks across the rows of an archive, which can run only after they are stored and linked."""

from typing import Any

from economics.studies.forms.viewing import ViewForm
from economics.studies.interest_job import InterestSweep
from economics.studies.risk import show_risk
from economics.studies.stored import StoredStudy
from economics.studies.sweep import show_sweep
from economics.studies.tornado import show_tornado
from economics.systems.answer import cost_charts
from economics.systems.reliability.former_views import SEARCHES
from economics.systems.reliability.jobs import WIND_PUMP_HOURS, SpeedClasses
from economics.systems.reliability.stored import (
    FormerSimulation,
    from_json,
    unpack_year,
    worst_full_year,
)
from exchange.archive.checks import check_messages, must_be, require
from projects.models import Job


def check_site(site: Any) -> None:
    require(site.chosen and not site.chosen.deleted_at, "it has no chosen scenario")


def check_result(result: Any) -> None:
    asked = [(o["name"], o["technology"]) for o in result.snapshot.data.get("option", ())]
    found = [(o["name"], o["technology"]) for o in result.data["appraisal"]["options"]]
    require(found == asked, "its options aren't those of its inputs")
    for system in result.data.get("recommendation", {}).get("systems", ()):
        pumps = {(pump["option"], pump["technology"]) for pump in system["pumps"]}
        require(pumps and pumps <= set(asked), "a system's pumps aren't those of its inputs")


def check_job(job: Job) -> None:
    require(job.project_id and job.scenario_id and job.snapshot_id, "it belongs to no site")
    if job.kind == WIND_PUMP_HOURS:
        must_be(int, job.parameters["engine_version"])
        run, packed = from_json(FormerSimulation, job.result), bytes(job.chunks.get().arrays or b"")
        for number in {*run.years, worst_full_year(run.summary, run.years)}:
            require(unpack_year(packed, number).level_percent.shape[1] == 24, "not 24 hours")
    elif job.kind == SpeedClasses.name:
        must_be(tuple[dict[str, Any], ...], (job.parameters["asked"], job.parameters["typed"]))
        if job.parameters["question"] == SpeedClasses.QUESTION:
            SpeedClasses.answer(job)
        else:
            # A search of release 0.1.0 is kept as it was stored. No page reads it.
            require(job.parameters["question"] in SEARCHES, "an unknown question")
            must_be(dict[str, Any], job.result)
    elif job.kind == InterestSweep.name:
        lines = job.result or []
        if "method" in job.parameters:
            must_be(list[str], [line["name"] for line in lines])
            lines = [line["costs"] for line in lines]
        must_be(tuple[list[float], list[list[float | None]]], (job.parameters["rates"], lines))
        cost_charts.interest_chart(job)
    else:
        _study(StoredStudy(job.study))


def _study(stored: StoredStudy) -> None:
    size, points = stored.job.parameters["block_size"], 0
    must_be(int, stored.summary["engine_version"])
    for block in stored.blocks():
        shape = (min(size, stored.points - points), len(stored.inputs) + len(stored.results))
        require(
            block.table.shape == shape and block.table.dtype == float, "a block has the wrong shape"
        )
        for problems in block.problems.values():
            _reasons(stored, problems)
        points += len(block.table)
    require(points == stored.points, "some of its points are missing")
    _reasons(stored, stored.summary["reasons"])
    view = ViewForm(stored, {})
    if stored.plan.kind == "sweep":
        show_sweep(view.cut(), view.result)
    else:
        (show_risk if stored.plan.kind == "risk" else show_tornado)(stored, view.result)


def _reasons(stored: StoredStudy, problems: list[Any]) -> None:
    check_messages(problems)
    for problem in problems:
        stored.reason(problem)
