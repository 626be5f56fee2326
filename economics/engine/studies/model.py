"""A site as a function of the inputs that a study varies."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from common.engine.messages import InputError, Problem
from common.engine.moved import forward_moved_names
from economics.engine.appraisal import Appraisal, appraise, appraise_duties
from economics.engine.description import SiteDescription
from economics.engine.studies.changes import Changes, changed
from economics.engine.studies.factors import with_own_lives, with_todays_factors
from economics.engine.studies.outputs import Output, measure_all
from economics.engine.studies.plan import StudyPlan
from economics.engine.studies.sizes import starting_site
from economics.engine.studies.variables import Variable, find_variables, refuse_overlap
from economics.engine.systems.results import SystemResult
from sizing.engine.duty import size_duty
from sizing.engine.pump_choice import PumpChoice
from sizing.engine.record import WindData, month_of

_MOST_REMEMBERED = 500
_WIND = PumpChoice(technology="wind")


@dataclass(frozen=True)
class Point:
    """The results at one point of a study, or the problems that make it impossible."""

    results: list[float]
    appraisal: Appraisal | None = None
    problems: tuple[Problem, ...] = ()
    """Why the point is impossible. Its results are then all NaN."""
    systems: tuple[SystemResult, ...] = ()
    """In their rank. A study of systems has these in place of an appraisal."""

    @property
    def cheapest(self) -> str | None:
        if self.appraisal:
            return next((option.name for option in self.appraisal.ranking), None)
        return next((system.name for system in self.systems if system.ranked), None)


class StudyModel:
    """Calculates a site's results by the handbook's sizes for any values of the inputs."""

    def __init__(
        self, site: SiteDescription, plan: StudyPlan, record: WindData | None = None
    ) -> None:
        """Prepare the study, or raise InputError if the plan does not fit the site."""
        self.plan, self.record = plan, record
        self.site = starting_site(site, plan.sizing)
        keys = (span.key for span in plan.spans)
        self.variables: Sequence[Variable] = find_variables(self.site, appraise(self.site), keys)
        if plan.kind != "tornado":
            refuse_overlap(self.variables)
        self.outputs = [Output.parse(key) for key in plan.outputs]
        self._physical = [variable.physical for variable in self.variables]
        self._sized: dict[tuple[float | None, ...], Appraisal] = {}

    def base(self) -> Point:
        return self.at([None] * len(self.variables))

    def at(self, values: Sequence[float | None]) -> Point:
        """Calculate one point. An input whose value is None keeps the site's value."""
        return self._outcome(self._site_at(values), values)

    def each(self, points: list[list[float]], tick: Callable[[], None]) -> Iterator[Point]:
        """Yield the result at each point, calling `tick` before each calculation."""
        for values in points:
            tick()
            yield self.at(values)

    def _site_at(self, values: Sequence[float | None]) -> SiteDescription | InputError:
        changes: Changes = {}
        for variable, value in zip(self.variables, values, strict=True):
            if value is not None:
                changes |= variable.changes(value)
        try:
            site = changed(self.site, with_own_lives(self.site, changes))
        except InputError as error:
            return error
        return with_todays_factors(self.site, site)

    def _outcome(self, site: SiteDescription | InputError, values: Sequence[float | None]) -> Point:
        try:
            if isinstance(site, InputError):
                raise site
            return self._point(site, values)
        except InputError as error:
            return Point([math.nan] * len(self.outputs), problems=error.problems)

    def _point(self, site: SiteDescription, values: Sequence[float | None]) -> Point:
        physical = tuple(x for x, counts in zip(values, self._physical, strict=True) if counts)
        appraisal = self._appraise(site, physical)
        return Point(measure_all(site, appraisal, self.outputs), appraisal)

    def _appraise(self, site: SiteDescription, physical: tuple[float | None, ...]) -> Appraisal:
        """Appraise the site, reusing the sizes and water of points that differ only in price."""
        if known := self._sized.get(physical):
            return _repriced(site, known)
        if self.plan.method == "hourly":
            from economics.engine.hourly.appraisal import appraise_hourly

            appraisal, _ = appraise_hourly(site, self._record_for(site))
        else:
            appraisal = appraise(site)
        if len(self._sized) >= _MOST_REMEMBERED:
            self._sized.clear()
        self._sized[physical] = appraisal
        return appraisal

    def _record_for(self, site: SiteDescription) -> WindData | None:
        return record_for(site, self.site, self.record)


def record_for(
    site: SiteDescription, today: SiteDescription, record: WindData | None
) -> WindData | None:
    """Return the wind record with each month scaled to the varied site's mean speed."""
    before, after = today.wind.monthly_mean_m_s, site.wind.monthly_mean_m_s
    if record is None or before == after or not record.times.size:
        return record
    by_month = [(new or 0) / old if old else 1 for old, new in zip(before, after, strict=True)]
    factors = np.array(by_month)[month_of(record.times)]
    channels = (replace(c, speed_m_s=c.speed_m_s * factors) for c in record.channels)
    return replace(record, channels=tuple(channels))


def _repriced(site: SiteDescription, known: Appraisal) -> Appraisal:
    wind_duty = size_duty(site, known.design, known.outputs, _WIND)
    duties = {option.name: option.duty for option in known.options}
    priced = appraise_duties(site, known.design, known.outputs, wind_duty, duties)
    return replace(known, options=priced.options)


__getattr__ = forward_moved_names(__name__)
