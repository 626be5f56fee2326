"""Statistics of one result over a Monte Carlo sample."""

from dataclasses import dataclass

import numpy as np

from common.engine.arrays import Floats
from common.engine.moved import forward_moved_names

MOST_RANKED_CASES = 20_000
"""The cases come in random order, and this many fix a correlation to within about 0.01."""


@dataclass(frozen=True)
class Spread:
    """The 10th, 50th and 90th percentiles of a result."""

    low: float
    median: float
    high: float
    """One case in ten lies below `low`, and one in ten above `high`."""


def spread_of(values: Floats) -> Spread | None:
    """Return the percentiles of the cases that have a value, or None if none has."""
    known = values[~np.isnan(values)]
    return Spread(*np.percentile(known, [10, 50, 90]).tolist()) if known.size else None


def drivers(inputs: Floats, values: Floats) -> list[float]:
    """Return Spearman's rank correlation of each input with the result.

    It is 0 where the input or the result is constant.
    """
    known = np.flatnonzero(~np.isnan(values))[:MOST_RANKED_CASES]
    if not known.size:
        return [0.0] * inputs.shape[1]
    result = _ranks(values[known])
    return [float(_ranks(column) @ result) for column in inputs[known].T]


def _ranks(values: Floats) -> Floats:
    """Return the mean ranks, centred and scaled to length 1.

    This avoids scipy.stats, which is slow for a page to import.
    """
    # A result that doesn't depend on the inputs may still differ in its last digits.
    _, place, ties = np.unique(values.astype(np.float32), return_inverse=True, return_counts=True)
    ranks = (np.cumsum(ties) - (ties - 1) / 2)[place]
    ranks -= ranks.mean()
    return np.asarray(ranks / (np.linalg.norm(ranks) or 1))


def percent_of_cases(chosen: np.ndarray) -> int:
    """Return a share of the cases in percent, which is 0 or 100 only if exactly so."""
    if not chosen.any() or chosen.all():
        return 100 * int(chosen.any())
    return min(max(round(100 * float(chosen.mean())), 1), 99)


__getattr__ = forward_moved_names(__name__)
