"""Simulates one design, for its figures in a mean year, a poor year and the test years."""

from dataclasses import dataclass, replace
from functools import cached_property
from statistics import NormalDist

import numpy as np

from common.engine.messages import Message, gettext_noop
from economics.engine.systems.comparison import Comparison
from economics.engine.systems.layout import Designs, Layout
from economics.engine.systems.pipes import greatest_loss_m
from economics.engine.systems.plans import UnsizedSystem
from economics.engine.systems.results import SlowRepairs, SystemPump, SystemResult
from economics.engine.systems.shared_pump import with_changeover_switch
from economics.engine.systems.survey import Survey
from sizing.engine.hourly.course import Totals, Trace
from sizing.engine.hourly.hours import Method
from sizing.engine.hourly.simulation import Simulation, simulation_of
from sizing.engine.hourly.solar import YEARLY_SUN_VARIATION_PERCENT
from sizing.engine.hourly.summary import longest_dry_hours, short_and_dry_days
from sizing.engine.target import Reliability

POOR_YEAR_IN = 10
SLOW_REPAIR_DAYS = 46.0
"""The least that piped schemes in rural Kenya wait without a professional service (Foster, Hope
and others, Oxford Smith School)."""
_ROUNDING_PERCENT = 1e-9


def poor_year(comparison: Comparison) -> Comparison:
    """Return the comparison with the wind and sun scaled to the worst year in ten."""
    score = NormalDist().inv_cdf(1 / POOR_YEAR_IN) / 100
    wind = 1 + score * comparison.site.hourly.yearly_wind_variation_percent
    weather = comparison.weather.scaled(wind, 1 + score * YEARLY_SUN_VARIATION_PERCENT)
    return comparison.under(weather, "poor year")


@dataclass(frozen=True)
class Performance:
    """The hour-by-hour performance and the costs of one design."""

    comparison: Comparison
    plan: UnsizedSystem
    design: Designs

    @cached_property
    def _layout(self) -> Layout:
        return self.comparison.layout(self.plan)

    @cached_property
    def _trace(self) -> Trace:
        return self._layout.trace(self.design)

    @cached_property
    def reliability(self) -> Reliability:
        course, trace = self._layout.course, self._trace
        unmet_m3 = course.monthly(trace.unmet_m3)
        figures = course.reliability(Totals(unmet_m3[:, None], unmet_m3, None), self.design.tank_m3)
        shares = np.divide(
            unmet_m3, course.required_m3, out=-np.ones(12), where=course.required_m3 > 0
        )
        return Reliability(
            unmet_percent=_percent(figures.unmet_percent[0]),
            worst_month_percent=_percent(figures.worst_month_percent[0]),
            longest_dry_hours=max(longest_dry_hours(course.demand_m3, r) for r in trace.unmet_m3),
            storage_days=float(figures.storage_days[0]),
            worst_month=int(np.argmax(shares)) + 1,
        )

    @cached_property
    def billed(self) -> Survey:
        """Return the design with its work, in the form that the costing takes."""
        assert self._trace.dispatched_m3 is not None
        last_m3 = self._layout.course.monthly(self._trace.dispatched_m3)
        return Survey(self.design, self._layout.work(self.design, last_m3[:, None]))

    @property
    def water_m3(self) -> float:
        required_m3 = float(self._layout.course.required_m3.sum())
        return required_m3 * (1 - self.reliability.unmet_percent / 100)

    def result(self, poor: Comparison) -> SystemResult:
        course, figures = self._layout.course, self.reliability
        pumped_m3 = [course.monthly(water_m3) for water_m3 in self._trace.by_pump_m3]
        work = self.billed.work
        columns = self.plan.equipment, self._layout.pumps, self.design.sizes, work, pumped_m3
        pumps = tuple(
            SystemPump(
                **vars(pump.design(size)),
                option=each.name,
                technology=each.option.technology,
                owned=each.option.owned,
                held=pump.held,
                pumped_m3=float(water_m3.sum()),
                running_hours=float(its.running_hours[0]),
                energy=float(its.energy[0]),
                downtime_days_per_year=pump.repairs.days_per_year,
                parts=tuple(pump.parts(size)),
            )
            for each, pump, size, its, water_m3 in zip(*columns, strict=True)
        )
        if slowed := self._layout.slowed_flow_m3_per_hour(self.design):
            pumps = (*pumps[:-1], replace(pumps[-1], flow_m3_per_hour=slowed))
        needs, pipe_m = self._layout.pumps[0].needs, self.plan.pipe_m
        new_pipe_m = max(0.0, pipe_m - self.plan.owned.pipe.size)
        hung = any(part.per == "riser_m" for p in pumps if p.setting_depth_m for part in p.parts)
        twice = hung and new_pipe_m >= round(needs.pipe_length_m, 9)
        bill, tank_m3 = self.comparison.bill(self.plan), float(self.design.tank_m3[0])
        return SystemResult(
            name=self.plan.name,
            pumps=with_changeover_switch(self.plan, self._layout, self.design, pumps),
            tank_m3=tank_m3,
            tank_count=bill.tank_count(tank_m3),
            tank_held=self.plan.held_tanks_m3 is not None,
            owned_tank_m3=self.plan.owned.tank.size,
            new_pipe_m=new_pipe_m,
            pipe_in_well_m=needs.pipe_in_well_m if twice else 0,
            pipe_bore_mm=self._layout.first_bore_mm(self.design) or None,
            pipe_loss_m=greatest_loss_m(self._layout, self.design, self._trace),
            storage_days=figures.storage_days,
            costs=bill.costs(self.billed),
            water_m3=self.water_m3,
            unmet_percent=figures.unmet_percent,
            worst_month_percent=figures.worst_month_percent,
            longest_dry_hours=figures.longest_dry_hours,
            short_days=short_and_dry_days(course, self._trace)[0],
            poor_year_unmet_percent=max(self._poor_year_percent(poor), figures.unmet_percent),
        )

    def simulation(self) -> Simulation:
        """Return the full simulation, with the longest dry spell as the target counts it."""
        found = simulation_of(self._layout.course, self._trace, float(self.design.tank_m3[0]))
        longest = self.reliability.longest_dry_hours
        return replace(found, summary=replace(found.summary, longest_dry_hours=longest))

    def _poor_year_percent(self, poor: Comparison) -> float:
        """Return the unmet demand in a poor year.

        With ten years or more, it is the ninth decile. A shorter record is simulated again in a
        poor year's weather.
        """
        weather, course = self.comparison.weather, self._layout.course
        starts, whole = weather.year_starts, weather.whole_years
        unmet_m3 = np.add.reduceat(self._trace.unmet_m3, starts, axis=1)[:, whole]
        by_year = 100 * unmet_m3 / np.add.reduceat(course.demand_m3, starts)[whole]
        # Runs differ as years do only where whole years are made up.
        made_up = weather.hours.basis.method is Method.SYNTHETIC_FROM_MONTHLY
        years = by_year.ravel() if made_up else by_year.mean(axis=0)
        if years.size >= POOR_YEAR_IN:
            return _percent(np.quantile(years, 1 - 1 / POOR_YEAR_IN, method="weibull"))
        if not self._layout.weather_pumps:
            return _percent(years.max(initial=0))
        return _percent(max(_unmet_percent(poor, self.plan, self.design), years.max(initial=0)))

    def slow_repairs(self) -> SlowRepairs | None:
        """Return the design's figures if repairs were slow.

        Returns None if its repairs are already that slow, or its pumps never break down.
        """
        site, pumps = self.comparison.site, self._layout.pumps
        if any(
            (pump.choice.days_per_repair or site.hourly.days_per_repair or 0) >= SLOW_REPAIR_DAYS
            for pump in pumps
        ):
            return None
        if not any(pump.breakdowns_per_year for pump in pumps):
            return None
        hourly = site.hourly.model_copy(update={"days_per_repair": SLOW_REPAIR_DAYS})
        slow = tuple(
            replace(
                each,
                site=each.site.model_copy(update={"hourly": hourly}),
                option=each.option.model_copy(
                    update={
                        "breakdowns_per_year": pump.breakdowns_per_year,
                        "days_per_repair": None,
                    }
                ),
            )
            for each, pump in zip(self.plan.equipment, pumps, strict=True)
        )
        comparison = self.comparison.under(self.comparison.weather, "slow repairs")
        figures = Performance(
            comparison, replace(self.plan, equipment=slow), self.design
        ).reliability
        text = gettext_noop(
            "If each repair took %(repair_days)s, which can happen without a professional repair "
            "service, %(name)s would leave %(unmet_percent)s of the demand unmet."
        )
        values = {"repair_days": SLOW_REPAIR_DAYS, "unmet_percent": figures.unmet_percent}
        message = Message("slow-repairs", text, {"name": self.plan.name, **values})
        return SlowRepairs(
            SLOW_REPAIR_DAYS, figures.unmet_percent, figures.longest_dry_hours, message
        )


def unseen_years_percent(halves: tuple[Comparison, ...], plan: UnsizedSystem) -> float | None:
    """Return the unmet demand when sized on one half of a record and run on the other.

    Both directions are averaged, weighted by their hours.
    """
    shares, hours = [], []
    for sized_on, run_on in zip(halves, reversed(halves), strict=True):
        if (found := sized_on.cheapest(plan)) is not None:
            shares.append(_unmet_percent(run_on, plan, found[0]))
            hours.append(run_on.weather.hours.times.size)
    return _percent(np.average(shares, weights=hours)) if shares else None


def _unmet_percent(comparison: Comparison, plan: UnsizedSystem, design: Designs) -> float:
    layout = comparison.layout(plan)
    return float(100 * layout.run(design).unmet_m3.sum() / layout.course.required_m3.sum())


def _percent(share: float | np.floating) -> float:
    return min(float(share), 100) if share > _ROUNDING_PERCENT else 0.0
