"""Detecting falls in a pump's output, against its expected output and its own healthy readings.

A finding at one reading never depends on a later reading. The thresholds are model-estimated, and
were tuned on simulated logbooks.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from common.engine.arrays import Flags, Floats, Ints
from monitoring.engine.yardsticks import Yardstick
from sizing.engine.hydraulics import DAYS_PER_YEAR

FALLEN_BELOW = 0.7
FALL_CHANCE = 0.001
"""A fall is named if a healthy pump would read so low less often than this."""
DOUBT_CHANCE = 0.02
WEAK_BELOW = 0.5
"""Of what the design should lift."""
SOUND_FROM = 0.6
MENDED_FROM = 0.85
LEAST_DAYS = 20
"""Of readings, before a pump is compared with its design."""

_LENGTHS = np.array([1, 2, 3, 4, 6, 9, 13, 26, 52])
"""How many of the latest stretches are tested together."""
_CAUTION = np.array([0.002, 0.35, 1])
"""Factors on that chance for one stretch, two, and more. A single one may be misread."""
_DESIGN_LENGTH = 26
_LONG_DAYS = 150
_PRIOR_READINGS = 6
"""The assumed scatter counts for as much as this many readings."""
_VARIANCE_FACTORS = (0.85, 4.0)
"""How far a pump's own readings may narrow or widen the assumed variance."""
_MODEST_DESIGN = 0.8


def _running(values: Floats) -> Floats:
    """Return cumulative totals up to each stretch, starting with a row of zeros."""
    return np.concatenate([np.zeros((1, *values.shape[1:])), np.cumsum(values, axis=0)])


def _deviations(share: Floats | float, scatter: Floats) -> Floats:
    """Return how many standard deviations a share lies from 1.

    Its square root is taken as normally distributed, which allows for calms.
    """
    return np.asarray(2 * (np.sqrt(share) - 1) / scatter)


@dataclass(frozen=True)
class Comparison:
    """The metered and the expected water of some stretches, as numbers or arrays."""

    water_m3: Floats
    expected_m3: Floats
    scatter: Floats
    """The standard deviation of the share, for a healthy pump."""

    @property
    def share(self) -> Floats:
        return self.water_m3 / self.expected_m3

    def is_above(self, share: float, deviations: float) -> Flags:
        return _deviations(self.share / share, self.scatter) > deviations

    def is_below(self, share: float, deviations: float) -> Flags:
        return _deviations(self.share / share, self.scatter) < -deviations


class _Baselines:
    """The estimate of each pattern before each stretch, from the healthy stretches so far."""

    def __init__(self, trend: "Trend", sound: Flags) -> None:
        patterns, yardstick, counted = trend.patterns, trend.yardstick, sound[:, None]
        variances = patterns.variance / patterns.volume**2
        variances = variances + (patterns.lasting / patterns.volume) ** 2
        shares = trend.water_m3[:, None] / (patterns.volume * np.exp(yardstick.levels))
        # What is expected before any reading counts as one reading with a share of 1.
        weights, prior = counted / variances, yardstick.level_scatter**-2
        precision = _running(weights) + prior
        mean = (_running(weights * shares) + prior) / precision
        root = (_running(weights * np.sqrt(shares)) + prior) / precision
        squares = 4 * precision * (mean / root**2 - 1) + _PRIOR_READINGS
        count = _running(counted.astype(float)) + _PRIOR_READINGS
        widths = _running(counted * (np.log(variances * patterns.volume) + yardstick.levels))
        widths = widths + (count - _PRIOR_READINGS) * 2 * np.log(root)
        misfit = widths + count * np.log(squares) + np.log(precision)
        # Neighbouring readings err alike, so each counts as half of one.
        likelihood = yardstick.weights - misfit / 4
        likelihood = np.exp(likelihood - likelihood.max(axis=1, keepdims=True))
        self.weights = likelihood / likelihood.sum(axis=1, keepdims=True)

        years = np.minimum(_running(trend.days * sound) / DAYS_PER_YEAR, 1)[:, None]
        # Slow wear must not drag down a level that has stood for a whole year.
        best = np.maximum.accumulate(np.where(years < 1, 0, mean))
        self.factors = np.maximum(mean, best) * np.exp(yardstick.levels)
        self.scale = np.clip(squares / (count - 2), *_VARIANCE_FACTORS)
        self.level_variance = np.minimum(self.scale / precision, 1)
        # Until all seasons are seen, the level itself has the error of those that were.
        self.lasting_scale = 2 * (1 - years) + years * self.scale


@dataclass(frozen=True)
class Fall:
    """A period of low output. Its positions index the trend's own stretches."""

    start: int
    named: int
    """The stretch whose reading showed it."""
    against_design: bool
    """Whether the pump never did much better."""
    baselines: _Baselines
    mended: int | None = None
    """The first of the stretches that showed it to be over."""
    cleared: int | None = None
    """The last of them."""


class Trend:
    """A pump's output against one yardstick, over the stretches that show its health."""

    def __init__(self, yardstick: Yardstick, rows: Flags, water_m3: Floats, days: Floats) -> None:
        self.yardstick, self.places = yardstick, np.flatnonzero(rows)
        self.patterns = patterns = yardstick.patterns.of_rows(rows)
        self.water_m3, self.days = water_m3[rows], days[rows]
        self._water, self._days = _running(self.water_m3), _running(self.days)
        self._volume, self._variance = _running(patterns.volume), _running(patterns.variance)
        self._lasting = _running(patterns.lasting)
        self._unchecked, self._needed = _running(patterns.unchecked), _running(patterns.needed)
        self.falls: list[Fall] = []
        sound, first, tested = np.ones(self.places.size, dtype=bool), 0, 0
        self._baselines = _Baselines(self, sound)
        while fall := self._first_fall(first, tested):
            self.falls.append(fall := self._with_its_end(fall))
            if fall.mended is None or fall.cleared is None:
                break
            sound[fall.start : fall.mended] = False
            first, tested = fall.mended, fall.cleared + 1
            self._baselines = _Baselines(self, sound)

    def days_between(self, first: int, last: int) -> float:
        return float(self._days[last + 1] - self._days[first])

    def fall_at(self, last: int) -> Fall | None:
        """Return the fall that was detected by this stretch and has not yet ended, if any."""
        named = [fall for fall in self.falls if fall.named <= last]
        return named[-1] if named and (named[-1].cleared or last + 1) > last else None

    def sound_since(self, last: int) -> int:
        return max(
            (f.mended or 0 for f in self.falls if (f.cleared or last + 1) <= last), default=0
        )

    def _baselines_at(self, last: int) -> _Baselines:
        later = (fall.baselines for fall in self.falls if (fall.cleared or last + 1) > last)
        return next(later, self._baselines)

    def _by_pattern(
        self, first: Ints, last: Ints, baselines: _Baselines, learnt: Ints
    ) -> tuple[Floats, Floats]:
        """Return each pattern's volume and relative variance, as known before stretch `learnt`."""
        volume = self._volume[last + 1] - self._volume[first]
        variance = baselines.scale[learnt] * (self._variance[last + 1] - self._variance[first])
        lasting = self._lasting[last + 1] - self._lasting[first]
        variance += baselines.lasting_scale[learnt] * lasting**2
        return volume, variance / volume**2

    def _against_record(
        self, first: Ints, last: Ints, baselines: _Baselines, learnt: Ints
    ) -> tuple[Comparison, Floats]:
        """Compare output with the pump's record, with the chance of a healthy pump being as low."""
        from scipy.special import ndtr

        volume, variance = self._by_pattern(first, last, baselines, learnt)
        expected, weights = volume * baselines.factors[learnt], baselines.weights[learnt]
        scatter = np.sqrt(variance + baselines.level_variance[learnt])
        water = self._water[last + 1] - self._water[first]
        chance = np.sum(weights * ndtr(_deviations(water[..., None] / expected, scatter)), axis=-1)
        mixed = (np.sum(weights * each, axis=-1) for each in (expected, scatter))
        return Comparison(water, *mixed), chance

    def _against_design(
        self, first: Ints, last: Ints, baselines: _Baselines, learnt: Ints
    ) -> Comparison:
        """Compare output with the design's.

        A pump whose output follows the weather has no float valve that could explain low output.
        """
        volume, variance = self._by_pattern(first, last, baselines, learnt)
        unchecked, needed = (
            each[last + 1] - each[first] for each in (self._unchecked, self._needed)
        )
        design = np.where(volume > 0.9 * unchecked, unchecked, needed)
        weights = baselines.weights[learnt]
        return Comparison(
            self._water[last + 1] - self._water[first],
            np.exp(np.sum(weights * np.log(design), axis=-1)),
            np.sum(weights * np.sqrt(variance), axis=-1),
        )

    def against_record(self, first: int, last: int) -> Comparison:
        start = np.asarray(first)
        return self._against_record(start, np.asarray(last), self._baselines_at(last), start)[0]

    def against_design(self, last: int) -> tuple[int, Comparison]:
        """Return the first of the latest healthy stretches, and their output against the design."""
        first, end = max(self.sound_since(last), last + 1 - _DESIGN_LENGTH), np.asarray(last)
        return first, self._against_design(
            np.asarray(first), end, self._baselines_at(last), end + 1
        )

    def during(self, fall: Fall, first: ArrayLike, last: ArrayLike) -> Comparison:
        """Compare output during a fall with what was expected before the fall began."""
        start, end = np.asarray(first), np.asarray(last)
        if fall.against_design:
            return self._against_design(start, end, fall.baselines, np.asarray(fall.named + 1))
        return self._against_record(start, end, fall.baselines, np.asarray(fall.start))[0]

    def doubted_from(self, last: int) -> int | None:
        """Return the start of a possible fall that it is too early to confirm, if any."""
        firsts = np.maximum(last + 1 - _LENGTHS, self.sound_since(last))
        baselines = self._baselines_at(last)
        found, chance = self._against_record(firsts, np.asarray(last), baselines, firsts)
        chance = np.where((found.share < FALLEN_BELOW) & (firsts > 0), chance, 1)
        return int(firsts[chance.argmin()]) if chance.min() < DOUBT_CHANCE else None

    def _first_fall(self, first: int, tested: int) -> Fall | None:
        baselines, lasts = self._baselines, np.arange(tested, self.places.size)
        firsts = np.maximum(lasts[:, None] + 1 - _LENGTHS, first)
        found, chance = self._against_record(firsts, lasts[:, None], baselines, firsts)
        chance = np.where((found.share < FALLEN_BELOW) & (firsts > 0), chance, 1)
        counts = np.minimum(lasts[:, None] + 1 - firsts, _CAUTION.size)
        fallen = (chance < FALL_CHANCE * _CAUTION[counts - 1]).any(axis=1)
        since = np.maximum(lasts + 1 - _DESIGN_LENGTH, first)
        weak = self._is_weak(since, lasts) & self.yardstick.has_design
        if not (fallen | weak).any():
            return None
        at = int(np.argmax(fallen | weak))
        if not fallen[at]:
            return Fall(int(since[at]), int(lasts[at]), True, baselines)
        return Fall(self._likeliest_start(first, int(lasts[at])), int(lasts[at]), False, baselines)

    def _is_weak(self, first: Ints, last: Ints) -> Flags:
        """Return where output is surely under half the design, or long under half the need."""
        found = self._against_design(first, last, self._baselines, last + 1)
        days = self._days[last + 1] - self._days[first]
        needed_m3 = (self._needed[last + 1] - self._needed[first]).min(axis=1)
        is_long = (days >= _LONG_DAYS) | (last + 1 - first == _DESIGN_LENGTH)
        surely = found.is_below(WEAK_BELOW, 1.5) & (days >= LEAST_DAYS)
        return surely | (is_long & (found.water_m3 < WEAK_BELOW * needed_m3))

    def _likeliest_start(self, first: int, last: int) -> int:
        firsts = np.arange(max(first, 1, last + 1 - _LENGTHS[-1]), last + 1)
        found = self._against_record(firsts, np.asarray(last), self._baselines, firsts)[0]
        deviations = np.where(
            found.share < FALLEN_BELOW, _deviations(found.share, found.scatter), 0
        )
        return int(firsts[deviations.argmin()])

    def is_low(self, fall: Fall, found: Comparison) -> Flags:
        return found.share < MENDED_FROM * (_MODEST_DESIGN if fall.against_design else 1)

    def _with_its_end(self, fall: Fall) -> Fall:
        lasts = np.arange(fall.named + 1, self.places.size)[:, None]
        firsts = np.maximum(lasts + 1 - _LENGTHS[:-2], fall.named + 1)
        found = self.during(fall, firsts, lasts)
        half = 0.5 * (_MODEST_DESIGN if fall.against_design else 1)
        mended = ~self.is_low(fall, found) & found.is_above(half, 2.5)
        if not mended.any():
            return fall
        at, length = np.argwhere(mended)[0]
        ends = int(firsts[at, length]), int(lasts[at, 0])
        return Fall(fall.start, fall.named, fall.against_design, fall.baselines, *ends)
