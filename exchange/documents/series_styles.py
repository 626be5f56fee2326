"""The styles that distinguish a chart's series on paper, which is often printed in grey."""

from dataclasses import dataclass
from typing import Any

from common.charts import SHAPES, Chart, Series

_MARKERS = dict(zip(SHAPES, "osD^PvX*", strict=True))
_HATCHES = ("", "////", "....", "\\\\\\\\", "xxxx", "----", "||||", "++++", "oo", "**")


@dataclass(frozen=True)
class SeriesStyle:
    """The colour, dashes, marker and hatching of one series."""

    colour: str
    dashed: bool
    marker: str
    hatch: str

    @property
    def bar(self) -> dict[str, Any]:
        return {"color": self.colour, "hatch": self.hatch, "edgecolor": "white", "linewidth": 0.4}

    @property
    def points(self) -> dict[str, Any]:
        shape = {"marker": self.marker, "markersize": 6.5, "markeredgecolor": "white"}
        return {"color": self.colour, "linestyle": "", **shape}

    @property
    def line(self) -> dict[str, Any]:
        shape = {"marker": self.marker, "markersize": 3.8, "markerfacecolor": "white"}
        dashes = "--" if self.dashed else "-"
        return {"color": self.colour, "linewidth": 1.4, "linestyle": dashes, **shape}


def looks_of(chart: Chart) -> list[SeriesStyle]:
    """Return a style for each series, with its own hatching or marker."""
    forms = [form_of(series) for series in chart.series]
    looks: list[SeriesStyle] = []
    for order, (series, form) in enumerate(zip(chart.series, forms, strict=True)):
        alike = [
            look
            for look, other in zip(looks, forms, strict=False)
            if other == form and look.dashed == series.dashed
        ]
        on_screen = _MARKERS.get(chart.shape_of(order) or "", "")
        free = (m for m in (on_screen, *_MARKERS.values()) if all(m != a.marker for a in alike))
        hatch = _HATCHES[len(alike) % len(_HATCHES)]
        looks.append(
            SeriesStyle(chart.colour_of(order), series.dashed, next(free, on_screen), hatch)
        )
    return looks


def form_of(series: Series) -> str:
    if series.kind.endswith("bars"):
        return "bars"
    if series.low is not None:
        return "band"
    return "points" if series.kind == "points" else "line"
