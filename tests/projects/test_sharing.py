import re
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from exchange.engine.sitefile import parse_site, read_example
from exchange.sites.loading import load_scenario, load_site
from projects.models.sharing import ShareLink
from tests.answered import answered, hamlet, options, saved
from tests.hourly_sites import give_record, steady_wind, work
from tests.pages import submit, text_of


def share(world, **settings):
    owner = world.client("owner")
    revision = owner.post(reverse("revisions", args=[world.project.code]), {"title": "Offer"}).url
    return owner.post(revision, {"label": "Private label", **settings}).context["link"]


def test_a_link_shows_the_frozen_revision_and_nothing_later(world, owner, client):
    answered(world)
    world.site.comments.create(author=world.people["owner"], text="Private remark")
    link = share(world, allows_downloads="on")
    before = text_of(client.get(f"{link}1/"))
    assert "Solar pump is the cheapest system" in before

    submit(owner, reverse("water", args=[world.scenario.code]), demand_m3_per_day="99")
    submit(owner, reverse("site-edit", args=[world.site.code]), name="Renamed")
    load_site(world.project, read_example("sri-lanka"), None)
    owner.post(reverse("site-delete", args=[world.site.code]))
    assert client.get(f"{link}2/").status_code == 404
    assert parse_site(client.get(f"{link}1/site.toml").content).water.demand_m3_per_day[0] == 15

    pages = client.get(link).content.decode() + client.get(f"{link}1/").content.decode()
    private = ("Renamed", "Sri Lanka", "Private", "Santiago", "@example.org", "Starter")
    codes = (world.project.code, world.site.code, world.scenario.code)
    assert [word for word in (*private, *map(str, codes)) if word in pages] == []
    assert text_of(client.get(f"{link}1/")) == before


def test_a_link_opens_in_its_makers_units_until_its_reader_chooses(world, client):
    answered(world)
    link = share(world, units="us")
    assert "USD/1000 gal" in text_of(client.get(link))
    client.post(reverse("preferences"), {"language": "en", "units": "metric"})
    assert "USD/m³" in text_of(client.get(link))


def test_downloads_are_off_unless_allowed(world, client):
    link = share(world)
    assert "site.toml" not in client.get(f"{link}1/").content.decode()
    assert client.get(f"{link}1/site.toml").status_code == 404


@pytest.mark.parametrize("end", ["revoked", "expired", "project deleted", "mistyped"])
def test_a_link_that_has_ended_shows_nothing(world, owner, client, end):
    link = share(world, allows_downloads="on", last_day=timezone.localdate())
    assert "no-store" in client.get(link)["Cache-Control"]
    if end == "revoked":
        owner.post(reverse("link-revoke", args=[ShareLink.objects.get().code]))
    elif end == "expired":
        ShareLink.objects.update(last_day=timezone.localdate() - timedelta(days=1))
    elif end == "project deleted":
        world.project.soft_delete()
    else:
        link = f"{link[:-1]}x/"
    assert {client.get(link + path).status_code for path in ("", "1/", "1/site.toml")} == {404}


def test_a_link_is_no_way_into_the_project(world, client):
    link = share(world)
    client.get(link)
    assert client.get(world.site.get_absolute_url()).status_code == 302
    assert client.post(link).status_code == 405
    assert link.split("/")[-2] not in str(ShareLink.objects.values().get())


@pytest.mark.parametrize(
    ("example", "key", "figure"),
    [
        ("farm-no-irrigation", "farm", "Well loan"),
        ("turbine-home", "electricity", "Levelised cost"),
        ("alosaylat", "ranking", "How certain is the first place?"),
        ("flamengos", "tariff", "Tariffs, in USD"),
        ("flamengos", "lifecycle", "The two methods"),
    ],
)
def test_a_link_shows_stored_answers_with_no_way_into_the_project(
    world, owner, client, example, key, figure
):
    load_scenario(world.scenario, read_example(example), None)
    if example == "flamengos":
        submit(owner, reverse("analysis-edit", args=[world.scenario.code, key]))
    work()
    link = share(world)
    url = f"{link}1/answers/{key}/"
    assert f"/answers/{key}/" in client.get(f"{link}1/").content.decode()
    before = text_of(client.get(url))
    assert figure in before

    owner.post(reverse("analysis-remove", args=[world.scenario.code, key]))
    page = client.get(url)
    assert text_of(page) == before
    places = re.findall(r'(?:href|action|hx-get)="(/[^"]+)', page.content.decode())
    elsewhere = {place for place in places if not place.startswith(("/shared/", "/static/"))}
    assert elsewhere == {reverse("preferences")}
    assert client.get(f"{share(world)}1/answers/{key}/").status_code == 404


def test_a_link_shows_the_summary_of_the_hours(world, client):
    held = {"rotor_diameter_m": 4.3, "design_wind_speed_m_s": 2, "tank_m3": 30}
    saved(world, hamlet(option=options()[:1], wind_pump=held))
    give_record(world, steady_wind())
    work()
    text = text_of(client.get(f"{share(world)}1/"))
    assert "Longest dry spell 72 h" in text  # five calm days, less the tank's two
    assert "9.7% of the demand is unmet in August" in text
