"""The costs of a site's options at other sizes than their own."""

from collections.abc import Iterator, Sequence

from common.engine.messages import InputError, Message, Problem, gettext_noop, refusal
from common.engine.validation import validate
from economics.engine import eligibility
from economics.engine.costs import Costs, annual_costs
from economics.engine.description import Component, Option, SiteDescription
from economics.engine.monthly_parts import with_parts
from sizing.engine.design import Design
from sizing.engine.duty import Duty
from sizing.engine.pump_choice import MILL_SIZES
from windwell.legacy.request import Rates, Request

_NO_RATE = {
    "rotor_m2": gettext_noop(
        "“%(name)s” needs a rate for the rotor's area before it can be sized."
    ),
    "peak_wp": gettext_noop("“%(name)s” needs a rate for each peak watt before it can be sized."),
    "tank_m3": gettext_noop(
        "“%(name)s” needs a rate for the tank's volume before it can be sized."
    ),
}
_SIZE_FREE = ("pipe_m", "grid_km")
_OF_ONE_DESIGN = {
    *(*MILL_SIZES, "wind_pump_type", "hub_height_m", "count", "max_count"),
    *("peak_wp", "tank_m3", "owned", "repair_cost", "remaining_life_years"),
}


def find_option(site: SiteDescription, technologies: Sequence[str], name: str | None) -> Option:
    """Return the named option, or else the first available one, among these technologies."""
    for option in site.option:
        if option.technology in technologies and (
            option.name == name if name else option.available
        ):
            return option
    text = gettext_noop("The site has no available option among: %(kinds)s.")
    if name:
        text = gettext_noop("The site has no option called “%(name)s” among: %(kinds)s.")
    raise refusal("no-option", text, "option", name=name or "", kinds=", ".join(technologies))


def wind_option(site: SiteDescription, request: Request) -> Option:
    if site.money is None:
        raise refusal("missing", gettext_noop("A search needs an interest rate."), "money")
    if request.rates is None:
        return resizable(find_option(site, ["wind"], request.option), "rotor_m2", "tank_m3")
    if request.option:
        return _at_rates(find_option(site, ["wind"], request.option).name, request.rates)
    names = (option.name for option in site.option if option.technology == "wind")
    return _at_rates(next(names, "Wind pump"), request.rates)


def _at_rates(name: str, rates: Rates) -> Option:
    life = rates.life_years
    rotor = Component(name="Rotor", rate=rates.rotor_price_per_m2, per="rotor_m2", life_years=life)
    tank = Component(name="Tank", rate=rates.tank_price_per_m3, per="tank_m3", life_years=life)
    return Option(name=name, technology="wind", component=(rotor, tank))


def resizable(option: Option, *bases: str) -> Option:
    """Return the option, after checking that it is priced and has a rate for each size."""
    faults = [
        *eligibility.missing_equipment_inputs(option, Duty("", 0, 0, (), 0)),
        *eligibility.missing_running_prices(option),
    ]
    problems = [Problem(fault, (option.name,)) for fault in faults]
    rated = {component.per for component in option.component if component.rate}
    if lacking := [basis for basis in bases if basis not in rated]:
        values = {"name": option.name}
        problems += [Problem(Message("no-rate", _NO_RATE[basis], values)) for basis in lacking]
        text = gettext_noop("“%(name)s” is a quote, which is valid for only one size.")
        problems += [Problem(Message("quoted", text, {"name": c.name})) for c in _quotes(option)]
    if problems:
        raise InputError(*problems)
    return option


def _quotes(option: Option) -> list[Component]:
    return [c for c in option.component if c.investment is not None and c.per not in _SIZE_FREE]


def held_quotes(option: Option) -> Iterator[Message]:
    text = gettext_noop("“%(name)s” is a quote, and its price was used for every size.")
    for component in _quotes(option):
        yield Message("quote-held", text, {"name": component.name})


def without_sizes(option: Option) -> Option:
    """Return the option as new equipment, which takes its windmill from `[wind_pump]`."""
    kept = option.model_dump(exclude_unset=True, exclude=_OF_ONE_DESIGN)
    return validate(Option, kept)


def at_any_size(option: Option) -> Option:
    """Return the option with no fixed sizes, and with each quote as a lump sum for any size."""
    free, quotes = dict.fromkeys(("per", "quoted_size", "quoted_tank_m3")), _quotes(option)
    parts = tuple(c.model_copy(update=free) if c in quotes else c for c in option.component)
    return without_sizes(option).model_copy(update={"component": parts, "available": True})


def with_taller_tower(option: Option, price: float) -> Option:
    """Return the option with the price of added tower height, which lasts as long as the rotor."""
    if price <= 0:
        return option
    rotor = next(c for c in option.component if c.per == "rotor_m2" and c.rate)
    lives = rotor.model_dump(include={"life_years", "life_hours"}, exclude_none=True)
    tower = Component(name="Taller tower", fixed=price, rate=0, per="rotor_m2", **lives)
    return option.model_copy(update={"component": (*option.component, tower)})


def beside(option: Option, wind: Option) -> Option:
    """Return the option as a second pump that shares the wind pump's tank, pipe and attendant."""
    own = tuple(c for c in option.component if c.per not in ("tank_m3", "pipe_m"))
    operation = max(0, (option.operation_per_year or 0) - (wind.operation_per_year or 0))
    return option.model_copy(update={"component": own, "operation_per_year": operation})


def costs_of(site: SiteDescription, design: Design, option: Option, duty: Duty) -> Costs:
    assert site.money is not None
    rate = site.money.real_rate
    duty = with_parts(site, option, duty)
    return annual_costs(option, duty, design.pipe.length_m, rate, option.fuel_price or 0)
