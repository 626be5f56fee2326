"""The data classes of a shortlist that pages and documents read. Their words are `Message`s."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from common.engine.messages import Message
from exchange.portfolio.totals import money_label
from projects.models import Result, Site

State = Literal["checking", "unchecked", "nothing_assumed", "holds", "could_change", "failed"]


@dataclass(frozen=True)
class Mark:
    """A statement of whether a site's system stays the best if its assumptions are wrong."""

    state: State
    label: Message
    """A few words for a table's cell, such as "The best system could change"."""
    measure_first: Message | None = None
    """What to do at the site, as a sentence. None where no assumption matters much."""
    findings: tuple[Message, ...] = ()
    """A sentence for each end of a range that changes the system or moves its cost much."""
    worst_case: bool = False
    """Whether the system could change only if all the assumptions are far off together."""

    @property
    def could_change(self) -> bool:
        return self.state == "could_change"


@dataclass(frozen=True)
class ShortlistLine:
    """One chosen site of a shortlist."""

    site: Site
    result: Result
    """Its `data` is read from the database when it is first used."""
    people_served: int
    people_newly_served: int
    pinned: bool
    mark: Mark

    @property
    def investment_per_person(self) -> Decimal | None:
        """Return the investment for each person newly served."""
        return _each(self.result.investment, self.people_newly_served)


@dataclass(frozen=True)
class Totals:
    """The totals of a shortlist's chosen sites."""

    sites: int = 0
    investment: Decimal = Decimal(0)
    annual_cost: Decimal = Decimal(0)
    water_m3: float = 0
    people_served: int = 0
    people_newly_served: int = 0

    @property
    def investment_per_person(self) -> Decimal | None:
        """Return the investment for each person newly served."""
        return _each(self.investment, self.people_newly_served)


@dataclass(frozen=True)
class ExcludedSites:
    """The sites that are left out of a shortlist for one reason."""

    reason: str
    label: Message
    site_ids: tuple[int, ...]


@dataclass(frozen=True)
class Shortlist:
    """A project's shortlist, which has no lines until its criteria are set and can be met."""

    criteria: tuple[Message, ...] = ()
    """Whole sentences: what was asked for, and what "best" means."""
    currency: str = ""
    price_year: int | None = None
    budget: Decimal | None = None
    lines: Sequence[ShortlistLine] = ()
    """The best first."""
    totals: Totals = field(default_factory=Totals)
    notices: tuple[Message, ...] = ()
    """Where the list falls short of the criteria, and why."""
    left_out: tuple[ExcludedSites, ...] = ()
    rules: tuple[Message, ...] = ()
    """How people are counted, as sentences for a list of assumptions."""

    @property
    def money_label(self) -> str:
        """Return the currency and price year of all its amounts, such as "USD of 2024"."""
        return money_label(self.currency, self.price_year)

    @property
    def unspent(self) -> Decimal | None:
        return (
            None if self.budget is None else max(Decimal(0), self.budget - self.totals.investment)
        )


def _each(amount: Decimal | None, people: int) -> Decimal | None:
    return amount / people if amount is not None and people else None
