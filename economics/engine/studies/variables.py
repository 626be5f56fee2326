"""An input that a study varies: its current value, and the changes that set another."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import permutations
from typing import Any, TypeVar

import numpy as np

from common.engine.messages import gettext_noop, refusal
from economics.engine.appraisal import Appraisal
from economics.engine.description import SiteDescription
from economics.engine.studies.changes import Changes, are_alternative_keys
from economics.engine.studies.keys import DEMAND, MEAN, SCALE, YEARLY, Key, Path, find_key, value_at
from economics.engine.studies.usual import usual_value
from sizing.engine.demand import water_demand
from sizing.engine.hydraulics import DAYS_IN_MONTH, DAYS_PER_YEAR

_PRICES = ("investment", "rate", "fixed")
_RUNNING_PRICES = (
    *("component", "mill_price", "investment"),
    *("fuel_price", "labour_per_day", "operation_per_year"),
)
_SOURCES = ("demand_plan", "well_test")
_ONLY_FOR_SYSTEMS = {
    *("owned", "repair_cost", "remaining_life_years", "min_storage_days", "max_dry_spell_hours"),
    *("breakdowns_per_year", "no_fuel_days_per_year", "start_level_percent", "stop_level_percent"),
    *("pipe_bore_mm", "pump_table", "air_temperature_celsius", "dirt_percent", "ageing_percent"),
    *("catalogue", "mill_price"),
}
"""The tables and keys that `recommend` reads, and an appraisal doesn't."""
_FOR_CROPS = ("climate", "irrigation")
_MONEY_TABLES = ("money", "farm", "tariff", "lifecycle", "electricity", "ranking")


@dataclass(frozen=True)
class Variable:
    """An input that a study varies, with its current value."""

    key: Key
    base: float | None
    """None where the site neither gives the input nor works it out, or its months differ."""
    parts: tuple[tuple[Path, Any], ...] = ()
    """What is scaled in proportion to the value: twelve months, or the prices of an option."""
    supplies: tuple[Path, ...] = ()
    """Keys of other tables that are worked out from this one, and so follow it."""
    used: bool = True
    """Whether an appraisal of this site reads it."""

    @classmethod
    def of(cls, site: SiteDescription, appraisal: Appraisal, key: Key) -> "Variable":
        today = cls._today(site, appraisal, key)
        return replace(today, supplies=_supplied(site, key.path), used=_is_used(site, key))

    @classmethod
    def _today(cls, site: SiteDescription, appraisal: Appraisal, key: Key) -> "Variable":
        if key.is_capital_cost:
            costs = value_at(appraisal.options, key.path[1:2]).costs
            return cls(key, costs and _tidy(costs.investment), _prices(site, key.path[:2]))
        value = value_at(site, key.path)
        if value is None:
            value = usual_value(site, appraisal, key)
        if not isinstance(value, tuple):
            return cls(key, None if value is None else _tidy(value))
        if not key.form:
            return cls(key, value[0] if len(set(value)) == 1 else None)
        if all(x is None for x in value):
            return cls(key, None)
        mean = _mean(value)
        base = {MEAN: mean, SCALE: 1, YEARLY: mean * DAYS_PER_YEAR}[key.form]
        return cls(key, _tidy(base), ((key.path, value),))

    @property
    def can_vary(self) -> bool:
        """Return whether varying the input would have any effect.

        It has none if there is nothing to scale, or if other inputs override its table.
        """
        if not self.used or (self.key.path[0] in _SOURCES and not self.supplies):
            return False
        if self.key.is_capital_cost or self.key.form == SCALE:
            return bool(self.base and self.parts)
        return True

    @property
    def physical(self) -> bool:
        """Return whether the input can change a size or the water delivered."""
        path = self.key.path
        return (
            path[2] not in _RUNNING_PRICES if path[0] == "option" else path[0] not in _MONEY_TABLES
        )

    def changes(self, value: float) -> Changes:
        afresh: Changes = dict.fromkeys(self.supplies)
        if not self.parts or not self.base:
            return afresh | {self.key.path: value}
        factor = value / self.base
        return afresh | {
            path: tuple(x and x * factor for x in now) if isinstance(now, tuple) else now * factor
            for path, now in self.parts
        }


V = TypeVar("V", bound=Variable)


def find_variables(
    site: SiteDescription, appraisal: Appraisal, keys: Iterable[str]
) -> list[Variable]:
    return variables_by(site, lambda key: Variable.of(site, appraisal, key), keys)


def variables_by(site: SiteDescription, make: Callable[[Key], V], keys: Iterable[str]) -> list[V]:
    variables = []
    for typed in keys:
        variables.append(make(find_key(site, typed)))
        if not variables[-1].can_vary:
            text = gettext_noop("This input cannot be varied, because the site does not use it.")
            if site.has_wind and not variables[-1].used:
                text = gettext_noop(
                    "This input cannot be varied, because the method of the study does not use it."
                )
            raise refusal("not-used", text, typed)
    return variables


def refuse_overlap(variables: Sequence[Variable]) -> None:
    """Raise InputError if two of the inputs would set the same number."""
    for one, other in permutations(variables, 2):
        pairs = ((a, b) for a in _touched(one) for b in (*_touched(other), *other.supplies))
        if are_alternative_keys(one.key, other.key) or any(
            a[: len(b)] == b[: len(a)] for a, b in pairs
        ):
            text = gettext_noop(
                "This input changes the same number as another input. Keep only one of them."
            )
            raise refusal("varied-twice", text, str(other.key), str(one.key))


def _touched(variable: Variable) -> list[Path]:
    """Return the paths that an input sets.

    A quoted price replaces a unit rate, so it counts as setting all three prices of a component.
    """
    paths = [path for path, _ in variable.parts] or [variable.key.path]
    whole_price = variable.key.name == "investment"
    return [(*p[:-1], name) for p in paths for name in _PRICES] if whole_price else paths


def _is_used(site: SiteDescription, key: Key) -> bool:
    if key.path[0] == "scheme" or not _ONLY_FOR_SYSTEMS.isdisjoint(key.path):
        return False
    if key.path[0] == "option":
        if key.name == "days_per_repair":
            return False
        idle = ("power_curve", "max_count", "subsystem_efficiency")
        is_wind = value_at(site, key.path[:2]).technology == "wind"
        return key.name not in idle if is_wind else key.name != "downtime_days_per_year"
    if key.path[0] == "siting":
        return site.has_wind and bool(site.siting.obstacle)
    return site.has_wind or key.path[0] not in ("wind", "wind_pump") or key.name == "tank_m3"


def _supplied(site: SiteDescription, varied: Path) -> tuple[Path, ...]:
    """Return the keys that still have the values from a demand plan or a well test."""
    table = varied[0]
    gives: Changes = {}
    if table == "demand_plan" and site.demand_plan:
        if varied[1] in _FOR_CROPS and not site.demand_plan.crops:
            return ()
        built = water_demand(site.demand_plan, site.sun.air_temperature_celsius)
        gives = {("water", k): x for k, x in built.water_keys().items()}
    elif table == "well_test" and site.well_test:
        gives = {("well", "yield_m3_per_hour"): site.well_test.yield_m3_per_hour}
    given = {path: value_at(site, path) for path in gives}
    held = tuple(
        path for path, x in gives.items() if x and given[path] and np.allclose(x, given[path])
    )
    # A plan gives its area only along with its demand.
    return () if table == "demand_plan" and DEMAND not in held else held


def _prices(site: SiteDescription, option: Path) -> tuple[tuple[Path, float], ...]:
    return tuple(
        ((*option, rows, index, name), getattr(row, name))
        for rows in ("component", "mill_price")
        for index, row in enumerate(value_at(site, (*option, rows)) or ())
        for name in _PRICES
        if getattr(row, name, None) is not None
    )


def _mean(months: tuple[float | None, ...]) -> float:
    """Return the mean of the known months, weighted by their days."""
    known = [(x, days) for x, days in zip(months, DAYS_IN_MONTH, strict=True) if x is not None]
    return sum(x * days for x, days in known) / sum(days for _, days in known)


def _tidy(value: float) -> float:
    return float(f"{value:.14g}")
