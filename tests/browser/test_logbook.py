from pathlib import Path

from playwright.sync_api import expect

import exchange
from common.spreadsheets import write_csv
from monitoring.engine.description import Built
from monitoring.engine.files import as_sheet
from tests.browser.conftest import PHONE
from tests.browser.steps import PASSWORD, expect_chart, follow, import_site, new_project, press
from tests.monitoring.pumps import BUILT, weekly_readings


def test_a_reading_and_a_breakdown_from_a_phone(page, look, tmp_path):
    new_project(page, "In the field")
    import_site(page, Path(exchange.__file__).parent / "examples/flamengos.toml")
    page.locator(".tabs").get_by_role("link", name="In the field").click()
    follow(page, "Record the installation")
    page.get_by_label("Installed on").fill("2020-01-01")
    page.get_by_label("Windmill, tower and pump").fill("9000")
    look(page, "built")
    press(page, "Save")
    follow(page, "Logbook")
    follow(page, "Import readings")
    readings = weekly_readings(0.22, 2.6)
    (tmp_path / "log.csv").write_bytes(write_csv(as_sheet(readings, Built(**BUILT), "m")))
    page.get_by_label("Spreadsheet").set_input_files(tmp_path / "log.csv")
    press(page, "Preview")
    look(page, "readings-preview")
    press(page, "Import")
    expect(page.get_by_role("status")).to_contain_text("Readings added: 53.")

    page.set_viewport_size(PHONE)
    follow(page, "Logbooks")
    follow(page, "Flamengos")
    follow(page, "Add a reading")
    page.get_by_label("Date and time").fill("2021-01-11T09:00")
    page.get_by_label("Water meter at the pump (").fill("12")
    press(page, "Save")
    expect(page.locator("form").get_by_text("12 is less than the")).to_be_visible()
    look(page, "questioned")
    page.set_viewport_size(PHONE)
    page.get_by_label("Water meter at the pump (").fill(f"{readings[-1].pumped_m3 + 120:.0f},5")
    press(page, "Save")
    expect(page.get_by_text("Saved in the logbook")).to_be_visible()
    follow(page, "Report a breakdown")
    page.get_by_label("Date and time").fill("2021-01-12T07:30")
    page.get_by_label("Description").fill("The pump rod snapped.")
    press(page, "Save")
    expect(page.get_by_text("Broken down")).to_be_visible()
    look(page, "logbook")

    follow(page, "Summary")
    expect_chart(page, "Output against wind speed")
    expect_chart(page, "Actual and planned cost of water")
    look(page, "summary")
    follow(page, "Calibration")
    expect_chart(page, "Fitted and measured output")
    look(page, "calibration")
    follow(page, "Fleet")
    expect(page.get_by_text("The pump broke down on Jan. 12, 2021")).to_be_visible()
    look(page, "fleet")


def test_the_annexs_short_test_what_is_printed_and_the_two_factor_pages(page, look):
    follow(page, "Logbooks")
    follow(page, "Short-term test (sheet 4.1)")
    follow(page, "Summary")
    follow(page, "Short-term test")
    expect_chart(page, "Overall coefficient curve")
    look(page, "short-test")
    follow(page, "Logbook")
    follow(page, "Blank sheets")
    look(page, "blank-sheets")
    assert b"/Count 3" in page.pdf(format="A4", margin={"top": "1cm", "bottom": "1cm"})
    follow(page, "Logbooks")
    follow(page, "QR labels")
    look(page, "labels")
    page.goto("/accounts/two-factor/")
    follow(page, "Activate")
    if "reauthenticate" in page.url:
        page.get_by_label("Password").fill(PASSWORD)
        press(page, "Confirm")
    expect(page.get_by_role("link", name="Two-factor sign-in")).to_be_visible()
    look(page, "two-factor")
    page.set_viewport_size(PHONE)
    assert page.locator("main").bounding_box()["x"] >= 8
