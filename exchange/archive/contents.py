"""The tables, rows and fields that an archive contains.

Writing and reading both iterate over `tables()`.
"""

from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any

from django.apps import apps
from django.db.models import Q

from economics.engine import ENGINE_VERSION
from economics.models.finance.tables import AnalysisTable
from economics.studies.interest_job import InterestSweep
from economics.studies.jobs import StudyJob
from economics.systems.reliability.jobs import WIND_PUMP_HOURS, SpeedClasses
from projects.models import Job, Organisation, Project, Snapshot, User
from projects.models.tables import table_models
from sizing.models.records import WindRecord

JOB_KINDS = (WIND_PUMP_HOURS, SpeedClasses.name, InterestSweep.name, StudyJob.name)
LEFT_OUT = {
    "projects.projectmembership": "People and their roles belong to an installation.",
    "projects.invitation": "It holds a token, and gives a role.",
    "projects.sharelink": "It holds a token.",
    "economics.simulationmemory": "It is a cache, which the next answer rebuilds.",
    "monitoring.storedreview": "It is a cache, which the Fleet page rebuilds.",
    "exchange.assumptioncheck": "It is a cache, which the shortlist's page rebuilds.",
    "projects.import": "A file on its way in, or how to undo it. The history has its line.",
    "sizing.windupload": "A file on its way in.",
    "exchange.archiveupload": "A file on its way in.",
}
"""What hangs on a project and isn't archived, and why."""

_SCENARIO = "scenario__site__project"
_RESULTS = "projects.result"


@dataclass(frozen=True)
class ArchivedTable:
    """A model's place in an archive: which of its rows and fields are included."""

    name: str
    """The model's label."""
    project: str
    """The path from a row to the project. Wind records have `records_used` instead."""
    only: dict[str, Any] = field(default_factory=dict)
    without: tuple[str, ...] = ()
    """Fields that an imported row starts afresh."""

    @cached_property
    def model(self) -> Any:
        return apps.get_model(self.name)

    @cached_property
    def fields(self) -> dict[str, Any]:
        return {
            f.name: f
            for f in self.model._meta.concrete_fields
            if f.name not in ("id", "code", *self.without) and f.related_model is not Organisation
        }

    @cached_property
    def links(self) -> dict[str, str]:
        """Return the table to which each link points. Users are stored as names, not links."""
        related = {name: f.related_model for name, f in self.fields.items() if f.is_relation}
        return {name: to._meta.label_lower for name, to in related.items() if to is not User}

    @property
    def rows(self) -> Any:
        return self.model._base_manager.filter(**self.only).order_by("pk")


def _finished(job: str = "") -> dict[str, Any]:
    return {f"{job}status": Job.Status.DONE, f"{job}kind__in": JOB_KINDS}


@cache
def tables() -> dict[str, ArchivedTable]:
    """Return the archive's tables in order, so that a required link points to an earlier table."""
    lists = (row for m in table_models() if issubclass(m, AnalysisTable) for row in m.LISTS)
    planned = ("people", "herd", "crop", "climate", "irrigation")
    ordered = [
        ArchivedTable("projects.project", "pk", without=("deleted_at",)),
        ArchivedTable(
            "economics.pricebook",
            "versions__pins__project",
            without=("slug", "is_default", "deleted_at"),
        ),
        ArchivedTable("economics.pricebookversion", "pins__project", without=("deleted_at",)),
        ArchivedTable("economics.price", "book_version__pins__project", without=("deleted_at",)),
        ArchivedTable("economics.annuitytable", "pins__project", without=("slug", "deleted_at")),
        ArchivedTable("economics.projectprices", "project"),
        ArchivedTable("economics.priceoverride", "project"),
        ArchivedTable("economics.pricechange", "project", without=("book",)),
        ArchivedTable("sizing.windrecord", ""),
        ArchivedTable("sizing.windrecordcontent", "", without=("summary",)),
        ArchivedTable("projects.site", "project"),
        ArchivedTable("projects.scenario", "site__project"),
        ArchivedTable("economics.pumpoption", _SCENARIO),
        ArchivedTable("economics.costcomponent", f"option__{_SCENARIO}"),
        *(ArchivedTable(m._meta.label_lower, _SCENARIO) for m in (*table_models(), *lists)),
        *(ArchivedTable(f"sizing.planned{what}", f"plan__{_SCENARIO}") for what in planned),
        ArchivedTable("sizing.siteobstacle", f"siting__{_SCENARIO}"),
        ArchivedTable("projects.snapshot", _SCENARIO),
        ArchivedTable(_RESULTS, f"snapshot__{_SCENARIO}"),
        ArchivedTable("projects.job", "project", _finished()),
        ArchivedTable(
            "projects.chunk", "job__project", _finished("job__"), ("held_until", "attempts")
        ),
        ArchivedTable("economics.study", _SCENARIO, _finished("job__")),
        ArchivedTable("projects.comment", "site__project"),
        ArchivedTable("projects.event", "project"),
        ArchivedTable("projects.revision", "project"),
        ArchivedTable("projects.revisionsite", "revision__project"),
        ArchivedTable("exchange.shortlistcriteria", "project"),
        ArchivedTable("exchange.shortlistpin", "site__project"),
        ArchivedTable("exchange.publishedprogramme", "revision__project"),
        ArchivedTable("exchange.tender", _SCENARIO),
        ArchivedTable("exchange.bid", _SCENARIO),
        ArchivedTable("monitoring.installedpump", "site__project"),
        *(
            ArchivedTable(f"monitoring.{entry}", "pump__site__project")
            for entry in ("reading", "happening", "correction", "photo")
        ),
    ]
    return {table.name: table for table in ordered}


def keys_of(project: Project, user: User) -> dict[str, list[int]]:
    """Return the primary keys of the project's rows in each table."""
    records = records_used(project, user)
    chosen: dict[str, dict[str, Any]] = {
        "sizing.windrecord": {"pk__in": records},
        "sizing.windrecordcontent": {"record__in": records},
    }
    keys = {
        name: list(
            table.rows.filter(**chosen.get(name) or {table.project: project.pk}).values_list(
                "pk", flat=True
            )
        )
        for name, table in tables().items()
    }
    shown = _results_shown(project)
    return keys | {_RESULTS: [pk for pk in keys[_RESULTS] if pk in shown]}


def _results_shown(project: Project) -> set[int]:
    """Return the results that a row links to, that a job ran on, or that an earlier method gave.

    No page shows the other results. The history has their inputs, and restoring those inputs
    calculates them again. An earlier method's results cannot be calculated again.
    """
    shown: set[int] = set()
    for table in tables().values():
        for name in (name for name, to in table.links.items() if to == _RESULTS):
            shown.update(
                table.rows.filter(**{table.project: project.pk}).values_list(name, flat=True)
            )
    jobs = tables()["projects.job"].rows.filter(project=project)
    results = tables()[_RESULTS].rows.filter(snapshot__scenario__site__project=project)
    kept = Q(snapshot__in=jobs.values("snapshot")) | ~Q(engine_version=ENGINE_VERSION)
    return shown.union(results.filter(kept).values_list("pk", flat=True))


def records_used(project: Project, user: User) -> set[int]:
    """Return the wind records that the sites use or have used, with the sources `user` may see."""
    snapshots = Snapshot.objects.filter(scenario__site__project=project).order_by()
    hashes = set(snapshots.values_list("data__wind__record_sha256", flat=True)) - {None}
    own = WindRecord.objects.filter(organisation=project.organisation_id)
    linked = own.filter(uses__scenario__site__project=project)
    former = own.filter(sha256__in=hashes - {r.sha256 for r in linked.distinct()})
    used = {*linked.values_list("pk", flat=True), *former.values_list("pk", flat=True)}
    added = used
    while added:
        children = own.filter(pk__in=added)
        parents = Q(pk__in=children.values("short_parent"))
        parents |= Q(pk__in=children.values("long_parent"))
        added = set(own.permitted(user).filter(parents).values_list("pk", flat=True)) - used
        used = used | added
    return used
