"""A wind pump with an engine or muscle behind it, sized for the least cost of the two together."""

from dataclasses import dataclass, replace

import numpy as np

from economics.engine.costs import Costs
from economics.engine.description import Option, SiteDescription
from economics.engine.hourly.binding import Case, binding_limits
from economics.engine.hourly.minimise import Target, with_cheapest_tanks
from economics.engine.hourly.pricing import beside, costs_of, find_option, held_quotes, resizable
from economics.engine.hourly.request import Progress, Request, no_progress
from economics.engine.hourly.rigs import Choice, Rig, rigs
from projects.engine.arrays import Floats
from projects.engine.messages import Message
from sizing.engine.design import Design, design_wind_pump
from sizing.engine.duty import Duty, size_duty
from sizing.engine.hourly.hours import Basis
from sizing.engine.hourly.source import site_hours
from sizing.engine.hourly.system import Outcomes, Sizes
from sizing.engine.hydraulics import DAYS_IN_MONTH
from sizing.engine.pump_choice import ENGINES, MUSCLES
from sizing.engine.record import WindData

CO2_KG_PER_L = {"diesel": 2.70, "petrol": 2.32, "kerosene": 2.6}
"""From burning alone; docs/hourly.md gives the sources. A grid's depends on the country."""


@dataclass(frozen=True)
class Pairing:
    wind: Choice
    """Its costs and unmet share are the wind pump's own, before the back-up starts."""
    backup_m3: float
    backup_running_hours: float
    backup_energy: float
    """Litres of fuel, or kWh from the grid, in a year."""
    backup_costs: Costs
    unmet_percent: float
    investment: float
    annual_cost: float
    unit_cost: float | None
    annual_saving: float
    """Against the back-up alone. Negative where the wind pump doesn't pay."""
    energy_saved: float
    worker_days_saved: float
    co2_saved_kg: float | None


@dataclass(frozen=True)
class FuelSaver:
    basis: Basis
    backup: str
    technology: str
    alone_annual_cost: float
    best: Pairing | None
    binding: tuple[Message, ...]
    notes: tuple[Message, ...]


class _Backup:
    """It keeps the size that carries the whole demand, as a calm may leave it to."""

    def __init__(self, site: SiteDescription, option: Option) -> None:
        self.site, self.option, self.design = site, option, design_wind_pump(site)
        self.alone = self._duty(self.design, option)
        self.most_m3 = np.array(self.alone.delivered_m3_per_day) * DAYS_IN_MONTH
        self.well_m3 = 24 * (site.well.yield_m3_per_hour or np.inf) * np.array(DAYS_IN_MONTH)
        self.work_per_m3 = np.array([self._work_per_m3(month) for month in range(1, 13)])

    def _duty(self, design: Design, option: Option) -> Duty:
        duty = size_duty(self.site, design, (), option)
        assert duty is not None
        return duty

    def _work_per_m3(self, number: int) -> Floats:
        """Running hours, energy and worker days in one month, whose head may be its own."""
        months = tuple(
            month if month.number == number else replace(month, demand_m3_per_day=0)
            for month in self.design.months
        )
        duty = self._duty(replace(self.design, months=months), self.option)
        hours = duty.running_hours * duty.size / self.alone.size
        return np.array([hours, duty.energy, duty.worker_days]) / (duty.water_m3 or 1)

    def lifted_m3(self, unmet_m3: Floats, required_m3: Floats) -> Floats:
        """Months × designs: what the wind leaves, as far as the back-up and the well can go."""
        left_in_well = np.maximum((self.well_m3 - required_m3)[:, None] + unmet_m3, 0)
        return np.minimum(np.minimum(unmet_m3, self.most_m3[:, None]), left_in_well)

    def duties(self, lifted_m3: Floats) -> list[Duty]:
        work = (lifted_m3.T @ self.work_per_m3).tolist()
        return [Duty(self.alone.size_name, self.alone.size, 0, (), *row) for row in work]


def fuel_saver(
    site: SiteDescription,
    data: WindData | None,
    request: Request,
    backup: str | None = None,
    progress: Progress = no_progress,
) -> FuelSaver:
    """`backup` names an engine, animal or hand option. The targets are for the pair together."""
    hours, target = site_hours(site, data), Target.of(site, request)
    plans = rigs(site, hours, request)
    option = resizable(find_option(site, (*ENGINES, *MUSCLES), backup))
    helper = _Backup(site, option)
    alone = costs_of(site, helper.design, option, helper.alone)
    pairings = []
    for done, plan in enumerate(plans, 1):
        pair = _Pair(plan(), helper, target)
        if found := pair.rig.cheapest(pair.judge):
            pairings.append(pair.pairing(found[0], alone))
        progress(0.95 * done / len(plans))
    best = min(pairings, key=lambda pairing: pairing.annual_cost, default=None)
    binding = () if best else tuple(binding_limits(Case(site, hours, request, target)))
    notes = (*held_quotes(best.wind.option), *held_quotes(option)) if best else ()
    progress(1.0)
    return FuelSaver(
        hours.basis, option.name, option.technology, alone.annual_cost, best, binding, notes
    )


class _Pair:
    def __init__(self, rig: Rig, backup: _Backup, target: Target) -> None:
        self.rig, self.backup, self.target = rig, backup, target
        self.option = beside(backup.option, rig.option)

    def judge(self, pumps: Sizes) -> tuple[Sizes, Floats]:
        return with_cheapest_tanks(pumps, self.target, self._annual_costs)

    def _run(self, sizes: Sizes) -> tuple[Outcomes, Floats]:
        """The outcomes of the pair, and what the back-up lifts."""
        system = self.rig.system
        wind = system.run(sizes)
        lifted_m3 = self.backup.lifted_m3(wind.unmet_m3, system.required_m3)
        return system.outcomes(wind.unmet_m3 - lifted_m3, wind.running_hours), lifted_m3

    def _costs(self, duty: Duty) -> Costs:
        return costs_of(self.rig.site, self.rig.design, self.option, duty)

    def _annual_costs(self, sizes: Sizes) -> Floats:
        outcomes, lifted_m3 = self._run(sizes)
        wind = self.rig.annual_costs(sizes, outcomes, self.target.met_by(outcomes))
        return wind + [self._costs(duty).annual_cost for duty in self.backup.duties(lifted_m3)]

    def pairing(self, size: Sizes, alone: Costs) -> Pairing:
        wind, (outcomes, lifted_m3) = self.rig.choice(size), self._run(size)
        [duty] = self.backup.duties(lifted_m3)
        costs, saved = self._costs(duty), self.backup.alone.energy - duty.energy
        annual_cost = wind.annual_cost + costs.annual_cost
        water_m3 = float(self.rig.system.required_m3.sum() - outcomes.unmet_m3.sum())
        co2_kg_per_l = CO2_KG_PER_L.get(self.option.technology)
        return Pairing(
            wind=wind,
            backup_m3=float(lifted_m3.sum()),
            backup_running_hours=duty.running_hours,
            backup_energy=duty.energy,
            backup_costs=costs,
            unmet_percent=float(outcomes.unmet_percent[0]),
            investment=wind.investment + costs.investment,
            annual_cost=annual_cost,
            unit_cost=annual_cost / water_m3 if water_m3 > 1e-6 else None,
            annual_saving=alone.annual_cost - annual_cost,
            energy_saved=saved,
            worker_days_saved=self.backup.alone.worker_days - duty.worker_days,
            co2_saved_kg=co2_kg_per_l and co2_kg_per_l * saved,
        )
