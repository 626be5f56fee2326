"""Grouping sites by distance, and ordering them so that neighbours get consecutive numbers."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from common.engine.distances import Point, distance_km


def distances_km(points: Sequence[Point]) -> NDArray[np.float64]:
    """Return the matrix of distances between the points."""
    ends = np.asarray(points, dtype=float)
    return np.array([distance_km(point, ends) for point in points])


def _tree(points: Sequence[Point]) -> NDArray[np.float64]:
    """Cluster the points by complete linkage, so that a branch's height is its diameter."""
    from scipy.cluster.hierarchy import linkage
    from scipy.spatial.distance import squareform

    return np.asarray(linkage(squareform(distances_km(points), checks=False), "complete"))


def neighbourly_order(points: Sequence[Point]) -> list[int]:
    """Return the points' indices, ordered so that each group of `groups_within` is together."""
    from scipy.cluster.hierarchy import leaves_list

    return list(leaves_list(_tree(points)).tolist()) if len(points) > 1 else [0] * len(points)


def groups_within(
    points: Sequence[Point], across_km: float, most: int | None = None
) -> list[list[int]]:
    """Return the points' indices in groups that are each at most `across_km` across.

    If that gives more than `most` groups, the groups are made wider.
    """
    from scipy.cluster.hierarchy import fcluster

    if len(points) < 2:
        return [[0]] * len(points)
    tree = _tree(points)
    labels = fcluster(tree, across_km, "distance")
    if most and labels.max() > most:
        labels = fcluster(tree, most, "maxclust")
    groups = defaultdict(list)
    for index, label in enumerate(labels):
        groups[label].append(index)
    return list(groups.values())


def ranges_text(numbers: Iterable[int]) -> str:
    """Return site numbers as ranges, such as `1–4, 7`."""
    runs = groupby(enumerate(sorted(set(numbers))), lambda placed: placed[1] - placed[0])
    spans = ([number for _place, number in run] for _gap, run in runs)
    return ", ".join(f"{run[0]}–{run[-1]}" if run[1:] else str(run[0]) for run in spans)
