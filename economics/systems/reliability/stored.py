"""Stores simulations: their summaries as JSON, and their hours as one byte each."""

import io
from dataclasses import dataclass, field
from functools import cache
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from pydantic import TypeAdapter

from common.engine.arrays import Floats
from sizing.engine.hourly.summary import Series, Summary

T = TypeVar("T")
NOT_RUN = 255


@cache
def _adapter(kind: Any) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def to_json(answer: Any) -> Any:
    return _adapter(answer.__class__).dump_python(answer, mode="json", exclude_unset=True)


def from_json(kind: type[T], stored: Any) -> T:
    described: Any = kind
    answer: T = _adapter(described).validate_python(stored)
    return answer


@dataclass(frozen=True)
class FormerSimulation:
    """The hourly simulation of a site's wind pump, as release 0.1.0 stored it."""

    summary: Summary
    rotor_diameter_m: float
    years: list[int]
    """Those whose hours were stored."""
    solar: dict[str, Summary] = field(default_factory=dict)


def worst_full_year(summary: Summary, years: list[int]) -> int:
    """Return the year with the most unmet demand among the nearly complete years."""
    most = max((year.simulated_hours for year in summary.years), default=0)
    full = [year for year in summary.years if year.simulated_hours >= 0.9 * most]
    return max(full, key=lambda year: year.unmet_percent).year if full else years[0]


@dataclass(frozen=True, eq=False)
class SimulatedYear:
    """One year's tank levels and unmet demand, as days × 24 whole percentages.

    A gap has the value NOT_RUN.
    """

    number: int
    level_percent: NDArray[np.uint8]
    unmet_percent: NDArray[np.uint8]
    """The unmet share of each hour's demand, which is at least 1 if any is unmet."""


def pack_hours(series: Series, tank_m3: float) -> bytes:
    level = np.round(_percent(series.level_m3, np.array(tank_m3)))
    unmet = np.ceil(np.round(_percent(series.unmet_m3, series.demand_m3), 6))
    years: dict[str, Any] = {}
    for year in series.years:
        grids = [series.by_day_and_hour(values, year)[1] for values in (level, unmet)]
        years[str(year)] = np.nan_to_num(grids, nan=NOT_RUN).astype(np.uint8)
    packed = io.BytesIO()
    np.savez_compressed(packed, **years)
    return packed.getvalue()


def _percent(part: Floats, whole: Floats) -> Floats:
    return 100 * np.divide(part, whole, out=np.zeros_like(part), where=whole > 0)


def unpack_year(packed: bytes, year: int) -> SimulatedYear:
    with np.load(io.BytesIO(packed)) as years:
        return SimulatedYear(year, *years[str(year)])
