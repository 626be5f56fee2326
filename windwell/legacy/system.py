"""A site's one kind of wind pump, and any array beside it, at many sizes on a `TankSimulator`."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from common.engine.arrays import Floats
from sizing.engine.description import PhysicalSite
from sizing.engine.design import Design
from sizing.engine.hourly.course import Supply, TankSimulator, Totals
from sizing.engine.hourly.course import Trace as Trace
from sizing.engine.hourly.hours import Hours
from sizing.engine.hourly.weather import Weather
from sizing.engine.kinds.rotor import Rotor
from sizing.engine.kinds.sizes import Market
from sizing.engine.kinds.windmill import Windmill
from sizing.engine.pump_choice import PumpChoice


@dataclass(frozen=True, eq=False)
class Sizes:
    """The sizes of many designs, as arrays of equal length. A size of 0 means no such pump."""

    rotor_diameter_m: Floats
    design_wind_speed_m_s: Floats
    tank_m3: Floats
    peak_wp: Floats

    @staticmethod
    def of(
        rotor_diameter_m: ArrayLike = 0,
        design_wind_speed_m_s: ArrayLike = 1,
        tank_m3: ArrayLike = 0,
        peak_wp: ArrayLike = 0,
    ) -> "Sizes":
        """Return sizes from arguments that are broadcast against each other."""
        columns = np.broadcast_arrays(rotor_diameter_m, design_wind_speed_m_s, tank_m3, peak_wp)
        return Sizes(*(np.array(column, dtype=float).ravel() for column in columns))

    def __len__(self) -> int:
        return self.tank_m3.size

    def __getitem__(self, which: slice | np.ndarray | list[int]) -> "Sizes":
        return Sizes(*(column[which] for column in vars(self).values()))


@dataclass(frozen=True, eq=False)
class Outcomes:
    """The annual means of a simulation, with a column for each design."""

    unmet_m3: Floats
    """A row for each month."""
    unmet_percent: Floats
    worst_month_percent: Floats
    running_hours: Floats
    """Of the wind pump, in the months with demand."""


class System(TankSimulator):
    """A simulator of one site's wind pump and solar pump at many sizes.

    `sun` is what one peak watt of solar pump lifts in each hour, in m³.
    """

    def __init__(
        self, site: PhysicalSite, design: Design, hours: Hours, sun: Floats | None = None
    ) -> None:
        super().__init__(site, hours)
        mill = Windmill(site, PumpChoice(technology="wind"), Weather(site, hours, None), Market())
        self.hub_speed_m_s = hours.speed_m_s * design.hub_speed_factor
        self._rotor = Rotor(site, hours, mill.working, design)
        self._sun = None if sun is None else np.atleast_2d(np.asarray(sun, dtype=float))
        self._well = site.well.yield_m3_per_hour

    def run(self, sizes: Sizes) -> Outcomes:  # type: ignore[override]
        """Simulate the designs, running those with the same design wind speed together."""
        unmet_m3, running_hours = np.empty((12, len(sizes))), np.empty(len(sizes))
        speeds_m_s = sizes.design_wind_speed_m_s
        for speed_m_s in np.unique(speeds_m_s):
            rows = np.flatnonzero(speeds_m_s == speed_m_s)
            supplies = self._supplies(sizes[rows])
            totals = super().run(supplies, None, sizes.tank_m3[rows], self._well)
            unmet_m3[:, rows], wind = totals.unmet_m3, supplies[0]
            running_hours[rows] = self.hours_with_flow(wind.flow_m3) * (wind.scale > 0)
        return self.outcomes(unmet_m3, running_hours)

    def outcomes(self, unmet_m3: Floats, running_hours: Floats) -> Outcomes:
        found = self.reliability(Totals(unmet_m3, 0 * unmet_m3, None), np.zeros(1))
        return Outcomes(unmet_m3, found.unmet_percent, found.worst_month_percent, running_hours)

    def trace(self, size: Sizes) -> Trace:  # type: ignore[override]
        trace = super().trace(self._supplies(size[:1]), None, size.tank_m3[0], self._well)
        return replace(trace, hub_speed_factor=self._rotor.design.hub_speed_factor)

    def _supplies(self, alike: Sizes) -> list[Supply]:
        rotors_m = alike.rotor_diameter_m
        if self._rotor.pump.curve:
            # An own curve gives the same water whatever rotor is asked for.
            rotors_m = np.where(rotors_m > 0, self._rotor.design.rotor_diameter_m, 0)
        wind = Supply(self._rotor.flow_m3(alike.design_wind_speed_m_s[0]), rotors_m**2)
        return [wind] if self._sun is None else [wind, Supply(self._sun, alike.peak_wp)]
