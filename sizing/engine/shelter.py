"""The effects of trees and buildings on a wind pump: minimum tower and loss of wind.

docs/wind.md gives the method and its sources.
"""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from common.engine.arrays import Floats
from common.engine.messages import Message, gettext_noop
from sizing.engine.siting import SECTORS, Obstacle, Siting

WAKE_LENGTH_IN_HEIGHTS, WAKE_TOP_IN_HEIGHTS = 20, 2
"""The disturbed air behind an obstacle (Van Meel and Smulders 1989, Appendix A)."""
HUB_ABOVE_TOP_IN_ROTORS = 1.5
"""The blades' tips then pass one diameter over the top (the same, 3.5.2a)."""
NEAREST_IN_HEIGHTS = 5
"""Perera's formula holds from here on. A nearer obstacle slows the wind as if it stood here."""
PREVAILING_SHARE, PREVAILING_ARC_DEG = 0.5, 90
LEAST_WIND_KEPT = 0.1
"""Even in full shelter. These three are model-estimated."""
BELOW_OBSTACLES, IN_WAKE = "below-obstacles", "in-wake"

_KARMAN, _PROFILE_EXPONENT = 0.4, 1 / 7
_DEGREES = np.arange(360) + 0.5
_NEARLY = 0.98


def fence_loss(obstacle: Obstacle, roughness_m: float, hub_height_m: float) -> float:
    """The share of the hub's speed that is lost straight behind a long obstacle (Perera 1981)."""
    top_m = obstacle.height_m
    heights = max(obstacle.distance_m / top_m, NEAREST_IN_HEIGHTS)
    open_at_top, open_at_hub = (math.log1p(m / roughness_m) for m in (top_m, hub_height_m))
    mixing = 2 * _KARMAN**2 / open_at_top
    # The formula peaks at 1. Below its peak, a lower tower would seem to gain.
    eta = max(hub_height_m / top_m * math.pow(mixing * heights, -1 / (_PROFILE_EXPONENT + 2)), 1)
    solidity = 1 - obstacle.taken_porosity_percent / 100
    of_top_speed = 9.75 * solidity / heights * eta * math.exp(-0.67 * eta**1.5)
    return min(of_top_speed * open_at_top / open_at_hub, 1 - LEAST_WIND_KEPT)


def _arc(middle_deg: float, span_deg: float) -> Floats:
    """How much of each degree of the compass lies within an arc."""
    off_deg = (_DEGREES - middle_deg + 180) % 360 - 180
    half_deg = span_deg / 2
    inside: Floats = np.minimum(off_deg + 0.5, half_deg) - np.maximum(off_deg - 0.5, -half_deg)
    return inside.clip(0)


def _hidden(obstacle: Obstacle) -> Floats:
    span_deg = 2 * math.degrees(math.atan2(obstacle.taken_width_m / 2, obstacle.distance_m))
    return _arc(obstacle.direction_deg, span_deg)


def _wind_shares(siting: Siting) -> Floats:
    """Return the share of the wind that comes from each degree of the compass."""
    even = np.full(360, 1 / 360)
    if siting.rose_percent:
        each = 360 // SECTORS
        shares = np.roll(np.repeat(siting.rose_percent, each), -each // 2)
        return np.asarray(shares / shares.sum())
    if siting.prevailing_wind_deg is None:
        return even
    ahead = _arc(siting.prevailing_wind_deg, PREVAILING_ARC_DEG)
    behind = (1 - ahead) / (360 - PREVAILING_ARC_DEG)
    return PREVAILING_SHARE * ahead / PREVAILING_ARC_DEG + (1 - PREVAILING_SHARE) * behind


@lru_cache(maxsize=256)
def wind_loss(siting: Siting, roughness_m: float, hub_height_m: float) -> float:
    """The share of the hub's mean speed that the obstacles take, over all directions."""
    kept = np.ones(360)
    for obstacle in siting.obstacle:
        kept *= 1 - fence_loss(obstacle, roughness_m, hub_height_m) * _hidden(obstacle)
    return float(_wind_shares(siting) @ (1 - kept.clip(LEAST_WIND_KEPT)))


def _near(siting: Siting) -> list[Obstacle]:
    return [o for o in siting.obstacle if o.distance_m <= WAKE_LENGTH_IN_HEIGHTS * o.height_m]


def _top_m(siting: Siting) -> float:
    return max((obstacle.height_m for obstacle in _near(siting)), default=0)


def least_tower_m(siting: Siting, rotor_m: float) -> float:
    """Return the minimum hub height, which is 0 where no obstacle is near."""
    top_m = _top_m(siting)
    return top_m and round(top_m + HUB_ABOVE_TOP_IN_ROTORS * rotor_m, 6)


def largest_rotor_m(siting: Siting, hub_height_m: float) -> float:
    top_m = _top_m(siting)
    return round((hub_height_m - top_m) / HUB_ABOVE_TOP_IN_ROTORS, 7) if top_m else math.inf


def tower_faults(siting: Siting, rotor_m: float, hub_height_m: float) -> Iterator[Message]:
    if hub_height_m < (least_m := least_tower_m(siting, rotor_m)):
        text = gettext_noop(
            "A tower of %(hub_m)s is too low beside trees or buildings that are %(top_m)s high. A "
            "rotor of %(rotor_m)s needs a tower of at least %(least_m)s, so that its blades pass "
            "one rotor diameter above them."
        )
        values = {"hub_m": hub_height_m, "top_m": _top_m(siting), "rotor_m": rotor_m}
        yield Message(BELOW_OBSTACLES, text, values | {"least_m": least_m})


def shelter_warnings(siting: Siting, rotor_m: float, hub_height_m: float) -> Iterator[Message]:
    """Yield warnings for a tower that is too low, or a rotor in turbulent air.

    A prevailing wind is one that is at least as common as the mean of all directions.
    """
    if not siting.obstacle:
        return
    yield from tower_faults(siting, rotor_m, hub_height_m)
    main = _wind_shares(siting) * 360 >= 1 - 1e-9
    top_m = max((o.height_m for o in _near(siting) if _hidden(o)[main].any()), default=0)
    if top_m and hub_height_m < (clear_m := WAKE_TOP_IN_HEIGHTS * top_m + rotor_m / 2):
        text = gettext_noop(
            "In a prevailing wind, the rotor is in the turbulent air behind trees or buildings "
            "that are %(top_m)s high. The loss of wind speed is included, but gusts will also "
            "shorten the wind pump's service life. A tower of %(clear_m)s would raise the rotor "
            "above the turbulence."
        )
        yield Message(IN_WAKE, text, {"top_m": top_m, "clear_m": clear_m})


def rotor_limit_notes(
    siting: Siting, rotor_m: float, count: int, hub_m: float
) -> Iterator[Message]:
    """Yield a note where obstacles limit the rotor that the search could choose."""
    largest_m = largest_rotor_m(siting, hub_m)
    if rotor_m * math.sqrt(count) > _NEARLY * largest_m:
        text = gettext_noop(
            "On a tower of %(hub_m)s, the trees or buildings limit the rotor diameter to "
            "%(largest_m)s. Try a taller tower."
        )
        yield Message("rotor-limited", text, {"hub_m": hub_m, "largest_m": largest_m})


def no_tower_sold(siting: Siting, rotor_m: float) -> Message:
    text = gettext_noop(
        "No tower in the catalogue is tall enough for the trees or buildings. A rotor of "
        "%(rotor_m)s needs a tower of at least %(least_m)s."
    )
    values = {"rotor_m": rotor_m, "least_m": least_tower_m(siting, rotor_m)}
    return Message(BELOW_OBSTACLES, text, values)
