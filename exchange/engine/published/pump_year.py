"""The year of solar irradiation in which a generic pump is compared with a maker's table."""

from functools import cache
from importlib.resources import files

import numpy as np

from common.engine.arrays import Floats
from sizing.engine.kinds.pump_curves import PumpCurve

_FULL_POWER_W_M2 = 900


@cache
def _power_shares() -> Floats:
    """Return each hour's share of full power in the typical year of Greensboro, North Carolina.

    The data is NREL's TMY3 file, which comes with pvlib.
    """
    with (files("pvlib") / "data" / "723170TYA.CSV").open(encoding="utf-8") as file:
        return np.loadtxt(file, delimiter=",", skiprows=2, usecols=4) / _FULL_POWER_W_M2


def years_water_m3(curve: PumpCurve, rated_w: float, head_m: float) -> float:
    power_w = rated_w * _power_shares()
    return float(curve.flow_m3(power_w, np.array([head_m]), np.zeros(power_w.size, int)).sum())
