"""Normalising, weighting and comparing rankings, on plain lists of numbers."""

import math
import statistics
from collections.abc import Sequence

from economics.engine.ranking.inputs import (
    WEIGHT_KEYS,
    Criterion,
    Direction,
    Normalisation,
    Pair,
    Weighting,
)

TIE = 1e-9


def normalise(values: Sequence[float], method: Normalisation, goal: Direction) -> list[float]:
    """Convert non-negative values to scores from 0 to 1, where higher is better."""
    low, high = min(values), max(values)
    if high - low <= TIE * high:
        merits = [1.0] * len(values)
    elif method == "range":
        merits = [(x - low if goal == "raise" else high - x) / (high - low) for x in values]
    elif goal == "raise":
        merits = [x / high for x in values]
    else:
        # Proportional to 1/x, and still defined where the best value is zero.
        merits = [low / x if x else 1.0 for x in values]
    divisor = {"total": sum(merits), "vector": math.hypot(*merits)}.get(method, 1)
    return [merit / divisor for merit in merits]


def weights(criteria: Sequence[Criterion], pairs: Sequence[Pair], method: Weighting) -> list[float]:
    """Return weights that add up to 1, which are equal if none is entered."""
    if method == "pairs":
        return shares(_row_means(criteria, pairs))
    given = [getattr(criterion, WEIGHT_KEYS[method]) or 0 for criterion in criteria]
    return rank_sum_weights([-rank for rank in given]) if method == "ranking" else shares(given)


def shares(amounts: Sequence[float]) -> list[float]:
    total = sum(amounts)
    return [amount / total if total else 1 / len(amounts) for amount in amounts]


def rank_sum_weights(importance: Sequence[float]) -> list[float]:
    """Return rank-sum weights: of n criteria, the most important gets n and the least 1."""
    return shares([len(importance) + 1 - rank for rank in mean_ranks(importance)])


def _row_means(criteria: Sequence[Criterion], pairs: Sequence[Pair]) -> list[float]:
    """Return the geometric mean of each row of the pairwise comparison matrix.

    Two criteria that are not compared are equally important.
    """
    products = {criterion.name: 1.0 for criterion in criteria}
    for pair in pairs:
        if pair.first in products and pair.second in products:
            products[pair.first] *= pair.ratio
            products[pair.second] /= pair.ratio
    return [product ** (1 / len(products)) for product in products.values()]


def weighted_sum(scores: Sequence[float], by: Sequence[float]) -> float:
    return sum(score * weight for score, weight in zip(scores, by, strict=True))


def places(scores: Sequence[float]) -> list[int]:
    """Return each score's place. The highest is 1, and ties share the better place."""
    return [1 + sum(other > score + TIE for other in scores) for score in scores]


def mean_ranks(scores: Sequence[float]) -> list[float]:
    """Return each score's rank. The highest is 1, and ties share the mean of their places."""
    best = places(scores)
    return [place + (best.count(place) - 1) / 2 for place in best]


def spearman(first: Sequence[float], second: Sequence[float]) -> float | None:
    """Return Spearman's rank correlation, or None if either side is all ties."""
    ranks = mean_ranks(first), mean_ranks(second)
    if any(len(set(side)) < 2 for side in ranks):
        return None
    return statistics.correlation(*ranks)


def tipping_weight(leads: Sequence[float], by: Sequence[float], index: int) -> float | None:
    """Return the weight of one criterion at which a rival overtakes the winner, if any.

    `leads` are the winner's scores less the rival's. The other weights keep their proportions.
    """
    others = [n for n in range(len(by)) if n != index]
    rest = weighted_sum([leads[n] for n in others], shares([by[n] for n in others]))
    if not any(by[n] for n in others):
        return None
    if min(rest, leads[index]) > -TIE or abs(rest - leads[index]) < TIE:
        return None
    return min(1.0, max(0.0, rest / (rest - leads[index])))
