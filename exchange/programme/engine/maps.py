"""The layout of maps of numbered sites: an overview, and a closer map of each crowded cluster.

Positions are in the units of a drawing of `WIDTH` by `HEIGHT`, from its top left corner.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from string import ascii_uppercase

import numpy as np
from numpy.typing import ArrayLike, NDArray

from common.engine.distances import EARTH_RADIUS_KM, Point
from exchange.programme.engine.places import groups_within, ranges_text

WIDTH, HEIGHT = 400, 320
LABEL_HEIGHT = 15
Ring = NDArray[np.float64]
"""A country's outline, as rows of longitude and latitude."""

_KM_PER_DEG = math.radians(EARTH_RADIUS_KM)
_FILLED_SHARE = 0.72
_WIDEST_LEAST_KM, _CLOSEST_LEAST_KM = 1200, 2
_OUTLINE_FROM_KM = 300
"""The outline may be 30 km out, so a closer map would put a village on the coast into the sea."""
_MOST_CLOSER_MAPS, _MOST_LABELS = 5, 24
_ONE_LABEL_WITHIN = 9
_DIGIT_WIDTH, _DOT_RADIUS, _EDGE = 6.6, 3, 16
_GRID_STEPS_DEG = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 60, 90)


@dataclass(frozen=True)
class Box:
    """A rectangle on the drawing."""

    x: float
    y: float
    width: float
    height: float

    @property
    def middle(self) -> tuple[float, float]:
        return self.x + self.width / 2, self.y + self.height / 2

    def overlaps(self, other: "Box") -> bool:
        across = self.x < other.x + other.width and other.x < self.x + self.width
        return across and self.y < other.y + other.height and other.y < self.y + self.height


@dataclass(frozen=True)
class Label:
    """The label of one or more sites, with its box and the point that it indicates."""

    sites: tuple[int, ...]
    text: str
    box: Box
    points_to: tuple[float, float]


@dataclass(frozen=True)
class View:
    """An equirectangular projection whose scale is true at its middle."""

    latitude_deg: float
    longitude_deg: float
    width_km: float

    @staticmethod
    def around(points: Sequence[Point], least_km: float) -> "View":
        latitudes, longitudes = np.asarray(points, dtype=float).T
        # The map's sides lie in the widest gap, which needn't be at 180°.
        east = np.unique(longitudes % 360)
        gaps = np.diff(east, append=east[0] + 360)
        span_deg = 360 - gaps.max()
        middle = (east[gaps.argmax()] - span_deg / 2 + 180) % 360 - 180
        view = View((latitudes.min() + latitudes.max()) / 2, middle, least_km)
        across_deg = max(span_deg * view._narrowing, np.ptp(latitudes) * WIDTH / HEIGHT)
        return replace(view, width_km=max(least_km, across_deg * _KM_PER_DEG / _FILLED_SHARE))

    @property
    def _narrowing(self) -> float:
        return max(0.05, math.cos(math.radians(self.latitude_deg)))

    @property
    def per_km(self) -> float:
        return WIDTH / self.width_km

    def place(self, points: ArrayLike) -> NDArray[np.float64]:
        latitudes, longitudes = np.asarray(points, dtype=float).T
        return self._placed(latitudes, (longitudes - self.longitude_deg + 180) % 360 - 180)

    def _placed(self, latitudes: ArrayLike, east_deg: ArrayLike) -> NDArray[np.float64]:
        per_deg = self.per_km * _KM_PER_DEG
        x = WIDTH / 2 + np.multiply(east_deg, per_deg * self._narrowing)
        y = HEIGHT / 2 - np.subtract(latitudes, self.latitude_deg) * per_deg
        return np.stack([x, y], axis=-1)

    def land(self, rings: Sequence[Ring]) -> list[NDArray[np.float64]]:
        """Return the land outlines that reach into the map."""
        placed = (
            self._placed(ring[:, 1], ring[:, 0] + turn - self.longitude_deg)
            for ring in rings
            for turn in (-360, 0, 360)
        )
        corner = (WIDTH, HEIGHT)
        return [ring for ring in placed if (ring.max(0) > 0).all() and (ring.min(0) < corner).all()]

    def parallels(self) -> list[tuple[float, float]]:
        """Return round latitudes, each with its y position."""
        per_deg = self.per_km * _KM_PER_DEG
        lines = _grid(self.latitude_deg, per_deg, HEIGHT)
        return [(degrees, HEIGHT - at) for degrees, at in lines if abs(degrees) <= 90]

    def meridians(self) -> list[tuple[float, float]]:
        """Return round longitudes, each with its x position."""
        lines = _grid(self.longitude_deg, self.per_km * _KM_PER_DEG * self._narrowing, WIDTH)
        return [(180 - (180 - degrees) % 360, at) for degrees, at in lines]


def _grid(middle_deg: float, per_deg: float, length: float) -> Iterator[tuple[float, float]]:
    step = next((s for s in _GRID_STEPS_DEG if s * per_deg >= WIDTH / 6), _GRID_STEPS_DEG[-1])
    reach_deg = (length / 2 - 2 * _EDGE) / per_deg
    first, last = (middle_deg - reach_deg) / step, (middle_deg + reach_deg) / step
    for count in range(math.ceil(first), math.floor(last) + 1):
        yield round(count * step, 2), length / 2 + (count * step - middle_deg) * per_deg


@dataclass(frozen=True)
class SiteMap:
    """One map: its projection, its sites' dots and their labels."""

    view: View
    dots: dict[int, tuple[float, float]]
    """By the sites' numbers."""
    labels: tuple[Label, ...]
    letter: str = ""
    """Of a closer map. The first map's labels name it."""

    @property
    def has_outline(self) -> bool:
        return self.view.width_km >= _OUTLINE_FROM_KM


def maps_of(points: Mapping[int, Point]) -> list[SiteMap]:
    """Return the maps of sites, whose coordinates are given by site number."""
    if not points:
        return []
    widest = View.around(list(points.values()), _WIDEST_LEAST_KM)
    closer: list[SiteMap] = []
    groups: list[tuple[list[int], str]] = []
    for numbers in _groups(points, widest.width_km / 5, _MOST_CLOSER_MAPS):
        near = {number: points[number] for number in numbers}
        apart = _label_groups(near, widest)
        if len(apart) == len(near):
            groups += [(one, "") for one in apart]
            continue
        view = View.around(list(near.values()), _CLOSEST_LEAST_KM)
        labelled = [(some, "") for some in _label_groups(near, view)]
        letter = ascii_uppercase[len(closer)]
        closer.append(_map(near, view, labelled, letter))
        groups.append((numbers, f"{letter}: "))
    return [_map(points, widest, groups), *closer]


def round_length(most: float) -> float:
    """Return the longest of 1, 2, 5, 10 and so on that is at most `most`, for a scale bar."""
    power = 10.0 ** math.floor(math.log10(most))
    return max(step * power for step in (1, 2, 5) if step * power <= most)


def _groups(points: Mapping[int, Point], across_km: float, most: int) -> list[list[int]]:
    numbers = list(points)
    groups = groups_within(list(points.values()), across_km, most)
    return [[numbers[index] for index in group] for group in groups]


def _label_groups(points: Mapping[int, Point], view: View) -> list[list[int]]:
    """Group the sites that share a label, because their dots touch or there is too little room."""
    return _groups(points, _ONE_LABEL_WITHIN / view.per_km, _MOST_LABELS)


def _map(
    points: Mapping[int, Point],
    view: View,
    groups: Sequence[tuple[list[int], str]],
    letter: str = "",
) -> SiteMap:
    """Lay out one map. Each group is its sites' numbers and the start of its label."""
    places = view.place(list(points.values()))
    dots = {number: (x, y) for number, (x, y) in zip(points, places.tolist(), strict=True)}
    labels: list[Label] = []
    for numbers, start in groups:
        own = np.array([dots[number] for number in numbers])
        x, y = own[np.linalg.norm(own - own.mean(0), axis=1).argmin()].tolist()
        text = start + ranges_text(numbers)
        box = _free_box((x, y), 7 + _DIGIT_WIDTH * len(text), [one.box for one in labels], places)
        labels.append(Label(tuple(numbers), text, box, (x, y)))
    return SiteMap(view, dots, tuple(labels), letter)


def _free_box(
    beside: tuple[float, float], width: float, taken: Sequence[Box], dots: NDArray[np.float64]
) -> Box:
    """Return a box near a dot that covers no other label and as few dots as possible."""

    def tried() -> Iterator[tuple[float, Box]]:
        for gap in (6, 14, 24, 36, 50, 70):
            for angle in np.radians(np.arange(0, 360, 30)).tolist():
                x = beside[0] + math.cos(angle) * (gap + width / 2) - width / 2
                y = beside[1] - math.sin(angle) * (gap + LABEL_HEIGHT / 2) - LABEL_HEIGHT / 2
                x = max(2, min(x, WIDTH - width - 2))
                y = max(_EDGE, min(y, HEIGHT - LABEL_HEIGHT - 2 * _EDGE))
                box = Box(x, y, width, LABEL_HEIGHT)
                reach = np.array([width, LABEL_HEIGHT]) / 2 + _DOT_RADIUS
                covered = (abs(dots - box.middle) < reach).all(axis=1).mean()
                yield gap + 2000 * covered + 1e6 * sum(map(box.overlaps, taken)), box

    return min(tried(), key=lambda each: each[0])[1]
