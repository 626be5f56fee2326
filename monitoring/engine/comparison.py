"""Comparing a pump's logbook with the prediction that was made for it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from common.engine.arrays import Floats
from common.engine.moved import forward_moved_names
from economics.engine.annuity import annuity_factor
from economics.engine.appraisal import Appraisal
from economics.engine.costs import Costs
from economics.engine.description import SiteDescription
from economics.engine.systems.results import SystemResult
from monitoring.engine.description import Built
from monitoring.engine.periods import Period, ratio
from monitoring.engine.summary import HOURS_PER_YEAR, Summary
from sizing.engine.machine import Machine, build_machine
from sizing.engine.running import mean_over, running_classes
from sizing.engine.weibull import scale_m_s


@dataclass(frozen=True)
class PlannedPerformance:
    """The prediction for an installation. Its site may have no wind data."""

    site: SiteDescription
    appraisal: Appraisal
    system: SystemResult | None = None
    """The answer's system of the kind that was built. Without it, the monthly wind pump counts."""

    @property
    def costs(self) -> Costs | None:
        planned = self.system or self.appraisal.wind
        return planned.costs if planned else None

    @property
    def unit_cost(self) -> float | None:
        planned = self.system or self.appraisal.wind
        return planned.unit_cost if planned else None

    @property
    def currency(self) -> str | None:
        return self.site.money.currency if self.site.money else None


def _months(periods: Sequence[Period]) -> list[int]:
    return [(period.start + (period.end - period.start) / 2).month - 1 for period in periods]


def mean_flow_m3_per_day(
    machine: Machine, periods: Sequence[Period], plan: PlannedPerformance | None
) -> Floats:
    """Return a machine's output in each period, in a Weibull wind with that period's mean.

    The machine has a row for each period. The shape and the calms are those of the plan's month, or
    else those of a Rayleigh distribution.
    """
    wind = plan.site.wind if plan else None
    winds = []
    for period, month in zip(periods, _months(periods), strict=True):
        k, calm = (wind.weibull_k[month], wind.calm_percent[month] / 100) if wind else (2, 0)
        winds.append((period.wind_m_s or 0, k, calm))
    return weibull_flow_m3_per_day(machine, winds)


def weibull_flow_m3_per_day(
    machine: Machine, winds: Sequence[tuple[float, float, float]]
) -> Floats:
    """Return a machine's output in each wind, given by its mean, shape and share of calm."""
    rows = [(max(scale_m_s(mean_m_s, k, calm), 1e-6), k, calm) for mean_m_s, k, calm in winds]
    scale, shape, calms = np.array(rows).T[:, :, None]
    edges, shares = running_classes(
        machine.stop_m_s, machine.start_m_s, machine.cut_out_m_s, scale, shape, calms
    )
    return mean_over(machine.flow_m3_per_day(edges), shares * machine.working_share)


def predicted_m3_per_day(plan: PlannedPerformance, periods: Sequence[Period]) -> list[float]:
    """Return the planned pump's output in each period's wind, at its planned head and downtime."""
    if not periods:
        return []
    planned, months = build_machine(plan.site, plan.appraisal.design), _months(periods)
    machine = replace(
        planned,
        design_speed_m_s=planned.design_speed_m_s[months],
        design_flow_m3_per_day=planned.design_flow_m3_per_day[months],
        stop_m_s=planned.stop_m_s[months],
        start_m_s=planned.start_m_s[months],
    )
    return list(mean_flow_m3_per_day(machine, periods, plan).tolist())


def yearly_capital_cost(built: Built, plan: PlannedPerformance | None) -> float | None:
    """Return the annuity of the investment, on the plan's terms if the pump states none."""
    if built.investment is None:
        return None
    if built.life_years and built.real_interest_percent is not None:
        rate = built.real_interest_percent / 100
        return built.investment * annuity_factor(rate, built.life_years)
    costs = plan.costs if plan else None
    share = ratio(costs.capital_cost, costs.investment) if costs else None
    return None if share is None else built.investment * share


def real_unit_cost(summary: Summary, built: Built, plan: PlannedPerformance | None) -> float | None:
    capital = yearly_capital_cost(built, plan)
    if capital is None or summary.useful_m3_per_year is None:
        return None
    recurrent = summary.cost_of() * HOURS_PER_YEAR / summary.length_hours
    return ratio(capital + recurrent, summary.useful_m3_per_year)


def planned_unit_cost(built: Built, plan: PlannedPerformance | None) -> float | None:
    """Return the planned cost of water, or None if it is unknown or in another currency."""
    return plan.unit_cost if plan and plan.currency == built.currency else None


__getattr__ = forward_moved_names(__name__)
