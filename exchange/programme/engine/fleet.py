"""The visits, crews and spares that a programme's pumps will need.

Van Meel and Smulders (1989), 6.2.2, give a windmill's routine, and their 6.4 the people. They give
no figures for other pumps, or for what a crew can do in a day: those are model-estimated.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from common.engine.distances import Point
from exchange.programme.engine.places import distances_km, groups_within
from sizing.engine.pump_choice import FUELLED, MUSCLES

WINDMILL, WIND_ELECTRIC = "windmill", "wind-electric"

# The handbook's, for a windmill.
WINDMILL_VISITS_PER_YEAR = 12
OIL_CHANGES_PER_YEAR = 1
LEATHER_CHANGES_PER_YEAR = 1
"""The fixed round that it advises for many deep wells far apart."""
SHORTEST_LEATHER_LIFE_YEARS = 0.5
IMPORTED_OVERHAUL_YEARS, LOCAL_OVERHAUL_YEARS = (10, 20), (5, 10)

# Model-estimated.
ROUTINE_VISITS_PER_YEAR = {
    WINDMILL: WINDMILL_VISITS_PER_YEAR,
    **dict.fromkeys((WIND_ELECTRIC, *FUELLED), 4),
    **dict.fromkeys(("solar", "electric", *MUSCLES), 2),
}
AREA_ACROSS_KM = 150
"""A crew in the middle can then reach any site, work there, and be back the same day."""
TRAVEL_KM_PER_HOUR = 30
"""In a straight line: about 40 km/h on a winding earth road."""
UNKNOWN_DISTANCE_KM = AREA_ACROSS_KM / 3
"""From its crew to a site without coordinates: the mean over a circle of the widest area."""
ROUTINE_HOURS, REPAIR_HOURS = 2, 4
HOURS_PER_DAY, CREW_DAYS_PER_YEAR, MECHANICS_PER_CREW = 8, 220, 2
RESUPPLY_DAYS, STOCK_COVER_PERCENT = 90, 95
_DAYS_PER_YEAR = 365


@dataclass(frozen=True)
class FleetPump:
    """The pumps of one kind at a site, with their breakdown rate."""

    kind: str
    """A key of `ROUTINE_VISITS_PER_YEAR`."""
    count: int
    breakdowns_per_year: float
    """Of each one."""
    has_piston: bool = False

    @property
    def repairs_per_year(self) -> float:
        return self.count * self.breakdowns_per_year


@dataclass(frozen=True)
class FleetSite:
    """A site's location, pumps and maintenance cost."""

    number: int
    point: Point | None
    district: str
    pumps: tuple[FleetPump, ...]
    maintenance_cost: float

    @property
    def routine_visits(self) -> int:
        """Return the routine visits a year. One visit covers all the site's pumps."""
        return max(ROUTINE_VISITS_PER_YEAR[pump.kind] for pump in self.pumps)

    @property
    def repairs(self) -> float:
        return sum(pump.repairs_per_year for pump in self.pumps)


@dataclass(frozen=True)
class Area:
    """A service area: sites that are close enough to share crews and a store.

    Its figures are annual.
    """

    sites: tuple[int, ...]
    base: int | None
    """The site from which the furthest is nearest. None where they have no coordinates."""
    furthest_km: float | None
    routine_visits: int
    repairs: float
    crew_days: float
    crews: int
    maintenance_cost: float
    kits: dict[str, int]
    """The repair kits to keep in its store, for each kind of pump."""


@dataclass(frozen=True)
class KindOfPump:
    """The number of pumps of one kind, with their annual repairs and their repair kits."""

    kind: str
    pumps: int
    repairs: float
    kits: int
    """In all the areas' stores together."""


@dataclass(frozen=True)
class Fleet:
    """The maintenance needs of all a programme's pumps, by service area and kind of pump."""

    areas: tuple[Area, ...]
    kinds: tuple[KindOfPump, ...]
    piston_pumps: int
    """Those of its windmills that have cup leathers."""

    @property
    def windmills(self) -> int:
        return sum(kind.pumps for kind in self.kinds if kind.kind == WINDMILL)

    @property
    def oil_changes(self) -> int:
        return self.windmills * OIL_CHANGES_PER_YEAR

    @property
    def leather_sets(self) -> int:
        return self.piston_pumps * LEATHER_CHANGES_PER_YEAR

    @property
    def leather_sets_in_sand(self) -> int:
        return math.ceil(self.piston_pumps / SHORTEST_LEATHER_LIFE_YEARS)

    def total(self, figure: str) -> float:
        return float(sum(getattr(area, figure) for area in self.areas))


def fleet_of(sites: Sequence[FleetSite]) -> Fleet:
    areas = tuple(_areas(sites))
    pumps = [pump for site in sites for pump in site.pumps]
    counts: Counter[str] = Counter()
    for pump in pumps:
        counts[pump.kind] += pump.count
    repairs = _repairs_by_kind(sites)
    kinds = (
        KindOfPump(kind, count, repairs[kind], sum(area.kits.get(kind, 0) for area in areas))
        for kind, count in counts.most_common()
    )
    return Fleet(areas, tuple(kinds), sum(pump.count for pump in pumps if pump.has_piston))


def kits_for(repairs_per_year: float) -> int:
    """Return the stock of kits that lasts until new parts arrive, with random breakdowns."""
    from scipy.stats import poisson

    expected = repairs_per_year * RESUPPLY_DAYS / _DAYS_PER_YEAR
    return int(poisson.ppf(STOCK_COVER_PERCENT / 100, expected)) if expected else 0


def _areas(sites: Sequence[FleetSite]) -> Iterator[Area]:
    """Yield the service areas. Sites without coordinates are grouped by district."""
    placed = [(site, site.point) for site in sites if site.point]
    for group in groups_within([point for _site, point in placed], AREA_ACROSS_KM):
        between_km = distances_km([placed[index][1] for index in group])
        middle = int(between_km.max(axis=1).argmin())
        near = [placed[index][0] for index in group]
        yield _area(near, between_km[middle].tolist(), near[middle].number)
    by_district = defaultdict(list)
    for site in sites:
        if not site.point:
            by_district[site.district].append(site)
    for near in by_district.values():
        yield _area(near, [UNKNOWN_DISTANCE_KM] * len(near), None)


def _area(sites: Sequence[FleetSite], from_base_km: Sequence[float], base: int | None) -> Area:
    """Return an area's workload, counting a journey from the base and back for every visit."""
    hours = 0.0
    for site, distance in zip(sites, from_base_km, strict=True):
        journey = 2 * distance / TRAVEL_KM_PER_HOUR
        hours += site.routine_visits * (journey + ROUTINE_HOURS)
        hours += site.repairs * (journey + REPAIR_HOURS)
    return Area(
        sites=tuple(site.number for site in sites),
        base=base,
        furthest_km=max(from_base_km) if base else None,
        routine_visits=sum(site.routine_visits for site in sites),
        repairs=sum(site.repairs for site in sites),
        crew_days=hours / HOURS_PER_DAY,
        crews=math.ceil(hours / HOURS_PER_DAY / CREW_DAYS_PER_YEAR),
        maintenance_cost=sum(site.maintenance_cost for site in sites),
        kits={kind: kits_for(repairs) for kind, repairs in _repairs_by_kind(sites).items()},
    )


def _repairs_by_kind(sites: Sequence[FleetSite]) -> dict[str, float]:
    repairs: dict[str, float] = defaultdict(float)
    for pump in (pump for site in sites for pump in site.pumps):
        repairs[pump.kind] += pump.repairs_per_year
    return repairs
