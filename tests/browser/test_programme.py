"""From an agency's register to a donor's document, without opening one site."""

import re
from pathlib import Path

from playwright.sync_api import expect

from common.spreadsheets import write_csv
from tests import services
from tests.browser.steps import expect_chart, follow, new_project, press
from tests.exchange.documents.reading import pdf_text

REAL = services.ROOT.parent / "shared/wind-files/wpdx-tanzania-somalia.csv"
ANSWERS_MS = 600_000


def made_up_register():
    """Model-written, in the real sample's layout, with as many points that can be chosen."""
    tanzania = ["Tanzania, United Republic of", "Dodoma", "Dodoma Rural"]
    kinds = [
        (2, tanzania, "Spring", "Gravity Communal standpipe", "no", -6.5, 35.8),
        (10, tanzania, "Machine-drilled borehole", "Mono Communal standpipe", "no", -6.2, 36.2),
        (12, ["Somalia", "Awdal", "Baki"], "", "Dugwell", "yes", 10.0, 43.4),
    ]
    headings = "country_name adm1 adm2 water_source water_tech status_id lat_deg lon_deg"
    yield [*headings.split(), "wpdx_id", "source", "report_date"]
    for count, place, *facts, latitude, longitude in kinds:
        for step in range(count):
            point = round(latitude + step / 100, 2), round(longitude + step % 3 / 100, 2)
            seen = "01/05/2008 12:00:00 AM +0000"
            yield [*place, *facts, *point, f"wpdx-{longitude}-{step:02}", "An agency", seen]


def wait_for_jobs(page, done):
    expect(page.locator(".finished", has_text=done).first).to_be_visible(timeout=ANSWERS_MS)
    expect(page.locator("progress")).to_have_count(0, timeout=ANSWERS_MS)


def filter_by(page, **choices):
    for label, choice in choices.items():
        page.get_by_label(label, exact=True).select_option(label=choice)
    press(page, "Filter")
    page.wait_for_url(re.compile("works="))


def assume_for(page, rows, people, level_m):
    for row in rows:
        row.get_by_role("checkbox").check()
    page.get_by_label("Action").select_option(label="Assume missing inputs")
    press(page, "Go")
    page.get_by_label("People", exact=True).fill(people)
    page.get_by_label("Static water level (dry season)").fill(level_m)
    page.get_by_label("Lift above ground").fill("3")
    press(page, "Assume these values")
    expect(page.locator(".finished", has_text="Assuming inputs").first).to_be_visible()


def test_a_register_becomes_the_pdf_of_20_sites_without_opening_one(page, stand_in, look):
    opened = []
    page.on(
        "request",
        lambda r: re.search(r"/(sites|scenarios)/[0-9a-f]{8}-", r.url) and opened.append(r.url),
    )
    content = REAL.read_bytes() if REAL.exists() else write_csv(made_up_register())
    points = len(content.strip().splitlines()) - 1

    new_project(page, "Water for two regions")
    follow(page, "Import a spreadsheet")
    file = {"name": REAL.name, "mimeType": "text/csv", "buffer": content}
    page.get_by_label("Spreadsheet").set_input_files(file)
    press(page, "Preview")
    press(page, "Import")
    expect(page.locator("#missing")).to_contain_text(f"(sites: {points})")
    look(page, "programme-imported")

    stand_in.queries.clear()
    follow(page, "Get climate data")
    press(page, "Start")
    wait_for_jobs(page, f"Done: {points}.")
    assert len(stand_in.asked) == len(set(stand_in.asked)) <= 10

    # Each answer takes seconds, so only the points that will compete get their inputs.
    rows = page.locator("#sites tbody tr")
    filter_by(page, Condition="Not working")
    assume_for(page, rows.filter(has_not_text="Gravity").all(), people="300", level_m="40")
    follow(page, "Clear")
    filter_by(page, Condition="Working", District="Baki")
    assume_for(page, rows.all()[:10], people="150", level_m="8")
    wait_for_jobs(page, "Calculating the answers")
    follow(page, "Clear")
    follow(page, "Dashboard")
    expect_chart(page, "Water by kind of pump")
    look(page, "portfolio-dashboard")

    follow(page, "Shortlist")
    page.get_by_label("Number of sites", exact=True).fill("20")
    press(page, "Choose sites")
    chosen = page.locator("#shortlist tbody tr")
    expect(chosen).to_have_count(10)
    expect(page.locator("#notices")).to_contain_text("tick “Include working water points”")
    page.get_by_label("Include working water points").check()
    press(page, "Choose sites")
    expect(chosen).to_have_count(20)
    # Checking the assumptions takes longer than all the rest, and has tests of its own.
    press(page, "Cancel")
    expect(page.get_by_text("The job was cancelled.")).to_be_visible()
    look(page, "programme-shortlist")
    _sites, investment, people = page.locator("#choice dd:not(.aside)").all_inner_texts()[:3]
    names = chosen.locator("th a").all_inner_texts()

    with page.expect_download() as download:
        press(page, "Programme (PDF)")
    text = pdf_text(Path(download.value.path()).read_bytes())
    asked = f"This programme requests {investment} USD for the pumping systems of 20 sites."
    assert f"{asked} It will serve {people} more people." in text
    assert [name for name in names if name.split()[-1] not in text] == []
    assert "At 20 of the 20 sites, some inputs are assumed" in text
    assert "At 20 of the 20 sites, the wind is modelled" in text
    assert re.search(
        r"Sources and attribution .*Water Point Data Exchange.*CC BY 4\.0.*POWER Project", text
    )
    assert opened == []

    follow(page, "Share by a link")
    press(page, "Publish a revision")
    page.get_by_label("Who it is for").fill("The donor")
    page.get_by_label("Allow downloads").check()
    press(page, "Make a link")
    link = page.get_by_label("Anybody who has this link").input_value()
    page.context.clear_cookies()
    page.goto(link)
    expect(page.locator("#asked")).to_contain_text(asked)
    expect(page.locator("#programme-sites a")).to_have_count(20)
    expect_chart(page, "Costs after the purchase")
    look(page, "programme-shared")
