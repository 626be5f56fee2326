"""Simulated logbooks of pumps that are healthy for a time, and then lose half their water or more.

Weather, pumps, people and meters are modelled here alone. Of Windwell it takes only the classes
that hold a logbook and a climate. Every range is model-estimated.
"""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.signal import lfilter
from scipy.special import gamma, log_ndtr

from common.engine.arrays import Floats
from monitoring.engine.description import Built, Happening, Reading
from monitoring.engine.supply import MonthlyClimate

GROUPS = ("wind, with a wind meter", "wind, without one", "solar", "engine", "pair")
FIRST_DAY = datetime.datetime(2021, 1, 1, 10)
LAST_FALL_DAY = 800
DAYS = 365 + LAST_FALL_DAY + 250
"""A logbook starts in the first year, and runs for three readings past its fall."""
STEPS_A_DAY = 6
_DAY = np.arange(DAYS)
_MONTH = np.array([(FIRST_DAY + datetime.timedelta(int(day))).month - 1 for day in _DAY])
_IN_MONTH = np.eye(12)[_MONTH] / np.bincount(_MONTH)
_M3_FOR_A_WATT_DAY_AT_1_M = 86_400 / 9810


@dataclass(frozen=True)
class Logbook:
    built: Built
    climate: MonthlyClimate
    readings: list[Reading]
    events: list[Happening]
    fell_at: datetime.datetime
    kept_share: float
    """Of the water that it would have lifted after that."""
    has_valve: bool


class Sites:
    """Many sites of one group at once. An array has a row for each, and a column for each day."""

    def __init__(self, group: str, count: int, seed: int) -> None:
        self.group, self.count = group, count
        self.random = np.random.default_rng([seed, GROUPS.index(group)])
        self.head_m = self.between(10, 60).round()
        self.size_m3_per_day = np.exp(self.between(np.log(4), np.log(40)))
        self.tank_m3 = (self.size_m3_per_day * self.between(1, 4)).round()
        self.told: dict[str, Floats] = {}
        self.sizes: dict[str, Floats] = {}
        self.wind_m_s: Floats | None = None

    def between(self, low: float, high: float) -> Floats:
        return self.random.uniform(low, high, (self.count, 1))

    def factor(self, scatter: float, columns: int = 1) -> Floats:
        return np.exp(self.random.normal(0, scatter, (self.count, columns)))

    def chance(self, share: float) -> Any:
        return self.between(0, 1) < share

    def drift(self, days: float, columns: int = DAYS) -> Floats:
        """A standard normal series that forgets itself over this many columns."""
        kept = np.exp(-1 / days)
        shocks = self.random.standard_normal((self.count, columns))
        shocks[:, 1:] *= np.sqrt(1 - kept**2)
        return np.asarray(lfilter([1], [1, -kept], shocks))

    def season(self, low: float, high: float) -> Floats:
        turn = 2 * np.pi * (_DAY / 365.25 + self.between(0, 1))
        second = 0.3 * np.cos(2 * turn + self.between(0, 7))
        return np.asarray(1 + self.between(low, high) * (np.cos(turn) + second))

    def years(self, scatter: float) -> Floats:
        return self.factor(scatter, DAYS // 365 + 1)[:, _DAY // 365]

    def demand_m3(self) -> Floats:
        """People draw more or less than was planned, and less in rains that the plan leaves out."""
        planned = self.size_m3_per_day * (self.season(0, 0.2) @ _IN_MONTH)
        idle = (np.arange(12) - self.random.integers(12, size=(self.count, 1))) % 12 < 4
        planned = np.where(self.chance(0.15) & idle, 0, planned)
        self.told["demand"] = planned
        late = self.random.integers(-10, 11, (self.count, 1))
        by_day = np.take_along_axis(planned, _MONTH[np.clip(_DAY - late, 0, DAYS - 1)], axis=1)
        habit = 0.95 * self.factor(0.2) * self.season(0, 0.2) * self.years(0.05)
        return np.asarray(by_day * habit * np.exp(0.08 * self.drift(10)) * self.factor(0.15, DAYS))

    def wind_m3(self, share_of_demand: float) -> Floats:
        """A piston pump that starts in more wind than it stops in, and furls in a strong one."""
        usual = self.between(3.2, 6.5) * self.season(0.05, 0.25)
        # The prediction's wind came from a station elsewhere, and from a few years.
        self.told["wind"] = told = usual @ _IN_MONTH * self.factor(0.08) * self.factor(0.04, 12)
        steps = DAYS * STEPS_A_DAY
        spells, cycle = self.between(0.3, 0.65), self.between(0, 0.15)
        normal = np.sqrt(spells) * self.drift(2.0).repeat(STEPS_A_DAY, axis=1)
        normal += np.sqrt(1 - spells - cycle) * self.drift(1.2, steps)
        normal += np.sqrt(2 * cycle) * np.cos(2 * np.pi * np.arange(steps) / STEPS_A_DAY)
        shape = self.between(1.7, 3.2)
        means = usual * self.years(0.05) * np.exp(0.06 * self.drift(30))
        speeds = (-log_ndtr(-normal)) ** (1 / shape) / gamma(1 + 1 / shape)
        speeds *= means.repeat(STEPS_A_DAY, axis=1)
        self.wind_m_s = speeds.reshape(self.count, DAYS, -1).mean(axis=2)

        poorest = np.sort(told, axis=1)[:, 1:2]
        watts = share_of_demand * self.size_m3_per_day * self.head_m / _M3_FOR_A_WATT_DAY_AT_1_M
        area_m2 = watts / (0.09 * poorest**3) * self.between(0.9, 1.6)
        self.sizes["rotor_diameter_m"] = np.sqrt(4 * area_m2 / np.pi).round(2)
        best = told.mean(axis=1, keepdims=True) * self.between(0.5, 0.8)
        best_w = 0.25 * self.factor(0.18) * 0.6 * area_m2 * best**3
        furls = self.between(8, 12)
        felt = np.where(speeds > furls, np.maximum(2 * furls - speeds, 0.6 * furls), speeds)
        power = best_w * np.maximum((felt / best - 0.5) / 0.5, 0) ** self.between(0.85, 1.15)
        stops = best * self.between(0.9, 1.2)
        starts = stops * self.between(1.2, 1.6)
        decided = np.where((speeds > starts) | (speeds < stops), np.arange(steps), 0)
        runs = np.take_along_axis(speeds > starts, np.maximum.accumulate(decided, axis=1), axis=1)
        daily_w = (power * runs).reshape(self.count, DAYS, -1).mean(axis=2)
        return np.asarray(daily_w * _M3_FOR_A_WATT_DAY_AT_1_M / self.level_m())

    def solar_m3(self, share_of_demand: float) -> Floats:
        """A pump that needs some sun to start, under dust that a wash takes off."""
        usual = self.between(4.2, 6.3) * self.season(0.03, 0.25)
        self.told["sun"] = told = usual @ _IN_MONTH * self.factor(0.05) * self.factor(0.03, 12)
        cloud = np.exp(self.between(0.4, 0.8) * self.drift(1.5) + 0.2 * self.drift(20))
        sun = np.clip(1.3 - 0.3 * cloud / cloud.mean(axis=1, keepdims=True), 0.1, None)
        sun *= usual * self.years(0.03)
        lift_wh = share_of_demand * self.size_m3_per_day * self.head_m * 2.725
        peak_wp = lift_wh / (0.3 * told.min(axis=1, keepdims=True)) * self.between(1, 1.5)
        self.sizes["peak_wp"] = peak_wp.round()
        dust = 1 - self.between(0, 0.15) * (_DAY / self.between(20, 120) % 1)
        useful = np.maximum(sun * dust - self.between(0.4, 1.4), 0) * 1.2
        return np.asarray(peak_wp * 0.31 * self.factor(0.18) * useful / (2.725 * self.level_m()))

    def level_m(self) -> Floats:
        return self.head_m * self.season(0, 0.1)

    def lifted_m3(self, possible: Floats, demand: Floats, valve: Any, engine: bool) -> Floats:
        """A float valve stops at a full tank. An engine fills a tank that is under a third full."""
        tank, stored, lifted = self.tank_m3[:, 0], self.tank_m3[:, 0] / 2, np.empty_like(demand)
        for day in _DAY:
            room = tank - stored + demand[:, day]
            water = np.where(valve[:, 0], np.minimum(possible[:, day], room), possible[:, day])
            if engine:
                water = np.where(tank - room + water < tank / 3, room, water)
            stored = np.minimum(np.maximum(tank - room + water, 0), tank)
            lifted[:, day] = water
        return lifted


def logbooks(group: str, count: int, seed: int) -> Iterator[Logbook]:
    for batch, first in enumerate(range(0, count, 100)):
        yield from _batch(Sites(group, min(100, count - first), 1000 * seed + batch))


def _batch(sites: Sites) -> Iterator[Logbook]:
    group, demand = sites.group, sites.demand_m3()
    with_wind = np.full((sites.count, 1), group.startswith("wind"))
    if group == "pair":
        with_wind = sites.chance(0.5)
        possible = np.where(with_wind, sites.wind_m3(0.6), sites.solar_m3(0.6))
    elif group == "engine":
        possible = np.zeros_like(demand)
    else:
        possible = sites.solar_m3(1) if group == "solar" else sites.wind_m3(1)
    valve = sites.chance({"solar": 0.6, "engine": 1}.get(group, 0.35))
    # Leathers and impellers wear by up to 15% between yearly services.
    wear = 1 - sites.between(0, 0.15) * ((_DAY / 365 + sites.between(0, 1)) % 1)
    lifted = sites.lifted_m3(possible * wear, demand, valve, group in ("engine", "pair"))
    flow = (sites.size_m3_per_day / sites.between(2, 6)).round(1)
    hours = lifted / (flow * sites.factor(0.15) * wear * (sites.head_m / sites.level_m()))
    for row in range(sites.count):
        kinds = {"solar": ["solar"], "engine": ["diesel"]}.get(group) or [
            "wind" if with_wind[row, 0] else "solar",
            *["diesel"] * (group == "pair"),
        ]
        engine = (hours[row], float(flow[row, 0])) if group == "engine" else None
        yield _logbook(sites, row, kinds, lifted[row], demand[row], engine, bool(valve[row, 0]))


def _logbook(
    sites: Sites,
    row: int,
    kinds: list[str],
    lifted: Floats,
    demand: Floats,
    engine: tuple[Floats, float] | None,
    valve: bool,
) -> Logbook:
    random = sites.random
    start, interval = int(random.integers(365)), int(random.choice([7, 7, 14, 30]))
    fall = (
        int(random.choice(np.flatnonzero(demand[start + 90 : start + LAST_FALL_DAY]))) + start + 90
    )
    kept = 0.0 if random.random() < 0.2 else random.uniform(0, 0.5)
    due = np.arange(start, DAYS - 5, interval)
    days = due + np.r_[0, random.integers(-1, 2, due.size - 1) * (1 + interval // 14)]
    days = days[np.r_[True, random.random(due.size - 1) > 0.12]]
    days = days[: np.searchsorted(days, fall, side="right") + 3]

    running, events = np.ones(DAYS), []
    # Breakdowns that are logged and repaired belong to a healthy pump's year.
    for day in np.sort(random.integers(start, fall - 30, random.poisson((fall - start) / 365))):
        if running[day - 3 : day + 16].all():
            out, late = int(random.integers(2, 15)), int(random.integers(2))
            running[day : day + out] = 0
            events += [
                Happening(at=_at(at), kind=kind, technology="both" if kinds[1:] else None)
                for at, kind in ((day + late, "breakdown"), (day + out, "repair"))
            ]

    def meter(daily: Floats, bias: float) -> Floats:
        total = np.r_[0, np.cumsum(daily)] * random.normal(1, bias) + random.uniform(0, 5000)
        return np.asarray(np.floor(total[days]))

    columns = {"pumped_m3": meter(lifted * running * np.where(fall > _DAY, 1, kept), 0.04)}
    if sites.group == GROUPS[0] and sites.wind_m_s is not None:
        wind_run = meter(86.4 * sites.wind_m_s[row], 0.05)
        columns["wind_run_km"] = np.where(random.random(days.size) < 0.03, np.nan, wind_run)
    sizes = {key: float(values[row, 0]) for key, values in sites.sizes.items()}
    if engine and (logged := random.choice(["hours", "fuel", "neither"])) == "hours":
        columns["running_hours"] = meter(engine[0] * running, 0.01)
        sizes["flow_m3_per_hour"] = engine[1]
    elif engine and logged == "fuel":
        # Litres are counted as they are poured, and the engine's own tank holds a few.
        burnt = meter(engine[0] * running * random.uniform(0.5, 1.5), 0.05)
        poured = np.maximum.accumulate(burnt + random.integers(0, 4, days.size))
        columns["fuel_l"] = np.r_[np.nan, np.diff(poured)]
    if "wind" in kinds:
        sizes |= {"hub_height_m": 12, "air_density_kg_m3": 1.2}
    else:
        sizes.pop("rotor_diameter_m", None)
    if "solar" not in kinds:
        sizes.pop("peak_wp", None)
    built = Built.model_validate(
        dict(zip(("technology", "second_technology"), kinds, strict=False))
        | {"installed_on": _at(start).date(), "reading_interval_days": interval}
        | {"water_level_m": sites.head_m[row, 0] - 3, "discharge_head_m": 3}
        | {"tank_m3": sites.tank_m3[row, 0], **sizes}
    )
    told = {key: tuple(values[row].tolist()) for key, values in sites.told.items()}
    lines = zip(days.tolist(), *(values.tolist() for values in columns.values()), strict=True)
    readings = [
        Reading(at=_at(day), **{k: v for k, v in zip(columns, values, strict=True) if v == v})
        for day, *values in lines
    ]
    climate = MonthlyClimate(told["demand"], told.get("wind"), told.get("sun"))
    return Logbook(built, climate, readings, events, _at(fall), kept, valve)


def _at(day: int) -> datetime.datetime:
    return FIRST_DAY + datetime.timedelta(int(day))
