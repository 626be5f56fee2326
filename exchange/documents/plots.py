"""Drawing a `Chart` for a PDF: matplotlib draws the plot area, and typst sets all the text.

Names in any script are therefore shaped like the rest of the page, and none is read as mathtext.
"""

import io
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
from django.utils.text import Truncator

from common.charts import Axis, Chart, Series, Values
from common.text import quantities
from exchange.documents.series_styles import SeriesStyle, form_of, looks_of

_GRID, _ZERO = "#E6EAEE", "#B8C2CC"
_MM_PER_INCH = 25.4
_BARS_SHARE, _MARKER_GAP = 0.75, 0.16
_BAND = {"alpha": 0.25, "linewidth": 0}
_MOST_CATEGORY_LABELS = 12
_LONGEST_LABEL = 60


def can_draw(chart: Chart) -> bool:
    """Return whether a chart can be printed. Heat maps, roses and date axes cannot."""
    return not (chart.heat_map or chart.rose or "date" in (chart.x.kind, chart.y.kind))


def is_wide(chart: Chart) -> bool:
    """Return whether a chart needs the whole page width, as labelled horizontal bars do."""
    return chart.y.kind == "category"


def draw(chart: Chart, wide: bool) -> dict[str, Any]:
    """Return the plot as SVG, with its labels placed by shares of its width and height."""
    chart = chart.in_units()
    series, looks = chart.series, looks_of(chart)
    columns = _categories(chart.x, [one.x for one in series])
    rows = _categories(chart.y, [one.y for one in series])
    width_mm = 125 if rows else 155 if wide else 66
    height_mm = min(8 * len(rows) + 4, 200) if rows else 44
    axes = _figure(width_mm, height_mm)
    right = axes.twinx() if chart.right_axis else axes
    placed = [replace(one, x=_placed(one.x, columns), y=_placed(one.y, rows)) for one in series]
    styled = list(zip(placed, looks, strict=True))
    _bars(axes, [(one, look) for one, look in styled if form_of(one) == "bars"], chart.stacked)
    for order, (one, look) in enumerate(styled):
        if form_of(one) != "bars":
            _line(right if one.on_right_axis else axes, one, look, order, bool(columns))
    for mark in chart.marks:
        across = axes.axvline if mark.axis == "x" else axes.axhline
        across(mark.value, color=mark.colour, linewidth=1, linestyle=":")

    scales = {
        "x": _scale(axes, "x", chart.x, columns),
        "y": _scale(axes, "y", chart.y, rows),
        "right": chart.right_axis and _scale(right, "y", chart.right_axis, [], grid=False),
    }
    marks = [(mark, _share(axes, mark.axis, mark.value)) for mark in chart.marks]
    keys = [
        {"text": _short(one.name), "svg": _key(form_of(one), look)}
        for one, look in styled
        if one.in_legend
    ]
    return {
        "title": chart.title,
        "caption": chart.caption,
        "svg": _svg(axes.figure),
        "height_mm": height_mm,
        "marks": [{"axis": m.axis, "at": at, "text": m.label} for m, at in marks if 0 <= at <= 1],
        "legend": keys if len(keys) > 1 else [],
        **scales,
    }


def _figure(width_mm: float, height_mm: float) -> Any:
    """Return the axes of a new figure, which fill the figure."""
    from matplotlib.figure import Figure

    return Figure((width_mm / _MM_PER_INCH, height_mm / _MM_PER_INCH)).add_axes((0, 0, 1, 1))


def _svg(figure: Any) -> str:
    for axes in figure.axes:
        axes.set_axis_off()
    svg = io.StringIO()
    figure.savefig(svg, format="svg", transparent=True, metadata={"Date": None})
    return svg.getvalue()


@lru_cache(256)
def _key(form: str, look: SeriesStyle) -> str:
    """Return a series's sample for the legend, at the size that chart.typ uses."""
    axes = _figure(7, 3)
    axes.set(xlim=(-1, 1), ylim=(-1, 1))
    if form == "bars":
        axes.bar(0, 2, 1.6, -1, **look.bar)
    elif form == "band":
        axes.axhspan(-1, 1, color=look.colour, **_BAND)
    elif form == "points":
        axes.plot(0, 0, **look.points)
    else:
        axes.plot([-1, 0, 1], [0, 0, 0], markevery=[1], **look.line)
    return _svg(axes.figure)


def _short(name: Any) -> str:
    return Truncator(str(name)).chars(_LONGEST_LABEL)


def _categories(axis: Axis, values: list[Values]) -> list[Any]:
    if axis.kind != "category":
        return []
    return list(dict.fromkeys(value for some in values for value in some))


def _placed(values: Values, categories: list[Any]) -> Values:
    return [categories.index(value) for value in values] if categories else values


def _floats(values: Values) -> Any:
    return np.array([np.nan if value is None else value for value in values], dtype=float)


def _bars(axes: Any, bars: list[tuple[Series, SeriesStyle]], stacked: bool) -> None:
    ends: dict[tuple[float, bool], float] = {}
    for order, (series, look) in enumerate(bars):
        upright = series.kind == "bars"
        places, values = map(_floats, (series.x, series.y) if upright else (series.y, series.x))
        bases = np.zeros_like(values) if series.low is None else _floats(series.low)
        lengths = np.nan_to_num(values - bases)
        width = _BARS_SHARE * min(np.diff(np.unique(places)), default=1)
        if stacked:
            for index, (place, length) in enumerate(zip(places, lengths, strict=True)):
                bases[index] += ends.get((place, length < 0), 0)
                ends[place, length < 0] = bases[index] + length
        else:
            width /= len(bars)
            places = places + (order - (len(bars) - 1) / 2) * width * (1 if upright else -1)
        drawn = (axes.bar if upright else axes.barh)(
            places, lengths, width, np.nan_to_num(bases), zorder=2, **look.bar
        )
        for bar in drawn:
            # Or the axis would end exactly at the top of a stack.
            bar.sticky_edges.x.clear()
            bar.sticky_edges.y.clear()


def _line(axes: Any, series: Series, look: SeriesStyle, order: int, in_categories: bool) -> None:
    x, y = _floats(series.x), _floats(series.y)
    if series.low is not None:
        axes.fill_between(x, _floats(series.low), y, color=look.colour, **_BAND)
    elif series.kind == "points":
        axes.plot(x, y, zorder=4, **look.points)
    else:
        steps = series.kind == "steps"
        if steps and in_categories and x.size:
            x, y = np.r_[x[0] - 0.5, x, x[-1] + 0.5], np.r_[y[0], y, y[-1]]
        if x.size == 2 and y[0] == y[1]:
            # Markers sit on a line's points, and a level one has only its ends.
            x, y = np.linspace(x[0], x[1], 50), np.full(50, y[0])
        # Staggered, or lines that run together would hide each other's markers.
        every = (_MARKER_GAP * (order % 4) / 4, _MARKER_GAP)
        drawstyle = "steps-mid" if steps else "default"
        axes.plot(x, y, drawstyle=drawstyle, markevery=every, zorder=3, **look.line)


def _scale(
    axes: Any, along: str, axis: Axis, categories: list[Any], grid: bool = True
) -> dict[str, Any]:
    """Set an axis's range, draw its grid, and return its labels."""
    if categories:
        axes.set(**{f"{along}lim": (-0.5, len(categories) - 0.5)})
        step = 1 if along == "y" else -(-len(categories) // _MOST_CATEGORY_LABELS)
        ticks = [(float(place), _short(name)) for place, name in enumerate(categories)][::step]
    else:
        values = _fix_range(axes, along, axis)
        ticks = list(zip(values, _numerals(values), strict=True))
        rule = axes.axvline if along == "x" else axes.axhline
        for value in values if grid else ():
            rule(value, color=_GRID if value else _ZERO, linewidth=0.6, zorder=1)
    return {
        "title": axis.title,
        "named": bool(categories),
        "ticks": [{"at": _share(axes, along, value), "text": text} for value, text in ticks],
    }


def _fix_range(axes: Any, along: str, axis: Axis) -> list[float]:
    from matplotlib.ticker import LogLocator, MaxNLocator

    logarithmic = axis.kind == "log"
    if logarithmic:
        axes.set(**{f"{along}scale": "log"})
    low, high = getattr(axes, f"get_{along}lim")()
    least, most = getattr(axes.dataLim, f"interval{along}")
    if axis.limits and axis.limits[0] < axis.limits[1]:
        low, high = axis.limits
    elif axis.from_zero and not logarithmic:
        low, high = (0 if least >= 0 else low), (0 if least < 0 and most <= 0 else high)
    axes.set(**{f"{along}lim": (low, high)})
    whole = high - low >= 2
    # Millions of gallons take room, side by side.
    bins = 3 if along == "x" and max(-low, high) >= 5e6 else 5
    locator = LogLocator() if logarithmic else MaxNLocator(bins, steps=[1, 2, 5, 10], integer=whole)
    slack = 1e-9 * (high - low)
    return [float(x) for x in locator.tick_values(low, high) if low - slack <= x <= high + slack]


def _numerals(values: list[float]) -> list[str]:
    decimals = next((d for d in range(9) if all(abs(round(x, d) - x) < 1e-10 for x in values)), 9)
    return [quantities.digits(value, decimals) for value in values]


def _share(axes: Any, along: str, value: float) -> float:
    ends = [*getattr(axes, f"get_{along}lim")(), value]
    low, high, at = getattr(axes, f"{along}axis").get_transform().transform(np.array(ends, float))
    return float((at - low) / (high - low))
