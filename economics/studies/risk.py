"""A Monte Carlo study in plain words, with its charts."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from economics.engine.studies.outputs import NO_OPTION
from economics.engine.studies.spread import MOST_RANKED_CASES, drivers, in_hundred, spread_of
from economics.studies.stored import ResultColumn, Stored, shortened
from economics.studies.words import result_wording
from projects.charts import BLUE, Axis, Chart, Series
from projects.engine.arrays import Floats

_MOST_BARS = 12
_NOTABLE_CORRELATION = 0.2
Cases = dict[ResultColumn, Floats]


def show_risk(stored: Stored, result: ResultColumn) -> dict[str, Any]:
    if stored.summary["impossible"] == stored.points:
        return {"headline": _("No case was possible.")}
    alike = stored.alike(result)
    kinds = [option.technology for option in stored.site.option]
    wind = kinds.index("wind") if "wind" in kinds else None
    keys = ["cheapest", *map(_ranked, range(len(kinds)))]
    more = [stored.results[key] for key in keys if key in stored.results]
    cases = stored.columns(list(dict.fromkeys([*alike, *more])))

    sample = stored.rows(np.arange(min(stored.points, MOST_RANKED_CASES)))
    strengths = drivers(sample[:, : len(stored.inputs)], sample[:, result.place])
    labels = [column.words.label for column in stored.inputs]
    ranked = sorted(zip(labels, strengths, strict=True), key=lambda pair: -abs(pair[1]))

    sentences = [
        *(_who_wins(stored, cases, wind) if stored.site.option else ()),
        *_how_much(stored, result, cases[result]),
    ]
    if abs(ranked[0][1]) >= _NOTABLE_CORRELATION:
        sentences.append(_("“%(input)s” drives the spread most.") % {"input": ranked[0][0]})
    drawn = [c for c in alike if c is result or _ever_able(stored, c, cases)]
    charts = [_chances(stored, drawn, cases), _drivers(result, ranked[:_MOST_BARS])]
    return {
        "headline": sentences[0],
        "sentences": sentences[1:],
        "charts": charts,
        "title": result_wording(stored.site, result.output, alone=True).title,
        "spreads": [_spread_row(stored, column, cases) for column in alike],
    }


def _ranked(option: int) -> str:
    return f"option.{option + 1}.ranked"


def _ever_able(stored: Stored, column: ResultColumn, cases: Cases) -> bool:
    option = column.output.option
    ranked = None if option is None else stored.results.get(_ranked(option))
    return ranked is None or bool((cases[ranked] == 1).any())


def _who_wins(stored: Stored, cases: Cases, wind: int | None) -> Iterator[str]:
    winners = cases[stored.results["cheapest"]]
    present, counts = np.unique(winners.astype(int), return_counts=True)
    order = [n for n in present[np.argsort(-counts, kind="stable")].tolist() if n != wind]
    for option in order if wind is None else [wind, *order]:
        words = {"name": stored.option_name(option), "count": in_hundred(winners == option)}
        if option == NO_OPTION:
            yield _("No pump can do the job in %(count)s of 100 cases.") % words
        else:
            yield _("%(name)s is cheapest in %(count)s of 100 cases.") % words
    if wind is not None and (failing := in_hundred(cases[stored.results[_ranked(wind)]] == 0)):
        text = _("%(name)s can't do the job, whatever it costs, in %(count)s of 100 cases.")
        yield text % {"name": stored.option_name(wind), "count": failing}


def _how_much(stored: Stored, result: ResultColumn, values: Floats) -> Iterator[str]:
    words = {"result": result.words.label, "name": stored.name_of(result)}
    if missing := in_hundred(np.isnan(values)):
        text = _("“%(result)s” has no value in %(count)s of 100 cases, which are left out below.")
        if result.output.name == "turbine_break_even_years":
            text = _("The turbine never breaks even in %(count)s of 100 cases, left out below.")
        yield text % (words | {"count": missing})
    if spread := spread_of(values):
        text = _("Nine times in ten, “%(result)s” is at most %(high)s; half the time, %(median)s.")
        if result.output.name == "unit_cost":
            text = _(
                "Nine times in ten, water from %(name)s costs less than %(high)s, and half the "
                "time less than %(median)s."
            )
        yield text % (words | {name: result.words.show(x) for name, x in vars(spread).items()})


def _spread_row(stored: Stored, column: ResultColumn, cases: Cases) -> dict[str, Any]:
    spread, option = spread_of(cases[column]), column.output.option
    values = [column.base, *(vars(spread).values() if spread else [None] * 3)]
    wins = None if option is None else in_hundred(cases[stored.results["cheapest"]] == option)
    return {
        "name": stored.name_of(column),
        "values": [column.words.number(x) for x in values],
        "wins": wins,
        "never_able": not _ever_able(stored, column, cases),
    }


def _chances(stored: Stored, columns: list[ResultColumn], cases: Cases) -> Chart:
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
        _("How likely each value is"),
        result_wording(stored.site, columns[0].output, alone=True).axis(),
        Axis(_("Cases below this value"), "percent", limits=(0, 100)),
        series,
        caption=_("A steep curve is a sure result. Cases where a pump falls short are included."),
    )


def _drivers(result: ResultColumn, ranked: list[tuple[str, float]]) -> Chart:
    bars = [(strength, shortened(f"{n}. {label}")) for n, (label, strength) in enumerate(ranked, 1)]
    return Chart(
        _("What drives the spread"),
        Axis(_("Rank correlation"), limits=(-1, 1)),
        Axis(_("Input"), kind="category"),
        [Series.through(result.words.label, bars[::-1], kind="horizontal-bars", colour=BLUE)],
        caption=_("A bar to the right raises “%(result)s”. Near zero, the input hardly matters.")
        % {"result": result.words.label},
    )
