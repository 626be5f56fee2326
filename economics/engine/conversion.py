"""Converts amounts between currencies and years, using only stated rates and indices."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import prod
from typing import NamedTuple

from common.engine.messages import Message, gettext_noop

MOST_STEPS = 4
"""Enough for an index, two exchanges through a third currency, and another index."""

_EXCHANGED = gettext_noop("%(rate)s %(currency)s for one %(other)s in %(year)s")
_INDEXED = gettext_noop(
    "the %(currency)s price index, from %(before)s in %(from_year)s to %(after)s in %(to_year)s"
)
_NO_RATE = gettext_noop("an exchange rate between %(currency)s and %(other)s for %(year)s")
_NO_INDEX = gettext_noop("a price index of %(currency)s for %(year)s")


class MoneyOf(NamedTuple):
    """A currency at the prices of a year."""

    currency: str
    year: int


@dataclass(frozen=True)
class ExchangeRate:
    """An exchange rate: in `year`, one `other` bought `rate` of `currency`."""

    currency: str
    other: str
    year: int
    rate: float
    estimated: bool = False


@dataclass(frozen=True)
class IndexValue:
    """The value of a currency's price index in one year."""

    currency: str
    year: int
    value: float
    estimated: bool = False


@dataclass(frozen=True)
class Conversion:
    """The steps from one currency and year to another, or the rows that are missing."""

    steps: tuple["Step", ...] = ()
    missing: tuple[Message, ...] = ()
    """What would have to be stated before there is a factor."""

    @property
    def factor(self) -> float | None:
        return None if self.missing else prod(step.factor for step in self.steps)

    @property
    def estimated(self) -> bool:
        return any(step.estimated for step in self.steps)


@dataclass(frozen=True)
class Step:
    """One step of a conversion, by an exchange rate or a price index."""

    to: MoneyOf
    factor: float
    estimated: bool
    text: Message


class Converter:
    """Finds conversions from a set of exchange rates and price indices.

    An exchange rate is valid only for its year, and an index only for its currency.
    """

    def __init__(self, rates: Iterable[ExchangeRate], indices: Iterable[IndexValue]) -> None:
        self._rates: dict[MoneyOf, list[ExchangeRate]] = {}
        for rate in rates:
            for currency in (rate.currency, rate.other):
                self._rates.setdefault(MoneyOf(currency, rate.year), []).append(rate)
        self._indices: dict[str, dict[int, IndexValue]] = {}
        for index in indices:
            self._indices.setdefault(index.currency, {})[index.year] = index
        self._known: dict[tuple[MoneyOf, MoneyOf], Conversion] = {}

    def convert(self, start: MoneyOf, end: MoneyOf) -> Conversion:
        """Return the conversion with the fewest steps, preferring to index first."""
        if (start, end) not in self._known:
            self._known[start, end] = self._search(start, end)
        return self._known[start, end]

    def _search(self, start: MoneyOf, end: MoneyOf) -> Conversion:
        ways: dict[MoneyOf, tuple[Step, ...]] = {start: ()}
        waiting, indexed = deque([start]), set()
        while waiting and end not in ways:
            here = waiting.popleft()
            if len(ways[here]) == MOST_STEPS:
                break
            steps = list(self._exchanges(here))
            if here.currency not in indexed and self._has_index(here):
                indexed.add(here.currency)
                steps = [*self._indexings(here, end.year), *steps]
            for step in steps:
                if step.to not in ways:
                    ways[step.to] = (*ways[here], step)
                    waiting.append(step.to)
        return Conversion(ways[end]) if end in ways else Conversion((), self._missing(start, end))

    def _has_index(self, money: MoneyOf) -> bool:
        return money.year in self._indices.get(money.currency, {})

    def _indexings(self, here: MoneyOf, wanted_year: int) -> Iterator[Step]:
        series = self._indices[here.currency]
        before = series[here.year]
        for year in sorted(series, key=lambda year: (abs(year - wanted_year), year)):
            after = series[year]
            values = {
                "currency": here.currency,
                "before": f"{before.value:.10g}",
                "after": f"{after.value:.10g}",
                "from_year": here.year,
                "to_year": year,
            }
            yield Step(
                MoneyOf(here.currency, year),
                after.value / before.value,
                before.estimated or after.estimated,
                Message("indexed", _INDEXED, values),
            )

    def _exchanges(self, here: MoneyOf) -> Iterator[Step]:
        for rate in self._rates.get(here, ()):
            forward = rate.other == here.currency
            values = {"currency": rate.currency, "other": rate.other, "year": rate.year}
            yield Step(
                MoneyOf(rate.currency if forward else rate.other, rate.year),
                rate.rate if forward else 1 / rate.rate,
                rate.estimated,
                Message("exchanged", _EXCHANGED, {"rate": f"{rate.rate:.10g}", **values}),
            )

    def _missing(self, start: MoneyOf, end: MoneyOf) -> tuple[Message, ...]:
        """Name the fewest rows that would allow a conversion with at most one exchange."""
        stated = sorted(money.year for money in self._rates if money.currency == end.currency)
        gaps = (list(self._gaps(start, end, year)) for year in (end.year, start.year, *stated))
        fewest: list[Message] = min(gaps, key=len)
        return tuple(fewest)

    def _gaps(self, start: MoneyOf, end: MoneyOf, exchange_year: int) -> Iterator[Message]:
        legs = [(start, end)]
        if start.currency != end.currency:
            sold, bought = start._replace(year=exchange_year), end._replace(year=exchange_year)
            legs = [(start, sold), (bought, end)]
            if bought not in (step.to for step in self._exchanges(sold)):
                values = {"currency": sold.currency, "other": bought.currency, "year": sold.year}
                yield Message("no-exchange-rate", _NO_RATE, values)
        for first, last in legs:
            for money in (first, last) if first != last else ():
                if not self._has_index(money):
                    yield Message("no-price-index", _NO_INDEX, money._asdict())
