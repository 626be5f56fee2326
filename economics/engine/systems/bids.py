"""Suppliers' bids for a site's system, checked against its target and costed in the same way.

Nothing is simulated here. A bid of the system's own sizes has the system's figures, and any other
is judged on the output that it guarantees.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from common.engine.arrays import Floats
from common.engine.messages import Message, gettext_noop
from economics.engine.appraisal import LEAST_WATER_M3
from economics.engine.bids import Bid, Terms, annual_cost_of, breaches
from economics.engine.description import SiteDescription
from economics.engine.quotes import SAME_SIZE_TOLERANCE
from economics.engine.systems.priced_lines import CostLinePricer, PricedLine
from economics.engine.systems.purchase import SIZES, Purchase, sizes_of
from economics.engine.systems.results import SystemPump, SystemResult
from sizing.engine.hydraulics import DAYS_IN_MONTH
from sizing.engine.target import Reliability, Target, demand_is_well_yield

_DAYS = np.array(DAYS_IN_MONTH, dtype=float)
_OTHER_KIND = Message(
    "other-kind", gettext_noop("The bid is for a different kind of pump than the tender specifies.")
)
_NO_GUARANTEE = Message(
    "no-guarantee",
    gettext_noop("The bid does not state the required sizes, and does not guarantee an output."),
)
_TANK_UNPRICED = Message(
    "tank-unpriced",
    gettext_noop(
        "The bid does not include a tank. Enter the cost of a tank under the items that the bid "
        "leaves out."
    ),
)
_SMALLER = Message(
    "smaller",
    gettext_noop(
        "The equipment is smaller than the tender specifies. Its monthly guarantee meets the "
        "reliability target, but hour by hour it may miss the target."
    ),
)


@dataclass(frozen=True)
class SystemBid:
    """A bid's unmet demand and costs, with any reasons why it is not ranked."""

    bid: Bid
    judged_on: Literal["sizes", "guarantee"] | None = None
    """None where it can't be judged, and so has no figures."""
    unmet_percent: float | None = None
    water_m3: float | None = None
    other_cost: float | None = None
    """A year of what no bid covers: labour, energy, what is owned, and a tank that it lacks."""
    annual_cost: float | None = None
    """None for a bid in another currency than the site's."""
    misses: tuple[Message, ...] = ()
    """The reasons why the bid does not meet the requirements."""
    breaches: tuple[Message, ...] = ()
    cautions: tuple[Message, ...] = ()

    @property
    def reasons(self) -> tuple[Message, ...]:
        """Return the reasons why the bid is not ranked."""
        return *self.misses, *self.breaches

    @property
    def unit_cost(self) -> float | None:
        if self.annual_cost is None or (self.water_m3 or 0) < LEAST_WATER_M3:
            return None
        return self.annual_cost / (self.water_m3 or 1)


def compare_system_bids(
    site: SiteDescription, system: SystemResult, bids: Sequence[Bid], terms: Terms
) -> list[SystemBid]:
    """Rank the bids: the acceptable ones, those that breach terms, then those that miss."""
    judge, by_unit_cost = _Judge(site, system, terms), demand_is_well_yield(site)

    def place(result: SystemBid) -> tuple[bool, bool, float]:
        cost = result.unit_cost if by_unit_cost else result.annual_cost
        return bool(result.misses), bool(result.breaches), math.inf if cost is None else cost

    return sorted(map(judge.assess, bids), key=place)


@dataclass(frozen=True)
class _Judge:
    site: SiteDescription
    system: SystemResult
    terms: Terms

    @cached_property
    def _purchase(self) -> Purchase:
        return Purchase.of(self.site, self.system)

    @cached_property
    def _prices(self) -> CostLinePricer:
        return CostLinePricer(self.site)

    @cached_property
    def _lines(self) -> list[PricedLine]:
        return self._prices.lines(self.system)

    @cached_property
    def _demand_m3(self) -> Floats:
        return np.array(self.site.water.demand_m3_per_day) * _DAYS

    def assess(self, bid: Bid) -> SystemBid:
        money, system, target = self.site.money, self.system, Target.of(self.site)
        assert money is not None
        broken = tuple(breaches(bid, self.terms, money.currency))
        stated = {key for key in SIZES if getattr(bid, key)} - {"tank_m3"}
        if not stated <= self._purchase.sizes.keys():
            return SystemBid(bid, misses=(_OTHER_KIND,), breaches=broken)
        own_sizes = all(ratio == 1 for ratio in self._ratios(bid).values())
        if own_sizes:
            figures, more_energy = self._simulated(), 0.0
        elif bid.guaranteed_m3_per_day and self._purchase.pumps:
            figures, more_energy = self._guaranteed(bid)
        else:
            return SystemBid(bid, misses=(_NO_GUARANTEE,), breaches=broken)
        misses = tuple(target.misses(figures))
        water_m3 = float(self._demand_m3.sum()) * (1 - figures.unmet_percent / 100)
        other_cost = self._other_cost(bid) + more_energy
        same_money = bid.currency == money.currency
        return SystemBid(
            bid,
            judged_on="sizes" if own_sizes else "guarantee",
            unmet_percent=figures.unmet_percent,
            water_m3=system.water_m3 if own_sizes else water_m3,
            other_cost=other_cost,
            annual_cost=annual_cost_of(bid, money) + other_cost if same_money else None,
            misses=misses,
            breaches=broken,
            cautions=tuple(self._cautions(bid, money.currency, not (own_sizes or misses))),
        )

    def _ratios(self, bid: Bid) -> dict[str, float | None]:
        """Return each size in the bid ÷ the required size, or None if it is not stated."""
        usual = {"mill_count": 1, "tank_m3": self._purchase.tank_m3}
        ratios: dict[str, float | None] = {}
        for key, asked in self._purchase.sizes.items():
            size = getattr(bid, key) or usual.get(key)
            same = size and math.isclose(size, asked, rel_tol=SAME_SIZE_TOLERANCE)
            ratios[key] = 1 if same else size and size / asked
        return ratios

    def _scale(self, bid: Bid, pump: SystemPump) -> float:
        """Estimate the output of the bid's pump ÷ the output of the system's pump."""
        ratios = self._ratios(bid)
        powers = {key: 2 if key == "rotor_diameter_m" else 1 for key in sizes_of(pump)}
        return math.prod((ratios.get(key) or 1) ** power for key, power in powers.items())

    def _simulated(self) -> Reliability:
        system = self.system
        return Reliability(
            system.unmet_percent,
            system.worst_month_percent,
            system.longest_dry_hours,
            system.storage_days,
            system.summary.worst_month if system.summary else None,
        )

    def _guaranteed(self, bid: Bid) -> tuple[Reliability, float]:
        """Return the monthly reliability of a guarantee, and the back-up's extra energy cost."""
        well_m3 = 24 * (self.site.well.yield_m3_per_hour or math.inf) * _DAYS
        wanted_m3 = np.minimum(self._demand_m3, well_m3)
        got_m3 = np.minimum(np.array(bid.guaranteed_m3_per_day) * _DAYS, wanted_m3)
        more_energy = 0.0
        for other in (pump for pump in self.system.pumps if pump not in self._purchase.guaranteed):
            added_m3 = np.minimum(wanted_m3 - got_m3, self._most_m3(bid, other))
            got_m3 = got_m3 + added_m3
            if other.energy and other.pumped_m3:
                price = self._prices.option(other).fuel_price or 0
                more_energy = max(0, added_m3.sum() / other.pumped_m3 - 1) * other.energy * price
        unmet_m3 = self._demand_m3 - got_m3
        shares = np.divide(unmet_m3, self._demand_m3, out=np.zeros(12), where=self._demand_m3 > 0)
        tank_m3 = self.system.owned_tank_m3 + (bid.tank_m3 or self._purchase.tank_m3)
        figures = Reliability(
            unmet_percent=round(float(100 * unmet_m3.sum() / self._demand_m3.sum()), 9),
            worst_month_percent=round(float(100 * shares.max()), 9),
            storage_days=tank_m3 / max(self.site.water.demand_m3_per_day),
            worst_month=int(shares.argmax()) + 1,
        )
        if self._ratios(bid).get("tank_m3", 1) == 1:
            figures = replace(figures, storage_days=self.system.storage_days)
        return figures, float(more_energy)

    def _most_m3(self, bid: Bid, other: SystemPump) -> Floats:
        """Return the most that the other pump can add: a back-up's capacity, or mean output."""
        if other.flow_m3_per_hour is None:
            return (other.pumped_m3 or 0) / 365 * _DAYS
        fuel_days = self._prices.option(other).no_fuel_days_per_year or 0
        working = max(0, 1 - (other.downtime_days_per_year + fuel_days) / 365)
        a_day_m3 = other.flow_m3_per_hour * (other.max_hours_per_day or 24)
        return a_day_m3 * self._scale(bid, other) * working * _DAYS

    def _added_tank(self, bid: Bid) -> list[PricedLine]:
        return [line for line in self._lines if line.is_bought and line.is_tank and not bid.tank_m3]

    def _other_cost(self, bid: Bid) -> float:
        costs = self.system.costs
        assert costs is not None
        lines = (*(line for line in self._lines if not line.is_bought), *self._added_tank(bid))
        equipment = sum(line.cost.capital_cost + line.cost.maintenance_cost for line in lines)
        return equipment + costs.operation_cost + costs.energy_cost

    def _cautions(self, bid: Bid, currency: str, passes_on_its_word: bool) -> Iterator[Message]:
        if price := sum(line.cost.investment for line in self._added_tank(bid)):
            text = gettext_noop(
                "The bid does not include a tank, so %(tank_money)s is added for one."
            )
            yield Message("tank-added", text, {"tank_money": price, "currency": currency})
        elif self._purchase.tank_m3 and not (bid.tank_m3 or bid.left_out_cost):
            yield _TANK_UNPRICED
        if passes_on_its_word and any((r or 1) < 1 for r in self._ratios(bid).values()):
            yield _SMALLER
