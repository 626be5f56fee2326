"""Break-even points of the wind pump (Marchesini and Postma 1978; Mueller 1984)."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from economics.engine.appraisal import Appraisal, appraise, energy_price_for
from economics.engine.costs import annual_costs
from economics.engine.description import Option, SiteDescription
from sizing.engine.duty import Duty
from sizing.engine.hydraulics import yearly
from sizing.engine.mills import Mills, mills_of


def _root(function: Callable[[float], float], low: float, high: float) -> float | None:
    from scipy.optimize import brentq

    if function(low) * function(high) > 0:
        return None
    return float(brentq(function, low, high, rtol=1e-9))


@dataclass(frozen=True)
class EngineAgainstWind:
    """An engine pump compared with the wind pump for the same volume, at fixed sizes."""

    option: Option
    duty: Duty
    pipe_length_m: float
    rate: float
    wind_annual_cost: float

    def _lifting(self, volume_m3: float) -> Duty:
        scale = volume_m3 / self.duty.water_m3
        hours, energy = scale * self.duty.running_hours, scale * self.duty.energy
        return replace(self.duty, running_hours=hours, energy=energy)

    def price_at(self, volume_m3: float) -> float:
        """Return the energy price above which the wind pump is cheaper."""
        duty = self._lifting(volume_m3)
        return energy_price_for(
            self.wind_annual_cost, self.option, duty, self.pipe_length_m, self.rate
        )

    def volume_at(self, energy_price: float) -> float | None:
        """Return the annual volume above which the wind pump is cheaper.

        It is 0 if the wind pump is always cheaper, and None if it never is.
        """

        def saving(volume_m3: float) -> float:
            duty = self._lifting(volume_m3)
            costs = annual_costs(self.option, duty, self.pipe_length_m, self.rate, energy_price)
            return costs.annual_cost - self.wind_annual_cost

        return 0.0 if saving(0) >= 0 else _root(saving, 0, 1e4 * self.duty.water_m3)


def engines_against_wind(site: SiteDescription, appraisal: Appraisal) -> list[EngineAgainstWind]:
    wind = appraisal.wind
    if wind is None or wind.annual_cost is None or site.money is None:
        return []
    shared = appraisal.design.pipe.length_m, site.money.real_rate, wind.annual_cost
    return [
        EngineAgainstWind(option, result.duty, *shared)
        for option, result in zip(site.option, appraisal.options, strict=True)
        if result.duty and result.break_even_energy_price is not None
    ]


@dataclass(frozen=True)
class PriceCurve:
    """An engine's break-even energy price against the annual volume of water."""

    name: str
    technology: str
    volumes_m3: list[float]
    prices: list[float]
    price_today: float | None
    break_even_volume_m3: float | None
    site_volume_m3: float
    wind_capacity_m3: float
    """All that the wind pump can lift in a year, over the months whose wind is known."""


def _measured_against(site: SiteDescription, appraisal: Appraisal) -> tuple[Option, Mills]:
    """Return the appraisal's wind option and its wind pumps."""
    pairs = zip(site.option, appraisal.options, strict=True)
    option = next(option for option, result in pairs if result is appraisal.wind)
    return option, mills_of(site, appraisal.design, appraisal.outputs, option)


def price_curves(site: SiteDescription, appraisal: Appraisal) -> list[PriceCurve]:
    if appraisal.wind is None:
        return []
    outputs = _measured_against(site, appraisal)[1].outputs
    capacity_m3 = yearly(output.output_m3_per_day if output else 0 for output in outputs)
    curves = []
    for engine in engines_against_wind(site, appraisal):
        site_m3, today = engine.duty.water_m3, engine.option.fuel_price
        crossing_m3 = None if today is None else engine.volume_at(today)
        marks = [site_m3, capacity_m3, min(crossing_m3 or 0, 5 * site_m3)]
        volumes = np.geomspace(0.3 * min(site_m3, crossing_m3 or site_m3), 1.15 * max(marks), 50)
        curves.append(
            PriceCurve(
                name=engine.option.name,
                technology=engine.option.technology,
                volumes_m3=volumes.tolist(),
                prices=[engine.price_at(volume) for volume in volumes.tolist()],
                price_today=today,
                break_even_volume_m3=crossing_m3,
                site_volume_m3=site_m3,
                wind_capacity_m3=capacity_m3,
            )
        )
    return curves


@dataclass(frozen=True)
class WindSpeedCurve:
    """The wind pump's cost of water when every month's wind is scaled by one factor."""

    speeds_m_s: list[float]
    """The design month's mean at the hub."""
    unit_costs: list[float | None]
    resized: bool
    """Whether the rotor follows the wind. It can't when it is given, or priced by a quote."""
    rival: str | None
    break_even_m_s: float | None
    unmet_at_break_even_percent: float | None


def wind_speed_curve(site: SiteDescription, appraisal: Appraisal) -> WindSpeedCurve | None:
    if appraisal.wind is None:
        return None
    option, mills = _measured_against(site, appraisal)
    pump = mills.site.wind_pump
    resized = pump.rotor_diameter_m is None and any(
        component.per == "rotor_m2" and component.rate is not None for component in option.component
    )
    if not resized:
        pump = pump.model_copy(update={"rotor_diameter_m": mills.design.rotor_diameter_m})
    here_m_s = appraisal.design.critical_wind_m_s

    def at(speed_m_s: float) -> tuple[float, float]:
        means = tuple(v and v * speed_m_s / here_m_s for v in site.wind.monthly_mean_m_s)
        changed = site.wind.model_copy(update={"monthly_mean_m_s": means})
        alone = site.model_copy(update={"wind": changed, "wind_pump": pump, "option": (option,)})
        result = appraise(alone).options[0]
        return math.inf if result.unit_cost is None else result.unit_cost, result.unmet_percent or 0

    speeds = np.geomspace(min(1.0, 0.6 * here_m_s), max(8.0, 1.3 * here_m_s), 36)
    speeds_m_s = np.union1d(speeds, [here_m_s]).tolist()
    costs = [at(speed)[0] for speed in speeds_m_s]

    rival = next((o for o in appraisal.ranking if o.technology != "wind"), None)
    break_even_m_s = None
    if rival and (target := rival.unit_cost) is not None:
        cheaper = next((i for i, cost in enumerate(costs) if cost <= target), 0)
        if cheaper:
            bracket = speeds_m_s[cheaper - 1], speeds_m_s[cheaper]
            break_even_m_s = _root(lambda v: min(at(v)[0], 1e30) - target, *bracket)
    return WindSpeedCurve(
        speeds_m_s=speeds_m_s,
        unit_costs=[cost if cost < math.inf else None for cost in costs],
        resized=resized,
        rival=rival.name if rival else None,
        break_even_m_s=break_even_m_s,
        unmet_at_break_even_percent=break_even_m_s and at(break_even_m_s)[1],
    )
