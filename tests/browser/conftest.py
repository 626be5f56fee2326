"""Chromium against a real `serve`, with its worker. Set WINDWELL_SCREENSHOTS to keep pictures."""

import os
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests import power, services
from tests.browser.steps import ALL_CHARTS_ASKED, create_administrator, sign_in

DESKTOP, PHONE = {"width": 1280, "height": 900}, {"width": 390, "height": 800}
FLAGS = [
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
    # An emulated graphics card is slower than none.
    *("--disable-gpu", "--disable-gpu-rasterization", "--disable-software-rasterizer"),
]

AXE = (Path(__file__).parent / "vendor/axe-core/axe.min.js").read_text()

expect.set_options(timeout=60_000)


def serious_findings(page):
    # Handed over by the debugger, as the page's own policy would refuse the script.
    if not page.evaluate("() => 'axe' in window"):
        page.evaluate(f"() => {{ {AXE} }}")
    return page.evaluate(
        """async () => {
            const found = await axe.run(
                {exclude: [".main-svg"]}, {resultTypes: ["violations"], preload: false});
            return found.violations
                .filter((rule) => ["serious", "critical"].includes(rule.impact))
                .map((rule) => [rule.id, rule.nodes[0].html, rule.nodes[0].failureSummary]);
        }"""
    )


@pytest.fixture(scope="package")
def browser():
    # The headless shell is the same engine without a window's parts, and takes less time.
    path = os.environ.get("WINDWELL_CHROMIUM") or services.program(
        "chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"
    )
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=FLAGS)


@pytest.fixture(scope="package")
def visit(browser):
    """`with visit(server) as page`: fails on a console error, which a breach of the content
    security policy is too, or on a request to another host."""

    @contextmanager
    def visiting(server):
        faults = []

        # Watched and not routed, as routing would turn the browser's cache off.
        def only_here(request):
            if not request.url.startswith((f"{server.url}/", "blob:", "data:")):
                faults.append(f"request to {request.url}")

        context = browser.new_context(
            viewport=DESKTOP, base_url=server.url, reduced_motion="reduce"
        )
        context.set_default_timeout(60_000)
        context.on("request", only_here)
        page = context.new_page()
        page.on("console", lambda line: line.type == "error" and faults.append(line.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        try:
            yield page
        finally:
            context.close()
        assert faults == []
        assert "Traceback" not in server.log.read_text()

    return visiting


@pytest.fixture(scope="package")
def stand_in():
    """For NASA POWER."""
    with power.serving() as served:
        yield served


@pytest.fixture(scope="package")
def server(tmp_path_factory, visit, stand_in):
    """One installation for all the browser tests, each of which makes its own project."""
    more = {
        "DJANGO_SETTINGS_MODULE": "tests.browser.one_year_settings",
        "WINDWELL_POWER_URL": stand_in.url,
        "no_proxy": "127.0.0.1",
    }
    with services.serving(tmp_path_factory.mktemp("served"), **more) as served:
        with visit(served) as page:
            create_administrator(page, served)
        yield served


@pytest.fixture
def page(server, visit):
    """A page where the administrator has signed in."""
    with visit(server) as opened:
        sign_in(opened)
        yield opened


@pytest.fixture
def look():
    """`look(page, name)`: it fits a desktop and a phone, and axe-core finds nothing serious."""
    folder = os.environ.get("WINDWELL_SCREENSHOTS")

    def looking(page, name):
        page.wait_for_function(ALL_CHARTS_ASKED, polling=200)
        for label, size in (("phone", PHONE), ("desktop", DESKTOP)):
            page.set_viewport_size(size)
            page.wait_for_function(
                """() => document.documentElement.scrollWidth <= innerWidth
                    && [...document.querySelectorAll('.plot')].every((plot) =>
                        plot.closest('details:not([open])')
                        || Math.abs(
                            plot.querySelector('.main-svg')?.clientWidth - plot.clientWidth) < 2)"""
            )
            if folder:
                page.screenshot(path=Path(folder) / f"{name}-{label}.png", full_page=True)
        assert serious_findings(page) == [], name

    return looking
