"""One job, in chunks, for many of a project's scenarios."""

from collections.abc import Iterable, Sized
from dataclasses import asdict
from typing import Any, ClassVar

from common.engine.messages import Message
from projects.jobs.kinds import JobKind, JobOutcome, Progress
from projects.jobs.queue import submit
from projects.models import Job, Project, Scenario, User

MOST_NAMED = 10
Skipped = list[tuple[Scenario, Message]]


def chunk_count(scenario_ids: Sized, a_chunk: int) -> int:
    return max(1, -(-len(scenario_ids) // a_chunk))


def ids_in_chunk(job: Job, index: int, a_chunk: int) -> list[int]:
    ids: list[int] = job.parameters["scenarios"]
    return ids[index * a_chunk :][:a_chunk]


class Batch:
    """Mix it into a `JobKind` that does one thing to many of a project's scenarios.

    The project's page shows the jobs whose names start with `sites-`.
    """

    TITLE: ClassVar[str]
    A_CHUNK: ClassVar[int] = 100

    @classmethod
    def start(
        cls, project: Project, user: User | None, scenario_ids: Iterable[int], **more: Any
    ) -> Job:
        assert issubclass(cls, JobKind)
        ids = sorted(scenario_ids)
        title = Message("title", cls.TITLE, {"count": len(ids)})
        return submit(
            cls,
            user,
            chunk_count(ids, cls.A_CHUNK),
            organisation_id=project.organisation_id,
            project=project,
            parameters={"scenarios": ids, "title": asdict(title), **more},
        )

    def work(self, job: Job, project: Project, scenarios: list[Scenario]) -> Skipped:
        """Process the scenarios, and return those that were skipped, each with the reason."""
        raise NotImplementedError

    def run(self, job: Job, index: int, progress: Progress) -> JobOutcome:
        assert job.project is not None
        ids = ids_in_chunk(job, index, self.A_CHUNK)
        scenarios = list(Scenario.objects.alive().filter(pk__in=ids).select_related("site"))
        skipped = self.work(job, job.project, scenarios)
        named = [{"name": str(row), "why": asdict(why)} for row, why in skipped[:MOST_NAMED]]
        return JobOutcome(
            {"done": len(scenarios) - len(skipped), "left": len(skipped), "named": named}
        )

    def finish(self, job: Job) -> Any:
        parts: list[Any] = list(job.chunks.values_list("result", flat=True))
        counts = {key: sum(part[key] for part in parts) for key in ("done", "left")}
        return counts | {"named": [row for part in parts for row in part["named"]][:MOST_NAMED]}
