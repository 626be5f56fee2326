"""The order list in each document, and the drawing's scale."""

import re

import pytest
from defusedxml.ElementTree import fromstring

from common.text.quantities import money
from economics.engine.systems.results import SystemPump
from economics.systems.answer.drawing import CrossSection, Drawing
from exchange.documents.edition import edition
from exchange.documents.paper import Letterhead
from exchange.documents.report import report_pdf
from exchange.documents.tender import tender_pdf
from exchange.documents.workbook import workbook
from exchange.models.documents import Tender
from tests.exchange.documents.reading import book_of, pdf_text
from tests.exchange.documents.systems import solar
from tests.reference.sites import village

HEAD = Letterhead("Flamengos")
MILL = SystemPump(
    option="Mill", technology="wind", rotor_diameter_m=4, hub_height_m=12, setting_depth_m=21
)


def test_the_report_and_the_workbook_price_the_list_and_the_tender_does_not():
    shown = solar()
    system = shown.recommendation.answer
    tank = 75 * system.tank_m3
    report = pdf_text(report_pdf(shown, HEAD)).partition("Order list")[2]
    assert re.search(rf"Tank [\d.]+ m³ 1 {money(tank)} ", report)

    rows = list(book_of(workbook(shown, HEAD), True)["Order list"].values)
    assert [row[5] for row in rows if row[1] == "Tank"] == [pytest.approx(tank)]
    assert rows[-1][5] == pytest.approx(500 + 2 * system.pumps[0].peak_wp + tank)

    listed = pdf_text(tender_pdf(shown, Tender(), HEAD)).partition("Your price")[2]
    assert re.search(r"Tank [\d.]+ m³ 1 Pipe", listed)
    assert money(tank) not in listed


def drawn(static_level_m, pump=MILL):
    water = {"pumping_height_m": None, "static_level_m": static_level_m, "drawdown_m": 8}
    site = village(water=water | {"lift_above_ground_m": 6})
    return Drawing(CrossSection(site, (pump,), 20, 50))


def test_the_pipe_that_is_drawn_on_the_ground_leaves_out_that_in_the_well():
    assert [text[4] for text in drawn(10).texts if text[3] == "Pipe"] == ["6.0\xa0m × 50\xa0mm"]


def levels(drawing):
    """How far down the picture each label's line ends, from the ground."""
    lines = (re.fullmatch(r"M\S+ \S+L\S+ (\S+)H\S+", path[0]) for path in drawing.paths)
    return [float(line[1]) - drawing.ground_y for line in lines if line]


def test_heights_and_depths_have_one_scale():
    found = levels(drawn(10))
    assert [21 * y / found[-1] for y in found] == pytest.approx([-12, -6, 10, 18, 21], abs=0.02)


def test_a_deep_well_is_shortened_by_what_the_caption_says():
    drawing = drawn(200, SystemPump(**vars(MILL) | {"setting_depth_m": 211}))
    found = levels(drawing)
    cut_m = float(re.search(r"([\d.]+)\sm of the well", drawing.caption)[1])
    metres = [-12 * y / found[0] + (cut_m if y > 0 else 0) for y in found]
    assert metres == pytest.approx([-12, -6, 200, 208, 211], abs=0.1)
    assert -found[0] > 80


def test_the_drawing_is_well_formed_in_the_readers_units_and_language():
    with edition("fr", "us"):
        texts = [" ".join(text.split()) for text in fromstring(drawn(10).svg).itertext()]
    assert {"39,4 ft", "32,8 ft", "59,1 ft"} <= set(texts)
