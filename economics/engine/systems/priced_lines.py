"""The cost lines of a stored system, each linked to the price that it came from."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from economics.engine.costs import ComponentCost, Usage, component_cost
from economics.engine.description import Component, Option, SiteDescription
from economics.engine.systems.costing import (
    PIPE_REPAIR,
    TANK_REPAIR,
    bought_once,
    replacement_share,
)
from economics.engine.systems.equipment import Equipment
from economics.engine.systems.pipes import at_bore
from economics.engine.systems.plans import OwnedPart, OwnedWorks, UnsizedSystem
from economics.engine.systems.results import SystemPump, SystemResult
from economics.engine.systems.windmill_prices import as_model


@dataclass(frozen=True)
class PricedLine:
    """One cost line of a system, with its pump and the component that priced it."""

    cost: ComponentCost
    pump: SystemPump
    """Whose running hours and energy it goes by. For the tank and the pipe, the first."""
    component: Component | None = None
    """None for a repair."""
    remaining_life_years: float | None = None
    is_tank: bool = False
    tank_count: int = 1
    bore_mm: float | None = None
    """The bore of the system's pipe, if the unit rate is scaled to it."""

    @property
    def as_sized(self) -> Component:
        """Return the component, with a pipe's unit rate scaled to this bore."""
        assert self.component is not None
        return at_bore((self.component,), self.bore_mm or 0)[0]

    @property
    def mills(self) -> int:
        """Return how many times the quote or fixed part is paid."""
        if self.is_tank and not self.cost.owned and self.cost.quantity is not None:
            return self.tank_count
        return self.pump.count if self.cost.option and self.pump.technology == "wind" else 1

    @property
    def new_price(self) -> float:
        """Return the investment, or for an owned item the price of a new one."""
        if not (self.cost.owned and self.component):
            return self.cost.investment
        usage = Usage(self.cost.quantity or 0, units=self.mills)
        return float(component_cost(self.as_sized, usage, 0).investment)

    @property
    def is_bought(self) -> bool:
        return self.component is not None and not self.cost.owned


def _next_for(cost: ComponentCost, parts: Iterator[Component]) -> Component | None:
    """Return the next component that matches a cost line.

    Lines are in the order of their components. A part that the pump lacks has no line.
    """
    return next((part for part in parts if (part.name, part.per) == (cost.name, cost.per)), None)


class CostLinePricer:
    """Links the cost lines of a site's systems to the site's components."""

    def __init__(self, site: SiteDescription) -> None:
        assert site.money is not None
        self._rate = site.money.real_rate
        self._equipment = {option.name: Equipment.of(site, option) for option in site.option}
        self._owned = OwnedWorks.of(site, list(self._equipment.values()))

    def option(self, pump: SystemPump) -> Option:
        return self._equipment[pump.option].option

    def lines(self, system: SystemResult) -> list[PricedLine]:
        priced = (as_model(self._equipment[pump.option], pump.model) for pump in system.pumps)
        plan = UnsizedSystem(tuple(priced), self._owned)
        costs = system.costs.components if system.costs else ()
        twice, lines = bought_once(plan), []
        for each, pump in zip(plan.equipment, system.pumps, strict=True):
            parts = (part for part in each.parts if not any(part is other for other in twice))
            lines += [
                PricedLine(cost, pump, _next_for(cost, parts), each.option.remaining_life_years)
                for cost in costs
                if cost.option == pump.option
            ]
        works = (cost for cost in costs if cost.option is None)
        return lines + [self._of_works(plan, system, cost) for cost in works]

    def _of_works(
        self, plan: UnsizedSystem, system: SystemResult, cost: ComponentCost
    ) -> PricedLine:
        """Return the priced line of a tank or pipe.

        Several options may have a tank or pipe of the same name, so the one whose cost matches is
        taken.
        """
        scaled = cost.per == "pipe_m" and cost.quantity is not None
        bore_mm = system.pipe_bore_mm if scaled else None
        line = PricedLine(cost, system.pumps[0], tank_count=system.tank_count, bore_mm=bore_mm)
        if cost.name in (TANK_REPAIR, PIPE_REPAIR) and cost.quantity is None and not cost.owned:
            return line
        return min(self._offers(plan, line), key=self._distance, default=line)

    def _offers(self, plan: UnsizedSystem, line: PricedLine) -> Iterator[PricedLine]:
        tanks = [part for each in plan.equipment for part in each.tank.components]
        pipes = [part for each in plan.equipment for part in each.pipe]
        works: list[tuple[OwnedPart, list[Component]]] = [
            (plan.owned.tank, tanks),
            (plan.owned.pipe, pipes),
        ]
        for owned, offered in works:
            for part in (*offered, *(owned.components or ())):
                if part.name == line.cost.name:
                    left, is_tank = owned.remaining_life_years, offered is tanks
                    yield replace(line, component=part, remaining_life_years=left, is_tank=is_tank)

    def _distance(self, line: PricedLine) -> float:
        assert line.component is not None
        cost, pump = line.cost, line.pump
        energy = (pump.energy or 0) * (self.option(pump).fuel_price or 0)
        usage = Usage(cost.quantity or 0, pump.running_hours or 0, energy, line.mills)
        new = component_cost(line.as_sized, usage, self._rate)
        share = 1.0
        if cost.owned:
            share = replacement_share(self._rate, line.remaining_life_years, new.life_years)
        return (
            abs(share * new.capital_cost - cost.capital_cost)
            + abs(new.maintenance_cost - cost.maintenance_cost)
            + abs(new.annuity_factor - cost.annuity_factor)
            + (0 if cost.owned else abs(new.investment - cost.investment))
            + ((new.quantity is None) != (cost.quantity is None))
        )
