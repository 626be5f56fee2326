"""A search's target, and tools for programs that search a `System`'s sizes for themselves."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from common.engine.arrays import Floats
from economics.engine import eligibility
from economics.engine.description import SiteDescription
from sizing.engine.hydraulics import yearly
from sizing.engine.target import Reliability
from sizing.engine.target import Target as SiteTarget
from windwell.legacy.request import LARGEST_TANK_DAYS, Request
from windwell.legacy.system import Outcomes, Sizes, System

_BISECTIONS = 14
_ZOOMS = 5
_STARTS = 3


@dataclass(frozen=True)
class Target:
    """The limits on unmet demand and on the tank that a design must meet."""

    max_unmet_percent: float
    max_month_unmet_percent: float | None
    max_tank_m3: float

    @staticmethod
    def of(site: SiteDescription, request: Request) -> "Target":
        year, month = request.max_unmet_percent, request.max_month_unmet_percent
        demand, tank_m3 = site.water.demand_m3_per_day, request.max_tank_m3
        tank_m3 = LARGEST_TANK_DAYS * max(demand) if tank_m3 is None else tank_m3
        return Target(
            eligibility.max_unmet_percent(site) if year is None else year,
            site.hourly.max_month_unmet_percent if month is None else month,
            min(tank_m3, yearly(demand), 1e6),
        )

    def met_by(self, outcomes: Outcomes) -> np.ndarray:
        target = SiteTarget(self.max_unmet_percent, self.max_month_unmet_percent)
        figures = Reliability(outcomes.unmet_percent, outcomes.worst_month_percent)
        return np.asarray(target.met_by(figures))

    def tanks_m3(self, places: Floats) -> Floats:
        """Map positions from 0 to 1 onto tanks from 0 to the largest, denser among small ones."""
        return np.minimum(rounded(self.max_tank_m3 * places**3), self.max_tank_m3)


def rounded(values: Floats) -> Floats:
    """Round to four digits, so that a design can be entered exactly as it is shown."""
    scale = 10.0 ** np.maximum(3 - np.floor(np.log10(np.maximum(values, 1e-9))), 0)
    return np.round(values * scale) / scale


def with_least_tanks(system: System, pumps: Sizes, target: Target) -> tuple[Sizes, np.ndarray]:
    """Return each pump with the smallest tank that meets the target, and whether any does."""
    tanks_m3 = np.full(len(pumps), float(target.max_tank_m3))
    able = target.met_by(system.run(replace(pumps, tank_m3=tanks_m3)))
    trying = pumps[able]
    # The bracket begins below 0, so that no tank at all is among the answers.
    low, high = np.full(len(trying), -0.001), np.ones(len(trying))
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        tried_m3 = target.tanks_m3(np.maximum(middle, 0))
        met = target.met_by(system.run(replace(trying, tank_m3=tried_m3)))
        low, high = np.where(met, low, middle), np.where(met, middle, high)
        tanks_m3[np.flatnonzero(able)[met]] = tried_m3[met]
    return replace(pumps, tank_m3=tanks_m3), able


def with_cheapest_tanks(
    pumps: Sizes, target: Target, cost: Callable[[Sizes], Floats]
) -> tuple[Sizes, Floats]:
    """Return each pump with the tank that minimises `cost`, from a ladder and halving steps."""
    places, least = np.zeros(len(pumps)), np.full(len(pumps), np.inf)

    def consider(trial: Floats) -> None:
        trial = np.clip(trial, 0, 1)
        costs = cost(replace(pumps, tank_m3=target.tanks_m3(trial)))
        better = costs < least
        places[better], least[better] = trial[better], costs[better]

    for place in np.linspace(0, 1, 6):
        consider(np.full(len(pumps), place))
    for step in 0.1 / 2 ** np.arange(5):
        centres = places.copy()
        consider(centres - step)
        consider(centres + step)
    return replace(pumps, tank_m3=target.tanks_m3(places)), least


Judge = Callable[[Sizes], tuple[Sizes, Floats]]
"""Gives pumps their tanks and annual costs. One that can't do the job costs infinity."""


@dataclass(frozen=True)
class Axis:
    """The range and the number of points of one dimension of a search grid."""

    low: float
    high: float
    points: int


def cheapest(sizes: Sizes, costs: Floats) -> tuple[Sizes, float] | None:
    if not np.isfinite(costs).any():
        return None
    return sizes[[int(np.argmin(costs))]], float(costs.min())


def grid(*lines: Floats) -> Floats:
    """Return every combination of the values, as an array of dimensions × points."""
    return np.array([part.ravel() for part in np.meshgrid(*lines, indexing="ij")])


def zoom(
    axes: Sequence[Axis], pumps_at: Callable[..., Sizes], judge: Judge
) -> tuple[Sizes, float] | None:
    """Try a logarithmic grid, then ever finer ones around its few cheapest points."""
    low, high = np.log([[axis.low for axis in axes], [axis.high for axis in axes]])[:, :, None]
    points = grid(*(np.log(np.geomspace(axis.low, axis.high, axis.points)) for axis in axes))
    reach = (high - low) / [[max(axis.points - 1, 1)] for axis in axes]
    around = grid(*[np.linspace(-1, 1, 7 if len(axes) < 3 else 5)] * len(axes))
    for _ in range(_ZOOMS + 1):
        sizes, costs = judge(pumps_at(*rounded(np.exp(points))))
        if (best := cheapest(sizes, costs)) is None:
            return None
        centres = points[:, np.argsort(costs)[:_STARTS]]
        near = (centres[:, :, None] + (reach * around)[:, None, :]).reshape(len(axes), -1)
        points, reach = np.unique(np.clip(near, low, high).round(12), axis=1), reach / 2.5
    return best
