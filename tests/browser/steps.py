"""What several browser tests do on the way to their subject."""

from playwright.sync_api import expect

EMAIL, PASSWORD = "administrator@example.org", "a long enough phrase"
FLAMENGOS_WIND = "5,0\t5,5\t5,5\t5,2\t5,6\t4,7\t3,6\t3,4\t3,6\t4,5\t4,5\t5,0"


ALL_CHARTS_ASKED = """() => dispatchEvent(new Event("beforeprint"))
    && !document.querySelector(".awaited-charts")"""
"""Charts load as they come into view, and all at once for printing."""


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()


def create_administrator(page, server):
    page.goto(server.setup_link)
    page.get_by_label("Your organisation").fill("Water agency")
    page.get_by_label("Email").fill(EMAIL)
    page.locator("[name=password1]").fill(PASSWORD)
    page.locator("[name=password2]").fill(PASSWORD)
    press(page, "Create account")
    expect(page.get_by_role("heading", name="Projects")).to_be_visible()


def sign_in(page):
    page.goto("/")
    page.get_by_label("Email").fill(EMAIL)
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Sign in")
    expect(page.get_by_role("heading", name="Projects")).to_be_visible()


def new_project(page, name):
    page.goto("/")
    follow(page, "New project")
    page.get_by_label("Name").fill(name)
    press(page, "Create project")
    expect(page.get_by_role("heading", name=name)).to_be_visible()


def import_site(page, path):
    """From a project's page to the new site's."""
    follow(page, "Import a site file")
    page.get_by_label("Site file").set_input_files(path)
    press(page, "Import")
    expect_answer(page)


def expect_answer(page):
    """The page reloads once a worker has replaced the first estimate, so wait before using it."""
    expect(page.locator("#wind")).to_be_visible()


def expect_chart(page, title):
    """The chart is there, and Plotly has drawn something in it."""
    page.wait_for_function(
        f"""(title) => ({ALL_CHARTS_ASKED})() && [...document.querySelectorAll("figure h3")]
            .some((heading) => heading.textContent.toLowerCase().includes(title))""",
        arg=title.lower(),
        polling=200,
    )
    figure = page.locator("figure", has=page.get_by_role("heading", name=title)).first
    expect(figure.locator(".trace, .hm").first).to_be_attached()
    return figure
