"""An engine's hourly fuel use: an idle term for its rating, and a slope for its output.

The line is the HOMER Pro manual's, whose example of 50 kW gives both figures. A small set idles
on more: as much as makes the 10% of Van Meel and Smulders (1989) hold at half its rating.
"""

import numpy as np

from common.engine.arrays import Floats
from sizing.engine.duty import DEFAULTS, FUEL_KWH_PER_L

DIESEL_L_PER_KWH = 0.273
LARGE_SET_KW, LARGE_IDLE_L_PER_KW = 50, 0.033
SMALL_SET_KW = 10
"""Model-estimated."""
SHUT_OFF_POWER_SHARE = 0.5
"""Of its full power, what a centrifugal pump takes against a closed valve. Model-estimated."""


def _usual_kwh_in_per_kwh_out(technology: str) -> float:
    return DEFAULTS[technology]["pump_efficiency"] / DEFAULTS[technology]["overall_efficiency"]


_SMALL_IDLE_L_PER_KW = DEFAULTS["diesel"]["derating"] * (
    _usual_kwh_in_per_kwh_out("diesel") / FUEL_KWH_PER_L - DIESEL_L_PER_KWH
)


def energy_per_hour(technology: str, rated_kw: Floats, output_kw: Floats) -> Floats:
    """Return hourly litres of fuel, or kWh for a grid motor, which has no idle term."""
    usual = _usual_kwh_in_per_kwh_out(technology)
    if technology == "electric":
        return usual * output_kw
    ends_kw = np.array([SMALL_SET_KW, LARGE_SET_KW])
    between_l = np.interp(rated_kw, ends_kw, ends_kw * [_SMALL_IDLE_L_PER_KW, LARGE_IDLE_L_PER_KW])
    idle_l = np.clip(between_l, LARGE_IDLE_L_PER_KW * rated_kw, _SMALL_IDLE_L_PER_KW * rated_kw)
    thirst = usual / _usual_kwh_in_per_kwh_out("diesel")
    return np.asarray(thirst * (idle_l + DIESEL_L_PER_KWH * output_kw))


def throttled_kw(full_kw: Floats, flow_share: Floats) -> Floats:
    """Return a pump's shaft power while a valve limits it to a share of its full flow."""
    return full_kw * (SHUT_OFF_POWER_SHARE + (1 - SHUT_OFF_POWER_SHARE) * flow_share)
