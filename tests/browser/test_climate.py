from playwright.sync_api import expect

from tests.browser.steps import follow, new_project, press
from tests.power import table


def test_a_site_starts_on_the_map_and_takes_the_nearest_records_climate(page, look, tmp_path):
    """The server has no internet, so the record is a download of NASA POWER that is uploaded."""
    query = {"latitude": "10", "longitude": "20", "start": "20230101", "end": "20231231"}
    file = tmp_path / "Salamat.csv"
    file.write_bytes(table(query | {"parameters": "WS10M,T2M,ALLSKY_SFC_SW_DWN"}))
    follow(page, "Wind records")
    follow(page, "Upload a wind file")
    page.get_by_label("Wind file").set_input_files(file)
    press(page, "Upload")
    press(page, "Save the record")
    expect(page.get_by_role("heading", name="Salamat.csv")).to_be_visible()

    new_project(page, "From the map")
    follow(page, "Map")
    expect(page.locator("#map")).to_have_attribute("data-drawn", "0")
    offer = page.get_by_role("link", name="Add a site here")
    page.locator("#map").click(position={"x": 300, "y": 200})
    expect(offer).to_be_visible()
    clicked = offer.get_attribute("href")
    look(page, "climate-map")
    page.reload()
    page.locator("#map").press("Enter")
    expect(offer).to_be_focused()
    assert offer.get_attribute("href") != clicked
    page.keyboard.press("Enter")

    expect(page.get_by_label("Latitude")).to_have_value("10")
    expect(page.get_by_label("Time zone")).to_have_value("1")
    page.get_by_label("Name").fill("Village well")
    page.get_by_label("Latitude").fill("10.1")
    page.get_by_text("Existing water point").click()
    look(page, "climate-place")
    press(page, "Next: climate")
    page.get_by_label("The nearest stored wind record").check()
    look(page, "climate-form")
    press(page, "Start")
    expect(page.get_by_label("Demand in the design year")).to_be_visible()

    follow(page, "Wind and sun")
    expect(page.locator("#wind-source")).to_contain_text("is 11.1 km from the site")
    expect(page.locator("#wind-source")).to_contain_text("The wind data is modelled")
    look(page, "climate-wind")
