from playwright.sync_api import expect

from exchange.engine.sitefile import EXAMPLES_DIR
from tests.browser.steps import follow, import_site, new_project, press


def test_a_new_key_works_in_the_documentation(page, look):
    follow(page, "Account")
    follow(page, "API keys")
    page.get_by_label("Name").fill("Asset register")
    press(page, "Make a key")
    key = page.get_by_label("Copy your new key").input_value()
    look(page, "keys")

    follow(page, "Read the API’s documentation")
    press(page, "Authorize")
    page.locator(".modal-ux input").fill(key)
    page.get_by_label("Apply credentials").click()
    page.locator(".btn-done").click()
    page.get_by_text("List Projects").click()
    press(page, "Try it out")
    press(page, "Execute")
    expect(page.locator(".live-responses-table")).to_contain_text("the handbook's sites")
    # Swagger UI's own markup is out of our hands.
    page.locator("#swagger-ui").evaluate("(shown) => shown.replaceChildren()")
    look(page, "api-documentation")


def test_a_project_goes_out_and_comes_back_as_an_archive(page, look, tmp_path):
    new_project(page, "To be archived")
    import_site(page, EXAMPLES_DIR / "flamengos.toml")
    follow(page, "To be archived")
    original = page.url
    page.goto(f"{original}archive/")
    press(page, "Make an archive")
    with page.expect_download() as saving:
        follow(page, "Download")
    saving.value.save_as(tmp_path / "project.zip")
    look(page, "archive")

    page.goto("/archives/import/")
    look(page, "archive-import")
    page.get_by_label("Archive").set_input_files(tmp_path / "project.zip")
    press(page, "Import")
    expect(page.get_by_text("The project was imported.")).to_be_visible()
    expect(page.get_by_role("link", name="Flamengos").first).to_be_visible()
    assert page.url != original
