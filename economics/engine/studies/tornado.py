"""A tornado study: each input's sensitivity index, and where the cheapest option changes."""

from collections.abc import Callable, Iterator
from functools import cache

from economics.engine.studies.model import Point, StudyModel

STEPS_PERCENT = (-30, -20, -10, 0, 10, 20, 30)
BASE_ROW = STEPS_PERCENT.index(0)
ROWS = len(STEPS_PERCENT) + 2
"""Of each input: its steps, then where the search for a switch ended below and above."""
_DOWN = (0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0)
_UP = (1.1, 1.2, 1.3, 1.5, 1.75, 2, 2.5, 3, 4, 5, 7, 10)
_HALVINGS = 14
_FEW_DOWN, _FEW_UP, _FEW_HALVINGS = (0.9, 0.8, 0.7, 0.5, 0.25, 0), (1.1, 1.2, 1.3, 2, 4, 10), 5
"""For an input at each of whose values the systems are simulated again."""
MOST_SIMULATED = 1 + len(_FEW_DOWN) + len(_FEW_UP) + 2 * _FEW_HALVINGS


def sensitivity_index(x0: float, y0: float, x1: float, y1: float) -> float | None:
    """Return (Δoutput ÷ mean output) ÷ (Δinput ÷ mean input), or None if undefined."""
    if x0 == x1 or not x0 + x1 or not abs(y0 + y1) > 0:
        return None
    return ((y1 - y0) / (y1 + y0)) / ((x1 - x0) / (x1 + x0))


def tornado_points(
    model: StudyModel, number: int, tick: Callable[[], None]
) -> Iterator[tuple[float, Point]]:
    """Yield the ROWS values of one input, each with its point."""
    variable = model.variables[number]
    base = variable.base or 0

    def value_for(factor: float) -> float:
        value = float(f"{base * factor:.14g}")
        return round(value) if variable.key.limits.whole else value

    @cache
    def at(factor: float) -> Point:
        tick()
        values: list[float | None] = [None] * len(model.variables)
        values[number] = None if factor == 1 else value_for(factor)
        return model.at(values)

    slow = model.plan.method == "systems" and variable.physical
    sides, halvings = ((_FEW_DOWN, _FEW_UP), _FEW_HALVINGS) if slow else ((_DOWN, _UP), _HALVINGS)
    factors = [(100 + step) / 100 for step in STEPS_PERCENT]
    for factor in (*factors, *(_search(at, side, halvings) for side in sides)):
        yield value_for(factor), at(factor)


def _search(at: Callable[[float], Point], factors: tuple[float, ...], halvings: int) -> float:
    """Return the nearest factor at which another option is the cheapest.

    If there is none, return the last factor that is possible.
    """
    today = at(1).cheapest

    def same(factor: float) -> bool:
        point = at(factor)
        return not point.problems and point.cheapest == today

    near = 1.0
    for far in factors:
        if not same(far):
            break
        near = far
    else:
        return near
    for _ in range(halvings):
        middle = (near + far) / 2
        near, far = (middle, far) if same(middle) else (near, middle)
    return near if at(far).problems else far
