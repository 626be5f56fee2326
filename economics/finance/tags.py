"""The template tags of the financial analyses and the ranking."""

from typing import Any

from django import template

from common.text import quantities
from common.text.default_names import named
from common.text.digits import exact, significant
from economics.engine.conclusions import conclude, year_spans
from economics.engine.ranking.analysis import OtherMethod, RankingAnswer
from economics.engine.ranking.inputs import scale_of
from economics.finance.charts import electricity, farm, lifecycle, ranking
from economics.finance.input_display import as_columns, given_inputs
from economics.finance.views.analyses import ANALYSES, Analysis
from economics.models.finance.ranking import DIRECTIONS, NORMALISATIONS, WEIGHTINGS, criterion_label
from economics.systems.reliability import charts as hourly_charts
from economics.systems.results import StoredResult
from projects.models import Scenario

register = template.Library()

register.filter(criterion_label)
register.filter(year_spans)
register.simple_tag(electricity.owner_cash_chart)
register.simple_tag(electricity.savings_chart)
register.simple_tag(electricity.turbine_output_chart)
register.simple_tag(farm.cash_flow_chart)
register.simple_tag(farm.running_total_chart)
register.simple_tag(farm.tariff_chart)
register.simple_tag(given_inputs)
register.simple_tag(hourly_charts.unmet_by_month_chart)
register.simple_tag(hourly_charts.unmet_by_year_chart)
register.simple_tag(lifecycle.methods_chart)
register.simple_tag(lifecycle.present_cost_chart)
register.simple_tag(ranking.score_chart)


@register.filter
def rounded(value: float | None, decimals: int = 1) -> str:
    return quantities.UNKNOWN if value is None else quantities.digits(value, decimals)


@register.filter
def rounded_percent(value: float) -> str:
    return quantities.with_unit("percent", quantities.percent_digits(value, 1))


@register.filter
def rounded_years(value: float) -> str:
    return quantities.with_unit("years", rounded(value, 2))


@register.filter
def rate(percent: float | None) -> str:
    if percent is None:
        return quantities.UNKNOWN
    return quantities.with_unit("percent", exact(round(percent, 2)))


@register.filter
def share_as_rate(share: float) -> str:
    return rate(100 * share)


@register.filter
def minus(value: float, other: float) -> float:
    return value - other


@register.filter
def any_have(rows: list[Any], name: str) -> bool:
    """Return whether any row has a value in this column."""
    return any(getattr(row, name) for row in rows)


@register.simple_tag
def given_rows(listing: Any, scenario: Scenario, currency: str) -> dict[str, Any]:
    return as_columns(listing.model, list(listing.model.listed(scenario)), currency)


@register.simple_tag
def stored_answers(shown: StoredResult) -> list[dict[str, Any]]:
    """Return each analysis in a result, with its conclusions or the reason it has none."""
    answers, lines = shown.answers, list[dict[str, Any]]()
    for analysis in ANALYSES:
        if found := getattr(answers, analysis.key):
            lines.append(
                {"analysis": analysis, "words": conclude(analysis.key, found, shown.currency)}
            )
        elif reason := answers.failures.get(analysis.key):
            lines.append({"analysis": analysis, "reason": reason})
    return lines


@register.simple_tag
def stored_inputs(analysis: Analysis, shown: StoredResult) -> dict[str, Any]:
    """Return an analysis's inputs as they are in its snapshot, ignoring later edits."""
    part, lists = getattr(shown.site, analysis.key), []
    for listing in analysis.listings:
        model = listing.model
        if rows := [model.unsaved(entry) for entry in getattr(part, model.KEY)]:
            lists.append((listing.title, as_columns(model, rows, shown.currency)))
    table = analysis.model(**analysis.model.values_from(part))
    return {"given": given_inputs(table, shown.currency), "lists": lists}


@register.filter
def criterion_unit(name: str, currency: str) -> str:
    scale = scale_of(name)
    currency = currency if scale.money else ""
    return quantities.symbol(scale.quantity, currency) or currency


def _criterion_value(name: str, value: float, currency: str) -> str:
    scale = scale_of(name)
    if scale.money and scale.quantity:
        return quantities.money_per(scale.quantity.removeprefix("cost_per_"), value, currency)
    if scale.money:
        return quantities.money(value, currency)
    return quantities.quantity(scale.quantity, value) if scale.quantity else significant(value, 3)


@register.simple_tag
def payoff_lines(found: RankingAnswer, currency: str) -> list[dict[str, Any]]:
    """Return a line for each criterion, with each option's value and normalised score."""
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
        "first": ", ".join(named(name) for name, place in method.places.items() if place == 1),
    }
