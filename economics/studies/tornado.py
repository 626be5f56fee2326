"""A tornado study's charts and tables."""

from dataclasses import dataclass
from statistics import fmean
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from common.charts import BLUE, ORANGE, Axis, Chart, Mark, Series
from common.engine.arrays import Floats
from common.text import quantities
from economics.engine.studies.outputs import NO_OPTION
from economics.engine.studies.tornado import BASE_ROW, STEPS_PERCENT, sensitivity_index
from economics.studies.stored import InputColumn, ResultColumn, StoredStudy, known, shortened

_MOST_BARS, _MOST_LINES = 12, 5


@dataclass(frozen=True)
class TornadoBar:
    """One input's values in a tornado study, with the chosen result at each."""

    input: InputColumn
    x: Floats
    y: Floats
    """Both at each of STEPS_PERCENT."""
    switches: list[str]

    @property
    def swing(self) -> float:
        values = self.y[~np.isnan(self.y)]
        return float(np.ptp(values)) if values.size else 0

    @property
    def index(self) -> float | None:
        """Return the mean of the sensitivity index at each step, as the thesis reports it."""
        base = self.x[BASE_ROW], self.y[BASE_ROW]
        each = (sensitivity_index(*base, x, y) for x, y in zip(self.x, self.y, strict=True))
        found = [index for index in each if index is not None]
        return round(fmean(found), 2) if found else None

    def end(self, side: slice) -> float | None:
        """Return the result at the furthest step on one side that has a result."""
        return next((y for y in known(self.y[side]) if y is not None), None)


def show_tornado(stored: StoredStudy, result: ResultColumn) -> dict[str, Any]:
    lines = []
    for column, block in zip(stored.inputs, stored.blocks(), strict=True):
        steps, searches = np.split(block.table, [len(STEPS_PERCENT)])
        switches = [_switch(stored, column, row) for row in searches if stored.site.option]
        lines.append(TornadoBar(column, steps[:, column.place], steps[:, result.place], switches))
    lines.sort(key=lambda line: -line.swing)
    rows = [
        {
            "label": line.input.words.label,
            "today": line.input.words.show(line.input.base),
            "values": [result.words.number(y) for y in line.y],
            "index": quantities.UNKNOWN if line.index is None else quantities.digits(line.index, 2),
            "switches": line.switches,
        }
        for line in lines
    ]
    return {
        "headline": _headline(lines[0], result),
        "charts": [_tornado(lines[:_MOST_BARS], result), _spider(lines[:_MOST_LINES], result)],
        "lines": rows,
        "steps": [_change(step) if step else _("Today") for step in STEPS_PERCENT],
        "cheapest": stored.site.option and stored.option_name(stored.results["cheapest"].base),
    }


def _change(percent: float) -> str:
    return quantities.with_unit(
        "percent", f"{percent:+.{1 if abs(percent) < 1 else 0}f}".replace("-", "−")
    )


def _headline(first: TornadoBar, result: ResultColumn) -> str:
    words = {"result": result.words.label, "input": first.input.words.label}
    if first.swing <= 1e-9 * abs(result.base or 0):
        return _("None of these inputs changes “%(result)s”.") % words
    ends = {
        "low": result.words.show(np.nanmin(first.y)),
        "high": result.words.show(np.nanmax(first.y)),
    }
    text = _(
        "“%(input)s” has the largest effect: it changes “%(result)s” between %(low)s and %(high)s."
    )
    return text % (words | ends)


def _switch(stored: StoredStudy, column: InputColumn, row: Floats) -> str:
    cheapest, value = stored.results["cheapest"], row[column.place]
    words = {"value": column.words.show(value), "name": stored.option_name(row[cheapest.place])}
    if row[cheapest.place] == cheapest.base or cheapest.base is None or not column.base:
        return _("No change up to %(value)s") % words
    words["change"] = _change(100 * (value / column.base - 1))
    if row[cheapest.place] == NO_OPTION:
        return _("At %(value)s (%(change)s), no pump meets the requirements") % words
    able = None if cheapest.base == NO_OPTION else stored.of_option("ranked", int(cheapest.base))
    if able and not row[able.place]:
        text = _(
            "%(name)s at %(value)s (%(change)s), where %(today)s no longer meets the requirements"
        )
        return text % (words | {"today": stored.option_name(cheapest.base)})
    return _("%(name)s at %(value)s (%(change)s)") % words


def _name(number: int, line: TornadoBar) -> str:
    return shortened(f"{number}. {line.input.words.label}")


def _tornado(lines: list[TornadoBar], result: ResultColumn) -> Chart | None:
    if result.base is None:
        return None
    names = [_name(*pair) for pair in enumerate(lines, 1)][::-1]
    step = {"change": quantities.quantity("change_percent", STEPS_PERCENT[-1])}
    sides = (
        (_("Input %(change)s lower") % step, slice(None), BLUE),
        (_("Input %(change)s higher") % step, slice(None, None, -1), ORANGE),
    )
    bars = [
        Series(
            name,
            [line.end(side) for line in reversed(lines)],
            names,
            "horizontal-bars",
            colour,
            low=[result.base] * len(lines),
        )
        for name, side, colour in sides
    ]
    return Chart(
        _("Tornado chart of “%(result)s”") % {"result": result.words.label},
        result.words.unit_axis(),
        Axis(_("Input"), kind="category"),
        bars,
        [Mark("x", result.base, _("Today"))],
        stacked=True,
        caption=_("One input is changed at a time. A bar ends at the last step that has a result."),
    )


def _spider(lines: list[TornadoBar], result: ResultColumn) -> Chart:
    series = [
        Series(_name(n, line), known(100 * (line.x / line.x[BASE_ROW] - 1)), known(line.y))
        for n, line in enumerate(lines, 1)
    ]
    return Chart(
        _("Spider chart of “%(result)s”") % {"result": result.words.label},
        Axis(_("Change in the input"), "percent"),
        result.words.unit_axis(),
        series,
        caption=_(
            "The chart shows the inputs with the largest effect. A steeper line means a stronger "
            "effect."
        ),
    )
