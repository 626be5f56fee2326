"""Finds why a system misses the target, by removing each of its limits in turn."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

import numpy as np

from common.engine.messages import Message, gettext_noop
from economics.engine.systems.comparison import Comparison
from economics.engine.systems.equipment import Equipment
from economics.engine.systems.layout import Designs, Layout
from economics.engine.systems.plans import UnsizedSystem
from economics.engine.systems.survey import largest_designs
from sizing.engine.description import LARGEST_TANK_DAYS
from sizing.engine.kinds.base import Pump
from sizing.engine.target import Reliability, Target

_WITHOUT_LIMIT = 1000
"""Times the largest size."""
_NEAR_ENOUGH_POINTS = 0.5
_SENSIBLE_DAYS = 7
"""The most storage of a design that is shown only to say how close it comes."""

_HELD_TOO_SMALL = {
    "rotor_diameter_m": gettext_noop(
        "%(name)s is too small, with a rotor of %(rotor_diameter_m)s."
    ),
    "peak_wp": gettext_noop("%(name)s is too small, with a solar array of %(peak_wp)s."),
    "rated_kw": gettext_noop("%(name)s is too small, with a flow of %(flow_m3_per_hour)s."),
    "count": gettext_noop(
        "%(name)s delivers too little water, and the number of pumps at this site is limited to "
        "%(count)s."
    ),
}
_LARGEST_TOO_SMALL = _HELD_TOO_SMALL | {
    "rotor_diameter_m": gettext_noop(
        "%(name)s delivers too little water in this wind, even with the largest rotors: %(count)s "
        "× %(rotor_diameter_m)s."
    ),
    "peak_wp": gettext_noop(
        "%(name)s delivers too little water, even with a solar array of %(peak_wp)s."
    ),
    "rated_kw": gettext_noop(
        "%(name)s delivers too little water, even with a rated power of %(rated_kw)s."
    ),
}


@dataclass(frozen=True)
class BindingLimits:
    """The limits that keep one system from meeting the reliability target."""

    comparison: Comparison
    plan: UnsizedSystem

    def reasons(self) -> Iterator[Message]:
        """Yield each limit whose removal would be enough, or else the smallest such set."""
        if too_little := self._too_little_storage():
            yield too_little
        if self._reaches(()):
            return
        limits = self._limits()
        binding = [name for name in limits if self._reaches([name])]
        if not binding and self._reaches(limits):
            binding = list(limits)
            for name in reversed(limits):
                if self._reaches(rest := [other for other in binding if other != name]):
                    binding = rest
        elif len(binding) > 1:
            # Nothing larger is made, so that is no advice beside a limit that can be changed.
            binding = [name for name in binding if name != "largest"]
        for name in binding:
            yield from limits[name]
        if not binding:
            text = gettext_noop(
                "The periods without wind or sun are too long for any size of pump and tank."
            )
            yield Message("weather", text)

    def nearest_target(self) -> Target:
        """Return about the strictest target that the system meets at a sensible size."""
        target, layout = self.comparison.target, self.comparison.layout(self.plan)
        storage = self.comparison.tanks(self.plan, target)
        storage = replace(storage, most_m3=min(storage.most_m3, _SENSIBLE_DAYS * storage.day_m3))
        figures = layout.reliability(largest_designs(layout, storage, sensible=True), target)[0]
        storage_days = min(target.min_storage_days, float(figures.storage_days[0]))
        if self._too_little_storage() and self._reaches(()):
            return replace(target, min_storage_days=storage_days)
        nearest = round(1.05 * float(figures.unmet_percent.min()) + _NEAR_ENOUGH_POINTS, 2)
        return Target(min(max(target.max_unmet_percent, nearest), 100), None, None, storage_days)

    def largest(self) -> Designs:
        """Return the design with the least unmet demand."""
        layout, designs = self._case(())
        return designs[[int(np.argmin(layout.run(designs).unmet_m3.sum(axis=0)))]]

    @property
    def _held_tank_m3(self) -> float | None:
        return None if self.plan.held_tanks_m3 is None else self.plan.held_tanks_m3[-1]

    @property
    def _narrow_pipe_mm(self) -> float:
        """Return the pipe's bore if it is fixed below an ample bore, and otherwise 0."""
        bore_mm = self.comparison.layout(self.plan).bore_mm
        return (
            bore_mm if bore_mm < max(self.comparison.useful_bores_mm(self.plan), default=0) else 0
        )

    @property
    def _lacks_tank_price(self) -> bool:
        tanks = [each.tank for each in self.plan.equipment]
        stated = any(each.option.tank_m3 is not None for each in self.plan.equipment)
        return not stated and not any(tank.components or tank.size_m3 for tank in tanks)

    def _tank_limit(self) -> Message:
        if self._held_tank_m3 is None:
            most_m3 = self.comparison.tanks(self.plan, self.comparison.target).most_m3
            text = gettext_noop("The tank would have to be larger than the limit of %(tank_m3)s.")
            return Message("tank-limit", text, {"tank_m3": most_m3})
        if self._lacks_tank_price:
            return Message(
                "no-tank-price",
                gettext_noop("This system needs a tank, but it has no price for a tank."),
            )
        if not self._held_tank_m3:
            return Message(
                "no-tank", gettext_noop("This system needs a tank, but its inputs allow no tank.")
            )
        text = gettext_noop("The tank size is fixed at %(tank_m3)s, which is too small.")
        return Message("held-tank", text, {"tank_m3": self._held_tank_m3})

    def _too_little_storage(self) -> Message | None:
        day_m3, held_m3 = max(self.comparison.site.water.demand_m3_per_day), self._held_tank_m3
        if held_m3 is None or self.comparison.target.met_by(
            Reliability(None, storage_days=held_m3 / day_m3)
        ):
            return None
        return self._tank_limit()

    def _limits(self) -> dict[str, list[Message]]:
        """Return the limits that apply, each with its messages, in reporting order."""
        layout, well = self.comparison.layout(self.plan), self.comparison.site.well
        limits: dict[str, list[Message]] = {}
        if well.yield_m3_per_hour:
            text = gettext_noop("The well yield of %(yield_m3_per_hour)s is too low.")
            values = {"yield_m3_per_hour": well.yield_m3_per_hour}
            limits["well-yield"] = [Message("well-yield", text, values)]
        if well.diameter_mm and (layout.weather_pumps or layout.pumps[0].SUBMERSIBLE):
            text = gettext_noop("The well's bore of %(bore_mm)s is too narrow for the cylinder.")
            if layout.pumps[0].SUBMERSIBLE:
                text = gettext_noop(
                    "The well's bore of %(bore_mm)s is too narrow for a larger submersible pump."
                )
            limits["well-bore"] = [Message("well-bore", text, {"bore_mm": well.diameter_mm})]
        if self._narrow_pipe_mm:
            text = gettext_noop("The pipe's bore of %(pipe_bore_mm)s is too narrow.")
            limits["pipe-bore"] = [Message("pipe-bore", text, {"pipe_bore_mm": layout.bore_mm})]
        last = self.plan.equipment[-1].option
        if last.max_hours_per_day:
            text = gettext_noop(
                "%(name)s is allowed to run only %(most_hours_per_day)s, which is not enough."
            )
            hours = {"name": last.name, "most_hours_per_day": last.max_hours_per_day}
            limits["hours"] = [Message("hours", text, hours)]
        largest = self.largest().sizes
        for each, pump, size in zip(self.plan.equipment, layout.pumps, largest, strict=True):
            held, key = _is_held(pump), pump.SIZE
            text = (_HELD_TOO_SMALL if held else _LARGEST_TOO_SMALL)[key]
            sizes = {k: v for k, v in vars(pump.design(size)).items() if f"%({k})s" in text}
            message = Message(
                "held-size" if held else "largest-size", text, {"name": each.name, **sizes}
            )
            limits.setdefault("held" if held else "largest", []).append(message)
        if (
            self._held_tank_m3 is not None
            or self.comparison.market.largest_tank_days < LARGEST_TANK_DAYS
        ):
            limits["tank"] = [] if self._too_little_storage() else [self._tank_limit()]
        if days := max(sum(out.days_per_year for out in p.outages) for p in layout.pumps):
            text = gettext_noop(
                "The downtime for repairs or lack of fuel is too long: %(out_days_per_year)s."
            )
            limits["repairs"] = [Message("repairs", text, {"out_days_per_year": days})]
        return limits

    def _case(self, lifted: Collection[str]) -> tuple[Layout, Designs]:
        comparison, target = self.comparison, self.comparison.target
        layout = comparison.layout(self.plan)
        if {"well-yield", "well-bore", "hours", "repairs"} & {*lifted}:
            freed = tuple(self._freed(each, lifted) for each in self.plan.equipment)
            layout = replace(layout, pumps=freed)
        # A pipe that is ample would be chosen wider for a better well or a larger pump.
        if "pipe-bore" in lifted or (lifted and not self._narrow_pipe_mm):
            layout = replace(layout, bore_mm=0)
        storage = comparison.tanks(self.plan, target)
        if "tank" in lifted:
            storage = replace(storage, held_m3=None, most_m3=LARGEST_TANK_DAYS * storage.day_m3)
        designs = largest_designs(layout, storage)
        sizes = [
            replace(sizes, scale=_WITHOUT_LIMIT * sizes.scale)
            if ("held" if _is_held(pump) else "largest") in lifted
            else sizes
            for pump, sizes in zip(layout.pumps, designs.sizes, strict=True)
        ]
        return layout, Designs(tuple(sizes), designs.tank_m3)

    def _freed(self, each: Equipment, lifted: Collection[str]) -> Pump:
        well = {"well-yield": "yield_m3_per_hour", "well-bore": "diameter_mm"}
        free = each.site.well.model_copy(update={well[n]: None for n in lifted if n in well})
        keys: dict[str, float | None] = {"max_hours_per_day": None} if "hours" in lifted else {}
        if "repairs" in lifted:
            keys |= {"breakdowns_per_year": 0, "no_fuel_days_per_year": None}
        site, option = (
            each.site.model_copy(update={"well": free}),
            each.option.model_copy(update=keys),
        )
        return each.kind(site, option, self.comparison.weather, self.comparison.market)

    def _figures(self, lifted: Collection[str]) -> Reliability:
        layout, designs = self._case(lifted)
        return layout.reliability(designs, self.comparison.target)[0]

    def _reaches(self, lifted: Collection[str]) -> bool:
        """Return whether the target, apart from storage, is met without these limits."""
        figures = replace(self._figures(lifted), storage_days=None)
        return bool(self.comparison.target.met_by(figures).any())


def _is_held(pump: Pump) -> bool:
    return pump.SIZE in pump.held or bool(pump.SIZE == "count" and pump.choice.max_count)
