from pathlib import Path

from playwright.sync_api import expect

from tests.browser.steps import (
    FLAMENGOS_WIND,
    expect_answer,
    expect_chart,
    follow,
    new_project,
    press,
)

CLIMWAT = Path(__file__).parents[1] / "sizing" / "readers" / "samples" / "station.cli"


def add_crop(page, crop, area, unit, month):
    page.locator("[name=crops-crop]").select_option(label=crop)
    page.get_by_role("textbox", name="Area").fill(area)
    page.get_by_label("Unit of area").select_option(unit)
    page.get_by_label("Planting month").select_option(label=month)
    press(page, "Save")


def test_from_a_cropping_plan_and_a_well_test_to_what_the_pump_could_serve(page, look):
    new_project(page, "River farms")
    follow(page, "Add a site")
    page.get_by_label("Name").fill("Bend farm")
    press(page, "Next: water")
    follow(page, "Cancel")
    follow(page, "Inputs")
    follow(page, "Demand")
    look(page, "demand-empty")

    follow(page, "Add people")
    page.get_by_label("Present population").fill("120")
    press(page, "Save")
    follow(page, "Add a herd")
    page.get_by_label("Number of animals").fill("80")
    press(page, "Save")
    follow(page, "Add a crop")
    page.get_by_label("CLIMWAT file").set_input_files(CLIMWAT)
    look(page, "demand-climate")
    press(page, "Next: add a crop")
    page.get_by_text("Your own crop coefficients").click()
    look(page, "demand-crop")
    add_crop(page, "Onion, dry", "0,5", "area_feddans", "November")
    follow(page, "Add a crop")
    add_crop(page, "Maize, grain", "1", "area_acres", "May")

    follow(page, "Enter a well test")
    page.get_by_label("Pumping rate").fill("12")
    page.get_by_label("Pumping time").fill("1")
    page.get_by_label("Recovery time").fill("2")
    press(page, "Save and calculate the yield")
    expect(page.locator("#tested")).to_contain_text("4.0 m³/h")
    look(page, "well-test")
    follow(page, "Cancel")

    press(page, "Use as the site’s demand")
    page.get_by_label("Pumping height").fill("10")
    press(page, "Next: wind")
    page.get_by_label("Mean wind speed in each month").fill(FLAMENGOS_WIND)
    press(page, "Next: wind pump")
    press(page, "Save and see the answer")
    expect_answer(page)
    follow(page, "Inputs")
    follow(page, "Demand")
    expect(page.locator("#built")).to_contain_text("The site uses the demand from this plan")
    expect(page.locator("#could-serve")).to_contain_text("feddans")

    follow(page, "Edit the population")
    page.get_by_label("Present population").fill("200")
    press(page, "Save")
    expect(page.locator("#built")).to_contain_text("differs from this plan in every month")
    expect_chart(page, "Monthly demand")
    expect(expect_chart(page, "Cropping calendar")).to_contain_text("2. Maize, grain")
    page.get_by_text("Month by month", exact=True).click()
    look(page, "demand")
