import tomllib

from playwright.sync_api import expect

from tests import services
from tests.browser.conftest import PHONE
from tests.browser.steps import (
    FLAMENGOS_WIND,
    expect_answer,
    expect_chart,
    follow,
    import_site,
    new_project,
    press,
)

ANSWER_CHARTS = (
    "Cost against reliability",
    "Monthly output against demand",
    "Cost against wind speed",
)
HANDBOOK_CHARTS = (
    "Output against wind speed",
    "Output and availability against pump size",
    "Break-even energy price: Diesel pump",
)


def test_the_example_project_gives_the_handbooks_answers(page, look):
    look(page, "home")
    follow(page, "Example: the handbook's sites")
    expect(page.locator("#sites tbody th")).to_have_text(
        ["Achada São Filipe", "Dry zone, Sri Lanka", "Flamengos"]
    )
    follow(page, "Flamengos")
    expect_answer(page)
    follow(page, "Example: the handbook's sites")
    page.get_by_role("row", name="Flamengos").get_by_role("link", name="Show").click()
    expect(page.get_by_role("heading", name="Curves of Flamengos")).to_be_visible()
    expect_chart(page, "Cost against reliability")

    press(page, "Vary the interest rate")
    swept = expect_chart(page, "Cost against the interest rate")
    rates, costs = swept.locator(".plot").evaluate("plot => [plot.data[0].x, plot.data[0].y]")
    assert abs(costs[rates.index(15)] / 0.43 - 1) < 0.03
    look(page, "project")

    follow(page, "Flamengos")
    page.locator("#handbook > summary").click()
    expect(page.locator("#design")).to_contain_text("August")
    for sheet in page.locator("#worksheets summary").all():
        sheet.click()
    expect(page.get_by_role("row", name="Effective stroke volume")).to_contain_text("2.0 l")
    look(page, "flamengos")

    follow(page, "Validation")
    look(page, "validation")
    page.get_by_role("link", name="Flamengos").first.click()
    expect(page.get_by_role("row", name="effective stroke volume")).to_contain_text("Yes")


def export_site(page, folder):
    with page.expect_download() as download:
        follow(page, "Export site file")
    exported = folder / download.value.suggested_filename
    download.value.save_as(exported)
    return exported


def expect_what_recommend_prints(page, server, site_file):
    def read(selector):
        return [" ".join(text.split()) for text in page.locator(selector).all_inner_texts()]

    found, text = services.inside("tests.browser.commands:recommend", site_file, env=server.env)
    best = found["systems"][0]
    assert read("#build strong")[:-1] == [pump["option"] for pump in best["pumps"]]
    assert read("#figures dd")[0] == f"{best['investment']:,.0f} USD"
    assert read("#figures dd")[2] == f"{best['annual_cost']:,.0f} USD"
    assert read("#systems .marked th")[0].startswith(f"{found['best']} Recommended")
    for said in (*read("#verdict .headline, #changes li"), *read("#systems td[data-label]")):
        assert said in text


def test_a_new_site_has_the_answer_that_recommend_prints(page, server, look, tmp_path):
    new_project(page, "Northern district")
    look(page, "project-empty")
    follow(page, "Add a site")
    page.get_by_label("Name").fill("Upper village")
    look(page, "form-place")
    press(page, "Next: water")

    page.get_by_label("Demand in the design year").fill("15")
    page.get_by_label("Pumping height").fill("-22")
    page.get_by_label("Inside diameter").fill("100")
    press(page, "Next: wind")
    expect(page.locator("#div_id_water-pumping_height_m")).to_contain_text("Must be at least 0")
    expect(page.get_by_label("Pumping height")).to_have_value("-22")
    look(page, "form-water")
    page.get_by_label("Pumping height").fill("22,0")
    press(page, "Next: wind")

    page.get_by_label("Mean wind speed in each month").focus()
    page.keyboard.insert_text(FLAMENGOS_WIND)
    look(page, "form-wind")
    press(page, "Next: wind pump")
    look(page, "form-pump")
    press(page, "Save and see the answer")

    expect_answer(page)
    expect(page.locator("#verdict")).to_contain_text("at the prices of 2025")
    expect(page.locator("#pumps p a")).to_have_count(8)
    for title in ANSWER_CHARTS:
        expect_chart(page, title)
    look(page, "site")
    expect_what_recommend_prints(page, server, export_site(page, tmp_path))

    page.locator("#handbook > summary").click()
    expect(page.locator(".warning").first).to_contain_text("too wide for a well of 100 mm")
    for title in HANDBOOK_CHARTS:
        expect_chart(page, title)
    page.get_by_text("Break-even prices of the other engines").click()
    expect_chart(page, "Break-even energy price: Grid electric pump")
    look(page, "site-handbook")

    page.set_viewport_size(PHONE)
    chart = expect_chart(page, ANSWER_CHARTS[0])
    chart.hover()
    expect(chart.locator(".modebar-btn").first).to_be_hidden()

    follow(page, "Inputs")
    look(page, "inputs")
    page.locator("#pumps").get_by_role("link", name="Wind pump").click()
    look(page, "option")
    follow(page, "Windmill and pump")
    page.get_by_label("Quoted price").fill("900,50")
    look(page, "component")
    press(page, "Save")
    follow(page, "Back to the answer")
    expect_answer(page)
    verdict = page.locator("#verdict .headline").inner_text()

    exported = export_site(page, tmp_path)
    assert tomllib.loads(exported.read_text())["option"][0]["component"][0]["investment"] == 900.5
    follow(page, "Northern district")
    follow(page, "Prices")
    look(page, "prices")
    follow(page, "Northern district")
    import_site(page, exported)
    expect(page.locator("#verdict .headline")).to_have_text(verdict)
