"""Marchesini and Postma's sizing, with its table of hours counted from a site's wind record."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from common.engine.arrays import Floats
from common.engine.messages import gettext_noop, refusal
from common.engine.validation import validate
from sizing.engine.description import PhysicalSite
from sizing.engine.design import Design, Month, design_wind_pump
from sizing.engine.hourly.hours import Basis, Hours, spans
from sizing.engine.hourly.source import has_real_hours, site_hours
from sizing.engine.hub_wind import hub_factor
from sizing.engine.hydraulics import DAYS_IN_MONTH
from sizing.engine.record import WindData
from sizing.engine.speed_classes import (
    ClassMonth,
    ClassTable,
    MonthSizing,
    reservoir_m3,
    size_from_classes,
)

CLASSES = 25
"""Each is 1 m/s wide at the hub, and the last takes all that is faster."""
MIDDLES_M_S = np.arange(CLASSES) + 0.5


@dataclass(frozen=True)
class MonthLine:
    """One month's energy, rotor, supply and tank in the sizing by speed classes."""

    month: int
    hours: list[float]
    """In each class, for a month of the usual length."""
    available_kwh_per_m2: float
    required_kwh: float
    required_rotor_diameter_m: float
    supply_m3: float
    demand_m3: float
    reservoir_m3: float | None
    """The largest of the record's years. None where the record has no days."""


@dataclass(frozen=True)
class ClassAnswer:
    """The result of sizing a site by speed classes, with the hours that it used."""

    months: list[MonthLine]
    critical: MonthLine
    largest_reservoir_m3: float | None
    basis: Basis | None

    @property
    def classes(self) -> list[tuple[int, int | None, list[float]]]:
        """Each class's limits and its hours in each month, up to the last class that has any."""
        rows = np.array([month.hours for month in self.months]).T
        used = range(int(np.flatnonzero(rows.any(axis=1))[-1]) + 1)
        return [(n, n + 1 if n + 1 < CLASSES else None, rows[n].tolist()) for n in used]


def size_by_classes(site: PhysicalSite, data: WindData | None, rules: Any) -> ClassAnswer:
    """Size a site's rotor and tank from the hours in each class of wind speed.

    `rules` may set a `ClassTable`'s efficiency and its lowest and highest useful speeds.
    """
    design = design_wind_pump(site)
    hours = site_hours(site, data) if has_real_hours(data) else None
    months = [month for month in design.months if month.demand_m3_per_day]
    days = {m.number: _days(hours, design, m) if hours else [] for m in months}
    tables = {
        m.number: _table(design, m, _shares(hours, site, design, data, m), rules) for m in months
    }
    rotor_m = max(size_from_classes(table).rotor_diameter_m for table in tables.values())
    lines = [
        _line(tables[m.number].model_copy(update={"rotor_diameter_m": rotor_m}), m, days[m.number])
        for m in months
    ]
    return ClassAnswer(
        months=lines,
        critical=max(lines, key=lambda line: line.required_rotor_diameter_m),
        largest_reservoir_m3=max(
            (line.reservoir_m3 for line in lines if line.reservoir_m3 is not None), default=None
        ),
        basis=hours.basis if hours else None,
    )


def _class_of(speeds_m_s: Floats) -> Any:
    return np.minimum(speeds_m_s, CLASSES - 1).astype(int)


def _shares(
    hours: Hours | None, site: PhysicalSite, design: Design, data: WindData | None, month: Month
) -> Floats:
    """The share of a month's time in each class: from its hours, or from the record's own table."""
    if hours:
        speeds = hours.speed_m_s[:, hours.month == month.number - 1] * design.hub_speed_factor
        return np.bincount(_class_of(speeds.ravel()), minlength=CLASSES) / speeds.size
    wind = site.wind
    channel = data.nearest(wind.measured_height_m) if data else None
    parts = [p for p in channel.distributions if p.month == month.number] if channel else []
    if not channel or not parts:
        text = gettext_noop(
            "This needs a wind record with hourly readings, or with hours in each class of speed "
            "for %(month)s."
        )
        raise refusal("no-classes", text, month=month.number)
    height_m = max(channel.height_m or wind.measured_height_m, 1.01 * wind.measured_roughness_m)
    factor = hub_factor(site, site.wind_pump.hub_height_m, height_m)
    # Within each of the record's classes, the speeds are taken to be evenly spread.
    slower = np.interp(
        np.arange(1, CLASSES), factor * parts[0].edges_m_s, np.append(0, np.cumsum(parts[0].shares))
    )
    return np.maximum(np.diff(slower, prepend=0, append=1), 0)


def _table(design: Design, month: Month, shares: Floats, rules: Any) -> ClassTable:
    days = DAYS_IN_MONTH[month.number - 1]
    row = {
        "month": month.number,
        "demand_m3": month.demand_m3_per_day * days,
        "hours": [(24 * days * shares).tolist()],
    }
    place = {"total_head_m": month.total_head_m, "air_density_kg_m3": design.air_density_kg_m3}
    return validate(
        ClassTable, {"speeds_m_s": MIDDLES_M_S.tolist(), "months": [row], **place, **rules}
    )


def _days(hours: Hours, design: Design, month: Month) -> list[Floats]:
    """For each year, the month's days × classes. A day with a gap is scaled up to 24 hours."""
    within = hours.month == month.number - 1
    times = hours.times[within]
    classes = _class_of(hours.speed_m_s[0, within] * design.hub_speed_factor)
    years = []
    for begin, end in spans(times.astype("datetime64[M]")):
        day = np.unique(times[begin:end].astype("datetime64[D]"), return_inverse=True)[1]
        counts = np.zeros((day.max() + 1, CLASSES))
        np.add.at(counts, (day, classes[begin:end]), 1)
        years.append(24 * counts / counts.sum(axis=1, keepdims=True))
    return years


def _line(table: ClassTable, month: Month, years: list[Floats]) -> MonthLine:
    [row], [sized] = table.months, size_from_classes(table).months
    reservoirs = [
        reservoir_m3(_daily_supply_m3(table, sized, days), month.demand_m3_per_day)
        for days in years
    ]
    return MonthLine(
        month=month.number,
        hours=list(row.hours[0]),
        available_kwh_per_m2=sized.available_kwh_per_m2,
        required_kwh=sized.required_kwh,
        required_rotor_diameter_m=sized.required_rotor_diameter_m,
        supply_m3=sized.supply_m3[0],
        demand_m3=row.demand_m3,
        reservoir_m3=max(reservoirs, default=None),
    )


def _daily_supply_m3(table: ClassTable, sized: MonthSizing, days: Floats) -> Floats:
    """Return the water that is pumped on each day.

    A single year's month may have no useful wind, which a table of its own would refuse.
    """
    rows = validate(ClassMonth, {"month": sized.month, "demand_m3": 0, "hours": days.tolist()})
    return np.array(table.energy_kwh_m2(rows)) * sized.supply_m3[0] / sized.available_kwh_per_m2
