"""The hourly wind, irradiance and demand that all of a site's systems are simulated with."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from common.engine.arrays import Ints
from sizing.engine.description import PhysicalSite
from sizing.engine.hourly.course import TankSimulator
from sizing.engine.hourly.hours import Hours
from sizing.engine.hourly.solar import Sunshine, site_sunshine
from sizing.engine.hourly.source import site_hours
from sizing.engine.record import WindData

_WHOLE_YEAR_SHARE = 0.8
"""A year with gaps counts as one if this share of its demand was simulated."""


@dataclass(frozen=True, eq=False)
class Weather:
    """A site's hourly wind and irradiance, with ways to take parts of the record."""

    site: PhysicalSite
    hours: Hours
    sunshine: Sunshine | None
    first_fill_m3: float = math.inf

    @staticmethod
    def of(site: PhysicalSite, data: WindData | None, first_fill_m3: float) -> "Weather":
        hours = site_hours(site, data)
        return Weather(site, hours, site_sunshine(site, hours, data), first_fill_m3)

    @cached_property
    def course(self) -> TankSimulator:
        return TankSimulator(self.site, self.hours, self.first_fill_m3)

    def scaled(self, wind: float = 1, sun: float = 1) -> "Weather":
        """The same hours, with all their wind or sunshine multiplied."""
        sunshine = self.sunshine and replace(
            self.sunshine, on_array_w_m2=sun * self.sunshine.on_array_w_m2
        )
        other = replace(self, hours=self.hours.scaled(wind), sunshine=sunshine)
        vars(other)["course"] = self.course
        return other

    @cached_property
    def year_starts(self) -> Ints:
        """The first hour of each twelve months, counted from the first month."""
        months = self.hours.times.astype("datetime64[M]").astype(np.int64)
        return np.flatnonzero(np.diff((months - months[0]) // 12, prepend=-1))

    @cached_property
    def whole_years(self) -> Ints:
        """Which of `year_starts` begin a year with few gaps."""
        drawn = np.add.reduceat(self.course.demand_m3, self.year_starts)
        return np.flatnonzero(drawn >= _WHOLE_YEAR_SHARE * self.course.required_m3.sum())

    @cached_property
    def halves(self) -> tuple["Weather", ...]:
        """The earlier and the later years of a record, or nothing if it has under two."""
        if self.whole_years.size < 2:
            return ()
        middle = int(self.year_starts[self.whole_years[self.whole_years.size // 2]])
        parts = self._part(slice(middle)), self._part(slice(middle, None))
        return parts if all(map(self._has_every_month, parts)) else ()

    @cached_property
    def middling_year(self) -> "Weather":
        """Return the year of median wind, for a quick search.

        If no year has every month, return the whole weather.
        """
        edges, speeds = [*self.year_starts, self.hours.times.size], self.hours.speed_m_s
        years = [slice(edges[year], edges[year + 1]) for year in self.whole_years]
        years = [year for year in years if self._has_every_month(self._part(year))]
        pairs = [(run, year) for run in range(len(speeds)) for year in years]
        if len(pairs) < 2:
            return self
        run, year = sorted(pairs, key=lambda pair: speeds[pair].mean())[len(pairs) // 2]
        part = self._part(year)
        hours = Hours(part.hours.times, speeds[[run], year], replace(part.hours.basis, runs=1))
        sunshine = part.sunshine
        if sunshine and len(sunshine.on_array_w_m2) > 1:
            sunshine = replace(sunshine, on_array_w_m2=sunshine.on_array_w_m2[[run]])
        return replace(part, hours=hours, sunshine=sunshine)

    def _part(self, within: slice) -> "Weather":
        times, speeds = self.hours.times[within], self.hours.speed_m_s[:, within].copy()
        sunshine = self.sunshine and replace(
            self.sunshine, on_array_w_m2=self.sunshine.on_array_w_m2[:, within]
        )
        hours = Hours(times, speeds, replace(self.hours.basis, hours=times.size))
        return replace(self, hours=hours, sunshine=sunshine)

    def _has_every_month(self, part: "Weather") -> bool:
        drawing = np.isin(self.hours.times, part.hours.times) & (self.course.demand_m3 > 0)
        seen = np.bincount(self.hours.month[drawing], minlength=12) > 0
        return bool(seen[self.course.required_m3 > 0].all())
