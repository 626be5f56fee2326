"""Finds the cheapest design of any system for any target, in one site's weather."""

import hashlib
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from economics.engine import ENGINE_VERSION
from economics.engine.description import SiteDescription
from economics.engine.systems.costing import SystemCosting
from economics.engine.systems.equipment import Equipment
from economics.engine.systems.layout import Designs, Layout
from economics.engine.systems.memory import Memory
from economics.engine.systems.pipes import offered_bores_mm, useful_bores_mm
from economics.engine.systems.plans import UnsizedSystem
from economics.engine.systems.survey import (
    LeadPumpDesigns,
    Survey,
    lead_designs,
    survey,
    survey_with_back_up,
)
from economics.engine.systems.tanks import TankRange, rounded_up, sold_tanks_m3
from sizing.engine.hourly.solar import with_ordered_tilt
from sizing.engine.hourly.weather import Weather
from sizing.engine.kinds.base import Pump
from sizing.engine.kinds.sizes import Market
from sizing.engine.pump_choice import PumpChoice
from sizing.engine.record import WindData
from sizing.engine.target import Target

FIRST_FILL_DAYS = 7
"""A larger tank begins with only this much, or it could stand in for a pump that is too small."""
_TARGET_KEYS = {
    "water": {"max_unmet_percent", "max_dry_spell_hours", "min_storage_days", "area_ha"},
    "hourly": {"max_month_unmet_percent"},
}
_PLACE_AND_NEEDS = {
    *("altitude_m", "latitude_deg", "longitude_deg", "utc_offset_hours"),
    *("water", "well", "wind", "siting", "sun", "hourly"),
}


def digest(*parts: Any) -> str:
    hashed = hashlib.blake2b(digest_size=16)
    for part in parts:
        hashed.update(part.tobytes() if isinstance(part, np.ndarray) else repr(part).encode())
    return hashed.hexdigest()


def site_key(site: SiteDescription) -> str:
    """Return a digest of the inputs behind the weather and demand, except the readings."""
    return digest(ENGINE_VERSION, site.model_dump(include=_PLACE_AND_NEEDS, exclude=_TARGET_KEYS))


def equipment_key(each: Equipment) -> str:
    """Return a digest of the option's inputs that determine its flow and sizes."""
    choice = each.option.model_dump(include=PumpChoice.model_fields.keys() - {"tank_m3"})
    if each.option.technology != "wind":
        return digest(choice, each.kind.stated_size(each.site, each.option))
    mill = each.site.wind_pump.model_dump(exclude={"tank_m3"})
    return digest(choice, mill, each.option.has_price_per("tower_m"), each.option.owned)


def _record_key(data: WindData | None) -> str:
    if data is None:
        return ""
    channels = [part for c in data.channels for part in (c.height_m, c.speed_m_s)]
    place = data.latitude_deg, data.longitude_deg, data.utc_offset_hours
    form = data.kind, data.step_s, data.typical_year, data.stamp_position
    return digest(data.times, data.irradiance_w_m2, *channels, place, form)


@dataclass(frozen=True, eq=False)
class Comparison:
    """A site's weather and available sizes, with the cached surveys of its systems."""

    site: SiteDescription
    weather: Weather
    key: str
    market: Market
    memory: Memory
    wind_factor: float = 1
    """The factor on the site's mean wind speeds, applied before a wind pump's sizes are listed."""
    _pumps: dict[str, Pump] = field(default_factory=dict)
    _leads: dict[Any, LeadPumpDesigns] = field(default_factory=dict)
    _bores: dict[str, tuple[float, ...]] = field(default_factory=dict)
    _windier: dict[float, "Comparison"] = field(default_factory=dict)

    @staticmethod
    def of(
        site: SiteDescription, data: WindData | None, market: Market, memory: Memory
    ) -> "Comparison":
        key = digest(site_key(site), _record_key(data))
        first_fill_m3 = FIRST_FILL_DAYS * max(site.water.demand_m3_per_day)
        weather = memory.weather(
            key, lambda: Weather.of(with_ordered_tilt(site), data, first_fill_m3)
        )
        return Comparison(site, weather, digest(key, market), market, memory)

    def under(self, weather: Weather, label: Any, wind_factor: float = 1) -> "Comparison":
        key = digest(self.key, label)
        return Comparison(self.site, weather, key, self.market, self.memory, wind_factor)

    @cached_property
    def rough(self) -> "Comparison":
        """Return a comparison that tries fewer sizes, for charts and other winds."""
        market = replace(self.market, rough=True)
        return Comparison(self.site, self.weather, digest(self.key, market), market, self.memory)

    def with_wind(self, factor: float) -> "Comparison":
        """Return a rough comparison with all wind speeds multiplied by `factor`."""
        if factor != 1 and factor not in self._windier:
            self._windier[factor] = self.rough.under(self.weather.scaled(factor), factor, factor)
        return self._windier.get(factor, self)

    @cached_property
    def target(self) -> Target:
        return Target.of(self.site)

    def pump(self, each: Equipment) -> Pump:
        if each.name not in self._pumps:
            site = each.site
            if self.wind_factor != 1:
                means = tuple(v and v * self.wind_factor for v in site.wind.monthly_mean_m_s)
                wind = site.wind.model_copy(update={"monthly_mean_m_s": means})
                site = site.model_copy(update={"wind": wind})
            self._pumps[each.name] = each.kind(site, each.option, self.weather, self.market)
        return self._pumps[each.name]

    def useful_bores_mm(self, plan: UnsizedSystem) -> tuple[float, ...]:
        """Return the pipe bores worth trying, or none if a pump is ruled out."""
        if plan.name not in self._bores:
            pumps = tuple(map(self.pump, plan.equipment))
            ruled_out = any(next(pump.obstacles(), None) for pump in pumps)
            self._bores[plan.name] = () if ruled_out else useful_bores_mm(Layout(pumps))
        return self._bores[plan.name]

    def bores_mm(self, plan: UnsizedSystem) -> tuple[float, ...]:
        """Return the system's possible pipe bores, ascending. An unknown bore is 0."""
        useful_mm = self.useful_bores_mm(plan)
        if self.market.plain_works or self.site.water.pipe_length_m == 0 or not useful_mm:
            return (0,)
        return offered_bores_mm(plan, self.site.water.pipe_bore_mm, useful_mm)

    def layout(self, plan: UnsizedSystem) -> Layout:
        """Return the system's layout with its widest pipe."""
        return Layout(tuple(map(self.pump, plan.equipment)), self.bores_mm(plan)[-1])

    def bill(self, plan: UnsizedSystem) -> SystemCosting:
        assert self.site.money is not None
        return SystemCosting(plan, self.layout(plan), self.site.money.real_rate)

    def tanks(self, plan: UnsizedSystem, target: Target) -> TankRange:
        day_m3 = max(self.site.water.demand_m3_per_day)
        asked_m3 = float(rounded_up(np.array(target.min_storage_days * day_m3)))
        least_m3 = max(asked_m3, plan.owned.tank.size)
        most_m3 = self.market.largest_tank_days * day_m3
        sold = plan.owned.tank.size, sold_tanks_m3(self.site, self.market)
        return TankRange(plan.held_tanks_m3, least_m3, most_m3, day_m3, *sold)

    def survey(self, plan: UnsizedSystem, target: Target | None = None) -> Survey:
        """Return the designs that meet the target, for every possible pipe bore."""
        asked, bores_mm = target or self.target, self.bores_mm(plan)
        return Survey.of_bores({mm: self._survey(plan, asked, mm) for mm in bores_mm})

    def _survey(self, plan: UnsizedSystem, asked: Target, bore_mm: float) -> Survey:
        layout, storage = replace(self.layout(plan), bore_mm=bore_mm), self.tanks(plan, asked)

        def simulate() -> Survey:
            if not (useful_mm := self.useful_bores_mm(plan)):
                return Survey.empty(len(layout.pumps))
            if not (layout.dispatched and layout.weather_pumps):
                return survey(layout, storage, asked)
            # All the back-ups with an ample pipe share the leads that no friction slows.
            narrow_mm = bore_mm if bore_mm < useful_mm[-1] else 0
            lead = plan.equipment[0].name, storage, narrow_mm
            if lead not in self._leads:
                self._leads[lead] = lead_designs(layout.weather_pumps[0], storage, narrow_mm)
            return survey_with_back_up(layout, self._leads[lead], asked)

        key = digest(self.key, *map(equipment_key, plan.equipment), storage, asked, bore_mm)
        return Survey.from_array(self.memory.survey(key, lambda: simulate().to_array()))

    def cheapest(
        self, plan: UnsizedSystem, target: Target | None = None
    ) -> tuple[Designs, float] | None:
        """Return the cheapest design and its annual cost, or None if none meets the target."""
        found = self.survey(plan, target)
        if not len(found):
            return None
        row, cost = self.bill(plan).cheapest(found)
        return found.designs[[row]], cost

    def least_cost(self, plan: UnsizedSystem, target: Target | None = None) -> float | None:
        found = self.cheapest(plan, target)
        return found[1] if found else None
