"""Calculates a site's answer: every system at its lowest cost for the same reliability."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from common.engine.messages import Message, gettext_noop
from economics.engine.annuity import PLANNING_YEARS
from economics.engine.catalogue import Catalogue, market_of
from economics.engine.description import SiteDescription
from economics.engine.systems import catalogue_notes, wording
from economics.engine.systems.binding import BindingLimits
from economics.engine.systems.changes import (
    Contender,
    SwitchingSearch,
    mean_wind_m_s,
    nearest_of_each,
)
from economics.engine.systems.comparison import Comparison, digest, equipment_key, site_key
from economics.engine.systems.curves import target_curve, wind_curve
from economics.engine.systems.equipment import Equipment
from economics.engine.systems.layout import Designs
from economics.engine.systems.memory import Memory
from economics.engine.systems.overload import leaves_out_overloads, overload_reasons
from economics.engine.systems.performance import Performance, poor_year, unseen_years_percent
from economics.engine.systems.pipe_notes import pipe_notes, with_pipe_friction
from economics.engine.systems.plans import OwnedWorks, UnsizedSystem, in_order, mixes
from economics.engine.systems.ranking import sorted_by_rank
from economics.engine.systems.refit import Refit, nearest_run
from economics.engine.systems.results import (
    Change,
    Recommendation,
    SystemPump,
    SystemResult,
)
from sizing.engine.catalogue import CatalogueEntry
from sizing.engine.hourly.simulation import Simulation
from sizing.engine.kinds.sizes import Market
from sizing.engine.kinds.windmill import Windmill
from sizing.engine.record import WindData
from sizing.engine.target import Target, demand_is_well_yield

Progress = Callable[[float], object]
"""Called with the share of the work done, from 0 to 1."""

LEADING_SYSTEMS = 4
_FIRST_FILL_SHARE = 0.01
_MEMORY = Memory()


def no_progress(fraction: float) -> None:
    """Ignore a progress report, for a caller that does not need one."""


def recommend(
    site: SiteDescription,
    data: WindData | None = None,
    *,
    catalogue: Sequence[CatalogueEntry] = (),
    memory: Memory | None = None,
    explain: bool = True,
    curves: bool = False,
    progress: Progress = no_progress,
) -> Recommendation:
    """Size and rank every system that the site's options can form.

    `data` is the record that the site's wind came from. A `catalogue` replaces the site's own.
    `explain` adds what would change the answer, slow repairs, unseen years and custom sizes, and
    `curves` the points of the charts. Without a `memory`, simulations are kept in this process.
    """
    if not site.option:
        return Recommendation(None, (), Target.of(site), wording.NO_OPTIONS)
    memory = memory or _MEMORY
    memory.begin()
    field = SiteSystems.of(_with_only(site, catalogue), data, memory)
    found = field.recommendation(lambda share: progress(0.5 * share))
    if explain:
        found = field.explained(found)
        progress(0.7)
    if curves:
        found = field.with_curves(found, lambda share: progress(0.7 + 0.3 * share))
    progress(1.0)
    return found


def hours_of(
    site: SiteDescription,
    data: WindData | None,
    system: SystemResult,
    catalogue: Sequence[CatalogueEntry] = (),
) -> Simulation:
    """Return the hourly simulation of a system that `recommend` gave for these inputs."""
    return (
        SiteSystems.of(_with_only(site, catalogue), data, _MEMORY).performance(system).simulation()
    )


def kept_to_catalogue(
    site: SiteDescription, makes: Collection[str] = (), prototypes: bool = False
) -> SiteDescription:
    """Return the site limited to the sizes in its own `[catalogue]`, or the shipped one."""
    catalogue = (site.catalogue or Catalogue()).asking_for(makes, prototypes)
    return site.model_copy(update={"catalogue": catalogue})


def _with_only(site: SiteDescription, entries: Sequence[CatalogueEntry]) -> SiteDescription:
    return site.model_copy(update={"catalogue": Catalogue.of_only(entries)}) if entries else site


def hours_key(site: SiteDescription, system: SystemResult) -> str:
    """Return a digest that is equal for systems with the same hours, whatever the prices."""
    options = {option.name: option for option in site.option}
    equipment = [equipment_key(Equipment.of(site, options[name])) for name in system.options]
    designs = [replace(pump, option="", owned=False) for pump in system.pumps]
    market, models = market_of(site.catalogue), {pump.model for pump in system.pumps}
    sold = [[e for e in market.catalogue if e.name in models]] if market.sold_sizes else []
    return digest(site_key(site), equipment, designs, system.tank_m3, system.pipe_bore_mm, *sold)


@dataclass(frozen=True)
class SiteSystems:
    """All the systems that compete at one site."""

    comparison: Comparison

    @staticmethod
    def of(site: SiteDescription, data: WindData | None, memory: Memory) -> "SiteSystems":
        return SiteSystems(Comparison.of(site, data, market_of(site.catalogue), memory))

    @property
    def _site(self) -> SiteDescription:
        return self.comparison.site

    @cached_property
    def _equipment(self) -> dict[str, Equipment]:
        return {option.name: Equipment.of(self._site, option) for option in self._site.option}

    @cached_property
    def _owned(self) -> OwnedWorks:
        return OwnedWorks.of(self._site, list(self._equipment.values()))

    @cached_property
    def _poor_year(self) -> Comparison:
        return poor_year(self.comparison)

    @cached_property
    def _ruled_out(self) -> dict[str, tuple[Message, ...]]:
        """Return the reasons for each option that cannot be sized and costed at all."""
        reasons = {}
        for name, each in self._equipment.items():
            obstacles = tuple(self.comparison.pump(each).obstacles())
            lacking = [r for r in each.reasons if not (obstacles and r.code == "no-size")]
            if obstacles or lacking:
                reasons[name] = (*obstacles, *lacking)
        return reasons

    @cached_property
    def _faulty(self) -> dict[str, Windmill]:
        """Return the stated wind pumps that only fail their checks, and so have figures."""
        pumps = {name: self.comparison.pump(self._equipment[name]) for name in self._ruled_out}
        return {
            name: pump
            for name, pump in pumps.items()
            if isinstance(pump, Windmill) and pump.faults == self._ruled_out[name]
        }

    @cached_property
    def _despite_faults(self) -> "SiteSystems":
        was = self.comparison
        market = replace(was.market, keeps_faulty=True)
        return SiteSystems(
            Comparison(was.site, was.weather, digest(was.key, market), market, was.memory)
        )

    def _with_faults(self, system: SystemResult) -> SystemResult:
        faults = [
            f for name in system.options if name in self._faulty for f in self._ruled_out[name]
        ]
        return replace(system, reasons=(*faults, *system.reasons))

    def plan(self, options: Sequence[str]) -> UnsizedSystem:
        return UnsizedSystem(in_order([self._equipment[name] for name in options]), self._owned)

    def performance(self, system: SystemResult) -> Performance:
        plan = self.plan(system.options)
        pumps = zip(self.comparison.layout(plan).pumps, system.pumps, strict=True)
        sizes = tuple(pump.size_of(design) for pump, design in pumps)
        design = Designs(sizes, np.array([system.tank_m3], float)).with_bore(system.pipe_bore_mm)
        return Performance(self.comparison, plan, design)

    def recommendation(self, progress: Progress) -> Recommendation:
        usable = [each for name, each in self._equipment.items() if name not in self._ruled_out]
        plans, today, systems = (
            [UnsizedSystem(mix, self._owned) for mix in mixes(usable)],
            self._today(),
            [],
        )
        for done, plan in enumerate(plans, 1):
            systems.append(_against(self.sized(plan), today))
            progress(done / len(plans))
        for name, reasons in self._ruled_out.items():
            if name in self._faulty:
                faulty = self._despite_faults.sized(self.plan([name]))
                systems.append(_against(self._with_faults(faulty), today))
            else:
                systems.append(self._unsized(name, reasons))
        systems = sorted_by_rank(systems, demand_is_well_yield(self._site))

        names = [system.name for system in systems if system.ranked]
        headline, *details = wording.verdict(self._site, systems)
        refits = list(self._refits(usable))
        details += [message for refit in refits for message in refit.advice(systems[0])]
        chosen = self._chosen(systems)
        if chosen is None and any(option.chosen for option in self._site.option):
            details.append(wording.PICK_SET_ASIDE)
        details += catalogue_notes.cautions(self._site)
        found = Recommendation(
            best=next(iter(names), None),
            systems=tuple(systems),
            target=self.comparison.target,
            headline=headline,
            details=tuple(details),
            doubts=tuple(wording.doubts(self._site, usable, systems)),
            method=tuple(wording.method(self._site, self.comparison.weather, systems)),
            basis=self.comparison.weather.hours.basis,
            runner_up=names[1] if len(names) > 1 else None,
            closest=systems[0].name if not names and systems[0].costs else None,
            chosen=None if chosen in names[:1] else chosen,
            today=today,
            mended=tuple(_against(each, today) for refit in refits for each in refit.systems),
            mean_wind_m_s=mean_wind_m_s(self._site),
        )
        return _with_each(found, lambda system: self._summarised(system, found))

    def _refits(self, usable: Sequence[Equipment]) -> Iterator[Refit]:
        for name, mill in self._faulty.items():
            if self._equipment[name].option.owned:
                mending = SiteSystems(self.comparison.under(self.comparison.weather, "refit"))
                yield Refit(mending.comparison, self.plan([name]), mill, usable, mending._result)

    def sized(self, plan: UnsizedSystem) -> SystemResult:
        """Return a system's cheapest design, or else the closest one with the reasons."""
        if found := self.comparison.cheapest(plan):
            return self._result(Performance(self.comparison, plan, found[0]))
        binding = BindingLimits(self.comparison, plan)
        if leaves_out_overloads(self.comparison.layout(plan)):
            largest = Performance(self.comparison, plan, binding.largest())
            if not any(self.comparison.target.misses(largest.reliability)):
                return self._despite_faults.sized(plan)
        nearest = self.comparison.cheapest(plan, binding.nearest_target())
        closest = Performance(self.comparison, plan, nearest[0] if nearest else binding.largest())
        misses = tuple(self.comparison.target.misses(closest.reliability))
        return self._result(closest, (*binding.reasons(), *misses) if misses else ())

    def _result(self, run: Performance, reasons: tuple[Message, ...] = ()) -> SystemResult:
        layout, system = self.comparison.layout(run.plan), run.result(self._poor_year)
        notes = wording.system_notes(run.plan, layout, run.design)
        return replace(
            with_pipe_friction(layout, system),
            reasons=(*overload_reasons(run.plan.equipment[0].name, layout, run.design), *reasons),
            notes=(*notes, *pipe_notes(run.plan, layout, system)),
        )

    def _unsized(self, name: str, reasons: tuple[Message, ...]) -> SystemResult:
        option = self._equipment[name].option
        pump = SystemPump(option=name, technology=option.technology, owned=option.owned)
        return SystemResult(name, (pump,), reasons)

    def _today(self) -> SystemResult | None:
        """Return the owned pumps as they are: as a pair if they form one, or else the first."""
        if any(self._equipment[name].option.owned for name in self._faulty):
            today = self._despite_faults._today()
            return today and self._with_faults(today)
        owned = [
            e for n, e in self._equipment.items() if e.option.owned and n not in self._ruled_out
        ]
        if not owned:
            return None
        plan = UnsizedSystem(max(mixes(owned), key=len), self._owned, as_it_stands=True)
        run = nearest_run(self.comparison, plan)
        return self._result(run, tuple(self.comparison.target.misses(run.reliability)))

    def _chosen(self, systems: list[SystemResult]) -> str | None:
        picked = {option.name for option in self._site.option if option.chosen}
        return next((s.name for s in systems if s.costs and set(s.options) == picked), None)

    def _summarised(self, system: SystemResult, found: Recommendation) -> SystemResult:
        shown = system.name in (found.chosen, found.best, found.closest)
        if not system.costs or not (shown or system.technologies == ("wind",)):
            return system
        summary, notes = self.performance(system).simulation().summary, system.notes
        if summary.from_storage_m3 > _FIRST_FILL_SHARE * summary.required_m3:
            text = gettext_noop(
                "%(volume_m3)s a year comes from the water that is in the tank at the start, and "
                "the pump does not replace it. A simulation with a warm-up year would not count "
                "that water."
            )
            values = {"volume_m3": round(summary.from_storage_m3, 1)}
            notes = (*notes, Message("first-fill", text, values))
        return replace(system, summary=summary, notes=notes)

    def explained(self, found: Recommendation) -> Recommendation:
        comparison = self.comparison
        halves = tuple(comparison.under(w, n) for n, w in enumerate(comparison.weather.halves, 2))

        def checked(system: SystemResult) -> SystemResult:
            if not system.ranked:
                return system
            unseen = unseen_years_percent(halves, self.plan(system.options))
            return replace(system, unseen_years_unmet_percent=unseen)

        changes = self._changes(found, found.system(found.runner_up))
        same = found.wind is not None and found.wind.name == found.runner_up
        own = (None, found.wind.name) if found.wind and not same else ()
        # Were the best to cost more, the runner-up would win and not the wind pump.
        for_wind = [c for c in self._changes(found, found.wind) if c.option in own] if own else []
        return replace(
            _with_each(found, checked),
            details=(*found.details, *catalogue_notes.custom_size(found, self._free_costs(found))),
            changes=nearest_of_each([*changes, *self._price_changes_of_others(found)]),
            wind_changes=changes if same else tuple(for_wind),
            slow_repairs=self.performance(found.answer).slow_repairs() if found.answer else None,
        )

    def _free_costs(self, found: Recommendation) -> dict[str, float]:
        """Return the leading systems' costs at custom sizes, if the site uses the catalogue."""
        sold = self.comparison
        if not sold.market.sold_sizes or demand_is_well_yield(self._site):
            return {}
        free = Comparison(sold.site, sold.weather, digest(sold.key, "free"), Market(), sold.memory)
        plans = map(self.plan, catalogue_notes.worth_trying(found))
        priced = (plan for plan in plans if not any(each.reasons for each in plan.equipment))
        return {plan.name: cost for plan in priced if (cost := free.least_cost(plan)) is not None}

    def _price_changes_of_others(self, found: Recommendation) -> Iterator[Change]:
        """Yield the price changes at which a system behind the runner-up would win."""
        for rival in found.ranking[2:]:
            for change in self._changes(found, rival, by_wind=False):
                if change.input == "fuel_price" or change.option in found.ranking[0].options:
                    yield change

    def _changes(
        self, found: Recommendation, rival: SystemResult | None, by_wind: bool = True
    ) -> tuple[Change, ...]:
        best = found.system(found.best)
        if not best or not rival or not rival.costs or rival.name == best.name:
            return ()
        if demand_is_well_yield(self._site):
            return ()
        both = (Contender(self.plan(system.options), system) for system in (best, rival))
        return SwitchingSearch(self.comparison, *both).changes(by_wind)

    def with_curves(self, found: Recommendation, progress: Progress) -> Recommendation:
        if demand_is_well_yield(self._site):
            return found
        leading = [system.name for system in found.ranking[:LEADING_SYSTEMS]]
        wind = found.wind

        def drawn(system: SystemResult) -> SystemResult:
            plan = self.plan(system.options)
            if system.name in leading:
                system = replace(
                    system, cost_by_unmet_percent=target_curve(self.comparison, plan, system)
                )
                progress((leading.index(system.name) + 1) / (len(leading) + 1))
            if wind and system.name == wind.name and system.costs:
                system = replace(system, cost_by_wind_m_s=wind_curve(self.comparison, plan))
            return system

        return _with_each(found, drawn)


def _with_each(
    found: Recommendation, change: Callable[[SystemResult], SystemResult]
) -> Recommendation:
    return replace(found, systems=tuple(map(change, found.systems)))


def _against(system: SystemResult, today: SystemResult | None) -> SystemResult:
    """Add a system's saving and simple payback period, compared with the owned pumps."""
    if not (today and today.costs and system.costs):
        return system
    saved = (today.running_cost or 0) - (system.running_cost or 0)
    extra = max(0.0, system.costs.investment - today.costs.investment)
    return replace(
        system,
        annual_saving=today.costs.annual_cost - system.costs.annual_cost,
        pay_back_years=extra / saved if saved > max(1e-9, extra / PLANNING_YEARS) else None,
    )
