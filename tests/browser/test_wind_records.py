import gzip

import numpy as np
from playwright.sync_api import expect

from tests.browser.steps import expect_chart, follow, new_project, press
from tests.wind import csv_file, weather

CHARTS = (
    "Monthly means",
    "Distribution of wind speeds",
    "Daily cycle",
    "Wind rose",
    "Calm spells",
    "Variation between years",
)


def test_from_upload_to_verdict(page, look, tmp_path):
    speeds = weather(730) * np.tile(1 + 0.2 * np.sin(np.arange(24) * np.pi / 12 - 2), 730)
    speeds[1000:1040] = 4.4
    directions = np.random.default_rng(1).normal(50, 40, speeds.size) % 360
    # A packed file goes to the worker, whatever its size.
    file = tmp_path / "ridge.csv.gz"
    table = csv_file({"Wind speed": 3.6 * speeds, "Wind direction": directions})
    file.write_bytes(gzip.compress(table))

    new_project(page, "Ridge villages")
    follow(page, "Add a site")
    page.get_by_label("Name").fill("Ridge well")
    page.get_by_label("Latitude").fill("15.1")
    page.get_by_label("Longitude").fill("-23.6")
    press(page, "Next: water")
    page.get_by_label("Demand in the design year").fill("15")
    page.get_by_label("Pumping height").fill("22")
    press(page, "Next: wind")
    look(page, "wind-step")

    follow(page, "Upload a wind file")
    page.get_by_label("Wind file").set_input_files(file)
    page.get_by_label("Name", exact=True).fill("Ridge mast")
    look(page, "upload")
    press(page, "Upload")
    expect(page.locator("#preview")).to_contain_text("2021-01-01T00:00:00")
    page.locator("[name=unit]").select_option("km/h")
    look(page, "upload-unit")
    press(page, "Continue")

    page.get_by_label("Height of the anemometer").fill("10")
    expect(page.locator("#preview")).to_contain_text(f"{speeds.mean():.1f} m/s")
    page.get_by_label("Time zone").fill("-1")
    page.get_by_label("Origin of the wind data").select_option("Measured")
    look(page, "upload-facts")
    press(page, "Save the record")
    expect(page.locator("#method")).to_contain_text("wind record")

    follow(page, "Inputs")
    follow(page, "Wind and sun")
    expect(page.locator("#wind-source")).to_contain_text("In use: Ridge mast")
    expect(page.get_by_label("Length of the record")).to_have_value("2")
    look(page, "wind-step-in-use")
    follow(page, "Ridge mast")
    for title in CHARTS:
        expect_chart(page, title)
    expect(page.locator("#flags")).to_contain_text("may have been stuck")
    look(page, "record")
    follow(page, "Wind records")
    expect(page.get_by_role("row", name="Ridge mast")).to_contain_text("Jan 2021 – Dec 2022")
    look(page, "records")
