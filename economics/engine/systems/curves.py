"""The points of the answer's charts. Only the site's own point comes from a full search."""

from dataclasses import replace

from economics.engine.systems.changes import WIND_STEP, mean_wind_m_s
from economics.engine.systems.comparison import Comparison
from economics.engine.systems.plans import UnsizedSystem
from economics.engine.systems.results import CostPoint, SystemResult

UNMET_PERCENTS = (0.5, 1.0, 2.0, 5.0, 10.0)
_SLACK = 0.5
"""A design that leaves under this share of what is allowed isn't bound by the target."""
_WIND_STEPS = (-12, -4, 0, 4, 12, 24)


def target_curve(
    comparison: Comparison, plan: UnsizedSystem, sized: SystemResult
) -> tuple[CostPoint, ...]:
    """Return a system's lowest cost for each annual target, the strictest first.

    `sized` is the system's result for the site's own target.
    """
    own, unmet = comparison.target.max_unmet_percent, sized.unmet_percent or 0
    points: list[CostPoint] = []
    for percent in sorted({*UNMET_PERCENTS, own}):
        if unmet <= percent <= own or (percent > own and unmet < _SLACK * own):
            cost = sized.annual_cost
        else:
            target = replace(comparison.target, max_unmet_percent=percent)
            stricter = points[-1].annual_cost if points else None
            found = [comparison.rough.least_cost(plan, target), stricter]
            cost = min((each for each in found if each is not None), default=None)
        points.append(CostPoint(percent, cost))
    return tuple(points)


def wind_curve(comparison: Comparison, plan: UnsizedSystem) -> tuple[CostPoint, ...]:
    """Return a system's lowest cost at weaker and stronger winds."""
    mean_m_s = mean_wind_m_s(comparison.site) or 0
    factors = [WIND_STEP**step for step in _WIND_STEPS]
    return tuple(CostPoint(f * mean_m_s, comparison.with_wind(f).least_cost(plan)) for f in factors)
