"""Present value, rate of return and payback period of a series of annual cash flows.

The first flow is today, and each other flow is at the end of its year.
"""

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from common.engine.messages import Message, gettext_noop

_NEGLIGIBLE = 1e-13
"""A flow this small beside the largest is rounding error, and would make a false root."""
_SAME_ROOT = 1e-5
"""Rounding splits a double root into two that lie this close, and may make them complex."""


def present_values(flows: Iterable[float], rate: float) -> list[float]:
    return [flow / (1 + rate) ** year for year, flow in enumerate(flows)]


def net_present_value(flows: Iterable[float], rate: float) -> float:
    return sum(present_values(flows, rate))


def growth(percent: float | None, years: int) -> float:
    """Return the factor by which a price grows in `years` at `percent` a year."""
    return (1 + (percent or 0) / 100) ** years


@dataclass(frozen=True)
class InternalRate:
    """An internal rate of return, with a note if there is none or more than one."""

    rate_percent: float | None
    """The lowest root that isn't negative, or else the highest. None where there is no root."""
    roots_percent: tuple[float, ...]
    note: Message | None


def internal_rate(flows: Sequence[float]) -> InternalRate:
    roots = _roots_percent(flows)
    if not roots:
        text = gettext_noop(
            "There is no rate of return, because no interest rate makes the net present value zero."
        )
        if not min(flows, default=0) < 0 < max(flows, default=0):
            text = gettext_noop(
                "There is no rate of return, because the cash flows never change sign."
            )
        return InternalRate(None, (), Message("no-irr", text))
    rate = next((root for root in roots if root > -1e-9), roots[-1])
    others = [root for root in roots if root != rate]
    if not others:
        return InternalRate(rate, roots, None)
    text = gettext_noop(
        "There is more than one rate of return: the net present value is also zero at "
        "%(other_percent)s. Use the net present value to decide."
    )
    nearest = min(others, key=lambda root: abs(root - rate))
    return InternalRate(rate, roots, Message("several-irrs", text, {"other_percent": nearest}))


def _roots_percent(flows: Sequence[float]) -> tuple[float, ...]:
    """Return every rate at which the net present value is zero.

    The flows are the coefficients of a polynomial in 1 + rate, whose positive roots count.
    """
    largest = max(map(abs, flows), default=0)
    if not largest:
        return ()
    scaled = np.array(flows, dtype=float) / largest
    roots = np.roots(np.where(np.abs(scaled) < _NEGLIGIBLE, 0, scaled))
    real = roots.real[(roots.real > 0) & (np.abs(roots.imag) <= _SAME_ROOT * roots.real)]
    pairs = itertools.pairwise([0.0, *sorted(real.tolist())])
    return tuple(100 * (root - 1) for last, root in pairs if root - last > _SAME_ROOT * root)


def pay_back_years(investment: float, returns: Iterable[float]) -> float | None:
    """Return the years until the returns add up to the investment, or None if never."""
    if investment <= 0:
        return 0.0
    left = investment
    for years_past, amount in enumerate(returns):
        if amount >= left:
            return years_past + left / amount
        left -= amount
    return None
