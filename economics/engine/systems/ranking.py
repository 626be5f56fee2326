"""Ranks the systems, preferring fewer pumps when the costs are very close."""

from economics.engine.systems.results import SystemResult

TOO_CLOSE_PERCENT = 3.0
"""Annual costs nearer than this are too close to call, and the system with fewer pumps wins."""
_NEAR = 1 + TOO_CLOSE_PERCENT / 100


def pump_count(system: SystemResult) -> int:
    return sum(pump.count for pump in system.pumps)


def handicap(rival_pumps: int, best_pumps: int) -> float:
    """Return the factor on a rival's cost that accounts for its number of pumps.

    The rival wins when its cost times this factor is below the cost of the best system.
    """
    if rival_pumps == best_pumps:
        return 1
    return _NEAR if rival_pumps > best_pumps else 1 / _NEAR


def too_close(one: float, other: float) -> bool:
    return max(one, other) <= _NEAR * min(one, other)


def ranked_cost(system: SystemResult, by_unit_cost: bool) -> float:
    cost = system.unit_cost if by_unit_cost else system.annual_cost
    return float("inf") if cost is None else cost


def sorted_by_rank(systems: list[SystemResult], by_unit_cost: bool) -> list[SystemResult]:
    """Sort the systems: the best, other ranked ones by cost, the closest, then the rest."""
    ranked = sorted((s for s in systems if s.ranked), key=lambda s: ranked_cost(s, by_unit_cost))
    costs = [ranked_cost(system, by_unit_cost) for system in ranked]
    near = [s for s, cost in zip(ranked, costs, strict=True) if too_close(cost, costs[0])]
    best = sorted(near, key=pump_count)[:1]
    short = [system for system in systems if not system.ranked and system.costs]
    # Shortfalls within a point of each other are alike, and the cheaper system comes first.
    least = min((system.unmet_percent or 0 for system in short), default=0)
    short.sort(key=lambda s: (int((s.unmet_percent or 0) - least), s.annual_cost))
    rest = [system for system in systems if not system.costs]
    return [*best, *(system for system in ranked if system is not best[0]), *short, *rest]
