"""What a phone with an empty cache fetches to read an answer."""

from tests.browser.conftest import PHONE
from tests.browser.steps import import_site, new_project
from tests.services import ROOT

MOST_BYTES = 100_000
FETCHED = """() => ["navigation", "resource"]
    .flatMap((type) => performance.getEntriesByType(type))
    .map((entry) => [entry.name, entry.transferSize])"""


def test_the_answer_is_readable_within_100_kb(page, server, visit, browser):
    new_project(page, "On a slow link")
    import_site(page, ROOT / "exchange/examples/flamengos.toml")

    with visit(server) as phone:
        phone.context.add_cookies(page.context.cookies())
        phone.set_viewport_size(PHONE)
        phone.goto(page.url, wait_until="networkidle")
        assert phone.locator("#build").is_visible()
        fetched = dict(phone.evaluate(FETCHED))
        assert all(fetched.values())
        assert sum(fetched.values()) < MOST_BYTES, fetched

        phone.locator("#wind").evaluate("section => section.scrollIntoView()")
        phone.locator("#wind-charts").scroll_into_view_if_needed()
        phone.locator("#wind-charts .trace").first.wait_for(state="attached")

    # The browser logs a failed request as an error, which `visit` would not allow.
    with browser.new_context(storage_state=page.context.storage_state()) as cut_off:
        reader = cut_off.new_page()
        reader.goto(page.url, wait_until="networkidle")
        cut_off.set_offline(True)
        with reader.expect_event("requestfailed", lambda request: "handbook" in request.url):
            reader.locator("#handbook > summary").click()
        cut_off.set_offline(False)
        reader.locator("#handbook table").first.wait_for()
