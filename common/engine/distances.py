"""Distances over the Earth, taken as a sphere."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

EARTH_RADIUS_KM = 6371.0088
SAME_POINT_M = 30.0
"""Nearer than this, two entries may be one water point. Model-estimated, from a phone's GPS."""
Point = tuple[float, float]
"""Latitude and longitude in degrees."""


def _in_space_km(points: ArrayLike) -> NDArray[np.float64]:
    latitude, longitude = np.radians(np.asarray(points, dtype=float)).T
    across = np.cos(latitude)
    axes = across * np.cos(longitude), across * np.sin(longitude), np.sin(latitude)
    return EARTH_RADIUS_KM * np.stack(axes, axis=-1)


def distance_km(start: Point, ends: ArrayLike) -> NDArray[np.float64]:
    """The great-circle distance from a point to another, or to each of several."""
    chord_km = np.linalg.norm(_in_space_km(ends) - _in_space_km(start), axis=-1)
    return np.asarray(
        2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chord_km / 2 / EARTH_RADIUS_KM, 1))
    )


def close_groups(points: Sequence[Point], within_m: float = SAME_POINT_M) -> list[list[int]]:
    """The indices of points that may be one place, in groups of two or more.

    A group is a point and the later ones within `within_m` of it, so a line of wells along a
    valley doesn't become one place.
    """
    from scipy.spatial import KDTree

    if len(points) < 2:
        return []
    tree, free, groups = KDTree(_in_space_km(points)), np.ones(len(points), dtype=bool), []
    to_neighbour_km = tree.query(tree.data, k=2)[0][:, 1]
    for index in np.flatnonzero(to_neighbour_km <= within_m / 1000):
        if free[index]:
            near = tree.query_ball_point(tree.data[index], within_m / 1000, return_sorted=True)
            group = [other for other in near if free[other]]
            free[group] = False
            groups += [group] if len(group) > 1 else []
    return groups
