"""A running pump's power against wind speed, and how long it runs at each speed."""

import numpy as np

from common.engine.arrays import Floats

RUNAWAY_RATIO = 1.75
"""Runaway ÷ design tip speed ratio. It is our fit to the handbook's energy coefficients."""

_BAND = np.linspace(0, 1, 33)
_ABOVE = np.linspace(0, 1, 161)[1:]
_TAIL_EXPONENT = 20
"""The classes end at the speed that the wind exceeds for e⁻²⁰ of the time."""


def piston_power_ratio(x: Floats) -> Floats:
    """Return a piston pump's P ÷ P_d at x = V ÷ V_d.

    The rotor's torque falls linearly with its speed, and the load is constant.
    """
    return np.maximum(0, RUNAWAY_RATIO * x - (RUNAWAY_RATIO - 1) / np.maximum(x, 1e-9))


def rotating_power_ratio(x: Floats) -> Floats:
    """Return a rotating pump's P ÷ P_d at x = V ÷ V_d.

    The tangent to x³ at V_d, so that efficiency peaks there, and level above it.
    """
    return np.clip(3 * x - 2, 0, 1)


def running_classes(
    stop: Floats, start: Floats, cut_out: Floats | float, scale: Floats, k: Floats, calm: Floats
) -> tuple[Floats, Floats]:
    """Speed classes from stop to cut-out: their edges, and the share of time spent running in each.

    Each argument is a column, with a row for each Weibull distribution. Speeds are in m/s.
    """

    def share_above(speeds: Floats) -> Floats:
        return (1 - calm) * np.exp(-((speeds / scale) ** k))

    top = np.maximum(start, np.minimum(scale * _TAIL_EXPONENT ** (1 / k), cut_out))
    edges = np.hstack([stop * (start / stop) ** _BAND, start * (top / start) ** _ABOVE])
    edges = np.minimum(edges, cut_out)
    shares = -np.diff(share_above(edges))
    started = share_above(start)
    shares[:, : _BAND.size - 1] *= started / np.maximum(started + 1 - share_above(stop), 1e-300)
    return edges, shares


def mean_over(values_at_edges: Floats, shares: Floats) -> Floats:
    total = ((values_at_edges[:, 1:] + values_at_edges[:, :-1]) * shares).sum(axis=1)
    return np.maximum(total / 2, 0)
