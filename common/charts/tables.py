"""A `Chart`'s data as HTML tables, for readers who can't see or load the chart."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from html import escape

from django.utils.formats import date_format
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from common.charts import Axis, Chart, HeatMap, Series, Values
from common.engine.units import decimals_for
from common.text import quantities

Cell = float | str | None


@dataclass(frozen=True)
class ChartTable:
    """One table of a chart's data, already formatted as text."""

    headings: list[str]
    columns: list[list[str]]
    caption: str = ""

    @property
    def body(self) -> SafeString:
        """Return the table's rows as HTML. A template's loops would be too slow."""
        rows = (
            f'<tr><th scope="row">{"<td>".join(map(escape, row))}'
            for row in zip(*self.columns, strict=True)
        )
        return mark_safe("".join(rows))


def tables(chart: Chart) -> list[ChartTable]:
    """Return a chart's tables. Series with the same x values share a table.

    The values are those of `Chart.in_units`.
    """
    chart = chart.in_units()
    found = [_grid(chart, chart.heat_map)] if chart.heat_map else []
    groups: dict[tuple[Axis, tuple[Cell, ...]], list[Series]] = {}
    for series in chart.series:
        across = series.kind == "horizontal-bars"
        along = (chart.y, tuple(series.y)) if across else (chart.x, tuple(series.x))
        groups.setdefault(along, []).append(series)
    for (axis, places), group in groups.items():
        columns = [column for series in group for column in _columns(chart, series)]
        first = _("Direction (°)") if chart.rose else axis.title
        found.append(
            ChartTable(
                [first, *(heading for heading, _cells in columns)],
                [_places(axis, places), *(cells for _heading, cells in columns)],
            )
        )
    return [table for table in found if table.columns[0]]


def marks(chart: Chart) -> list[str]:
    """Describe each labelled line across the chart, with its value."""
    chart = chart.in_units()
    axes = {"x": chart.x, "y": chart.y}
    return [
        f"{mark.label}: {_written([mark.value], axis.quantity)[0]} {axis.symbol}".strip()
        for mark in chart.marks
        for axis in [axes[mark.axis]]
    ]


def _columns(chart: Chart, series: Series) -> Iterator[tuple[str, list[str]]]:
    across = series.kind == "horizontal-bars"
    axis = chart.x if across else chart.axis_of(series)
    unit = axis.symbol or (axis.label if series.name else "")
    name = series.name or axis.label
    heading = f"{name} ({unit})" if unit and unit != name else name
    values = _written(series.x if across else series.y, axis.quantity)
    if series.low is None:
        yield heading, values
    else:
        yield _("%(series)s, from") % {"series": heading}, _written(series.low, axis.quantity)
        yield _("%(series)s, to") % {"series": heading}, values


def _grid(chart: Chart, heat: HeatMap) -> ChartTable:
    rows: list[Values] = list(heat.z)
    if heat.classes:
        rows = [[None if z is None else heat.classes[int(z)][0] for z in row] for row in heat.z]
    corner = " \\ ".join(filter(None, (chart.x.title, chart.y.title)))
    return ChartTable(
        [corner, *_written(heat.y, grouped=False)],
        [_places(chart.x, heat.x), *(_written(row, heat.value.quantity) for row in rows)],
        heat.value.title,
    )


def _places(axis: Axis, values: Values) -> list[str]:
    """Format a table's first column, with dates and times in the reader's language."""
    if axis.kind != "date":
        return _written(values, grouped=False)
    times = [datetime.fromisoformat(str(value)) for value in values]
    timed = any(time.hour or time.minute for time in times)
    day = cache(date_format)
    return [f"{day(t.date())} {t:%H:%M}" if timed else day(t.date()) for t in times]


def _written(values: Values, quantity: str = "", grouped: bool = True) -> list[str]:
    """Format a column to four digits of its largest number. Years and hours stay whole."""
    numbers = [value for value in values if value is not None and not isinstance(value, str)]
    whole = all(float(number).is_integer() for number in numbers)
    smallest = min((abs(number) for number in numbers if number), default=0)
    largest = max(map(abs, numbers), default=0)
    decimals = 0 if whole else decimals_for(largest, 0, digits=4)
    if not grouped and not whole:
        decimals = max(decimals, decimals_for(smallest, 0))
    digits = quantities.digits_writer(grouped)

    def cell(value: Cell) -> str:
        if value is None:
            return quantities.UNKNOWN
        if isinstance(value, str):
            return value
        if quantities.rounds_a_share_away(quantity, value, decimals):
            return quantities.percent_digits(value, decimals)
        return digits(value, decimals)

    return [cell(value) for value in values]
