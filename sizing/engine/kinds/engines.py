"""Pumps driven by an engine or from the grid (Van Meel and Smulders 1989, chapter 4).

Beyond the suction limit an engine is a generator, and it or the grid drives a submersible pump.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar, TypeVar

import numpy as np

from common.engine.arrays import Floats, Ints
from common.engine.messages import Message, gettext_noop
from sizing.engine.description import PhysicalSite
from sizing.engine.duty import SMALLEST_ENGINE_KW, Duty, engine_at_full_flow, engine_energy, setting
from sizing.engine.hourly.outages import Outage
from sizing.engine.hydraulics import LIFT_KWH_PER_M3_AND_M, SUCTION_LIMIT_M
from sizing.engine.kinds.base import DispatchedPump, Work
from sizing.engine.kinds.design import PumpDesign
from sizing.engine.kinds.fuel import energy_per_hour, throttled_kw
from sizing.engine.kinds.generators import ENGINES_KW, largest_motor_kw, starting_kw
from sizing.engine.kinds.parts import PumpPart
from sizing.engine.kinds.sizes import Sizes, ladder
from sizing.engine.kinds.submersible import (
    FRAMES,
    MOTOR_EFFICIENCY,
    MOTORS_KW,
    Submersible,
    widest_frame,
)
from sizing.engine.needs import Needs
from sizing.engine.pump_choice import ENGINES, FUELLED, PumpChoice
from sizing.engine.technologies import FACTS

C = TypeVar("C", bound=PumpChoice)
LONGEST_FUEL_SHORTAGE_DAYS = 7
_FUEL_PHASE = 1 / 3
_SHORTEST_USEFUL_DAY_HOURS = 2
"""No engine is tried that would lift the highest day's demand faster than this."""
_ANY_DEPTH_M = 2000.0
_MOTOR_STEP_PERCENT = 6


def with_handbook_engine(choice: C) -> C:
    """Return the choice as an appraisal takes it: one efficiency, at any depth."""
    if choice.technology not in ENGINES:
        return choice
    keys = {"max_suction_m": _ANY_DEPTH_M} if choice.max_suction_m is None else {}
    if not (choice.fuel_l_per_hour or choice.m3_per_l or choice.m3_per_kwh):
        keys["overall_efficiency"] = setting(choice, "overall_efficiency")
    return choice.model_copy(update=keys)


class EnginePump(DispatchedPump):
    """A diesel pump, and the base class of the other engine and grid pumps."""

    SIZE = BASIS = "rated_kw"
    BREAKDOWNS_PER_YEAR: ClassVar[float] = 3
    LARGEST_KW: ClassVar[float] = 150
    """Model-estimated."""
    SUBMERSIBLE = True

    @classmethod
    def stated_size(cls, site: PhysicalSite, choice: PumpChoice) -> float | None:
        """Return its fixed size. A stated flow or fuel use also fixes the size."""
        if not choice.rated_kw and (choice.flow_m3_per_hour or choice.fuel_l_per_hour):
            return cls.handbook_size(site, choice)
        return choice.rated_kw

    @property
    def hours_per_day(self) -> float:
        return self.choice.max_hours_per_day or 24

    @property
    def outages(self) -> tuple[Outage, ...]:
        days = self.choice.no_fuel_days_per_year or 0
        spells = math.ceil(days / LONGEST_FUEL_SHORTAGE_DAYS)
        return self.repairs, Outage(days, spells, _FUEL_PHASE)

    @classmethod
    def riser_depth_m(cls, needs: Needs, choice: PumpChoice) -> float | None:
        """Return the depth of its pump, which is on the ground within the suction limit."""
        deep = needs.greatest_depth_m > SUCTION_LIMIT_M
        return super().riser_depth_m(needs, choice) if deep else None

    @cached_property
    def _depth_m(self) -> float | None:
        return self.riser_depth_m(self.needs, self.choice)

    @cached_property
    def _derating(self) -> float:
        return setting(self.choice, "derating")

    @property
    def _is_generator(self) -> bool:
        return bool(self._depth_m) and self.choice.technology in FUELLED

    def obstacles(self) -> Iterator[Message]:
        yield from super().obstacles()
        if self._depth_m:
            yield from self.submersible(self.sizes[:1]).casing_obstacles(
                self.needs.well.diameter_mm
            )

    @cached_property
    def _useful_kw(self) -> float:
        """The largest scale that is worth a try."""
        each_kw = engine_at_full_flow(self.choice, 1, self.needs.greatest_head_m)[0]
        hours = min(_SHORTEST_USEFUL_DAY_HOURS, self.hours_per_day / 2)
        useful = max(self.needs.highest_m3_per_day / hours, self.weather.course.demand_m3.max())
        useful = min(useful, self.needs.well.yield_m3_per_hour or math.inf)
        return float(min(math.ceil(100 * useful / each_kw) / 100, self.LARGEST_KW))

    def machines(self, step_percent: float) -> Sizes:
        """Return the available sizes.

        A size's scale is the rating that its pump needs, which a generator may exceed.
        """
        stated, smallest = self.stated_size(self.site, self.choice), self._smallest_kw
        if stated and (not self._is_generator or self._pump_is_stated):
            return Sizes.of(stated, stated)
        if self._depth_m:
            return self._with_submersibles(stated, step_percent)
        sold_kw = ENGINES_KW if self.choice.technology in FUELLED else MOTORS_KW
        rated_kw = self._rungs(smallest, self._useful_kw, step_percent, sold_kw)
        return Sizes.of(rated_kw, rated_kw)

    @property
    def _smallest_kw(self) -> float:
        return SMALLEST_ENGINE_KW[self.choice.technology]

    @property
    def _pump_is_stated(self) -> bool:
        choice = self.choice
        return bool(choice.derating or choice.flow_m3_per_hour or choice.fuel_l_per_hour)

    def _rungs(self, low: float, high: float, step_percent: float, sold: Sequence[float]) -> Floats:
        """Return the ratings to try. Catalogue sizes end with the first to reach `high`."""
        high = max(low, high)
        if not self.market.sold_sizes:
            return ladder(low, high, step_percent, 2)
        rungs = np.array([size for size in sold if size >= low])
        rungs = rungs[: rungs.searchsorted(high) + 1]
        steps = np.log(rungs) // math.log1p(step_percent / 100)
        return np.unique([*rungs[np.diff(steps, prepend=-math.inf) > 0], rungs[-1]])

    def _with_submersibles(self, stated: float | None, step_percent: float) -> Sizes:
        """Each motor that passes the casing, with the least supply that starts and runs it."""
        most_kw = math.ceil(100 * self._useful_kw * self._derating) / 100
        if stated:
            most_kw = min(most_kw, stated * self._derating, largest_motor_kw(stated))
        least_kw = min(MOTORS_KW[0], (stated or math.inf) * self._derating)
        motors_kw = self._rungs(
            least_kw, most_kw, max(step_percent, _MOTOR_STEP_PERCENT), MOTORS_KW
        )
        scale = motors_kw / self._derating
        needed_kw = np.maximum(scale, starting_kw(motors_kw) if self._is_generator else 0)
        rated_kw = np.maximum(np.ceil(100 * needed_kw - 1e-6) / 100, self._smallest_kw)
        if self.market.sold_sizes and self._is_generator:
            sold_kw = np.take(ENGINES_KW, np.searchsorted(ENGINES_KW, rated_kw), mode="clip")
            rated_kw = np.maximum(rated_kw, sold_kw)
        machines = Sizes.of(stated or rated_kw, scale)
        able = needed_kw <= (stated or self.LARGEST_KW) * (1 + 1e-9)
        frame = widest_frame(self.needs.well.diameter_mm) or FRAMES[0]
        able &= motors_kw <= frame.most_motor_kw
        able &= self._peak_m3_per_hour(machines) <= frame.most_m3_per_hour
        return machines[able] if able.any() else machines[:1]

    def full_flow_m3_per_hour(self, sizes: Sizes) -> Floats:
        flow = engine_at_full_flow(self.choice, sizes.size, self.heads_m[:, None])[0]
        return np.asarray(flow * sizes.scale / sizes.size)

    def price_classes(self, sizes: Sizes) -> Ints:
        """Distinguish designs by their motor, as one generator may drive several."""
        return np.unique(sizes.scale, return_inverse=True)[1]

    def _peak_m3_per_hour(self, sizes: Sizes) -> Floats:
        pumping = np.array(self.needs.demand_m3_per_day) > 0
        return np.asarray(self.flow_m3_per_hour(sizes)[pumping].max(axis=0))

    @staticmethod
    def _shaft_kw(choice: PumpChoice, scale: Any, head_m: Any) -> Floats:
        """Return the shaft power that its pump takes at full flow."""
        flow = engine_at_full_flow(choice, scale, head_m)[0]
        return np.asarray(
            flow * head_m * LIFT_KWH_PER_M3_AND_M / setting(choice, "pump_efficiency")
        )

    def motors_kw(self, sizes: Sizes) -> Floats:
        shaft_kw = self._shaft_kw(self.choice, sizes.scale, self.needs.greatest_head_m)
        return np.broadcast_to(shaft_kw.round(9) if self._depth_m else 0.0, len(sizes))

    @classmethod
    def handbook_motor_kw(cls, needs: Needs, choice: PumpChoice, duty: Duty) -> float:
        deep = cls.riser_depth_m(needs, choice)
        return float(cls._shaft_kw(choice, duty.size, needs.greatest_head_m)) if deep else 0

    def work(self, sizes: Sizes, lifted_m3: Floats) -> Work:
        flow = self.flow_m3_per_hour(sizes)
        hours = lifted_m3 / flow
        energy = engine_energy(self.choice, lifted_m3, hours, self._energy_per_hour(sizes, flow))
        return Work(hours.sum(axis=0), energy.sum(axis=0), np.zeros(len(sizes)))

    def _energy_per_hour(self, sizes: Sizes, flow_m3_per_hour: Floats) -> Floats:
        """Return the hourly fuel or electricity, as months × designs.

        A stated fuel use or efficiency applies at any load.
        """
        choice, heads_m = self.choice, self.heads_m[:, None]
        full_flow, stated = engine_at_full_flow(choice, sizes.scale, heads_m)
        if choice.fuel_l_per_hour or choice.overall_efficiency:
            return np.asarray(stated)
        full_kw = self._shaft_kw(choice, sizes.scale, heads_m)
        output_kw = throttled_kw(full_kw, flow_m3_per_hour / full_flow)
        if self._is_generator:
            output_kw = output_kw / MOTOR_EFFICIENCY
        return energy_per_hour(choice.technology, sizes.size, output_kw)

    def submersible(self, size: Sizes) -> Submersible:
        flow = super().design(size).flow_m3_per_hour or 0
        motor_kw = float(self.motors_kw(size)[0])
        return Submersible(motor_kw, flow, self.needs.greatest_head_m, self._depth_m)

    def design(self, size: Sizes) -> PumpDesign:
        design = replace(super().design(size), rated_kw=float(size.size[0]))
        if not self._depth_m:
            return design
        motor_kw = float(self.motors_kw(size)[0])
        return replace(design, motor_kw=motor_kw, setting_depth_m=self._depth_m)

    def size_of(self, design: PumpDesign) -> Sizes:
        size = super().size_of(design)
        if not design.motor_kw or self.choice.flow_m3_per_hour:
            return size
        return replace(size, scale=np.array([design.motor_kw / self._derating]))

    def cautions(self, size: Sizes) -> Iterator[Message]:
        motor_kw = float(self.motors_kw(size)[0])
        if self._is_generator and (least_kw := float(starting_kw(motor_kw))) > 1.001 * size.size[0]:
            text = gettext_noop(
                "A generator must supply %(least_kw)s to start a motor of %(motor_kw)s. With this "
                "generator, use a soft starter or a smaller pump."
            )
            yield Message("soft-starter", text, {"least_kw": least_kw, "motor_kw": motor_kw})

    def parts(self, size: Sizes) -> Iterator[PumpPart]:
        if not self._depth_m:
            return
        text = gettext_noop("rated power of %(rated_kw)s")
        if self._is_generator:
            text = gettext_noop("rated at %(rated_kw)s, internally regulated")
        rating = Message("size", text, {"rated_kw": float(size.size[0])})
        key = "generator" if self._is_generator else "switchboard"
        yield PumpPart(key, FACTS[self.choice.technology].supply_name, rating)
        yield from self.submersible(size).parts(gettext_noop("Motor starter"))


class LightEnginePump(EnginePump):
    """A pump driven by a petrol or kerosene engine."""

    BREAKDOWNS_PER_YEAR = 4
    LARGEST_KW = 10


class GridPump(EnginePump):
    """An electric pump that is supplied from the grid."""

    BREAKDOWNS_PER_YEAR = 2
