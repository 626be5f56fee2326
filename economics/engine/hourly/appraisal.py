"""The appraisal with the wind and solar pumps' water taken from the hourly simulation."""

from dataclasses import dataclass, replace

import numpy as np

from common.engine.messages import Message
from economics.engine.appraisal import Appraisal, appraise_duties
from economics.engine.description import Option, SiteDescription
from sizing.engine.description import PhysicalSite, Sun
from sizing.engine.design import Design, design_wind_pump
from sizing.engine.duty import Duty, array_irradiation_kwh_m2_per_day, size_duty
from sizing.engine.hourly.course import Supply
from sizing.engine.hourly.hours import Hours
from sizing.engine.hourly.simulation import require_wind, simulate_in
from sizing.engine.hourly.solar import Sunshine, full_sun_m3_per_wp, site_sunshine
from sizing.engine.hourly.source import site_hours
from sizing.engine.hourly.summary import Summary, summarise
from sizing.engine.hourly.weather import Weather
from sizing.engine.hydraulics import DAYS_IN_MONTH, yearly
from sizing.engine.kinds.electric_pump import with_handbook_pump
from sizing.engine.kinds.rotor import Rotor
from sizing.engine.kinds.sizes import Market
from sizing.engine.kinds.solar import SolarPump
from sizing.engine.kinds.wind_electric import WindElectricPump
from sizing.engine.kinds.windmill import Windmill
from sizing.engine.mills import Mills, mills_of
from sizing.engine.output import monthly_output
from sizing.engine.pump_choice import MILL_SIZES
from sizing.engine.record import WindData
from sizing.engine.wind_options import with_wind_pump

_OF_ITS_OWN_MILL = (
    *(*MILL_SIZES, "count", "wind_pump_type", "hub_height_m", "tank_m3"),
    *("power_curve", "pump_table", "subsystem_efficiency"),
    *("breakdowns_per_year", "days_per_repair", "downtime_days_per_year"),
)
"""A wind option with none of these keys pumps as `[wind_pump]` does."""


@dataclass(frozen=True)
class Simulated:
    """The summaries of the simulated wind and solar pumps, and the source of the sun data."""

    wind: Summary
    """The simulation of the site's `[wind_pump]`."""
    solar: dict[str, Summary]
    """By the option's name."""
    sunshine: Message | None
    """The source of the hourly solar irradiation."""


def appraise_hourly(
    site: SiteDescription, data: WindData | None = None
) -> tuple[Appraisal, Simulated]:
    """Appraise a site hour by hour, with each pump at its size from the monthly method."""
    require_wind(site)
    design, hours = design_wind_pump(site), site_hours(site, data)
    outputs, weather = monthly_output(site, design), Weather(site, hours, None)
    wind = simulate_in(weather).summary
    wind_duty, duties = _wind_duty(Mills(site, design, outputs), wind), {}
    for option in site.option:
        if option.technology != "wind":
            duties[option.name] = size_duty(site, design, outputs, option)
        elif any(getattr(option, key) is not None for key in _OF_ITS_OWN_MILL):
            mills = mills_of(site, design, outputs, option)
            duties[option.name] = _wind_duty(mills, _mills_summary(mills, option, weather))
        else:
            duties[option.name] = wind_duty
    solar, sunshine = {}, None
    if options := [option for option in site.option if option.technology == "solar"]:
        sunshine = site_sunshine(site, hours, data)
        for option in options:
            if sunshine and (duty := solar_duty(site, design, hours, sunshine, option)):
                sunny = Weather(site, hours, sunshine)
                pump = SolarPump(site, with_handbook_pump(option), sunny, Market())
                solar[option.name] = _solar_summary(pump, duty)
                duties[option.name] = _as_simulated(site, design, option, duty, solar[option.name])
    appraisal = appraise_duties(site, design, outputs, wind_duty, duties)
    simulated = Simulated(wind, solar, sunshine.source if sunshine else None)
    return replace(appraisal, basis=wind.basis), simulated


def _mills_summary(mills: Mills, option: Option, weather: Weather) -> Summary:
    site, design = mills.site, mills.design
    speed_m_s = design.design_wind_speed_m_s
    if WindElectricPump.describes(site, option):
        held = {"rotor_diameter_m": design.rotor_diameter_m, "design_wind_speed_m_s": speed_m_s}
        site = with_wind_pump(site, site.wind_pump.model_copy(update=held))
        flow_m3 = WindElectricPump(site, with_handbook_pump(option), weather, Market()).flow_m3(0)
    else:
        working = Windmill(site, option, weather, Market()).working
        flow_m3 = Rotor(site, weather.hours, working).flow_m3(speed_m_s)
    supply = Supply(flow_m3, np.array([mills.count * design.rotor_diameter_m**2]))
    trace = weather.course.trace([supply], None, design.tank_m3, site.well.yield_m3_per_hour)
    return summarise(weather.course, trace, design.tank_m3)


def _wind_duty(mills: Mills, summary: Summary) -> Duty:
    sizes = mills.design.rotor_diameter_m, mills.design.tank_m3
    delivered = _delivered_m3_per_day(mills.site, summary)
    return Duty("rotor_diameter_m", *sizes, delivered, summary.running_hours, mills=mills.count)


def _solar_summary(pump: SolarPump, duty: Duty) -> Summary:
    course, well = pump.weather.course, pump.needs.well.yield_m3_per_hour
    supply = Supply(pump.flow_per_wp_m3(duty.size), np.array([duty.size]))
    trace = course.trace([supply], None, duty.tank_m3, well)
    return summarise(course, replace(trace, wind_m3=0 * trace.wind_m3), duty.tank_m3)


def solar_duty(
    site: SiteDescription, design: Design, hours: Hours, sunshine: Sunshine, option: Option
) -> Duty | None:
    """Size a solar pump by the monthly method, from the record's sun data if needed."""
    if array_irradiation_kwh_m2_per_day(site) is None:
        sun = Sun.model_construct(irradiation_kwh_m2_per_day=sunshine.monthly_kwh_m2_per_day(hours))
        site = site.model_copy(update={"sun": sun})
    return size_duty(site, design, (), option)


def _as_simulated(
    site: SiteDescription, design: Design, option: Option, duty: Duty, summary: Summary
) -> Duty:
    delivered = _delivered_m3_per_day(site, summary)
    full_sun_hours = yearly(delivered / (duty.size * full_sun_m3_per_wp(design, option)))
    return replace(duty, delivered_m3_per_day=delivered, running_hours=float(full_sun_hours))


def _delivered_m3_per_day(site: PhysicalSite, summary: Summary) -> tuple[float, ...]:
    months = zip(site.water.demand_m3_per_day, summary.months, DAYS_IN_MONTH, strict=True)
    return tuple(max(0.0, demand - month.unmet_m3 / days) for demand, month, days in months)
