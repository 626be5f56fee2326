"""Finds the smallest size that meets a target, for many groups of rival designs at once.

Each member of a group has a ladder of sizes. One member leads and is bisected. The others are then
tried once, just under the leader's size, and only those that meet the target there go on.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from common.engine.arrays import Flags, Floats, Ints

Trial = Callable[[Ints, Ints], tuple[Flags, Floats]]
"""Takes members and their rungs. Gives whether each meets the target, and its unmet share."""
_LADDER_SPACING = 1000.0
_FIRST_REACH = 6
_FREE_DESIGNS = 200
_MOST_PROBES = 15


@dataclass(frozen=True, eq=False)
class Ladders:
    """Several ladders (ascending lists of sizes), stored end to end."""

    ladder: Ints
    """Which one each rung is on, from 0."""
    scale: Floats

    def ends(self, ladders: Ints, below: Floats) -> tuple[Ints, Ints]:
        """Return each ladder's first rung, and its last rung with a scale under `below`."""
        places = _LADDER_SPACING * self.ladder + np.log1p(self.scale)
        limits = _LADDER_SPACING * ladders + np.minimum(np.log1p(below), 100) - 1e-9
        return self.ladder.searchsorted(ladders), places.searchsorted(limits) - 1


def least_rungs(
    trial: Trial, ladders: Ladders, on: Ints, group: Ints, below: Floats
) -> tuple[Ints, Ints]:
    """Return the smallest member of each group that meets the target, and its rung.

    Member m is on ladder `on[m]` and in `group[m]`. A winner's scale is less than its group's
    `below`, which is lowered to it.
    """
    winner, rung = np.full(below.size, -1), np.zeros(below.size, dtype=np.int64)
    members, opening = np.arange(group.size), True
    while members.size:
        first, last = ladders.ends(on[members], below[group[members]])
        members, first, last = (column[last >= first] for column in (members, first, last))
        tried = np.arange(members.size)
        if opening:
            tried = _leaders(group[members], np.zeros(members.size))
        met, unmet = trial(members[tried], last[tried])
        able = tried[met]
        leaders = able[_leaders(group[members[able]], unmet[met])]
        found = _bisect(trial, members[leaders], first[leaders], last[leaders], opening)
        won = group[members[leaders]]
        winner[won], rung[won], below[won] = members[leaders], found, ladders.scale[found]
        members, opening = np.delete(members, np.concatenate([tried[~met], leaders])), False
    return winner[winner >= 0], rung[winner >= 0]


def _leaders(group: Ints, unmet: Floats) -> Ints:
    """Return the index of each group's member with the least unmet demand.

    Among equal members, the middle one is taken.
    """
    places = np.arange(group.size)
    middles = np.bincount(group, places)[group] / np.bincount(group)[group]
    order = np.lexsort((np.abs(places - middles), unmet.round(9), group))
    return order[np.diff(group[order], prepend=-1) != 0]


def _bisect(trial: Trial, members: Ints, first: Ints, last: Ints, opening: bool) -> Ints:
    """Return each member's lowest rung that meets the target.

    Each `last` meets the target. A rival that beats a leader is seldom much smaller.
    """
    low, high = first - 1, last.copy()
    # The kernel runs a few designs as quickly as one, so few members try several rungs at once.
    probes = int(np.clip(_FREE_DESIGNS // max(members.size, 1), 1, _MOST_PROBES))
    shares = np.arange(1, probes + 1) / (probes + 1)
    reach = high - low if opening else np.full(members.size, _FIRST_REACH * (probes + 1))
    while (going := np.flatnonzero(high - low > 1)).size:
        top, bottom = high[going], np.maximum(low[going], high[going] - reach[going])
        rungs = bottom[:, None] + np.ceil(shares * (top - bottom - 1)[:, None]).astype(np.int64)
        if opening:
            # The smallest size that is made is often enough.
            rungs[:, 0], opening = first[going], False
        met = trial(members[going].repeat(probes), rungs.ravel())[0].reshape(rungs.shape)
        high[going] = np.where(met, rungs, top[:, None]).min(axis=1)
        failed = ~met & (rungs < high[going, None])
        low[going] = np.where(failed, rungs, low[going, None]).max(axis=1)
        reach[going] *= np.where(low[going] < bottom, 4, 1)
    return high
