"""A site's hours, demand and kind of pump, laid out so that many sizes can be run through them."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from projects.engine.arrays import Floats, Ints
from projects.engine.messages import gettext_noop, refusal
from sizing.engine.description import PhysicalSite
from sizing.engine.design import Design
from sizing.engine.hourly.hours import HOURS_PER_YEAR, Hours, spans
from sizing.engine.hydraulics import DAYS_IN_MONTH
from sizing.engine.machine import Machine, build_machine
from sizing.engine.running import RUNAWAY_RATIO

_CHUNK = 4096
"""Designs whose monthly curves are held in memory at once."""


@dataclass(frozen=True, eq=False)
class Sizes:
    """Designs, as arrays of one length. A rotor or an array of 0 isn't there."""

    rotor_diameter_m: Floats
    design_wind_speed_m_s: Floats
    tank_m3: Floats
    peak_wp: Floats

    @staticmethod
    def of(
        rotor_diameter_m: ArrayLike = 0,
        design_wind_speed_m_s: ArrayLike = 1,
        tank_m3: ArrayLike = 0,
        peak_wp: ArrayLike = 0,
    ) -> "Sizes":
        """The arguments broadcast."""
        columns = np.broadcast_arrays(rotor_diameter_m, design_wind_speed_m_s, tank_m3, peak_wp)
        return Sizes(*(np.array(column, dtype=float).ravel() for column in columns))

    def __len__(self) -> int:
        return self.tank_m3.size

    def __getitem__(self, which: slice | np.ndarray | list[int]) -> "Sizes":
        return Sizes(*(column[which] for column in vars(self).values()))


@dataclass(frozen=True, eq=False)
class Outcomes:
    """Yearly means, with a column for each design."""

    unmet_m3: Floats
    """A row for each month."""
    unmet_percent: Floats
    worst_month_percent: Floats
    running_hours: Floats
    """Of the wind pump, in the months with demand."""


@dataclass(frozen=True, eq=False)
class Trace:
    """One design's runs × hours, in m³. The level is the tank's at the end of the hour."""

    wind_m3: Floats
    pumped_m3: Floats
    unmet_m3: Floats
    spilled_m3: Floats
    level_m3: Floats


class System:
    """`sun` is what one peak watt of solar pump lifts in each hour, in m³."""

    def __init__(
        self, site: PhysicalSite, design: Design, hours: Hours, sun: Floats | None = None
    ) -> None:
        self.hours = hours
        self.hub_speed_m_s = hours.speed_m_s * design.hub_speed_factor
        self.demand_m3 = _demand_m3(site, hours)
        self.daily_demand_m3 = np.array(site.water.demand_m3_per_day)
        self.required_m3 = self.daily_demand_m3 * DAYS_IN_MONTH
        self.weights = self._weights()
        # A machine of 1 m and 1 m/s, which `_curves` scales to each design.
        self._unit = build_machine(
            site, replace(design, rotor_diameter_m=1, design_wind_speed_m_s=1)
        )
        self._ceiling_m3 = float(self._unit.ceiling_m3_per_day / 24)
        felt_m_s = np.where(_broken_down(site, self._unit, hours), 0, self.hub_speed_m_s)
        self._weather = _weather(self._unit, felt_m_s, sun)
        self._stretches = _stretches(hours, site.hourly.warm_up_year)

    def _weights(self) -> Floats:
        """What turns a month's sum over all runs and years into that month of a 365-day year."""
        month = self.hours.month
        drawn = np.bincount(month, self.demand_m3, 12)
        if unseen := (np.flatnonzero((self.required_m3 > 0) & (drawn == 0)) + 1).tolist():
            text = gettext_noop("In %(months)s the record has no hour in which water is drawn.")
            raise refusal("no-demand-hours", text, "hourly.demand_profile", months=unseen)
        simulated = np.where(drawn > 0, drawn, np.bincount(month, minlength=12))
        whole = np.where(drawn > 0, self.required_m3, 24 * np.array(DAYS_IN_MONTH))
        weights = np.divide(whole, simulated, out=np.zeros(12), where=simulated > 0)
        return weights / len(self.hub_speed_m_s)

    def monthly(self, values: Floats) -> Floats:
        """Runs × hours, as the totals of each month of a mean year."""
        return self.weights * np.bincount(self.hours.month, values.sum(axis=0), 12)

    def run(self, sizes: Sizes) -> Outcomes:
        """Memory grows with the designs and with the hours, but not with their product."""
        from sizing.engine.hourly.kernel import run_batch

        unmet_m3, running_hours = np.empty((12, len(sizes))), np.empty(len(sizes))
        needed = self.required_m3 > 0
        for first in range(0, len(sizes), _CHUNK):
            chunk = slice(first, first + _CHUNK)
            part = sizes[chunk]
            unmet, worked = np.zeros((2, 12, len(part)))
            course = self._weather, self.demand_m3, self._stretches, self._curves(part)
            run_batch(*course, part.peak_wp, part.tank_m3, self._ceiling_m3, unmet, worked)
            unmet_m3[:, chunk] = unmet * self.weights[:, None]
            running_hours[chunk] = (worked * (self.weights * needed)[:, None]).sum(axis=0)
        return self.outcomes(unmet_m3, running_hours)

    def outcomes(self, unmet_m3: Floats, running_hours: Floats) -> Outcomes:
        needed = self.required_m3 > 0
        return Outcomes(
            unmet_m3=unmet_m3,
            unmet_percent=100 * unmet_m3.sum(axis=0) / self.required_m3.sum(),
            worst_month_percent=100 * (unmet_m3[needed] / self.required_m3[needed, None]).max(0),
            running_hours=running_hours,
        )

    def trace(self, size: Sizes) -> Trace:
        from sizing.engine.hourly.kernel import run_one

        trace = np.empty((5, *self.hub_speed_m_s.shape))
        curve = np.ascontiguousarray(self._curves(size)[:, :, 0])
        course = self._weather, self.demand_m3, self._stretches, curve
        run_one(*course, size.peak_wp[0], size.tank_m3[0], self._ceiling_m3, trace)
        return Trace(*trace)

    def _curves(self, sizes: Sizes) -> Floats:
        """Gain, drag, most, stop and start. The flow is gain × push − drag × hold, up to most."""
        unit, ratio = self._unit, sizes.design_wind_speed_m_s
        curves = np.empty((5, 12, len(sizes)))
        if unit.own_curve:
            curves[0], curves[1], curves[2] = sizes.rotor_diameter_m > 0, 0, np.inf
            curves[3], curves[4] = unit.stop_m_s, unit.start_m_s
            return curves
        speed = unit.design_speed_m_s * ratio
        flow = unit.design_flow_m3_per_day / 24 * (sizes.rotor_diameter_m**2 * ratio**3)
        if unit.piston:
            curves[0], curves[1] = RUNAWAY_RATIO * flow / speed, (RUNAWAY_RATIO - 1) * flow * speed
            curves[2] = np.inf
        else:
            curves[0], curves[1], curves[2] = 3 * flow / speed, 2 * flow, flow
        curves[3], curves[4] = unit.stop_m_s * ratio, unit.start_m_s * ratio
        return curves


def _weather(machine: Machine, speed_m_s: Floats, sun: Floats | None) -> Floats:
    """The part of the machine's curve that is the same for every size."""
    weather = np.zeros((*speed_m_s.shape, 4))
    felt_m_s = np.minimum(speed_m_s, machine.rated_m_s)
    if machine.own_curve:
        speeds, flows_m3_per_hour = zip(*machine.own_curve, strict=True)
        weather[..., 1] = np.interp(felt_m_s, speeds, flows_m3_per_hour, left=0)
    else:
        weather[..., 1] = felt_m_s
        weather[..., 2] = 1 / np.maximum(felt_m_s, 1e-9) if machine.piston else 1
    weather[speed_m_s > machine.cut_out_m_s] = 0
    weather[..., 0] = speed_m_s
    weather[..., 3] = 0 if sun is None else sun
    return weather


def _demand_m3(site: PhysicalSite, hours: Hours) -> Floats:
    profile = np.array(site.hourly.demand_profile or (1.0,) * 24)
    daily_m3 = np.array(site.water.demand_m3_per_day)[hours.month]
    return daily_m3 * profile[hours.hour_of_day] / profile.sum()


def _broken_down(site: PhysicalSite, machine: Machine, hours: Hours) -> np.ndarray:
    """Evenly spaced repairs: twelve a year, unless their length is given."""
    share = 1 - machine.working_share
    if not share:
        return np.zeros(hours.times.size, dtype=bool)
    days = site.hourly.days_per_repair
    repairs = max(1, round(365 * share / days)) if days else 12
    since_new_year = (hours.times - hours.times.astype("datetime64[Y]")).astype(np.int64)
    phase = (since_new_year + 0.5) * repairs / HOURS_PER_YEAR % 1
    return np.abs(phase - 0.5) < share / 2


def _stretches(hours: Hours, warm_up_year: bool) -> Ints:
    counted = [(begin, end, hours.month[begin], 1) for begin, end in spans(hours.month)]
    year = int(np.searchsorted(hours.times, hours.times[0] + HOURS_PER_YEAR)) if warm_up_year else 0
    warming = [(begin, min(end, year), m, 0) for begin, end, m, _ in counted if begin < year]
    return np.array(warming + counted, dtype=np.int64)
