"""Undoing the rounding of a station's wind speeds.

Otherwise a search could set a start speed just under a common reading.
"""

import numpy as np

from common.engine.arrays import Floats

LARGEST_STEP_M_S = 1.5
"""Readings further apart than this are taken as meant, and not as rounded."""
_FEWEST_LEVELS = 3


def rounding_step_m_s(speeds_m_s: Floats) -> float:
    """The usual distance between a record's common readings, or 0 if it has none.

    The mean of the gaps near the median one, as whole knots come as 0.5 or 0.6 m/s apart.
    """
    values, counts = np.unique(speeds_m_s[speeds_m_s > 0].round(6), return_counts=True)
    if not values.size or counts.max() < max(5, 0.005 * counts.sum()):
        return 0.0
    gaps = np.diff(values[counts >= counts.max() / 5])
    if gaps.size < _FEWEST_LEVELS - 1:
        return 0.0
    usual = gaps[np.abs(gaps / np.quantile(gaps, 0.5, method="lower") - 1) <= 0.4]
    evenly_spaced = usual.size > 0.6 * gaps.size
    return float(usual.mean()) if evenly_spaced and usual.mean() <= LARGEST_STEP_M_S else 0.0


def spread_over_step(speeds_m_s: Floats, seed: int) -> Floats:
    """Move each reading at random within its step. Calm and missing readings stay."""
    step = rounding_step_m_s(speeds_m_s)
    if not step:
        return speeds_m_s
    offsets = np.random.default_rng([seed, 2]).uniform(-step / 2, step / 2, speeds_m_s.size)
    return np.where(speeds_m_s > 0, np.abs(speeds_m_s + offsets), speeds_m_s)
