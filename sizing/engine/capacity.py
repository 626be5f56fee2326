"""How many people, cattle or hectares a given supply of water could serve."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import fmean

from common.engine.messages import gettext_noop, refusal
from sizing.engine.crops import LIVESTOCK
from sizing.engine.demand import Monthly, all_year, drunk_m3_per_day, person_l_per_day, water_demand
from sizing.engine.demand_plan import DemandPlan

_NEGLIGIBLE_M3_PER_DAY = 1e-9


@dataclass(frozen=True)
class Served:
    """The amount of one use that can be served, and the month that limits it."""

    amount: float
    limiting_month: int
    unknown_months: tuple[int, ...]
    """Months that need water and whose output is unknown. Any of them could lower `amount`."""


@dataclass(frozen=True)
class Capacity:
    """Three alternative uses of the whole output.

    Each is None when no month that needs water has a known output.
    """

    people: Served | None
    cattle: Served | None
    land_ha: Served | None


def could_serve(
    output_m3_per_day: Sequence[float | None],
    plan: DemandPlan | None = None,
    air_celsius: Sequence[float] | None = None,
) -> Capacity:
    """How many people, or cattle, or hectares of the plan's crop mix an output could supply.

    The plan gives the litres a head and the crops. No water is carried from month to month.
    """
    known = [output for output in output_m3_per_day if output is not None]
    if len(output_m3_per_day) != 12 or not all(0 <= output < 1e12 for output in known):
        raise refusal(
            "output-range",
            gettext_noop("The output must be twelve monthly values, each zero or more, or blank."),
        )
    plan = plan or DemandPlan()
    demand = water_demand(plan)
    mixes = _times_over(output_m3_per_day, demand.crops_m3_per_day)
    return Capacity(
        people=_heads(output_m3_per_day, all_year(person_l_per_day(plan))),
        cattle=_heads(
            output_m3_per_day, drunk_m3_per_day("cattle", cattle_l_per_day(plan), air_celsius)
        ),
        land_ha=replace(mixes, amount=mixes.amount * demand.land_ha) if mixes else None,
    )


def cattle_l_per_day(plan: DemandPlan) -> float:
    herds = [herd for herd in plan.livestock if herd.species == "cattle"]
    if not herds:
        return LIVESTOCK["cattle"].water_l_per_day
    counts = [herd.count for herd in herds]
    return fmean([herd.each_l_per_day for herd in herds], counts if any(counts) else None)


def _heads(output_m3_per_day: Sequence[float | None], each_m3_per_day: Monthly) -> Served | None:
    served = _times_over(output_m3_per_day, each_m3_per_day)
    # Rounded first, so that an exact fit doesn't lose a head to floating point.
    return replace(served, amount=math.floor(round(served.amount, 6))) if served else None


def _times_over(output: Sequence[float | None], need: Monthly) -> Served | None:
    """Return how many times the output covers the need in the worst month.

    Of equal months, the earliest is named.
    """
    ratios, unknown = [], []
    for month, (supplied, needed) in enumerate(zip(output, need, strict=True), start=1):
        if needed < _NEGLIGIBLE_M3_PER_DAY:
            continue
        if supplied is None:
            unknown.append(month)
        else:
            ratios.append((supplied / needed, month))
    return Served(*min(ratios), unknown_months=tuple(unknown)) if ratios else None
