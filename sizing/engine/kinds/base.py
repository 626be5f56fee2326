"""The interface of every kind of pump: its sizes, its flow and its billed work."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from common.engine.arrays import Floats, Ints
from common.engine.messages import Message
from common.engine.recent import keep_recent
from sizing.engine.description import PhysicalSite
from sizing.engine.design import design_wind_pump
from sizing.engine.duty import Duty, size_duty
from sizing.engine.hourly.course import Dispatch
from sizing.engine.hourly.outages import Outage
from sizing.engine.hourly.weather import Weather
from sizing.engine.hydraulics import DAYS_PER_YEAR
from sizing.engine.kinds.design import PumpDesign
from sizing.engine.kinds.exclusions import site_obstacles
from sizing.engine.kinds.parts import PumpPart
from sizing.engine.kinds.sizes import Market, Sizes
from sizing.engine.needs import Needs
from sizing.engine.pump_choice import PumpChoice

USUAL_DAYS_PER_REPAIR = 2.0
_MONTHLY_REPAIRS = 12
_BACK_UP_STEP_PERCENT = 80
_KEPT_FLOWS = 16
_USEFUL_SUPPLY = (0.1, 3.5)
"""A weather-driven pump in a pair lifts from the first share of the year's demand to the second
share of its hardest month's."""
TANK_LEVELS_PERCENT = ((5.0, 10.0), (50.0, 70.0), (90.0, 100.0))
"""Start and stop levels. Low ones leave room for free water, and high ones keep a reserve."""


@dataclass(frozen=True, eq=False)
class Work:
    """The billed work of a mean year, for each of several designs."""

    running_hours: Floats
    energy: Floats
    """Litres of fuel, or kWh from the grid."""
    worker_days: Floats


def _days_per_repair(site: PhysicalSite, choice: PumpChoice) -> float | None:
    return choice.days_per_repair or site.hourly.days_per_repair


class Pump(ABC):
    """The base class for one pump option at one site.

    A size that its choice states is fixed, and the search chooses the others.
    """

    SIZE: ClassVar[str]
    """The key of its size in a site file."""
    BASIS: ClassVar[str]
    """What a rate for its size is charged for."""
    BREAKDOWNS_PER_YEAR: ClassVar[float]
    """Model-estimated for every kind, as no published count was found."""
    REPAIR_PHASE: ClassVar[float]
    """Keeps its repairs apart from those of a pump that it may be paired with."""
    SUBMERSIBLE: ClassVar[bool] = False
    """Whether it can drive an electric pump that hangs in the well."""

    def __init__(
        self, site: PhysicalSite, choice: PumpChoice, weather: Weather, market: Market
    ) -> None:
        self.site, self.choice, self.weather, self.market = site, choice, weather, market
        self.needs = Needs.of(site)
        self.heads_m = np.array(self.needs.total_head_m)

    @classmethod
    def describes(cls, site: PhysicalSite, choice: PumpChoice) -> bool:
        """Whether this class simulates the pump, where its technology has several classes."""
        return True

    @classmethod
    def stated_size(cls, site: PhysicalSite, choice: PumpChoice) -> float | None:
        size: float | None = getattr(choice, cls.SIZE)
        return size

    @classmethod
    def handbook_size(cls, site: PhysicalSite, choice: PumpChoice) -> float | None:
        """Return its size by the monthly method, or None if the site lacks the data."""
        duty = size_duty(site, design_wind_pump(site), (), choice)
        return duty.size if duty else None

    @property
    def held(self) -> tuple[str, ...]:
        """Return the keys of the fixed sizes, which are not searched."""
        return (self.SIZE,) if self.stated_size(self.site, self.choice) else ()

    @property
    def pulse(self) -> float:
        """Return the ratio of the flow that sets pipe friction to its pumping rate."""
        return 1

    def obstacles(self) -> Iterator[Message]:
        """Yield each reason why this pump can't be used at the site."""
        return site_obstacles(self.needs, self.choice)

    @property
    @abstractmethod
    def sizes(self) -> Sizes:
        """Return all its possible sizes, in order of count, family and scale."""

    @abstractmethod
    def design(self, size: Sizes) -> PumpDesign:
        """Describe one of its sizes in the terms that a buyer uses."""

    @abstractmethod
    def size_of(self, design: PumpDesign) -> Sizes:
        """Return the size that a design describes. This is the reverse of `design`."""

    def cautions(self, size: Sizes) -> Iterator[Message]:
        """Yield the cautions for the buyer of one of its sizes."""
        return iter(())

    def parts(self, size: Sizes) -> Iterator[PumpPart]:
        """Yield the parts to order for one size. With none, the pump is ordered whole."""
        return iter(())

    def billed(self, sizes: Sizes) -> tuple[Floats, Floats | int]:
        """Return the quantity that its rate applies to, and its count for fixed costs."""
        return sizes.size, 1

    def price_classes(self, sizes: Sizes) -> Ints:
        """Return numbers that distinguish designs of equal size whose prices may differ."""
        return np.zeros(len(sizes), dtype=np.int64)

    def part_quantities(self, sizes: Sizes) -> dict[str, Floats]:
        """Return the total quantity for each of `PART_BASES`, or 0 for a part it lacks."""
        depths_m = np.full(len(sizes), self.riser_depth_m(self.needs, self.choice) or 0.0)
        return {
            "tower_m": sizes.count * self.towers_m(sizes),
            "riser_m": sizes.count * depths_m,
            "motor_kw": sizes.count * self.motors_kw(sizes),
        }

    def towers_m(self, sizes: Sizes) -> Floats:
        return np.zeros(len(sizes))

    def motors_kw(self, sizes: Sizes) -> Floats:
        """Return the motor rating of each electric pump that is bought separately."""
        return np.zeros(len(sizes))

    @classmethod
    def riser_depth_m(cls, needs: Needs, choice: PumpChoice) -> float | None:
        """Return how far below ground the pump hangs.

        A pump with a suction limit stands on the ground.
        """
        return needs.setting_depth_m if choice.max_suction_m is None else None

    @classmethod
    def handbook_motor_kw(cls, needs: Needs, choice: PumpChoice, duty: Duty) -> float:
        """`motors_kw` for the size that the monthly method gives."""
        return 0

    @classmethod
    def _stated_downtime_days(cls, site: PhysicalSite, choice: PumpChoice) -> float | None:
        return choice.downtime_days_per_year

    @classmethod
    def breakdowns_at(cls, site: PhysicalSite, choice: PumpChoice) -> float:
        """How often each pump of this choice breaks down in a year."""
        days, each = cls._stated_downtime_days(site, choice), _days_per_repair(site, choice)
        if choice.breakdowns_per_year is not None:
            return choice.breakdowns_per_year
        return (
            cls.BREAKDOWNS_PER_YEAR if days is None or (days and not each) else days / (each or 1)
        )

    @property
    def days_per_repair(self) -> float | None:
        return _days_per_repair(self.site, self.choice)

    @cached_property
    def breakdowns_per_year(self) -> float:
        return self.breakdowns_at(self.site, self.choice)

    @cached_property
    def repairs(self) -> Outage:
        days = self._stated_downtime_days(self.site, self.choice)
        each = self.days_per_repair
        if self.choice.breakdowns_per_year is not None:
            each, days = each or USUAL_DAYS_PER_REPAIR, None
        if days is None:
            days = min(self.breakdowns_per_year * (each or 0), DAYS_PER_YEAR)
        spells = max(1, round(days / each)) if each else _MONTHLY_REPAIRS
        return Outage(days, spells, self.REPAIR_PHASE)

    @property
    def outages(self) -> tuple[Outage, ...]:
        return (self.repairs,)

    @cached_property
    def working(self) -> Floats:
        """1 in each hour in which it can run, and otherwise 0."""
        hours = self.weather.hours
        working = np.ones(hours.times.size)
        for outage in self.outages:
            if outage.days_per_year:
                working[outage.during(hours)] = 0
        return working


class WeatherPump(Pump):
    """The base class for wind and solar pumps, which run whenever the weather allows."""

    @abstractmethod
    def flow_m3(self, variant: int) -> Floats:
        """Return the flow as runs × hours, at a scale of 1 and with no limit on the well."""

    @abstractmethod
    def rough_sizes(self, step_percent: float) -> Sizes:
        """Return fewer sizes, about `step_percent` apart, for searching a pair of pumps."""

    @cached_property
    def searchable(self) -> bool:
        """Whether its sizes lie close enough for a search to find the least that will do."""
        return not self.held

    @cached_property
    def _recent_flows_m3(self) -> dict[int, Floats]:
        return {}

    def recent_flow_m3(self, variant: int) -> Floats:
        """Return `flow_m3`, cached for the variants that were used most recently."""
        recent = self._recent_flows_m3
        flow_m3 = recent[variant] if variant in recent else self.flow_m3(variant)
        return keep_recent(recent, variant, flow_m3, _KEPT_FLOWS)

    @cached_property
    def _running_hours(self) -> dict[int, float]:
        return {}

    def work(self, sizes: Sizes) -> Work:
        variants, place = np.unique(sizes.variant, return_inverse=True)
        for variant in set(variants.tolist()) - self._running_hours.keys():
            self._running_hours[variant] = self.weather.course.hours_with_flow(
                self.recent_flow_m3(variant)
            )
        hours = np.array([self._running_hours[variant] for variant in variants.tolist()])[place]
        return Work(hours, 0 * hours, 0 * hours)

    def useful_scales(self, variant: int) -> tuple[float, float, float]:
        """Return the least useful scale, the scale that lifts the demand, and the most."""
        course = self.weather.course
        needed = course.required_m3 > 0
        lifted, required = course.monthly(self.flow_m3(variant))[needed], course.required_m3[needed]
        lifted = np.maximum(lifted, 1e-12)
        whole = required.sum() / lifted.sum()
        return _USEFUL_SUPPLY[0] * whole, whole, _USEFUL_SUPPLY[1] * max(required / lifted)

    def useful(self, sizes: Sizes, variant: int) -> Sizes:
        """Select the smallest size, and those whose output is neither tiny nor excessive."""
        if not len(sizes):
            return sizes
        low, _, high = self.useful_scales(variant)
        useful = (sizes.scale >= min(low, sizes.scale.max())) & (sizes.scale <= high)
        return sizes[useful | (sizes.scale == sizes.scale.min())]


class DispatchedPump(Pump):
    """The base class for pumps that the tank's level starts and stops.

    Its variants are the levels at which it starts and stops.
    """

    REPAIR_PHASE = 5 / 6

    @property
    @abstractmethod
    def hours_per_day(self) -> float:
        """Return the most hours that it may run in a day."""

    @abstractmethod
    def machines(self, step_percent: float) -> Sizes:
        """Return the available sizes, about `step_percent` apart."""

    @abstractmethod
    def full_flow_m3_per_hour(self, sizes: Sizes) -> Floats:
        """Return the full flow as months × designs, with no limit on the well."""

    @abstractmethod
    def work(self, sizes: Sizes, lifted_m3: Floats) -> Work:
        """Return the work that is needed to lift this water, given as months × designs."""

    def flow_m3_per_hour(self, sizes: Sizes) -> Floats:
        full = np.broadcast_to(self.full_flow_m3_per_hour(sizes), (12, len(sizes)))
        return np.minimum(full, self.needs.well.yield_m3_per_hour or math.inf)

    @cached_property
    def levels_percent(self) -> Floats:
        start, stop = self.choice.start_level_percent, self.choice.stop_level_percent
        return np.array(TANK_LEVELS_PERCENT if start is None else [(start, stop)])

    @cached_property
    def sizes(self) -> Sizes:
        """Return its sizes as the only pump, when it keeps the tank as full as it can."""
        return self.at_levels(self.machines(4), len(self.levels_percent) - 1)

    @cached_property
    def back_up_machines(self) -> Sizes:
        """Return a few sizes for use as a backup, whose size matters little."""
        machines = self.machines(_BACK_UP_STEP_PERCENT)
        # The largest may lie just above the size before it, which is then left out.
        if len(machines) > 2 and machines.scale[-1] < 1.3 * machines.scale[-2]:
            return machines[[*range(len(machines) - 2), -1]]
        return machines

    @staticmethod
    def at_levels(machines: Sizes, variant: int) -> Sizes:
        return Sizes.of(machines.size, machines.scale, machines.count, variant)

    def dispatch(self, sizes: Sizes) -> Dispatch:
        start, stop = self.levels_percent[sizes.variant].T / 100
        flow = self.flow_m3_per_hour(sizes)
        return Dispatch(flow, start, stop, self.hours_per_day, self.working, self.pulse)

    def design(self, size: Sizes) -> PumpDesign:
        start, stop = self.levels_percent[size.variant[0]].tolist()
        pumping = np.array(self.needs.demand_m3_per_day) > 0
        return PumpDesign(
            count=int(size.count[0]),
            flow_m3_per_hour=float(self.flow_m3_per_hour(size)[pumping].min()),
            max_hours_per_day=self.hours_per_day,
            start_level_percent=start,
            stop_level_percent=stop,
        )

    def size_of(self, design: PumpDesign) -> Sizes:
        levels = [design.start_level_percent, design.stop_level_percent]
        size = getattr(design, self.SIZE)
        return Sizes.of(size, size, design.count, self.levels_percent.tolist().index(levels))
