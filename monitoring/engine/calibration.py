"""Fitting the peak power coefficient and the design wind speed to a pump's readings."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from common.engine.arrays import Floats
from common.engine.messages import Message, gettext_noop
from monitoring.engine.comparison import PlannedPerformance, mean_flow_m3_per_day
from monitoring.engine.description import Built
from monitoring.engine.history import History
from monitoring.engine.periods import BETZ_LIMIT, Period
from sizing.engine.hydraulics import flow_m3_per_day
from sizing.engine.machine import Machine
from sizing.engine.pump_types import PUMP_TYPES
from sizing.engine.wind import wind_power_w_m2

FEWEST_PERIODS = 8
MOST_PERIODS = 500
"""The latest are fitted, as they describe the pump as it is now."""
MOST_ERROR_PERCENT = 15
LEAST_EXPLAINED = 0.6
_LOWEST, _HIGHEST = np.log([0.005, 0.5]), np.log([BETZ_LIMIT - 0.001, 15])
_STARTING_SPEEDS_M_S = np.geomspace(0.6, 12, 24)


@dataclass(frozen=True)
class Fit:
    """The fitted values of a calibration, with their errors and any doubts."""

    short_test: bool
    periods: Sequence[Period]
    fitted_m3_per_day: list[float]
    peak_power_coefficient: float
    design_wind_speed_m_s: float
    """At the pump's usual head."""
    peak_error_percent: float
    """A standard error, as is the next."""
    speed_error_percent: float
    explained: float
    """R², the share of the variance in output that the curve accounts for."""
    scatter_percent: float
    """The root mean square of the misses, against the mean output."""
    doubts: tuple[Message, ...]
    """Why it shouldn't be used in a design."""


def machine_of(built: Built, peak: float, speed_m_s: float, heads_m: Sequence[float]) -> Machine:
    """Return the pump's model with a row for each head.

    A piston pump's design wind speed is proportional to the square root of the head.
    """
    kind, heads = PUMP_TYPES[built.type], np.array(heads_m)[:, None]
    speeds = speed_m_s * (heads / built.total_head_m) ** (0.5 if kind.piston else 0)
    area_m2 = built.rotor_area_m2
    watts_at_1_m_s = peak * area_m2 * wind_power_w_m2(1, built.air_density_kg_m3 or 0)
    return Machine(
        design_speed_m_s=speeds,
        design_flow_m3_per_day=flow_m3_per_day(watts_at_1_m_s, 1) * speeds**3 / heads,
        stop_m_s=kind.stop_ratio * speeds,
        start_m_s=kind.start_ratio * speeds,
        piston=kind.piston,
        own_curve=None,
        rated_m_s=built.rated_speed_m_s or math.inf,
        cut_out_m_s=built.cut_out_m_s or math.inf,
        ceiling_m3_per_day=24 * (built.well_yield_m3_per_hour or math.inf),
        working_share=1,
    )


def calibrate(history: History, plan: PlannedPerformance | None, short_test: bool) -> Fit | None:
    """Fit the flow by least squares, or return None if too few periods have wind and water."""
    from scipy.optimize import least_squares

    candidates = history.turning if short_test else history.running
    periods = [p for p in candidates if p.wind_m_s and p.pumped_m3 is not None][-MOST_PERIODS:]
    measured = np.array([period.output_m3_per_day for period in periods], dtype=float)
    if np.count_nonzero(measured) < FEWEST_PERIODS:
        return None
    heads_m = [period.total_head_m for period in periods]
    winds_m_s = np.array([[period.wind_m_s] for period in periods], dtype=float)

    def flows(logs: Floats) -> Floats:
        machine = machine_of(history.built, math.exp(logs[0]), math.exp(logs[1]), heads_m)
        if short_test:
            return machine.flow_m3_per_day(winds_m_s)[:, 0]
        return mean_flow_m3_per_day(machine, periods, plan)

    def misses(logs: Floats) -> Floats:
        return (flows(logs) - measured) / measured.mean()

    def start_at(speed_m_s: float) -> Floats:
        """Return starting values at one speed. Flow is proportional to the coefficient."""
        trial = flows(np.log([0.1, speed_m_s]))
        peak = 0.1 * (trial @ measured) / max(trial @ trial, 1e-30)
        return np.clip(np.log([max(peak, 1e-9), speed_m_s]), _LOWEST + 1e-6, _HIGHEST - 1e-6)

    start = min(map(start_at, _STARTING_SPEEDS_M_S), key=lambda logs: np.sum(misses(logs) ** 2))
    found = least_squares(misses, start, bounds=(_LOWEST, _HIGHEST))
    squares = float(found.fun @ found.fun)
    spread = float(np.sum((measured / measured.mean() - 1) ** 2))
    explained = max(0, 1 - squares / spread) if spread > 1e-12 else 0.0
    errors = _errors_percent(found.jac, squares / (len(periods) - 2))
    at_limit = bool(np.any(np.minimum(found.x - _LOWEST, _HIGHEST - found.x) < 0.01))
    return Fit(
        short_test=short_test,
        periods=periods,
        fitted_m3_per_day=flows(found.x).tolist(),
        peak_power_coefficient=math.exp(found.x[0]),
        design_wind_speed_m_s=math.exp(found.x[1]),
        peak_error_percent=errors[0],
        speed_error_percent=errors[1],
        explained=explained,
        scatter_percent=100 * math.sqrt(squares / len(periods)),
        doubts=_doubts(max(errors), explained, at_limit),
    )


def _errors_percent(slopes: Floats, variance: float) -> list[float]:
    """Return the relative standard errors of the logarithmic parameters, capped at 100%."""
    information = slopes.T @ slopes
    if np.linalg.cond(information) > 1e10:
        return [100.0, 100.0]
    errors = np.sqrt(variance * np.diag(np.linalg.inv(information)))
    return list(np.minimum(100 * errors, 100).tolist())


def _doubts(error_percent: float, explained: float, at_limit: bool) -> tuple[Message, ...]:
    checks = {
        "loose": (
            error_percent > MOST_ERROR_PERCENT,
            gettext_noop(
                "The readings are not sufficient to determine both values. Add readings at other "
                "wind speeds."
            ),
        ),
        "poor": (
            explained < LEAST_EXPLAINED,
            gettext_noop(
                "The wind explains only a small part of the variation in output. Check the meters "
                "and the well."
            ),
        ),
        "limit": (
            at_limit,
            gettext_noop(
                "A fitted value is at the limit of its possible range. Check the rotor diameter "
                "and the total head."
            ),
        ),
    }
    return tuple(Message(code, text) for code, (failed, text) in checks.items() if failed)
