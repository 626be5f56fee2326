"""What the pages of the money questions and the ranking show beside their answers."""

from decimal import Decimal
from typing import Any

from django import template
from django.db import models
from django.utils import formats
from django.utils.translation import gettext as _

from economics.engine.conclusions import conclude, year_spans
from economics.engine.ranking.analysis import OtherMethod, RankingAnswer
from economics.finance_charts import electricity, farm, lifecycle, ranking
from economics.hourly import charts as hourly_charts
from economics.models.finance import AnalysisTable, ListRow, RankingCriterion
from economics.models.finance.ranking import DIRECTIONS, NORMALISATIONS, WEIGHTINGS, criterion_label
from economics.results import Shown
from economics.views.finance.analyses import ANALYSES, Analysis
from projects import quantities
from projects.engine.units import unit_of, with_symbol
from projects.models import Scenario
from projects.models.inputs import InputRow

register = template.Library()

register.filter(criterion_label)
register.filter(year_spans)
register.simple_tag(electricity.owner_cash_chart)
register.simple_tag(electricity.savings_chart)
register.simple_tag(electricity.turbine_output_chart)
register.simple_tag(farm.cash_flow_chart)
register.simple_tag(farm.running_total_chart)
register.simple_tag(farm.tariff_chart)
register.simple_tag(hourly_charts.unmet_by_month_chart)
register.simple_tag(hourly_charts.unmet_by_year_chart)
register.simple_tag(lifecycle.methods_chart)
register.simple_tag(lifecycle.present_cost_chart)
register.simple_tag(ranking.score_chart)


def _exact(value: float | Decimal) -> str:
    """With every digit that was typed: a loan at 12.5% isn't one at 12%."""
    digits = format(Decimal(str(value)).normalize(), "f")
    return formats.number_format(digits, force_grouping=True).replace("-", "−")


@register.filter
def rounded(value: float | None, decimals: int = 1) -> str:
    if value is None:
        return quantities.UNKNOWN
    digits = f"{round(value, decimals) + 0.0:.{decimals}f}"
    return formats.number_format(digits, force_grouping=True).replace("-", "−")


@register.filter
def rate(percent: float | None) -> str:
    return quantities.UNKNOWN if percent is None else f"{_exact(round(percent, 2))}%"


@register.filter
def share_as_rate(share: float) -> str:
    return rate(100 * share)


@register.filter
def minus(value: float, other: float) -> float:
    return value - other


@register.filter
def any_have(rows: list[Any], name: str) -> bool:
    """Whether a column would hold anything."""
    return any(getattr(row, name) for row in rows)


def _input_text(row: InputRow, field: Any, currency: str) -> str:
    """An input as it was given, or nothing if it was left out."""
    value = getattr(row, field.name)
    if isinstance(row, RankingCriterion) and field.name == "name":
        return str(row)
    if value is None or value == "" or value is False:
        return ""
    if value is True:
        return _("Yes")
    if field.choices:
        return str(getattr(row, f"get_{field.name}_display")())
    if isinstance(field, models.DecimalField):
        return f"{_exact(value)}\u00a0{currency}"
    if isinstance(value, list):
        return "; ".join(f"{_exact(speed)} m/s: {_exact(power)} kW" for speed, power in value)
    if isinstance(value, int | float):
        return with_symbol(_exact(value), unit_of(field.name).symbol)
    return str(value)


def _input_fields(model: type[InputRow]) -> list[Any]:
    return [f for f in model._meta.concrete_fields if f.name in model.PART.model_fields]


@register.simple_tag
def given_inputs(table: AnalysisTable, currency: str) -> list[tuple[str, str]]:
    lines = [(f.verbose_name, _input_text(table, f, currency)) for f in _input_fields(type(table))]
    return [(label, text) for label, text in lines if text]


@register.simple_tag
def given_rows(listing: Any, scenario: Scenario, currency: str) -> dict[str, Any]:
    return _as_columns(listing.model, list(listing.model.listed(scenario)), currency)


def _as_columns(model: type[ListRow], rows: list[Any], currency: str) -> dict[str, Any]:
    """A list's rows as a table, without the columns that none of them fills."""
    columns = {}
    for field in _input_fields(model):
        texts = [_input_text(row, field, currency) for row in rows]
        if field.name == "option":
            texts = [text or _("Every pump") for text in texts]
        if any(texts):
            columns[field.verbose_name] = texts
    lines = list(zip(rows, zip(*columns.values(), strict=True), strict=True))
    return {"key": model.KEY, "headings": list(columns), "lines": lines}


@register.simple_tag
def stored_answers(shown: Shown) -> list[dict[str, Any]]:
    """Each analysis that a result holds, with its conclusions or the reason that it has none."""
    answers, lines = shown.findings.answers, list[dict[str, Any]]()
    for analysis in ANALYSES:
        if found := getattr(answers, analysis.key):
            lines.append(
                {"analysis": analysis, "words": conclude(analysis.key, found, shown.currency)}
            )
        elif reason := answers.failures.get(analysis.key):
            lines.append({"analysis": analysis, "reason": reason})
    return lines


@register.simple_tag
def stored_inputs(analysis: Analysis, shown: Shown) -> dict[str, Any]:
    """An analysis's inputs as its snapshot has them, whatever has been typed since."""
    part, lists = getattr(shown.site, analysis.key), []
    for listing in analysis.listings:
        model = listing.model
        if rows := [model.unsaved(entry) for entry in getattr(part, model.KEY)]:
            lists.append((listing.title, _as_columns(model, rows, shown.currency)))
    table = analysis.model(**analysis.model.values_from(part))
    return {"given": given_inputs(table, shown.currency), "lists": lists}


_COSTS = ("unit-cost", "cost-per-ha", "capital-cost", "cost-per-hp-hour")
_QUANTITIES = {
    "capacity": "m3_per_day",
    "power-efficiency": "percent",
    "application-efficiency": "percent",
}


@register.filter
def criterion_unit(name: str, currency: str) -> str:
    return currency if name in _COSTS else quantities.symbol(_QUANTITIES.get(name, ""))


def _criterion_value(name: str, value: float, currency: str) -> str:
    if name == "unit-cost":
        return quantities.money_per("m3", value, currency)
    if name in _COSTS:
        return quantities.money(value, currency)
    if name in _QUANTITIES:
        return quantities.quantity(_QUANTITIES[name], value)
    return _exact(float(f"{value:.3g}"))


@register.simple_tag
def payoff_lines(found: RankingAnswer, currency: str) -> list[dict[str, Any]]:
    """A line for each criterion, with each option's value and normalised score."""
    return [
        {
            "criterion": criterion,
            "goal": DIRECTIONS[criterion.direction],
            "cells": [
                (_criterion_value(criterion.name, o.values[index], currency), o.normalised[index])
                for o in found.options
            ],
        }
        for index, criterion in enumerate(found.criteria)
    ]


@register.simple_tag
def method_line(method: OtherMethod) -> dict[str, Any]:
    return {
        "normalisation": NORMALISATIONS[method.normalisation],
        "weighting": WEIGHTINGS[method.weighting],
        "first": ", ".join(name for name, place in method.places.items() if place == 1),
    }
