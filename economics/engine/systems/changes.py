"""The wind speed, fuel price or quote at which a rival would beat the recommended system."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from common.engine.arrays import Floats
from common.engine.messages import Message, gettext_noop
from economics.engine.priced_by import energy_quantity
from economics.engine.systems.comparison import Comparison
from economics.engine.systems.equipment import Equipment
from economics.engine.systems.plans import UnsizedSystem
from economics.engine.systems.ranking import handicap, pump_count
from economics.engine.systems.results import Change, SystemResult
from economics.engine.systems.survey import Survey, smallest_designs
from sizing.engine.description import PhysicalSite
from sizing.engine.hydraulics import DAYS_IN_MONTH

WIND_STEP = 1.03
"""Winds are tried at whole powers of this, so that their surveys can be used again."""
_MOST_STEPS = 24
_STORMY_M_S = 11
"""Above this mean wind speed, a wind pump is furled so often that it may lose again."""
_INTERPOLATED_STEPS = 4
_DEAREST_FUEL = 10
"""Times today's price."""

_WIND = {
    True: gettext_noop(
        "%(name)s would be cheaper than %(rival)s if the mean wind speed were above about "
        "%(wind_m_s)s. At this site it is %(today_m_s)s."
    ),
    False: gettext_noop(
        "%(name)s would be cheaper than %(rival)s if the mean wind speed were below about "
        "%(wind_m_s)s. At this site it is %(today_m_s)s."
    ),
}
_FUEL = {
    (True, "l"): gettext_noop(
        "%(name)s would be cheaper than %(rival)s if fuel for %(other)s cost more than "
        "%(price_per_l)s. It now costs %(today_price_per_l)s."
    ),
    (False, "l"): gettext_noop(
        "%(name)s would be cheaper than %(rival)s if fuel for %(other)s cost less than "
        "%(price_per_l)s. It now costs %(today_price_per_l)s."
    ),
    (True, "kwh"): gettext_noop(
        "%(name)s would be cheaper than %(rival)s if electricity cost more than "
        "%(price_per_kwh)s. It now costs %(today_price_per_kwh)s."
    ),
    (False, "kwh"): gettext_noop(
        "%(name)s would be cheaper than %(rival)s if electricity cost less than "
        "%(price_per_kwh)s. It now costs %(today_price_per_kwh)s."
    ),
}
_QUOTE = {
    True: gettext_noop(
        "%(name)s would be cheaper than %(rival)s if the quote for %(other)s, without tank and "
        "pipe, were above %(quote_money)s. That price is now %(today_money)s."
    ),
    False: gettext_noop(
        "%(name)s would be cheaper than %(rival)s if the quote for %(other)s, without tank and "
        "pipe, were below %(quote_money)s. That price is now %(today_money)s."
    ),
}
_WHOLE_QUOTE = {
    True: gettext_noop(
        "%(name)s would be cheaper than %(rival)s if the whole quote for %(other)s were above "
        "%(quote_money)s. That price is now %(today_money)s."
    ),
    False: gettext_noop(
        "%(name)s would be cheaper than %(rival)s if the whole quote for %(other)s were below "
        "%(quote_money)s. That price is now %(today_money)s."
    ),
}
"""For a pump with no separate tank price, whose quote may therefore include its tank."""


def mean_wind_m_s(site: PhysicalSite) -> float | None:
    """Return the measured mean wind speed over the months that are known."""
    months = [
        p for p in zip(site.wind.monthly_mean_m_s, DAYS_IN_MONTH, strict=True) if p[0] is not None
    ]
    return (
        float(np.average([m[0] for m in months], weights=[m[1] for m in months]))
        if months
        else None
    )


@dataclass(frozen=True)
class Contender:
    """A system in a contest, with its result."""

    plan: UnsizedSystem
    result: SystemResult


@dataclass(frozen=True)
class SwitchingSearch:
    """Finds the changes at which a rival would be cheaper than the best system.

    A change of wind or fuel price resizes both systems. A quote is for the size that is shown.
    """

    comparison: Comparison
    best: Contender
    rival: Contender

    def changes(self, by_wind: bool = True) -> tuple[Change, ...]:
        by_price = (*self._fuel(), *self._quotes()) if self.rival.result.ranked else ()
        return *(self._wind() if by_wind else ()), *by_price

    @property
    def _both(self) -> tuple[Contender, Contender]:
        return self.rival, self.best

    @property
    def _handicap(self) -> float:
        return handicap(pump_count(self.rival.result), pump_count(self.best.result))

    def _change(
        self, key: str, option: str | None, today: float, value: float, text: str, **values: float
    ) -> Change:
        money, name = self.comparison.site.money, self.rival.plan.name
        words = {
            "name": name,
            "rival": self.best.plan.name,
            "other": option or "",
            "currency": money.currency if money else "",
        }
        return Change(
            name, key, option, today, value, Message(f"change-{key}", text, words | values)
        )

    def _wind(self) -> Iterator[Change]:
        windy = ["wind" in each.result.technologies for each in self._both]
        today_m_s = mean_wind_m_s(self.comparison.site)
        if not today_m_s:
            return
        to_storm = math.log(_STORMY_M_S / today_m_s, WIND_STEP) // _INTERPOLATED_STEPS
        windiest = min(max(int(to_storm), 1) * _INTERPOLATED_STEPS, _MOST_STEPS)
        for end in (windiest,) * windy[0] + (-_MOST_STEPS,) * windy[1]:
            if (step := self._wind_step(end, windy)) is not None:
                speed_m_s = today_m_s * WIND_STEP**step
                values = {"wind_m_s": speed_m_s, "today_m_s": today_m_s}
                yield self._change(
                    "wind_m_s", None, today_m_s, speed_m_s, _WIND[step > 0], **values
                )
                return

    def _lead(self, step: int, windy: list[bool]) -> float:
        """Return the logarithm of the rival's cost advantage in a scaled wind.

        It is infinite if one of the systems misses the target.
        """
        pumps, logs = [], []
        for each, with_wind in zip(self._both, windy, strict=True):
            comparison = self.comparison.with_wind(WIND_STEP ** (step * with_wind))
            found = comparison.cheapest(each.plan)
            logs.append(math.log(max(found[1], 1e-9)) if found else math.inf)
            pumps.append(sum(int(sizes.count[0]) for sizes in found[0].sizes) if found else 0)
        if logs[0] == math.inf:
            return -math.inf
        return logs[1] - logs[0] - math.log(handicap(*pumps))

    def _wind_step(self, end: int, windy: list[bool]) -> float | None:
        if not windy[1] and self._least_possible() * self._handicap > (
            self.best.result.annual_cost or 0
        ):
            return None
        loses, wins = 0, end
        if not self._lead(wins, windy) > 0:
            # A calmer end may stop both systems, where a little less wind stops only the best.
            if end > 0 or not all(windy):
                return None
            if not (winning := [s for s in (end // 6, end // 2) if self._lead(s, windy) > 0]):
                return None
            wins = winning[0]
        while True:
            behind, ahead = self._lead(loses, windy), self._lead(wins, windy)
            smooth = math.isfinite(ahead - behind)
            if abs(wins - loses) <= (_INTERPOLATED_STEPS if smooth else 1):
                return (
                    loses + (wins - loses) * max(behind / (behind - ahead), 0.01)
                    if smooth
                    else wins
                )
            middle = (loses + wins) // 2
            if abs(wins - loses) > _INTERPOLATED_STEPS:
                middle -= middle % _INTERPOLATED_STEPS
            loses, wins = (loses, middle) if self._lead(middle, windy) > 0 else (middle, wins)

    def _least_possible(self) -> float:
        """Return a lower bound on the rival's cost: its smallest pumps and tank, idle."""
        plan = self.rival.plan
        storage = self.comparison.tanks(plan, self.comparison.target)
        smallest = smallest_designs(self.comparison.layout(plan), storage)
        every = Survey.of_bores(dict.fromkeys(self.comparison.bores_mm(plan), smallest))
        return float(self.comparison.bill(plan).annual_costs(every).min())

    def _fuel(self) -> Iterator[Change]:
        engines = {e.name: e for c in self._both for e in c.plan.equipment if e.option.fuel_price}
        # SciPy keeps the lambda below in a cycle, so it must not hold `self` and all its hours.
        edge = self._handicap
        for name, engine in engines.items():
            rival, best = (self._cost_by_fuel_price(each.plan, name) for each in self._both)
            today = engine.option.fuel_price or 0
            for end in (0, _DEAREST_FUEL):
                factor = _crossing(lambda f, r=rival, b=best: b(f) - edge * r(f), end)  # type: ignore[misc]
                if factor is not None:
                    unit = energy_quantity(engine.option.technology)
                    values = {f"price_per_{unit}": factor * today, f"today_price_per_{unit}": today}
                    text = _FUEL[end > 1, unit]
                    yield self._change("fuel_price", name, today, factor * today, text, **values)
                    break

    def _cost_by_fuel_price(self, plan: UnsizedSystem, name: str) -> Callable[[float], float]:
        """Return the system's lowest cost as a function of a factor on the fuel price.

        Each design's cost is linear in the price.
        """

        def free(each: Equipment) -> Equipment:
            return replace(each, option=each.option.model_copy(update={"fuel_price": 0}))

        found = self.comparison.survey(plan)
        today: Floats = self.comparison.bill(plan).annual_costs(found)
        without = self.comparison.bill(_changed(plan, name, free)).annual_costs(found)
        return lambda factor: float((without + factor * (today - without)).min())

    def _quotes(self) -> Iterator[Change]:
        rival, best = (each.result.annual_cost or 0 for each in self._both)
        lead = best - self._handicap * rival
        for own, other, sign in (
            (self.rival, self.best, -self._handicap),
            (self.best, self.rival, 1),
        ):
            for each in own.plan.equipment:
                if each.option.owned or each.name in other.result.options:
                    continue
                price, yearly = _pump_price(own, each)
                factor = 1 - lead / (sign * yearly) if yearly else 0
                if factor > 0:
                    values = {"quote_money": factor * price, "today_money": price}
                    text = (_QUOTE if each.tank.components else _WHOLE_QUOTE)[sign > 0]
                    yield self._change("quote", each.name, price, factor * price, text, **values)


def nearest_of_each(changes: Sequence[Change]) -> tuple[Change, ...]:
    """Keep the smallest change for each input and direction."""
    nearest: dict[tuple[str, str | None, bool], Change] = {}
    for change in changes:
        key = change.input, change.option, change.value > change.today
        rivals = change, nearest.get(key, change)
        nearest[key] = min(reversed(rivals), key=lambda each: abs(each.value - each.today))
    return tuple(nearest.values())


def _changed(
    plan: UnsizedSystem, name: str, change: Callable[[Equipment], Equipment]
) -> UnsizedSystem:
    return replace(
        plan, equipment=tuple(change(e) if e.name == name else e for e in plan.equipment)
    )


def _pump_price(system: Contender, pump: Equipment) -> tuple[float, float]:
    """Return a pump's price in a system, and the annual cost that is proportional to it."""
    assert system.result.costs is not None
    lines = [line for line in system.result.costs.components if line.option == pump.name]
    upkeep = {part.name: (part.maintenance_percent or 0) / 100 for part in pump.parts}
    yearly = sum(line.capital_cost + upkeep[line.name] * line.investment for line in lines)
    return sum(line.investment for line in lines), yearly


def _crossing(lead: Callable[[float], float], end: float) -> float | None:
    """Return the factor between 1 and `end` at which a negative lead reaches 0, if any."""
    from scipy.optimize import brentq

    return float(brentq(lead, 1, end, rtol=1e-9)) if lead(1) < 0 < lead(end) else None
