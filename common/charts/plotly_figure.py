"""A `Chart` as the JSON that Plotly draws."""

import math
from functools import cache
from html import escape
from typing import Any

from django.utils.translation import get_language, pgettext
from django.utils.translation import gettext as _

from common.charts import INK, Axis, Chart, HeatMap, Mark, Series, Values, month_labels
from common.text import quantities

_GRID = "#E6EAEE"
# Placed against the container, a legend pushes the plot down however many lines it wraps to.
_LEGEND = {
    "orientation": "h",
    "traceorder": "normal",
    "bgcolor": "rgba(0,0,0,0)",
    "x": 0,
    "xref": "container",
    "y": 1,
    "yref": "container",
    "yanchor": "top",
}


def figure(chart: Chart) -> dict[str, Any]:
    chart = chart.in_units()
    layout = {
        "xaxis": _axis(chart.x),
        "yaxis": _axis(chart.y),
        "barmode": "relative" if chart.stacked else "group",
        "shapes": [_line(mark) for mark in chart.marks],
        "annotations": [_label(chart, mark, order) for order, mark in enumerate(chart.marks)],
        "showlegend": sum(series.in_legend for series in chart.series) > 1,
        "legend": _LEGEND,
        "margin": {"l": 10, "r": 10, "t": 10, "b": 10},
        "font": {"family": "system-ui, sans-serif", "size": 12, "color": INK},
        "separators": "".join(quantities.separators()),
        "hovermode": "closest",
    }
    if chart.right_axis:
        on_right = {"overlaying": "y", "side": "right", "showgrid": False, "tickmode": "auto"}
        layout["yaxis2"] = _axis(chart.right_axis) | on_right
    traces = [trace for order in range(len(chart.series)) for trace in _traces(chart, order)]
    if chart.heat_map:
        traces = [*_heat_map(chart.heat_map), *traces]
        layout["showlegend"] = layout["showlegend"] or bool(chart.heat_map.classes)
    if chart.rose:
        traces = [_petals(trace) for trace in traces]
        layout |= {"polar": _compass(chart.y), "margin": dict.fromkeys("lrtb", 30)}
        del layout["xaxis"], layout["yaxis"], layout["barmode"]
    return {"data": traces, "layout": layout, "locale": _locale(get_language())}


@cache
def _locale(language: str) -> dict[str, Any]:
    """The words of Plotly's buttons, keyed by its own English, and its dates."""
    return {
        "dictionary": {
            "Zoom in": _("Zoom in"),
            "Zoom out": _("Zoom out"),
            "Reset axes": _("Show all"),
            "Download plot as a PNG": _("Save as a picture"),
        },
        "format": {
            "shortMonths": month_labels(),
            "month": "%b %Y",
            "dayMonth": "%-d %b",
            "dayMonthYear": "%-d %b %Y",
        },
    }


def _text(text: str) -> str:
    """Escape a label, since Plotly interprets tags and `%{...}` and it may be user text."""
    return escape(text, quote=False).replace("%{", "%\u200b{")


def _values(values: Values) -> list[Any]:
    """Round values to five digits, which is enough for a screen and halves the page."""
    return [
        _text(x) if isinstance(x, str) else None if x is None else float(f"{x:.5g}") for x in values
    ]


def _axis(axis: Axis) -> dict[str, Any]:
    drawn: dict[str, Any] = {
        "title": {"text": _text(axis.title), "standoff": 8},
        "type": axis.kind,
        "automargin": True,
        "gridcolor": _GRID,
        "zerolinecolor": "#B8C2CC",
        "exponentformat": "none",
        "separatethousands": True,
    }
    if axis.kind == "linear":
        drawn |= {"hoverformat": ",.4~r", "rangemode": "tozero" if axis.from_zero else "normal"}
    if axis.limits:
        drawn["range"] = [math.log10(x) if axis.kind == "log" else x for x in axis.limits]
    return drawn


def _traces(chart: Chart, order: int) -> list[dict[str, Any]]:
    series = chart.series[order]
    trace = _trace(series, chart.colour_of(order), chart.shape_of(order))
    if series.low is None:
        return [trace]
    if trace["type"] == "bar":
        along = "y" if series.kind == "bars" else "x"
        pairs = zip(trace[along], _values(series.low), strict=True)
        lengths = [None if high is None or low is None else high - low for high, low in pairs]
        return [trace | {along: lengths, "base": _values(series.low)}]
    edge = trace | {"line": trace["line"] | {"width": 0}}
    shade = {"fill": "tonexty", "fillcolor": _translucent(trace["line"]["color"])}
    return [edge | {"y": _values(series.low), "showlegend": False}, edge | shade]


def _translucent(colour: str) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},0.25)"


def _heat_map(heat: HeatMap) -> list[dict[str, Any]]:
    values = {"x": _values(heat.x), "y": _values(heat.y), "z": [_values(row) for row in heat.z]}
    cells = {"type": "heatmap", "name": "", **values}
    if not heat.classes:
        title = {"text": _text(heat.value.title), "side": "right"}
        limits = dict(zip(("zmin", "zmax"), heat.value.limits or (), strict=False))
        return [
            {
                **cells,
                **limits,
                "colorscale": "Cividis",
                "colorbar": {"title": title, "thickness": 12},
            }
        ]
    count = len(heat.classes)
    steps = [
        [(order + side) / count, colour]
        for order, (_name, colour) in enumerate(heat.classes)
        for side in (0, 1)
    ]
    scale = {"colorscale": steps, "zmin": -0.5, "zmax": count - 0.5, "showscale": False}
    keys = [
        _trace(Series(name, [None], [None], "points"), colour, "square")
        for name, colour in heat.classes
    ]
    return [{**cells, **scale, "hoverinfo": "x+y"}, *keys]


def _petals(bars: dict[str, Any]) -> dict[str, Any]:
    kept = {key: bars[key] for key in ("name", "showlegend", "marker")}
    return kept | {"type": "barpolar", "theta": bars["x"], "r": bars["y"]}


def _compass(radius: Axis) -> dict[str, Any]:
    points = [
        pgettext("compass", "N"),
        pgettext("compass", "E"),
        pgettext("compass", "S"),
        pgettext("compass", "W"),
    ]
    return {
        "angularaxis": {
            "direction": "clockwise",
            "rotation": 90,
            "tickvals": [0, 90, 180, 270],
            "ticktext": points,
        },
        "radialaxis": {"ticksuffix": radius.symbol, "angle": 45, "nticks": 4},
    }


def _trace(series: Series, colour: str, shape: str | None) -> dict[str, Any]:
    trace: dict[str, Any] = {
        "name": _text(series.name),
        "x": _values(series.x),
        "y": _values(series.y),
        "showlegend": series.in_legend,
        "marker": {"color": colour},
        "hoverlabel": {"namelength": -1},
    }
    if series.on_right_axis:
        trace["yaxis"] = "y2"
    if series.kind in ("bars", "horizontal-bars"):
        return trace | {"type": "bar", "orientation": "v" if series.kind == "bars" else "h"}
    if series.kind == "points":
        trace["marker"] |= {"symbol": shape, "size": 11, "line": {"color": "white", "width": 1}}
        return trace | {"type": "scatter", "mode": "markers"}
    if shape:
        trace["marker"] |= {"symbol": shape, "size": 7, "maxdisplayed": 6}
    line = {
        "color": colour,
        "width": 2.2,
        "dash": "dash" if series.dashed else "solid",
        "shape": "hvh" if series.kind == "steps" else "linear",
    }
    return trace | {"type": "scatter", "mode": "lines+markers" if shape else "lines", "line": line}


def _line(mark: Mark) -> dict[str, Any]:
    along, across = mark.axis, "y" if mark.axis == "x" else "x"
    return {
        "type": "line",
        f"{along}0": mark.value,
        f"{along}1": mark.value,
        f"{across}ref": "paper",
        f"{across}0": 0,
        f"{across}1": 1,
        "line": {"color": mark.colour, "width": 1.5, "dash": "dot"},
    }


def _label(chart: Chart, mark: Mark, order: int) -> dict[str, Any]:
    axis = chart.x if mark.axis == "x" else chart.y
    # Plotly places a shape by its value on a log axis, but an annotation by its logarithm.
    position = math.log10(mark.value) if axis.kind == "log" else mark.value
    label = {"text": _text(mark.label), "showarrow": False, "bgcolor": "rgba(255,255,255,0.8)"}
    if mark.axis == "y":
        return label | {
            "y": position,
            "x": 1,
            "xref": "paper",
            "xanchor": "right",
            "yanchor": "bottom",
        }
    side = "right" if axis.limits and mark.value > sum(axis.limits) / 2 else "left"
    place = {"x": position, "y": 1, "yref": "paper", "yanchor": "top", "yshift": -18 * order}
    return label | place | {"xanchor": side}
