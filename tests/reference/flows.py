"""What each pump could lift in each hour, before the well and the tank have their say."""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from sizing.engine.hourly.solar import site_sunshine
from sizing.engine.hourly.source import site_hours

DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
KWH_PER_M3_AND_M = 9810 / 3.6e6
# Van Meel and Smulders (1989): stop and start ÷ V_d, and the peak at 0, 3, 10 and 20 m of head.
TYPES = {
    "classical-deep-well": (1.2, 1.8, (0, 0.15, 0.20, 0.30)),
    "classical-balanced": (1.0, 1.6, (0, 0.15, 0.20, 0.30)),
    "starting-nozzle": (0.8, 1.2, (0, 0.13, 0.18, 0.27)),
    "rotating-mechanical": (2 / 3, 2 / 3, (0.20,) * 4),
    "rotating-electric": (2 / 3, 2 / 3, (0.075,) * 4),
}
BREAKDOWNS = {"solar": 1, "diesel": 3, "petrol": 4, "kerosene": 4}
"""A year. The other kinds have 2."""


@dataclass
class Weather:
    """Lists with an item for each hour. Wind and sunshine have such a list for each run."""

    month: list
    year: list
    day: list
    hour_of_year: list
    demand_m3: list
    head_m: list
    wind_m_s: list
    sun_w_m2: list | None


def weather_of(site, data):
    hours = site_hours(site, data)
    sunshine = site_sunshine(site, hours, data)
    times = hours.times.tolist()
    profile = site.hourly.demand_profile or [1] * 24
    daily, heads = site.water.demand_m3_per_day, heads_m(site)
    return Weather(
        month=[time.month - 1 for time in times],
        year=[time.year for time in times],
        day=[time.toordinal() for time in times],
        hour_of_year=[24 * (time.timetuple().tm_yday - 1) + time.hour for time in times],
        demand_m3=[daily[time.month - 1] * profile[time.hour] / sum(profile) for time in times],
        head_m=[heads[time.month - 1] for time in times],
        wind_m_s=hours.speed_m_s.tolist(),
        sun_w_m2=sunshine
        and np.broadcast_to(sunshine.on_array_w_m2, hours.speed_m_s.shape).tolist(),
    )


def heads_m(site):
    return [lift + loss for lift, loss in zip(site.water.lift_m, site.water.loss_m, strict=True)]


def design_head_m(site):
    """That of the month which needs the most power for its wind."""
    months = zip(
        site.water.demand_m3_per_day, heads_m(site), site.wind.monthly_mean_m_s, strict=True
    )
    return max((row for row in months if row[0]), key=lambda row: row[0] * row[1] / row[2] ** 3)[1]


def air_kg_m3(site):
    pressure_pa = 101_325 * (1 - 2.25577e-5 * site.altitude_m) ** 5.25588
    return site.wind.air_density_kg_m3 or pressure_pa / (287.05 * 293.15)


def hub_factor(site, hub_m):
    station, here = site.wind.measured_roughness_m, site.wind.roughness_m
    to_60_m = math.log(60 / station) / math.log(site.wind.measured_height_m / station)
    return to_60_m * math.log(hub_m / here) / math.log(60 / here)


def peak_coefficient(site, kind):
    by_head = np.interp(design_head_m(site), (0, 3, 10, 20), TYPES[kind][2])
    return site.wind_pump.peak_power_coefficient or float(by_head)


def swept_litres(site, kind, rotor_m, design_m_s):
    """The cylinder's volume that gives a piston pump this design wind speed."""
    tip_speed, gearing, filling = (2, 1, 0.8) if kind == "starting-nozzle" else (1, 0.3, 0.9)
    torque = design_m_s**2 * air_kg_m3(site) * math.pi**2 * (rotor_m / 2) ** 3
    load = 9810 * design_head_m(site) * tip_speed * gearing
    return 1000 * torque * peak_coefficient(site, kind) / load / filling


def days_out(site, option):
    """A year's days of repair, and the spells that they come in."""
    each = site.hourly.days_per_repair
    if option.downtime_days_per_year is not None:
        days = option.downtime_days_per_year
    elif option.breakdowns_per_year is not None:
        each = each or 2
        days = option.breakdowns_per_year * each
    elif option.technology == "wind" and site.wind_pump.downtime_days_per_year:
        days = site.wind_pump.downtime_days_per_year
    else:
        days = BREAKDOWNS.get(option.technology, 2) * (each or 0)
    return days, max(1, round(days / each)) if each else 12


def stopped(site, option, weather):
    """Whether the pump is under repair or out of fuel, in each hour."""

    def within(hour, days, spells, phase):
        apart = abs((hour + 0.5) * spells / 8760 % 1 - phase)
        return min(apart, 1 - apart) < days / 365 / 2

    phase = {"wind": 1 / 2, "solar": 1 / 6}.get(option.technology, 5 / 6)
    repairs, no_fuel = days_out(site, option), option.no_fuel_days_per_year or 0
    return [
        within(hour, *repairs, phase) or within(hour, no_fuel, math.ceil(no_fuel / 7), 1 / 3)
        for hour in weather.hour_of_year
    ]


def wind_m3(site, option, pump, weather, hours):
    """`hours` are pairs of a run and an hour. Each run starts with the rotor standing."""
    if option.power_curve:
        return _turbine_m3(site, option, pump, weather, hours)
    kind, out = pump.wind_pump_type, stopped(site, option, weather)
    stop, start, _ = TYPES[kind]
    factor, design_head = hub_factor(site, pump.hub_height_m), design_head_m(site)
    area_m2 = math.pi / 4 * pump.rotor_diameter_m**2
    kw_at_1_m_s = peak_coefficient(site, kind) * air_kg_m3(site) / 2 * area_m2 / 1000
    flows, turning = [], False
    for run, hour in hours:
        speed, head_m = factor * weather.wind_m_s[run][hour], weather.head_m[hour]
        design_m_s = pump.design_wind_speed_m_s
        if not kind.startswith("rotating"):
            design_m_s *= math.sqrt(head_m / design_head)
        turning = turning and hour > 0
        if out[hour] or speed < stop * design_m_s:
            turning = False
        elif speed > start * design_m_s:
            turning = True
        if not turning or speed > (site.wind_pump.cut_out_m_s or math.inf):
            flows.append(0.0)
            continue
        x = min(speed, site.wind_pump.rated_speed_m_s or math.inf) / design_m_s
        share = min(3 * x - 2, 1) if kind.startswith("rotating") else 1.75 * x - 0.75 / x
        kw = kw_at_1_m_s * design_m_s**3 * max(share, 0)
        flows.append(pump.count * kw / (KWH_PER_M3_AND_M * head_m))
    return flows


def _turbine_m3(site, option, pump, weather, hours):
    """A power curve is for air of 1.225 kg/m³, and is read at the speed of the same power."""
    out, flows = stopped(site, option, weather), []
    factor = hub_factor(site, pump.hub_height_m) * (air_kg_m3(site) / 1.225) ** (1 / 3)
    for run, hour in hours:
        speed = factor * weather.wind_m_s[run][hour]
        stands = out[hour] or speed > option.power_curve[-1][0]
        power_w = 0 if stands else 1000 * _between(option.power_curve, speed)
        flows.append(pump.count * _electric_m3(site, option, pump, power_w, weather.head_m[hour]))
    return flows


def solar_m3(site, option, pump, weather, hours):
    out, flows = stopped(site, option, weather), []
    for run, hour in hours:
        sun_w_m2 = 0 if out[hour] else weather.sun_w_m2[run][hour]
        power_w = pump.peak_wp * sun_w_m2 / 1000
        if option.subsystem_efficiency:
            power_w /= 1.2
        else:
            power_w *= array_share(
                site.sun, sun_w_m2, weather.month[hour], weather.hour_of_year[hour] % 24
            )
        flows.append(_electric_m3(site, option, pump, power_w, weather.head_m[hour]))
    return flows


def array_share(sun, sun_w_m2, month, clock):
    """Faiman's cell temperature, 0.4% less for each degree above 25, and the losses in turn."""
    air = sun.air_temperature_celsius[month] if sun.air_temperature_celsius else 25
    air += 5 * math.cos(2 * math.pi * (clock + 0.5 - 15) / 24)
    cell = air + sun_w_m2 / (25 + 6.84)
    dirt = 4 if sun.dirt_percent is None else sun.dirt_percent
    age = 5 if sun.ageing_percent is None else sun.ageing_percent
    return (1 - 0.004 * (cell - 25)) * math.prod(1 - x / 100 for x in (dirt, age, 2, 2, 0.5))


def _generic_m3(site, pump, power_w, head_m):
    """The formulas of docs/pumps.md, for a free size whose motor isn't the smallest."""
    water, rated_w = site.water, 1000 * pump.motor_kw / 0.8
    months = zip(water.lift_m, water.loss_m, water.demand_m3_per_day, strict=True)
    design_m = max(lift + loss for lift, loss, demand in months if demand)
    lossless, power = rated_w / 1000 / (KWH_PER_M3_AND_M * design_m), min(power_w / rated_w, 1)
    if pump.electric_pump_type == "helical":
        speed = (power * (design_m + 14.8) / (head_m + 14.8) - 0.085) / 0.915
        return lossless * 0.638 * design_m / (design_m + 14.8) * min(max(speed, 0), 1)
    head = head_m / design_m
    share = head**0.5 * (max(power / head**1.5 - 0.459, 0) / 0.541) ** 0.564
    return lossless * 0.558 * lossless / (lossless + 2.44) * min(share, 1.8)


def _electric_m3(site, option, pump, power_w, head_m):
    if getattr(pump, "electric_pump_type", None):
        return _generic_m3(site, pump, power_w, head_m)
    if not option.pump_table:
        return power_w / 1000 * (option.subsystem_efficiency or 0.35) / (KWH_PER_M3_AND_M * head_m)
    by_head = {}
    for tabled_m, *point in sorted(option.pump_table):
        by_head.setdefault(tabled_m, []).append(point)
    at_this_power = [(tabled_m, _between(points, power_w)) for tabled_m, points in by_head.items()]
    return _between(at_this_power, max(head_m, min(by_head)))


def _between(points, x):
    """Straight lines between the points, nothing before them, and level after them."""
    for (x0, y0), (x1, y1) in itertools.pairwise(points):
        if x0 <= x < x1:
            return y0 + (y1 - y0) * (x - x0) / (x1 - x0)
    return 0 if x < points[0][0] else points[-1][1]


def full_flow_m3_per_hour(option, pump, head_m):
    """Of an engine or motor, or of all the animals or hand pumps together."""
    if option.technology in ("animal", "hand"):
        each_kw = 0.35 if option.technology == "animal" else 0.06
        kw = pump.count * each_kw * (option.pump_efficiency or 0.6)
    else:
        shaft_kw = pump.motor_kw or pump.rated_kw * (option.derating or 0.5)
        kw = shaft_kw * (option.pump_efficiency or 0.4)
    return option.flow_m3_per_hour or kw / (KWH_PER_M3_AND_M * head_m)


def most_hours_a_day(option):
    usual = {"animal": option.hours_per_day or 5, "hand": 12}.get(option.technology, 24)
    return option.max_hours_per_day or usual


def energy_used(option, pump, head_m, lifted_m3, hours):
    """Litres or kWh, for engines up to 10 kW. A stated figure holds at any load."""
    if option.technology in ("animal", "hand"):
        return 0
    if per_unit := option.m3_per_l or option.m3_per_kwh:
        return lifted_m3 / per_unit
    full_flow, on_grid = (
        full_flow_m3_per_hour(option, pump, head_m),
        option.technology == "electric",
    )
    kw = full_flow * KWH_PER_M3_AND_M * head_m
    if option.fuel_l_per_hour:
        return hours * option.fuel_l_per_hour
    if option.overall_efficiency:
        return hours * kw / option.overall_efficiency / (1 if on_grid else 10)
    # Against a closed valve a pump takes half its power, and the rest goes with its flow.
    shaft_kwh = kw / (option.pump_efficiency or 0.4) * (hours + lifted_m3 / full_flow) / 2
    if on_grid:
        return shaft_kwh / 0.75
    output_kwh = shaft_kwh / 0.8 if pump.motor_kw else shaft_kwh
    litres = 0.0635 * pump.rated_kw * hours + 0.273 * output_kwh
    return litres if option.technology == "diesel" else 2 * litres
