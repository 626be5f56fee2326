"""A recommendation as sentences: its headline, notes for the buyer, and cautions."""

from collections.abc import Iterator, Sequence

from common.engine.messages import Message, gettext_noop
from economics.engine import eligibility
from economics.engine.description import SiteDescription
from economics.engine.systems.costing import PLANNING_YEARS, bought_once
from economics.engine.systems.equipment import Equipment
from economics.engine.systems.layout import Designs, Layout
from economics.engine.systems.plans import UnsizedSystem
from economics.engine.systems.ranking import TOO_CLOSE_PERCENT, pump_count, ranked_cost, too_close
from economics.engine.systems.results import SystemResult
from economics.engine.systems.shared_pump import pair_notes
from economics.engine.verdict import ESTIMATED_PRICES, site_doubts
from sizing.engine.hourly.weather import Weather
from sizing.engine.kinds import array
from sizing.engine.kinds.exclusions import NO_WIND
from sizing.engine.pump_choice import ANIMAL_POWERED
from sizing.engine.target import demand_is_well_yield
from sizing.engine.warnings import hub_wind_warnings

_LEAST_BUFFER_DAYS = 0.25
PICK_SET_ASIDE = Message(
    "pick-set-aside",
    gettext_noop(
        "The pumps that were selected do not form a system at this site, so the selection is "
        "ignored."
    ),
)
NO_OPTIONS = Message("no-options", gettext_noop("There are no pumps to compare yet."))


def verdict(site: SiteDescription, systems: Sequence[SystemResult]) -> Iterator[Message]:
    """Yield the answer's headline and then its details. `systems` must be in rank order."""
    first, currency = systems[0], site.money.currency if site.money else ""
    values = {"name": first.name, "currency": currency}
    if first.ranked:
        text = gettext_noop(
            "%(name)s is the cheapest system that meets the reliability target: %(annual_cost)s a "
            "year, or %(unit_cost)s."
        )
        if first.unit_cost is None:
            text = gettext_noop(
                "%(name)s is the cheapest system that meets the reliability target: "
                "%(annual_cost)s a year."
            )
        elif _preferred(site, systems):
            text = gettext_noop(
                "%(name)s is recommended, at %(annual_cost)s a year, or %(unit_cost)s."
            )
        costs = {"annual_cost": first.annual_cost, "unit_cost": first.unit_cost}
        yield Message("cheapest", text, values | costs)
        yield from _margin(site, systems, currency)
    elif first.costs:
        text = gettext_noop("No system meets the reliability target. %(name)s comes closest.")
        yield Message("none-ranked", text, values)
        yield from first.reasons
    else:
        yield Message("none-ranked", gettext_noop("No system can be ranked yet."))
    if uncosted := [system.name for system in systems if _lacks_input(system)]:
        text = gettext_noop(
            "These pumps were not compared, because a price or another input is missing: %(names)s."
        )
        yield Message("uncosted", text, {"names": ", ".join(uncosted)})
    if not site.has_wind:
        yield NO_WIND


def _lacks_input(system: SystemResult) -> bool:
    lacking = {*eligibility.LACKING_INPUTS, "no-size", "quote-outdated", "no-tank-price"}
    codes = [reason.code for reason in system.reasons[: 1 if system.costs else None]]
    lacks = bool(codes) and NO_WIND.code not in codes and set(codes) <= lacking
    return lacks and len(system.pumps) == 1


def _preferred(site: SiteDescription, systems: Sequence[SystemResult]) -> bool:
    """Whether the first is recommended over a slightly cheaper one, for having fewer pumps."""
    costs = [ranked_cost(s, demand_is_well_yield(site)) for s in systems[:2] if s.ranked]
    return costs[0] > costs[-1]


def _margin(
    site: SiteDescription, systems: Sequence[SystemResult], currency: str
) -> Iterator[Message]:
    best, *others = (system for system in systems if system.ranked)
    if not others:
        if not any(map(_lacks_input, systems)) and len(systems) > 1:
            yield Message(
                "only-option", gettext_noop("No other system meets the reliability target.")
            )
        return
    second, by_unit_cost = others[0], demand_is_well_yield(site)
    ours, theirs = ranked_cost(best, by_unit_cost), ranked_cost(second, by_unit_cost)
    values = {"name": second.name, "currency": currency, "annual_cost": second.annual_cost}
    if too_close(ours, theirs):
        text = gettext_noop(
            "The runner-up is %(name)s, at %(annual_cost)s a year. The two costs are within "
            "%(close_percent)s of each other, which is too close to say which system is cheaper."
        )
        yield Message("too-close", text, values | {"close_percent": TOO_CLOSE_PERCENT})
        if pump_count(best) < pump_count(second):
            text = gettext_noop("The system with fewer pumps is preferred.")
            yield Message("fewer-pumps", text)
    elif by_unit_cost:
        text = gettext_noop("The runner-up is %(name)s, at %(unit_cost)s.")
        yield Message("margin", text, values | {"unit_cost": second.unit_cost})
    else:
        text = gettext_noop(
            "The runner-up is %(name)s, at %(annual_cost)s a year. The recommended system costs "
            "%(saving_percent)s less."
        )
        yield Message("margin", text, values | {"saving_percent": 100 * (1 - ours / theirs)})


def system_notes(plan: UnsizedSystem, layout: Layout, design: Designs) -> Iterator[Message]:
    for each, pump, size in zip(plan.equipment, layout.pumps, design.sizes, strict=True):
        yield from each.notes
        for note in pump.cautions(size):
            # A pump doesn't know its option's name, so its cautions leave a place for it.
            named = {"name": each.name} if "%(name)s" in note.text else {}
            yield Message(note.code, note.text, named | note.values)
        if each.option.owned and each.option.remaining_life_years is None:
            text = gettext_noop(
                "The remaining service life of %(name)s is not entered, so half of its full "
                "service life is assumed."
            )
            yield Message("half-life", text, {"name": each.name})
    yield from pair_notes(plan, layout, design)
    if layout.weather_pumps and design.sizes[0].count[0] > 1:
        text = gettext_noop(
            "Several wind pumps need a wide well or one well each. That cost is not included. The "
            "pumps are assumed to share the yield of one well, and to be repaired at the same "
            "time."
        )
        yield Message("several-mills", text)
    if (
        layout.dispatched
        and design.tank_m3[0] < _LEAST_BUFFER_DAYS * layout.dispatched.needs.highest_m3_per_day
    ):
        text = gettext_noop(
            "With so little storage, %(name)s must run whenever people draw water. If that is not "
            "possible, set a minimum storage."
        )
        yield Message("no-buffer", text, {"name": plan.equipment[-1].name})
    for part in bought_once(plan):
        text = gettext_noop("“%(name)s” serves both pumps, so its cost is counted once.")
        yield Message("bought-once", text, {"name": part.name})


def doubts(
    site: SiteDescription, equipment: Sequence[Equipment], systems: Sequence[SystemResult]
) -> Iterator[Message]:
    pumps = {pump.option: pump for system in systems if system.ranked for pump in system.pumps}
    options = [each.option for each in equipment if each.name in pumps]
    if any(o.estimated or any(part.estimated for part in o.component) for o in options):
        yield ESTIMATED_PRICES
    yield from site_doubts(site)
    yield from _hub_doubts(site, equipment, systems)
    if never := _some_but_not_all({n: not p.downtime_days_per_year for n, p in pumps.items()}):
        text = gettext_noop(
            "These pumps are assumed never to break down, although the others do: %(names)s. "
            "Enter the days that a repair takes, so that all pumps are compared equally."
        )
        yield Message("unequal-repairs", text, {"names": never})
    if unattended := _some_but_not_all({o.name: not o.operation_per_year for o in options}):
        text = gettext_noop(
            "These pumps have no cost for an attendant, although the others do: %(names)s."
        )
        yield Message("unequal-attendance", text, {"names": unattended})


def _hub_doubts(
    site: SiteDescription, equipment: Sequence[Equipment], systems: Sequence[SystemResult]
) -> list[Message]:
    """Return the warning for the first doubtful hub wind, even of a system that lost.

    The doubtful wind may be the reason why it lost.
    """
    chosen = [pump.hub_height_m for system in systems for pump in system.pumps]
    stated = [e.site.wind_pump.hub_height_m for e in equipment if e.option.technology == "wind"]
    hubs_m = [hub_m for hub_m in chosen if hub_m] or (stated if site.has_wind else [])
    return [doubt for hub_m in hubs_m for doubt in hub_wind_warnings(site.wind, hub_m)][:1]


def _some_but_not_all(flags: dict[str, bool]) -> str:
    return "" if all(flags.values()) else ", ".join(name for name, flag in flags.items() if flag)


def method(
    site: SiteDescription, weather: Weather, systems: Sequence[SystemResult]
) -> Iterator[Message]:
    simulated = {t for system in systems if system.costs for t in system.technologies}
    if site.has_wind:
        yield from weather.hours.basis.messages
    if weather.sunshine and "solar" in simulated:
        yield weather.sunshine.source
        if any(o.technology == "solar" and not o.subsystem_efficiency for o in site.option):
            yield from array.assumptions(site.sun)
    if demand_is_well_yield(site):
        text = gettext_noop(
            "No limit is set on the unmet demand, so the systems keep the handbook's sizes and "
            "are ranked by their cost of water."
        )
        yield Message("by-unit-cost", text)
    if any(technology in simulated for technology in ANIMAL_POWERED):
        yield Message(
            "animals-fed",
            gettext_noop("The cost of an animal is counted for every day of the year."),
        )
    compared = {name for system in systems if system.ranked for name in system.options}
    sourced = [o for o in site.option if o.repairs_source and o.name in compared]
    for source in dict.fromkeys(option.repairs_source for option in sourced):
        text = gettext_noop("Breakdowns and maintenance of %(names)s: %(source)s")
        names = ", ".join(option.name for option in sourced if option.repairs_source == source)
        yield Message("repairs-source", text, {"names": names, "source": source})
    if any(line.owned for s in systems if s.costs for line in s.costs.components):
        text = gettext_noop(
            "For equipment that is already owned, the costs are its repair now and its "
            "replacement at the end of its service life. They are spread over %(planning_years)s."
        )
        yield Message("owned", text, {"planning_years": PLANNING_YEARS})
