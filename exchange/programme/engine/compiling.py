"""Compiling a programme from sites and their answers, one site at a time."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from common.engine.messages import Message, gettext_noop
from economics.engine.description import SiteDescription
from economics.engine.scheme import scheme_cost
from economics.engine.studies.keys import value_at
from economics.engine.systems.equipment import Equipment
from economics.engine.systems.order import OrderItem
from economics.engine.systems.priced_lines import CostLinePricer
from economics.engine.systems.results import Recommendation, SystemPump, SystemResult
from exchange.programme.engine.fleet import WIND_ELECTRIC, WINDMILL, FleetPump, FleetSite, fleet_of
from exchange.programme.engine.orders import MergedItem, combined_order, merged
from exchange.programme.engine.places import neighbourly_order
from exchange.programme.engine.programme import (
    AssumedValue,
    PriceSource,
    Programme,
    SiteLine,
    Statement,
    WaterPoint,
)
from exchange.programme.engine.years import combined_outlook, outlook_of
from projects.engine.assumed import PEOPLE
from sizing.engine.kinds.exclusions import NO_WIND
from sizing.engine.kinds.wind_electric import WindElectricPump
from sizing.engine.pump_types import PUMP_TYPES

_TARGET = gettext_noop("The unmet demand may be at most %(limit_percent)s of the annual demand.")
_INTEREST = gettext_noop("Annual costs use a real interest rate of %(rate_percent)s.")
_NO_LIFT = Message(
    "no-lift",
    gettext_noop(
        "No lift above ground was entered, so the tank is assumed to be filled at ground level."
    ),
)
_NO_DRAWDOWN = Message(
    "no-drawdown",
    gettext_noop(
        "No drawdown was entered, so the water level is assumed not to fall during pumping."
    ),
)
_NEVER_DOWN = Message(
    "never-down",
    gettext_noop("The pumps were sized with no downtime for repairs, so repairs must be quick."),
)


@dataclass(frozen=True)
class AnsweredSite:
    """A site with its answer, as the input to `compile_programme`."""

    place: WaterPoint
    site: SiteDescription
    found: Recommendation
    """It has an answer, with costs."""
    sizes: dict[str, Any]
    statements: Sequence[Message] = ()
    """What its stored result says beyond its inputs, such as its price book."""
    credits: Sequence[Message] = ()


def numbering(places: Sequence[WaterPoint]) -> list[int]:
    """Return the places' indices in numbering order, with those without coordinates last."""
    points = {index: place.point for index, place in enumerate(places) if place.point}
    placed = list(points)
    others = sorted(set(range(len(places))) - points.keys(), key=lambda i: (places[i].district, i))
    return [*(placed[index] for index in neighbourly_order(list(points.values()))), *others]


class _Tally:
    """A record of which sites have each value. The values are plain JSON."""

    def __init__(self) -> None:
        self._sites: dict[str, dict[int, None]] = defaultdict(dict)

    def add(self, number: int, values: Iterable[Any]) -> None:
        for value in values:
            self._sites[json.dumps(value, default=asdict)][number] = None

    def __iter__(self) -> Iterator[tuple[Any, tuple[int, ...]]]:
        return ((json.loads(value), tuple(sites)) for value, sites in self._sites.items())

    def statements(self) -> tuple[Statement, ...]:
        return tuple(Statement(Message(**message), sites) for message, sites in self)


def compile_programme(sites: Iterable[AnsweredSite], **about: Any) -> Programme:
    """Compile a programme from sites in numbering order. `about` has its other fields."""
    lines, systems, outlooks, fleet, modelled = [], {}, [], [], []
    assumed, statements, prices, credits = _Tally(), _Tally(), _Tally(), _Tally()
    works: dict[tuple[str, bool], list[MergedItem]] = defaultdict(list)
    for number, answered in enumerate(sites, 1):
        site, place, system = answered.site, answered.place, answered.found.answer
        assert system is not None
        line = _line(number, answered, system)
        lines.append(line)
        systems[number] = system
        outlooks.append(outlook_of(site, answered.found))
        pumps = tuple(_fleet_pump(site, pump) for pump in system.pumps)
        district = f"{place.country}\n{place.district}"
        fleet.append(FleetSite(number, place.point, district, pumps, line.maintenance_cost))
        modelled += [number] if site.has_wind and site.wind.modelled else []
        assumed.add(number, ((key, _assumed_value(site, key)) for key in site.assumed.inputs))
        statements.add(number, (*_statements(site, answered.found, system), *answered.statements))
        prices.add(number, _price_sources(site, system))
        credits.add(number, answered.credits)
        for item in _rest_of_scheme(site, line.investment):
            works[item.item, bool(item.price)].append(MergedItem(None, item, (number,)))
    return Programme(
        lines=tuple(lines),
        order=combined_order(systems),
        pipe_in_wells_m=sum(system.pipe_in_well_m for system in systems.values()),
        rest_of_schemes=tuple(map(merged, works.values())),
        outlook=combined_outlook(outlooks),
        fleet=fleet_of(fleet),
        assumed=tuple(AssumedValue(key, value, at) for (key, value), at in assumed),
        modelled_wind=tuple(modelled),
        statements=statements.statements(),
        prices=tuple(PriceSource(name, text, guess, at) for (name, text, guess), at in prices),
        credits=credits.statements(),
        **about,
    )


def _line(number: int, answered: AnsweredSite, system: SystemResult) -> SiteLine:
    costs = system.costs
    assert costs is not None
    return SiteLine(
        number=number,
        place=answered.place,
        system=system.name,
        sizes=answered.sizes,
        investment=costs.investment,
        maintenance_cost=costs.maintenance_cost,
        labour_cost=costs.operation_cost,
        energy_cost=costs.energy_cost,
        annual_cost=costs.annual_cost,
        water_m3=system.water_m3 or 0,
        unmet_percent=system.unmet_percent,
        misses_target=bool(system.reasons),
        assumed=answered.site.assumed.inputs,
    )


def _fleet_pump(site: SiteDescription, pump: SystemPump) -> FleetPump:
    each = Equipment.of(site, next(o for o in site.option if o.name == pump.option))
    breakdowns = each.kind.breakdowns_at(each.site, each.option)
    if pump.technology != "wind":
        return FleetPump(pump.technology, pump.count, breakdowns)
    kind = WIND_ELECTRIC if each.kind is WindElectricPump else WINDMILL
    pump_type = PUMP_TYPES[pump.wind_pump_type or each.site.wind_pump.type]
    return FleetPump(kind, pump.count, breakdowns, pump_type.piston)


def _assumed_value(site: SiteDescription, key: str) -> Any:
    return site.assumed.people if key == PEOPLE else value_at(site, tuple(key.split(".")))


def _statements(
    site: SiteDescription, found: Recommendation, system: SystemResult
) -> Iterator[Message]:
    assert site.money is not None
    if found.target.max_unmet_percent < 100:
        yield Message("target", _TARGET, {"limit_percent": found.target.max_unmet_percent})
    yield Message("interest", _INTEREST, {"rate_percent": round(100 * site.money.real_rate, 6)})
    yield from system.reasons
    yield from found.doubts
    yield from _not_given(site)
    yield from (note for note in system.notes if not note.values)
    if not any(pump.downtime_days_per_year for pump in system.pumps):
        yield _NEVER_DOWN


def _not_given(site: SiteDescription) -> Iterator[Message]:
    """Yield a note for each optional input that a site lacks and that nobody has assumed."""
    if not site.has_wind:
        yield NO_WIND
    if not site.water.pumping_height_m:
        if site.water.lift_above_ground_m is None:
            yield _NO_LIFT
        if site.water.drawdown_m is None:
            yield _NO_DRAWDOWN


def _price_sources(site: SiteDescription, system: SystemResult) -> Iterator[tuple[str, str, bool]]:
    """Yield the source of each of a system's prices. Running costs have no component name."""
    prices = CostLinePricer(site)
    for line in prices.lines(system):
        if part := line.component:
            yield part.name, part.source or "", part.estimated
    for option in map(prices.option, system.pumps):
        if option.operation_per_year or option.fuel_price or option.labour_per_day:
            yield "", option.source or "", option.estimated


def _rest_of_scheme(site: SiteDescription, investment: float) -> Iterator[OrderItem]:
    cost = scheme_cost(site.scheme, investment)
    for each in cost.items if cost else ():
        amounts = each.quantity, each.unit, each.price or 0
        yield OrderItem(
            each.item, each.key, None, *amounts, estimated=site.scheme.estimated, is_part=True
        )
