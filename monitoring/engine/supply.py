"""The output that the wind or the sun should give an installed pump, and its uncertainty.

Each scatter is a standard deviation of a logarithm, and is model-estimated. Its weekly part
averages out over a longer time, and its lasting part doesn't.
"""

from dataclasses import dataclass, replace
from statistics import fmean
from typing import Self

import numpy as np

from common.engine.arrays import Flags, Floats
from monitoring.engine.calibration import machine_of
from monitoring.engine.comparison import weibull_flow_m3_per_day
from monitoring.engine.description import Built
from monitoring.engine.stretches import Stretches
from sizing.engine.description import PhysicalSite, WindPump
from sizing.engine.duty import ARRAY_MARGIN, DEFAULTS, array_irradiation_kwh_m2_per_day
from sizing.engine.hub_wind import hub_factor
from sizing.engine.hydraulics import flow_m3_per_day
from sizing.engine.piston import match_piston
from sizing.engine.pump_types import PUMP_TYPES


@dataclass(frozen=True)
class Scatter:
    """The uncertainty of an expected output, in a weekly part and a lasting part."""

    weekly: float
    lasting: float


METERED_WIND = Scatter(0.05, 0.025)
CLIMATE_WIND = Scatter(0.18, 0.07)
SUNSHINE = Scatter(0.11, 0.06)
UNKNOWN_WEATHER = {"wind": Scatter(0.40, 0.30), "solar": Scatter(0.12, 0.15)}
CALM_SHARE = 0.1
"""Weather that gives less of the pump's usual output than this says nothing of its health."""

_USUAL_WIND_M_S = 4.0
"""Stands in for an unknown climate."""
_HIGHEST_START_M_S = 7.0
"""A pump that needs more wind to start is at fault, whatever its piston."""
_GUSTS = 0.07
_DESIGN_SPEED_FACTORS = (1, 0.7, 1.4)
_MEAN_WINDS_M_S = np.geomspace(0.4, 20, 20)


@dataclass(frozen=True)
class MonthlyClimate:
    """A site's weather and demand in each month from January, with None where unknown."""

    demand_m3_per_day: tuple[float, ...] | None = None
    hub_wind_m_s: tuple[float, ...] | None = None
    sun_kwh_m2_per_day: tuple[float, ...] | None = None
    """On the array."""
    weibull_k: float = 2.0
    calm_share: float = 0.0

    @classmethod
    def of(cls, site: PhysicalSite, built: Built) -> Self:
        """Return a site's climate, with the wind at the height of the tower that was built."""
        wind, winds = site.wind, None
        if site.has_wind and (built.hub_height_m or 0) > wind.roughness_m:
            factor = hub_factor(site, built.hub_height_m or 0)
            winds = tuple(factor * (mean or 0) for mean in wind.monthly_mean_m_s)
        return cls(
            demand_m3_per_day=site.water.demand_m3_per_day,
            hub_wind_m_s=winds,
            sun_kwh_m2_per_day=array_irradiation_kwh_m2_per_day(site),
            weibull_k=fmean(wind.weibull_k),
            calm_share=fmean(wind.calm_percent) / 100,
        )

    def completed_by(self, other: "MonthlyClimate") -> "MonthlyClimate":
        """Return this climate with the other's values wherever its own are unknown."""
        return replace(
            self if self.hub_wind_m_s else other,
            demand_m3_per_day=self.demand_m3_per_day or other.demand_m3_per_day,
            sun_kwh_m2_per_day=self.sun_kwh_m2_per_day or other.sun_kwh_m2_per_day,
        )


@dataclass(frozen=True)
class ExpectedFlows:
    """The expected flows, with a row for each stretch and a column for each possible curve.

    The first column is the curve of its design.
    """

    m3_per_day: Floats
    scatter: Floats
    """Of the flow over that stretch, apart from the lasting part."""
    lasting: Floats
    usual_m3_per_day: float
    known: bool = True
    """False where the weather or the pump's size is unknown, and the flows are only a pattern."""

    @property
    def pumping_weather(self) -> Flags:
        return self.m3_per_day[:, 0] >= CALM_SHARE * self.usual_m3_per_day

    @property
    def surely_pumping_weather(self) -> Flags:
        """Return where every curve would pump, even in much poorer weather than is assumed."""
        poor = self.m3_per_day * (1 - 2.5 * np.hypot(self.scatter, self.lasting))
        return self.known & (poor.min(axis=1) >= CALM_SHARE * self.usual_m3_per_day)

    def __add__(self, other: "ExpectedFlows") -> "ExpectedFlows":
        one, two = self.m3_per_day, other.m3_per_day
        return ExpectedFlows(
            one + two,
            np.hypot(one * self.scatter, two * other.scatter) / (one + two),
            np.hypot(one * self.lasting, two * other.lasting) / (one + two),
            self.usual_m3_per_day + other.usual_m3_per_day,
            self.known and other.known,
        )


def _supply(
    flows: Floats, days: Floats, weather: Scatter, usual: float, response: Floats | float = 1
) -> ExpectedFlows:
    """Return flows with their scatter.

    `response` is the flow's relative change for a relative change in the weather.
    """
    response = response * np.ones_like(flows)
    scatter = response * weather.weekly * np.sqrt(7 / days)[:, None]
    return ExpectedFlows(np.maximum(flows, 1e-6), scatter, response * weather.lasting, usual)


def _unknown(technology: str, stretches: Stretches, usual: float = 1) -> ExpectedFlows:
    flows = np.full((stretches.days.size, 1), usual)
    return replace(_supply(flows, stretches.days, UNKNOWN_WEATHER[technology], usual), known=False)


class WindPumpOutputCurve:
    """An installed wind pump's mean output against the mean wind, by the engine's own curve."""

    def __init__(self, built: Built, climate: MonthlyClimate) -> None:
        self._climate = climate
        usual_m_s = fmean([v for v in climate.hub_wind_m_s or () if v] or [_USUAL_WIND_M_S])
        kind, head_m = PUMP_TYPES[built.type], built.total_head_m
        peak, speed_m_s = kind.peak_power_coefficient(head_m), kind.design_speed_ratio * usual_m_s
        if built.cylinder_mm and built.stroke_mm:
            piston = WindPump(
                type=built.type, cylinder_mm=built.cylinder_mm, stroke_mm=built.stroke_mm
            )
            sizes = built.rotor_diameter_m or 0, peak, head_m, built.air_density_kg_m3 or 0
            speed_m_s = match_piston(piston, *sizes, speed_m_s)[0]
        speed_m_s = min(speed_m_s, _HIGHEST_START_M_S / kind.start_ratio)
        count, self._logs = _MEAN_WINDS_M_S.size, []
        for factor in _DESIGN_SPEED_FACTORS:
            machine = machine_of(built, peak, factor * speed_m_s, [head_m] * count)
            winds = [(mean, climate.weibull_k, climate.calm_share) for mean in _MEAN_WINDS_M_S]
            flows = weibull_flow_m3_per_day(machine, winds)
            self._logs.append(np.log(np.maximum(flows, 1e-6)))
        self._usual_m3_per_day = float(self._flows(np.array([usual_m_s]))[0, 0])

    def _flows(self, winds_m_s: Floats) -> Floats:
        at, known = np.log(np.maximum(winds_m_s, 0.01)), np.log(_MEAN_WINDS_M_S)
        return np.exp(np.column_stack([np.interp(at, known, logs) for logs in self._logs]))

    def _in(
        self, winds_m_s: Floats, shares: Floats | None, days: Floats, by: Scatter
    ) -> ExpectedFlows:
        flows, poorer = self._flows(winds_m_s), self._flows(0.85 * winds_m_s)
        if shares is not None:
            flows, poorer = shares @ flows, shares @ poorer
        # Near the wind in which it furls, more wind gives no more water, but no surer water.
        response = np.clip(np.log(poorer / flows) / np.log(0.85), 1, 5)
        steady = _supply(flows, days, by, self._usual_m3_per_day, response)
        # In light winds its water comes from a few starts, which a mean wind doesn't foretell.
        gusts = _GUSTS**2 * (7 / days)[:, None] * self._usual_m3_per_day / steady.m3_per_day
        return replace(steady, scatter=np.sqrt(steady.scatter**2 + np.minimum(gusts, 1)))

    def by_meter(self, stretches: Stretches) -> ExpectedFlows:
        """Return the expected flows in the metered wind. An unread stretch counts as calm."""
        winds_m_s = np.nan_to_num(stretches.wind_m_s)
        return self._in(winds_m_s, None, np.minimum(stretches.days, 14), METERED_WIND)

    def by_climate(self, stretches: Stretches) -> ExpectedFlows:
        if self._climate.hub_wind_m_s is None:
            return _unknown("wind", stretches, max(self._usual_m3_per_day, 1e-6))
        winds_m_s = np.array(self._climate.hub_wind_m_s)
        return self._in(winds_m_s, stretches.month_shares(), stretches.days, CLIMATE_WIND)


def solar_supply(built: Built, climate: MonthlyClimate, stretches: Stretches) -> ExpectedFlows:
    """Return the expected flows of a solar pump.

    An array of unknown size is assumed to meet the demand in its hardest month.
    """
    demand = np.array(climate.demand_m3_per_day or [0.0])
    if climate.sun_kwh_m2_per_day is None or not (built.peak_wp or demand.any()):
        return _unknown("solar", stretches, float(demand.max()) or 1)
    sun = np.maximum(climate.sun_kwh_m2_per_day, 0.01)
    if built.peak_wp:
        watts = built.peak_wp * DEFAULTS["solar"]["subsystem_efficiency"] / ARRAY_MARGIN
        flows = flow_m3_per_day(watts, built.total_head_m) * sun / 24
    else:
        flows = sun * np.max(demand / np.maximum(sun, sun.mean() / 2))
    if built.well_yield_m3_per_hour:
        flows = np.minimum(flows, built.well_yield_m3_per_hour * 1.5 * sun)
    by_stretch = stretches.month_shares() @ flows[:, None]
    return _supply(by_stretch, stretches.days, SUNSHINE, float(flows.mean()))
