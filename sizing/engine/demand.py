"""Monthly water demand of people, livestock and crops.

docs/demand.md gives the method and its sources. Monthly values run from January.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from statistics import fmean
from typing import Any

from common.engine.messages import gettext_noop, refusal
from sizing.engine.crops import Crop
from sizing.engine.demand_plan import (
    M2_PER_HECTARE,
    PERSON_L_PER_DAY,
    Climate,
    DemandPlan,
    Planting,
)
from sizing.engine.hydraulics import DAYS_IN_MONTH, DAYS_PER_YEAR, yearly
from sizing.engine.livestock import heat_factors

Monthly = tuple[float, ...]

_DATES = tuple(
    (month, day) for month, days in enumerate(DAYS_IN_MONTH, start=1) for day in range(1, days + 1)
)


@dataclass(frozen=True)
class Span:
    """The days of one month on which a crop is in the field, both ends included."""

    month: int
    first_day: int
    last_day: int


@dataclass(frozen=True)
class CropDemand:
    """One crop's calendar, crop coefficients and monthly demand."""

    name: str
    """The user's own text if the planting has a name, otherwise the table's, to be translated."""
    area_ha: float
    calendar: tuple[Span, ...]
    """From planting to harvest, so December may come before January."""
    standing_days: tuple[int, ...]
    kc: tuple[float | None, ...]
    """The mean over the days on which the crop stands; None in a month without any."""
    demand_m3_per_day: Monthly


@dataclass(frozen=True)
class Demand:
    """A demand plan's monthly demand, in total and for people, livestock and crops."""

    total_m3_per_day: Monthly
    people_m3_per_day: Monthly
    livestock_m3_per_day: Monthly
    crops_m3_per_day: Monthly
    design_population: float
    herds_m3_per_day: tuple[Monthly, ...]
    """In the plan's order, as are `crops`."""
    crops: tuple[CropDemand, ...]

    @property
    def total_m3_per_year(self) -> float:
        return yearly(self.total_m3_per_day)

    @property
    def land_ha(self) -> float:
        """The most land under crops on any one day. Crops that follow each other share it."""
        land = dict.fromkeys(_DATES, 0.0)
        for crop in self.crops:
            for span in crop.calendar:
                for day in range(span.first_day, span.last_day + 1):
                    land[span.month, day] += crop.area_ha
        return max(land.values())

    @property
    def use(self) -> str:
        """A site's `use`: irrigation when crops take most of the year's water."""
        mostly_crops = yearly(self.crops_m3_per_day) > self.total_m3_per_year / 2
        return "irrigation" if mostly_crops else "water-supply"

    def water_keys(self) -> dict[str, Any]:
        """Return the keys for a site's `[water]`, rounded to the litre and square metre."""
        return {
            "demand_m3_per_day": [round(demand, 3) for demand in self.total_m3_per_day],
            "area_ha": round(self.land_ha, 4) or None,
        }


def effective_rain_mm_per_month(rain_mm_per_month: float) -> float:
    """The rain that crops can use, by the USDA Soil Conservation Service's formula in CLIMWAT."""
    if rain_mm_per_month <= 250:
        return rain_mm_per_month * (125 - 0.2 * rain_mm_per_month) / 125
    return 125 + 0.1 * rain_mm_per_month


def crop_water_m3_per_day(
    *,
    kc: float,
    et0_mm_per_day: float,
    effective_rain_mm_per_day: float,
    efficiency_percent: float,
    area_ha: float,
) -> float:
    """Return a crop's demand: (Kc·ET0 − effective rain) ÷ efficiency × area, at least 0."""
    amounts = (kc, et0_mm_per_day, effective_rain_mm_per_day, area_ha)
    if not all(0 <= amount < math.inf for amount in amounts):
        raise refusal(
            "crop-water-range",
            gettext_noop("The crop coefficient, ET0, rain and area must each be zero or more."),
        )
    if not 0 < efficiency_percent <= 100:
        raise refusal(
            "efficiency-range", gettext_noop("An efficiency must be above 0 and at most 100%%.")
        )
    net_mm_per_day = max(0.0, kc * et0_mm_per_day - effective_rain_mm_per_day)
    return net_mm_per_day / 1000 * 100 / efficiency_percent * area_ha * M2_PER_HECTARE


def daily_kc(crop: Crop) -> list[float]:
    """The coefficient on each day from planting: Allen et al. (1998), equation 66."""
    stages = (
        (crop.initial_days, crop.kc_initial, crop.kc_initial),
        (crop.development_days, crop.kc_initial, crop.kc_mid),
        (crop.mid_days, crop.kc_mid, crop.kc_mid),
        (crop.late_days, crop.kc_mid, crop.kc_end),
    )
    return [
        start + (end - start) * (day / days)
        for days, start, end in stages
        for day in range(1, days + 1)
    ]


def water_demand(plan: DemandPlan, air_celsius: Sequence[float] | None = None) -> Demand:
    """Calculate a plan's monthly demand.

    Without each month's air temperature, livestock drink the same all year.
    """
    population = plan.people.design_count if plan.people else 0.0
    people = all_year(population * person_l_per_day(plan))
    herds = tuple(
        drunk_m3_per_day(herd.species, herd.count * herd.each_l_per_day, air_celsius)
        for herd in plan.livestock
    )
    crops: tuple[CropDemand, ...] = ()
    if plan.climate:
        efficiency = plan.irrigation.efficiency_percent
        crops = tuple(_crop_demand(planting, plan.climate, efficiency) for planting in plan.crops)
    livestock = _sum_by_month(herds)
    irrigation = _sum_by_month(crop.demand_m3_per_day for crop in crops)
    return Demand(
        total_m3_per_day=_sum_by_month((people, livestock, irrigation)),
        people_m3_per_day=people,
        livestock_m3_per_day=livestock,
        crops_m3_per_day=irrigation,
        design_population=population,
        herds_m3_per_day=herds,
        crops=crops,
    )


def _crop_demand(planting: Planting, climate: Climate, efficiency_percent: float) -> CropDemand:
    crop = planting.curve
    start = _DATES.index((planting.planting_month, planting.planting_day))
    dates = [_DATES[(start + day) % DAYS_PER_YEAR] for day in range(crop.season_days)]
    by_month: list[list[float]] = [[] for _ in DAYS_IN_MONTH]
    for (month, _), coefficient in zip(dates, daily_kc(crop), strict=True):
        by_month[month - 1].append(coefficient)
    standing_days = tuple(map(len, by_month))
    mean_kc = tuple(fmean(days) if days else None for days in by_month)
    rain = monthly_effective_rain(climate)
    demand = tuple(
        crop_water_m3_per_day(
            kc=mean_kc[index] or 0.0,
            et0_mm_per_day=climate.et0_mm_per_day[index],
            effective_rain_mm_per_day=rain[index] / days,
            efficiency_percent=efficiency_percent,
            area_ha=planting.land_ha * standing_days[index] / days,
        )
        for index, days in enumerate(DAYS_IN_MONTH)
    )
    return CropDemand(crop.name, planting.land_ha, _spans(dates), standing_days, mean_kc, demand)


def _spans(dates: Sequence[tuple[int, int]]) -> tuple[Span, ...]:
    runs = (list(run) for _, run in groupby(dates, key=lambda date: date[0]))
    return tuple(Span(*run[0], last_day=run[-1][1]) for run in runs)


def monthly_effective_rain(climate: Climate) -> Monthly:
    if climate.rain_mm_per_month:
        return tuple(map(effective_rain_mm_per_month, climate.rain_mm_per_month))
    return climate.effective_rain_mm_per_month or (0.0,) * 12


def person_l_per_day(plan: DemandPlan) -> float:
    return plan.people.water_l_per_day if plan.people else PERSON_L_PER_DAY


def all_year(water_l_per_day: float) -> Monthly:
    return (water_l_per_day / 1000,) * 12


def drunk_m3_per_day(
    species: str, mild_l_per_day: float, air_celsius: Sequence[float] | None
) -> Monthly:
    return tuple(mild_l_per_day / 1000 * factor for factor in heat_factors(species, air_celsius))


def _sum_by_month(rows: Iterable[Monthly]) -> Monthly:
    return tuple(map(math.fsum, zip((0.0,) * 12, *rows, strict=True)))
