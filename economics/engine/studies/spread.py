"""What a Monte Carlo sample says about one result."""

from dataclasses import dataclass

import numpy as np

from common.engine.arrays import Floats

MOST_RANKED_CASES = 20_000
"""The cases come in random order, and this many fix a correlation to within about 0.01."""


@dataclass(frozen=True)
class Spread:
    low: float
    median: float
    high: float
    """One case in ten lies below `low`, and one in ten above `high`."""


def spread_of(values: Floats) -> Spread | None:
    """Over the cases that have a value."""
    known = values[~np.isnan(values)]
    return Spread(*np.percentile(known, [10, 50, 90]).tolist()) if known.size else None


def drivers(inputs: Floats, values: Floats) -> list[float]:
    """Spearman's rank correlation of each input with the result. 0 where either never moves."""
    known = np.flatnonzero(~np.isnan(values))[:MOST_RANKED_CASES]
    if not known.size:
        return [0.0] * inputs.shape[1]
    result = _ranks(values[known])
    return [float(_ranks(column) @ result) for column in inputs[known].T]


def _ranks(values: Floats) -> Floats:
    """Mean ranks, centred and of length 1. Pages don't wait for scipy.stats to load."""
    # A result that doesn't depend on the inputs may still differ in its last digits.
    _, place, ties = np.unique(values.astype(np.float32), return_inverse=True, return_counts=True)
    ranks = (np.cumsum(ties) - (ties - 1) / 2)[place]
    ranks -= ranks.mean()
    return np.asarray(ranks / (np.linalg.norm(ranks) or 1))


def in_hundred(chosen: np.ndarray) -> int:
    """A share of the cases, never rounded to none or to all unless it is."""
    if not chosen.any() or chosen.all():
        return 100 * int(chosen.any())
    return min(max(round(100 * float(chosen.mean())), 1), 99)
