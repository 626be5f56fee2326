"""The page that assumes inputs in bulk, and its jobs."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from common.text.quantities import say
from economics.engine.assumable import assumable_keys
from economics.engine.description import SiteDescription
from economics.models import SiteMoney
from exchange.assumptions.districts import District
from exchange.assumptions.jobs import Assume
from exchange.portfolio.missing_inputs import count_inputs
from projects.models import Job, Site, Snapshot
from sizing.models import SiteWell
from sizing.models.demand import SiteWellTest
from tests.assuming import (
    DEMAND,
    HEIGHT,
    LEVEL,
    LIFT,
    TERRAIN,
    YIELD,
    assume,
    finished,
    held,
    marked,
    page_url,
    send,
    withdraw,
)
from tests.pages import Tab, errors, text_of

USUAL = {"people": "300", LEVEL: "30", LIFT: "4", YIELD: "3", TERRAIN: "0.25"}


def snapshot_of(name):
    return held(name).scenario.result.snapshot.data


def test_one_sending_completes_every_site_and_changes_no_real_value(register, owner):
    assume(owner, register, USUAL)

    bare, counted, surveyed, lifted = map(held, ("Bare", "Counted", "Surveyed", "Lifted"))
    assert not register.sites.filter(chosen__result=None).exists()
    # 300 and 450 people, at 40 litres a day each.
    assert (bare.value("people"), bare.value(DEMAND)) == (300, [12.0] * 12)
    assert (counted.value("people"), counted.value(DEMAND)) == (450, [18.0] * 12)
    assert (surveyed.value(LEVEL), surveyed.value(YIELD)) == ([12.0] * 12, 2.5)
    assert (lifted.value(HEIGHT), lifted.value(LEVEL)) == ([40.0] * 12, None)
    assert marked("Bare") == {*USUAL, DEMAND}
    assert marked("Counted") == {LEVEL, LIFT, YIELD, TERRAIN}
    assert marked("Surveyed") == {LIFT, TERRAIN}
    assert marked("Lifted") == {YIELD, TERRAIN}
    assert Snapshot.objects.filter(scenario=bare.scenario).count() == 1
    history = text_of(owner.get(reverse("activity", args=[register.code])))
    assert "(sites: 5): People (300); Static water level (dry season) (30 m);" in history


def test_a_better_assumption_replaces_one_and_withdrawing_puts_all_back(register, owner):
    before = snapshot_of("Surveyed")
    assume(owner, register, USUAL | {"sun.tilt_deg": "20"})
    assume(owner, register, {"people": "500", HEIGHT: "25", TERRAIN: "0.03"})

    bare = held("Bare")
    assert (bare.value(DEMAND), bare.value(HEIGHT)) == ([20.0] * 12, [25.0] * 12)
    assert marked("Bare") == {"people", DEMAND, HEIGHT, YIELD, TERRAIN, "sun.tilt_deg"}
    assert held("Surveyed").value(HEIGHT) is None

    withdraw(owner, register, "people", HEIGHT, LIFT, YIELD, TERRAIN, "sun.tilt_deg")
    assert snapshot_of("Surveyed") == before
    assert "assumed" not in before
    bare = held("Bare")
    assert (bare.marks, bare.value("people"), bare.scenario.result) == ({}, None, None)
    assert not any(bare.value(DEMAND))


def test_an_input_said_in_another_way_takes_the_place_of_a_starting_value(register, owner):
    Site.objects.update(latitude_deg=-6)
    assume(owner, register, {"sun.clearness_index": "0.6"})
    assert snapshot_of("Surveyed")["sun"] == {"clearness_index": [0.6] * 12}
    withdraw(owner, register, "sun.clearness_index")
    assert snapshot_of("Surveyed")["sun"] == {"irradiation_kwh_m2_per_day": [5.0] * 12}


def test_what_stands_for_an_input_counts_as_its_real_value(register, owner):
    test = {"pumping_rate_m3_per_hour": 2, "pumping_hours": 1, "recovery_hours": 1}
    SiteWellTest.objects.create(scenario=held("Lifted").scenario, **test)
    assume(owner, register, {YIELD: "3", "wind.measured_height_m": "2"})
    assert YIELD not in held("Lifted").marks
    assert held("Counted").value("wind.measured_height_m") == 10
    assert held("Bare").value("wind.measured_height_m") == 2


def test_only_the_ticked_or_filtered_sites_are_reached(register, owner):
    code = Site.objects.get(name="Bare").code
    assert assume(owner, register, {LIFT: "4"}, f"?scope=ticked&sites={code}")["done"] == 1
    assume(owner, register, {YIELD: "3"}, "?q=count")
    assert [marked(name) for name in ("Bare", "Counted", "Lifted")] == [{LIFT}, {YIELD}, set()]
    assert send(owner, register, {LIFT: "4"}, "?scope=ticked").url == register.get_absolute_url()
    assert Job.objects.filter(kind=Assume.name).count() == 2


def test_each_district_may_have_its_own_value(register, owner):
    north, south = District("Kenya", "<b>North</b> & co"), District("Somalia", "<b>North</b> & co")
    for name, district in (("Bare", north), ("Counted", south)):
        Site.objects.filter(name=name).update(country=district.country, district=district.name)
    tab = Tab(owner, page_url(register))
    tab = tab.after(tab.send(people="not yet a number", another=YIELD, add="districts"))
    assert "<b>North</b> & co, Kenya (m³/h)" in text_of(tab.response)
    assert tab.values["people"] == ["not yet a number"]
    assert not Job.objects.filter(kind=Assume.name).exists()

    refused = tab.send(people="", yield_m3_per_hour="3", **{south.key: "-1"})
    assert list(errors(refused)) == [f"well-yield_m3_per_hour-{south.key}"]
    finished(tab.send(**{south.key: "7"}))
    assert [held(name).value(YIELD) for name in ("Bare", "Counted", "Lifted")] == [3, 7, 3]


def test_values_are_typed_in_the_readers_units(register, world):
    world.people["editor"].units = "us"
    world.people["editor"].save()
    assume(world.client("editor"), register, {LEVEL: "100"})
    assert held("Bare").value(LEVEL) == [30.48] * 12


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ({}, "at least one input"),
        ({"people": "0"}, "from 1 to 1,000,000"),
        ({LEVEL: "2000"}, "at most 1000"),
        ({LEVEL: "1;2;3"}, "or twelve"),
        ({LEVEL: "30", HEIGHT: "40"}, "Leave one of the two fields empty"),
        ({LEVEL: "30", "well.depth_m": "20"}, "must be at least 30.6"),
        ({"wind_pump.type": "steam"}, "Select a valid choice"),
    ],
)
def test_a_value_that_no_site_could_take_is_refused(register, owner, typed, said):
    assert said in " ".join(errors(send(owner, register, typed)).values())
    assert not Job.objects.filter(kind=Assume.name).exists()


def test_a_site_that_a_value_does_not_fit_is_named_and_left_whole(register, owner):
    SiteWell.objects.filter(scenario__site__name="Bare").update(depth_m=20)
    result = assume(owner, register, USUAL)
    assert [row["name"] for row in result["named"]] == ["Bare"]
    assert "must be at least 30.6" in say(result["named"][0]["why"])
    bare = held("Bare")
    assert (bare.marks, bare.value("people"), bare.value(YIELD)) == ({}, None, None)
    assert LEVEL in marked("Counted")


def test_an_amount_is_not_put_into_another_currency(register, owner):
    SiteMoney.objects.filter(scenario__site__name="Lifted").update(currency="KES")
    result = assume(owner, register, {"scheme.civil_works_price": "1500.25"}, "?q=ed")
    assert [row["name"] for row in result["named"]] == ["Lifted"]
    assert snapshot_of("Surveyed")["scheme"]["civil_works_price"] == 1500.25
    assert marked("Surveyed") == {"scheme.civil_works_price"}


def test_every_input_that_a_file_can_mark_has_a_field(world, owner):
    keys = assumable_keys(SiteDescription)
    form = owner.post(page_url(world.project), {"shown": " ".join(keys), "add": ""}).context["form"]
    assert len(form.fields) == len(keys) > 70


def test_choices_and_ticks_can_be_assumed(register, owner):
    assume(owner, register, {"use": "irrigation", "wind_pump.air_chambers": "1"}, "?q=Bare")
    bare = held("Bare")
    assert (bare.value("use"), bare.value("wind_pump.air_chambers")) == ("irrigation", True)
    assert bare.value("water.min_storage_days") is None


def test_a_chunk_that_runs_twice_acts_once(register, owner):
    assume(owner, register, USUAL)
    job, snapshots = Job.objects.get(kind=Assume.name), Snapshot.objects.count()
    marks = held("Bare").assumed
    assert Assume().run(job, 0, lambda share: None).result["done"] == job.result["done"]
    assert Snapshot.objects.count() == snapshots
    assert held("Bare").assumed.version == marks.version


def test_what_is_missing_is_counted_in_one_query(register, owner):
    with CaptureQueriesContext(connection) as queries:
        counts = count_inputs(register.sites.exclude(name="Flamengos"))
    assert len(queries) == 1
    assert counts == {
        **{"assumed": 0, "real": 4, "no-depth": 2, "no-demand": 1},
        **{"no-wind": 2, "no-coordinates": 4, "no-yield": 3},
    }
    assume(owner, register, {LIFT: "4"})
    counts = count_inputs(register.sites.exclude(name="Flamengos"))
    assert (counts["assumed"], counts["no-demand"], counts["no-depth"]) == (3, 1, 2)
