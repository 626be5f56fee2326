"""The two filled-in sheets of the Annex to Van Meel and Smulders (1989).

Digits that disagree with a sheet's own calculated columns are corrected from those columns.
"""

import datetime
from pathlib import Path

from monitoring.engine.description import Built
from monitoring.engine.files import read_readings
from monitoring.engine.history import History

_DAY = datetime.date(1987, 1, 3)
_ASSUMED = {"installed_on": _DAY, "hub_height_m": 12, "air_density_kg_m3": 1.23}
"""Neither sheet gives the type, tower or day of installation, and sheet 4.1 has no date."""


def _sheet(number: str, short_test: bool, **built: float) -> History:
    content = Path(__file__).with_name(f"annex-sheet-{number}.csv").read_bytes()
    readings = list(read_readings(content, short_test).readings.values())
    return History(Built.model_validate(_ASSUMED | built), readings, (), readings[-1].at)


def short_test() -> History:
    return _sheet("4-1", True, rotor_diameter_m=8, water_level_m=3.6, discharge_head_m=31.5)


def long_test() -> History:
    return _sheet("5-1", False, rotor_diameter_m=5.18, water_level_m=3.34, discharge_head_m=37)
