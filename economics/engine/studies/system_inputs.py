"""The inputs of a study of systems: their values in the answer, and what each affects."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from economics.engine.appraisal import Appraisal
from economics.engine.description import Option, SiteDescription
from economics.engine.studies.keys import Key, value_at
from economics.engine.studies.outputs import Output, options_of, system_code
from economics.engine.studies.variables import Variable
from economics.engine.systems.equipment import Equipment
from economics.engine.systems.plans import mixes
from economics.engine.systems.results import Recommendation, SystemResult
from sizing.engine.pump_choice import MILL_SIZES

SIZES = (*MILL_SIZES, "peak_wp", "rated_kw", "count", "start_level_percent", "stop_level_percent")
_OF_EACH = ("unit_cost", "annual_cost", "investment", "unmet_percent", "ranked")
_NOT_READ = ("farm", "tariff", "lifecycle", "electricity", "ranking", "catalogue", "scheme")
_PRICES = ("investment", "rate", "fuel_price", "labour_per_day")
"""Setting one of these for the first time changes which sizes are fixed, or what is ruled out."""
_OTHER_COSTS = ("operation_per_year", "repair_cost", "remaining_life_years")


@dataclass(frozen=True)
class SystemVariable(Variable):
    """An input that a study of systems varies."""

    only_costs: bool = False

    @property
    def physical(self) -> bool:
        return not self.only_costs

    def moves(self, site: SiteDescription, number: int) -> bool:
        """Return whether the input can affect a system that has this option."""
        path = self.key.path
        if path[0] == "option":
            return path[1] == number or site.option[int(path[1])].owned
        if path[:2] == ("wind", "monthly_mean_m_s"):
            return site.option[number].technology == "wind"
        return True

    def sets(self, option: Option, number: int) -> bool:
        """Return whether the input is the option's own key, or one from `[wind_pump]`."""
        shared = self.key.table == ("wind_pump",) and option.technology == "wind"
        own = self.key.path[:2] == ("option", number)
        return own or (shared and getattr(option, self.key.name, None) is None)


def system_variable(
    site: SiteDescription, answer: Recommendation, appraisal: Appraisal, key: Key
) -> SystemVariable:
    variable = SystemVariable(**vars(Variable.of(site, appraisal, key)))
    variable = replace(variable, used=_is_read(site, key), only_costs=_only_costs(site, key))
    if key.is_capital_cost or value_at(site, key.path) is None:
        return replace(variable, base=_today(site, answer, key, variable.base))
    return variable


def _today(
    site: SiteDescription, answer: Recommendation, key: Key, usual: float | None
) -> float | None:
    """Return an input's current value.

    A size or investment that the site does not state comes from the answer for that pump alone.
    """
    if key.path[0] not in ("option", "wind_pump"):
        return answer.target.max_unmet_percent if key.name == "max_unmet_percent" else usual
    if key.name == "subsystem_efficiency":
        # Left out, a curve gives the flow, and no one efficiency stands for that.
        return None
    if key.name not in (*SIZES, "tank_m3", "investment"):
        return usual
    own = key.path[0] == "option"
    alone = answer.system(value_at(site, key.path[:2]).name) if own else answer.wind
    if alone is None or alone.costs is None:
        return None
    if key.is_capital_cost:
        return alone.costs.investment
    if key.name == "investment":
        # A quote in place of a rate would hold the pump at another size.
        return None
    return alone.tank_m3 if key.name == "tank_m3" else getattr(alone.pumps[0], key.name)


def _is_read(site: SiteDescription, key: Key) -> bool:
    if key.path[0] == "siting":
        return site.has_wind and bool(site.siting.obstacle)
    wind = key.path[0] in ("wind", "wind_pump") and key.name != "tank_m3"
    return key.path[0] not in _NOT_READ and (site.has_wind or not wind)


def _only_costs(site: SiteDescription, key: Key) -> bool:
    if key.path[0] == "money" or key.is_capital_cost or key.name.endswith(_OTHER_COSTS):
        return True
    if key.path[0] == "option" and key.name in _PRICES:
        return value_at(site, key.path) is not None
    return key.path[2:3] == ("component",) and not key.name.startswith("quoted_")


def system_codes(site: SiteDescription) -> list[int]:
    """Return the code of every system that the options can form, even if ruled out today."""
    numbers = {option.name: number for number, option in enumerate(site.option)}
    equipment = [Equipment.of(site, option) for option in site.option if option.available]
    return [system_code([numbers[each.name] for each in mix]) for mix in mixes(equipment)]


def code_of(site: SiteDescription, system: SystemResult) -> int:
    names = [option.name for option in site.option]
    return system_code([names.index(name) for name in system.options])


def system_outputs(site: SiteDescription) -> Iterator[Output]:
    yield from (Output("cheapest"), Output("lowest_unit_cost"))
    codes = system_codes(site)
    yield from (Output(name, code) for name in _OF_EACH for code in codes)
    if any(site.option[options_of(code)[0]].technology == "wind" for code in codes):
        yield Output("rotor_diameter_m")
