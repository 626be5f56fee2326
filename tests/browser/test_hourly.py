"""An answer on real hours, an editor's choices and the Reliability tab, with a real worker."""

import subprocess
import sys

from playwright.sync_api import expect

from exchange.engine.sitefile import write_site
from tests.answered import hamlet
from tests.browser.steps import expect_chart, follow, import_site, new_project, press

GIVE_RECORD = """
from types import SimpleNamespace
from projects.models import Site
from tests.hourly_sites import give_record, gusty_wind
site = Site.objects.get(project__name="Hourly")
world = SimpleNamespace(
    organisation=site.project.organisation, scenario=site.chosen, people={"owner": None}
)
give_record(world, gusty_wind(years=2))
"""


def test_an_editor_picks_a_system_holds_its_tank_and_sees_its_hours(page, server, look, tmp_path):
    (path := tmp_path / "hamlet.toml").write_text(write_site(hamlet()))
    new_project(page, "Hourly")
    import_site(page, path)
    shell = [sys.executable, "manage.py", "shell", "--command", GIVE_RECORD]
    subprocess.run(shell, env=server.env, check=True)
    page.reload()
    expect(page.locator("#method")).to_contain_text("the hourly readings of the wind record")
    expect(page.locator("#figures")).to_contain_text("Unmet demand in test years")

    press(page, "Select Wind pump")
    expect(page.locator("#picked")).to_contain_text("Wind pump was selected instead")
    page.get_by_text("Fix a size").click()
    page.get_by_label("Wind pump: Tank (m³)").fill("120")
    page.keyboard.press("Enter")
    expect(page.locator("#build")).to_contain_text("120 m³")
    page.get_by_text("Fix a size").click()
    look(page, "answer-picked")

    follow(page, "Reliability")
    expect(page.locator("#hours")).to_contain_text("Wind pump leaves")
    follow(page, "2022")
    expect(page.get_by_role("heading", name="Tank level in 2022")).to_be_visible()
    expect_chart(page, "Every hour of the year")
    look(page, "hours")
    tank = expect_chart(page, "Water in the tank")
    tank.hover()
    before = tank.locator(".xtick").all_text_contents()
    tank.locator("[data-title='Zoom in']").click()
    expect(tank.locator(".xtick")).not_to_have_text(before)
