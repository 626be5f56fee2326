"""The references for a pump's expected output: the weather, the demand, or an engine's work.

The logbook does not say whether a float valve limits the pump, or how much water people really
draw. A yardstick therefore has several patterns of healthy output, which the readings weight.
"""

import operator
from dataclasses import dataclass, fields, replace
from enum import StrEnum
from functools import reduce

import numpy as np

from common.engine.arrays import Flags, Floats
from monitoring.engine.description import Built
from monitoring.engine.stretches import Stretches
from monitoring.engine.supply import (
    ExpectedFlows,
    MonthlyClimate,
    Scatter,
    WindPumpOutputCurve,
    solar_supply,
)

DEMAND = Scatter(0.10, 0.13)
WORK = {
    "running_hours": Scatter(0.05, 0.05),
    "electricity_kwh": Scatter(0.05, 0.05),
    "fuel_l": Scatter(0.14, 0.06),
}
METER = Scatter(0.05, 0.03)
LEVEL_SCATTER = 0.35
"""Of healthy pumps' output about their designs, and of the water drawn about the demand."""
SEASON_MARGIN_DAYS = 15
"""A season without demand may begin or end this far from its month's edge."""
_DEMAND_RATIOS = np.geomspace(0.35, 2.8, 7)
_UNKNOWN_LEVEL_SCATTER = 10.0
_LEAST_WORK = 5
_WORK_STEP = {"running_hours": 0.5, "electricity_kwh": 0.5, "fuel_l": 2}
"""The error of one reading. Fuel may still be in the engine's own tank."""


class Basis(StrEnum):
    """The kinds of information on which an expected output can be based."""

    WIND_METER = "wind-meter"
    WIND_CLIMATE = "wind-climate"
    SUNSHINE = "sunshine"
    WIND_AND_SUN = "wind-and-sun"
    DEMAND = "demand"
    HOURS = "running_hours"
    ELECTRICITY = "electricity_kwh"
    FUEL = "fuel_l"
    OWN_RECORD = "own-record"


@dataclass(frozen=True)
class Patterns:
    """Possible healthy outputs in m³, with a row for each stretch and a column for each pattern."""

    volume: Floats
    variance: Floats
    lasting: Floats
    """The part of its standard deviation that doesn't average out."""
    unchecked: Floats
    """What the design lifts where nothing holds it back."""
    needed: Floats
    """What the design lifts where it stops once the demand is met."""

    def of_rows(self, rows: Flags) -> "Patterns":
        return Patterns(*(getattr(self, field.name)[rows] for field in fields(self)))


@dataclass(frozen=True)
class Yardstick:
    """One reference for a pump's expected output, with its patterns and their weights."""

    basis: Basis
    applies: Flags
    """For each stretch, whether what it rests on was measured."""
    telling: Flags
    """For each stretch, whether a healthy pump would have had to work in it."""
    certain: Flags
    """For each stretch, whether no water at all would be beyond doubt a fault."""
    patterns: Patterns
    weights: Floats
    """The logarithm of each pattern's likelihood before any reading."""
    levels: Floats
    """The logarithm of the factor on each pattern that is expected before any reading."""
    level_scatter: float
    has_design: bool = True
    """Whether it says how much a healthy pump lifts, and not only how that varies."""


def _lesser(one: Floats, other: Floats) -> Floats:
    """Return a smooth minimum of two flows.

    It is a little under both where they are close, because some days then have unmet demand and
    others overflow.
    """
    return np.asarray((one**-3.0 + other**-3.0) ** (-1 / 3))


def _greater(one: Floats, other: Floats) -> Floats:
    return np.asarray(np.cbrt(one**3 + other**3))


class Yardsticks:
    """A factory for the yardsticks of one installation."""

    def __init__(self, built: Built, climate: MonthlyClimate, stretches: Stretches) -> None:
        self._built, self._climate, self._stretches = built, climate, stretches
        self._all = np.ones(stretches.days.size, dtype=bool)
        self._days = np.maximum(stretches.free_days, 1e-3)[:, None]
        self.demand_m3_per_day: Floats | None = None
        self.in_season = self._all
        if climate.demand_m3_per_day:
            by_month = np.array(climate.demand_m3_per_day)
            self.demand_m3_per_day = np.maximum(stretches.month_shares() @ by_month, 1e-6)
            if not by_month.all():
                self.in_season = stretches.month_shares(SEASON_MARGIN_DAYS) @ (by_month == 0) == 0

    def all(self) -> list[Yardstick]:
        """Return the yardsticks, the best first. At least one applies to every stretch."""
        built, stretches = self._built, self._stretches
        sun = [solar_supply(built, self._climate, stretches)] * ("solar" in built.technologies)
        mill = WindPumpOutputCurve(built, self._climate) if "wind" in built.technologies else None
        weather = [*sun, *([mill.by_climate(stretches)] if mill else [])]
        if len(weather) < len(built.technologies):
            by_work = [] if built.second_technology else self._by_work()
            return [*by_work, self._by_demand(weather[0] if weather else None)]
        basis = Basis.SUNSHINE if not mill else Basis.WIND_AND_SUN if sun else Basis.WIND_CLIMATE
        found = [self._by_weather(basis, reduce(operator.add, weather), self._all)]
        if mill and (metered := ~np.isnan(stretches.wind_m_s)).any():
            supply = reduce(operator.add, sun, mill.by_meter(stretches))
            found.insert(0, self._by_weather(basis if sun else Basis.WIND_METER, supply, metered))
        return found

    def _patterns(
        self, flows: Floats, weather: tuple[Floats, Floats], by_demand: Floats, *design: Floats
    ) -> Patterns:
        """Return the flows' patterns. `by_demand` is how far each follows demand, 0 to 1."""
        days, stretches = self._days, self._stretches
        weekly = (METER.weekly**2 + (by_demand * DEMAND.weekly) ** 2) * 7 / days
        lasting = np.sqrt(METER.lasting**2 + (by_demand * DEMAND.lasting) ** 2 + weather[1] ** 2)
        volume = flows * days
        # The tank is fuller at one reading than at another, and the meter is read to a last digit.
        ends = by_demand * ((self._built.tank_m3 or 0) / 4) ** 2 + stretches.meter_step_m3**2 / 6
        variance = volume**2 * (weekly + weather[0] ** 2) + ends
        unchecked, needed = (np.broadcast_to(each * days, volume.shape) for each in design)
        return Patterns(volume, variance, volume * lasting, unchecked, needed)

    def _by_weather(self, basis: Basis, supply: ExpectedFlows, applies: Flags) -> Yardstick:
        """Return a yardstick with each curve unlimited, and limited to each possible demand."""
        demand = self.demand_m3_per_day
        wanted = (supply.usual_m3_per_day * self._all if demand is None else demand)[:, None]
        ratios = np.repeat([1e6, *_DEMAND_RATIOS], supply.m3_per_day.shape[1])
        free, scatter, lasting = (
            np.tile(each, _DEMAND_RATIOS.size + 1)
            for each in (supply.m3_per_day, supply.scatter, supply.lasting)
        )
        flows = _lesser(free, ratios * wanted)
        spread = 2 * np.hypot(scatter, lasting)
        felt = np.log(flows / _lesser(free * np.exp(-spread), ratios * wanted)) / spread
        held = (flows / (ratios * wanted)) ** 3
        needed = free if demand is None else _lesser(free, wanted)
        valved = ratios < 1e6
        apart = np.where(valved, np.log(ratios), 0)
        weights = np.where(valved, -((apart / LEVEL_SCATTER) ** 2) / 4 - np.log(3), 0)
        return Yardstick(
            basis=basis if supply.known else Basis.OWN_RECORD,
            applies=applies,
            telling=applies & supply.pumping_weather & self.in_season,
            certain=applies & supply.surely_pumping_weather & self.in_season,
            patterns=self._patterns(flows, (felt * scatter, felt * lasting), held, free, needed),
            weights=weights,
            levels=-apart / 2,
            level_scatter=LEVEL_SCATTER if supply.known else _UNKNOWN_LEVEL_SCATTER,
            has_design=supply.known,
        )

    def _by_demand(self, weather: ExpectedFlows | None) -> Yardstick:
        """Return the yardstick of an engine that makes up the demand.

        Its partner may lift more than the demand, and the excess overflows.
        """
        known = self.demand_m3_per_day is not None
        wanted = (1.0 * self._all if self.demand_m3_per_day is None else self.demand_m3_per_day)[
            :, None
        ]
        flows, held, none = wanted, np.ones_like(wanted), np.zeros_like(wanted)
        scatters = none, none
        if weather:
            free = weather.m3_per_day[:, :1] * np.array([0, 0.5, 0.75, 1, 1.5])
            flows = _greater(free, wanted)
            held = (wanted / flows) ** 3
            felt = np.sqrt(1 - np.minimum(held, 1))
            scatters = felt * weather.scatter[:, :1], felt * weather.lasting[:, :1]
        if not known:
            usual = np.median(self._stretches.water_m3[:3] / self._stretches.days[:3])
            flows = np.full_like(flows, max(float(usual), 0.1))
        return Yardstick(
            basis=Basis.DEMAND if known else Basis.OWN_RECORD,
            applies=self._all,
            telling=self.in_season,
            certain=self.in_season & known,
            patterns=self._patterns(flows, scatters, held, wanted, wanted),
            weights=np.zeros(flows.shape[1]),
            levels=np.zeros(flows.shape[1]),
            level_scatter=LEVEL_SCATTER if known else _UNKNOWN_LEVEL_SCATTER,
            has_design=known,
        )

    def _by_work(self) -> list[Yardstick]:
        """Return the yardstick of running hours or energy used, whichever was logged more often."""
        stretches = self._stretches
        key = max(WORK, key=lambda key: np.count_nonzero(stretches.work[key] > 0))
        worked = stretches.work[key] >= _LEAST_WORK
        if not worked.any():
            return []
        work = np.where(worked, stretches.work[key], 1)[:, None]
        rated = self._built.flow_m3_per_hour if key == "running_hours" else None
        first = np.flatnonzero(worked)[0]
        volume = work * (rated or max(stretches.water_m3[first], 1) / work[first, 0])
        weekly = WORK[key].weekly ** 2 * 7 / stretches.days[:, None] + (_WORK_STEP[key] / work) ** 2
        variance = volume**2 * weekly + stretches.meter_step_m3**2 / 6
        by_rating = Yardstick(
            basis=Basis(key),
            applies=worked,
            telling=worked,
            certain=worked & self.in_season,
            patterns=Patterns(volume, variance, volume * WORK[key].lasting, volume, volume),
            weights=np.zeros(1),
            levels=np.zeros(1),
            level_scatter=LEVEL_SCATTER,
        )
        unrated = replace(by_rating, level_scatter=_UNKNOWN_LEVEL_SCATTER, has_design=False)
        return [by_rating if rated else unrated]
