"""A mark lasts until somebody gives the real value, by whichever path."""

import pytest
from bs4 import BeautifulSoup
from django.urls import reverse

from common.engine.messages import InputError
from economics.systems.results import read_snapshot
from exchange.engine.sitefile import parse_site, write_site
from exchange.sites.loading import copy_scenario, load_site, restore
from projects.models import Site
from projects.models.assumed import SiteAssumed
from projects.sites.changes import changing
from sizing.models import SiteWater
from sizing.records.using import use_record
from tests.api import program, stored_record
from tests.assuming import (
    DEMAND,
    HEIGHT,
    LEVEL,
    LIFT,
    TERRAIN,
    YIELD,
    assume,
    held,
    marked,
    work_but_for_answers,
)
from tests.imports import press, undo_page
from tests.pages import Tab, submit, text_of
from tests.portfolio import confirm, notes_of, plan_of, upload

ASSUMED = {"people": "300", "altitude_m": "1200", LEVEL: "30", LIFT: "4", YIELD: "3"}
ALL = {*ASSUMED, DEMAND}


@pytest.fixture(scope="module", autouse=True)
def _bare_is_assumed(imported):
    assume(imported.client("owner"), imported.project, ASSUMED, "?q=Bare")


def page(route):
    scenario = held("Bare").scenario
    return reverse(route, args=[(scenario.site if route == "site-edit" else scenario).code])


def tick_of(tab, name):
    tick = tab.page.select_one(f"input[name$={name}_is_real]")
    return {tick["name"]: tick["value"]}


def bring(owner, project, content):
    preview = upload(owner, project, content)
    confirm(owner, preview)
    work_but_for_answers()
    return preview


def undo(owner):
    press(owner, undo_page(owner), "undo")
    work_but_for_answers()


@pytest.mark.parametrize("units", ["metric", "us"])
def test_a_form_ends_the_marks_of_what_is_typed_or_ticked_and_no_others(world, units):
    world.people["editor"].units = units
    world.people["editor"].save()
    editor = world.client("editor")
    for route in ("water", "site-edit"):
        assert Tab(editor, page(route)).send().status_code == 302
    assert marked("Bare") == ALL

    tab = Tab(editor, page("water"))
    assert tab.page.select_one("details[open] [name=water-static_level_m]")
    tab.send(static_level_m="28", **tick_of(tab, "yield_m3_per_hour"))
    assert marked("Bare") == ALL - {LEVEL, YIELD}
    assert held("Bare").value(YIELD) == 3


def test_a_tick_does_not_confirm_a_value_that_was_assumed_after_the_page_opened(register, owner):
    tab = Tab(owner, page("water"))
    assume(owner, register, {YIELD: "8"})
    assert tab.send(**tick_of(tab, "yield_m3_per_hour")).status_code == 302
    assert held("Bare").marks[YIELD]["value"] == 8


def test_a_starting_value_that_is_confirmed_is_not_assumed_over(register, owner):
    assume(owner, register, {TERRAIN: "0.1"})
    tab = Tab(owner, page("wind"), "[name=wind-site_roughness_m]")
    assert tab.send(**tick_of(tab, "site_roughness_m")).status_code == 302
    assume(owner, register, {TERRAIN: "0.25"})
    assert [held(name).value(TERRAIN) for name in ("Bare", "Counted")] == [0.1, 0.25]


def test_an_assumed_level_gives_way_to_a_real_pumping_height(owner):
    assert Tab(owner, page("water")).send(pumping_height_m="20").status_code == 302
    assert marked("Bare") == ALL - {LEVEL, LIFT}
    assert read_snapshot(held("Bare").scenario.result.snapshot).water.lift_m == (20,) * 12


def test_the_demand_of_every_scenario_follows_the_real_people(world, owner):
    copy = copy_scenario(held("Bare").scenario, "Copy", world.people["owner"])
    assert SiteAssumed.marks_of(copy.pk).keys() == ALL
    Tab(owner, page("site-edit")).send(people="450")
    for pk in (copy.pk, held("Bare").scenario.pk):
        assert SiteWater.objects.get(scenario=pk).demand_m3_per_day == [18.0] * 12
        assert SiteAssumed.marks_of(pk).keys() == ALL - {"people", DEMAND}


def test_a_real_demand_does_not_follow_the_people(owner):
    Tab(owner, page("water")).send(demand_m3_per_day="9")
    Tab(owner, page("site-edit")).send(people="450")
    assert held("Bare").value(DEMAND) == [9.0] * 12


def test_a_well_test_and_a_demand_plan_give_real_values(owner):
    submit(
        owner,
        page("well-test"),
        pumping_rate_m3_per_hour="2",
        pumping_hours="1",
        recovery_hours="1",
    )
    well = read_snapshot(held("Bare").scenario.result.snapshot).well
    # It pumped for half of the time that it took to pump and recover.
    assert well.yield_m3_per_hour == 1
    submit(owner, page("demand-people"), count="300")
    assert marked("Bare") == {"altitude_m", LEVEL, LIFT}


def test_taking_a_plans_demand_ends_the_mark_of_an_equal_one(register, owner):
    assume(owner, register, {DEMAND: "8"}, "?q=Bare")
    submit(owner, page("demand-people"), count="200")
    assert DEMAND in marked("Bare")
    owner.post(page("demand-use"))
    assert DEMAND not in marked("Bare")
    assert held("Bare").value(DEMAND) == [8.0] * 12


def test_a_wind_record_ends_the_marks_of_an_equal_wind_but_not_of_the_terrain(
    register, world, owner
):
    assume(owner, register, {"wind.monthly_mean_m_s": "5", TERRAIN: "0.25"}, "?q=Bare")
    scenario = held("Bare").scenario
    with changing(scenario, None):
        use_record(scenario, stored_record(world))
    assert held("Bare").value("wind.monthly_mean_m_s") == [5.0] * 12
    assert marked("Bare") == ALL | {TERRAIN}


def test_an_import_ends_marks_even_by_equal_values_and_undoing_it_brings_them_back(
    register, world, owner
):
    copy = copy_scenario(held("Bare").scenario, "Copy", world.people["owner"])
    before = held("Bare").scenario.result.snapshot.data
    sheet = "reference,people,pumping_height_m,yield_m3_per_hour\n1,450,20,3"
    assert "demand-kept" not in notes_of(bring(owner, register, sheet))
    bare = held("Bare")
    assert marked("Bare") == {"altitude_m"}
    assert (bare.value(DEMAND), bare.value(LEVEL)) == ([18.0] * 12, None)
    assert SiteWater.of(copy).demand_m3_per_day == [18.0] * 12

    undo(owner)
    assert held("Bare").scenario.result.snapshot.data == before
    assert SiteWater.of(copy).demand_m3_per_day == [12.0] * 12
    assert SiteAssumed.marks_of(copy.pk).keys() == ALL

    bring(owner, register, "reference,yield_m3_per_hour\n1,3")
    assert marked("Bare") == ALL - {YIELD}
    undo(owner)
    assert marked("Bare") == ALL


@pytest.mark.parametrize("units", ["metric", "us"])
def test_an_export_that_comes_back_unchanged_keeps_the_marks(register, world, units):
    world.people["editor"].units = units
    world.people["editor"].save()
    editor = world.client("editor")
    exported = editor.get(reverse("sites-csv", args=[register.code]) + "?q=Bare").getvalue()
    assert b"altitude_m=1200; people=300; water.demand_m3_per_day=12;" in exported
    assert plan_of(upload(editor, register, exported)).counts()["unchanged"] == 1

    if units == "metric":
        bring(editor, register, exported.replace(b"1200", b"900", 1))
        assert (held("Bare").value("altitude_m"), marked("Bare")) == (900, ALL - {"altitude_m"})
        bring(editor, register, exported)
        assert held("Bare").value("altitude_m") == 900


def test_a_site_file_carries_the_marks_and_the_people(register, world):
    text = write_site(read_snapshot(held("Bare").scenario.result.snapshot))
    site = load_site(register, parse_site(text.replace("Bare", "Twin").encode()), None)
    assert (marked("Twin"), held("Twin").value("people")) == (ALL, 300)
    Tab(world.client("owner"), reverse("site-edit", args=[site.code])).send(people="450")
    assert held("Twin").value(DEMAND) == [18.0] * 12

    with pytest.raises(InputError, match=r"assumed\.inputs: .* Did you mean water\.static_level_m"):
        parse_site(text.replace(f'"{LEVEL}"', '"water.static_level"').encode())


def test_the_api_ends_a_mark_whose_value_is_changed_or_whose_key_is_taken_out(world):
    call, path = program(world.people["owner"]), f"/sites/{held('Bare').scenario.site.code}"
    site = call.get(path)
    description = site["description"]
    description["water"]["static_level_m"] = 28
    description["assumed"]["inputs"].remove(YIELD)
    sent = call("PATCH", path, {"version": site["version"], "description": description})
    assert sent.status_code == 200
    assert marked("Bare") == ALL - {LEVEL, YIELD}


def test_restoring_brings_back_a_snapshots_marks_but_keeps_the_real_people(world, owner):
    user, assumed = world.people["owner"], held("Bare").scenario.result.snapshot
    Tab(owner, page("water")).send(static_level_m="28")
    Tab(owner, page("site-edit")).send(people="450")
    real = held("Bare").scenario.result.snapshot
    assert "Assumed: Inputs" in text_of(owner.get(page("history")))

    restore(assumed, user)
    assert marked("Bare") == ALL - {"people", DEMAND}
    assert (held("Bare").value("people"), held("Bare").value(DEMAND)) == (450, [18.0] * 12)
    restore(real, user)
    assert LEVEL not in marked("Bare")


def test_restoring_what_came_before_an_assumption_lets_it_be_made_again(register, world, owner):
    before = held("Surveyed").scenario.result.snapshot
    Site.objects.filter(name="Surveyed").update(people=None)
    assume(owner, register, {TERRAIN: "0.25", "people": "80"}, "?q=Surveyed")
    restore(before, world.people["owner"])
    assert marked("Surveyed") == {"people"}
    assume(owner, register, {TERRAIN: "0.25"}, "?q=Surveyed")
    assert marked("Surveyed") == {"people", TERRAIN}


def test_the_list_tags_and_finds_assumed_sites_and_says_what_is_missing(register, world, owner):
    def listed(client, query=""):
        return BeautifulSoup(client.get(register.get_absolute_url() + query).content, "html.parser")

    (row,) = listed(owner, "?inputs=assumed").select("#sites tbody th")
    assert row.get_text().split() == ["Bare", "Assumed"]
    panel = listed(owner).select_one("#missing")
    assert "Water level missing (sites: 1)" in panel.get_text()
    links = {link["href"].partition(str(register.code))[2] for link in panel.select("a.btn")}
    assert links == {"/sites/import/", "/sites/bulk/?action=climate&scope=all", "/sites/assume/"}
    filtered = listed(owner, "?q=Counted").select("#missing a.btn-primary")
    assert [link["href"].rpartition("/")[2] for link in filtered] == ["?q=Counted"]
    assert not listed(world.client("viewer")).select("#missing a.btn")

    bulk = reverse("sites-bulk", args=[register.code]) + "?action=assume&scope=all&inputs=no-depth"
    assert owner.get(bulk, follow=True).context["count"] == 1
    assume(owner, register, {HEIGHT: "25", "wind.monthly_mean_m_s": "5"})
    assert not listed(owner).select("#missing")
