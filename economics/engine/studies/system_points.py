"""Every system of a site at one point of a study, recalculating only what the point changes."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np

from economics.engine.description import SiteDescription
from economics.engine.studies.bulk import PriceArrays
from economics.engine.studies.candidates import PISTON, Candidates
from economics.engine.studies.outputs import options_of
from economics.engine.studies.system_inputs import SIZES, SystemVariable, code_of
from economics.engine.systems.comparison import Comparison
from economics.engine.systems.equipment import Equipment
from economics.engine.systems.memory import Memory
from economics.engine.systems.plans import OwnedWorks, UnsizedSystem
from economics.engine.systems.recommend import SiteSystems
from economics.engine.systems.results import Recommendation, SystemResult
from sizing.engine.record import WindData
from sizing.engine.target import demand_is_well_yield

Values = Sequence[float | None]
_MOST_RESULTS = 20_000
_FEWEST_IN_BULK = 5


class SystemPoints:
    """Calculates and caches each system's result at the points of a study."""

    def __init__(
        self,
        site: SiteDescription,
        answer: Recommendation,
        variables: Sequence[SystemVariable],
        codes: Sequence[int],
        held: bool,
        record_for: Callable[[SiteDescription], WindData | None],
        memory: Memory,
    ) -> None:
        self._site, self._held, self._record_for, self._memory = site, held, record_for, memory
        self._built = {code_of(site, system): system for system in answer.systems if system.costs}
        self._varied = [
            {v.key.name for v in variables if v.sets(option, number)}
            for number, option in enumerate(site.option)
        ]
        self._today = [Equipment.of(site, option) for option in site.option]
        self._kept = [self._implied_sizes(number) for number in range(len(site.option))]
        self._owners = [number for number, option in enumerate(site.option) if option.owned]
        self._physical = [n for n, variable in enumerate(variables) if variable.physical]
        self._moving = {
            code: [
                n
                for n, variable in enumerate(variables)
                if any(variable.moves(site, number) for number in options_of(code))
            ]
            for code in codes
            if code in self._built or not held
        }
        self._prices = [
            path
            for v in variables
            if not v.physical and v.key.path[0] != "money"
            for path in [path for path, _ in v.parts] or [v.key.path]
        ]
        self._results: dict[Any, SystemResult | None] = {}
        self._candidates: dict[int, tuple[Any, Candidates | None]] = {}
        self._comparison: tuple[Any, Comparison] | None = None

    def at(self, site: SiteDescription, values: Values) -> dict[int, SystemResult]:
        """Return the systems that are not ruled out at a point, by their codes.

        `site` already has the point's values.
        """
        found, equipment = {}, None
        for code, moving in self._moving.items():
            key = code, *[values[n] for n in moving]
            if key not in self._results:
                equipment = equipment or cache(partial(self._equipment, site))
                plan = self._plan(site, code, equipment)
                designs = self._designs(site, values, code, plan)
                assert site.money is not None
                self._results[key] = (
                    designs.cheapest(plan, site.money.real_rate) if designs else None
                )
            if system := self._results[key]:
                found[code] = system
        return found

    def prepare(self, sites: Sequence[SiteDescription], points: Sequence[Values]) -> None:
        """Cost together some points that differ only in prices, and cache them for `at`."""
        if len(self._results) > _MOST_RESULTS:
            self._results.clear()
        if len(sites) < _FEWEST_IN_BULK or not self._in_bulk(sites):
            return
        prices, equipment = (
            PriceArrays.of(sites, self._prices),
            cache(partial(self._equipment, sites[0])),
        )
        owners = [equipment(number) for number in self._owners]
        for code, moving in self._moving.items():
            rows = {(code, *[values[n] for n in moving]): row for row, values in enumerate(points)}
            rows = {key: row for key, row in rows.items() if key not in self._results}
            plan = self._plan(sites[0], code, equipment)
            if len(rows) < _FEWEST_IN_BULK:
                continue
            if (designs := self._designs(sites[0], points[0], code, plan)) is None:
                self._results |= dict.fromkeys(rows)
            else:
                systems = designs.cheapest_at(prices[np.array([*rows.values()])], plan, owners)
                self._results |= zip(rows, systems, strict=True)

    def _in_bulk(self, sites: Sequence[SiteDescription]) -> bool:
        """Return whether the points can be costed as arrays.

        A lender's factors are looked up for one rate and one life at a time.
        """
        if not (self._site.money and self._site.money.annuity_table):
            return True
        same_rate = all(site.money is self._site.money for site in sites)
        return same_rate and not any(path[-1] == "life_years" for path in self._prices)

    def _plan(
        self, site: SiteDescription, code: int, equipment: Callable[[int], Equipment]
    ) -> UnsizedSystem:
        owned = OwnedWorks.of(site, list(map(equipment, self._owners)))
        return UnsizedSystem(tuple(map(equipment, options_of(code))), owned)

    def _designs(
        self, site: SiteDescription, values: Values, code: int, plan: UnsizedSystem
    ) -> Candidates | None:
        physics = [values[n] for n in self._moving[code] if n in self._physical]
        if code not in self._candidates or self._candidates[code][0] != physics:
            as_today = all(value is None for value in physics)
            self._candidates[code] = physics, self._simulate(site, values, code, plan, as_today)
        return self._candidates[code][1]

    def _simulate(
        self, site: SiteDescription, values: Values, code: int, plan: UnsizedSystem, as_today: bool
    ) -> Candidates | None:
        if any(each.reasons for each in plan.equipment):
            return None
        comparison = self._compared(site, values)
        if self._held and as_today:
            run = SiteSystems(comparison).performance(self._built[code])
            return Candidates(comparison, plan, run.design, meet_target=self._built[code].ranked)
        if self._held:
            varied = [self._varied[number] for number in options_of(code)]
            return Candidates.built(comparison, plan, self._built[code], varied)
        if any(next(comparison.pump(each).obstacles(), None) for each in plan.equipment):
            return None
        return Candidates.searched(comparison, plan)

    def _compared(self, site: SiteDescription, values: Values) -> Comparison:
        physics = [values[n] for n in self._physical]
        if self._comparison is None or self._comparison[0] != physics:
            record = self._record_for(site)
            self._comparison = physics, SiteSystems.of(site, record, self._memory).comparison
        return self._comparison[1]

    def _follows_the_site(self, number: int) -> bool:
        owned = self._site.option[number].owned
        return demand_is_well_yield(self._site) and not (self._held or owned)

    def _implied_sizes(self, number: int) -> dict[str, Any]:
        """Return the sizes to fix for a quoted or owned pump that states no size.

        They are the handbook's sizes for today's inputs, at every point.
        """
        given, held, varied = self._site.option[number], self._today[number].option, self._varied
        free = varied[number] | PISTON if varied[number] & PISTON else varied[number]
        return {
            name: getattr(held, name)
            for name in (() if self._follows_the_site(number) else SIZES)
            if name not in free and getattr(held, name) != getattr(given, name)
        }

    def _equipment(self, site: SiteDescription, number: int) -> Equipment:
        option, kept, today = site.option[number], self._kept[number], self._today[number].tank
        each = Equipment.of(site, option.model_copy(update=kept) if kept else option)
        if each.tank.size_m3 == today.size_m3 or self._follows_the_site(number):
            return each
        if self._varied[number] & {"tank_m3", "quoted_tank_m3"} or today.size_m3 is None:
            return each
        return replace(each, tank=replace(each.tank, size_m3=today.size_m3))
