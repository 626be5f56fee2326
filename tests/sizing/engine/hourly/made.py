"""Sites and records made up for the tests of the hourly method."""

import math
from datetime import datetime, timedelta

import numpy as np

from common.engine.validation import validate
from economics.engine.description import SiteDescription
from sizing.engine.record import Channel, Kind, WindData

_TABLES = {
    "water": {"demand_m3_per_day": 24, "pumping_height_m": 20},
    "wind": {"monthly_mean_m_s": 4.5, "measured_height_m": 12, "air_density_kg_m3": 1.2},
    "wind_pump": {"rotor_diameter_m": 4, "design_wind_speed_m_s": 2.6, "tank_m3": 30},
    "money": {"real_interest_percent": 10},
}
BANDS = {
    "classical-deep-well": (1.2, 1.8),
    "classical-balanced": (1.0, 1.6),
    "starting-nozzle": (0.8, 1.2),
    "ideal": (0.7, 0.7),
    "rotating-mechanical": (2 / 3, 2 / 3),
}
PEAK = 0.25


def site_with(**changes):
    """The wind is measured at the hub, and 1 m³ is drawn every hour. None drops a table."""
    own = {name: changes.pop(name, {}) for name in _TABLES}
    merged = {name: _TABLES[name] | keys for name, keys in own.items() if keys is not None}
    return validate(SiteDescription, {"name": "Test", **merged, **changes})


def record(speeds, start="2021-01-01", step_s=3600, height_m=12, **keys):
    speeds = np.asarray(speeds, dtype=float)
    times = np.datetime64(start, "s") + step_s * np.arange(speeds.size)
    keys = {"times": times, "step_s": step_s} | keys
    return WindData("test", Kind.TIME_SERIES, (Channel("wind", height_m, speeds),), **keys)


def weather(seed=0, hours=8760):
    """Rayleigh wind with a mean near 4.5 m/s, from two smoothed Gaussian components."""
    noise = np.random.default_rng(seed).standard_normal((2, hours + 11))
    return 3.6 * np.hypot(*(np.convolve(row, np.ones(12) / 12**0.5, "valid") for row in noise))


def plain_loop(site, speeds):
    """The method in plain Python, sharing nothing with the engine. Gives four values an hour."""
    pump, profile = site.wind_pump, site.hourly.demand_profile or [1] * 24
    design_m_s, (stop, start) = pump.design_wind_speed_m_s, BANDS[pump.type]
    design_w = PEAK * 0.5 * 1.2 * design_m_s**3 * math.pi / 4 * pump.rotor_diameter_m**2
    level, running, rows = pump.tank_m3, False, []
    for index, speed in enumerate(speeds):
        now = datetime(2021, 1, 1) + timedelta(hours=index)
        if speed > start * design_m_s:
            running = True
        elif speed < stop * design_m_s:
            running = False
        flow = 0
        if running and speed <= (pump.cut_out_m_s or math.inf):
            x = min(speed, pump.rated_speed_m_s or math.inf) / design_m_s
            ratio = min(3 * x - 2, 1) if "rotating" in pump.type else 1.75 * x - 0.75 / x
            flow = design_w * max(0, ratio) * 3600 / (9810 * 20)
            flow = min(flow, site.well.yield_m3_per_hour or math.inf)
        demand = site.water.demand_m3_per_day[now.month - 1] * profile[now.hour] / sum(profile)
        level += flow - demand
        unmet, spilled = max(0, -level), max(0, level - pump.tank_m3)
        level = min(max(level, 0), pump.tank_m3)
        rows.append((flow, unmet, spilled, level))
    return np.array(rows).T
