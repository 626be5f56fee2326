"""The rules for which sites are eligible, and how many of their people are newly served."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

from common.engine.distances import close_groups
from exchange.engine.water_points import unpumped_kind
from projects.engine.place import known_point

NEWLY_SERVED_SHARE = {"no": 1.0, "": 1.0, "partly": 0.5, "yes": 0.0}
"""By whether a point works. The half is model-estimated, and empty means unknown."""
ON_REQUEST = ("working", "gravity", "rainwater")
"""The kinds of point that are left out unless they are asked for."""

_unpumped_kind = lru_cache(maxsize=1000)(unpumped_kind)


def newly_served(served: int, works: str) -> int:
    return math.ceil(served * NEWLY_SERVED_SHARE[works])


@dataclass(frozen=True)
class WaterPoint:
    """The facts about a site that decide whether it is eligible for the shortlist."""

    investment: float | None = None
    """None without a system."""
    served: int = 0
    """People, or m³ of water."""
    lacking: str = ""
    """Why it has no investment in the shortlist's money, as a reason for leaving it out."""
    works: str = ""
    seen_on: date | None = None
    water_source: str = ""
    present_technology: str = ""
    installed: bool = False
    retired: bool = False
    filtered_out: bool = False
    place: tuple[float, float] | None = None
    pinned_in: bool | None = None
    """False for one that is pinned out."""

    @property
    def newly_served(self) -> int:
        return newly_served(self.served, self.works)

    @property
    def kinds(self) -> list[str]:
        """Return the kinds in `ON_REQUEST` to which this point belongs."""
        unpumped = _unpumped_kind(self.water_source, self.present_technology)
        return [kind for kind in (unpumped, "working" * (self.works == "yes")) if kind]


def reasons_left_out(points: Sequence[WaterPoint], asked: Collection[str]) -> list[str]:
    """Return the first reason that excludes each point, or "" if it is eligible."""
    reasons = [_own_reason(point, asked) for point in points]
    placed = [n for n, point in enumerate(points) if point.place and known_point(*point.place)]
    for group in close_groups([points[n].place or (0, 0) for n in placed]):
        members = [placed[n] for n in group]
        for number in _repeats(points, members, [n for n in members if not reasons[n]]):
            reasons[number] = "same_place"
    return reasons


def _own_reason(point: WaterPoint, asked: Collection[str]) -> str:
    if point.filtered_out:
        return "filtered_out"
    if point.installed or point.retired:
        return "built"
    if point.pinned_in is not None:
        return point.lacking if point.pinned_in else "pinned_out"
    unasked = (kind for kind in point.kinds if kind not in asked)
    return next(unasked, point.lacking or ("" if point.served else "serves_nobody"))


def _repeats(points: Sequence[WaterPoint], members: list[int], eligible: list[int]) -> set[int]:
    """Return the duplicates among one place's eligible points: all but the pinned or the best."""
    if pinned := {n for n in eligible if points[n].pinned_in}:
        return set(eligible) - pinned
    needy = [n for n in eligible if not any(_supplies(points[m], points[n]) for m in members)]
    best = min(needy, key=lambda n: (-points[n].newly_served, points[n].investment), default=None)
    return set(eligible) - {best}


def _supplies(neighbour: WaterPoint, point: WaterPoint) -> bool:
    """Return whether a neighbour supplies a point's people. A later visit overrules an earlier."""
    if neighbour.installed:
        return True
    if neighbour.works != "yes" or neighbour.retired or point.works == "yes":
        return False
    return not (neighbour.seen_on and point.seen_on and neighbour.seen_on < point.seen_on)
