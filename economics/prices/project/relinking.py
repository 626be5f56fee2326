"""Links rows restored from a snapshot to the price book again.

A snapshot contains prices, but not where they came from.
"""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from typing import Any

from common.engine.messages import InputError
from common.engine.validation import validate
from economics.engine.description import Component, Option, SiteDescription
from economics.models import CostComponent, ProjectPrices, PumpOption, SiteMoney, SiteScheme
from economics.prices.pricing import Pricing
from economics.systems.inputs.describing import pricing_for
from projects.models import Scenario

Stored = list[tuple[CostComponent, Component]]
_RUNNING = ("fuel_price", "labour_per_day", "operation_per_year")


def relink(
    scenario: Scenario, site: SiteDescription, origin: Scenario, in_borehole: bool | None = None
) -> None:
    """Link a scenario's rows to the price book wherever that changes no figure.

    Call it after `site` is stored in `scenario`. A row follows the book if the row of the same name
    in `origin` ever did, and the book still has the same price. `in_borehole` says how the engines
    were priced, if that was for another water depth. They then take the book's prices for today's
    depth.
    """
    pricing = pricing_for(scenario)
    if in_borehole is not None:
        pricing.in_borehole = in_borehole
    rows = list(scenario.options.filter(deleted_at=None))
    earlier = origin.options.exclude(pk__in=[row.pk for row in rows]).order_by("-pk")
    for row, option in zip(rows, site.option, strict=True):
        namesakes = earlier.filter(technology=row.technology, name=row.name)
        namesakes = namesakes or earlier.filter(technology=row.technology)
        _relink_option(row, option, [other for other in namesakes if other.uses_book], pricing)
        linked = CostComponent.objects.filter(option__in=namesakes).exclude(item="").order_by("-pk")
        stored = list(zip(row.components.all(), option.component, strict=True))
        for part, component in _rejoin(stored, list(linked), pricing):
            same = [other for other in linked if other.name == part.name]
            others = same or [*linked, *_parts_alone(linked, pricing)]
            _relink_component(part, component, others, pricing)
    _relink_annuity_table(scenario)
    _relink_scheme(scenario, pricing)
    if first := SiteMoney.of(origin):
        alike = {"currency": first.currency, "price_year": first.price_year}
        SiteMoney.objects.filter(scenario=scenario, **alike).update(follows_book=first.follows_book)


def _like(row: Any, other: Any, keys: Sequence[str]) -> Any:
    candidate = copy(row)
    for key in keys:
        setattr(candidate, key, getattr(other, key))
    return candidate


def _leave_to_book(row: Any, offered: dict[str, Any]) -> set[str]:
    """Empty the row's values that equal the book's, and return their keys."""
    own = row.as_table()
    same = {key for key in offered.keys() - {"source", "estimated"} if own.get(key) == offered[key]}
    for key in same:
        setattr(row, key, None)
    return same


def _gives(table: dict[str, Any], wanted: Component | Option, *but: str) -> bool:
    try:
        found = validate(type(wanted), table)
    except InputError:
        return False
    return found.model_dump(exclude=set(but)) == wanted.model_dump(exclude=set(but))


def _relink_option(
    row: PumpOption, wanted: Option, earlier: list[PumpOption], pricing: Pricing
) -> None:
    origins = ("uses_book", "source", "estimated")
    for other in earlier:
        candidate = _like(row, other, (*origins, *_RUNNING))
        if _gives(pricing.option(candidate, []), wanted, "component"):
            return candidate.save()
    offered = {key: price["rate"] for key, price in pricing.running_prices(row.technology).items()}
    for other in earlier[:1]:
        candidate = _like(row, other, ["uses_book"])
        if not _leave_to_book(candidate, offered):
            return None
        if not candidate.as_table().keys() & _RUNNING:
            candidate.source, candidate.estimated = "", False
        if _gives(pricing.option(candidate, []), wanted, "component", *origins):
            candidate.save()
    return None


def _rejoin(stored: Stored, earlier: list[CostComponent], pricing: Pricing) -> Stored:
    """Merge the parts of a pump into one row again, and return the remaining rows."""
    spans = itertools.combinations(range(len(stored) + 1), 2)
    longest_first = sorted(spans, key=lambda span: span[0] - span[1])
    for other in (other for other in earlier if pricing.parts_of(other.item, other.option)):
        for first, end in longest_first:
            (row, _), *parts = together = stored[first:end]
            rest = stored[:first] + stored[end:]
            candidate = _like(row, other, ("item", "book_model", *row.stored_keys()))
            lines = pricing.lines(candidate, {wanted.per for _, wanted in rest})
            if len(lines) == len(together) and all(map(_gives, lines, (c for _, c in together))):
                candidate.save()
                CostComponent.objects.filter(pk__in=[part.pk for part, _ in parts]).delete()
                return rest
    return stored


def _parts_alone(earlier: Iterable[CostComponent], pricing: Pricing) -> Iterator[CostComponent]:
    """Yield a row for each part that can follow the book when another part does not."""
    for row in earlier:
        for item in list(pricing.parts_of(row.item, row.option))[1:]:
            yield CostComponent(option=row.option, item=item)


def _relink_component(
    row: CostComponent, wanted: Component, earlier: list[CostComponent], pricing: Pricing
) -> None:
    link = ("item", "book_model")
    for other in earlier:
        candidate = _like(row, other, (*link, *set(row.stored_keys()) - {"name"}))
        if _gives(pricing.component(candidate), wanted):
            return candidate.save()
    for other in earlier:
        candidate = _like(row, other, link)
        offered = pricing.book_values(other.item, other.book_model, row.option)
        if not _leave_to_book(candidate, offered) & {"rate", "investment"}:
            continue
        candidate.per, candidate.source, candidate.estimated = "", "", False
        if _gives(pricing.component(candidate), wanted, "source", "estimated"):
            return candidate.save()
    return None


def _relink_scheme(scenario: Scenario, pricing: Pricing) -> None:
    """Empty the prices of the scheme's other works where they equal the book's."""
    if row := SiteScheme.of(scenario):
        candidate, stored = copy(row), row.as_table()
        if _leave_to_book(candidate, {k: v for k, v in pricing.scheme_prices().items() if v}):
            for estimated in (False, row.estimated):
                candidate.estimated = estimated
                if pricing.with_scheme_priced({"scheme": candidate.as_table()}) == {
                    "scheme": stored
                }:
                    return candidate.save()
    return None


def _relink_annuity_table(scenario: Scenario) -> None:
    pinned, money = ProjectPrices.of(scenario.site.project).annuity_table, SiteMoney.of(scenario)
    if pinned and money and money.annuity_table == pinned.as_table():
        money.annuity_table = None
        money.save(update_fields=["annuity_table"])
