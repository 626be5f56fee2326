"""The template tags that show a site's pumps and costs on site and project pages."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django import template
from django.utils.translation import gettext as _

from common.engine.messages import InputError, Problem
from common.text import quantities
from common.text.digits import significant
from economics.engine.appraisal import OptionResult
from economics.engine.description import Component, Option
from economics.engine.priced_by import energy_quantity, rate_quantity, size_quantity
from economics.models import ProjectPrices
from economics.prices.items import BASES, technology_names
from economics.prices.shipped import reference_in_words
from economics.studies.interest_job import InterestSweep
from economics.systems.answer import cost_charts
from economics.systems.headline import sizes_text
from economics.systems.inputs.describing import describe, pricing_for
from economics.systems.results import StoredResult, stored_result
from projects.models import Job, Project, Result, Scenario
from sizing.engine.pump_choice import ANIMAL_POWERED

register = template.Library()
register.filter(sizes_text)

register.simple_tag(cost_charts.breakdown_chart)
register.simple_tag(cost_charts.break_even_charts)
register.simple_tag(cost_charts.wind_speed_chart)
register.simple_tag(cost_charts.interest_chart)
register.simple_tag(stored_result)
register.filter(reference_in_words)
register.filter(energy_quantity)


@register.filter
def as_shown(result: Result) -> StoredResult:
    return StoredResult.of(result)


@register.filter
def quoted_size(size: float, technology: str) -> str:
    return quantities.quantity(size_quantity(technology), size)


@register.simple_tag
def in_book_money(scenario: Scenario, result: Result) -> bool:
    money = {"currency": result.currency, "price_year": result.price_year}
    return pricing_for(scenario, {"money": money}).same_money


@register.simple_tag
def missing_inputs(scenario: Scenario) -> dict[str, Any]:
    """Return the tables that an incomplete scenario lacks, and its other problems."""
    problems: tuple[Problem, ...] = ()
    try:
        describe(scenario)
    except InputError as error:
        problems = error.problems
    return {
        "tables": {path.partition(".")[0] for problem in problems for path in problem.paths},
        "others": [p.message for p in problems if p.paths[:1] not in (("water",), ("wind",))],
    }


@register.filter
def awaits_job(scenario: Scenario | None, jobs: Iterable[Job] | None = None) -> bool:
    """Return whether a complete scenario is waiting for a batch job to give it a result."""
    if not scenario or scenario.result_id:
        return False
    if jobs is None:
        on_sites = scenario.site.project.jobs.filter(kind__startswith=Job.ON_SITES)
        jobs = on_sites.defer("parameters").active()
    return any(job.active for job in jobs) and not any(missing_inputs(scenario).values())


@dataclass(frozen=True)
class OptionLine:
    """One option's inputs, result and rank, for a table of options."""

    inputs: Option
    result: OptionResult
    rank: int | None
    url: str

    @property
    def components(self) -> list[tuple[Component, Any]]:
        costs = self.result.costs.components if self.result.costs else ()
        return list(zip(self.inputs.component, costs, strict=False))


@register.simple_tag
def option_lines(
    shown: StoredResult, scenario: Scenario | None = None, by_rank: bool = True
) -> list[OptionLine]:
    """Return the options with the cheapest first, or in the site's order."""
    rows = scenario.options.filter(deleted_at=None) if scenario else ()
    urls = {row.name: row.get_absolute_url() for row in rows}
    appraisal = shown.findings.appraisal
    ranks = {option.name: rank for rank, option in enumerate(appraisal.ranking, 1)}
    lines = [
        OptionLine(inputs, result, ranks.get(result.name), urls.get(result.name, ""))
        for inputs, result in zip(shown.site.option, appraisal.options, strict=True)
    ]
    return sorted(lines, key=lambda line: line.rank or len(lines) + 1) if by_rank else lines


@register.filter
def size(result: OptionResult) -> str:
    duty = result.duty
    if duty is None:
        return quantities.UNKNOWN
    if duty.mills > 1:
        return f"{duty.mills} × {quantities.quantity(duty.size_name, duty.size)}"
    if duty.size_name != "count":
        return quantities.quantity(duty.size_name, duty.size)
    if result.technology in ANIMAL_POWERED:
        return _("Animals: %(count)d") % {"count": duty.size}
    return _("Pumps: %(count)d, people: %(people)d") % {"count": duty.size, "people": duty.workers}


@register.simple_tag
def rate_for(basis: str | None, rate: float, currency: str) -> str:
    """Format a component's unit rate with enough digits for a line of working."""
    name = rate_quantity(basis)
    return f"{_five_digits(name, rate)}\u00a0{quantities.symbol(name, currency) or currency}"


@register.filter
def charged(size: float, basis: str) -> str:
    """Format the quantity that a unit rate is multiplied by."""
    return quantities.with_unit(basis, _five_digits(basis, size))


def _five_digits(name: str, value: float) -> str:
    return significant(quantities.shown(name, value), 5)


@register.filter
def three_digits(value: float | None) -> str:
    return quantities.UNKNOWN if value is None else significant(value, 3)


@register.filter
def basis_label(per: str) -> Any:
    return BASES.get(per, "")


register.simple_tag(technology_names, name="standard_options")


@register.simple_tag
def pinned_version(project: Project) -> Any:
    return ProjectPrices.of(project).book_version


@register.simple_tag
def last_interest_sweep(scenario: Scenario) -> Job | None:
    return scenario.jobs.filter(kind=InterestSweep.name).first()
