"""The results that a study can report, each of which is a number at every point."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from common.engine.messages import gettext_noop
from economics.engine.answers import answer
from economics.engine.appraisal import Appraisal
from economics.engine.breakeven import engines_against_wind
from economics.engine.description import SiteDescription
from economics.engine.systems.plans import JOINER
from sizing.engine.pump_choice import ENGINES

NO_OPTION = -1
"""The value of a result that names an option, when no option meets the requirements."""
_SECOND = 100
CORE, BREAK_EVEN = "core", "break_even"
_TABLES = ("lifecycle", "tariff", "farm", "ranking", "electricity")


@dataclass(frozen=True)
class Measure:
    """The definition of one kind of result: its label, its unit and how to read it."""

    label: str
    unit: str
    """A name that ends in its unit, or `money`, `money/UNIT`, `money/energy`, or `option`."""
    read: Callable[[Any], Any]
    group: str = CORE
    of_each_option: bool = False
    only_for: tuple[str, ...] = ()


def _first(options: list[Any]) -> str | None:
    return options[0].name if options else None


def _site(label: str, unit: str, read: Any, group: str = CORE) -> Measure:
    return Measure(label, unit, attrgetter(read) if isinstance(read, str) else read, group)


def _each(label: str, unit: str, read: Any, group: str = CORE, only: Any = ()) -> Measure:
    return Measure(label, unit, _site(label, unit, read).read, group, True, only)


def _of_mill(name: str) -> Any:
    return lambda appraisal: attrgetter(name)(appraisal) if appraisal.design.has_mill else None


def _volume(engine: Any) -> float | None:
    price = engine.option.fuel_price
    return None if price is None else engine.volume_at(price)


_ = gettext_noop
MEASURES = {
    "cheapest": _site(_("Cheapest option"), "option", lambda a: _first(a.ranking)),
    "lowest_unit_cost": _site(
        _("Cost of water from the cheapest option"),
        "money/m3",
        lambda a: a.ranking[0].unit_cost if a.ranking else None,
    ),
    "unit_cost": _each(_("Cost of water"), "money/m3", "unit_cost"),
    "annual_cost": _each(_("Annual cost"), "money", "annual_cost"),
    "investment": _each(_("Investment"), "money", lambda o: o.costs and o.costs.investment),
    "unmet_percent": _each(_("Unmet demand"), "percent", "unmet_percent"),
    "ranked": _each(_("Meets the requirements (1 means yes)"), "", "ranked"),
    "break_even_energy_price": _each(
        _("Break-even energy price"), "money/energy", "break_even_energy_price", only=ENGINES
    ),
    "rotor_diameter_m": _site(_("Rotor diameter"), "m", _of_mill("design.rotor_diameter_m")),
    "required_rotor_diameter_m": _site(
        _("Required rotor diameter"), "m", _of_mill("design.required_rotor_diameter_m")
    ),
    "hydraulic_power_w": _site(
        _("Hydraulic power in the design month"), "w", "design.critical.hydraulic_power_w"
    ),
    "delivered_m3": _site(_("Water from the wind pump"), "m3_per_year", _of_mill("delivered_m3")),
    "outdated_quotes": _site(
        _("Quotes for another size"), "", lambda a: sum(len(o.outdated_quotes) for o in a.options)
    ),
    "equal_volume_price": _each(
        _("Break-even energy price if both pumps meet the whole demand"),
        "money/energy",
        lambda pair: pair[0].price_at(pair[1]),
        BREAK_EVEN,
        ENGINES,
    ),
    "break_even_volume_m3": _each(
        _("Break-even volume"), "m3_per_year", lambda pair: _volume(pair[0]), BREAK_EVEN, ENGINES
    ),
    "life_cycle_cost": _each(_("Life-cycle cost"), "money", "life_cycle_cost", "lifecycle"),
    "life_cycle_unit_cost": _each(
        _("Life-cycle cost of water"), "money/m3", "unit_cost", "lifecycle"
    ),
    "tariff": _each(
        _("Tariff that covers the full cost"), "money/m3", "full.price_per_m3", "tariff"
    ),
    "upkeep_tariff": _each(
        _("Tariff that covers the running cost"), "money/m3", "upkeep.price_per_m3", "tariff"
    ),
    "household_bill": _each(
        _("A household's monthly bill"), "money", "full.per_household_per_month", "tariff"
    ),
    "farm_best": _site(_("Best option for the farm"), "option", "best", "farm"),
    "farm_annual_cost": _each(
        _("Farm's average annual cost"), "money", "average_annual_cost", "farm"
    ),
    "farm_net_benefit": _each(
        _("Farm's average annual net benefit"), "money", "average_annual_net_benefit", "farm"
    ),
    "farm_present_value": _each(
        _("Farm's net present value"),
        "money",
        lambda o: o.returns and o.returns.net_present_value,
        "farm",
    ),
    "farm_return_percent": _each(
        _("Farm's rate of return"),
        "percent",
        lambda o: o.returns and o.returns.internal_rate.rate_percent,
        "farm",
    ),
    "farm_pay_back_years": _each(
        _("Farm's payback period"),
        "years",
        lambda o: o.returns and o.returns.pay_back_years,
        "farm",
    ),
    "farm_short_years": _each(
        _("Years without enough cash"), "years", lambda o: len(o.short_years), "farm"
    ),
    "ranking_winner": _site(_("Best option on all criteria"), "option", "winner", "ranking"),
    "ranking_score": _each(_("Score on all criteria"), "", "score", "ranking"),
    "turbine_break_even_years": _site(
        _("Turbine's break-even period"), "years", "break_even_year", "electricity"
    ),
    "turbine_present_value": _site(
        _("Turbine's net present value"), "money", "net_present_value", "electricity"
    ),
    "turbine_levelised_cost": _site(
        _("Levelised cost, nominal"), "money/kwh", "levelised_cost_nominal", "electricity"
    ),
    "turbine_real_levelised_cost": _site(
        _("Levelised cost, real"), "money/kwh", "levelised_cost_real", "electricity"
    ),
    "turbine_break_even_investment": _site(
        _("Turbine's break-even investment"), "money", "break_even_investment", "electricity"
    ),
    "turbine_output_kwh": _site(_("Turbine's annual output"), "kwh", "output_kwh", "electricity"),
}
_NEED_OPTIONS = ("cheapest", "lowest_unit_cost", "outdated_quotes")


def system_code(options: Sequence[int]) -> int:
    """Encode a system's options as one number. A single pump's code is its index."""
    return options[0] + sum(_SECOND * (second + 1) for second in options[1:])


def options_of(code: int) -> tuple[int, ...]:
    second, first = divmod(code, _SECOND)
    return (first, second - 1) if second else (first,)


def system_name(site: SiteDescription, code: int) -> str:
    return JOINER.join(site.option[number].name for number in options_of(code))


@dataclass(frozen=True)
class Output:
    """One measure of the whole site, of one option, or of a system by its `system_code`."""

    name: str
    option: int | None = None

    def __str__(self) -> str:
        if self.option is None:
            return self.name
        return f"option.{'+'.join(str(n + 1) for n in options_of(self.option))}.{self.name}"

    @classmethod
    def parse(cls, key: str) -> "Output":
        *row, name = key.split(".")
        return cls(name, system_code([int(n) - 1 for n in row[1].split("+")]) if row else None)

    @property
    def measure(self) -> Measure:
        return MEASURES[self.name]

    @property
    def names_an_option(self) -> bool:
        return self.measure.unit == "option"


def site_outputs(site: SiteDescription) -> Iterator[Output]:
    """Yield every result that a study of this site can report."""
    has_wind = any(option.technology == "wind" for option in site.option)
    for name, measure in MEASURES.items():
        if measure.group in _TABLES and getattr(site, measure.group) is None:
            continue
        if measure.of_each_option:
            for number, option in enumerate(site.option):
                if not measure.only_for or (has_wind and option.technology in measure.only_for):
                    yield Output(name, number)
        elif site.option or name not in _NEED_OPTIONS:
            yield Output(name)


def measure_all(
    site: SiteDescription, appraisal: Appraisal, outputs: Iterable[Output]
) -> list[float]:
    """Return the value of each requested result, or NaN where it has none.

    A group of results that is not requested is not calculated.
    """
    names, values = [option.name for option in site.option], []
    sources: dict[str, tuple[Any, dict[str, Any]]] = {}
    for output in outputs:
        measure = MEASURES[output.name]
        if measure.group not in sources:
            sources[measure.group] = _source(site, appraisal, measure.group)
        whole, by_option = sources[measure.group]
        subject = whole if output.option is None else by_option.get(names[output.option])
        value = None if subject is None else measure.read(subject)
        if measure.unit == "option":
            value = NO_OPTION if value is None else names.index(value)
        values.append(math.nan if value is None else value)
    return values


def _source(site: SiteDescription, appraisal: Appraisal, group: str) -> tuple[Any, dict[str, Any]]:
    """Return the objects that a group of results is read from, for the site and by option."""
    if group == BREAK_EVEN:
        engines = engines_against_wind(site, appraisal)
        return None, {engine.option.name: (engine, appraisal.required_m3) for engine in engines}
    whole: Any = appraisal
    if group != CORE:
        alone = site.model_copy(update={table: None for table in _TABLES if table != group})
        whole = getattr(answer(alone, appraisal), group)
    return whole, {option.name: option for option in getattr(whole, "options", ())}
