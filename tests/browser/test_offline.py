"""A phone in the field, behind a link that is cut, hangs, or loses an entry or its answer."""

import io
import os
import re
import sqlite3
from contextlib import closing, contextmanager
from datetime import UTC, datetime, timedelta

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests import services
from tests.browser.conftest import FLAGS, PHONE
from tests.browser.field_team import AMINA, BRUNO
from tests.browser.steps import PASSWORD, follow, press
from tests.browser.weak_link import weak_link

NO_HTTPS = "windwell.test"
"""A browser trusts 127.0.0.1 as it does HTTPS, but not this name for it."""


@pytest.fixture(scope="module")
def pumps(server):
    return services.inside("tests.browser.field_team:make", env=server.env)


@pytest.fixture
def phone(browser, server, tmp_path):
    """`with phone(link) as page`: each time a new Chromium, on the same phone in Nepal."""
    path = os.environ.get("WINDWELL_CHROMIUM") or services.program(
        "chromium", "chromium-browser", "google-chrome"
    )
    flags = [flag.replace("MAP *", f"MAP {NO_HTTPS} 127.0.0.1, MAP *") for flag in FLAGS]

    @contextmanager
    def switched_on(link):
        faults, place = [], {"timezone_id": "Asia/Kathmandu", "viewport": PHONE}
        with browser.browser_type.launch_persistent_context(
            tmp_path / "phone", executable_path=path, args=flags, base_url=link.url, **place
        ) as context:
            context.set_default_timeout(60_000)
            context.on("weberror", lambda raised: faults.append(str(raised.error)))
            context.on("console", lambda line: "Policy" in line.text and faults.append(line.text))
            yield context.pages[0]
        assert [fault for fault in faults if "Cross-Origin-Opener" not in fault] == []
        assert "Traceback" not in server.log.read_text()

    return switched_on


@pytest.fixture
def stored(server):
    """`stored(pump, "reading", "pumped_m3")`: those columns, in the order of their storing."""

    def rows(pump, table, columns):
        query = (
            f"SELECT {columns} FROM monitoring_{table} WHERE pump_id = "
            "(SELECT id FROM monitoring_installedpump WHERE code = ?) ORDER BY id"
        )
        file = f"{server.env['WINDWELL_DATA_DIR']}/windwell.sqlite3"
        with closing(sqlite3.connect(file)) as database:
            return database.execute(query, [pump.split("/")[2].replace("-", "")]).fetchall()

    return rows


def sign_in(page, email, tag="Ready for offline use"):
    page.get_by_label("Email").fill(email)
    page.get_by_label("Password").fill(PASSWORD)
    press(page, "Sign in")
    expect(page.locator("[data-ready]:visible .tag")).to_have_text(tag)


def entries(page, state):
    return page.locator(f"#outbox [data-state={state}]")


def save(page, **typed):
    """Saves the open form, whose entry has to wait."""
    for name, text in typed.items():
        page.locator(f"[name={name}]").fill(text)
    page.get_by_role("button", name="Save", exact=True).dblclick(force=True)
    expect(entries(page, "waiting")).to_have_count(1)


def sign_out(page):
    press(page, "Menu")
    press(page, "Sign out")


def camera_photo():
    """Held upright, which a camera only notes beside the pixels."""
    notes, file = Image.Exif(), io.BytesIO()
    notes[0x0112], notes[0x0110] = 6, "Secret camera"
    Image.effect_noise((2400, 1800), 40).save(file, "JPEG", quality=95, exif=notes)
    return {"name": "pump.jpg", "mimeType": "image/jpeg", "buffer": file.getvalue()}


def test_a_day_with_no_signal_then_a_closed_browser_and_an_expired_sign_in(
    server, pumps, phone, stored, look
):
    pump, photo = pumps["Kalokol"], camera_photo()
    with weak_link(server) as link:
        with phone(link) as page:
            page.goto("/")
            sign_in(page, AMINA)
            asked = page.context.new_cdp_session(page).send("Page.getInstallabilityErrors")
            assert asked == {"installabilityErrors": []}
            look(page, "offline-ready")

            link.state = "cut"
            page.context.set_offline(True)
            page.goto("/")
            expect(page.locator(".pump-link")).to_have_text(["Kalokol", "Lodwar", "Napuu"])
            follow(page, "Kalokol")
            expect(page.get_by_text("Water meter at the pump: 950")).to_be_visible()
            follow(page, "Add a reading")
            save(page, pumped_m3="12")
            follow(page, "Back to the logbook")
            follow(page, "Report a repair")
            save(page)
            follow(page, "Back to the logbook")
            follow(page, "Report a breakdown")
            page.get_by_label("Photo", exact=True).set_input_files(photo)
            expect(page.get_by_alt_text("The photo of this entry")).to_be_visible()
            look(page, "offline-form")
            save(page, at="2021-03-01T07:30", description="<b>The rod</b> snapped")

        link.state = "hanging"
        with phone(link) as page:
            page.goto(pump)
            expect(
                page.get_by_text("This is the copy that is stored on your phone.")
            ).to_be_visible()
            expect(entries(page, "waiting")).to_have_count(3)
            expect(entries(page, "waiting").first).to_contain_text("<b>The rod</b> snapped")
            look(page, "offline-logbook")

            page.context.clear_cookies()
            link.state = "up"
            press(page, "Send now")
            expect(page.get_by_text("Your sign-in has expired.")).to_be_visible()
            follow(page, "Sign in")
            sign_in(page, AMINA)
            expect(page.get_by_text("Repaired, and working again")).to_have_count(2)
            expect(entries(page, "questioned")).to_contain_text("12 is less than the")
            look(page, "offline-questioned")

            link.state = "cut"
            page.reload()
            press(page, "Review")
            page.get_by_label("Save them anyway").check()
            save(page)
            link.state = "up"
            press(page, "Send now")
            expect(entries(page, "saved")).to_have_count(3)

    assert stored(pump, "reading", "pumped_m3") == [(950,), (12,)]
    broke, repaired = stored(pump, "happening", "kind, at, utc_offset_hours, entered_by")
    assert broke == ("breakdown", "2021-03-01 07:30:00", 5.75, AMINA)
    in_nepal = datetime.now(UTC).replace(tzinfo=None) + timedelta(hours=5.75)
    assert timedelta() < in_nepal - datetime.fromisoformat(repaired[1]) < timedelta(minutes=10)
    ((jpeg,),) = stored(pump, "photo", "jpeg")
    assert Image.open(io.BytesIO(jpeg)).size == (768, 1024)
    assert max(link.entries_seen) < len(photo["buffer"]) / 5


def test_a_lost_entry_a_lost_answer_a_second_person_and_an_upgrade(server, pumps, phone, stored):
    pump = pumps["Lodwar"]
    with weak_link(server) as link, phone(link) as page:
        page.goto(pump)
        sign_in(page, AMINA)
        follow(page, "Log maintenance")
        link.state = "loses entries"
        save(page, description="Greased")
        services.wait_until(lambda: link.entries_seen, "the entry")
        assert stored(pump, "happening", "description") == []
        link.state = "loses answers"
        press(page, "Send now")
        services.wait_until(lambda: stored(pump, "happening", "id"), "its storing")
        expect(page.get_by_role("button", name="Change")).to_be_hidden()
        link.state = "up"
        follow(page, "Back to the logbook")
        expect(entries(page, "saved")).to_contain_text("Greased")
        assert stored(pump, "happening", "description") == [("Greased",)]

        follow(page, "Add a reading")
        link.state = "loses entries"
        save(page, pumped_m3="1200.5")
        other_tab, warnings = page.context.new_page(), []
        other_tab.goto(pump)
        page.once("dialog", lambda dialog: (warnings.append(dialog.message), dialog.accept()))
        sign_out(page)
        expect(page.get_by_label("Email")).to_be_visible()
        assert "not been sent: 1." in warnings[0]
        expect(other_tab.locator("main")).to_have_text(re.compile("^This page was closed"))
        other_tab.close()
        link.state = "cut"
        page.goto(pump)
        expect(page.get_by_text("Nobody is signed in on this phone.")).to_be_visible()

        link.state = "up"
        page.goto("/")
        sign_in(page, BRUNO)
        link.state = "cut"
        page.goto("/logbooks/")
        expect(page.locator(".pump-link")).to_have_text(["Eliye"])
        page.goto(pump)
        expect(page.get_by_text("This page is not stored on your phone.")).to_be_visible()
        assert not any(words in page.content() for words in ("Lodwar", "1200", "Greased", AMINA))

        link.state, link.next_release = "up", True
        page.goto("/logbooks/")
        page.wait_for_function("() => self.newScripts")
        only_the_next = "async () => (await caches.keys()).every((name) => name.includes('next-'))"
        services.wait_until(lambda: page.evaluate(only_the_next), "the new service worker")
        assert stored(pump, "reading", "pumped_m3") == [(950,)]
        sign_out(page)
        link.state = "loses entries"
        sign_in(page, AMINA)
        link.state = "cut"
        page.goto(pump)
        expect(entries(page, "waiting")).to_contain_text("1200.5")
        scripts = page.locator("script[src*=logbook]").count()
        assert page.evaluate("self.newScripts") == scripts > 0
        link.state = "up"
        press(page, "Send now")
        expect(entries(page, "saved")).to_have_count(2)
    assert stored(pump, "reading", "pumped_m3, entered_by") == [(950, ""), (1200.5, AMINA)]


def test_plain_http_keeps_what_was_typed_and_what_was_saved(server, pumps, phone, stored):
    pump = pumps["Napuu"]
    with weak_link(server, NO_HTTPS) as link, phone(link) as page:
        page.goto(pump)
        sign_in(page, AMINA, "Not ready for offline use")
        assert page.evaluate("[navigator.serviceWorker, crypto.randomUUID]") == [None, None]
        follow(page, "Add a reading")
        page.locator("[name=pumped_m3]").fill("1100")
        drafts = "async () => (await Store.all('drafts', Person.current.id)).length"
        services.wait_until(lambda: page.evaluate(drafts), "the draft")
        page.reload()
        expect(page.locator("[name=pumped_m3]")).to_have_value("1100")

        link.state = "cut"
        page.get_by_label("In this device's time zone").uncheck()
        save(page, at="2020-02-01T10:00")
        press(page, "Change")
        save(page, pumped_m3="1150")
        press(page, "Add another")
        expect(page.locator("[name=pumped_m3]")).to_have_value("")
        save(page, pumped_m3="3")
        page.once("dialog", lambda dialog: dialog.accept())
        press(page, "Discard")
        expect(entries(page, "waiting")).to_have_count(0)

        link.state = "up"
        page.context.new_page().goto("/logbooks/")
        page.goto(pump)
        expect(entries(page, "saved")).to_have_count(1)
    typed = stored(pump, "reading", "at, utc_offset_hours, pumped_m3")[1:]
    assert typed == [("2020-02-01 10:00:00", None, 1150)]


def test_a_repair_follows_its_breakdown_once_that_is_answered(server, pumps, phone, stored):
    pump = pumps["Eliye"]
    with weak_link(server) as link, phone(link) as page:
        page.goto(pump)
        sign_in(page, BRUNO)
        link.state = "loses entries"
        follow(page, "Report a breakdown")
        save(page, at="2021-03-01T07:30", stopped_hours="all day")
        follow(page, "Back to the logbook")
        follow(page, "Report a repair")
        save(page, at="2021-03-02T07:30")
        link.state = "up"
        page.goto(pump)
        expect(entries(page, "questioned")).to_have_count(2)
        page.get_by_role("button", name="Review").first.click()
        page.locator("[name=stopped_hours]").fill("")
        press(page, "Save")
        expect(entries(page, "saved")).to_have_count(2)
    assert stored(pump, "happening", "kind") == [("breakdown",), ("repair",)]
