from playwright.sync_api import expect

from exchange.engine.sitefile import EXAMPLES_DIR
from tests.browser.steps import (
    PASSWORD,
    expect_answer,
    expect_chart,
    follow,
    import_site,
    new_project,
    press,
)


def test_a_client_reads_a_shared_revision_until_it_is_revoked(page, server, visit, look):
    new_project(page, "For a client")
    import_site(page, EXAMPLES_DIR / "flamengos.toml")
    follow(page, "For a client")
    follow(page, "Share")
    look(page, "revisions")
    press(page, "Publish a revision")
    page.get_by_label("Who it is for").fill("The lender")
    page.get_by_label("Allow downloads").check()
    press(page, "Make a link")
    link = page.get_by_label("Anybody who has this link").input_value()
    look(page, "revision")

    with visit(server) as client:
        client.goto(link)
        look(client, "shared")
        follow(client, "Flamengos")
        expect(client.locator("#build")).to_be_visible()
        expect_chart(client, "Monthly output against demand")
        client.locator("#handbook > summary").click()
        expect_chart(client, "Output against wind speed")
        look(client, "shared-site")

        press(page, "Revoke")
        press(page, "Revoke")
        expect(page.get_by_text("Revoked")).to_be_visible()
        assert client.request.get(link).status == 404


def test_an_invited_editor_tries_a_variant_and_comments(page, server, visit, look):
    new_project(page, "With a consultant")
    import_site(page, EXAMPLES_DIR / "flamengos.toml")
    follow(page, "With a consultant")
    follow(page, "People")
    page.get_by_label("Email address").fill("consultant@example.org")
    page.locator("#id_role").select_option("editor")
    press(page, "Invite")
    link = page.get_by_label("send this link").input_value()
    look(page, "people")

    with visit(server) as guest:
        guest.goto(link)
        guest.locator("[name=password1]").fill(PASSWORD)
        guest.locator("[name=password2]").fill(PASSWORD)
        press(guest, "Accept")
        follow(guest, "Flamengos")
        follow(guest, "Add a scenario")
        guest.get_by_label("Name").fill("More people")
        press(guest, "Copy")
        expect_answer(guest)
        follow(guest, "Inputs")
        follow(guest, "Water and well")
        guest.get_by_label("Demand in the design year").fill("20")
        press(guest, "Save and see the answer")
        expect_answer(guest)
        follow(guest, "Scenarios")
        expect(guest.get_by_role("row", name="Annual demand")).to_contain_text("7,300")
        look(guest, "compare")
        follow(guest, "History")
        look(guest, "history")
        follow(guest, "Comments")
        guest.get_by_label("Your comment").fill("Twenty a day is nearer the census.")
        press(guest, "Add comment")
        look(guest, "comments")

        follow(guest, "Account")
        follow(guest, "Two-factor sign-in")
        follow(guest, "Activate")
        guest.get_by_label("Password").fill(PASSWORD)
        press(guest, "Confirm")
        expect(guest.get_by_role("img", name="")).to_have_count(1)
        look(guest, "two-factor")

    follow(page, "With a consultant")
    follow(page, "History")
    expect(page.get_by_text("Gave consultant@example.org the role “Editor”.")).to_be_visible()
    look(page, "activity")
