"""Sizing from hours in each class of wind speed (Marchesini and Postma 1978, 2.3 and 3.3-3.5)."""

import math
from dataclasses import dataclass
from typing import Annotated, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, model_validator

from common.engine.messages import Message, gettext_noop, refusal
from common.engine.validation import Number, Part, Whole
from sizing.engine.description import LEAST_HEAD_M, PeakCoefficient, RotorDiameter, Speed
from sizing.engine.design import swept_area_m2
from sizing.engine.hydraulics import WATER_WEIGHT_N_M3
from sizing.engine.wind import wind_power_w_m2

ClassHours = Annotated[tuple[Annotated[Number, Field(ge=0, le=744)], ...], Field(max_length=100)]


class ClassMonth(Part):
    """One month's demand, and its hours in each class of wind speed."""

    month: Annotated[Whole, Field(ge=1, le=12)]
    demand_m3: Annotated[Number, Field(ge=0, le=1e7)]
    """For the whole period that the rows cover."""
    hours: Annotated[tuple[ClassHours, ...], Field(min_length=1, max_length=31)]
    """Hours in each class: one row for the month, or one for each day to size a reservoir too."""


class ClassTable(Part):
    """The inputs of a sizing by speed classes: the months, head and efficiency."""

    speeds_m_s: Annotated[
        tuple[Annotated[Number, Field(ge=0, le=60)], ...], Field(min_length=1, max_length=100)
    ]
    """The middle of each class, at the hub."""
    months: Annotated[tuple[ClassMonth, ...], Field(min_length=1, max_length=12)]
    total_head_m: Annotated[Number, Field(ge=LEAST_HEAD_M, le=1000)]
    lowest_m_s: Speed = 3.5
    highest_m_s: Speed = 12.5
    overall_efficiency: PeakCoefficient = 0.16
    air_density_kg_m3: Annotated[Number, Field(ge=0.5, le=1.6)] = 1.25
    rotor_diameter_m: RotorDiameter | None = None

    def energy_kwh_m2(self, month: ClassMonth) -> list[float]:
        """Return the hydraulic energy per square metre of rotor, for each row of a month."""
        watts = [
            wind_power_w_m2(speed, self.air_density_kg_m3)
            * (self.lowest_m_s <= speed <= self.highest_m_s)
            for speed in self.speeds_m_s
        ]
        return list((self.overall_efficiency * np.array(month.hours) @ watts / 1000).tolist())

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.highest_m_s < self.lowest_m_s:
            text = gettext_noop("The highest useful speed can't be below the lowest.")
            raise refusal("speed-order", text, "highest_m_s")
        if not any(month.demand_m3 for month in self.months):
            raise refusal("no-demand", gettext_noop("There is no demand in any month."), "months")
        for number, month in enumerate(self.months, 1):
            if fault := self._fault(month):
                raise refusal(fault.code, fault.text, f"months.{number}", month=month.month)
        return self

    def _fault(self, month: ClassMonth) -> Message | None:
        if sum(other.month == month.month for other in self.months) > 1:
            return Message("given-twice", gettext_noop("%(month)s is given twice."))
        if any(len(row) != len(self.speeds_m_s) for row in month.hours):
            text = gettext_noop("Each row of %(month)s needs the hours of every speed class.")
            return Message("ragged", text)
        if max(map(sum, month.hours)) > (744 if len(month.hours) == 1 else 24) + 1e-6:
            text = gettext_noop(
                "A row for %(month)s has more hours than there are in its day or month."
            )
            return Message("too-many-hours", text)
        if month.demand_m3 and sum(self.energy_kwh_m2(month)) < 1e-9:
            text = gettext_noop("Water is needed in %(month)s, but that month has no useful wind.")
            return Message("no-wind", text)
        return None


@dataclass(frozen=True)
class MonthSizing:
    """One month's energy, rotor, supply and tank."""

    month: int
    available_kwh_per_m2: float
    required_kwh: float
    required_rotor_diameter_m: float
    supply_m3: tuple[float, ...]
    """With the chosen rotor, for each row."""
    reservoir_m3: float | None
    """None where the month isn't given day by day."""


@dataclass(frozen=True)
class ClassSizing:
    """The rotor and the tank that a table of speed classes requires."""

    months: tuple[MonthSizing, ...]
    critical_month: int
    required_rotor_diameter_m: float
    rotor_diameter_m: float
    reservoir_m3: float | None
    """Of the critical month."""


def size_from_classes(table: ClassTable) -> ClassSizing:
    kwh_per_m3 = WATER_WEIGHT_N_M3 * table.total_head_m / 3.6e6
    energies = [table.energy_kwh_m2(month) for month in table.months]
    needed_m = [
        math.sqrt(4 / math.pi * month.demand_m3 * kwh_per_m3 / sum(rows)) if month.demand_m3 else 0
        for month, rows in zip(table.months, energies, strict=True)
    ]
    rotor_m = table.rotor_diameter_m or max(needed_m)
    months = []
    for month, rows, diameter_m in zip(table.months, energies, needed_m, strict=True):
        supply = tuple(kwh * swept_area_m2(rotor_m) / kwh_per_m3 for kwh in rows)
        tank_m3 = reservoir_m3(supply, month.demand_m3 / len(rows)) if len(rows) > 1 else None
        required_kwh = month.demand_m3 * kwh_per_m3
        months.append(
            MonthSizing(month.month, sum(rows), required_kwh, diameter_m, supply, tank_m3)
        )
    critical = max(months, key=lambda month: month.required_rotor_diameter_m)
    return ClassSizing(tuple(months), critical.month, max(needed_m), rotor_m, critical.reservoir_m3)


def reservoir_m3(supply_m3: ArrayLike, demand_m3: ArrayLike) -> float:
    """Return the tank for no unmet demand: the largest d = max(0, d + demand − supply)."""
    owed = np.append(0, np.cumsum(np.subtract(demand_m3, supply_m3)))
    return float((owed - np.minimum.accumulate(owed)).max())


def shortfall_m3(supply_m3: ArrayLike, demand_m3: ArrayLike, tank_m3: float) -> float:
    """Return the unmet demand with a smaller tank that starts full."""
    level, unmet = tank_m3, 0.0
    for surplus in np.subtract(supply_m3, demand_m3).tolist():
        unmet += max(0, -level - surplus)
        level = min(max(level + surplus, 0), tank_m3)
    return unmet
