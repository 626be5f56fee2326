"""Conversion of stored pumps and results to the monitoring engine's inputs."""

from collections.abc import Collection, Iterator

from django.db.models import Max, Min, Prefetch, Q, QuerySet

from economics.systems.results import StoredResult
from monitoring.engine import description as parts
from monitoring.engine.comparison import PlannedPerformance
from monitoring.engine.history import History
from monitoring.engine.prediction import system_of, with_the_systems_mill
from monitoring.models import Happening, InstalledPump, Reading
from projects.models import Result, Site


def answer_of(result: Result | None) -> StoredResult | None:
    """Return a stored result, or for a first estimate the answer to its inputs once it exists."""
    if result and result.pending:
        same = result.snapshot.results.filter(pending=False, engine_version=result.engine_version)
        result = same.order_by("pk").first() or result
    return StoredResult.of(result) if result else None


def plan_for(shown: StoredResult, technologies: Collection[str]) -> PlannedPerformance:
    """Return the prediction, with the result's system of these pumps if it has one."""
    system = system_of(shown.recommendation, technologies) if shown.recommendation else None
    return with_the_systems_mill(PlannedPerformance(shown.site, shown.appraisal, system))


def prediction_of(pump: InstalledPump) -> PlannedPerformance | None:
    """Return a pump's prediction, or None if its result does not cover the kind that was built."""
    if (shown := answer_of(pump.prediction)) is None:
        return None
    plan = plan_for(shown, pump.built.technologies)
    return plan if plan.system or (pump.built.is_wind_alone and plan.site.has_wind) else None


def _history(pump: InstalledPump, readings: list[parts.Reading]) -> History:
    events, now = [row.part for row in pump.happenings.all()], pump.clock()
    if pump.site.status == Site.Status.RETIRED:
        # A pump that was never repaired gathers no more downtime once it is retired.
        now = max((entry.at for entry in readings + events), default=now)
    return History(pump.built, readings, events, now)


def _with_events(pumps: QuerySet[InstalledPump]) -> QuerySet[InstalledPump]:
    events = Prefetch("happenings", Happening.objects.filter(deleted_at=None))
    return pumps.select_related("site").prefetch_related(events)


def histories(pumps: QuerySet[InstalledPump]) -> Iterator[tuple[InstalledPump, History]]:
    readings = Prefetch("readings", Reading.objects.filter(deleted_at=None))
    for pump in _with_events(pumps).prefetch_related(readings).iterator(chunk_size=50):
        yield pump, _history(pump, [row.part for row in pump.readings.all()])


def event_histories(pumps: QuerySet[InstalledPump]) -> Iterator[tuple[InstalledPump, History]]:
    """Yield each pump's history with all its events, but only its first and last reading times."""
    regular = Q(deleted_at=None, short_test=False, pump__in=pumps)
    spans = Reading.objects.filter(regular).order_by().values_list("pump")
    ends = {pk: times for pk, *times in spans.annotate(Min("at"), Max("at"))}
    for pump in _with_events(pumps.order_by("pk")).iterator(chunk_size=200):
        times = (at.replace(tzinfo=None) for at in ends.get(pump.pk, ()))
        yield pump, _history(pump, [parts.Reading.model_construct(at=at) for at in times])


def history_of(pump: InstalledPump) -> History:
    ((_, history),) = histories(InstalledPump.objects.filter(pk=pump.pk))
    return history
