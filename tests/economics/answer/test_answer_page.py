"""What the Answer page shows, and what an editor can decide on it."""

import re

import pytest
from bs4 import BeautifulSoup
from django.urls import reverse
from django.utils import translation

from common.text.default_names import named
from economics.systems.inputs.describing import describe
from projects.models import User
from tests.answered import answered, hamlet, options, rated, saved, shown
from tests.economics.test_site_page import figures
from tests.hourly_sites import page, work
from tests.pages import sent_by, submit, text_of
from tests.routes.people import share
from tests.test_every_page import metric_left_in


def opened(client, address):
    response = client.get(address)
    assert response.status_code == 200
    return BeautifulSoup(response.content, "html.parser")


def words(element):
    return " ".join(element.get_text(" ").split())


def press(client, form, button=None, **typed):
    """Send a page's form by one of its buttons, and give the next page's words."""
    data = dict(sent_by(form)) | typed
    if button is not None:
        data[button["name"]] = button.get("value", "")
    return text_of(client.post(form["action"], data, follow=True))


def size_form(soup, key):
    return soup.select_one(f"#sizes form:has([name=key][value={key}])")


def pick_button(soup, name):
    return soup.select_one(f'#costs button[name=system][value="{name}"]')


def test_the_first_screen_gives_the_answer_before_its_cautions(world, owner):
    found = answered(world)
    screen = opened(owner, page(world, "scenario")).select_one("#verdict")
    blocks = ["build", "figures", "details", "changes", "doubts"]
    assert [each["id"] for each in screen.select("[id]") if each["id"] in blocks] == blocks
    assert words(screen.select_one("#details")).startswith(f"The runner-up is {found.runner_up}")
    assert [words(label) for label in screen.select("#figures dt")][:5] == [
        *("Investment", "Running cost a year", "Annual cost", "Cost of water"),
        "Unmet demand in a mean year",
    ]


def test_the_first_screen_has_the_winner_its_sizes_costs_and_shortfall(world, owner):
    found = answered(world)
    best, soup = found.answer, opened(owner, page(world, "scenario"))
    assert words(soup.select_one("#verdict .headline")).startswith("Solar pump")
    assert f"Solar array of {best.pumps[0].peak_wp:,.0f} Wp" in words(soup.select_one("#build"))
    first = words(soup.select_one("#figures"))
    assert f"Investment {best.investment:,.0f} USD" in first
    assert f"Annual cost {best.annual_cost:,.0f} USD" in first
    assert "Unmet demand in a mean year" in first
    assert found.runner_up in words(soup.select_one("#verdict"))
    assert len(soup.select("#changes li")) == len(found.changes) > 0

    rows = [words(row) for row in soup.select("#systems tbody th")]
    assert rows[0].startswith("Solar pump Recommended")
    assert any(re.match(r"Wind pump (?!\+)", row) for row in rows)
    assert words(soup.select_one("#ruled-out summary")).endswith(": Petrol pump")
    assert "Wp" in soup.select_one("svg[role=img] title").text
    assert "Used alone, Wind pump meets the reliability target" in words(soup.select_one("#wind"))
    assert "solar irradiation on the array" in words(soup.select_one("#assumptions"))
    assert not soup.select("#worksheets")

    User.objects.update(language="fr", units="us")
    for route in ("scenario", "hours", "handbook", "wind-charts"):
        french = opened(owner, page(world, route))
        assert not re.findall(r".{0,40}(?:Wind|Solar|Diesel) pump.{0,20}", words(french)), route
        assert metric_left_in(french) == [], route


def test_a_shared_link_shows_the_same_page_without_controls(world, owner):
    answered(world)
    token, visitor = share(world)[1], world.client("anonymous")
    ours = opened(owner, page(world, "scenario"))
    for theirs in (
        opened(visitor, reverse("shared-site", args=[token, 1])),
        opened(world.client("viewer"), page(world, "scenario")),
    ):
        assert words(theirs.select_one("#verdict")) == words(ours.select_one("#verdict"))
        assert not theirs.select("main button, main input, #sizes, #pumps")

    theirs = opened(visitor, reverse("shared-site", args=[token, 1]))
    for client, soup in ((owner, ours), (visitor, theirs)):
        address = soup.select_one("#handbook a")["href"]
        part = client.get(address, headers={"HX-Request": "true"})
        assert b"<html" not in part.content
        assert b"<html" in client.get(address).content
        assert "First estimate" in text_of(part)
        assert "(Table 5.1)" in text_of(part)
        assert not re.search("is the cheapest|Cheapest", text_of(part))


def test_a_site_that_has_a_pump_sees_saving_and_pay_back(world, owner):
    found = answered(world, hamlet(option=options(owned=True, rated_kw=2.5)))
    saving = found.today.annual_cost - found.answer.annual_cost
    soup = opened(owner, page(world, "scenario"))
    assert "Payback period" in words(soup.select_one("#systems thead"))
    assert f" {saving:,.0f} " in words(soup.select_one("#systems .marked"))
    assert "keeping Diesel pump unchanged" in words(soup.select_one("#costs"))


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"wind": None}, "Wind pumps were not assessed, because the site has no wind data"),
        ({"option": options()[1:]}, "list of pumps has no wind pump"),
        ({"option": []}, "no pumps to compare"),
        ({"well": {"yield_m3_per_hour": 0.2}}, "Closest to the target"),
    ],
)
def test_odd_sites_have_their_pages(world, owner, changes, said):
    site = hamlet(**{key: value for key, value in changes.items() if value is not None})
    if "wind" in changes:
        site = type(site).model_validate(site.model_dump(exclude={"wind"}, exclude_unset=True))
    answered(world, site)
    assert said in text_of(owner.get(page(world, "scenario")))
    for route in ("hours", "handbook", "compare", "documents"):
        assert owner.get(page(world, route)).status_code == 200
    assert owner.get(world.project.get_absolute_url()).status_code == 200


def test_users_text_stays_text(world, owner):
    name = '<img src=x> %{y} "</script>'
    answered(world, hamlet(option=[rated(name, "wind", "rotor_m2", 900)]))
    for route in ("hours", "compare", "scenario"):
        response = owner.get(page(world, route))
        assert b"<img src=x>" not in response.content
    assert "<img" not in str(figures(response))
    assert "&lt;img src=x&gt;" in str(figures(response))


def test_a_pair_is_named_in_the_readers_language():
    with translation.override("fr"):
        assert named("Solar pump + Old Lister") == "Pompe solaire + Old Lister"


def test_another_system_can_be_picked_and_given_up(world, owner):
    found = answered(world)
    button = pick_button(opened(owner, page(world, "scenario")), "Diesel pump")
    for _twice in range(2):
        assert "Nothing was changed" not in press(owner, button.find_parent("form"), button)
    assert [o.name for o in describe(world.scenario).option if o.chosen] == ["Diesel pump"]
    work()
    result, soup = world.scenario.result, opened(owner, page(world, "scenario"))
    assert (result.cheapest, result.fuel_saved_l) == ("Diesel pump", 0)
    dearer = found.wind.unit_cost / found.system("Solar pump").unit_cost
    assert result.wind_extra_percent == pytest.approx(100 * dearer - 100)
    assert float(result.annual_cost) == pytest.approx(found.system("Diesel pump").annual_cost)
    assert words(soup.select_one("#build strong")) == "Diesel pump"

    press(owner, soup.select_one("#picked"))
    assert shown(world).recommendation == found


def test_a_size_is_held_and_freed(world, owner):
    free = answered(world)
    form = size_form(opened(owner, page(world, "scenario")), "peak_wp")
    for _twice in range(2):
        assert "Nothing was changed" not in press(owner, form, value="40000")
    work()
    solar = shown(world).recommendation.system("Solar pump")
    assert (solar.pumps[0].peak_wp, solar.tank_held) == (40000, False)
    assert shown(world).recommendation.best != "Solar pump"

    form = size_form(opened(owner, page(world, "scenario")), "peak_wp")
    assert "Fixed size" in words(form)
    press(owner, form, form.select_one("[name=free]"), value="not a number")
    assert shown(world).recommendation == free


def test_a_size_that_the_wind_pumps_step_states_is_freed_there(world, owner):
    sizes = {"rotor_diameter_m": 6, "tank_m3": 60}
    answered(world, hamlet(option=options()[:1], wind_pump=sizes))
    for key in sizes:
        form = size_form(opened(owner, page(world, "scenario")), key)
        press(owner, form, form.select_one("[name=free]"))
        work()
    wind = shown(world).recommendation.answer
    assert ("rotor_diameter_m" in wind.pumps[0].held, wind.tank_held) == (False, False)


def test_a_size_is_typed_in_the_readers_units(world, owner):
    answered(world)
    User.objects.update(units="us")
    press(owner, size_form(opened(owner, page(world, "scenario")), "tank_m3"), value="5000")
    assert describe(world.scenario).option[1].tank_m3 == pytest.approx(18.927, abs=1e-3)


def test_a_bad_size_or_a_stale_page_changes_nothing(world, owner):
    answered(world)
    soup, before = opened(owner, page(world, "scenario")), describe(world.scenario)
    form, button = size_form(soup, "tank_m3"), pick_button(soup, "Diesel pump")
    for typed, said in (("-1", "at least 0"), ("", "Enter the size"), ("big", "number")):
        assert said in press(owner, form, value=typed)
    not_its_own = {"key": "peak_wp", "option": "Diesel pump"}
    for wrong in ({"key": "name"}, {"system": "Tractor"}, {"seen": "x"}, not_its_own):
        assert owner.post(form["action"], dict(sent_by(form)) | wrong).status_code == 400
    assert describe(world.scenario) == before

    submit(owner, page(world, "hours-settings"), seed="5")
    assert "was saved after" in press(owner, form, value="40")
    assert "was saved after" in press(owner, button.find_parent("form"), button)
    saved(world, hamlet(option=options()[:1]))
    assert "was saved after" in press(owner, form, value="40")
    assert not any(o.chosen or o.tank_m3 for o in describe(world.scenario).option)
