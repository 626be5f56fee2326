"""Translation of a search of release 0.1.0 into the comparison that `recommend` uses."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from common.engine.messages import Message
from common.engine.validation import validate
from economics.engine.costs import Costs, total_costs
from economics.engine.description import Option, Owned, SiteDescription
from economics.engine.systems.binding import BindingLimits
from economics.engine.systems.comparison import Comparison
from economics.engine.systems.layout import Designs
from economics.engine.systems.memory import Memory
from economics.engine.systems.performance import Performance
from economics.engine.systems.plans import UnsizedSystem
from economics.engine.systems.recommend import Progress, SiteSystems, no_progress
from economics.engine.systems.results import SystemResult
from sizing.engine.description import WindPump
from sizing.engine.hourly.simulation import simulation_of
from sizing.engine.hourly.summary import Summary
from sizing.engine.hourly.weather import Weather
from sizing.engine.kinds.electric_pump import USUAL_EFFICIENCY
from sizing.engine.kinds.sizes import Market
from sizing.engine.pump_choice import MILL_SIZES
from sizing.engine.warnings import LARGEST_ROTOR_M, SMALLEST_ROTOR_M
from sizing.engine.wind_options import with_wind_pump
from windwell.legacy.minimise import Target
from windwell.legacy.pricing import at_any_size, without_sizes
from windwell.legacy.rigs import Choice, Rig

_MARKET = Market(
    checks_whole_pump=False, most_mills=1, arrays_wp=(Market().arrays_wp[0], 1e8), plain_works=True
)
_WIDEST_STATED_MM = 1000


@dataclass(frozen=True)
class Question:
    """One system: the `rig`'s wind pump if there is one, and the `others` on the same tank.

    The weather's tank starts full, as in `simulate`, so a design gives the same figures there.
    """

    site: SiteDescription
    weather: Weather
    target: Target
    rig: Rig | None
    others: tuple[Option, ...] = ()

    @cached_property
    def comparison(self) -> Comparison:
        site, target, options = self.site, self.target, tuple(map(_as_released, self.others))
        market = replace(
            _MARKET, largest_tank_days=target.max_tank_m3 / max(site.water.demand_m3_per_day)
        )
        if rig := self.rig:
            site, market = with_wind_pump(site, _unsized(rig)), _for_rig(market, rig)
            options = (at_any_size(rig.option), *options)
        month = {"max_month_unmet_percent": target.max_month_unmet_percent}
        tables = {
            "water": site.water.model_copy(update={"max_unmet_percent": target.max_unmet_percent}),
            "hourly": site.hourly.model_copy(update=month),
            "owned": Owned(),
            "option": options,
        }
        return Comparison(site.model_copy(update=tables), self.weather, "", market, Memory())

    @cached_property
    def plan(self) -> UnsizedSystem:
        return SiteSystems(self.comparison).plan(
            [each.name for each in self.comparison.site.option]
        )

    def cheapest(self, max_unmet_percent: float | None = None) -> "Found | None":
        target = self.comparison.target
        if max_unmet_percent is not None:
            target = replace(target, max_unmet_percent=max_unmet_percent)
        found = self.comparison.cheapest(self.plan, target)
        return Found(self, *found) if found else None

    def obstacles(self) -> Iterator[Message]:
        for pump in self.comparison.layout(self.plan).pumps:
            yield from pump.obstacles()

    def closest(self) -> Performance | None:
        """Return the design with the least unmet demand, or None if a pump is ruled out."""
        if any(self.obstacles()):
            return None
        return Performance(
            self.comparison, self.plan, BindingLimits(self.comparison, self.plan).largest()
        )


@dataclass(frozen=True)
class Found:
    """One design of a question's system."""

    question: Question
    design: Designs
    annual_cost: float

    @cached_property
    def system(self) -> SystemResult:
        comparison = self.question.comparison
        return Performance(comparison, self.question.plan, self.design).result(comparison)

    @property
    def tank_m3(self) -> float:
        # The largest tank was reckoned in days, which leaves a rounding error.
        return round(float(self.design.tank_m3[0]), 9)

    @property
    def costs(self) -> Costs:
        assert self.system.costs is not None
        return self.system.costs

    @property
    def summary(self) -> Summary:
        layout = self.question.comparison.layout(self.question.plan)
        return simulation_of(layout.course, layout.trace(self.design), self.tank_m3).summary

    @property
    def second_costs(self) -> Costs:
        """Return the costs that a second pump adds to the first pump, tank, pipe and attendant."""
        first, *rest = (each.option for each in self.question.plan.equipment)
        if not rest:
            return total_costs((), 0, 0)
        lines = tuple(line for line in self.costs.components if line.option == rest[0].name)
        operation = self.costs.operation_cost - (first.operation_per_year or 0)
        return total_costs(lines, operation, self.costs.energy_cost)

    def choice(self, *, alone: bool = False) -> Choice:
        """Return the wind pump and tank. With `alone`, the unmet demand is theirs alone."""
        comparison, plan, rig = self.question.comparison, self.question.plan, self.question.rig
        assert rig is not None
        mill, design = self.system.pumps[0], self.design
        if alone:
            plan = replace(plan, equipment=plan.equipment[:1])
            design = Designs(design.sizes[:1], design.tank_m3)
        shares = Performance(comparison, plan, design).reliability
        water_m3 = comparison.weather.course.required_m3.sum() * (1 - shares.unmet_percent / 100)
        pump = _sized(rig, vars(mill), self.tank_m3)
        annual_cost = self.costs.annual_cost - self.second_costs.annual_cost
        return Choice(
            entry=mill.model,
            rotor_diameter_m=mill.rotor_diameter_m or 0,
            hub_height_m=pump.hub_height_m,
            design_wind_speed_m_s=mill.design_wind_speed_m_s or rig.design.design_wind_speed_m_s,
            cylinder_mm=mill.cylinder_mm,
            stroke_mm=mill.stroke_mm,
            tank_m3=self.tank_m3,
            unmet_percent=shares.unmet_percent,
            worst_month_percent=shares.worst_month_percent,
            investment=self.costs.investment - self.second_costs.investment,
            annual_cost=annual_cost,
            unit_cost=float(annual_cost / water_m3) if water_m3 > 1e-6 else None,
            wind_pump=pump,
            option=without_sizes(rig.option),
        )


def least_of(
    questions: Sequence[Question], progress: Progress = no_progress, percent: float | None = None
) -> Found | None:
    found = []
    for done, question in enumerate(questions, 1):
        found.append(question.cheapest(percent))
        progress(0.95 * done / len(questions))
    return min(filter(None, found), key=lambda each: each.annual_cost, default=None)


def _as_released(option: Option) -> Option:
    """Return the option with solar flow proportional to irradiation, as in `simulate`."""
    if option.technology != "solar" or option.pump_table or option.subsystem_efficiency:
        return option
    return option.model_copy(update={"subsystem_efficiency": USUAL_EFFICIENCY})


def _unsized(rig: Rig) -> WindPump:
    """Return the rig's wind pump without the sizes that the search chooses.

    The market sizes a catalogue entry. A user's own output curve keeps its rotor.
    """
    free = ("tank_m3", *MILL_SIZES, "curve") if rig.entry else ("tank_m3",)
    return rig.site.wind_pump.model_copy(update=dict.fromkeys(free))


def _for_rig(market: Market, rig: Rig) -> Market:
    """Return the market limited to the rig's machine, tower and rotors.

    The rig's largest rotor already clears the ground. A rotor larger than any that is made may have
    any cylinder.
    """
    towers = {"towers_m": (rig.site.wind_pump.hub_height_m,)}
    narrowest_mm, widest_mm = market.cylinders_mm
    return replace(
        market,
        catalogue=(rig.entry.model_copy(update=towers),) if rig.entry else (),
        rotors_m=(SMALLEST_ROTOR_M, rig.max_rotor_m),
        cylinders_mm=(narrowest_mm, math.inf if rig.max_rotor_m > LARGEST_ROTOR_M else widest_mm),
        ground_clearance_m=-math.inf,
    )


def _sized(rig: Rig, mill: dict[str, float | None], tank_m3: float) -> WindPump:
    """Return the sized wind pump. Any two of cylinder, stroke and design speed fix the third."""
    pump, bore_mm = rig.site.wind_pump, mill["cylinder_mm"]
    keys = ["rotor_diameter_m", "design_wind_speed_m_s"]
    if rig.entry and bore_mm:
        keys = ["rotor_diameter_m", "cylinder_mm", "stroke_mm"]
    elif bore_mm:
        keys.append("cylinder_mm" if bore_mm <= _WIDEST_STATED_MM else "stroke_mm")
    sizes = {key: mill[key] for key in keys if mill[key]} | {"tank_m3": tank_m3}
    return validate(WindPump, pump.model_dump(exclude_unset=True, exclude_none=True) | sizes)
