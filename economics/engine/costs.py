"""What a sized pump costs in a year (Van Meel and Smulders 1989, 5.2 and Table 5.1)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from economics.engine.annuity import (
    annual_capital_cost,
    annuity_factor,
    official_factor,
    salvage_value,
)
from economics.engine.description import Component, Option
from sizing.engine.design import swept_area_m2
from sizing.engine.duty import Duty
from sizing.engine.kinds.parts import PART_BASES

MAINTENANCE_KEYS = tuple(key for key in Component.model_fields if key.startswith("maintenance_"))


@dataclass(frozen=True)
class ComponentCost:
    """The investment and the annual costs of one component."""

    name: str
    quantity: float | None
    """How many units the rate was charged for. None for a quote."""
    investment: float
    life_years: float | None
    """None where the life is in running hours and the pump never runs."""
    annuity_factor: float
    capital_cost: float
    maintenance_cost: float
    factor_is_official: bool = False
    """Whether the annuity factor came from the site's table, and not from the formula."""
    option: str | None = None
    """In a system, whose pump it belongs to. None for the tank and the pipe."""
    owned: bool = False
    """It is already there, so its capital cost is that of replacing it when its life ends."""
    per: str | None = None
    """What its rate is charged for, or what its quote is for."""
    estimated: bool = False

    @property
    def is_absent(self) -> bool:
        """Return whether this pump lacks the part, as a surface pump lacks a drop pipe."""
        return self.per in PART_BASES and self.quantity is not None and not np.any(self.quantity)


@dataclass(frozen=True)
class Costs:
    """The investment and the annual costs of a pump or system, with its components."""

    components: tuple[ComponentCost, ...]
    investment: float
    capital_cost: float
    maintenance_cost: float
    operation_cost: float
    """Attendance and labour."""
    energy_cost: float
    annual_cost: float


@dataclass(frozen=True)
class Usage:
    """The quantities that a component is charged for, as numbers or as arrays."""

    quantity: Any
    """The quantity that the unit rate is multiplied by."""
    running_hours: Any = 0
    energy_cost: Any = 0
    units: Any = 1
    """The number of wind pumps. A quote, a fixed part and maintenance are counted for each."""
    parts: Mapping[str, Any] = field(default_factory=dict)
    """The quantities of a pump's parts, by their bases."""


def annual_costs(
    option: Option, duty: Duty, pipe_length_m: float, rate: float, energy_price: float
) -> Costs:
    """Return the costs of an option whose components all have a price."""
    energy = duty.energy * energy_price
    size = duty.mills * swept_area_m2(duty.size) if option.technology == "wind" else duty.size
    works = {"tank_m3": duty.tank_m3, "pipe_m": pipe_length_m - duty.paid_as_riser_m}

    def usage(component: Component) -> Usage:
        if component.per in works:
            return Usage(works[component.per], duty.running_hours, energy)
        of_pump = Usage(size, duty.running_hours, energy, duty.mills, duty.parts)
        return pump_usage(option, component, of_pump)

    components = tuple(component_cost(each, usage(each), rate) for each in option.component)
    operation = (option.operation_per_year or 0) + (option.labour_per_day or 0) * duty.worker_days
    return total_costs(components, operation, energy)


def pump_usage(option: Option, component: Component, of_pump: Usage) -> Usage:
    """Return the quantities that one component of a pump is charged for.

    That is the pump's size, except for separately priced parts and the grid connection.
    """
    if component.per in PART_BASES:
        quantity = of_pump.parts[component.per]
        return replace(of_pump, quantity=quantity, units=of_pump.units * (quantity > 0))
    if component.per != "grid_km":
        return of_pump
    return replace(of_pump, quantity=option.grid_distance_km or 0)


def total_costs(components: tuple[ComponentCost, ...], operation: Any, energy: Any) -> Costs:
    capital = sum(component.capital_cost for component in components)
    maintenance = sum(component.maintenance_cost for component in components)
    return Costs(
        components=components,
        investment=sum(component.investment for component in components),
        capital_cost=capital,
        maintenance_cost=maintenance,
        operation_cost=operation,
        energy_cost=energy,
        annual_cost=capital + maintenance + operation + energy,
    )


def or_zero(price: Any) -> Any:
    """Return 0 for a missing price, and otherwise the price or array of prices."""
    return 0 if price is None else price


def component_cost(component: Component, usage: Usage, rate: float) -> ComponentCost:
    """Return a component's costs, as arrays if its inputs are arrays.

    This is the only rule for the cost of a component.
    """
    quoted, quantity, copies = component.investment is not None, usage.quantity, usage.units
    if quoted:
        investment = copies * component.investment
    else:
        # A tank of no volume isn't built. A grid connection has its fixed part at any distance.
        copies = copies * (quantity > 0) if component.per == "tank_m3" else copies
        investment = copies * or_zero(component.fixed) + or_zero(component.rate) * quantity
        copies = quantity if component.per == "count" else copies

    lacking = component.per in PART_BASES and not np.any(quantity)
    life_years, factor, is_official = _life_and_factor(component, usage.running_hours, rate)
    salvage = salvage_value(investment, component.salvage_percent, rate, life_years)
    maintenance = (
        copies * or_zero(component.maintenance_per_year)
        + copies * or_zero(component.maintenance_per_1000_hours) * usage.running_hours / 1000
        + or_zero(component.maintenance_percent) / 100 * investment
        + or_zero(component.maintenance_percent_of_fuel) / 100 * usage.energy_cost
    )
    return ComponentCost(
        name=component.name,
        quantity=None if quoted and not lacking else quantity,
        investment=investment,
        life_years=life_years,
        annuity_factor=factor,
        capital_cost=annual_capital_cost(investment, salvage, rate, life_years, factor),
        maintenance_cost=maintenance,
        factor_is_official=is_official,
        per="tank_m3" if component.is_tank else component.per,
        estimated=component.estimated,
    )


def _life_and_factor(
    component: Component, running_hours: Any, rate: float
) -> tuple[Any, Any, bool]:
    years = math.inf if component.life_years is None else component.life_years
    by_hours = component.life_hours is not None
    in_bulk = isinstance(years, np.ndarray) or isinstance(rate, np.ndarray)
    if in_bulk or (by_hours and isinstance(running_hours, np.ndarray)):
        whole = (not in_bulk and official_factor(rate, years)) or annuity_factor(rate, years)
        if not by_hours:
            return years, whole, False
        lives = np.minimum(years, component.life_hours / np.maximum(running_hours, 1e-9))
        return lives, np.where(lives < years, annuity_factor(rate, lives), whole), False
    if component.life_hours and running_hours > 1e-9:
        years = min(years, component.life_hours / running_hours)
    official = official_factor(rate, years)
    factor = official or annuity_factor(rate, years)
    return years if years < math.inf else None, factor, official is not None
