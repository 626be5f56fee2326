"""The sources of a site's climate data. Every source produces a stored wind record."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from functools import cache, partial

import numpy as np
from django.db.models import QuerySet

from common.engine.distances import Point, distance_km
from common.engine.messages import InputError, gettext_noop, refusal
from projects.engine.place import known_point
from projects.jobs.kinds import Progress
from projects.models import Job, Site, User
from sizing.models import ClimateGrid
from sizing.models.records import WindRecord
from sizing.readers.grids import Grid
from sizing.records import power
from sizing.records.cells import CellRecords
from sizing.records.fetching import PowerCells

POWER, GRID, NEAREST, RECORD = "power", "grid", "nearest", "record"
USUAL_WITHIN_KM = 50.0
"""About the width of a weather model's cell. Model-estimated."""
MOST_WITHIN_KM = 500.0
_GRID_TURN_SECONDS = 60
"""Long, as each turn copies the file and passes over it again."""

Source = Callable[[Site, Progress], WindRecord]
"""Raises the site's InputError, or `Later`. The progress is that of this one site."""


@dataclass(frozen=True)
class ClimateRequest:
    """The source and options chosen in the climate form, which a job keeps as parameters."""

    source: str = POWER
    chosen: int | None = None
    """The gridded file or the record."""
    within_km: float = USUAL_WITHIN_KM
    replace_wind: bool = False
    replace_sun: bool = False


def point_of(site: Site) -> Point:
    """Return a site's coordinates. Raises InputError if they are missing or implausible."""
    if point := known_point(site.latitude_deg, site.longitude_deg):
        return point
    if site.latitude_deg is None or site.longitude_deg is None:
        text = gettext_noop(
            "The site has no coordinates. Enter its latitude and longitude under Place."
        )
        raise refusal("no-coordinates", text)
    text = gettext_noop(
        "The site's coordinates are 0, 0, which is in the ocean. Correct them first."
    )
    raise refusal("zero-coordinates", text)


def records_for(user: User, organisation_id: int) -> QuerySet[WindRecord]:
    return WindRecord.objects.permitted(user).filter(organisation=organisation_id)


def placed(records: QuerySet[WindRecord]) -> QuerySet[WindRecord]:
    return records.filter(latitude_deg__isnull=False, longitude_deg__isnull=False)


@contextmanager
def opened(
    asked: ClimateRequest, job: Job, user: User, notes: dict[str, object], sites: Sequence[Site]
) -> Iterator[Source]:
    """Open the chosen source for one chunk. Nothing is fetched or read until a site needs it."""
    with ExitStack() as stack:
        if asked.source == POWER:
            cells = PowerCells(job, notes)
            yield lambda site, progress: cells.record_at(
                power.PowerCell.of(*point_of(site)), progress
            )
        elif asked.source == GRID:
            grid = ClimateGrid.objects.get(pk=asked.chosen or 0)
            yield _from_grid(grid, CellRecords(job, notes, _GRID_TURN_SECONDS), sites, stack)
        elif asked.source == NEAREST:
            yield _nearest(records_for(user, job.organisation_id), asked.within_km)
        else:
            record = WindRecord.objects.get(pk=asked.chosen or 0)
            yield lambda site, progress: record


def _from_grid(
    stored: ClimateGrid, cells: CellRecords, sites: Sequence[Site], stack: ExitStack
) -> Source:
    @cache
    def grid() -> Grid:
        opened = stack.enter_context(stored.opened())
        for site in sites:
            with suppress(InputError):
                opened.expect([opened.cell_of(*point_of(site))])
        return opened

    def record_for(site: Site, progress: Progress) -> WindRecord:
        point = point_of(site)
        cell = grid().cell_of(*point)
        centre = f"{cell.latitude_deg:g}, {cell.longitude_deg:g}"
        key, name = f"grid {stored.sha256} {centre}", f"{stored.name[:160]} {centre}"
        return cells.record(key, name, partial(grid().read, cell))

    return record_for


def _nearest(records: QuerySet[WindRecord], within_km: float) -> Source:
    """Return a source that finds the nearest record with all twelve months.

    Of two records at one place, the measured one is preferred, and then the newer one.
    """
    rows = placed(records).values_list(
        "pk", "latitude_deg", "longitude_deg", "measured", "wind_tables"
    )
    usable = sorted(
        (row[:4] for row in rows if all(None not in t["monthly_mean_m_s"] for t in row[4])),
        key=lambda row: (not row[3], -row[0]),
    )
    points = np.array([row[1:3] for row in usable])
    record_of = cache(lambda pk: WindRecord.objects.get(pk=pk))

    def record_for(site: Site, progress: Progress) -> WindRecord:
        point = point_of(site)
        if not usable:
            text = gettext_noop("No stored record has coordinates and wind for all twelve months.")
            raise refusal("no-placed-record", text)
        distances_km = distance_km(point, points)
        nearest = int(distances_km.argmin())
        record: WindRecord = record_of(usable[nearest][0])
        if (away_km := float(distances_km[nearest])) > within_km:
            text = gettext_noop(
                "The nearest record, “%(name)s”, is %(away_km)s away. The limit was %(within_km)s."
            )
            raise refusal("too-far", text, name=record.name, away_km=away_km, within_km=within_km)
        return record

    return record_for
