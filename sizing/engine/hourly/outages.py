"""A pump's downtime: the spells in which it waits for repairs or for fuel."""

from dataclasses import dataclass

import numpy as np

from common.engine.arrays import Flags
from sizing.engine.hourly.hours import HOURS_PER_YEAR, Hours
from sizing.engine.hydraulics import DAYS_PER_YEAR


@dataclass(frozen=True)
class Outage:
    """Spells of downtime of equal length, evenly spaced and the same in every year."""

    days_per_year: float
    spells_per_year: int
    phase: float
    """Where each spell's middle lies between its neighbours', from 0 to 1."""

    def during(self, hours: Hours) -> Flags:
        turn = (hours.hour_of_year + 0.5) * self.spells_per_year / HOURS_PER_YEAR % 1
        apart = np.abs(turn - self.phase)
        return np.minimum(apart, 1 - apart) < self.days_per_year / DAYS_PER_YEAR / 2
