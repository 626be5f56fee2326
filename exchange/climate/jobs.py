"""The job that gets climate data for one site or for many."""

from collections.abc import Sequence
from dataclasses import asdict
from functools import cache
from typing import Any

from django.db import transaction

from common.engine.distances import distance_km
from common.engine.messages import InputError, Message, gettext_noop, refusal
from economics.systems.batch_jobs import chunk_count, ids_in_chunk
from economics.systems.batches import appraise_all
from economics.systems.inputs.describing import describe
from economics.systems.jobs import Recommend, RecommendAll
from exchange.climate import sources
from exchange.climate.applying import SiteClimate, save_all
from exchange.climate.report import ClimateJobReport
from exchange.climate.sources import ClimateRequest, point_of
from projects.jobs.kinds import JobKind, JobOutcome, Progress
from projects.jobs.queue import submit
from projects.models import Job, Project, Scenario, Site, User
from projects.models.activity import Event
from projects.models.scope import Action
from sizing.models.records import WindRecord
from sizing.records.jobs import CLIMATE_JOB
from sizing.records.power import PowerCell
from sizing.records.stored import summary_of

_TITLE = gettext_noop("Getting climate data (sites: %(count)s)")
_EDITED = gettext_noop("The site was edited while the job was running. Start the action again.")

Found = dict[int, tuple[Any, WindRecord | InputError]]
"""For each scenario that wants a record: the coordinates that were looked up, and the outcome."""


class GetClimate(JobKind):
    """The job that gets climate data for sites.

    The sites are ordered by grid cell, so that each chunk needs few records.
    """

    name = CLIMATE_JOB
    IN_ORDER = True
    A_CHUNK = 100

    @classmethod
    def start(
        cls,
        project: Project,
        user: User | None,
        scenario_ids: Any,
        alone: Scenario | None = None,
        **asked: Any,
    ) -> Job:
        """Start the job, or return the one that a first press of the button started.

        `alone` is true for a single site's page.
        """
        rows = Scenario.objects.filter(pk__in=scenario_ids).order_by("pk")
        places = rows.values_list("pk", "site__latitude_deg", "site__longitude_deg")
        ids = [
            row[0] for row in sorted(places, key=lambda row: PowerCell.of(row[1] or 0, row[2] or 0))
        ]
        title = asdict(Message("title", _TITLE, {"count": len(ids)}))
        parameters = {"scenarios": ids, "title": title, "asked": asked}
        if alone:
            parameters["name"] = str(alone)
        fields = {"project": project, "scenario": alone, "parameters": parameters}
        same = Job.objects.active().filter(kind=cls.name, created_by=user, **fields)
        chunks = chunk_count(ids, cls.A_CHUNK)
        return same.first() or submit(
            cls, user, chunks, organisation_id=project.organisation_id, **fields
        )

    def asked(self, job: Job) -> ClimateRequest:
        return ClimateRequest(**job.parameters["asked"])

    def run(self, job: Job, index: int, progress: Progress) -> JobOutcome:
        user, asked, notes = _editor(job), self.asked(job), self.notes_for(job, index)
        ids = ids_in_chunk(job, index, self.A_CHUNK)
        wanting = [c for c in SiteClimate.of_each(_scenarios(ids), asked) if c.wants_record]
        found: Found = {}
        sites = [climate.scenario.site for climate in wanting]
        with sources.opened(asked, job, user, notes, sites) as source:
            for place, climate in enumerate(wanting):
                site = climate.scenario.site

                def report(share: float, place: int = place) -> None:
                    progress(0.95 * (place + share) / len(wanting))

                report(0)
                try:
                    found[climate.scenario.pk] = _coordinates(site), source(site, report)
                except InputError as error:
                    found[climate.scenario.pk] = _coordinates(site), error
        return JobOutcome({"report": asdict(_give(job, ids, asked, found)), "notes": notes})

    def finish(self, job: Job) -> Any:
        assert job.project is not None
        report = ClimateJobReport()
        parts: list[Any] = list(job.chunks.values_list("result", flat=True))
        for part in parts:
            # A job of an earlier release may have chunks that are done, which hold only a report.
            report.add(ClimateJobReport(**part.get("report", part)))
        scenarios = Scenario.objects.alive().filter(site__project=job.project)
        if job.scenario:
            for scenario in scenarios.filter(site=job.scenario.site).select_for_update(of=["self"]):
                Recommend.follow(scenario, job.created_by)
            return asdict(report.onward(job.scenario))
        RecommendAll.after(job, scenarios)
        text = gettext_noop("Got climate data. Sites done: %(count)s. Not done: %(left)s.")
        Event.log(job.project, job.created_by, text, count=report.done, left=report.left)
        return asdict(report)


class AssignRecord(GetClimate):
    """The job that assigns one wind record to sites, kept for jobs that earlier releases queued."""

    name = "sites-record"
    A_CHUNK = 20

    def asked(self, job: Job) -> ClimateRequest:
        return ClimateRequest(sources.RECORD, job.parameters["record"], replace_wind=True)


def _editor(job: Job) -> User:
    """Return the job's user, after checking that their role did not end while the job waited."""
    user = job.created_by
    if user and Project.objects.permitted(user, Action.EDIT).filter(jobs=job).exists():
        return user
    raise refusal("not-permitted", gettext_noop("You may no longer edit this project."))


def _coordinates(site: Site) -> tuple[float | None, float | None]:
    return site.latitude_deg, site.longitude_deg


def _scenarios(ids: Sequence[int]) -> list[Scenario]:
    rows = Scenario.objects.alive().select_related("site").in_bulk(ids)
    return [rows[pk] for pk in ids if pk in rows]


@transaction.atomic
def _give(job: Job, ids: Sequence[int], asked: ClimateRequest, found: Found) -> ClimateJobReport:
    """Apply the climate data to the sites.

    A site that would lose its answer is left unchanged, and is named in the report.
    """
    sites = Site.objects.filter(pk__in=Scenario.objects.filter(pk__in=ids).values("site"))
    site_ids = list(sites.order_by("pk").select_for_update().values_list("pk", flat=True))
    of_sites = Scenario.objects.alive().filter(site__in=site_ids).order_by("pk")
    locked = of_sites.select_for_update(of=["self"]).values_list("pk", "result")
    complete = [pk for pk, result in locked if result]
    while True:
        with transaction.atomic():
            report, changed = _take_all(_scenarios(ids), asked, found)
            touched = list(of_sites.filter(site__in=[c.scenario.site_id for c in changed]))
            save_all(changed)
            _share_marks(changed, touched)
            assert job.project is not None
            appraise_all(job.project, touched, job.created_by)
            broken = _broken(of_sites.filter(pk__in=complete, result=None), ids)
            if not broken.keys() & {climate.scenario.pk for climate in changed}:
                return report
            found |= broken
            transaction.set_rollback(True)


def _take_all(
    scenarios: list[Scenario], asked: ClimateRequest, found: Found
) -> tuple[ClimateJobReport, list[SiteClimate]]:
    report, changed, summaries = ClimateJobReport(), [], cache(summary_of)
    for climate in SiteClimate.of_each(scenarios, asked):
        scenario, place = climate.scenario, _coordinates(climate.scenario.site)
        looked_up, record = found.get(scenario.pk, (place, None))
        try:
            if isinstance(record, InputError):
                raise record
            if looked_up != place or (record is None and climate.wants_record):
                raise refusal("edited", _EDITED)
            climate.take(record, summaries)
        except InputError as error:
            report.refuse(scenario, error)
            continue
        away_km = None
        if asked.source == sources.NEAREST and record and record.point:
            away_km = float(distance_km(point_of(scenario.site), record.point))
        report.serve(scenario, climate.remarks, away_km)
        changed += [climate] if climate.changed else []
    return report, changed


def _share_marks(changed: list[SiteClimate], touched: list[Scenario]) -> None:
    """Copy the mark of an assumed altitude to the site's other scenarios, which share it."""
    served = {climate.scenario.pk for climate in changed}
    with_others = {scenario.site_id for scenario in touched if scenario.pk not in served}
    for climate in changed:
        if climate.scenario.site_id in with_others and climate.assumed in climate.changed:
            climate.assumed.share()


def _broken(scenarios: Any, ids: Sequence[int]) -> Found:
    """Return the requested scenarios of the sites that would lose a result, each with the cause."""
    found: Found = {}
    for scenario in scenarios:
        try:
            describe(scenario)
        except InputError as error:
            served = scenario.site.scenarios.filter(pk__in=ids).values_list("pk", flat=True)
            found |= dict.fromkeys(served, (None, error))
    return found
