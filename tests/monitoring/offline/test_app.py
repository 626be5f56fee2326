"""What a phone downloads: the app, and the pack of its person's pumps."""

import re

import pytest
from django.contrib.staticfiles import finders
from django.urls import reverse
from PIL import Image

from monitoring.engine.description import Built
from monitoring.logbooks import logbook
from monitoring.offline import pack
from projects.models import Site, User
from tests.monitoring import pumps


def fetch(client, **query):
    return client.get(reverse("pack"), query).json()


def more_pumps(world, count):
    sites = (world.project.sites.create(name=f"Well {number}") for number in range(count))
    return [logbook.install(site, Built(**pumps.BUILT), None, None) for site in sites]


def test_the_app_is_nobodys_and_is_in_the_language_that_its_address_names(world, pump):
    for route in ("offline-page", "service-worker"):
        url = f"{reverse(route)}?language=fr"
        assert world.client("field").get(url).text == world.client("anonymous").get(url).text
    assert '<html lang="fr">' in world.client("field").get("/logbooks/offline/?language=fr").text


def test_the_service_worker_changes_with_each_file_that_it_keeps(client, settings, tmp_path):
    settings.STATICFILES_DIRS = [tmp_path, *settings.STATICFILES_DIRS]
    (tmp_path / "js/logbook").mkdir(parents=True)
    texts = [client.get(reverse("service-worker")).text]
    for name in ("form", "worker"):
        (tmp_path / f"js/logbook/{name}.js").write_text("// changed")
        texts.append(client.get(reverse("service-worker")).text)
    assert len(set(texts)) == 3
    assert "plotly" not in texts[0]


def test_the_manifests_icons_have_their_stated_sizes(client):
    icons = client.get(reverse("manifest")).json()["icons"]
    sizes = [Image.open(finders.find(icon["src"].removeprefix("/static/"))).size for icon in icons]
    assert sizes == [(192, 192), (512, 512)]


def test_the_pack_holds_the_last_entries_and_no_costs(world, pump):
    later = [pumps.reading(7 * week, pumped_m3=950 + 100 * week) for week in (1, 2, 3)]
    logbook.add_readings(pump, later, None)
    logbook.add_happening(pump, pumps.event(8, "maintenance", parts_cost=654), None)
    (kept,) = fetch(world.client("field"), part=0)["pumps"]
    assert re.findall(r"pump: (\d+)", kept["entries"]) == ["1250", "1150", "1050"]
    assert "Maintenance" in kept["entries"]
    assert "654" not in kept["entries"]
    assert fetch(world.client("viewer"), part=0)["pumps"][0]["forms"] is None
    assert fetch(world.client("stranger"), part=0)["pumps"] == []


def test_only_the_part_that_changed_has_a_new_stamp(world, pump, monkeypatch):
    monkeypatch.setattr(pack, "PUMPS_A_PART", 2)
    *_, last = more_pumps(world, 2)
    field, editor = world.client("field"), world.people["editor"]

    def changed_by(change):
        before = fetch(field)["stamps"]
        change()
        return [old != new for old, new in zip(before, fetch(field)["stamps"], strict=True)]

    first, mended = pump.readings.get(), pumps.reading(0, pumped_m3=951)
    added = pumps.event(1, "note")
    assert changed_by(lambda: None) == [False, False]
    assert changed_by(lambda: logbook.add_happening(last, added, None)) == [False, True]
    assert changed_by(lambda: logbook.correct(first, mended, "Misread", editor)) == [True, False]
    assert changed_by(lambda: Site.objects.filter(pump=last).update(name="New")) == [False, True]
    assert changed_by(lambda: User.objects.update(units="us")) == [True, True]
    assert changed_by(lambda: User.objects.update(language="pt")) == [True, True]


def test_more_pumps_share_their_forms_and_take_no_more_queries(
    world, pump, django_assert_max_num_queries
):
    for more in more_pumps(world, 12):
        logbook.add_readings(more, [pumps.reading(0, pumped_m3=1)], None)
    field = world.client("field")
    with django_assert_max_num_queries(7):
        kept = fetch(field, part=0)["pumps"]
    assert (len(kept), len({each["forms"] for each in kept})) == (13, 1)


@pytest.mark.parametrize("route", ["logbook", "reading-new", "happening-new", "blank-forms"])
def test_no_browser_may_cache_a_persons_page(world, pump, route):
    response = world.client("field").get(reverse(route, args=[pump.code]))
    assert "no-store" in response["Cache-Control"]
