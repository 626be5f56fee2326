"""The designs of one system that meet a target and may be its cheapest, whatever the prices.

Sizes lie on ladders that depend on neither the target nor the prices. So a tighter target never
costs less, and a change of price needs no new simulation.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from common.engine.arrays import Flags, Floats, Ints
from economics.engine.systems import tanks
from economics.engine.systems.bisection import Ladders, least_rungs
from economics.engine.systems.layout import Designs, Layout
from economics.engine.systems.overload import overloaded
from economics.engine.systems.tanks import TankRange
from sizing.engine.hydraulics import DAYS_IN_MONTH
from sizing.engine.kinds.base import Pump, WeatherPump, Work
from sizing.engine.kinds.sizes import Sizes
from sizing.engine.target import Reliability, Target

_PAIR_STEP_PERCENT = 22
"""Between the sizes of one weather-driven pump, while the other's is bisected."""
_BACKED_UP_STEP_PERCENT = 6
_FEW_SIZES = 8
_SIZE_COLUMNS, _WORK_COLUMNS = 5, 3


@dataclass(frozen=True, eq=False)
class Survey:
    """Designs of one system that meet a target, with the work that each pump does."""

    designs: Designs
    work: tuple[Work, ...]
    """The work of each pump."""

    def __getitem__(self, rows: Ints) -> "Survey":
        work = (Work(*(column[rows] for column in vars(each).values())) for each in self.work)
        return Survey(self.designs[rows], tuple(work))

    def __len__(self) -> int:
        return len(self.designs)

    def to_array(self) -> Floats:
        """Pack the survey into one array, keeping seven digits of the work.

        That is enough to choose by, and compresses better.
        """
        sizes = [column for sizes in self.designs.sizes for column in vars(sizes).values()]
        work = [c.astype(np.float32) for work in self.work for c in vars(work).values()]
        return np.array([self.designs.tank_m3, *sizes, *work], dtype=float)

    @staticmethod
    def from_array(rows: Floats) -> "Survey":
        pumps = len(rows) // (_SIZE_COLUMNS + _WORK_COLUMNS)
        sizes, work = np.split(rows[1:], [pumps * _SIZE_COLUMNS])
        each = (Sizes.of(r[3], r[4], r[2], r[0], r[1]) for r in np.split(sizes, pumps))
        works = tuple(Work(*columns) for columns in np.split(work, pumps))
        return Survey(Designs(tuple(each), rows[0]), works)

    @staticmethod
    def of_bores(surveys: dict[float, "Survey"]) -> "Survey":
        """Join the surveys of several bores into one, recording each design's bore."""
        parts = list(surveys.values())
        bores_mm = np.repeat(np.array(list(surveys), float), list(map(len, parts)))
        designs = replace(_joined([part.designs for part in parts]), bore_mm=bores_mm)
        by_pump = zip(*(part.work for part in parts), strict=True)
        work = (Work(*np.hstack([list(vars(each).values()) for each in own])) for own in by_pump)
        return Survey(designs, tuple(work))

    @staticmethod
    def empty(pumps: int) -> "Survey":
        return Survey.from_array(np.empty((1 + pumps * (_SIZE_COLUMNS + _WORK_COLUMNS), 0)))


def survey(layout: Layout, storage: TankRange, target: Target) -> Survey:
    """Find the candidate designs of a single pump, or of two weather-driven pumps."""
    free = [n for n, pump in enumerate(layout.weather_pumps) if pump.searchable]
    sizes = [
        pump.sizes if n in free[-1:] else _outer_sizes(layout, pump)
        for n, pump in enumerate(layout.pumps)
    ]
    while True:
        designs = (
            _least_pumps(layout, sizes, free[-1], storage, target)
            if free
            else _least_tanks(layout, sizes, storage, target)
        )
        failed = designs.sizes[0][overloaded(layout, designs.sizes[0])]
        if not len(failed):
            break
        sizes[0] = _smaller_than(failed, sizes[0])
        if not len(sizes[0]):
            return Survey.empty(len(sizes))
    lifted_m3 = layout.run(designs).dispatched_m3 if layout.dispatched else np.empty(0)
    return Survey(designs, layout.work(designs, lifted_m3))


def _smaller_than(failed: Sizes, sizes: Sizes) -> Sizes:
    """Remove the overloaded sizes, and the larger sizes of the same variants."""
    least = np.full(sizes.variant.max() + 1, np.inf)
    np.minimum.at(least, failed.variant, failed.scale)
    return sizes[sizes.scale < least[sizes.variant]]


def _step_percent(pump: Pump, usual: float) -> float:
    return 2 * usual if pump.market.rough else usual


def _outer_sizes(layout: Layout, pump: Pump) -> Sizes:
    if isinstance(pump, WeatherPump) and len(layout.pumps) > 1:
        return pump.rough_sizes(_step_percent(pump, _PAIR_STEP_PERCENT))
    return pump.sizes


def _groups(pumps: Sequence[Pump], designs: Designs) -> Ints:
    """Number the designs from 0, with one number for those charged for the same sizes."""
    group = np.unique(designs.tank_m3, return_inverse=True)[1]
    each = zip(pumps, designs.sizes, strict=True)
    for column in (c for p, s in each for c in (s.count, s.size, p.price_classes(s))):
        values, place = np.unique(column, return_inverse=True)
        group = np.unique(group * values.size + place, return_inverse=True)[1]
    return group


def _least_pumps(
    layout: Layout, sizes: Sequence[Sizes], axis: int, storage: TankRange, target: Target
) -> Designs:
    """Find the smallest pump at `axis` for each tank and each size of the other pump."""
    rungs, alone = sizes[axis], len(layout.pumps) == 1
    rest = [pump for number, pump in enumerate(layout.pumps) if number != axis]
    others = (*sizes[:axis], *sizes[axis + 1 :])
    days = tanks.SINGLE_DAYS if alone else tanks.PAIR_DAYS
    if alone and rungs.family.max(initial=0) < 2:
        # With few rival variants there is time for many more tanks.
        days = np.union1d(days, tanks.FINE_DAYS[::3])
    elif layout.pumps[0].market.rough:
        days = tanks.PAIR_DAYS if alone else tanks.BACK_UP_DAYS
    outer = Designs.every(others, storage.on(days))
    starts = np.diff(rungs.count << 24 | rungs.family, prepend=-1) != 0
    ladders, group = Ladders(np.cumsum(starts) - 1, rungs.scale), _groups(rest, outer)

    def at(rows: Ints, rung: Ints) -> Designs:
        chosen = outer[rows]
        return Designs((*chosen.sizes[:axis], rungs[rung], *chosen.sizes[axis:]), chosen.tank_m3)

    def race(own: Ints, groups: Ints, below: Floats) -> tuple[Ints, Ints]:
        """Search every row on each of these ladders. `groups` is rows × ladders."""
        rows, on = np.divmod(np.argsort(groups.ravel(), kind="stable"), max(own.size, 1))

        def trial(members: Ints, rung: Ints) -> tuple[Flags, Floats]:
            return _tried(layout, at(rows[members], rung), target)

        members, rung = least_rungs(trial, ladders, own[on], groups[rows, on], below)
        return rows[members], rung

    extra = rungs.count[starts] - rungs.count[0]
    fewest, more = np.flatnonzero(extra == 0), np.flatnonzero(extra)
    below = np.full(group.max() + 1, np.inf)
    first = race(fewest, group[:, None] + 0 * fewest, below)
    # More mills are kept only where they need less rotor in all than the fewest do.
    counts = int(extra.max()) + 1
    second = race(more, counts * group[:, None] + extra[more], below.repeat(counts))
    return at(*map(np.concatenate, zip(first, second, strict=True)))


def _least_tanks(
    layout: Layout, sizes: Sequence[Sizes], storage: TankRange, target: Target
) -> Designs:
    """Find the smallest tank that meets the target for each size of the pumps."""
    outer = Designs.every(tuple(sizes), np.zeros(1))
    outer = outer[np.argsort(_groups(layout.pumps, outer), kind="stable")]
    tanks_m3, group = storage.on(tanks.FINE_DAYS), _groups(layout.pumps, outer)
    if storage.held_m3 is not None and tanks_m3.size > 1:
        # A quote may make the larger of two tanks the cheaper.
        each = (replace(storage, held_m3=(held_m3,)) for held_m3 in storage.held_m3)
        return _joined([_least_tanks(layout, sizes, one, target) for one in each])

    def trial(members: Ints, rung: Ints) -> tuple[Flags, Floats]:
        return _tried(layout, Designs(outer[members].sizes, tanks_m3[rung]), target)

    ladders = Ladders(np.zeros(tanks_m3.size, dtype=np.int64), tanks_m3)
    members, rung = least_rungs(trial, ladders, 0 * group, group, np.full(group[-1] + 1, np.inf))
    return Designs(outer[members].sizes, tanks_m3[rung])


def _joined(parts: list[Designs]) -> Designs:
    sizes = map(Sizes.joined, zip(*(part.sizes for part in parts), strict=True))
    return Designs(tuple(sizes), np.concatenate([part.tank_m3 for part in parts]))


def _tried(layout: Layout, designs: Designs, target: Target) -> tuple[Flags, Floats]:
    figures = layout.reliability(designs, target)[0]
    return target.met_by(figures), figures.unmet_percent


def _least_of_each(group: Ints, values: Floats) -> Ints:
    order = np.lexsort((values, group))
    return order[np.diff(group[order], prepend=-1) != 0]


@dataclass(frozen=True, eq=False)
class LeadPumpDesigns:
    """The designs of a weather-driven pump that are shared by all its back-ups."""

    designs: Designs
    unmet_m3: Floats
    """Months × designs, without a back-up."""


def lead_designs(pump: WeatherPump, storage: TankRange, bore_mm: float = 0) -> LeadPumpDesigns:
    """Return a pump's sizes and tanks, each with the variant that needs the least back-up."""
    sizes = pump.rough_sizes(_step_percent(pump, _BACKED_UP_STEP_PERCENT))
    if not (failed := overloaded(Layout((pump,), bore_mm), sizes)).all():
        sizes = sizes[~failed]
    few = np.unique(sizes.scale).size <= _FEW_SIZES
    days = np.union1d(tanks.BACK_UP_DAYS, tanks.SINGLE_DAYS[::2]) if few else tanks.BACK_UP_DAYS
    designs = Designs.every((sizes,), storage.on(days))
    unmet_m3 = Layout((pump,), bore_mm).run(designs).unmet_m3
    best = _least_of_each(_groups([pump], designs), unmet_m3.sum(axis=0))
    # Beyond the first size that needs no back-up, a larger one is of no use.
    enough = unmet_m3[:, best].sum(axis=0) < 1e-9
    tank = np.unique(designs.tank_m3[best], return_inverse=True)[1]
    largest, scale = np.full(tank.max() + 1, np.inf), designs.sizes[0].scale[best]
    np.minimum.at(largest, tank[enough], scale[enough])
    useful = best[scale <= largest[tank]]
    return LeadPumpDesigns(designs[useful], unmet_m3[:, useful])


def survey_with_back_up(layout: Layout, leads: LeadPumpDesigns, target: Target) -> Survey:
    """Find the designs that meet the target with a dispatched back-up pump.

    A larger pump or tank saves fuel, so every such design is kept. Higher start and stop levels use
    more fuel, so they are tried only where the lower levels fail.
    """
    pump, course = layout.dispatched, layout.course
    assert pump is not None
    machines = pump.back_up_machines
    lead, machine = np.indices([len(leads.designs), len(machines)]).reshape(2, -1)
    # No design is run whose back-up couldn't make up enough even by running all its hours.
    most_m3 = pump.hours_per_day * np.dot(DAYS_IN_MONTH, pump.flow_m3_per_hour(machines))
    stored_m3 = leads.designs.tank_m3[lead]
    least_m3 = leads.unmet_m3.sum(axis=0)[lead] - most_m3[machine] - stored_m3
    rows = np.flatnonzero(target.met_by(Reliability(100 * least_m3 / course.required_m3.sum())))
    rows = rows[~overloaded(layout, leads.designs.sizes[0][lead[rows]])]
    found, lifted_m3 = [], []
    for variant in range(len(pump.levels_percent)):
        tried = leads.designs[lead[rows]]
        back_ups = pump.at_levels(machines[machine[rows]], variant)
        designs = Designs((tried.sizes[0], back_ups), tried.tank_m3)
        figures, totals = layout.reliability(designs, target)
        met = target.met_by(figures)
        found.append(designs[met])
        lifted_m3.append(totals.dispatched_m3[:, met])
        rows = rows[~met]
    designs = _joined(found)
    return Survey(designs, layout.work(designs, np.hstack(lifted_m3)))


def largest_designs(layout: Layout, storage: TankRange, sensible: bool = False) -> Designs:
    """Return each variant at its largest size, with the largest tank.

    A `sensible` pump delivers no more than a few times the demand.
    """
    sizes = []
    for pump in layout.pumps:
        rungs = pump.sizes
        if sensible and isinstance(pump, WeatherPump):
            rungs = pump.rough_sizes(_PAIR_STEP_PERCENT)
        sizes.append(rungs[_least_of_each(rungs.family, -rungs.scale)])
    return Designs.every(tuple(sizes), storage.on(np.empty(0))[-1:])


def smallest_designs(layout: Layout, storage: TankRange) -> Survey:
    """Return each pump at its smallest size and idle, as a lower bound on the cost."""
    sizes = tuple(pump.sizes[[int(np.argmin(pump.sizes.scale))]] for pump in layout.pumps)
    designs = Designs.every(sizes, storage.on(np.empty(0)))
    idle = np.zeros(len(designs))
    return Survey(designs, (Work(idle, idle, idle),) * len(sizes))
