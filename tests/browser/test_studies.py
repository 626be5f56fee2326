from playwright.sync_api import expect

from exchange.engine.sitefile import EXAMPLES_DIR
from tests.browser.steps import expect_chart, follow, import_site, new_project, press


def test_each_kind_of_study_from_click_to_chart(page, look, tmp_path):
    site = tmp_path / "site.toml"
    site.write_text((EXAMPLES_DIR / "flamengos.toml").read_text() + "[hourly]\nsynthetic_years = 1")
    new_project(page, "Studied")
    import_site(page, site)
    follow(page, "Reliability")
    follow(page, "Studies")
    follow(page, "Choose the inputs")
    expect(page.get_by_label("Wind speed, annual mean")).to_be_checked()
    look(page, "study-tornado-form")
    follow(page, "Cancel")
    press(page, "Run the tornado study")
    expect_chart(page, "Tornado")
    expect_chart(page, "Spider")
    look(page, "study-tornado")

    follow(page, "Studies")
    follow(page, "Set up the map")
    expect(page.get_by_text("It takes a minute or less.")).to_be_visible()
    look(page, "study-sweep-form")
    press(page, "Run the study")
    expect_chart(page, "Cheapest option")
    look(page, "study-sweep")

    follow(page, "Studies")
    follow(page, "Set up a risk study")
    page.get_by_label("Number of cases").fill("30")
    page.locator("[name=input2]").select_option("wind_pump.hub_height_m")
    expect(page.locator("[name=low2]")).to_have_value("")
    look(page, "study-risk-form")
    press(page, "Run the study")
    expect(page.get_by_text("Wind pump has the lowest cost in")).to_be_visible()
    page.get_by_label("Result").select_option(label="Wind pump: Unmet demand (%)")
    press(page, "Show")
    expect(page.get_by_role("heading", name="Unmet demand (%)")).to_be_visible()
    expect_chart(page, "Causes of the uncertainty")
    look(page, "study-risk")

    follow(page, "Studies")
    look(page, "studies")
