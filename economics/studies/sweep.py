"""A sweep's charts and table: a slice along one or two inputs, with the others fixed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from common.charts import INK, PALETTE, RED, Axis, Chart, HeatMap, Mark, Series, Values
from common.engine.arrays import Floats
from economics.engine.studies.outputs import NO_OPTION
from economics.studies.stored import InputColumn, ResultColumn, StoredStudy, known
from economics.studies.words import result_wording

MOST_DRAWN = 120
_MOST_CURVES, _MOST_TABLE_ROWS, _MOST_TABLE_COLUMNS = 7, 41, 13


def spaced(count: int, most: int) -> np.ndarray:
    """Return up to `most` evenly spaced indices among `count`, including both ends."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(int)


def nearest_to_base(column: InputColumn) -> int:
    values = column.span.at(np.arange(column.span.count))
    return 0 if column.base is None else int(np.abs(values - column.base).argmin())


@dataclass(frozen=True)
class Slice:
    """The points of a sweep along one or two inputs, with the other inputs fixed."""

    stored: StoredStudy
    across: InputColumn
    by: InputColumn | None
    cells: Floats
    """For each value of `by`, for each of `across`, a point's row."""

    @classmethod
    def of(
        cls, stored: StoredStudy, across: InputColumn, by: InputColumn | None, held: Sequence[int]
    ) -> "Slice":
        places: list[Any] = [np.array([[place]]) for place in held]
        places[across.place] = spaced(across.span.count, MOST_DRAWN)[None, :]
        if by:
            places[by.place] = spaced(by.span.count, MOST_DRAWN)[:, None]
        points = np.asarray(np.ravel_multi_index(places, stored.plan.counts))
        return cls(stored, across, by, stored.rows(points))

    @property
    def x(self) -> list[float]:
        return known(self.cells[0, :, self.across.place])

    @property
    def y(self) -> list[float]:
        return known(self.cells[:, 0, self.by.place]) if self.by else [0]

    def values(self, result: ResultColumn) -> Floats:
        return self.cells[:, :, result.place]


def show_sweep(cut: Slice, result: ResultColumn) -> dict[str, Any]:
    results = cut.stored.results
    winner = result if result.output.names_an_option else results.get("cheapest")
    if winner is result:
        charts = [_winners(cut, result)]
        if not cut.by and "option.1.unit_cost" in results:
            charts.append(_curves(cut, results["option.1.unit_cost"]))
    else:
        charts = [_curves(cut, result), *([_heat_map(cut, cut.by, result)] if cut.by else [])]
        charts += [_winners(cut, winner)] if winner else []
    thinned = len(cut.x) > _MOST_TABLE_ROWS or len(cut.y) > _MOST_TABLE_COLUMNS
    return {"charts": charts, "table": _table(cut, result), "thinned": thinned}


def _with_values(cut: Slice, result: ResultColumn) -> list[ResultColumn]:
    """Return the result, and the same result for each system that has any value."""
    return [c for c in cut.stored.alike(result) if c is result or np.isfinite(cut.values(c)).any()]


def _curves(cut: Slice, result: ResultColumn) -> Chart:
    stored, kind = cut.stored, "line" if len(cut.x) > 1 else "points"
    words = result_wording(stored.site, result.output, alone=True)
    drawn = [result] if cut.by else _with_values(cut, result)
    if cut.by:
        shown = spaced(len(cut.y), _MOST_CURVES).tolist()
        curves = [
            (cut.by.words.show(cut.y[n]), cut.values(result)[n], colour)
            for n, colour in zip(shown, PALETTE, strict=False)
        ]
    else:
        curves = [
            (stored.name_of(c), cut.values(c)[0], stored.colour(c.output.option)) for c in drawn
        ]
    series = [Series(name, cut.x, known(y), kind, colour) for name, y, colour in curves]  # type: ignore[arg-type]
    if cut.across.base is not None:
        today = [(cut.across.base, column.base) for column in drawn]
        series.append(Series.through(_("Today"), today, kind="points", colour=INK))
    notes = [_("One curve for each “%(input)s”.") % {"input": cut.by.words.label}] if cut.by else []
    marks = []
    if result.output.measure.unit == "money/energy":
        notes.append(
            _(
                "The wind pump is cheaper at prices above a curve. Where a curve is below zero, "
                "the wind pump is cheaper even if the energy is free."
            )
        )
        price = stored.site.option[result.output.option or 0].fuel_price
        if price is not None and len(drawn) == 1:
            marks.append(Mark("y", price, _("Today's price")))
    if np.isnan([y for _name, y, _colour in curves]).any():
        notes.append(
            _(
                "A gap in a curve is a point that is impossible, or that has no value for this "
                "result."
            )
        )
    title = result.words.label if len(drawn) == 1 else words.label
    side = words.unit_axis()
    return Chart(title, cut.across.words.axis(), side, series, marks, caption=" ".join(notes))


def _today(cut: Slice) -> list[Series]:
    x, y = cut.across.base, cut.by.base if cut.by else " "
    return [] if x is None or y is None else [Series(_("Today"), [x], [y], "points", RED)]


def _heat_map(cut: Slice, by: InputColumn, result: ResultColumn) -> Chart:
    heat = HeatMap(result.words.unit_axis(), cut.x, cut.y, known(cut.values(result)))
    return Chart(
        _("Map of “%(result)s”") % {"result": result.words.label},
        cut.across.words.axis(),
        by.words.axis(),
        _today(cut),
        heat_map=heat,
        caption=_("The dot marks the site's present inputs. A blank cell has no result.")
        if _today(cut)
        else _("A blank cell has no result."),
    )


def _winners(cut: Slice, result: ResultColumn) -> Chart:
    stored, winners = cut.stored, cut.values(result)
    present = np.unique(winners[~np.isnan(winners)])
    classes = [
        (
            _("No pump meets the requirements") if n == NO_OPTION else stored.option_name(n),
            stored.colour(n),
        )
        for n in present.astype(int).tolist()
    ]
    cells = known(np.where(np.isnan(winners), np.nan, np.searchsorted(present, winners)))
    rows: Values = cut.y
    notes = [
        _(
            "Only pumps that meet the requirements are compared. A blank cell is an impossible "
            "combination of inputs."
        )
    ]
    notes += [_("The dot marks the site's present inputs.")] if _today(cut) else []
    return Chart(
        result.words.label,
        cut.across.words.axis(),
        cut.by.words.axis() if cut.by else Axis(kind="category"),
        _today(cut),
        heat_map=HeatMap(Axis(), cut.x, rows if cut.by else (" ",), cells, classes),
        caption=" ".join(notes),
    )


def _table(cut: Slice, result: ResultColumn) -> dict[str, Any]:
    stored = cut.stored
    show = stored.option_name if result.output.names_an_option else result.words.number
    if cut.by:
        shown = spaced(len(cut.y), _MOST_TABLE_COLUMNS)
        headings = [cut.by.words.show(cut.y[n]) for n in shown]
        columns, title = cut.values(result)[shown], result.words.title
    else:
        alike = _with_values(cut, result)
        headings = [stored.name_of(column) for column in alike]
        columns = np.array([cut.values(column)[0] for column in alike])
        title = result_wording(stored.site, result.output, alone=True).title
    x = cut.x
    rows = [
        (cut.across.words.number(x[n]), [show(value) for value in columns[:, n]])
        for n in spaced(len(x), _MOST_TABLE_ROWS)
    ]
    return {"title": title, "across": cut.across, "by": cut.by, "headings": headings, "rows": rows}
