"""Simulates a system's pumps on one well, pipe and tank, for any sizes."""

import math
from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass, replace

import numpy as np

from common.engine.arrays import Floats, Ints
from sizing.engine.delivery import Delivery
from sizing.engine.hourly.course import (
    NO_FRICTION,
    Dispatch,
    Friction,
    Supply,
    TankSimulator,
    Totals,
    Trace,
)
from sizing.engine.kinds.base import DispatchedPump, Pump, WeatherPump, Work
from sizing.engine.kinds.sizes import Sizes
from sizing.engine.kinds.windmill import Windmill
from sizing.engine.target import Reliability, Target


@dataclass(frozen=True, eq=False)
class Designs:
    """Many designs of a system: the sizes of each pump and the tank, as parallel arrays."""

    sizes: tuple[Sizes, ...]
    tank_m3: Floats
    bore_mm: Floats | None = None
    """The pipe bore of each design. If None, every design has the layout's bore."""

    @staticmethod
    def every(sizes: tuple[Sizes, ...], tanks_m3: Floats) -> "Designs":
        """Return every combination of the pump sizes and tanks."""
        *rows, tank = np.indices([*map(len, sizes), tanks_m3.size]).reshape(len(sizes) + 1, -1)
        return Designs(tuple(s[r] for s, r in zip(sizes, rows, strict=True)), tanks_m3[tank])

    def __len__(self) -> int:
        return self.tank_m3.size

    def __getitem__(self, which: np.ndarray | list[int]) -> "Designs":
        bore_mm = None if self.bore_mm is None else self.bore_mm[which]
        return Designs(tuple(sizes[which] for sizes in self.sizes), self.tank_m3[which], bore_mm)

    def with_bore(self, bore_mm: float | None) -> "Designs":
        return replace(self, bore_mm=np.full(len(self), bore_mm or 0.0))


@dataclass(frozen=True)
class Layout:
    """A system's pumps and pipe bore, which can be simulated for any designs."""

    pumps: tuple[Pump, ...]
    """The weather-driven ones first."""
    bore_mm: float = 0
    """The pipe's bore. 0 means unknown, and then only the site's stated loss is counted."""

    @property
    def course(self) -> TankSimulator:
        return self.pumps[0].weather.course

    @property
    def weather_pumps(self) -> list[WeatherPump]:
        return [pump for pump in self.pumps if isinstance(pump, WeatherPump)]

    @property
    def dispatched(self) -> DispatchedPump | None:
        return self.pumps[-1] if isinstance(self.pumps[-1], DispatchedPump) else None

    @property
    def delivery(self) -> Delivery:
        return self.pumps[0].needs.delivery

    def bores_mm(self, designs: Designs) -> Floats:
        return np.full(len(designs), self.bore_mm) if designs.bore_mm is None else designs.bore_mm

    def first_bore_mm(self, designs: Designs) -> float:
        return float(next(iter(self.bores_mm(designs)), self.bore_mm))

    def dispatched_through(self, bore_mm: float) -> DispatchedPump | None:
        """Return the dispatched pump, throttled to the well yield after this pipe's friction."""
        pump, well = self.dispatched, self.pumps[0].needs.well
        if not (pump and well.yield_m3_per_hour) or self.friction(bore_mm) is NO_FRICTION:
            return pump
        most = self.delivery.free_flow(well.yield_m3_per_hour, bore_mm, pump.pulse)
        opened = copy(pump)
        opened.needs = replace(pump.needs, well=well.model_copy(update={"yield_m3_per_hour": most}))
        return opened

    def slowed_flow_m3_per_hour(self, design: Designs) -> float | None:
        """Return the dispatched pump's lowest monthly flow, or None if friction has no effect."""
        bore_mm = self.first_bore_mm(design)
        pump, friction = self.dispatched_through(bore_mm), self.friction(bore_mm)
        if pump is None:
            return None
        pumping = self.course.required_m3 > 0
        free = pump.flow_m3_per_hour(design.sizes[-1])[:, 0]
        shares = friction.shares_at(pump.pulse * free)
        well = self.pumps[0].needs.well.yield_m3_per_hour or math.inf
        return min(float((shares * free)[pumping].min()), well) if shares.min() < 1 else None

    def friction(self, bore_mm: float) -> Friction:
        """Return the pipe's friction, or NO_FRICTION if the stated loss already covers it.

        That is so where the well yield limits the flow enough.
        """
        friction = self.delivery.friction(bore_mm)
        most = self.most_peak_m3_per_hour
        return NO_FRICTION if most <= friction.clear_m3_per_hour.min() else friction

    @property
    def most_peak_m3_per_hour(self) -> float:
        """Return the highest possible instantaneous flow: the well yield times the pulse."""
        well = self.pumps[0].needs.well.yield_m3_per_hour or math.inf
        return well * max(pump.pulse for pump in self.pumps)

    def run(self, designs: Designs, dry_spells: bool = False) -> Totals:
        count, well = len(designs), self.pumps[0].needs.well.yield_m3_per_hour
        unmet, lifted, longest = np.empty((12, count)), np.empty((12, count)), np.empty(count)
        bores_mm = self.bores_mm(designs)
        for rows in self._alike(designs):
            supplies, dispatch = self._supplies(designs, rows), self._dispatch(designs, rows)
            tank_m3, friction = designs.tank_m3[rows], self.friction(float(bores_mm[rows[0]]))
            part = self.course.run(supplies, dispatch, tank_m3, well, dry_spells, friction)
            unmet[:, rows], lifted[:, rows] = part.unmet_m3, part.dispatched_m3
            longest[rows] = part.longest_dry_hours
        return Totals(unmet, lifted, longest if dry_spells else None)

    def reliability(self, designs: Designs, target: Target) -> tuple[Reliability, Totals]:
        totals = self.run(designs, target.max_dry_spell_hours is not None)
        return self.course.reliability(totals, designs.tank_m3), totals

    def work(self, designs: Designs, dispatched_m3: Floats) -> tuple[Work, ...]:
        """Return each pump's work, for designs that all have the same bore."""
        work = [p.work(sizes) for p, sizes in zip(self.weather_pumps, designs.sizes, strict=False)]
        if pump := self.dispatched_through(self.first_bore_mm(designs)):
            work.append(pump.work(designs.sizes[-1], dispatched_m3))
        return tuple(work)

    def trace(self, design: Designs) -> Trace:
        row, first = np.zeros(1, dtype=np.int64), self.pumps[0]
        pumps = self._supplies(design, row), self._dispatch(design, row)
        well = first.needs.well.yield_m3_per_hour
        friction = self.friction(self.first_bore_mm(design))
        trace = self.course.trace(*pumps, float(design.tank_m3[0]), well, friction)
        if isinstance(first, Windmill):
            return replace(trace, hub_speed_factor=first.hub_speed_factor(design.sizes[0]))
        return replace(trace, wind_m3=np.broadcast_to(0.0, trace.wind_m3.shape))

    def _alike(self, designs: Designs) -> Iterator[Ints]:
        """Yield the groups of rows with the same weather-driven pumps and pipe.

        Each group is simulated together.
        """
        key = np.zeros(len(designs), dtype=np.int64)
        if designs.bore_mm is not None:
            key += np.unique(designs.bore_mm, return_inverse=True)[1]
        for sizes in designs.sizes[: len(self.weather_pumps)]:
            key = (key << 24) + sizes.variant
        order = np.argsort(key, kind="stable")
        if order.size:
            yield from np.split(order, np.flatnonzero(np.diff(key[order])) + 1)

    def _supplies(self, designs: Designs, rows: Ints) -> list[Supply]:
        return [
            Supply(pump.recent_flow_m3(int(sizes.variant[rows[0]])), sizes.scale[rows], pump.pulse)
            for pump, sizes in zip(self.weather_pumps, designs.sizes, strict=False)
        ]

    def _dispatch(self, designs: Designs, rows: Ints) -> Dispatch | None:
        pump = self.dispatched_through(float(self.bores_mm(designs)[rows[0]]))
        return pump.dispatch(designs.sizes[-1][rows]) if pump else None
