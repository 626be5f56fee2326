import pytest
from django.urls import reverse

from common.engine import limits
from common.engine.validation import validate
from economics.engine.description import SiteDescription
from economics.models import SiteMoney
from economics.systems.results import StoredResult
from exchange.engine.sitefile import read_example
from exchange.sites.loading import copy_scenario, load_scenario, load_site, restore
from projects.models import Project, User
from projects.sites import changes
from tests.answered import answered, hamlet, options
from tests.economics.books.shelf import annuity_table, own_book, pin, price_from_book, starter
from tests.hourly_sites import give_record, steady_wind, work
from tests.pages import submit, text_of


def url(name, row):
    return reverse(name, args=[row.code])


def test_a_copy_is_changed_compared_and_chosen(world, owner):
    answered(world, hamlet(option=options()[:1], wind_pump={"rotor_diameter_m": 6}))
    original = world.scenario
    alone = text_of(owner.get(world.site.get_absolute_url()))
    assert alone.count("cenario") == alone.count("Add a scenario") == 1
    submit(owner, url("scenario-copy", original), name="Larger")
    copy = world.site.scenarios.get(name="Larger")
    submit(owner, url("wind-pump", copy), rotor_diameter_m="7")
    assert world.scenario.result == original.result
    assert "Being calculated" in text_of(owner.get(url("compare", copy)))

    work()
    compared = text_of(owner.get(url("compare", copy)))
    assert "Rotor6.0 m7.0 m" in compared
    assert "Wind pump: Rotor diameter6 m7 m" in compared
    assert "7.0 m" not in text_of(owner.get(world.project.get_absolute_url()))
    owner.post(url("scenario-choose", copy))
    assert "7.0 m" in text_of(owner.get(world.project.get_absolute_url()))

    assert "Choose another scenario first" in text_of(
        owner.post(url("scenario-delete", copy), follow=True)
    )
    owner.post(url("scenario-delete", original))
    assert list(world.site.scenarios.alive()) == [copy]


def test_history_says_who_changed_what_and_restores_it(world, owner):
    first, editor = world.scenario.result, world.client("editor")
    submit(editor, url("water", world.scenario), demand_m3_per_day="20")
    diesel = world.scenario.options.get(technology="diesel")
    submit(editor, diesel.get_absolute_url(), fuel_price="0,8")
    editor.post(url("option-delete", world.scenario.options.get(technology="solar")))
    submit(editor, url("site-edit", world.site), altitude_m="900")

    history = text_of(world.client("viewer").get(url("history", world.scenario)))
    assert history.count("editor@example.org") == 4
    for line in (
        "15 m³/day20 m³/day",
        "Diesel pump: Energy price0.5 USD/l0.8 USD/l",
        "Solar pumpPresent–",
        "Altitude100 m900 m",
    ):
        assert line in history

    User.objects.update(language="fr", units="us")
    history = text_of(world.client("viewer").get(url("history", world.scenario)))
    # 0.5 × 3.7854 a gallon, 100 ÷ 0.3048 feet, and 15,000 ÷ 3.7854 gallons.
    for line in ("1,893 USD/gal3,028 USD/gal", "328,1 ft2 953 ft", "3 963 gal/jour5 283 gal/jour"):
        assert line in history

    owner.post(url("restore", first.snapshot))
    restored = world.scenario.result
    assert restored.snapshot.data == first.snapshot.data
    assert StoredResult.of(restored).findings == StoredResult.of(first).findings
    assert world.scenario.snapshots.count() == 6


def test_deleted_sites_and_projects_come_back(world, owner):
    owner.post(url("site-delete", world.site))
    owner.post(url("project-delete", world.project))
    assert "Deleted projects" in text_of(owner.get("/"))
    assert "Santiago" not in text_of(world.client("editor").get("/"))
    owner.post(url("project-restore", world.project))
    assert "Deleted “Flamengos”. owner@example.org" in text_of(
        owner.get(url("activity", world.project))
    )
    page = owner.post(
        reverse("site-restore", args=[world.project.code, world.site.code]), follow=True
    )
    assert "First estimate" in text_of(page)


def test_comments_stay_text_and_only_their_author_or_an_owner_deletes_them(world, owner):
    comments, viewer = url("comments", world.scenario), world.client("viewer")
    page = viewer.post(comments, {"text": "Is <b>this</b> right?"}, follow=True)
    assert b"Is &lt;b&gt;this&lt;/b&gt; right?" in page.content
    delete = url("comment-delete", world.site.comments.get())
    assert world.client("editor").post(delete).status_code == 403
    assert "No comments yet" in text_of(viewer.post(delete, follow=True))


DEAR_DIESEL = {"item": "diesel-fuel", "rate": 3}
DEAR_ROTOR = {"item": "wind-classical", "rate": 999, "life_years": 15}


def prices(scenario):
    """Diesel's price for a litre, and the rotor's for a square metre."""
    scenario.refresh_from_db()
    options = {option.technology: option for option in StoredResult.of(scenario.result).site.option}
    return options["diesel"].fuel_price, options["wind"].component[0].rate


def test_a_copy_follows_the_book_and_the_annuity_table_as_its_original_does(world, owner):
    price_from_book(world)
    pin(world, starter(), annuity_table(world))
    submit(
        owner,
        world.scenario.options.get(technology="kerosene", deleted_at=None).get_absolute_url(),
        fuel_price="7",
    )
    copy = copy_scenario(world.scenario, "Copy", world.people["owner"])
    assert copy.result.snapshot.data == world.scenario.result.snapshot.data
    assert SiteMoney.of(copy).annuity_table is None

    pin(world, own_book(world, DEAR_DIESEL, DEAR_ROTOR))
    assert prices(copy) == (3, 999)
    assert copy.result.snapshot.data == world.scenario.result.snapshot.data


def test_a_restored_save_follows_the_book_only_where_that_gives_the_same_price(world, owner):
    pin(world, starter())
    price_from_book(world)
    first, (fuel, rotor) = world.scenario.result.snapshot, prices(world.scenario)
    wind = world.scenario.options.get(technology="wind", deleted_at=None)
    submit(owner, url("component", wind.components.first()), rate="1")
    pin(world, own_book(world, DEAR_DIESEL))
    assert prices(world.scenario) == (3, 1)

    owner.post(url("restore", first))
    assert prices(world.scenario) == (fuel, rotor)
    assert world.scenario.result.estimate == first.results.get().estimate
    pin(world, own_book(world, DEAR_DIESEL, DEAR_ROTOR, name="Later"))
    assert prices(world.scenario) == (fuel, 999)


@pytest.mark.parametrize("name", ["farm-no-irrigation", "alosaylat", "turbine-home"])
def test_the_money_questions_survive_a_copy_and_a_restore(world, owner, name):
    scenario, user = (
        load_site(world.project, read_example(name), None).chosen,
        world.people["owner"],
    )
    first = scenario.result
    assert copy_scenario(scenario, "Copy", user).result.data == first.data
    for option in scenario.options.all():
        owner.post(url("option-delete", option))
    restore(first.snapshot, user)
    scenario.refresh_from_db()
    assert scenario.result.data == first.data


def test_a_copy_keeps_its_wind_record(world):
    give_record(world, steady_wind())
    copy = copy_scenario(world.scenario, "Copy", world.people["owner"])
    assert copy.sitewind.record == world.scenario.sitewind.record is not None


def test_a_deleted_scenario_comes_back_if_there_is_room(world, owner, monkeypatch):
    copy = copy_scenario(world.scenario, "Larger", world.people["owner"])
    owner.post(url("scenario-delete", copy))
    submit(owner, url("site-edit", world.site), altitude_m="900")
    back = reverse("scenario-restore", args=[world.project.code, copy.code])
    assert "Flamengos: Larger" in text_of(owner.get(url("activity", world.project)))
    with monkeypatch.context() as patch:
        patch.setattr(limits, "SCENARIOS", 1)
        assert "A site may have at most" in text_of(owner.post(back, follow=True))
    assert "Larger" in text_of(owner.post(back, follow=True))
    copy.refresh_from_db()
    assert StoredResult.of(copy.result).site.altitude_m == 900


def test_a_restored_site_has_the_prices_that_its_project_moved_to_meanwhile(world, owner):
    price_from_book(world)
    owner.post(url("site-delete", world.site))
    pin(world, own_book(world, DEAR_DIESEL, DEAR_ROTOR))
    owner.post(reverse("site-restore", args=[world.project.code, world.site.code]))
    assert prices(world.scenario) == (3, 999)


def test_a_demand_plan_survives_a_copy_and_a_restore(world):
    plain, user = world.scenario.result.snapshot, world.people["owner"]
    planned = validate(SiteDescription, plain.data | {"demand_plan": {"people": {"count": 375}}})
    first = load_scenario(world.scenario, planned, user).result.snapshot
    assert first.data["demand_plan"] == {"people": {"count": 375}}
    assert copy_scenario(world.scenario, "Copy", user).result.snapshot.data == first.data
    for snapshot in (plain, first):
        restore(snapshot, user)
        assert world.scenario.result.snapshot.data == snapshot.data


def test_a_scenario_is_not_restored_through_another_organisations_project(world):
    copy, stranger = copy_scenario(world.scenario, "Copy", None), world.people["stranger"]
    copy.soft_delete()
    theirs = Project(organisation=stranger.memberships.get().organisation, name="Theirs")
    back = reverse(
        "scenario-restore", args=[changes.create_project(theirs, stranger).code, copy.code]
    )
    assert world.client("stranger").post(back).status_code == 404
