"""The yardstick: NREL PySAM's residential wind turbine, with its utility bill and cash flow."""

import math
import time
from collections.abc import Callable

CONFIGURATION = "WindPowerResidential"


def residential_run() -> float:
    """Build the default case, run a year of hourly wind and the cash flow, and give the NPV."""
    from PySAM import Cashloan, Utilityrate5, Windpower

    wind = Windpower.default(CONFIGURATION)
    bill = Utilityrate5.from_existing(wind, CONFIGURATION)
    cash = Cashloan.from_existing(wind, CONFIGURATION)
    height_m = wind.Turbine.wind_turbine_hub_ht
    wind.Resource.wind_resource_model_choice = 0
    wind.Resource.wind_resource_data = {
        "heights": [height_m] * 4,
        "fields": [1, 2, 3, 4],
        "data": _HOURS,
    }
    for model in (wind, bill, cash):
        model.execute()
    return float(cash.Outputs.npv)


# Temperature, pressure in atmospheres, speed and direction.
_HOURS = [[15.0, 1.0, 6 + 4 * math.sin(hour / 7), 180.0] for hour in range(8760)]


def seconds_each(work: Callable[[], object], repeats: int = 1) -> float:
    start = time.perf_counter()
    for _ in range(repeats):
        work()
    return (time.perf_counter() - start) / repeats
