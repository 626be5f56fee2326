"""A site's hours and demand, as arrays through which many designs can be simulated."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from common.engine.arrays import Floats, Ints
from common.engine.messages import gettext_noop, refusal
from sizing.engine.description import PhysicalSite
from sizing.engine.hourly.hours import HOURS_PER_YEAR, Hours, spans
from sizing.engine.hydraulics import DAYS_IN_MONTH
from sizing.engine.target import Reliability


@dataclass(frozen=True, eq=False)
class Supply:
    """The hourly flow of a weather-driven pump, with its scale in each of several designs."""

    flow_m3: Floats
    """Runs × hours, or one row for all runs, at a scale of 1."""
    scale: Floats
    pulse: float = 1
    """The flow that the pipe's friction goes by ÷ the pumping rate."""


@dataclass(frozen=True, eq=False)
class Dispatch:
    """A pump that the tank's level starts and stops, in each of several designs."""

    flow_m3_per_hour: Floats
    """Months × designs."""
    start_share: Floats
    stop_share: Floats
    hours_per_day: float
    working: Floats
    """1 in each hour in which it can run, and otherwise 0."""
    pulse: float = 1


@dataclass(frozen=True, eq=False)
class Friction:
    """A table of how a pipe's friction reduces its pumps' flow, in each month.

    A pump's free flow is what it delivers without friction.
    """

    clear_m3_per_hour: Floats
    """The free flow up to which it doesn't slow them."""
    middle_m3_per_hour: Floats
    shares: Floats
    """Months × steps of the free flow q that is kept, at even steps of q ÷ (q + middle) to 1."""

    def shares_at(self, free_m3_per_hour: Floats) -> Floats:
        """Return the share that remains of one free flow for each month."""
        steps = np.linspace(0, 1, self.shares.shape[1])
        places = free_m3_per_hour / (free_m3_per_hour + self.middle_m3_per_hour)
        months = zip(places, self.shares, strict=True)
        return np.minimum([np.interp(place, steps, shares) for place, shares in months], 1)

    @cached_property
    def table(self) -> Floats:
        return np.column_stack([self.clear_m3_per_hour, self.middle_m3_per_hour, self.shares])


NO_FRICTION = Friction(np.full(12, math.inf), np.ones(12), np.ones((12, 2)))


@dataclass(frozen=True, eq=False)
class Totals:
    """The volumes of a mean year, as arrays of months × designs."""

    unmet_m3: Floats
    dispatched_m3: Floats
    """At the dispatched pump's free flow, so that it tells how long that ran."""
    longest_dry_hours: Floats | None


@dataclass(frozen=True, eq=False)
class Trace:
    """One design's hourly volumes in m³, as arrays of runs × hours.

    The level is the tank's at the end of the hour.
    """

    wind_m3: Floats
    pumped_m3: Floats
    unmet_m3: Floats
    spilled_m3: Floats
    level_m3: Floats
    by_pump_m3: tuple[Floats, ...] = ()
    hub_speed_factor: float = 1
    dispatched_m3: Floats | None = None
    """As in `Totals`."""


class TankSimulator:
    """Simulates pumps and a tank through a site's hours and demand.

    `first_fill_m3` is the most that the tank holds when a run begins.
    """

    def __init__(self, site: PhysicalSite, hours: Hours, first_fill_m3: float = math.inf) -> None:
        self.hours, self.runs = hours, len(hours.speed_m_s)
        self.daily_demand_m3 = np.array(site.water.demand_m3_per_day)
        self.required_m3 = self.daily_demand_m3 * DAYS_IN_MONTH
        profile = np.array(site.hourly.demand_profile or (1.0,) * 24)
        self.demand_m3 = (
            self.daily_demand_m3[hours.month] * profile[hours.hour_of_day] / profile.sum()
        )
        self.weights = self._weights()
        self._first_fill_m3 = first_fill_m3
        self._stretches = _stretches(hours, self.runs, site.hourly.warm_up_year)
        self._none = np.zeros((1, hours.times.size))

    def _weights(self) -> Floats:
        """Return the factors that turn a month's sum over all runs into a 365-day year's."""
        month = self.hours.month
        drawn = np.bincount(month, self.demand_m3, 12)
        if unseen := (np.flatnonzero((self.required_m3 > 0) & (drawn == 0)) + 1).tolist():
            text = gettext_noop(
                "In %(months)s, the wind record has no readings for the hours in which water is "
                "drawn."
            )
            raise refusal("no-demand-hours", text, "hourly.demand_profile", months=unseen)
        simulated = np.where(drawn > 0, drawn, np.bincount(month, minlength=12))
        whole = np.where(drawn > 0, self.required_m3, 24 * np.array(DAYS_IN_MONTH))
        return np.divide(whole, simulated, out=np.zeros(12), where=simulated > 0) / self.runs

    @cached_property
    def day_starts(self) -> Ints:
        """The first hour of each day."""
        return np.flatnonzero(np.diff(self.hours.times.astype(np.int64) // 24, prepend=-(2**62)))

    @cached_property
    def _clock(self) -> Floats:
        clock = np.zeros((self.demand_m3.size, 3))
        clock[:, 0], clock[self.day_starts, 1] = self.demand_m3, 1
        draws = np.flatnonzero(self.demand_m3)
        clock[draws, 2] = np.diff(draws, prepend=0)
        return clock

    def monthly(self, values: Floats) -> Floats:
        """Sum hourly values into each month of a mean year.

        The values are runs × hours, or one row for all runs.
        """
        totals = np.bincount(self.hours.month, values.sum(axis=0), 12)
        return self.weights * totals * (self.runs / len(values))

    def hours_with_flow(self, flow_m3: Floats) -> float:
        """Count the hours with flow in a mean year, in the months that have demand."""
        return float(self.monthly(np.sign(flow_m3))[self.required_m3 > 0].sum())

    def reliability(self, totals: Totals, tank_m3: Floats) -> Reliability:
        needed = self.required_m3 > 0
        by_month = totals.unmet_m3[needed] / self.required_m3[needed, None]
        return Reliability(
            unmet_percent=100 * totals.unmet_m3.sum(axis=0) / self.required_m3.sum(),
            worst_month_percent=100 * by_month.max(axis=0),
            longest_dry_hours=totals.longest_dry_hours,
            storage_days=tank_m3 / self.daily_demand_m3.max(),
        )

    def run(
        self,
        supplies: Sequence[Supply],
        dispatch: Dispatch | None,
        tank_m3: Floats,
        well_m3_per_hour: float | None,
        dry_spells: bool = False,
        friction: Friction = NO_FRICTION,
    ) -> Totals:
        """Simulate many designs, and return their monthly totals.

        Memory grows with the designs and with the hours, but not with their product.
        """
        from sizing.engine.hourly.loops import run_designs

        results = np.zeros((25, tank_m3.size))
        laid_out = self._laid_out(supplies, dispatch, tank_m3, well_m3_per_hour, dry_spells)
        run_designs(*laid_out, friction.table, results)
        weights = self.weights[:, None]
        longest = results[24] if dry_spells else None
        return Totals(results[:12] * weights, results[12:24] * weights, longest)

    def trace(
        self,
        supplies: Sequence[Supply],
        dispatch: Dispatch | None,
        tank_m3: float,
        well_m3_per_hour: float | None,
        friction: Friction = NO_FRICTION,
    ) -> Trace:
        """Simulate one design, and keep every hour.

        The trace's `wind_m3` is the water of the first weather-driven pump.
        """
        from sizing.engine.hourly.loops import trace_design

        trace = np.empty((7, self.runs, self.demand_m3.size))
        laid_out = self._laid_out(supplies, dispatch, np.array([tank_m3]), well_m3_per_hour, False)
        *weather, designs, flows, working, settings = laid_out
        design = designs.ravel(), flows.ravel()
        trace_design(*weather, *design, working, settings, friction.table, trace)
        by_pump = (*trace[: len(supplies)], *trace[2 : 3 if dispatch else 2])
        pumped_m3, (unmet_m3, spilled_m3, level_m3) = trace[:3].sum(axis=0), trace[3:6]
        return Trace(trace[0], pumped_m3, unmet_m3, spilled_m3, level_m3, by_pump, 1, trace[6])

    def _laid_out(
        self,
        supplies: Sequence[Supply],
        dispatch: Dispatch | None,
        tank_m3: Floats,
        well_m3_per_hour: float | None,
        dry_spells: bool,
    ) -> tuple[np.ndarray, ...]:
        """The arguments that both loops share."""
        series, designs = [self._none, self._none], np.zeros((5, tank_m3.size))
        settings = np.ones(7)
        settings[:4] = well_m3_per_hour or math.inf, self._first_fill_m3, 0, dry_spells
        for place, supply in enumerate(supplies):
            settings[4 + place] = supply.pulse
            series[place], designs[place] = np.ascontiguousarray(supply.flow_m3), supply.scale
        designs[2] = tank_m3
        flows, working = np.zeros((12, tank_m3.size)), self._none[0]
        if dispatch:
            designs[3], designs[4] = dispatch.start_share * tank_m3, dispatch.stop_share * tank_m3
            flows[:], working = dispatch.flow_m3_per_hour, dispatch.working
            settings[2], settings[6] = dispatch.hours_per_day, dispatch.pulse
        return *series, self._clock, self._stretches, designs, flows, working, settings


def _stretches(hours: Hours, runs: int, warm_up_year: bool) -> Ints:
    """Return the ranges of hours that the kernel steps through, in order.

    After a warm-up year, the runs follow one another. Without one, each begins afresh.
    """
    months = [(begin, end, hours.month[begin]) for begin, end in spans(hours.month)]
    year = int(np.searchsorted(hours.times, hours.times[0] + HOURS_PER_YEAR)) if warm_up_year else 0
    warming = [(0, b, min(e, year), month, 0, b == 0) for b, e, month in months if b < year]
    counted = [
        (run, b, e, month, 1, b == 0 and not warm_up_year)
        for run in range(runs)
        for b, e, month in months
    ]
    return np.array(warming + counted, dtype=np.int64)
