import itertools

import numpy as np
import pytest
from bs4 import BeautifulSoup
from django.template import Context, Template
from django.utils import translation

from common.charts import PALETTE, Axis, Chart, HeatMap, Mark, Series
from common.charts.plotly_figure import figure
from common.text.preferences import units

# Machado, Oliveira and Fernandes (2009), at full severity, for linear RGB.
SIGHTS = {
    "usual": np.eye(3),
    "protan": [
        [0.152286, 1.052583, -0.204868],
        [0.114503, 0.786281, 0.099216],
        [-0.003882, -0.048116, 1.051998],
    ],
    "deutan": [
        [0.367322, 0.860646, -0.227968],
        [0.280085, 0.672501, 0.047413],
        [-0.011820, 0.042940, 0.968881],
    ],
    "tritan": [
        [1.255528, -0.076749, -0.178779],
        [-0.078411, 0.930809, 0.147602],
        [0.004733, 0.691367, 0.303900],
    ],
}
TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])

OUTPUT = Chart(
    "Output",
    Axis("Wind", "wind_m_s", limits=(0, 8.9408)),
    Axis("Water", "output_m3_per_day"),
    [Series("Pump", [4.4704, 8.9408], [3.785411784, None])],
    [Mark("x", 2.2352, "Start")],
)


def cielab(colour, sight):
    rgb = np.array(list(bytes.fromhex(colour[1:]))) / 255
    linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    xyz = TO_XYZ @ np.clip(np.array(sight) @ linear, 0, 1) / TO_XYZ.sum(axis=1)
    x, y, z = np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116)
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


def drawn(chart):
    html = Template("{% chart described %}").render(Context({"described": chart}))
    return BeautifulSoup(html, "html.parser")


def cells(chart):
    return list(drawn(chart).table.stripped_strings)


@pytest.mark.parametrize("sight", SIGHTS)
def test_no_two_colours_look_alike(sight):
    """Two colours can just be told apart at a distance of about 2.3."""
    for pair in itertools.combinations(PALETTE, 2):
        one, other = (cielab(colour, SIGHTS[sight]) for colour in pair)
        assert np.linalg.norm(one - other) > 15, pair


def test_three_lines_or_more_differ_in_shape_too():
    def shapes(count):
        lines = [Series(str(order), [1, 2], [1, 2]) for order in range(count)]
        traces = figure(Chart("", Axis(), Axis(), lines))["data"]
        return {trace["marker"].get("symbol") for trace in traces}

    assert shapes(2) == {None}
    assert len(shapes(8)) == 8


def test_a_chart_is_drawn_in_the_readers_units():
    with units("us"):
        found = figure(OUTPUT)
    (trace,), layout = found["data"], found["layout"]
    assert (trace["x"], trace["y"]) == ([10, 20], [1000, None])
    assert layout["xaxis"]["title"]["text"] == "Wind (mph)"
    assert layout["xaxis"]["range"] == pytest.approx([0, 20])
    assert layout["shapes"][0]["x0"] == pytest.approx(5)


def test_its_table_has_the_same_numbers_in_the_readers_format():
    with translation.override("fr"):
        assert cells(OUTPUT) == ["Wind (m/s)", "Pump (m³/jour)", "4,470", "3,785", "8,941", "–"]
        assert "Start: 2,235 m/s" in drawn(OUTPUT).text
        assert figure(OUTPUT)["layout"]["separators"] == ",\u00a0"


def test_a_map_of_classes_is_tabled_by_their_names():
    classes = [("Wind", PALETTE[0]), ("<b>Sun</b>", PALETTE[1])]
    heat = HeatMap(Axis("Cheapest"), [3, 4], [10, 20], [[1, 0], [1, None]], classes)
    chart = Chart("", Axis("Speed"), Axis("Head"), [], heat_map=heat)
    assert cells(chart) == [
        *("Cheapest", "Speed \\ Head", "10", "20"),
        *("3", "<b>Sun</b>", "<b>Sun</b>"),
        *("4", "Wind", "–"),
    ]
