"""The candidate designs of one system, simulated once and then costed at any prices."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from common.engine.arrays import Floats, Ints
from economics.engine.costs import Costs
from economics.engine.studies.bulk import PriceArrays
from economics.engine.systems.binding import BindingLimits
from economics.engine.systems.comparison import Comparison
from economics.engine.systems.costing import SystemCosting
from economics.engine.systems.equipment import Equipment
from economics.engine.systems.layout import Designs, Layout
from economics.engine.systems.overload import overload_reasons
from economics.engine.systems.performance import Performance
from economics.engine.systems.plans import UnsizedSystem
from economics.engine.systems.results import SystemPump, SystemResult
from economics.engine.systems.survey import Survey
from sizing.engine.kinds.base import Work
from sizing.engine.pump_choice import MILL_SIZES
from sizing.engine.wind_options import with_wind_pump

PISTON = frozenset(MILL_SIZES[1:])
_LEVELS = ("start_level_percent", "stop_level_percent")
_TELLING_POINTS = 32
_CLEARLY = 1.03
_FEW_DESIGNS = 300
_COSTS_AT_ONCE = 50_000


@dataclass(eq=False)
class Candidates:
    """The designs that one system can choose from at a point of a study."""

    comparison: Comparison
    plan: UnsizedSystem
    designs: Designs
    survey: Survey = field(default_factory=lambda: Survey.empty(1))
    """Of the designs, where there is a choice."""
    meet_target: bool = False
    """Whether that is known of them all already."""
    _runs: dict[int, tuple[SystemResult, Survey]] = field(default_factory=dict)

    @staticmethod
    def searched(comparison: Comparison, plan: UnsizedSystem) -> "Candidates":
        """Return the designs that meet the target, or else those that come closest."""
        if len(found := comparison.survey(plan)):
            return Candidates(comparison, plan, found.designs, found, meet_target=True)
        binding = BindingLimits(comparison, plan)
        if len(found := comparison.survey(plan, binding.nearest_target())):
            return Candidates(comparison, plan, found.designs, found)
        return Candidates(comparison, plan, binding.largest())

    @staticmethod
    def built(
        comparison: Comparison, plan: UnsizedSystem, system: SystemResult, varied: list[set[str]]
    ) -> "Candidates | None":
        """Return the single design of `system`, except for the keys that the study varies.

        Returns None if the design cannot work at this site.
        """
        held = replace(plan, equipment=tuple(map(_as_built, plan.equipment, system.pumps, varied)))
        own = comparison.under(comparison.weather, plan.name)
        if models := {pump.model for pump in system.pumps} - {None}:
            entries = tuple(entry for entry in own.market.catalogue if entry.name in models)
            own = replace(own, market=replace(own.market, catalogue=entries))
        pumps = own.layout(held).pumps
        if any(next(pump.obstacles(), None) for pump in pumps):
            return None
        tank_m3, offered = max(system.tank_m3 or 0, plan.owned.tank.size), plan.held_tanks_m3
        if offered is not None and tank_m3 not in offered:
            tank_m3 = offered[-1]
        sizes = tuple(pump.sizes[:1] for pump in pumps)
        bore_mm = comparison.site.water.pipe_bore_mm or system.pipe_bore_mm
        return Candidates(own, held, Designs(sizes, np.array([tank_m3], float)).with_bore(bore_mm))

    @cached_property
    def _layout(self) -> Layout:
        return self.comparison.layout(self.plan)

    def cheapest(self, priced: UnsizedSystem, rate: float) -> SystemResult:
        bill = SystemCosting(priced, self._layout, rate)
        system, billed = self._run(bill.cheapest(self.survey)[0] if self._has_choice else 0)
        return replace(system, costs=bill.costs(billed))

    def cheapest_at(
        self, prices: PriceArrays, plan: UnsizedSystem, owners: Sequence[Equipment]
    ) -> Iterator[SystemResult]:
        """Yield the cheapest design at each set of prices.

        Only the annual cost and the investment are filled in.
        """

        def bill(some: PriceArrays, *shape: int) -> SystemCosting:
            return SystemCosting(some.plan(plan, owners, shape), self._layout, some.rate(shape))

        def costs(some: PriceArrays, survey: Survey) -> Floats:
            shape = len(some), len(survey)
            return np.broadcast_to(bill(some, -1, 1).annual_costs(survey), shape)

        rows = np.zeros(len(prices), dtype=np.int64)
        if self._has_choice:
            kept = np.arange(len(self.survey))
            if kept.size > _FEW_DESIGNS:
                kept = _promising(costs(prices[prices.telling(_TELLING_POINTS)], self.survey))
            # Of equal costs, the smallest tank.
            kept = kept[np.argsort(self.designs.tank_m3[kept], kind="stable")]
            survey, step = self.survey[kept], max(1, _COSTS_AT_ONCE // kept.size)
            for first in range(0, len(prices), step):
                some = slice(first, first + step)
                rows[some] = kept[costs(prices[some], survey).argmin(axis=1)]
        chosen, place = np.unique(rows, return_inverse=True)
        runs = [self._run(row) for row in chosen.tolist()]
        work = (
            Work(*np.hstack([list(vars(billed.work[n]).values()) for _, billed in runs])[:, place])
            for n in range(len(plan.equipment))
        )
        totals = bill(prices, -1).totals(Survey(self.designs[rows], tuple(work)))
        for number, annual, investment in zip(
            place.tolist(), *(column.tolist() for column in totals), strict=True
        ):
            system = runs[number][0]
            unknown = math.nan, math.nan, math.nan, math.nan
            yield replace(system, costs=Costs((), investment, *unknown, annual))

    @property
    def _has_choice(self) -> bool:
        return len(self.survey) > 1

    def _run(self, row: int) -> tuple[SystemResult, Survey]:
        if row not in self._runs:
            self._runs[row] = self._simulated(self.designs[[row]])
        return self._runs[row]

    def _simulated(self, design: Designs) -> tuple[SystemResult, Survey]:
        run = Performance(self.comparison, self.plan, design)
        pumps = tuple(
            SystemPump(**vars(pump.design(size)), option=e.name, technology=e.option.technology)
            for e, pump, size in zip(
                self.plan.equipment, self._layout.pumps, design.sizes, strict=True
            )
        )
        misses = () if self.meet_target else self.comparison.target.misses(run.reliability)
        system = SystemResult(
            self.plan.name,
            pumps,
            (*overload_reasons(pumps[0].option, self._layout, design), *misses),
            tank_m3=float(design.tank_m3[0]),
            water_m3=run.water_m3,
            unmet_percent=run.reliability.unmet_percent,
        )
        return system, run.billed


def _promising(costs: Floats) -> Ints:
    """Return the designs that no single winner clearly beats at every point.

    `costs` is points × designs.
    """
    beaten = np.zeros(costs.shape[1], dtype=bool)
    for winner in np.unique(costs.argmin(axis=1)):
        beaten |= (costs > _CLEARLY * costs[:, [winner]]).all(axis=0)
    return np.flatnonzero(~beaten)


def _as_built(each: Equipment, pump: SystemPump, varied: set[str]) -> Equipment:
    names = {each.kind.SIZE} if each.weather_driven else {each.kind.SIZE, *_LEVELS}
    if each.option.technology != "wind":
        sizes = {name: getattr(pump, name) for name in names - varied}
        if pump.motor_kw and pump.rated_kw and not each.option.flow_m3_per_hour:
            # The share of the generator's rating that its motor takes holds that motor.
            sizes["derating"] = each.option.derating or pump.motor_kw / pump.rated_kw
        return replace(each, option=each.option.model_copy(update=sizes))
    # The same piston against another head has another design wind speed.
    by_piston = pump.cylinder_mm and pump.stroke_mm and "design_wind_speed_m_s" not in varied
    names |= {"cylinder_mm", "stroke_mm"} if by_piston else {"design_wind_speed_m_s"}
    sizes = dict.fromkeys(PISTON - varied) | {n: getattr(pump, n) for n in names - varied}
    count = each.option.count if "count" in varied else pump.count
    keys: dict[str, float | None] = {"count": count}
    if pump.model:
        # The option names the rotor and tower, so that it stays that mill of the catalogue.
        of_model = {n: getattr(pump, n) for n in {"rotor_diameter_m", "hub_height_m"} - varied}
        keys, sizes = keys | of_model, sizes | of_model
    return replace(
        each,
        option=each.option.model_copy(update=keys),
        site=with_wind_pump(each.site, each.site.wind_pump.model_copy(update=sizes)),
    )
