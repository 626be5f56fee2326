"""What a site in the browser takes from the catalogue, and what it keeps."""

from datetime import date

import pytest

from economics.engine.systems.recommend import recommend
from economics.models import OwnMill, SiteCatalogue
from economics.models.prices import PriceOverride
from economics.prices.project.overrides import overriding
from economics.systems.batches import appraise_all
from exchange.engine.sitefile import parse_site
from exchange.sites.loading import copy_scenario, restore
from projects.models import Organisation, Project
from projects.sites.changes import changing, start_scenario
from sizing.models.catalogue import CataloguePump
from tests.answered import saved, shown
from tests.api import program
from tests.economics.catalogue.mills import MILL, PRICE, own_mill, sold
from tests.exchange import test_archive
from tests.hourly_sites import page, work
from tests.pages import Tab, text_of

CHANGED = "windmills or prices in the catalogue have changed"


def stored(scenario):
    scenario.refresh_from_db()
    return scenario.result.snapshot.data


def prices(scenario):
    return {p["name"]: p.get("investment") for p in stored(scenario)["option"][0]["mill_price"]}


def again(scenario):
    with changing(scenario, None):
        pass


def following(world, owner):
    """The site keeps to the organisation's one make, which has a price."""
    saved(world, sold())
    own_mill(world, **PRICE)
    assert Tab(owner, page(world, "site-catalogue")).send(makes="Kestrel").status_code == 302


def test_a_new_site_keeps_to_the_catalogue_and_an_old_one_only_when_asked(world, owner):
    new = SiteCatalogue.of(start_scenario(world.project.sites.create(name="New")))
    assert (new.sold_sizes, new.follows) == (True, True)
    assert "catalogue" not in stored(world.scenario)
    tab = Tab(owner, page(world, "site-catalogue"))
    assert "sold_sizes" not in tab.values
    tab.send(sold_sizes="on")
    assert stored(world.scenario)["catalogue"] == {"sold_sizes": True}


def test_a_snapshot_holds_what_differs_from_the_shipped_mills_and_no_other_organisations(world):
    saved(world, sold())
    CataloguePump.objects.get(name="Aermotor 6 ft").soft_delete()
    CataloguePump.objects.filter(name="Aermotor 8 ft").update(towers_m=[9])
    own_mill(world)
    own_mill(world, name="Trial", prototype=True)
    theirs = Organisation.objects.get(name="Theirs")
    OwnMill.objects.create(organisation=theirs, **MILL | PRICE | {"name": "Aermotor 10 ft"})
    again(world.scenario)
    data = stored(world.scenario)
    assert data["catalogue"]["without"] == ["Aermotor 6 ft"]
    assert [mill["name"] for mill in data["catalogue"]["mill"]] == ["Aermotor 8 ft", "Kestrel 5"]
    assert "mill_price" not in data["option"][0]


def test_a_price_is_converted_and_marked_up_as_a_books_model_is(world, owner):
    following(world, owner)
    OwnMill.objects.update(price=1000, currency="XTS", terms="local")
    again(world.scenario)
    assert prices(world.scenario) == {"Kestrel 5": None}

    def override(item, rate, **more):
        row = {"currency": "USD", "priced_on": date(2025, 1, 1), "source": "Ours"} | more
        with overriding(world.project, world.people["owner"]):
            PriceOverride.objects.create(project=world.project, item=item, rate=rate, **row)
        again(world.scenario)

    override("exchange-rate", 4, currency="XTS", per_currency="USD")
    override("freight-local", 5)
    override("installation", 15)
    assert prices(world.scenario) == {"Kestrel 5": 1000 / 4 * 1.2}
    # This book prices the tower apart, so a price with one isn't the mill's.
    override("wind-classical", 5000, name="kestrel 5", size=5, life_years=20)
    assert prices(world.scenario) == {"Kestrel 5": 300}
    override("mill-classical", 777, name="kestrel 5", size=5, life_years=20)
    assert prices(world.scenario) == {"Kestrel 5": 777}


def test_an_answer_stays_until_it_is_calculated_again_and_its_file_gives_it_too(world, owner):
    following(world, owner)
    work()
    answer = shown(world).recommendation.answer
    assert answer.costs.components[0].investment == 1234 * answer.pumps[0].count
    assert CHANGED not in text_of(owner.get(page(world, "scenario")))

    OwnMill.objects.update(price=2000, towers_m=[15])
    assert CHANGED in text_of(owner.get(page(world, "scenario")))
    site = parse_site(owner.get(page(world, "site-export")).getvalue())
    assert recommend(site, explain=False).answer.annual_cost == pytest.approx(answer.annual_cost)
    owner.post(page(world, "recalculate"))
    assert prices(world.scenario) == {"Kestrel 5": 2000}
    history = text_of(owner.get(page(world, "history")))
    assert "Kestrel 5: Price" in history
    assert "Kestrel 5: Towers" in history
    assert "MakesKestrel" in text_of(owner.get(page(world, "inputs")))


def test_a_copy_follows_the_catalogue_and_restored_inputs_keep_their_own_until_told(world, owner):
    following(world, owner)
    first, user = world.scenario.result.snapshot, world.people["owner"]
    copy = copy_scenario(world.scenario, "Copy", user)
    assert stored(copy) == first.data
    OwnMill.objects.update(price=2000)
    again(copy)
    assert prices(copy) == {"Kestrel 5": 2000}

    restore(first, user)
    again(world.scenario)
    assert stored(world.scenario) == first.data
    tab = Tab(owner, page(world, "site-catalogue"))
    del tab.values["keep_own"]
    tab.send()
    assert prices(world.scenario) == {"Kestrel 5": 2000}


def test_a_batch_makes_the_same_snapshot_as_a_save(world, owner):
    following(world, owner)
    work()
    OwnMill.objects.update(price=2000)
    appraise_all(world.project, [world.scenario], None)
    made = world.scenario.result.snapshot_id
    again(world.scenario)
    assert (world.scenario.result.snapshot_id, prices(world.scenario)) == (
        made,
        {"Kestrel 5": 2000},
    )


def test_holding_the_answers_rotor_keeps_its_mill_and_its_cost(world, owner):
    following(world, owner)
    work()
    before = shown(world).recommendation.answer
    asked = {"system": before.name, "option": before.name}
    for key, value in (("count", before.pumps[0].count), ("rotor_diameter_m", 5)):
        seen = {"seen": world.scenario.result.code, "key": key, "value": value}
        owner.post(page(world, "hold-size"), asked | seen)
        work()
    after = shown(world).recommendation.answer
    assert "rotor_diameter_m" in after.pumps[0].held
    assert after.pumps[0].model == "Kestrel 5"
    assert after.annual_cost == pytest.approx(before.annual_cost)


def test_a_new_site_that_a_program_completes_goes_on_following(world):
    own_mill(world, **PRICE)
    site = start_scenario(world.project.sites.create(name="New")).site
    call = program(world.people["owner"])
    read = call.get(f"/sites/{site.code}")
    water = {"demand_m3_per_day": 5, "pumping_height_m": 20}
    sent = {"version": read["version"], "description": read["description"] | {"water": water}}
    assert call("PATCH", f"/sites/{site.code}", sent).status_code == 200
    assert list(prices(site.chosen)) == ["Kestrel 5"]
    assert SiteCatalogue.of(site.chosen).follows


def test_an_archived_site_keeps_its_mill_and_price_in_another_organisation(world, owner):
    following(world, owner)
    work()
    test_archive.send(world, test_archive.export(world.client("administrator"), world.project))
    test_archive.work()
    moved = Project.objects.get(organisation__name="Theirs").sites.get().chosen
    again(moved)
    assert stored(moved) == stored(world.scenario)
    assert not OwnMill.objects.filter(organisation__name="Theirs").exists()
