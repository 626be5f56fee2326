"""Installed pumps and their logbooks, for tests."""

import math
from datetime import date, datetime, timedelta

import numpy as np

from monitoring.engine.description import Built, Happening, Reading
from monitoring.engine.history import History

START = datetime(2020, 1, 6, 9)
BUILT = {
    "installed_on": date(2020, 1, 1),
    "rotor_diameter_m": 4.3,
    "hub_height_m": 12,
    "water_level_m": 20,
    "discharge_head_m": 4,
    "air_density_kg_m3": 1.2,
}


WINDLESS = {key: BUILT[key] for key in ("installed_on", "water_level_m", "discharge_head_m")}


def built(**keys):
    has_wind = "wind" in (keys.get("technology", "wind"), keys.get("second_technology"))
    return Built(**(BUILT if has_wind else WINDLESS) | keys)


def day(number):
    return START + timedelta(days=number)


def reading(number, **values):
    return Reading(at=day(number), **values)


def event(number, kind, **values):
    return Happening(at=day(number), kind=kind, **values)


def history(readings=(), events=(), now=None, **keys):
    now = day(now) if now else max(entry.at for entry in (*readings, *events))
    return History(built(**keys), readings, events, now)


def install(world, **keys):
    from monitoring.logbooks import logbook

    return logbook.install(world.site, built(**keys), world.scenario.result, None)


def running_m3_s(wind, peak, design):
    """A piston pump whose rotor's torque falls linearly to nothing at 1.75 of its design speed."""
    design_watts = peak * 0.5 * 1.2 * math.pi * 2.15**2 * design**3
    return design_watts * (1.75 * wind / design - 0.75 * design / wind) / (9810 * 24)


def rayleigh_m3_s(mean, peak, design, stop=1.2, start=1.8):
    """Between its stopping and starting winds it runs if it last left that band upwards."""
    winds = np.arange(0.005, 50, 0.01)
    density = math.pi * winds / (2 * mean**2) * np.exp(-math.pi / 4 * (winds / mean) ** 2)
    above, below = density[winds > start * design].sum(), density[winds < stop * design].sum()
    runs = np.where(winds > start * design, 1, (winds > stop * design) * above / (above + below))
    return float((running_m3_s(winds, peak, design) * runs * density).sum() * 0.01)


def weekly_readings(peak, design, weeks=52, seed=0, noise=0.08, worn=(), **band):
    """Meters that are read to whole digits, with a 2% error in each week's wind."""
    random = np.random.default_rng(seed)
    run_km = pumped_m3 = 0
    readings = [reading(0, wind_run_km=0, pumped_m3=0)]
    for week in range(1, weeks + 1):
        mean = random.uniform(2.5, 6.5)
        run_km += mean * 604.8 * random.normal(1, noise / 4)
        lifted = rayleigh_m3_s(mean, peak, design, **band) * 604_800 * random.normal(1, noise)
        pumped_m3 += lifted * (0.6 if week in worn else 1)
        readings.append(reading(7 * week, wind_run_km=round(run_km), pumped_m3=round(pumped_m3)))
    return readings
