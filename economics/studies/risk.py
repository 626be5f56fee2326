"""A Monte Carlo study in plain words, with its charts."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from common.charts import BLUE, Axis, Chart, Series
from common.engine.arrays import Floats
from economics.engine.studies.outputs import NO_OPTION
from economics.engine.studies.spread import MOST_RANKED_CASES, drivers, percent_of_cases, spread_of
from economics.studies.chances import Cases, Chances, chances_of
from economics.studies.stored import ResultColumn, StoredStudy, shortened
from economics.studies.words import result_wording

_MOST_BARS, _MOST_CURVES = 12, 6
_NOTABLE_CORRELATION = 0.2
_JUDGED_BY = ("cheapest", "ranked", "unit_cost", "annual_cost")


def show_risk(stored: StoredStudy, result: ResultColumn) -> dict[str, Any]:
    if stored.summary["impossible"] == stored.points:
        return {"headline": _("No case was possible.")}
    alike = stored.alike(result)
    judged = [c for c in stored.results.values() if c.output.name in _JUDGED_BY]
    cases = stored.columns(list(dict.fromkeys([*alike, *judged])))
    alike = [c for c in alike if c is result or not np.isnan(cases[c]).all()]
    chances = chances_of(stored, cases)

    sample = stored.rows(np.arange(min(stored.points, MOST_RANKED_CASES)))
    strengths = drivers(sample[:, : len(stored.inputs)], sample[:, result.place])
    labels = [column.words.label for column in stored.inputs]
    ranked = sorted(zip(labels, strengths, strict=True), key=lambda pair: -abs(pair[1]))

    sentences = [
        *_who_wins(stored, cases, chances, result.output.option),
        *_how_much(stored, result, cases[result]),
    ]
    if abs(ranked[0][1]) >= _NOTABLE_CORRELATION:
        sentences.append(
            _("“%(input)s” causes the most uncertainty in the result.") % {"input": ranked[0][0]}
        )
    drawn = [c for c in alike if c is result or _ever_able(stored, c, cases)]
    drawn = sorted(drawn, key=lambda c: (c is not result, c.base or 0))[:_MOST_CURVES]
    charts = [
        _chances(stored, [c for c in alike if c in drawn], cases),
        _drivers(result, ranked[:_MOST_BARS]),
    ]
    return {
        "headline": sentences[0],
        "sentences": sentences[1:],
        "charts": charts,
        "chances": chances,
        "title": result_wording(stored.site, result.output, alone=True).title,
        "spreads": [_spread_row(stored, column, cases) for column in alike],
    }


def _ever_able(stored: StoredStudy, column: ResultColumn, cases: Cases) -> bool:
    ranked = stored.of_option("ranked", column.output.option)
    return ranked is None or bool((cases[ranked] == 1).any())


def _who_wins(
    stored: StoredStudy, cases: Cases, chances: list[Chances], shown: int | None
) -> Iterator[str]:
    """Yield sentences on the shown system, and then on each that is ever cheapest or best."""
    for each in sorted(chances, key=lambda each: each.option != shown):
        if each.option == shown or each.least_cost or each.best:
            text = _(
                "%(name)s has the lowest cost in %(least_cost)s of 100 cases, and misses the "
                "reliability target in %(misses)s of 100 cases."
            )
            yield text % vars(each)
    if chances and chances[0].best:
        text = _(
            "Among the systems that meet the target, %(name)s is most often the best: in %(best)s "
            "of 100 cases."
        )
        yield text % vars(chances[0])
    if chances and (count := percent_of_cases(cases[stored.results["cheapest"]] == NO_OPTION)):
        yield _("No pump meets the requirements in %(count)s of 100 cases.") % {"count": count}


def _how_much(stored: StoredStudy, result: ResultColumn, values: Floats) -> Iterator[str]:
    words = {"result": result.words.label, "name": stored.name_of(result)}
    if missing := percent_of_cases(np.isnan(values)):
        text = _(
            "“%(result)s” has no value in %(count)s of 100 cases. Those cases are not included "
            "below."
        )
        if result.output.name == "turbine_break_even_years":
            text = _(
                "The turbine never breaks even in %(count)s of 100 cases. Those cases are not "
                "included below."
            )
        yield text % (words | {"count": missing})
    if spread := spread_of(values):
        text = _(
            "“%(result)s” is at most %(high)s in 9 of 10 cases, and at most %(median)s in half of "
            "the cases."
        )
        if result.output.name == "unit_cost":
            text = _(
                "Water from %(name)s costs less than %(high)s in 9 of 10 cases, and less than "
                "%(median)s in half of the cases."
            )
        yield text % (words | {name: result.words.show(x) for name, x in vars(spread).items()})


def _spread_row(stored: StoredStudy, column: ResultColumn, cases: Cases) -> dict[str, Any]:
    spread = spread_of(cases[column])
    values = [column.base, *(vars(spread).values() if spread else [None] * 3)]
    return {
        "name": stored.name_of(column),
        "values": [column.words.number(x) for x in values],
        "never_able": not _ever_able(stored, column, cases),
    }


def _chances(stored: StoredStudy, columns: list[ResultColumn], cases: Cases) -> Chart:
    percents = list(range(1, 100))
    series = [
        Series(
            stored.name_of(column),
            np.nanpercentile(cases[column], percents).tolist(),
            percents,
            colour=stored.colour(column.output.option),
        )
        for column in columns
        if not np.isnan(cases[column]).all()
    ]
    return Chart(
        _("Probability of each value"),
        result_wording(stored.site, columns[0].output, alone=True).axis(),
        Axis(_("Cases below this value"), "percent", limits=(0, 100)),
        series,
        caption=_(
            "The steeper a curve is, the more certain the result. Cases in which a pump does not "
            "meet the demand are included."
        ),
    )


def _drivers(result: ResultColumn, ranked: list[tuple[str, float]]) -> Chart:
    bars = [(strength, shortened(f"{n}. {label}")) for n, (label, strength) in enumerate(ranked, 1)]
    return Chart(
        _("Causes of the uncertainty"),
        Axis(_("Rank correlation"), limits=(-1, 1)),
        Axis(_("Input"), kind="category"),
        [Series.through(result.words.label, bars[::-1], kind="horizontal-bars", colour=BLUE)],
        caption=_(
            "A bar to the right means that a higher input raises “%(result)s”. An input with a "
            "value near zero has little effect."
        )
        % {"result": result.words.label},
    )
