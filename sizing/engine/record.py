"""The wind data of a file as measured, with no gap filled and no height corrected."""

import math
from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np

from common.engine.arrays import Floats, Ints, Times
from common.engine.messages import Message

NOMINAL_YEAR = 2001
"""The year that a typical year, or twelve long-term means, is laid on."""
NOMINAL_LEAP_YEAR = 2000
"""Used instead when a typical year has a 29 February."""
STAMP_AT_START, STAMP_AT_MIDDLE, STAMP_AT_END = 0.0, 0.5, 1.0
"""The usual values of `WindData.stamp_position`. A reading of one instant is its own middle."""


def month_of(times: Times) -> Ints:
    """The calendar month of each time, from 0 for January."""
    return times.astype("datetime64[M]").astype(np.int64) % 12


def days_covered(times: Times, step_s: int | None) -> dict[str, str]:
    """The first and last day of sorted times, as ISO dates. Without a step they are months."""
    first, last = times[[0, -1]].astype("datetime64[D]")
    if step_s is None:
        last = (last.astype("datetime64[M]") + 1).astype("datetime64[D]") - 1
    return {"first_day": str(first), "last_day": str(last)}


class Kind(StrEnum):
    """The kind of data that a wind record holds, such as a time series or a distribution."""

    TIME_SERIES = "time_series"
    MONTHLY_MEANS = "monthly_means"
    """One reading a month, stamped on its first day: twelve long-term means, or several years."""
    DISTRIBUTION = "distribution"
    """No stamps and no readings: each channel has `distributions`."""


@dataclass(frozen=True, eq=False)
class Distribution:
    """How often each speed occurs, over the whole year or in one month."""

    edges_m_s: Floats
    """Rising limits of the speed classes, one more than `shares`. Calm may run from 0 to 0."""
    shares: Floats
    """Share of the time in each class, all directions together. They add up to 1."""
    month: int | None = None
    hours: float | None = None
    """The time counted, where the file gives hours."""
    sector_shares: Floats | None = None
    """Share of the time in equal sectors, clockwise from `first_sector_deg`."""
    first_sector_deg: float = 0.0
    """The centre of the first sector."""
    weibull_a_m_s: Floats | None = None
    """Scale in each sector, where the file gives it. The classes are then derived from it."""
    weibull_k: Floats | None = None

    @property
    def midpoints_m_s(self) -> Floats:
        return (self.edges_m_s[:-1] + self.edges_m_s[1:]) / 2

    @property
    def mean_m_s(self) -> float:
        if self.weibull_a_m_s is None or self.weibull_k is None or self.sector_shares is None:
            return float(self.shares @ self.midpoints_m_s)
        gammas = [math.gamma(1 + 1 / k) for k in self.weibull_k]
        return float(self.sector_shares @ (self.weibull_a_m_s * gammas))


@dataclass(frozen=True, eq=False)
class Channel:
    """One anemometer, or one height of a model."""

    label: str
    height_m: float | None
    speed_m_s: Floats = field(default_factory=lambda: np.empty(0))
    """One for each of the record's times, NaN where missing."""
    direction_deg: Floats | None = None
    """Where the wind comes from, 0 up to 360. NaN where missing, calm or variable."""
    distributions: tuple[Distribution, ...] = ()
    """One for the year, or one for each month that the file has."""

    @property
    def readings(self) -> int:
        """How many speeds are valid. A distribution has none."""
        return int(np.count_nonzero(~np.isnan(self.speed_m_s)))

    @property
    def missing(self) -> int:
        """How many rows have no speed. Time steps without a row are not counted."""
        return len(self.speed_m_s) - self.readings

    @property
    def mean_m_s(self) -> float:
        """The plain mean of the valid readings, or the mean of the distribution."""
        if not self.distributions:
            return float(np.nanmean(self.speed_m_s))
        means = [part.mean_m_s for part in self.distributions]
        return float(np.average(means, weights=[part.hours or 1 for part in self.distributions]))


@dataclass(frozen=True, eq=False)
class WindData:
    """The contents of a wind file: its channels, times and location.

    Readers return at least one channel, and every channel has some valid wind.
    """

    format: str
    kind: Kind
    channels: tuple[Channel, ...]
    times: Times = field(default_factory=lambda: np.empty(0, "datetime64[s]"))
    """Sorted `datetime64[s]` in the file's own clock. Stamps may repeat and steps may be absent.

    Hours numbered 1 to 24 are moved to the start of their interval; other stamps are as written.
    """
    step_s: int | None = None
    """The usual time between readings. None for monthly means and distributions."""
    typical_year: bool = False
    """The year in `times` is nominal, so the record overlaps no real period."""
    station: str = ""
    latitude_deg: float | None = None
    longitude_deg: float | None = None
    altitude_m: float | None = None
    utc_offset_hours: float | None = None
    """Of the stamps, which need not be the site's."""
    roughness_m: float | None = None
    measured: bool | None = None
    """False for a model's output, None where the file doesn't tell."""
    irradiance_w_m2: Floats | None = None
    """Global horizontal, as the mean over each step (a whole day or month includes its nights)."""
    temperature_celsius: Floats | None = None
    notes: tuple[Message, ...] = ()
    """Every assumption that the reader made."""
    stamp_position: float = STAMP_AT_START
    """Where each of `times` lies in the interval of its irradiance, as a share of the step."""

    def sunshine_middles_s(self) -> Ints:
        """The middle of each irradiance's interval, in seconds from 1970 on the file's clock."""
        return self.times.astype(np.int64) + round((0.5 - self.stamp_position) * (self.step_s or 0))

    def lowest(self) -> Channel:
        """The first channel at the lowest stated height."""
        return self.nearest(0.0)

    def nearest(self, height_m: float) -> Channel:
        """The channel nearest a height: the lower of two as near, and a stated height if any."""
        stated = [channel for channel in self.channels if channel.height_m is not None]
        return min(
            stated,
            key=lambda channel: (abs((channel.height_m or 0) - height_m), channel.height_m),
            default=self.channels[0],
        )

    def readings(self, channel: Channel | None = None) -> int:
        """Count the valid readings of a channel, by default the lowest."""
        return (channel or self.lowest()).readings

    def missing(self, channel: Channel | None = None) -> int:
        return (channel or self.lowest()).missing

    def mean_m_s(self, channel: Channel | None = None) -> float:
        return (channel or self.lowest()).mean_m_s

    def monthly_mean_m_s(self, channel: Channel | None = None) -> list[float | None]:
        """Return each calendar month's mean speed over all years, or None without readings."""
        channel = channel or self.lowest()
        if channel.distributions:
            means = {part.month: part.mean_m_s for part in channel.distributions}
            return [means.get(month) for month in range(1, 13)]
        return self.monthly_means(channel.speed_m_s)

    def monthly_means(self, values: Floats) -> list[float | None]:
        """Return the monthly means of any series along `times`, such as the irradiance."""
        valid = ~np.isnan(values)
        months = month_of(self.times[valid])
        counts = np.bincount(months, minlength=12)
        sums = np.bincount(months, weights=values[valid], minlength=12)
        return [float(total / n) if n else None for total, n in zip(sums, counts, strict=True)]

    def to_bytes(self) -> bytes:
        from sizing.engine.record_bytes import encode

        return encode(self)

    @staticmethod
    def from_bytes(stored: bytes) -> "WindData":
        from sizing.engine.record_bytes import decode

        return decode(stored)
