import re

from playwright.sync_api import expect

from common.spreadsheets import write_csv
from tests.browser.steps import follow, new_project, press
from tests.portfolio import made_up_rows

HOSTILE = "<img src=x onerror=alert(1)>"


def choose_file(page, rows):
    file = {"name": "villages.csv", "mimeType": "text/csv", "buffer": write_csv(rows)}
    page.get_by_label("Spreadsheet").set_input_files(file)
    press(page, "Preview")


def test_sites_go_from_a_spreadsheet_to_the_list_and_the_map(page, look):
    """They have no head or wind, so no answer is worked out. test_programme.py has answers."""
    rows = [row[:5] for row in made_up_rows(110, west_deg=177, south_deg=-20)]
    rows[0][4], rows[110][1] = "Usagers", HOSTILE
    new_project(page, "Islands")
    follow(page, "Import a spreadsheet")
    look(page, "portfolio-upload")
    choose_file(page, [*rows[:3], ["X", "Too far north", 95]])
    expect(page.locator("#problems")).to_contain_text("Must be at most 90.")
    look(page, "portfolio-problems")

    follow(page, "Choose the corrected file")
    choose_file(page, rows)
    page.get_by_label("Usagers").select_option(label="People")
    press(page, "Preview again")
    expect(page.locator("#preview dd")).to_have_text(["110", "0", "0", "110"])
    look(page, "portfolio-preview")
    press(page, "Import")
    expect(page.locator("#missing")).to_contain_text("(sites: 110)")
    follow(page, "Cost of water")
    expect(page.locator("#sites [aria-sort]")).to_have_text("Cost of water")
    look(page, "portfolio-table")

    page.get_by_label("Select all sites on this page").check()
    page.get_by_label("Action").select_option("csv")
    with page.expect_download() as download:
        press(page, "Go")
    assert len(download.value.path().read_bytes().splitlines()) == 1 + 25

    follow(page, "Map")
    follow(page, "Cost of water")
    expect(page.locator("#map")).to_have_attribute("data-drawn", "110")
    # Sites on both sides of 180° are shown together, not across the whole world.
    expect(page.locator(".leaflet-control-scale-line")).to_have_text(re.compile(r"^\d{2,3} km$"))
    page.get_by_text("The sites in view").press("Enter")
    expect(page.locator("#in-view tbody tr")).to_have_count(100)
    page.get_by_role("button", name="Show").nth(1).press("Enter")
    expect(page.locator(".leaflet-popup a:focus")).to_have_text("Village 00001")
    look(page, "portfolio-map")
    page.get_by_label("Search").fill("onerror")
    press(page, "Filter")
    expect(page.locator("#map")).to_have_attribute("data-drawn", "1")
    page.locator("#map").click()
    follow(page, HOSTILE)
    expect(page.get_by_role("heading", name=HOSTILE)).to_be_visible()
