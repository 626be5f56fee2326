"""The costs of many designs of a system, counting its tank, pipe and attendant once."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import reduce
from operator import or_
from typing import Any

import numpy as np

from common.engine.arrays import Floats
from common.engine.messages import gettext_noop
from economics.engine.annuity import PLANNING_YEARS, annuity_factor
from economics.engine.costs import (
    ComponentCost,
    Costs,
    Usage,
    component_cost,
    or_zero,
    pump_usage,
    total_costs,
)
from economics.engine.description import Component
from economics.engine.systems.equipment import Equipment
from economics.engine.systems.layout import Layout
from economics.engine.systems.pipes import at_bore, comes_in
from economics.engine.systems.plans import OwnedPart, TankSupply, UnsizedSystem
from economics.engine.systems.shared_pump import SHARED_BASES, shares_pump
from economics.engine.systems.survey import Survey
from economics.engine.systems.tanks import sold_tanks_m3, tank_count
from economics.engine.systems.windmill_prices import as_designed, as_sized
from sizing.engine.kinds.parts import PART_BASES

REPAIR = gettext_noop("Repair")
TANK_REPAIR = gettext_noop("Repair of the tank")
PIPE_REPAIR = gettext_noop("Repair of the pipe")


@dataclass(frozen=True)
class SystemCosting:
    """A plan's prices, applied to the designs of its survey."""

    plan: UnsizedSystem
    layout: Layout
    rate: float

    def annual_costs(self, survey: Survey) -> Floats:
        """Return each design's annual cost, with the cheapest tank of its size."""
        return np.asarray(np.min(self._by_supply(survey, "annual_cost")[0], axis=0))

    def totals(self, survey: Survey) -> tuple[Floats, Floats]:
        """Return each design's annual cost and investment. Prices may be arrays."""
        annual, investment = self._by_supply(survey, "annual_cost", "investment")
        cheapest = np.argmin(annual, axis=0)
        return np.choose(cheapest, annual), np.choose(cheapest, investment)

    def _by_supply(self, survey: Survey, *figures: str) -> list[Any]:
        """Return each figure for each source of tanks, infinite where the size differs."""
        tank_m3 = survey.designs.tank_m3
        usages = list(self._usages(survey, lambda many: many))
        days, bores_mm = [work.worker_days for work in survey.work], self._bores_mm(survey)
        sized = map(as_sized, self.plan.equipment, self.layout.pumps, survey.designs.sizes)
        rest = self._with(sized)._costs(usages, days, (), bores_mm)
        tanks = [
            (
                np.full(tank_m3.shape, True)
                if s.totals_m3 is None
                else np.isin(tank_m3, s.totals_m3),
                total_costs(self._tank(s, tank_m3, usages[0]), 0, 0),
            )
            for s in self.plan.tank_supplies
        ]
        return [
            np.broadcast_arrays(
                *(
                    getattr(rest, f) + np.where(fits, getattr(tank, f), np.inf)
                    for fits, tank in tanks
                )
            )
            for f in figures
        ]

    def cheapest(self, survey: Survey) -> tuple[int, float]:
        """Return the cheapest row and its annual cost, preferring the smaller tank."""
        costs = self.annual_costs(survey)
        rows = np.flatnonzero(costs == costs.min())
        row = int(rows[np.argmin(survey.designs.tank_m3[rows])])
        return row, float(costs[row])

    def costs(self, one: Survey) -> Costs:
        """Return the itemised costs of one design."""
        tank_m3 = float(one.designs.tank_m3[0])
        usages = list(self._usages(one, _number))
        days = [_number(work.worker_days) for work in one.work]
        supplies = [
            supply
            for supply in self.plan.tank_supplies
            if supply.totals_m3 is None or tank_m3 in supply.totals_m3
        ]
        tanks = (self._tank(supply, tank_m3, usages[0]) for supply in supplies)
        designed = map(as_designed, self.plan.equipment, self.layout.pumps, one.designs.sizes)
        bill = self._with(designed)
        offers = (bill._costs(usages, days, tank, self._bores_mm(one)) for tank in tanks)
        return min(offers, key=lambda costs: costs.annual_cost)

    def tank_count(self, total_m3: Any) -> Any:
        """Return how many tanks are added to the owned one. A fixed size is one tank."""
        if self.plan.held_tanks_m3 is not None:
            return 1
        lead = self.layout.pumps[0]
        sold_m3 = sold_tanks_m3(lead.site, lead.market)
        return tank_count(total_m3 - self.plan.owned.tank.size, sold_m3)

    def _bores_mm(self, survey: Survey) -> Any:
        """Return the designs' pipe bores, as one number if they are all equal."""
        bores_mm = self.layout.bores_mm(survey.designs)
        return _number(bores_mm) if bores_mm.size and np.ptp(bores_mm) == 0 else bores_mm

    def _with(self, priced: Iterable[Equipment]) -> "SystemCosting":
        """Return the bill with the catalogue windmills' prices, if an option has any."""
        if not any(each.option.mill_price for each in self.plan.equipment):
            return self
        return replace(self, plan=replace(self.plan, equipment=tuple(priced)))

    def _usages(self, survey: Survey, shaped: Callable[[Any], Any]) -> Iterator[Usage]:
        """Yield each pump's chargeable quantities, with `shaped` applied to each array."""
        columns = self.plan.equipment, self.layout.pumps, survey.designs.sizes, survey.work
        for each, pump, sizes, work in zip(*columns, strict=True):
            quantity, units = map(shaped, pump.billed(sizes))
            parts = {}
            if any(part.per in PART_BASES for part in each.parts):
                parts = pump.part_quantities(sizes)
                if pump is self.layout.dispatched:
                    own = ~shares_pump(self.plan, self.layout, survey.designs)
                    parts |= {per: own * parts[per] for per in SHARED_BASES}
                parts = {per: shaped(many) for per, many in parts.items()}
            energy_cost = shaped(work.energy) * or_zero(each.option.fuel_price)
            yield Usage(quantity, shaped(work.running_hours), energy_cost, units, parts)

    def _costs(
        self,
        usages: list[Usage],
        worker_days: list[Any],
        tank: tuple[ComponentCost, ...],
        bore_mm: Any,
    ) -> Costs:
        options = [each.option for each in self.plan.equipment]
        attendant = reduce(_larger, (or_zero(option.operation_per_year) for option in options))
        labour = sum(
            or_zero(o.labour_per_day) * d for o, d in zip(options, worker_days, strict=True)
        )
        lines = (*self._pumps(usages), *tank, *self._pipe(usages[0], bore_mm))
        return total_costs(lines, attendant + labour, sum(usage.energy_cost for usage in usages))

    def _pumps(self, usages: list[Usage]) -> Iterator[ComponentCost]:
        twice = {id(part): same for part, same in _quoted_twice(self.plan)}
        for each, usage in zip(self.plan.equipment, usages, strict=True):
            option = each.option
            for part in each.parts:
                same = twice.get(id(part), False)
                line = component_cost(part, pump_usage(option, part, usage), self.rate)
                if same is not True and not line.is_absent:
                    line = self._owned(line, option.remaining_life_years) if option.owned else line
                    yield replace(line if same is False else _only(line, ~same), option=option.name)
            if option.repair_cost is not None and np.any(option.repair_cost):
                yield replace(self._repair(REPAIR, option.repair_cost), option=option.name)

    def _tank(self, supply: TankSupply, total_m3: Any, lead: Usage) -> tuple[ComponentCost, ...]:
        owned = self.plan.owned.tank
        count = self.tank_count(total_m3) if supply.totals_m3 is None else 1
        added = self._added(supply.components, total_m3 - owned.size, lead, count)
        return *self._kept(owned, supply.components, TANK_REPAIR, lead), *added

    def _pipe(self, lead: Usage, bore_mm: Any) -> tuple[ComponentCost, ...]:
        """Return the costs of the pipe, from the cheaper option that offers this bore."""
        length_m = self.plan.pipe_m
        offers = [at_bore(e.pipe, bore_mm) for e in self.plan.equipment if e.pipe] or [()]
        owned = self.plan.owned.pipe
        if owned.components:
            owned = replace(owned, components=at_bore(owned.components, bore_mm))
        if len(offers) == 1:
            return self._laid(offers[0], owned, length_m, lead)
        prices = [
            np.where(
                comes_in(pipe, bore_mm, self.layout.bore_mm), self._price(pipe, length_m), np.inf
            )
            for pipe in offers
        ]
        second = prices[1] < prices[0]
        if not np.ndim(second):
            return self._laid(offers[int(second)], owned, length_m, lead)
        return tuple(
            _only(line, where)
            for pipe, where in zip(offers, (~second, second), strict=True)
            for line in self._laid(pipe, owned, length_m, lead)
        )

    def _laid(
        self, pipe: tuple[Component, ...], owned: OwnedPart, length_m: float, lead: Usage
    ) -> tuple[ComponentCost, ...]:
        if not owned.size:
            return tuple(component_cost(c, _serving(lead, length_m), self.rate) for c in pipe)
        added = self._added(pipe, max(0.0, length_m - owned.size), lead)
        return *self._kept(owned, pipe, PIPE_REPAIR, lead), *added

    def _price(self, parts: tuple[Component, ...], quantity: float) -> float:
        lines = tuple(component_cost(part, Usage(quantity), self.rate) for part in parts)
        return total_costs(lines, 0, 0).annual_cost

    def _added(
        self, parts: tuple[Component, ...], quantity: Any, lead: Usage, count: Any = 1
    ) -> tuple[ComponentCost, ...]:
        if not np.any(quantity):
            return ()
        usage = replace(_serving(lead, quantity), units=count * (quantity > 0))
        return tuple(component_cost(part, usage, self.rate) for part in parts)

    def _kept(
        self, owned: OwnedPart, offered: tuple[Component, ...], repair: str, lead: Usage
    ) -> Iterator[ComponentCost]:
        """Yield the costs of keeping an owned tank or pipe.

        A quote is for another tank or pipe, so only a unit rate can price the owned one.
        """
        rates = tuple(part for part in offered if part.investment is None)
        for part in (rates if owned.components is None else owned.components) if owned.size else ():
            line = component_cost(part, _serving(lead, owned.size), self.rate)
            yield self._owned(line, owned.remaining_life_years)
        if owned.repair_cost is not None and np.any(owned.repair_cost):
            yield self._repair(repair, owned.repair_cost)

    def _owned(self, new: ComponentCost, remaining_years: float | None) -> ComponentCost:
        share = replacement_share(self.rate, remaining_years, new.life_years)
        return replace(new, investment=0, capital_cost=share * new.capital_cost, owned=True)

    def _repair(self, name: str, cost: float) -> ComponentCost:
        factor = annuity_factor(self.rate, PLANNING_YEARS)
        return ComponentCost(name, None, cost, PLANNING_YEARS, factor, cost * factor, 0)


def replacement_share(rate: float, remaining_years: float | None, life_years: Any) -> Any:
    """Return the share of a new item's annuity that is charged for an owned item.

    The annuity starts when the remaining service life ends. If that is unknown, it is half the life
    of a new item.
    """
    left: Any = remaining_years
    if left is None:
        left = PLANNING_YEARS if life_years is None else life_years / 2
    left = np.clip(left, 1e-12, PLANNING_YEARS)
    share = 1 - annuity_factor(rate, PLANNING_YEARS) / annuity_factor(rate, left)
    return share if np.ndim(share) else float(share)


def bought_once(plan: UnsizedSystem) -> list[Component]:
    """Return the duplicate quotes of a two-pump system, which are not paid again.

    Two quotes are for the same item, such as a well, if they have the same name and price and are
    not the pumps' own quotes.
    """
    return [part for part, same in _quoted_twice(plan) if same]


def _quoted_twice(plan: UnsizedSystem) -> Iterator[tuple[Component, Any]]:
    """Yield each quote that may be a duplicate, and whether it is, for each price."""
    if len(plan.equipment) < 2:
        return
    kept, dropped = sorted(plan.equipment, key=lambda each: not each.option.owned)
    paid = [part for part in kept.parts[1:] if part.per is None]
    for part in (c for c in dropped.parts[1:] if c.per is None):
        same = (other.investment == part.investment for other in paid if other.name == part.name)
        yield part, reduce(or_, same, False)


def _larger(one: Any, other: Any) -> Any:
    in_bulk = isinstance(one, np.ndarray) or isinstance(other, np.ndarray)
    return np.maximum(one, other) if in_bulk else max(one, other)


def _only(line: ComponentCost, where: Any) -> ComponentCost:
    amounts = ("investment", "capital_cost", "maintenance_cost")
    return replace(line, **{name: where * getattr(line, name) for name in amounts})


def _serving(lead: Usage, quantity: Any) -> Usage:
    return Usage(quantity, lead.running_hours, lead.energy_cost)


def _number(one: Any) -> float:
    return float(np.ravel(one)[0])
