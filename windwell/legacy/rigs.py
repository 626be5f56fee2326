"""The wind pumps that a search may choose from, and a chosen one put back into its site."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from common.engine.arrays import Floats
from common.engine.validation import validate
from economics.engine.costs import Costs
from economics.engine.description import Option, SiteDescription
from sizing.engine.catalogue import CatalogueEntry
from sizing.engine.description import WindPump
from sizing.engine.design import design_wind_pump
from sizing.engine.drop_pipe import CYLINDER_WALL_MM
from sizing.engine.duty import Duty, shares_wind_tank
from sizing.engine.hourly.hours import Hours
from sizing.engine.hourly.simulation import require_wind
from sizing.engine.piston import STROKES_MM, match_piston
from sizing.engine.pump_types import PUMP_TYPES
from sizing.engine.warnings import GROUND_CLEARANCE_M
from sizing.engine.wind_options import wind_pump_of, with_wind_pump
from windwell.legacy.minimise import Axis, Judge, cheapest, grid, zoom
from windwell.legacy.pricing import costs_of, wind_option, with_taller_tower
from windwell.legacy.request import Request
from windwell.legacy.system import Outcomes, Sizes, System

_ROTORS_M = (0.1, 100.0)
_SPEEDS_M_S = (0.1, 60.0)
_CYLINDERS_MM = (10.0, 1000.0)


@dataclass(frozen=True)
class Choice:
    """A wind pump and its tank. `adopt` puts it into the site."""

    entry: str | None
    """Its name in the catalogue. None for free sizes."""
    rotor_diameter_m: float
    hub_height_m: float
    design_wind_speed_m_s: float
    cylinder_mm: float | None
    stroke_mm: float | None
    tank_m3: float
    unmet_percent: float
    worst_month_percent: float
    investment: float
    annual_cost: float
    unit_cost: float | None
    wind_pump: WindPump
    option: Option


def adopt(site: SiteDescription, choice: Choice) -> SiteDescription:
    """Return the site with this wind pump and tank, and the search's prices for its wind option."""
    kept = tanks_to_keep(site, choice)
    options = tuple(
        option.model_copy(update={"tank_m3": kept[option.name]}) if option.name in kept else option
        for option in site.option
    )
    changed = site.model_copy(update={"wind_pump": choice.wind_pump, "option": options})
    return with_option(changed, choice.option)


def tanks_to_keep(site: SiteDescription, choice: Choice) -> dict[str, float]:
    """Return the present tank of each pump that would otherwise share the wind pump's, by name.

    A diesel pump should not pay for a tank that is sized for calms, and a solar pump should not
    lose the tank that it needs for the night.
    """
    tank_m3 = design_wind_pump(site).tank_m3
    followers = (o for o in site.option if o.technology != "wind" and shares_wind_tank(site, o))
    return {option.name: tank_m3 for option in followers if tank_m3 != choice.tank_m3}


def with_option(site: SiteDescription, option: Option) -> SiteDescription:
    options = {each.name: each for each in site.option} | {option.name: option}
    tables = {key: getattr(site, key) for key in site.model_fields_set}
    return validate(SiteDescription, tables | {"option": tuple(options.values())})


class Rig:
    """One kind of machine on one tower. Its methods are for programs with their own search."""

    def __init__(
        self,
        site: SiteDescription,
        hours: Hours,
        option: Option,
        max_rotor_m: float,
        entry: CatalogueEntry | None,
    ) -> None:
        self.site, self.hours, self.option, self.entry = site, hours, option, entry
        self.max_rotor_m = max_rotor_m
        self.design = design_wind_pump(site)
        self._kind = PUMP_TYPES[site.wind_pump.type]
        self._widest_mm = (site.well.diameter_mm or math.inf) - CYLINDER_WALL_MM

    @cached_property
    def system(self) -> System:
        return System(self.site, self.design, self.hours)

    @property
    def free(self) -> bool:
        """Return whether the rotor can vary, which a catalogue or a user's own curve prevents."""
        return self.entry is None and not self.site.wind_pump.curve

    @cached_property
    def _pistons(self) -> dict[float, tuple[float, float]]:
        """Return the catalogue's cylinders and strokes that fit the well, by design wind speed."""
        assert self.entry is not None
        pairs = self.entry.pistons_mm
        return {self._speed_m_s(*pair): pair for pair in pairs if pair[0] <= self._widest_mm}

    def _speed_m_s(self, cylinder_mm: float, stroke_mm: float) -> float:
        design, sized = self.design, {"cylinder_mm": cylinder_mm, "stroke_mm": stroke_mm}
        pump = self.site.wind_pump.model_copy(update=sized)
        load = design.peak_power_coefficient, design.critical.total_head_m, design.air_density_kg_m3
        return match_piston(pump, design.rotor_diameter_m, *load, 1)[0]

    @cached_property
    def axes(self) -> tuple[Axis, Axis]:
        """Return the ranges of rotor diameter and design wind speed to search."""
        winds = [m.hub_wind_m_s or 0 for m in self.design.months if m.demand_m3_per_day]
        speeds = self._kind.design_speed_ratio * np.array([0.2 * min(winds), 2 * max(winds)])
        slowest, fastest = np.clip(speeds, *_SPEEDS_M_S).tolist()
        if not self.free:
            rotor_m = self.design.rotor_diameter_m
            return Axis(rotor_m, rotor_m, 1), Axis(slowest, fastest, 32)
        areas = [m.reference_area_m2 for m in self.design.months if m.demand_m3_per_day]
        easiest_m = self.design.required_rotor_diameter_m * math.sqrt(
            min(areas) / self.design.critical.reference_area_m2
        )
        smallest_m = max(_ROTORS_M[0], min(easiest_m, self.max_rotor_m) / 5)
        smallest_m = math.floor(100 * smallest_m) / 100
        return Axis(smallest_m, self.max_rotor_m, 24), Axis(slowest, fastest, 32)

    def pumps_at(self, rotor_m: Floats, speed_m_s: Floats, peak_wp: Floats | float = 0) -> Sizes:
        """Return custom sizes, except those whose cylinder is too wide at the longest stroke."""
        rotor_m = np.clip(rotor_m, self.axes[0].low, self.axes[0].high)
        if self._kind.piston and self._widest_mm < math.inf and not self.site.wind_pump.curve:
            fastest = self._speed_m_s(max(self._widest_mm, _CYLINDERS_MM[0]), STROKES_MM[-1])
            fastest_m_s = fastest * (self.design.rotor_diameter_m / rotor_m) ** 1.5
            speed_m_s = np.minimum(speed_m_s, np.floor(1000 * fastest_m_s) / 1000)
            fits = (speed_m_s >= _SPEEDS_M_S[0]) & (self._widest_mm >= _CYLINDERS_MM[0])
            rotor_m, speed_m_s = np.where(fits, rotor_m, 0), np.where(fits, speed_m_s, 1)
        return Sizes.of(rotor_m, speed_m_s, 0, peak_wp)

    def listed(self) -> Sizes | None:
        """Return all the pumps if there are few, or None if they must be searched for."""
        if self.site.wind_pump.curve:
            return Sizes.of(self.design.rotor_diameter_m, self.design.design_wind_speed_m_s)
        if self.entry and self._kind.piston:
            return Sizes.of(self.design.rotor_diameter_m, list(self._pistons))
        return None

    def sample(self) -> Sizes:
        if (listed := self.listed()) is not None:
            return listed
        pumps = self.pumps_at(*grid(*(np.geomspace(a.low, a.high, a.points) for a in self.axes)))
        return pumps[pumps.rotor_diameter_m > 0]

    def cheapest(self, judge: Judge) -> tuple[Sizes, float] | None:
        listed = self.listed()
        return zoom(self.axes, self.pumps_at, judge) if listed is None else cheapest(*judge(listed))

    def costs(self, rotor_m: float, tank_m3: float, running_hours: float) -> Costs:
        duty = Duty("rotor_diameter_m", rotor_m, tank_m3, (), running_hours)
        return costs_of(self.site, self.design, self.option, duty)

    def annual_costs(self, sizes: Sizes, outcomes: Outcomes, able: np.ndarray) -> Floats:
        """Return each design's annual cost, or infinity if it is not `able` or has no rotor."""
        able = able & (sizes.rotor_diameter_m > 0)
        rows = np.array([sizes.rotor_diameter_m, sizes.tank_m3, outcomes.running_hours]).T[able]
        costs = np.full(len(sizes), np.inf)
        costs[able] = [self.costs(*row).annual_cost for row in rows.tolist()]
        return costs

    def choice(self, size: Sizes, system: System | None = None) -> Choice:
        system = system or self.system
        outcome, pump = system.run(size), self._wind_pump(size)
        design = design_wind_pump(self.site.model_copy(update={"wind_pump": pump}))
        piston = None if pump.curve else design.piston
        costs = self.costs(design.rotor_diameter_m, design.tank_m3, float(outcome.running_hours[0]))
        water_m3 = float(system.required_m3.sum() - outcome.unmet_m3.sum())
        return Choice(
            entry=self.entry.name if self.entry else None,
            rotor_diameter_m=design.rotor_diameter_m,
            hub_height_m=pump.hub_height_m,
            design_wind_speed_m_s=design.design_wind_speed_m_s,
            cylinder_mm=(pump.cylinder_mm or piston.exact_cylinder_mm) if piston else None,
            stroke_mm=piston.stroke_mm if piston else None,
            tank_m3=design.tank_m3,
            unmet_percent=float(outcome.unmet_percent[0]),
            worst_month_percent=float(outcome.worst_month_percent[0]),
            investment=costs.investment,
            annual_cost=costs.annual_cost,
            unit_cost=costs.annual_cost / water_m3 if water_m3 > 1e-6 else None,
            wind_pump=pump,
            option=self.option,
        )

    def _wind_pump(self, size: Sizes) -> WindPump:
        speed_m_s = float(size.design_wind_speed_m_s[0])
        keys = self.site.wind_pump.model_dump(exclude_unset=True, exclude_none=True)
        keys |= {"rotor_diameter_m": size.rotor_diameter_m[0], "tank_m3": size.tank_m3[0]}
        if self.site.wind_pump.curve:
            return validate(WindPump, keys)
        if self.entry and self._kind.piston:
            cylinder_mm, stroke_mm = self._pistons[speed_m_s]
            return validate(WindPump, keys | {"cylinder_mm": cylinder_mm, "stroke_mm": stroke_mm})
        pump = validate(WindPump, keys | {"design_wind_speed_m_s": speed_m_s})
        piston = design_wind_pump(self.site.model_copy(update={"wind_pump": pump})).piston
        if piston and max(piston.cylinder_mm, piston.exact_cylinder_mm) > self._widest_mm:
            return pump.model_copy(update={"cylinder_mm": min(self._widest_mm, _CYLINDERS_MM[1])})
        return pump


def rigs(
    site: SiteDescription, hours: Hours, request: Request, *, clear_ground: bool = True
) -> list[Callable[[], Rig]]:
    """Return a factory for each machine and tower within the limits.

    Each rig holds its own hours, so it is made only when it is needed.
    """
    require_wind(site)
    own = wind_option(site, request)
    site = with_wind_pump(site, wind_pump_of(site, own))
    plans: list[Callable[[], Rig]] = []
    for entry, pump, heights_m in _machines(site, request):
        option = request.option_by_type.get(pump.type, own)
        least_m = pump.rotor_diameter_m or _ROTORS_M[0]
        largest_m = {
            height_m: _largest_rotor_m(request, height_m, clear_ground)
            for height_m in heights_m
            if height_m >= 1.01 * site.wind.roughness_m
        }
        usable = [height_m for height_m, rotor_m in largest_m.items() if least_m <= rotor_m]
        for height_m in _towers_to_try(usable, site.wind_pump.hub_height_m, request):
            raised = pump.model_copy(update={"hub_height_m": height_m})
            extra = (height_m - site.wind_pump.hub_height_m) * (request.tower_price_per_m or 0)
            here = site.model_copy(update={"wind_pump": raised})
            plans.append(
                partial(
                    Rig, here, hours, with_taller_tower(option, extra), largest_m[height_m], entry
                )
            )
    return plans


def _machines(
    site: SiteDescription, request: Request
) -> Iterator[tuple[CatalogueEntry | None, WindPump, tuple[float, ...]]]:
    pump = site.wind_pump
    if not request.catalogue:
        sized = {"rotor_diameter_m", "design_wind_speed_m_s", "cylinder_mm", "stroke_mm"}
        keys = pump.model_dump(exclude_unset=True, exclude=set() if pump.curve else sized)
        yield None, validate(WindPump, keys), (pump.hub_height_m, *request.towers_m)
    head_m = design_wind_pump(site).critical.total_head_m
    for entry in request.catalogue:
        yield entry, entry.fitted_to(pump, head_m), entry.towers_m


def _largest_rotor_m(request: Request, hub_height_m: float, clear_ground: bool) -> float:
    if request.max_rotor_m is None:
        return _ROTORS_M[1]
    clear_m = 2 * (hub_height_m - GROUND_CLEARANCE_M) if clear_ground else math.inf
    return min(request.max_rotor_m, clear_m)


def _towers_to_try(heights_m: list[float], own_m: float, request: Request) -> list[float]:
    """Return the tower heights to try. Lower towers save nothing, so only the tallest is kept."""
    if request.tower_price_per_m is None:
        return sorted(heights_m, key=lambda height_m: abs(height_m - own_m))[:1]
    lower = sorted(height_m for height_m in heights_m if height_m <= own_m)
    return lower[-1:] + sorted(height_m for height_m in heights_m if height_m > own_m)
