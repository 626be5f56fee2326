"""Published figures that are reproduced by the hourly kernel and the search for a site's answer."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from economics.engine.description import SiteDescription
from economics.engine.systems.memory import Memory
from economics.engine.systems.recommend import recommend
from economics.engine.systems.results import SystemResult
from exchange.engine.published.cases import option, plain_site
from exchange.engine.published.figure import Figure, Group
from exchange.engine.published.handbook import ONE_KWH_A_DAY_W, appendix_c_site
from exchange.engine.published.reservoir import (
    DEMAND_M3_PER_DAY,
    RESERVOIRS_M3,
    SHORTFALLS_M3,
    supply_m3,
)
from exchange.engine.sitefile import read_example
from sizing.engine.hydraulics import DAYS_PER_YEAR, hydraulic_power_w
from sizing.engine.kinds.engines import with_handbook_engine
from sizing.engine.record import Channel, Kind, WindData

_MILL = option("wind", {"rate": 400, "per": "rotor_m2", "life_years": 15})
_TANK = {"name": "Tank", "rate": 75, "per": "tank_m3", "life_years": 15}


def figures() -> Iterator[Figure]:
    yield from _reservoirs()
    yield from _energy_coefficients()
    yield from _flamengos()
    yield from _appendix_c()


def _alone(site: SiteDescription, technology: str, data: WindData | None = None) -> SystemResult:
    options = tuple(
        with_handbook_engine(one) for one in site.option if one.technology == technology
    )
    site = site.model_copy(update={"option": options})
    [system] = recommend(site, data, memory=Memory(), explain=False).systems
    return system


def _hambantota(rotor_m: float, **tank: Any) -> SystemResult:
    """Simulate a pump that lifts 1 m³/h for each m/s, in wind that gives Table 3.5's supply."""
    # A day's hours differ a little, or they would be taken for rounded readings and spread.
    speeds_m_s = np.outer(supply_m3(rotor_m), np.linspace(0.999, 1.001, 24) / 24).ravel()
    times = np.datetime64("1978-04-01", "s") + 3600 * np.arange(speeds_m_s.size)
    data = WindData("Table 3.5", Kind.TIME_SERIES, (Channel("", 12, speeds_m_s),), times, 3600)
    april = np.arange(1, 13) == 4
    site = plain_site(
        0,
        0,
        water={
            "demand_m3_per_day": (DEMAND_M3_PER_DAY * april).tolist(),
            "pumping_height_m": 5,
            "max_unmet_percent": 0,
        },
        wind={"monthly_mean_m_s": np.where(april, 4, np.nan).tolist(), "measured_height_m": 12},
        wind_pump={"rotor_diameter_m": rotor_m, "curve": [(0, 0), (60, 60)], **tank},
        option=[_MILL | {"component": [*_MILL["component"], _TANK]}],
    )
    return _alone(site, "wind", data)


def _reservoirs() -> Iterator[Figure]:
    group = Group("M", "Tables 3.5 and 3.8, hour by hour")
    for rotor_m, published in RESERVOIRS_M3.items():
        name = f"Least tank for a {rotor_m} m rotor, m³ (the search's tanks are up to 2% apart)"
        yield group.check(name, published, _hambantota(rotor_m).tank_m3, percent=2)
    for tank_m3, balance in SHORTFALLS_M3.items():
        unmet_m3 = 30 * DEMAND_M3_PER_DAY - (_hambantota(2.2, tank_m3=tank_m3).water_m3 or 0)
        yield group.check(f"Shortfall with {tank_m3} m³, m³", balance, unmet_m3, within=0.1)


def _energy_coefficients() -> Iterator[Figure]:
    """Yield the energy coefficients, for which the handbook takes the hours as independent."""
    group = Group("H", "Energy production coefficient, hour by hour")
    hourly = {"hourly_autocorrelation": 0, "yearly_wind_variation_percent": 0, "synthetic_years": 1}
    reference_w = 0.2 * (1.2 / 2 * 5**3) * (np.pi / 4 * 4**2)
    for kind, ratio, published in (
        ("classical-deep-well", 0.6, 0.40),
        ("classical-balanced", 0.7, 0.55),
        ("starting-nozzle", 1.0, 0.90),
        ("rotating-mechanical", 1.2, 0.80),
    ):
        sizes = {"rotor_diameter_m": 4, "design_wind_speed_m_s": 5 * ratio}
        pump = {"type": kind, "peak_power_coefficient": 0.2, **sizes}
        site = plain_site(10, 20, 5, wind_pump=pump, hourly=hourly, option=[_MILL])
        computed = _mean_power_w(_alone(site, "wind")) / reference_w
        yield group.check(f"{kind} at Vd/V = {ratio}", published, computed, percent=10)


def _mean_power_w(system: SystemResult) -> float:
    """Return the mean hydraulic power through 20 m, including overflow."""
    return hydraulic_power_w((system.pumps[0].pumped_m3 or 0) / DAYS_PER_YEAR, 20)


def _flamengos() -> Iterator[Figure]:
    group = Group("H", "Flamengos' diesel pump (Table 5.1.c), hour by hour")
    system = _alone(read_example("flamengos"), "diesel")
    assert system.costs is not None
    costs = system.costs
    yield group.check("water, m³ a year", 5475, system.water_m3, within=0.5)
    upkeep = costs.components[0].maintenance_cost
    yield group.check("upkeep of the engine, US$ a year", 438, upkeep, percent=1)
    operation = costs.operation_cost + costs.energy_cost
    yield group.check("attendant and fuel, US$ a year", 839, operation, percent=1)
    yield group.check("annual cost, US$", 2308, costs.annual_cost, percent=3)


def _appendix_c() -> Iterator[Figure]:
    group, site = Group("H", "Appendix C, hour by hour"), appendix_c_site()
    # The appendix's engines lift all the water, and are of the sizes that it names.
    sizes: dict[str, dict[str, float]] = {"diesel": {"rated_kw": 2.5}, "solar": {"peak_wp": 750}}
    site = site.model_copy(
        update={
            "water": site.water.model_copy(update={"max_unmet_percent": 0}),
            "option": [o.model_copy(update=sizes.get(o.technology)) for o in site.option],
        }
    )
    for technology, hours, fuel, total in (
        ("diesel", 730, 0.35, 1.31),
        ("kerosene", 1000, 0.7, 1.78),
    ):
        system = _alone(site, technology)
        assert system.costs is not None
        running_hours = system.pumps[0].running_hours
        yield group.check(f"{technology}, hours a year", hours, running_hours, percent=1)
        for name, published, cost, percent in (
            ("fuel", fuel, system.costs.energy_cost, 1),
            ("all costs", total, system.costs.annual_cost, 2),
        ):
            name = f"{technology}, {name}, US$ per hydraulic kWh"
            yield group.check(name, published, cost / DAYS_PER_YEAR, percent=percent)
    kwh = _mean_power_w(_alone(site, "solar")) / ONE_KWH_A_DAY_W
    yield group.check("750 Wp by equation C.11, hydraulic kWh a day", 1, kwh, percent=1)
