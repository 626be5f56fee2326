"""The monthly method's size and annual work for each kind of pump.

Source: Van Meel and Smulders (1989), chapter 4.
"""

import math
from dataclasses import dataclass, field
from typing import Any

from sizing.engine.description import PhysicalSite
from sizing.engine.design import Design
from sizing.engine.hydraulics import DAYS_PER_YEAR, LIFT_KWH_PER_M3_AND_M, flow_m3_per_day, yearly
from sizing.engine.mills import Mills, mills_of
from sizing.engine.output import MonthOutput
from sizing.engine.pump_choice import ANIMAL_POWERED, ENGINES, HUMAN_POWERED, PumpChoice
from sizing.engine.sun import irradiation_on_array_kwh_m2_per_day
from sizing.engine.technologies import FACTS

FUEL_KWH_PER_L = 10.0
ARRAY_MARGIN = 1.2
"""Allows for hot cells and a load that doesn't match the array."""
DAYLIGHT_HOURS = 12.0
"""The length of the sun's day, and of the working day at a hand pump."""
SMALLEST_ENGINE_KW = {key: each.smallest_kw for key, each in FACTS.items() if each.smallest_kw}
MUSCLE_POWER_W = {key: each.muscle_power_w for key, each in FACTS.items() if each.muscle_power_w}
DEFAULTS = {key: each.defaults for key, each in FACTS.items()}


@dataclass(frozen=True)
class Duty:
    """A pump's size by the monthly method, with the water, energy and labour of a year."""

    size_name: str
    """rotor_diameter_m, peak_wp, rated_kw or count."""
    size: float
    tank_m3: float
    delivered_m3_per_day: tuple[float, ...]
    running_hours: float
    energy: float = 0
    """Litres of fuel, or kWh from the grid, in a year."""
    worker_days: float = 0
    """Days that are paid in a year: those that people work, and all of each animal's."""
    workers: int = 0
    """People or animals at work on a day of the busiest month."""
    mills: int = 1
    """How many rotors of that diameter a wind option has."""
    parts: dict[str, float] = field(default_factory=dict)
    """The quantities of its tower, riser and motor by their bases, where any is priced apart."""
    paid_as_riser_m: float = 0
    """Of the pipe, where the price of one of those parts covers it."""

    @property
    def water_m3(self) -> float:
        return yearly(self.delivered_m3_per_day)


def size_duty(
    site: PhysicalSite,
    design: Design,
    outputs: tuple[MonthOutput | None, ...],
    choice: PumpChoice,
) -> Duty | None:
    """Size a pump by the monthly method. Return None if its wind or sun data is missing."""
    if choice.technology == "wind":
        return _wind(mills_of(site, design, outputs, choice)) if design.has_mill else None
    if choice.technology == "solar":
        return _solar(site, design, choice)
    if choice.technology in ENGINES:
        return _engine(site, design, choice)
    return _muscle(site, design, choice)


def array_irradiation_kwh_m2_per_day(site: PhysicalSite) -> tuple[float, ...] | None:
    sun = site.sun
    if sun.clearness_index is None or site.latitude_deg is None:
        return sun.irradiation_kwh_m2_per_day
    tilt_deg = abs(site.latitude_deg) if sun.tilt_deg is None else sun.tilt_deg
    return irradiation_on_array_kwh_m2_per_day(site.latitude_deg, sun.clearness_index, tilt_deg)


def setting(choice: PumpChoice, key: str) -> float:
    return float(getattr(choice, key) or DEFAULTS[choice.technology][key])


def shares_wind_tank(site: PhysicalSite, choice: PumpChoice) -> bool:
    """Return whether this pump gets the same tank as the wind pump.

    For a water supply every pump does. For irrigation only solar and wind pumps need a tank.
    """
    stores = choice.technology == "solar" or site.use == "water-supply"
    return choice.tank_m3 is None and stores and choice.technology not in HUMAN_POWERED


def _tank_m3(site: PhysicalSite, design: Design, choice: PumpChoice) -> float:
    return design.tank_m3 if shares_wind_tank(site, choice) else choice.tank_m3 or 0


def _wind(mills: Mills) -> Duty:
    design, delivered, hours = mills.design, [], []
    for month, output in zip(design.months, mills.outputs, strict=True):
        working = output if month.demand_m3_per_day else None
        delivered.append(min(working.output_m3_per_day, month.demand_m3_per_day) if working else 0)
        hours.append(0.24 * working.availability_percent if working else 0)
    sizes = design.rotor_diameter_m, design.tank_m3
    return Duty("rotor_diameter_m", *sizes, tuple(delivered), yearly(hours), mills=mills.count)


def _solar(site: PhysicalSite, design: Design, choice: PumpChoice) -> Duty | None:
    irradiation = array_irradiation_kwh_m2_per_day(site)
    if irradiation is None:
        return None
    # Hydraulic watts while the sun gives 1 kW/m², for each peak watt.
    conversion = setting(choice, "subsystem_efficiency") / ARRAY_MARGIN
    pairs = list(zip(design.months, irradiation, strict=True))
    needs_wp = [24 * m.hydraulic_power_w / (conversion * sun) for m, sun in pairs if sun >= 0.01]
    peak_wp = choice.peak_wp or max(needs_wp, default=0)
    if not peak_wp:
        return None
    delivered, full_sun_hours = [], []
    for month, sun_hours in pairs:
        in_full_sun = flow_m3_per_day(conversion * peak_wp, month.total_head_m) / 24
        possible = _held_to_yield(in_full_sun * sun_hours, site.well.yield_m3_per_hour)
        delivered.append(min(possible, month.demand_m3_per_day))
        full_sun_hours.append(delivered[-1] / in_full_sun)
    tank_m3 = _tank_m3(site, design, choice)
    return Duty("peak_wp", peak_wp, tank_m3, tuple(delivered), yearly(full_sun_hours))


def _held_to_yield(daily_m3: float, yield_m3_per_hour: float | None) -> float:
    """Return the daily volume of a half sine wave of flow, capped at the well yield."""
    noon_m3_per_hour = daily_m3 * math.pi / (2 * DAYLIGHT_HOURS)
    if yield_m3_per_hour is None or yield_m3_per_hour >= noon_m3_per_hour:
        return daily_m3
    ratio = yield_m3_per_hour / noon_m3_per_hour
    angle = math.asin(ratio)
    return daily_m3 * (1 - math.cos(angle) + ratio * (math.pi / 2 - angle))


def engine_at_full_flow(choice: PumpChoice, rated_kw: Any, total_head_m: Any) -> tuple[Any, Any]:
    """Return an engine's hourly water in m³, and its hourly litres of fuel or kWh.

    Sizes and heads may be arrays.
    """
    kwh_per_m3 = LIFT_KWH_PER_M3_AND_M * total_head_m
    conversion = setting(choice, "derating") * setting(choice, "pump_efficiency")
    m3_per_hour = choice.flow_m3_per_hour or rated_kw * conversion / kwh_per_m3
    kwh_per_unit = 1 if choice.technology == "electric" else FUEL_KWH_PER_L
    useful_kwh_per_unit = kwh_per_unit * setting(choice, "overall_efficiency")
    return m3_per_hour, choice.fuel_l_per_hour or m3_per_hour * kwh_per_m3 / useful_kwh_per_unit


def engine_energy(choice: PumpChoice, water_m3: Any, running_hours: Any, per_hour: Any) -> Any:
    """Return the fuel or electricity that an engine uses.

    A stated volume of water per unit of energy overrides the hourly consumption.
    """
    m3_per_unit = choice.m3_per_l or choice.m3_per_kwh
    return water_m3 / m3_per_unit if m3_per_unit else per_hour * running_hours


def muscle_power_w(choice: PumpChoice) -> float:
    """Return the hydraulic power of one person or animal."""
    return MUSCLE_POWER_W[choice.technology] * setting(choice, "pump_efficiency")


def muscle_hours_per_day(choice: PumpChoice) -> float:
    """Return the daily working hours of one hand pump or one animal.

    People take turns at one pump all day, while each animal counts as a unit of its own.
    """
    shift_hours = setting(choice, "hours_per_day")
    return max(DAYLIGHT_HOURS, shift_hours) if choice.technology in HUMAN_POWERED else shift_hours


def muscle_worker_days(choice: PumpChoice, count: Any, worked_hours: Any) -> Any:
    """The days that are paid in a year. An animal is fed every day, whether it works or not."""
    if choice.technology in ANIMAL_POWERED:
        return count * DAYS_PER_YEAR
    return worked_hours / setting(choice, "hours_per_day")


def _engine(site: PhysicalSite, design: Design, choice: PumpChoice) -> Duty:
    conversion = setting(choice, "derating") * setting(choice, "pump_efficiency")
    busiest_kw = max(month.hydraulic_power_w for month in design.months) / 1000
    rated_kw = choice.rated_kw or max(
        busiest_kw * 24 / (setting(choice, "hours_per_day") * conversion),
        SMALLEST_ENGINE_KW[choice.technology],
    )
    well_m3_per_hour = site.well.yield_m3_per_hour or math.inf
    most_hours = choice.max_hours_per_day or 24

    delivered, hours, energy = [], [], []
    for month in design.months:
        full_m3_per_hour, per_hour = engine_at_full_flow(choice, rated_kw, month.total_head_m)
        m3_per_hour = min(full_m3_per_hour, well_m3_per_hour)
        delivered.append(min(month.demand_m3_per_day, m3_per_hour * most_hours))
        hours.append(delivered[-1] / m3_per_hour)
        energy.append(engine_energy(choice, delivered[-1], hours[-1], per_hour))
    tank_m3 = _tank_m3(site, design, choice)
    return Duty("rated_kw", rated_kw, tank_m3, tuple(delivered), yearly(hours), yearly(energy))


def _muscle(site: PhysicalSite, design: Design, choice: PumpChoice) -> Duty:
    shift_hours = setting(choice, "hours_per_day")
    hours_per_unit, power_w = muscle_hours_per_day(choice), muscle_power_w(choice)
    most_hours = (choice.count or choice.max_count or math.inf) * hours_per_unit
    most_m3 = (site.well.yield_m3_per_hour or math.inf) * DAYLIGHT_HOURS

    delivered, hours = [], []
    for month in design.months:
        m3_per_hour = flow_m3_per_day(power_w, month.total_head_m) / 24
        delivered.append(min(month.demand_m3_per_day, most_hours * m3_per_hour, most_m3))
        hours.append(delivered[-1] / m3_per_hour)
    count = choice.count or max(1, math.ceil(max(hours) / hours_per_unit - 1e-9))
    return Duty(
        "count",
        count,
        _tank_m3(site, design, choice),
        tuple(delivered),
        running_hours=yearly(hours) / count,
        worker_days=muscle_worker_days(choice, count, yearly(hours)),
        workers=max(1, math.ceil(max(hours) / shift_hours - 1e-9)),
    )
