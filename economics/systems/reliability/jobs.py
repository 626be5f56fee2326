"""The jobs behind the Reliability tab. No web request runs the hourly kernel."""

from typing import Any

from economics.engine.description import SiteDescription
from economics.systems.reliability.stored import from_json, pack_hours, to_json
from economics.systems.results import StoredResult, answers, read_snapshot
from projects.jobs.kinds import JobKind, JobOutcome, JobStopped, Progress
from projects.jobs.queue import cancel, end, submit_for
from projects.models import Job, Scenario, User
from projects.models.jobs import JobQuerySet
from sizing.engine.hourly.class_sizing import ClassAnswer, size_by_classes
from sizing.engine.record import WindData
from sizing.records.stored import wind_data

WIND_PUMP_HOURS = "hours"
"""The kind of job with which release 0.1.0 ran a site's wind pump. Its results are still shown."""


def record_of(scenario: Scenario) -> WindData | None:
    """Return the wind readings that the scenario's current snapshot refers to."""
    sha256 = scenario.result and scenario.result.snapshot.data.get("wind", {}).get("record_sha256")
    return wind_data(scenario.site.project.organisation_id, sha256) if sha256 else None


def _inputs(job: Job) -> tuple[SiteDescription, WindData | None]:
    assert job.snapshot is not None
    site = read_snapshot(job.snapshot)
    return site, wind_data(job.organisation_id, site.wind.record_sha256)


def _take_outcome(job: Job) -> Any:
    """Return the result of the job's only chunk, and delete it from the chunk."""
    outcome = job.chunks.values_list("result", flat=True).get()
    job.chunks.update(result=None)
    return outcome


class SystemHours(JobKind):
    """The job that simulates every hour of a site's answer, for the charts.

    A scenario keeps only its latest one.
    """

    name = "system-hours"
    ASKED_FOR = False

    @classmethod
    def of(cls, scenario: Scenario, shown: StoredResult) -> Job | None:
        """Return the job for the shown answer, which stays valid while its hours are equal."""
        same = {"parameters__key": cls._key(shown)}
        return scenario.jobs.filter(kind=cls.name, **same).first()

    @staticmethod
    def _key(shown: StoredResult) -> str:
        return f"{shown.result.engine_version}:{shown.hours_key}"

    @classmethod
    def start(cls, scenario: Scenario, shown: StoredResult, user: User) -> None:
        """Queue the job unless it is done or running. Call it with the scenario locked."""
        job = cls.of(scenario, shown)
        if job is None or job.status not in (*Job.ACTIVE, Job.Status.DONE):
            cancel(scenario.jobs.active().filter(kind=cls.name))
            submit_for(scenario, cls, user, key=cls._key(shown))

    def run(self, job: Job, index: int, progress: Progress) -> JobOutcome:
        from economics.engine.systems.recommend import hours_of

        result = answers().filter(snapshot=job.snapshot).last()
        found = result and StoredResult.of(result).recommendation
        if not (found and found.answer):
            raise _dropped(job)
        simulation = hours_of(*_inputs(job), found.answer)
        series = simulation.series
        return JobOutcome({"years": series.years}, pack_hours(series, simulation.summary.tank_m3))

    def finish(self, job: Job) -> Any:
        earlier = Job.objects.filter(scenario=job.scenario_id, kind=self.name, pk__lt=job.pk)
        earlier.delete()
        return _take_outcome(job)


class SpeedClasses(JobKind):
    """The job that sizes a rotor and tank by the method of Marchesini and Postma.

    The searches of release 0.1.0 were stored under the same kind of job.
    """

    name = "design-search"
    QUESTION = "speed-classes"

    @classmethod
    def of(cls, scenario: Scenario) -> JobQuerySet:
        return Job.objects.filter(
            scenario=scenario, kind=cls.name, parameters__question=cls.QUESTION
        )

    @classmethod
    def start(cls, scenario: Scenario, user: User, asked: Any, typed: Any) -> Job:
        """Queue the job, cancelling any earlier one.

        `asked` has its inputs apart from the snapshot, and `typed` fills in the form again.
        """
        cancel(cls.of(scenario).active())
        return submit_for(scenario, cls, user, question=cls.QUESTION, asked=asked, typed=typed)

    @staticmethod
    def answer(job: Job) -> ClassAnswer | None:
        return from_json(ClassAnswer, job.result) if job.status == Job.Status.DONE else None

    def run(self, job: Job, index: int, progress: Progress) -> JobOutcome:
        if job.parameters["question"] != self.QUESTION:
            raise _dropped(job)
        return JobOutcome(to_json(size_by_classes(*_inputs(job), job.parameters["asked"])))

    def finish(self, job: Job) -> Any:
        return _take_outcome(job)


def _dropped(job: Job) -> JobStopped:
    """Cancel a job that was queued before an upgrade and can no longer run."""
    end(job, Job.Status.CANCELLED)
    return JobStopped()
