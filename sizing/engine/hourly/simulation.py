"""Run a site's own wind pump and tank through its hours."""

import math
from dataclasses import dataclass, replace

import numpy as np

from common.engine.messages import gettext_noop, refusal
from sizing.engine.description import PhysicalSite
from sizing.engine.hourly.course import Supply, TankSimulator, Trace
from sizing.engine.hourly.hours import Method
from sizing.engine.hourly.source import site_hours
from sizing.engine.hourly.summary import (
    Series,
    Summary,
    series_of,
    summarise,
    unmet_percent_by_run,
)
from sizing.engine.hourly.weather import Weather
from sizing.engine.kinds.rotor import Rotor
from sizing.engine.kinds.sizes import Market
from sizing.engine.kinds.windmill import Windmill
from sizing.engine.pump_choice import PumpChoice
from sizing.engine.record import WindData

_MODEL_ERROR = 0.8
"""In the square root of the unmet percentage. docs/systems.md says how often it holds."""


@dataclass(frozen=True, eq=False)
class Simulation:
    """The summary and the hourly series of one simulated wind pump."""

    summary: Summary
    series: Series


def simulate(site: PhysicalSite, data: WindData | None = None) -> Simulation:
    """Simulate the site's `[wind_pump]`, with the monthly method's size where none is set."""
    require_wind(site)
    return simulate_in(Weather(site, site_hours(site, data), None))


def simulate_in(weather: Weather) -> Simulation:
    site = weather.site
    mill = Windmill(site, PumpChoice(technology="wind"), weather, Market())
    rotor = Rotor(site, weather.hours, mill.working)
    design = rotor.design
    flow = Supply(
        rotor.flow_m3(design.design_wind_speed_m_s), np.array([design.rotor_diameter_m**2])
    )
    trace = weather.course.trace([flow], None, design.tank_m3, site.well.yield_m3_per_hour)
    trace = replace(trace, hub_speed_factor=design.hub_speed_factor)
    return simulation_of(weather.course, trace, design.tank_m3)


def require_wind(site: PhysicalSite) -> None:
    if not site.has_wind:
        text = gettext_noop(
            "This calculation needs wind data for the site. Enter monthly mean wind speeds, or "
            "use a wind file."
        )
        raise refusal("no-wind-data", text, "wind.monthly_mean_m_s")


def simulation_of(course: TankSimulator, trace: Trace, tank_m3: float) -> Simulation:
    summary = summarise(course, trace, tank_m3)
    if summary.basis.synthetic:
        summary = replace(summary, unmet_range_percent=_range(summary, course, trace))
    return Simulation(summary, series_of(course, trace))


def _range(summary: Summary, course: TankSimulator, trace: Trace) -> tuple[float, float]:
    """The method's own error around the mean, or the spread of the runs where that is wider."""
    basis, root = summary.basis, math.sqrt(summary.unmet_percent)
    made_share = len(basis.synthetic_months) / 12 if basis.method is Method.RECORD else 1
    error, runs = _MODEL_ERROR * math.sqrt(made_share), unmet_percent_by_run(course, trace)
    low, high = min(max(root - error, 0) ** 2, runs.min()), max((root + error) ** 2, runs.max())
    return float(low), float(min(high, 100))


def warm_up() -> None:
    """Compile the kernel, or load it from the cache, and import what solar hours need."""
    import pvlib  # noqa: F401

    site = PhysicalSite.model_validate(
        {
            "name": "Warm-up",
            "water": {"demand_m3_per_day": 1, "pumping_height_m": 10},
            "wind": {"monthly_mean_m_s": 4},
            "hourly": {"synthetic_years": 1},
        }
    )
    simulate(site)
    TankSimulator(site, site_hours(site)).run([], None, np.ones(1), None)
