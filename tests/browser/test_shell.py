"""What holds on every page: the keyboard, the policy, slow links, languages and units."""

import pytest
from playwright.sync_api import expect

from tests.browser.steps import expect_answer, expect_chart

FOCUSED = """() => {
    const element = document.activeElement;
    const label = element.ariaLabel ?? element.labels?.[0]?.innerText;
    const style = getComputedStyle(element);
    return {
        name: (label || element.innerText || element.value || "").trim().replace(/\\s+:/, ":"),
        marked: style.outlineStyle !== "none" || style.boxShadow !== "none",
    };
}"""


def tab_to(page, name):
    for _ in range(120):
        page.keyboard.press("Tab")
        focused = page.evaluate(FOCUSED)
        if focused["name"].startswith(name):
            assert focused["marked"], f"The focus on {name} doesn't show."
            return
    pytest.fail(f"The Tab key never reaches {name}.")


def type_in(page, name, text):
    tab_to(page, name)
    page.keyboard.insert_text(text)


def go(page, name):
    tab_to(page, name)
    with page.expect_event("load"):
        page.keyboard.press("Enter")


def switch(page, language, units):
    form = page.locator("footer .preferences")
    form.locator("[name=language]").select_option(language)
    form.locator("[name=units]").select_option(units)
    with page.expect_event("load"):
        form.get_by_role("button").click()


@pytest.fixture
def _then_in_english_again(page):
    yield
    page.goto("/")
    switch(page, "en", "metric")


@pytest.mark.usefixtures("_then_in_english_again")
def test_a_site_in_feet_and_gallons_by_keyboard_and_then_in_french(page, look):
    switch(page, "en", "us")
    tab_to(page, "Skip to the content")
    page.keyboard.press("Enter")
    expect(page.locator("main")).to_be_focused()
    go(page, "New project")
    type_in(page, "Name", "By keyboard")
    go(page, "Create project")
    go(page, "Add a site")
    type_in(page, "Name", "Ranch")
    go(page, "Next: water")
    type_in(page, "Demand in the design year (gal/day)", "4000")
    type_in(page, "Pumping height (ft)", "80")
    go(page, "Next: wind")
    type_in(page, "Mean wind speed in each month (mph)", "10")
    go(page, "Next: wind pump")
    go(page, "Save and see the answer")
    expect_answer(page)

    chart = expect_chart(page, "Monthly output against demand")
    expect(chart.locator(".ytitle")).to_contain_text("gal/day")
    tab_to(page, "Show the data as a table: Monthly output against demand")
    page.keyboard.press("Enter")
    expect(page.locator(".chart-data[open]")).to_contain_text("4,000")

    # 4,000 gallons are 15.14 m³.
    switch(page, "fr", "metric")
    expect(page.locator("html")).to_have_attribute("lang", "fr")
    page.locator("#handbook > summary").click()
    expect(page.locator("main")).to_contain_text("15,1 m³/jour")
    expect(page.locator(".ytitle", has_text="m³/jour").first).to_be_visible()
    look(page, "site-in-french")


def test_assets_are_compressed_and_kept_and_plotly_comes_only_with_a_chart(page):
    answers = []
    page.on("response", lambda response: answers.append(response))
    for path in ("/", "/help/"):
        page.goto(path, wait_until="networkidle")
    assert not [answer.url for answer in answers if "plotly" in answer.url]

    page.goto("/")
    page.get_by_role("link", name="Example: the handbook's sites").first.click()
    page.get_by_role("link", name="Flamengos", exact=True).first.click()
    expect_chart(page, "Monthly output against demand")
    assert [answer for answer in answers if "plotly.min" in answer.url]
    for answer in answers:
        if answer.request.resource_type in ("document", "script", "stylesheet") and answer.ok:
            assert answer.headers["content-encoding"] in ("gzip", "br"), answer.url
        if "/static/" in answer.url:
            assert "immutable" in answer.headers["cache-control"], answer.url


def test_the_browser_holds_pages_to_the_policy(browser, server):
    with browser.new_page() as page:
        page.goto(server.url)
        ran = page.evaluate(
            """() => {
                const script = document.createElement("script");
                script.textContent = "window.ran = true";
                document.head.append(script);
                return window.ran ?? false;
            }"""
        )
    assert not ran
