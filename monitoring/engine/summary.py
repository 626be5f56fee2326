"""The yearly summary (Van Meel and Smulders 1989, Annex 5.3 and its sheet 5.3)."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from monitoring.engine.description import COST_ITEMS, Happening
from monitoring.engine.history import History
from monitoring.engine.periods import HOUR, Period, ratio
from monitoring.engine.stops import hours_stopped

HOURS_PER_YEAR = 8760
LEAST_METERED_HOURS = 28 * 24
PURPOSES = ("operation", "maintenance", "repair")
_PURPOSE_OF = {"maintenance": "maintenance", "breakdown": "repair", "repair": "repair"}
_FIGURE_OF = {"wind_run_km": "wind_m_s"}


@dataclass(frozen=True)
class Share:
    """The part of a period that lies within a summary's time."""

    period: Period
    hours: float
    of_water: float


Shares = list[Share]


@dataclass(frozen=True)
class PumpSummary:
    """The breakdowns of one pump of a pair."""

    technology: str
    breakdowns: int
    down_hours: float
    availability_percent: float | None


@dataclass(frozen=True)
class Summary:
    """The performance, operation and costs of an installation over one year or its whole logbook.

    A pair counts as broken down only while both its pumps are.
    """

    year: int | None
    """None for the whole logbook."""
    length_hours: float
    wind_m_s: float | None
    pumped_m3: float | None
    used_m3: float | None
    useful_m3_per_year: float | None
    """Of water used where that is known, or else of water pumped. It needs four metered weeks."""
    quality_factor: float | None
    exploitation_factor: float | None
    operating_hours: float
    maintenance_hours: float
    repair_hours: float
    down_hours: float
    furled_hours: float
    breakdowns: int
    mean_down_hours: float | None
    between_failures_hours: float | None
    availability_percent: float | None
    costs: dict[str, dict[str, float]]
    """For each purpose, the amount of each item."""
    running_hours: float | None = None
    """Of an engine or a motor, by its hour meter."""
    fuel_l: float | None = None
    electricity_kwh: float | None = None
    fuel_l_per_hour: float | None = None
    m3_per_l: float | None = None
    """This and the next are left out for a pair, whose other pump shares the water meter."""
    m3_per_kwh: float | None = None
    no_fuel_hours: float = 0
    pumps: tuple[PumpSummary, ...] = ()
    """Empty unless it is a pair."""

    def cost_of(self, *purposes: str) -> float:
        return sum(sum(self.costs[purpose].values()) for purpose in purposes or PURPOSES)


def summaries(history: History) -> list[Summary]:
    """Return a summary of each calendar year of the logbook, and then one of all of it."""
    if history.span is None:
        return []
    first, last = history.span
    return [summarise(history, year) for year in (*range(first.year, last.year + 1), None)]


def summarise(history: History, year: int | None = None) -> Summary:
    """Summarise one year, or the whole logbook.

    A period that spans New Year is divided by its hours, and its water by its running hours.
    """
    assert history.span is not None
    start, end = history.span
    if year:
        start = max(start, datetime.datetime(year, 1, 1))
        end = min(end, datetime.datetime(year + 1, 1, 1))
    winds = _shares(history, start, end, "wind_run_km")
    pumped, used = (_shares(history, start, end, key) for key in ("pumped_m3", "used_m3"))
    events = [event for event in history.events if year in (None, event.at.year)]
    length = (end - start) / HOUR
    down = hours_stopped(history.breakdowns, start, end)
    failures = sum(year in (None, stop.start.year) for stop in history.breakdowns)
    both = _shares(history, start, end, "pumped_m3", "used_m3")
    useful, useful_key = (used, "used_m3") if used else (pumped, "pumped_m3")
    without_fuel = [s for (_, kind), own in history.stops.items() if kind == "no-fuel" for s in own]
    pair = history.built.technologies if history.built.second_technology else ()
    return Summary(
        year=year,
        length_hours=length,
        wind_m_s=_mean(winds, lambda period: period.wind_m_s),
        pumped_m3=_volume(pumped, "pumped_m3"),
        used_m3=_volume(used, "used_m3"),
        useful_m3_per_year=_useful_m3_per_year(history, useful, useful_key, start, end),
        quality_factor=_quality(_shares(history, start, end, "wind_run_km", "pumped_m3")),
        exploitation_factor=ratio(_volume(both, "used_m3"), _volume(both, "pumped_m3")),
        operating_hours=length - hours_stopped(history.standstills, start, end),
        maintenance_hours=_sum(events, "maintenance", "work_hours"),
        repair_hours=_sum(events, "repair", "work_hours"),
        down_hours=down,
        furled_hours=hours_stopped(history.furlings, start, end),
        breakdowns=failures,
        mean_down_hours=ratio(down, failures),
        between_failures_hours=ratio(length - down, failures),
        availability_percent=ratio(100 * (length - down), length),
        costs={p: {item: _sum(events, p, item) for item in COST_ITEMS} for p in PURPOSES},
        no_fuel_hours=hours_stopped(without_fuel, start, end),
        pumps=tuple(_pump_summary(history, each, start, end, year) for each in pair),
        **_engine_figures(history, start, end),
    )


def _pump_summary(
    history: History,
    technology: str,
    start: datetime.datetime,
    end: datetime.datetime,
    year: int | None,
) -> PumpSummary:
    stops, length = history.stops[technology, "breakdown"], (end - start) / HOUR
    down = hours_stopped(stops, start, end)
    failures = sum(year in (None, stop.start.year) for stop in stops)
    return PumpSummary(technology, failures, down, ratio(100 * (length - down), length))


def _engine_figures(
    history: History, start: datetime.datetime, end: datetime.datetime
) -> dict[str, Any]:
    """Return an engine's figures, each ratio over the periods where both amounts are known."""

    def per(above: str, below: str) -> float | None:
        both = _shares(history, start, end, below, above)
        return ratio(_volume(both, above), _volume(both, below))

    totals = ("running_hours", "fuel_l", "electricity_kwh")
    figures = {key: _volume(_shares(history, start, end, key), key) for key in totals}
    figures["fuel_l_per_hour"] = per("fuel_l", "running_hours")
    if history.built.second_technology is None:
        figures["m3_per_l"] = per("pumped_m3", "fuel_l")
        figures["m3_per_kwh"] = per("pumped_m3", "electricity_kwh")
    return figures


def _shares(
    history: History, start: datetime.datetime, end: datetime.datetime, *meters: str
) -> Shares:
    """Return the shares of the periods over which all these meters' counts are known."""
    stops, shares = history.standstills, []
    for period in history.long.periods_of(*meters):
        since, until = max(period.start, start), min(period.end, end)
        if until <= since or any(getattr(period, _FIGURE_OF.get(m, m)) is None for m in meters):
            continue
        hours = (until - since) / HOUR
        of_water = hours / period.hours
        if of_water < 1:
            free_hours = period.hours - hours_stopped(stops, period.start, period.end)
            running = ratio(hours - hours_stopped(stops, since, until), round(free_hours, 9))
            of_water = of_water if running is None else running
        shares.append(Share(period, hours, of_water))
    return shares


def _useful_m3_per_year(
    history: History, metered: Shares, key: str, start: datetime.datetime, end: datetime.datetime
) -> float | None:
    """Return the annual volume, counting unmetered hours of standstill as hours without water."""
    stops = history.standstills
    hours = sum(share.hours for share in metered)
    if hours < LEAST_METERED_HOURS:
        return None
    periods = (share.period for share in metered)
    seen = sum(hours_stopped(stops, max(p.start, start), min(p.end, end)) for p in periods)
    unseen = hours_stopped(stops, start, end) - seen
    return ratio(_volume(metered, key), (hours + unseen) / HOURS_PER_YEAR)


def _volume(shares: Shares, key: str) -> float | None:
    return sum(getattr(s.period, key) * s.of_water for s in shares) if shares else None


def _mean(shares: Shares, value: Callable[[Period], float | None]) -> float | None:
    total = sum((value(share.period) or 0) * share.hours for share in shares)
    return ratio(total, sum(share.hours for share in shares))


def _quality(shares: Shares) -> float | None:
    """Return the quality factor of one long period at the mean wind and head, as in the Annex."""
    if not shares:
        return None
    first = shares[0].period
    whole = Period(
        start=first.start,
        end=first.start + sum(share.hours for share in shares) * HOUR,
        wind_m_s=_mean(shares, lambda period: period.wind_m_s),
        pumped_m3=_volume(shares, "pumped_m3"),
        used_m3=None,
        rotor_turns=None,
        total_head_m=_mean(shares, lambda period: period.total_head_m) or 0,
        rotor_area_m2=first.rotor_area_m2,
        air_density_kg_m3=first.air_density_kg_m3,
    )
    return whole.quality_factor


def purpose_of(event: Happening, key: str) -> str:
    """Return which of `PURPOSES` an event's hours or cost belong to. Fuel is always operation."""
    return "operation" if key == "fuel_cost" else _PURPOSE_OF.get(event.kind, "operation")


def _sum(events: list[Happening], purpose: str, key: str) -> float:
    own = (event for event in events if purpose_of(event, key) == purpose)
    return float(sum(getattr(event, key) or 0 for event in own))
