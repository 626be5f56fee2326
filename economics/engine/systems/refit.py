"""Advice on repairing an owned wind pump that fails its technical checks."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from common.engine.messages import Message, gettext_noop
from economics.engine.systems.binding import BindingLimits
from economics.engine.systems.comparison import Comparison
from economics.engine.systems.equipment import Equipment
from economics.engine.systems.performance import Performance
from economics.engine.systems.plans import UnsizedSystem, mixes
from economics.engine.systems.results import SystemResult
from sizing.engine.kinds.windmill import Windmill


@dataclass(frozen=True)
class Refit:
    """A change of cylinder and stroke with which an owned wind pump passes its checks."""

    comparison: Comparison
    """A comparison that has not cached the wind pump in its present state."""
    plan: UnsizedSystem
    """The system of the owned wind pump alone."""
    mill: Windmill
    others: Sequence[Equipment]
    """What it could be paired with."""
    result_of: Callable[[Performance, tuple[Message, ...]], SystemResult]

    @cached_property
    def _piston_mm(self) -> tuple[float, float] | None:
        return self.mill.sound_piston_mm()

    @cached_property
    def _plans(self) -> list[UnsizedSystem]:
        """Return the systems of the repaired wind pump: alone, and then in each pair."""
        if self._piston_mm is None:
            return []
        sizes = dict(zip(("cylinder_mm", "stroke_mm"), self._piston_mm, strict=True))
        owned = self.plan.equipment[0].option
        option = owned.model_copy(update={**sizes, "design_wind_speed_m_s": None})
        mended = Equipment.of(self.comparison.site, option)
        return [
            replace(self.plan, equipment=mix)
            for mix in mixes([mended, *self.others])
            if any(each is mended for each in mix)
        ]

    @cached_property
    def systems(self) -> tuple[SystemResult, ...]:
        """Return the repaired wind pump alone, and its cheapest pair if that is better.

        Where no tank makes it meet the target alone, it is shown without a new one.
        """
        if not self._plans:
            return ()
        alone, costs = self._plans[0], list(map(self.comparison.least_cost, self._plans))
        plans = [replace(alone, as_it_stands=costs[0] is None)]
        able = [(cost, n) for n, cost in enumerate(costs) if cost is not None]
        if able and (cheapest := min(able)[1]):
            plans.append(self._plans[cheapest])
        runs = (nearest_run(self.comparison, plan) for plan in plans)
        misses = self.comparison.target.misses
        return tuple(self.result_of(run, tuple(misses(run.reliability))) for run in runs)

    def advice(self, first: SystemResult) -> Iterator[Message]:
        """Yield the advice on the repair, compared with the best-placed system `first`."""
        owned = self.plan.equipment[0]
        name = {"name": owned.name}
        yield Message(
            "unsound",
            gettext_noop("%(name)s fails the technical checks in its present configuration."),
            name,
        )
        yield from self.mill.faults
        if (piston_mm := self._piston_mm) is None:
            text = gettext_noop(
                "No cylinder or stroke in the catalogue would let %(name)s pass the checks, so a "
                "repair would not solve the problem."
            )
            yield Message("no-refit", text, name)
            return
        sizes = {"cylinder_mm": piston_mm[0], "stroke_mm": piston_mm[1]}
        text = gettext_noop(
            "With a cylinder of %(cylinder_mm)s and a stroke of %(stroke_mm)s, it would pass the "
            "checks."
        )
        yield Message("refit", text, sizes)
        yield from self._outcome(first)

    def _outcome(self, first: SystemResult) -> Iterator[Message]:
        overloads = [r for r in self.systems[0].reasons if r.code == "friction-overload"]
        yield from overloads
        if not (self.systems[0].ranked or overloads):
            run = nearest_run(self.comparison, self._plans[0])
            text = gettext_noop(
                "Without a second pump, it would still miss the reliability target: "
                "%(unmet_percent)s of the demand would be unmet, even with a tank of %(tank_m3)s."
            )
            values = {
                "unmet_percent": run.reliability.unmet_percent or 0,
                "tank_m3": float(run.design.tank_m3[0]),
            }
            yield Message("refit-short", text, values)
        if not self.systems[-1].ranked:
            return
        cost, name = self.systems[-1].annual_cost or 0, self.systems[-1].name
        text = gettext_noop(
            "With that repair, %(name)s would meet the reliability target for %(annual_cost)s a "
            "year, which is more than the recommended system costs."
        )
        if not first.ranked or cost < (first.annual_cost or 0):
            text = gettext_noop(
                "With that repair, %(name)s would meet the reliability target for %(annual_cost)s "
                "a year, and would be the cheapest system. To include it in the ranking, enter "
                "that cylinder and stroke for the wind pump, and add their price to its repair "
                "cost."
            )
        currency = self.comparison.site.money.currency if self.comparison.site.money else ""
        yield Message("refit-cost", text, {"name": name, "annual_cost": cost, "currency": currency})


def nearest_run(comparison: Comparison, plan: UnsizedSystem) -> Performance:
    """Simulate the system's cheapest design that meets the target, or else the closest."""
    binding = BindingLimits(comparison, plan)
    found = comparison.cheapest(plan) or comparison.cheapest(plan, binding.nearest_target())
    return Performance(comparison, plan, found[0] if found else binding.largest())
