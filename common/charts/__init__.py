"""Charts as plain metric data, from which pages, tables and PDFs are drawn.

An axis names a quantity, and that name determines its unit.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from django.utils.dates import MONTHS_3

from common.text import quantities
from common.text.default_names import named

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#D55E00",
    "#CC79A7",
    "#56B4E9",
)
GREY, INK = "#595959", "#1D2B36"
PALETTE = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY, GREY, INK)
SHAPES = ("circle", "square", "diamond", "triangle-up", "cross", "triangle-down", "x", "star")
"""One for each colour of the palette, by Plotly's names."""

Values = Sequence[float | str | None]


@dataclass(frozen=True)
class Axis:
    """A chart's axis: its label, its quantity and its range."""

    label: str = ""
    quantity: str = ""
    """A name that ends in the values' unit, such as `wind_m_s`."""
    kind: Literal["linear", "log", "category", "date"] = "linear"
    limits: tuple[float, float] | None = None
    from_zero: bool = True
    currency: str = ""
    """For a quantity that is a price, such as `cost_per_m3`."""

    @property
    def symbol(self) -> str:
        return quantities.symbol(self.quantity, self.currency)

    @property
    def title(self) -> str:
        label, symbol = self.label, self.symbol
        return f"{label} ({symbol})" if label and symbol else label or symbol

    def shown(self, values: Any) -> Any:
        """Convert metric values along this axis to the reader's unit."""
        if values is not None and self.kind == "category":
            return [named(x) if isinstance(x, str) else x for x in values]
        if values is None or not quantities.depends_on_units(self.quantity):
            return values
        scale = quantities.scale(self.quantity)
        return [x if x is None or isinstance(x, str) else scale(x) for x in values]

    def in_units(self) -> "Axis":
        return replace(self, limits=self.limits and tuple(self.shown(self.limits)))


@dataclass(frozen=True)
class Series:
    """One set of points, bars or lines in a chart."""

    name: str
    x: Values
    y: Values
    kind: Literal["line", "steps", "points", "bars", "horizontal-bars"] = "line"
    colour: str | None = None
    dashed: bool = False
    on_right_axis: bool = False
    in_legend: bool = True
    low: Values | None = None
    """Makes a line the upper edge of a shaded band, and bars float from these values."""

    @classmethod
    def through(cls, name: str, points: Sequence[tuple[Any, Any]], **style: Any) -> "Series":
        return cls(name, [x for x, _ in points], [y for _, y in points], **style)


@dataclass(frozen=True)
class HeatMap:
    """A grid of values, in which `z` has a row for each `y`.

    With `classes`, each value is an index into that list.
    """

    value: Axis
    x: Values
    y: Values
    z: Sequence[Sequence[float | None]]
    classes: Sequence[tuple[str, str]] = ()
    """A name and a colour for each whole value from 0."""


@dataclass(frozen=True)
class Mark:
    """A labelled line across the chart, at one value of an axis."""

    axis: Literal["x", "y"]
    value: float
    label: str
    colour: str = GREY


@dataclass(frozen=True)
class Chart:
    """A chart's title, axes, series and caption, independent of how it is drawn."""

    title: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    marks: Sequence[Mark] = ()
    right_axis: Axis | None = None
    stacked: bool = False
    caption: str = ""
    heat_map: HeatMap | None = None
    """Drawn under the series."""
    rose: bool = False
    """Draws bars round a compass, with `x` in degrees clockwise from north."""
    converted: bool = False

    def axis_of(self, series: Series) -> Axis:
        return self.right_axis if self.right_axis and series.on_right_axis else self.y

    def colour_of(self, order: int) -> str:
        return self.series[order].colour or PALETTE[order % len(PALETTE)]

    def shape_of(self, order: int) -> str | None:
        """Return a series' marker shape, or None if its colour is enough.

        Points have a shape, and so do lines where there are too many to tell by colour.
        """
        lines = {
            place: self.colour_of(place)
            for place, series in enumerate(self.series)
            if series.kind == "line" and series.low is None
        }
        crowded = order in lines and len(set(lines.values())) > 2
        if not crowded and self.series[order].kind != "points":
            return None
        colour = self.colour_of(order)
        return SHAPES[PALETTE.index(colour) if colour in PALETTE else order % len(SHAPES)]

    def in_units(self) -> "Chart":
        """Return this chart in the reader's units and language. Call it before drawing."""
        if self.converted:
            return self

        def shown(one: Series) -> Series:
            y = self.axis_of(one)
            low = (self.x if one.kind == "horizontal-bars" else y).shown(one.low)
            return replace(
                one, name=named(one.name), x=self.x.shown(one.x), y=y.shown(one.y), low=low
            )

        heat = self.heat_map
        return replace(
            self,
            converted=True,
            x=self.x.in_units(),
            y=self.y.in_units(),
            right_axis=self.right_axis and self.right_axis.in_units(),
            series=[shown(one) for one in self.series],
            marks=[replace(m, value=getattr(self, m.axis).shown([m.value])[0]) for m in self.marks],
            heat_map=heat
            and replace(
                heat,
                value=heat.value.in_units(),
                x=self.x.shown(heat.x),
                y=self.y.shown(heat.y),
                classes=[(named(name), colour) for name, colour in heat.classes],
                z=[heat.value.shown(row) for row in heat.z],
            ),
        )


def month_labels() -> list[str]:
    return [str(MONTHS_3[month]).capitalize() for month in range(1, 13)]
