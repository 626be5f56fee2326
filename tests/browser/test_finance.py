from playwright.sync_api import expect

from exchange.engine.sitefile import EXAMPLES_DIR
from tests.browser.steps import expect_chart, follow, import_site, new_project, press


def test_a_farm_s_cash_flow(page, look):
    new_project(page, "A farm")
    import_site(page, EXAMPLES_DIR / "farm-different-benefits.toml")
    follow(page, "Money")
    look(page, "finance")
    follow(page, "Farm")
    expect(page.locator("#answer")).to_contain_text(
        "Wind pump is the most profitable: its net benefit is 6,499"
    )
    expect(page.locator("#years")).to_contain_text("7,697")

    follow(page, "Edit these inputs")
    page.get_by_label("Cash needed each year").fill("6500")
    press(page, "Save")
    expect(page.locator("#answer")).to_contain_text("does not have enough cash in year 1")
    expect(page.locator("#years .tag", has_text="500 too little")).to_have_count(1)
    expect_chart(page, "Cash flow in each year")
    look(page, "farm")

    follow(page, "Add a subsidy or adjustment")
    page.get_by_label("Subsidy (LKR)").fill("2000")
    press(page, "Save")
    expect(page.locator("#answer")).to_contain_text("can finance Wind pump in every year")


def test_a_ranking_follows_its_weights(page, look):
    new_project(page, "A ranking")
    import_site(page, EXAMPLES_DIR / "alosaylat.toml")
    follow(page, "Money")
    follow(page, "Multi-criteria ranking")
    answer, first = page.locator("#answer"), page.locator("#places tbody th").first
    expect(first).to_have_text("Diesel pump")
    look(page, "ranking")

    slider = page.get_by_role("slider", name="Power efficiency")
    slider.press("End")
    expect(answer).to_contain_text("Solar pump + Diesel pump ranks first")
    expect(first).to_have_text("Solar pump + Diesel pump")
    expect(slider).to_be_focused()
    expect_chart(page, "Scores by criterion")
    follow(page, "Reset")
    expect(first).to_have_text("Diesel pump")

    slider.press("End")
    expect(answer).to_contain_text("not saved")
    press(page, "Save these weights")
    expect(page.get_by_text("The weights were saved.")).to_be_visible()
    expect(first).to_have_text("Solar pump + Diesel pump")
    expect(slider).to_have_value("100")
