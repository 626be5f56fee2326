"""A study's plan, and the input values at each of its points."""

import math
from itertools import pairwise
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from common.engine import limits
from common.engine.arrays import Floats
from common.engine.messages import gettext_noop, refusal
from common.engine.moved import forward_moved_names
from common.engine.validation import Part
from economics.engine.studies.sizes import Sizing

LARGEST_END = 1e15
HYPERCUBE_CASES = 2000
"""A larger run is a series of hypercubes this size, so that no worker needs the whole sample."""

Kind = Literal["tornado", "sweep", "risk"]
Method = Literal["monthly", "hourly", "systems"]
Shape = Literal["triangular", "uniform"]


class Span(Part):
    """One input's values: those listed, or from `low` to `high`. A tornado needs only the key."""

    key: str
    values: tuple[float, ...] = ()
    low: float = 0
    high: float = 0
    steps: Annotated[int, Field(ge=1)] = 1
    likeliest: float | None = None
    whole: bool = False

    @property
    def count(self) -> int:
        if self.values:
            return len(self.values)
        return min(self.steps, int(abs(self.high - self.low)) + 1) if self.whole else self.steps

    @property
    def least_step(self) -> float | None:
        """Return the smallest step between neighbouring values, or None for one value."""
        values = sorted(set(self.values)) or self.at(np.arange(min(2, self.count))).tolist()
        return min((abs(b - a) for a, b in pairwise(values)), default=None)

    def at(self, places: np.ndarray) -> Floats:
        if self.values:
            return np.array(self.values)[places]
        return self._rounded(self.low + (self.high - self.low) * places / max(1, self.count - 1))

    def quantiles(self, shares: Floats, shape: Shape) -> Floats:
        # Half a unit on either side gives the end values of a whole number their full share.
        margin = 0.499999 * self.whole
        low, width = self.low - margin, self.high - self.low + 2 * margin
        if shape == "triangular":
            from scipy.stats import triang

            peak = 0.5 if self.likeliest is None else (self.likeliest - low) / width
            shares = triang.ppf(shares, min(max(peak, 0), 1))
        return self._rounded(low + width * shares)

    def _rounded(self, values: Floats) -> Floats:
        """Round away floating-point noise, so that a step of 0.1 is shown exactly."""
        return np.round(values, 0 if self.whole else 10)


class StudyPlan(Part):
    """What a study calculates: its kind, inputs, results, method and sizing."""

    kind: Kind
    spans: tuple[Span, ...]
    outputs: tuple[str, ...]
    """The keys of the results that are kept."""
    method: Method = "monthly"
    sizing: Sizing = "as-given"
    cases: Annotated[int, Field(ge=1)] = 1000
    seed: Annotated[int, Field(ge=0)] = 1
    shape: Shape = "triangular"

    @property
    def counts(self) -> list[int]:
        return [span.count for span in self.spans]

    @property
    def points(self) -> int:
        """Return the number of points of a sweep or a risk study."""
        return self.cases if self.kind == "risk" else math.prod(self.counts)

    def inputs(self, first: int, end: int) -> Floats:
        """Return the input values of a range of points, one row for each point.

        The values do not depend on how the study is divided into blocks.
        """
        if self.kind == "sweep":
            places = np.unravel_index(np.arange(first, end), self.counts)
            return np.column_stack([s.at(p) for s, p in zip(self.spans, places, strict=True)])
        cubes = range(first // HYPERCUBE_CASES, (end - 1) // HYPERCUBE_CASES + 1)
        shares = np.vstack([self._hypercube(number) for number in cubes])
        columns = zip(self.spans, shares[first % HYPERCUBE_CASES :][: end - first].T, strict=True)
        return np.column_stack([span.quantiles(column, self.shape) for span, column in columns])

    def _hypercube(self, number: int) -> Floats:
        from scipy.stats import qmc

        sampler = qmc.LatinHypercube(
            len(self.spans), rng=np.random.default_rng([self.seed, number])
        )
        return np.asarray(
            sampler.random(min(HYPERCUBE_CASES, self.cases - number * HYPERCUBE_CASES))
        )

    @model_validator(mode="after")
    def _check(self) -> Self:
        most = limits.SWEPT_INPUTS if self.kind == "sweep" else limits.STUDY_INPUTS
        if not 1 <= len(self.spans) <= most:
            text = gettext_noop(
                "A study can vary from 1 to %(most)s inputs, but this one has %(count)s."
            )
            raise refusal("input-count", text, "inputs", most=most, count=len(self.spans))
        for span in self.spans:
            if max(abs(span.low), abs(span.high)) > LARGEST_END:
                raise refusal("too-large", gettext_noop("This number is too large."), span.key)
            if span.whole and (span.low % 1 or span.high % 1):
                raise refusal("whole", gettext_noop("This input must be a whole number."), span.key)
        if self.points > limits.STUDY_POINTS:
            text = gettext_noop(
                "This study would have %(count)s points, and the limit is %(most)s. Use fewer "
                "steps or inputs."
            )
            raise refusal(
                "too-many-points", text, "inputs", count=self.points, most=limits.STUDY_POINTS
            )
        for span in self.spans if self.kind == "risk" else ():
            if span.low >= span.high:
                text = gettext_noop("The highest value must be above the lowest.")
                raise refusal("empty-range", text, span.key)
        return self


__getattr__ = forward_moved_names(__name__)
