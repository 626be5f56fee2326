"""Follows docs/tutorial.md in Chromium, on a scratch installation, and keeps its pictures.

`scripts/pictures` runs it. NASA POWER is a stand-in, with the handbook's wind for Flamengos.
"""

import io
import os
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import expect, sync_playwright

from exchange.engine.sitefile import read_example
from tests import power, services
from tests.browser.conftest import DESKTOP, FLAGS
from tests.browser.steps import create_administrator, expect_answer, follow, new_project, press

FOLDER = services.ROOT / "docs" / "pictures"
NARROW = {"width": 1000, "height": 900}
MARGIN = 12
COLOURS = 128
PATIENCE_MS = 180_000


def keep(page, name, first, last=None):
    """Save the band of the page from the top of one element to the bottom of another."""
    page.evaluate("document.activeElement.blur(); scrollTo(0, 0)")
    page.mouse.move(0, 0)
    top, end = (page.locator(part).first.bounding_box() for part in (first, last or first))
    y = top["y"] - MARGIN
    height = end["y"] + end["height"] + MARGIN - y
    band = {"x": 0, "y": y, "width": page.viewport_size["width"], "height": height}
    picture = Image.open(io.BytesIO(page.screenshot(full_page=True, clip=band))).convert("RGB")
    picture.quantize(COLOURS, Image.Quantize.MAXCOVERAGE).save(FOLDER / f"{name}.png")


def fill(page, values):
    for label, value in values.items():
        page.get_by_label(label).first.fill(value)


def show_the_example(page):
    follow(page, "Example: the handbook's sites")
    follow(page, "Flamengos")
    expect_answer(page)
    keep(page, "example", "#verdict", "#figures")


def follow_the_tutorial(page):
    page.set_viewport_size(NARROW)
    new_project(page, "Santiago")
    follow(page, "Add a site")
    fill(page, {"Name": "Flamengos", "Latitude": "15.16", "Longitude": "-23.63", "Altitude": "100"})
    press(page, "Next: water")

    fill(page, {"Demand in the design year": "15"})
    page.get_by_text("Or enter the parts of the pumping height").click()
    page.get_by_text("Delivery pipe and irrigated area").click()
    fill(page, {"Static water level": "4", "Drawdown": "6", "Lift above ground": "12"})
    fill(page, {"Pipe length": "50", "Depth of the well": "70"})
    keep(page, "water", "h1", "#div_id_water-lift_above_ground_m")
    press(page, "Next: wind")

    follow(page, "Get climate data")
    press(page, "Start")
    expect(page.locator("#wind-source")).to_be_visible()
    keep(page, "climate", "h1", "#div_id_wind-monthly_mean_m_s")
    press(page, "Save and see the answer")

    expect_answer(page)
    assert page.locator("#build strong").first.inner_text() == "Solar pump", "Reword the tutorial."
    keep(page, "answer", "h1", "#verdict")
    keep(page, "systems", "#systems")
    keep(page, "order", ".panel:has(#order)")


def main():
    FOLDER.mkdir(exist_ok=True)
    expect.set_options(timeout=PATIENCE_MS)
    with (
        tempfile.TemporaryDirectory() as folder,
        power.serving() as stand_in,
        services.serving(
            Path(folder), WINDWELL_POWER_URL=stand_in.url, no_proxy="127.0.0.1"
        ) as server,
        sync_playwright() as playwright,
    ):
        stand_in.monthly_wind_m_s = read_example("flamengos").wind.monthly_mean_m_s
        path = os.environ.get("WINDWELL_CHROMIUM") or services.program("chromium", "google-chrome")
        browser = playwright.chromium.launch(executable_path=path, args=FLAGS)
        page = browser.new_page(viewport=DESKTOP, base_url=server.url, reduced_motion="reduce")
        page.set_default_timeout(PATIENCE_MS)
        create_administrator(page, server)
        show_the_example(page)
        follow_the_tutorial(page)


if __name__ == "__main__":
    main()
