from playwright.sync_api import expect

from exchange.engine.sitefile import EXAMPLES_DIR
from tests.browser.conftest import serious_findings
from tests.browser.steps import EMAIL, follow, import_site, new_project, press

FUEL = "item,price,per,currency,date,source\ndiesel-fuel,{},l,USD,2025-10-14,Pump price in Praia\n"


def publish(page):
    follow(page, "Review and publish")
    press(page, "Publish")


def upload(page, text):
    file = {"name": "fuel.csv", "mimeType": "text/csv", "buffer": text.encode()}
    page.get_by_label("Price file").set_input_files(file)
    press(page, "Preview")


def test_new_diesel_prices_reach_a_project_only_when_it_moves(page, look):
    follow(page, "Price books")
    look(page, "books")
    follow(page, "New price book")
    page.get_by_label("Name").fill("Island prices")
    press(page, "Start the draft")
    publish(page)
    book = page.url

    new_project(page, "Island wells")
    project = page.url
    import_site(page, EXAMPLES_DIR / "flamengos.toml")
    site = page.locator("#handbook a").get_attribute("href")
    follow(page, "Inputs")
    follow(page, "Add all eight kinds of pump from the price book")
    press(page, "Replace the pumps")
    page.goto(project)
    follow(page, "Prices")
    prices = page.url
    page.get_by_label("Price book").select_option(label="Island prices, version 1")
    press(page, "Preview the change")
    press(page, "Apply to the project")
    page.goto(site)
    diesel = page.locator("#estimates tr", has_text="Diesel pump").locator("td").nth(3)
    before, table = diesel.inner_text(), page.locator("#estimates").inner_text()

    page.goto(book)
    press(page, "Start the next version")
    follow(page, "Diesel fuel")
    look(page, "book-row")
    follow(page, "Cancel")
    look(page, "book-draft")
    follow(page, "Import a file")
    upload(page, FUEL.format("dear"))
    expect(page.locator("#row-errors")).to_contain_text("“dear” is not a number")
    look(page, "book-import-errors")
    follow(page, "Choose another file")
    upload(page, FUEL.format("2.90"))
    expect(page.get_by_role("row", name="Price (per l) 1.33 2.9")).to_be_visible()
    look(page, "book-import-preview")
    press(page, "Import")
    expect(page.locator("#imports")).to_contain_text("Changed: 1")
    follow(page, "Undo")
    expect(page.locator("#undone")).to_contain_text("“Diesel fuel” will return to its state")
    follow(page, "Cancel")
    publish(page)
    expect(page.get_by_role("status")).to_contain_text("version 2 is published")

    page.goto(site)
    assert page.locator("#estimates").inner_text() == table
    page.goto(prices)
    expect(page.locator("#newer")).to_contain_text("Version 2")
    look(page, "book-project")
    follow(page, "See what it would change")
    previewed = page.locator("#effects tr", has_text="Diesel pump").last.locator("td")
    expect(previewed.first).to_contain_text(before)
    after = previewed.last.inner_text().split()[0]
    assert float(after) > float(before)
    look(page, "book-preview")
    press(page, "Apply to the project")
    page.goto(site)
    expect(diesel).to_have_text(after)

    follow(page, "Price books")
    follow(page, "Standard annuity table")
    look(page, "annuity-table")
    page.evaluate("() => { window.print = () => { document.title = 'printed' } }")
    press(page, "Print")
    expect(page).to_have_title("printed")

    page.goto("/admin/economics/pricebookversion/")
    follow(page, "Starter prices, version 1")
    expect(page.get_by_role("link", name="Diesel fuel")).to_be_visible()
    follow(page, "People")
    follow(page, EMAIL)
    assert serious_findings(page) == []
