"""The ratings of engines and generators, and the motor that a generator can start.

The starting figures are for internally regulated generators, from Table 5 of Franklin Electric's
AIM manual. The ratings that are sold are model-estimated.
"""

import numpy as np
from numpy.typing import ArrayLike

from common.engine.arrays import Floats

ENGINES_KW = (
    *(0.75, 1, 1.5, 2, 2.5, 3, 4, 5, 6.5, 7.5, 10, 12, 15, 20, 25, 30, 40, 50, 60, 75),
    *(100, 125, 150),
)
_MOTORS_KW, _GENERATORS_KW = np.transpose(
    [
        *((0, 0), (0.25, 1.2), (0.37, 1.5), (0.55, 2), (0.75, 2.5), (1.1, 3), (1.5, 4), (2.2, 5)),
        *((3.7, 7.5), (5.5, 10), (7.5, 15), (11, 20), (15, 25), (18.5, 30), (22, 40), (30, 50)),
        *((37, 60), (45, 75), (55, 100), (75, 150), (93, 175), (110, 200), (130, 250), (150, 275)),
    ]
)


def starting_kw(motor_kw: ArrayLike) -> Floats:
    """The least generator that starts this motor without a soft starter."""
    return np.asarray(np.interp(np.asarray(motor_kw), _MOTORS_KW, _GENERATORS_KW))


def largest_motor_kw(generator_kw: float) -> float:
    """Return the largest motor that this generator starts without a soft starter."""
    return float(np.interp(generator_kw, _GENERATORS_KW, _MOTORS_KW))
