"""The generic electric pumps against makers' tables, a specification and field tests."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from common.engine.validation import validate
from exchange.engine.published.figure import Figure, Group
from exchange.engine.published.pump_year import years_water_m3
from exchange.engine.published.tables import printed_table
from sizing.engine.description import PhysicalSite
from sizing.engine.hourly.weather import Weather
from sizing.engine.kinds.pump_curves import GENERIC, Centrifugal, Helical
from sizing.engine.kinds.sizes import Market
from sizing.engine.kinds.solar import SolarPump
from sizing.engine.pump_choice import PumpChoice

_AIM_PERCENT = 10
_IN_USE = Group("S", "Generic pumps against India's specification and tests at Bushland, Texas")


def figures() -> list[Figure]:
    return [*_held_out_tables(), *_indian_specification(), *_bushland()]


def _site(head_m: float, **tables: Any) -> PhysicalSite:
    water = {"demand_m3_per_day": 10, "pumping_height_m": head_m}
    hourly = {"synthetic_years": 1}
    return validate(PhysicalSite, {"name": "Test", "water": water, "hourly": hourly, **tables})


def _held_out_tables() -> Iterator[Figure]:
    """Yield the figures of makers' tables, as `benchmarks/pump_curves.py` calculates them."""
    group = Group("S", "Generic pumps against tables that they weren't fitted to")
    kinds = {kind.TYPE: kind for kind in GENERIC}
    for row in printed_table("pump-years"):
        rated_w, head_m = float(row["rated_w"]), float(row["head_m"])
        pump = kinds[row["type"]](rated_w, float(row["chosen_for_m"]))
        stands_in = " (a diaphragm pump, by the helical curve)" * isinstance(pump, Helical)
        name = f"{row['pump'].replace('_', ' ')}{stands_in} at {head_m:g} m, m³ a year"
        computed = years_water_m3(pump, rated_w, head_m)
        yield group.check(name, float(row["years_water_m3"]), computed, percent=_AIM_PERCENT)


def _indian_specification() -> Iterator[Figure]:
    """Yield the figures of the Indian specification, for a new and clean array of 1800 Wp.

    The tracked day of twelve hours is model-estimated.
    """
    day = np.sqrt(np.maximum(np.sin(np.pi * (np.arange(24) - 5.5) / 12), 0))
    sun = {"irradiation_kwh_m2_per_day": 7.15, "dirt_percent": 0, "ageing_percent": 0}
    for head_m, least_l in ((10, 100), (20, 55), (30, 35)):
        site = _site(head_m, sun=sun)
        weather = Weather.of(site, None, 0)
        assert weather.sunshine is not None
        tracked_w_m2 = (7150 * day / day.sum())[None, weather.hours.hour_of_day]
        weather = replace(weather, sunshine=replace(weather.sunshine, on_array_w_m2=tracked_w_m2))
        pump = SolarPump(site, PumpChoice(technology="solar", peak_wp=1800), weather, Market())
        m3_per_day = 24 * pump.flow_m3(0).mean() * pump.sizes.scale[0]
        name = f"India's least at {head_m} m, tracking 7.15 kWh/m², litres a day for each Wp"
        yield _IN_USE.check(name, least_l, 1000 * m3_per_day / 1800, percent=_AIM_PERCENT)


def _bushland() -> Iterator[Figure]:
    """Yield the Bushland figures, with power proportional to the wind's cube up to 12 m/s."""
    name = "Helical pump at 75 m, peak efficiency in % (measured as 47 to 55)"
    yield _IN_USE.check(name, 51, 100 * float(Helical.efficiency(500, 75)), within=4)

    # The pump that was tested gave 40 l/min, and a helical one of that flow is taken for it.
    rated_w = 2.4 / Helical(1, 17).rated_m3_per_hour
    name = "Turbine of 1.5 kW at 17 m, with a pump of 40 l/min: wind in which it starts, m/s"
    start_m_s = 12 * (Helical.THRESHOLD * rated_w / 1500) ** (1 / 3)
    yield _IN_USE.check(name, 3, start_m_s, percent=_AIM_PERCENT)
    name = "The same turbine, with a pump that takes all its power: l/min at 12 m/s"
    l_per_minute = 1000 / 60 * Centrifugal(1500, 17).rated_m3_per_hour
    yield _IN_USE.check(name, 40, l_per_minute, percent=_AIM_PERCENT)
