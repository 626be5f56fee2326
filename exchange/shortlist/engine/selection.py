"""Selecting the best sites for a number, a budget, a minimum for each district, and the pins."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from common.engine.messages import Message, gettext_noop
from economics.engine.budget import Quota, choose_within, fits


@dataclass(frozen=True)
class Candidate:
    """An eligible site, with its investment and what it serves."""

    investment: float
    served: float
    """People, or water."""
    newly_served: float
    district: str = ""
    """Empty for a site of no district, which fills no district's least number."""
    pinned: bool = False


@dataclass(frozen=True)
class SelectionCriteria:
    """The constraints and the objective of a selection."""

    count: int | None = None
    budget: float | None = None
    least_per_district: int = 0
    by_value: bool = False
    """The best sites serve the most for their investment, and not the most outright."""
    currency: str = ""


@dataclass(frozen=True)
class Selection:
    """The selected sites, with notices about any constraint that could not be met."""

    chosen: tuple[int, ...] = ()
    """Places among the candidates, the best first."""
    least_per_district: int = 0
    """What it keeps to, which may be less than was asked for."""
    by_value: bool = False
    """False where a budget doesn't pay for the sites of the best value."""
    gap_percent: float = 0
    notices: tuple[Message, ...] = ()


def select(candidates: Sequence[Candidate], demands: SelectionCriteria) -> Selection:
    """Select the best sites. The same candidates in the same order give the same selection."""
    pinned = [place for place, each in enumerate(candidates) if each.pinned]
    if refusal := _pins_refused([candidates[place] for place in pinned], demands):
        return Selection(notices=(refusal,))
    search = _Search(candidates, demands)
    if demands.count is None and demands.budget is None:
        return Selection(search.in_rank(pinned, demands.by_value), by_value=demands.by_value)

    least = demands.least_per_district
    notices = [notice for notice in [search.quotas_refused(pinned, least)] if notice]
    if notices:
        least = search.most_per_district(pinned)
    choice = None
    if demands.by_value and demands.count is not None:
        choice = _Search(candidates, replace(demands, budget=None)).best(pinned, least, True)
    if choice is None or not search.affords(choice.chosen):
        choice = search.best(pinned, least, False)
    notices += search.shortness(choice.chosen)
    return replace(choice, notices=tuple(notices))


def _pins_refused(pinned: list[Candidate], demands: SelectionCriteria) -> Message | None:
    if demands.count is not None and len(pinned) > demands.count:
        text = gettext_noop(
            "There is no list, because %(pinned)s sites are always included but the number of "
            "sites is limited to %(count)s. Raise the limit, or remove some of your manual "
            "choices."
        )
        return Message("pins-over-count", text, {"pinned": len(pinned), "count": demands.count})
    cost = math.fsum(each.investment for each in pinned)
    if demands.budget is not None and not fits(cost, demands.budget):
        text = gettext_noop(
            "There is no list, because the sites that are always included cost %(pinned_money)s "
            "but the budget is %(budget_money)s. Raise the budget, or remove some of your manual "
            "choices."
        )
        values = {"pinned_money": cost, "budget_money": demands.budget}
        return Message("pins-over-budget", text, values | {"currency": demands.currency})
    return None


class _Search:
    def __init__(self, candidates: Sequence[Candidate], demands: SelectionCriteria) -> None:
        self._all, self._demands = candidates, demands
        self._budget = math.inf if demands.budget is None else demands.budget
        self._count = len(candidates) if demands.count is None else demands.count

    def _cost(self, places: Sequence[int]) -> float:
        return math.fsum(self._all[place].investment for place in places)

    def affords(self, places: Sequence[int]) -> bool:
        return fits(self._cost(places), self._budget)

    def _others(self, taken: Sequence[int]) -> list[int]:
        return sorted(set(range(len(self._all))) - set(taken))

    def _lacking(self, taken: Sequence[int], least: int) -> dict[str, int]:
        """Return how many more sites each district needs, up to all that it has."""
        sites = Counter(each.district for each in self._all if each.district)
        has = Counter(self._all[place].district for place in taken)
        lacking = {name: min(least, count) - has[name] for name, count in sites.items()}
        return {name: count for name, count in lacking.items() if count > 0}

    def _cheapest_filling(self, pinned: list[int], least: int) -> list[int]:
        lacking, taken = self._lacking(pinned, least), list(pinned)
        for place in sorted(self._others(pinned), key=lambda at: self._all[at].investment):
            if lacking.get(district := self._all[place].district):
                lacking[district] -= 1
                taken.append(place)
        return taken

    def quotas_refused(self, pinned: list[int], least: int) -> Message | None:
        needed = self._cheapest_filling(pinned, least)
        if len(needed) > self._count:
            text = gettext_noop(
                "The minimum for each district (%(least)s) cannot be met. Together with any sites "
                "that are always included, it needs %(needed)s sites, but the number of sites is "
                "limited to %(count)s."
            )
            values = {"least": least, "needed": len(needed), "count": self._count}
            return Message("districts-over-count", text, values)
        if not self.affords(needed):
            text = gettext_noop(
                "The minimum for each district (%(least)s) cannot be met. Together with any sites "
                "that are always included, it needs at least %(needed_money)s, but the budget is "
                "%(budget_money)s."
            )
            money = {"needed_money": self._cost(needed), "budget_money": self._budget}
            currency = self._demands.currency
            return Message(
                "districts-over-budget", text, money | {"least": least, "currency": currency}
            )
        return None

    def most_per_district(self, pinned: list[int]) -> int:
        """Return the highest minimum for each district that can be met."""
        asked = range(1, self._demands.least_per_district)
        return bisect_left(asked, True, key=lambda n: bool(self.quotas_refused(pinned, n)))

    def best(self, pinned: list[int], least: int, by_value: bool) -> Selection:
        """Return the best selection. Sites that serve nobody new get only what is left over."""
        newly = [each.newly_served for each in self._all]
        taken, gap_percent = self._added(pinned, least, newly, by_value)
        if not all(newly):
            kept = [place for place in taken if newly[place] or self._all[place].pinned]
            already = [0 if each.newly_served else each.served for each in self._all]
            taken, _ = self._added(kept, least, already, by_value)
        return Selection(self.in_rank(taken, by_value), least, by_value, gap_percent)

    def _added(
        self, taken: list[int], least: int, benefits: list[float], by_value: bool
    ) -> tuple[list[int], float]:
        lacking = self._lacking(taken, least)
        free = [p for p in self._others(taken) if benefits[p] or self._all[p].district in lacking]
        costs = [self._all[place].investment for place in free]
        gains = [benefits[place] for place in free]
        if by_value:
            gains = [_value(gain, cost) for gain, cost in zip(gains, costs, strict=True)]
        members: dict[str, list[int]] = {}
        for number, place in enumerate(free):
            members.setdefault(self._all[place].district, []).append(number)
        quotas = [Quota(tuple(members[name]), count) for name, count in lacking.items()]
        # A budget that the quotas use up must not fall short by the rounding of a difference.
        least_left = self._cost(self._cheapest_filling(taken, least)[len(taken) :])
        left = max(self._budget - self._cost(taken), least_left)
        found = choose_within(costs, gains, left, self._count - len(taken), quotas)
        return [*taken, *(free[number] for number in found.chosen)], found.gap_percent

    def in_rank(self, places: Sequence[int], by_value: bool) -> tuple[int, ...]:
        def merit(place: int) -> tuple[bool, float, float, int]:
            each = self._all[place]
            gain = each.newly_served or each.served
            worth = _value(gain, each.investment) if by_value else gain
            return not each.newly_served, -worth, each.investment, place

        return tuple(sorted(places, key=merit))

    def shortness(self, chosen: Sequence[int]) -> list[Message]:
        """Return the reasons why fewer sites were chosen than were asked for."""
        count, others = self._demands.count, self._others(chosen)
        if not chosen and others:
            text = gettext_noop(
                "The budget is too small for any site. The cheapest site costs %(least_money)s."
            )
            least = min(each.investment for each in self._all)
            values = {"least_money": least, "currency": self._demands.currency}
            return [Message("budget-too-small", text, values)]
        if count is None or len(chosen) >= count:
            return []
        if others:
            text = gettext_noop(
                "The best list within the budget has fewer sites than you asked for (%(chosen)s "
                "of %(count)s)."
            )
            return [Message("budget-binds", text, {"count": count, "chosen": len(chosen)})]
        text = gettext_noop(
            "Fewer sites are eligible than you asked for (%(chosen)s of %(count)s)."
        )
        return [Message("too-few-sites", text, {"count": count, "chosen": len(chosen)})]


def _value(gain: float, investment: float) -> float:
    """Return the gain for each unit of investment. A site with no investment costs one cent."""
    return gain / max(investment, 0.01)
