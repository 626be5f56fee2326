"""Wind speeds as a Weibull distribution with a share of calm beside it."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

SHAPE_LIMITS = (0.8, 10.0)


def scale_m_s(mean_m_s: float, k: float, calm_share: float = 0) -> float:
    """The scale of the hours with wind, from a mean that includes the calms."""
    return mean_m_s / ((1 - calm_share) * math.gamma(1 + 1 / k))


@dataclass(frozen=True)
class WeibullFit:
    """A fitted Weibull shape and scale, with the share of calm."""

    k: float
    scale_m_s: float
    calm_share: float


def fit_weibull(speeds_m_s: ArrayLike) -> WeibullFit | None:
    """Fit a Weibull distribution by maximum likelihood. NaN is missing, and zero is calm.

    Gives None where the readings are too few, or too alike, for a shape within SHAPE_LIMITS.
    """
    from scipy.optimize import brentq

    speeds = np.asarray(speeds_m_s, dtype=float)
    speeds = speeds[np.isfinite(speeds)]
    windy, counts = np.unique(speeds[speeds > 0], return_counts=True)
    if counts.sum() < 10:
        return None
    logs = np.log(windy)
    mean_log = np.average(logs, weights=counts)

    def likelihood_slope(k: float) -> float:
        return float(1 / k + mean_log - np.average(logs, weights=counts * windy**k))

    low, high = SHAPE_LIMITS
    if not likelihood_slope(low) > 0 > likelihood_slope(high):
        return None
    k = brentq(likelihood_slope, low, high)
    scale = np.average(windy**k, weights=counts) ** (1 / k)
    return WeibullFit(k, float(scale), float(1 - counts.sum() / speeds.size))
