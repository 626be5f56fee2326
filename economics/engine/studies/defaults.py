"""The inputs that a study varies unless told otherwise. The ranges are model-estimated."""

import math
from collections.abc import Callable, Iterator

from economics.engine.appraisal import Appraisal
from economics.engine.description import SiteDescription
from economics.engine.studies.keys import Key, find_key
from economics.engine.studies.plan import Span
from economics.engine.studies.variables import Variable
from economics.engine.systems.results import Recommendation
from economics.engine.verdict import ENOUGH_WIND_YEARS
from sizing.engine import modelled_wind

WIND = "wind.monthly_mean_m_s.mean"
USUAL_FACTORS = (0.7, 1.3)
_RIVALS = 2


def usual_spans(site: SiteDescription, appraisal: Appraisal) -> list[Span]:
    """Return the default inputs to vary: the wind, the site, money and the close rivals.

    The wind comes first, because the output is proportional to its cube.
    """
    costed = [o for o in appraisal.options if o.unit_cost is not None and o is not appraisal.wind]
    rivals = sorted(costed, key=lambda o: (not o.ranked, o.unit_cost))[:_RIVALS]
    numbers = [appraisal.options.index(o) for o in (appraisal.wind, *rivals) if o]
    return spans_of(site, lambda key: Variable.of(site, appraisal, key), numbers)


def leading_options(site: SiteDescription, answer: Recommendation) -> list[int]:
    """Return the indices of the wind pump, the answer's pumps and their closest rivals."""
    systems = [s for s in (answer.wind, answer.answer, *answer.systems) if s and s.costs]
    names = list(dict.fromkeys(name for system in systems for name in system.options))
    return [[option.name for option in site.option].index(name) for name in names[: 1 + _RIVALS]]


def spans_of(
    site: SiteDescription, variable_of: Callable[[Key], Variable], options: list[int]
) -> list[Span]:
    spans = []
    for key, low, high in _ranges(site, options):
        variable = variable_of(find_key(site, key))
        if variable.base and variable.can_vary:
            spans.append(span_around(variable, low, high))
    return [span for span in spans if span.low < span.high]


def span_around(variable: Variable, *factors: float) -> Span:
    """Return a range around today's value, rounded to three digits and within limits."""
    limits, base = variable.key.limits, variable.base or 0
    ends = [float(f"{base * factor:.3g}") for factor in factors or USUAL_FACTORS]
    low, high = max(min(ends), limits.low), min(max(ends), limits.high)
    if limits.whole:
        low, high = math.floor(low), math.ceil(high)
    return Span(key=str(variable.key), low=low, high=high, likeliest=base, whole=limits.whole)


def _ranges(site: SiteDescription, options: list[int]) -> Iterator[tuple[str, float, float]]:
    well_measured = (site.wind.measured_years or 0) >= ENOUGH_WIND_YEARS
    if site.has_wind and (site.option or not site.electricity or site.electricity.power_curve):
        measured = (0.9, 1.1) if well_measured else (0.8, 1.2)
        yield WIND, *(modelled_wind.FACTORS if site.wind.modelled else measured)
    if site.option or not site.electricity:
        yield "water.demand_m3_per_day.mean", 0.8, 1.2
        level = "pumping_height_m" if site.water.pumping_height_m else "static_level_m"
        yield f"water.{level}.mean", 0.9, 1.2
    if site.money:
        yield "money.real_interest_percent", 0.6, 1.4
    yield from _option_ranges(site, options)
    if site.electricity:
        yield "electricity.output_kwh", 0.7, 1.3
        yield "electricity.investment", 0.85, 1.3
        yield "electricity.retail_price", 0.8, 1.5


def _option_ranges(site: SiteDescription, options: list[int]) -> Iterator[tuple[str, float, float]]:
    for number in options:
        option, key = site.option[number], f"option.{number + 1}"
        yield f"{key}.investment", 0.85, 1.3
        if option.technology == "wind" and number == options[0]:
            yield f"{key}.component.1.life_years", 0.6, 1.2
        if option.fuel_price:
            yield f"{key}.fuel_price", 0.8, 1.5
        if option.labour_per_day:
            yield f"{key}.labour_per_day", 0.7, 1.3
