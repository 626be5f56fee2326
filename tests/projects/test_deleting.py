"""Every deletion is confirmed, names what goes with it, and can be restored."""

import re
from uuid import uuid4

import pytest
from bs4 import BeautifulSoup
from django.apps import apps
from django.urls import reverse

from economics.engine.description import SiteDescription
from economics.models import SiteMoney
from economics.models.finance import FarmInputs, FarmPlan, RankingInputs, RankingScore
from economics.systems.inputs import describing
from exchange.api.root import patterns
from exchange.engine.sitefile import read_example
from exchange.models.documents import Bid
from exchange.sites.loading import copy_scenario, load_scenario
from monitoring.logbooks import logbook
from projects.deleting.kinds import KINDS
from projects.models import Scenario
from projects.models.base import SoftDeleted
from projects.sites.changes import changing
from sizing.models.inputs import SiteWater
from tests import deleting
from tests.api import program
from tests.monitoring import pumps
from tests.pages import submit, text_of
from tests.routes import declared
from tests.routes.documents import bid
from tests.routes.people import comment, share
from tests.test_api_permissions import OPERATIONS, SCHEMA

ROUTES = declared()
HIDDEN_MODELS = [model for model in apps.get_models() if issubclass(model, SoftDeleted)]


def at(name, row, *more):
    return reverse(name, args=[row.code, *more])


def standing():
    return {
        (model, pk)
        for model in HIDDEN_MODELS
        for pk in model._base_manager.filter(deleted_at=None).values_list("pk", flat=True)
    }


def restore_buttons(client, url):
    forms = BeautifulSoup(client.get(url).content, "html.parser").select("#deleted form")
    return {form["aria-label"]: form["action"] for form in forms}


def offered(world, client, *more):
    """Each address that a Restore button sends to."""
    pages = (
        *(reverse(name) for name in ("home", "records", "price-books")),
        at("activity", world.project),
        at("logo", world.organisation),
        *more,
    )
    return {action for url in pages for action in restore_buttons(client, url).values()}


def restore(world, client, name):
    action = restore_buttons(client, at("activity", world.project))[name]
    return text_of(client.post(action, follow=True))


def saved(world):
    return world.scenario.result.snapshot.data


def typed_into(scenario):
    options = describing.priced_options(scenario, describing.pricing_for(scenario))
    return describing.scenario_tables(scenario, SiteDescription), options


def test_every_route_that_is_named_for_deleting_is_listed():
    named = {name for name in ROUTES if re.search("delete|remove|revoke|withdraw|discard", name)}
    in_the_api = {entry.name for entry in patterns()}
    assert named - {"undelete", *in_the_api} <= deleting.LISTED <= {*ROUTES, *OPERATIONS}
    by_api = {name for name, (method, _) in SCHEMA.items() if method == "DELETE"}
    assert by_api == deleting.RESTORABLE_BY_API


@pytest.mark.parametrize(
    "sql", ['DELETE FROM "bid" WHERE 1', """UPDATE "bid" SET "a" = 1, "deleted_at" = '2020'"""]
)
def test_a_route_that_deletes_on_its_own_is_caught(sql):
    with pytest.raises(AssertionError, match="deletes outside"):
        deleting.check_writes("bid", [sql])


def test_every_model_that_can_be_hidden_is_registered():
    unregistered = set(HIDDEN_MODELS) - {kind.model for kind in KINDS.values()}
    assert unregistered == set()


@pytest.mark.parametrize("name", sorted(deleting.RESTORABLE))
def test_a_page_asks_deletes_once_and_offers_the_way_back(world, name):
    client, url = world.client("administrator"), reverse(name, args=ROUTES[name].arguments(world))
    with changing(world.scenario, None):
        before = standing()
    inputs_before = saved(world)
    asked = client.get(url)
    assert "restore it from" in text_of(asked)
    assert standing() == before
    then = client.post(url).url
    client.post(url)
    assert len(before - standing()) == 1
    (action,) = offered(world, client, then)
    assert world.client("stranger").post(action).status_code == 404
    for _twice in range(2):
        assert "was restored" in text_of(client.post(action, follow=True))
    assert (standing(), saved(world)) == (before, inputs_before)
    assert not offered(world, client, then)


@pytest.mark.parametrize("name", sorted(deleting.RESTORABLE_BY_API))
def test_what_the_api_deletes_is_restored_in_the_browser(world, name):
    (code,) = OPERATIONS[name].arguments(world)
    before, client = standing(), world.client("administrator")
    path = re.sub(r"{\w+}", str(code), SCHEMA[name][1])
    assert program(world.people["owner"])("DELETE", path).status_code == 204
    (action,) = offered(world, client)
    client.post(action)
    assert standing() == before


@pytest.mark.parametrize("name", sorted(deleting.REVOKING))
def test_revoking_says_that_it_is_for_good(world, name):
    client = world.client("owner" if name == "api-key-revoke" else "administrator")
    page = client.get(reverse(name, args=ROUTES[name].arguments(world)))
    assert "can’t be restored" in text_of(page)


def test_a_confirmation_names_what_goes_with_it(world, owner):
    bid(world), comment(world), share(world)
    logbook.add_readings(pumps.install(world), [pumps.reading(0, pumped_m3=1)], None)
    gone = copy_scenario(world.scenario, "Abandoned", world.people["owner"])
    owner.post(at("scenario-delete", gone))
    with_the_site = ("Scenarios (1)", "Bids (1) Mills", "Comments (1)", "Meter readings (1)")
    site = text_of(owner.get(at("site-delete", world.site)))
    project = text_of(owner.get(at("project-delete", world.project)))
    assert [line for line in with_the_site if line not in site or line not in project] == []
    assert "Sites (1) Flamengos" in project
    assert "which stop working (1) Client" in project
    assert "continue to show it" in site


def with_farm_and_ranking(world):
    """The example has a ranking. Its first pump gets a subsidy."""
    scenario = load_scenario(world.scenario, read_example("alosaylat"), None)
    with changing(scenario, None):
        pump = scenario.options.filter(deleted_at=None).order_by("pk").first()
        FarmInputs.objects.get_or_create(scenario=scenario)
        FarmPlan.clear(scenario)
        FarmPlan.objects.create(scenario=scenario, option=pump, subsidy=1234)
    return pump


def scores(scenario):
    rows = RankingScore.listed(scenario)
    return sorted((row.option.technology, row.criterion.name, row.value) for row in rows)


def test_pricing_from_the_book_keeps_subsidies_and_scores_and_can_be_taken_back(world, owner):
    pump = with_farm_and_ranking(world)
    before, snapshot = scores(world.scenario), world.scenario.result.snapshot
    asked = text_of(owner.get(at("options-reset", world.scenario)))
    assert pump.name in asked
    assert "The farm’s subsidies and adjustments (1)" in asked.split("These items are kept")[1]
    owner.post(at("options-reset", world.scenario))
    (plan,) = FarmPlan.listed(world.scenario)
    assert (plan.subsidy, plan.option.technology) == (1234, pump.technology)
    assert plan.option.uses_book
    assert before
    assert scores(world.scenario) == before
    owner.post(at("restore", snapshot))
    assert saved(world) == snapshot.data


def test_a_second_pump_of_one_kind_is_named_with_what_it_takes_along(world, owner):
    pump = with_farm_and_ranking(world)
    with changing(world.scenario, None):
        pump.pk, pump.code, pump.name = None, uuid4(), "Second-hand"
        pump.save()
        FarmPlan.objects.create(scenario=world.scenario, option=pump, subsidy=50)
    going = text_of(owner.get(at("options-reset", world.scenario))).split("These items are kept")[0]
    assert "subsidies and adjustments (1) Second-hand" in going
    assert "subsidies and adjustments (1)" in text_of(owner.get(at("option-delete", pump)))


@pytest.mark.parametrize("name", sorted(deleting.REPLACING))
def test_inputs_that_no_save_holds_are_kept_when_they_are_replaced(world, owner, name):
    with_farm_and_ranking(world)
    description = saved(world)
    url = {
        "change_site": None,
        "restore": at("restore", world.scenario.result.snapshot),
        "options-reset": at("options-reset", world.scenario),
        "analysis-remove": at("analysis-remove", world.scenario, "ranking"),
    }[name]
    with changing(world.scenario, None):
        SiteWater.objects.filter(scenario=world.scenario).delete()
        FarmPlan.listed(world.scenario).update(subsidy=4321)
    assert world.scenario.result is None
    typed = typed_into(world.scenario)
    if url:
        owner.post(url)
    else:
        call, path = program(world.people["owner"]), f"/sites/{world.site.code}"
        call("PATCH", path, {"version": call.get(path)["version"], "description": description})
    assert typed_into(world.scenario) != typed
    (action,) = restore_buttons(owner, at("activity", world.project)).values()
    owner.post(action)
    assert typed_into(Scenario.objects.latest("pk")) == typed


def test_removing_an_analysis_names_its_rows(world, owner):
    with_farm_and_ranking(world)
    url, count = at("analysis-remove", world.scenario, "ranking"), len(scores(world.scenario))
    assert f"The ranking’s scores ({count})" in text_of(owner.get(url))
    owner.post(url)
    assert RankingInputs.of(world.scenario) is None


def test_a_pump_does_not_come_back_in_other_money_or_under_a_taken_name(world, owner):
    pump, other = world.scenario.options.filter(deleted_at=None).order_by("pk")[:2]
    owner.post(at("option-delete", pump))
    money = SiteMoney.objects.filter(scenario=world.scenario)
    currency = money.get().currency
    money.update(currency="KES")
    assert f"Its amounts were entered in {currency}" in restore(world, owner, pump.name)
    money.update(currency=currency)
    other.name = pump.name
    other.save()
    assert "Another pump is now called" in restore(world, owner, pump.name)
    pump.refresh_from_db()
    assert pump.deleted_at


def test_a_viewer_restores_nothing_and_an_author_not_what_an_owner_took_down(world, owner):
    (code,) = bid(world)
    owner.post(reverse("bid-delete", args=[code]))
    owner.post(reverse("comment-delete", args=comment(world)))
    history = at("activity", world.project)
    actions = restore_buttons(owner, history)
    assert restore_buttons(world.client("viewer"), history) == {}
    assert [*restore_buttons(world.client("editor"), history)] == ["Mills"]
    assert world.client("viewer").post(actions.pop("Mills")).status_code == 403
    assert world.client("editor").post(*actions.values()).status_code == 403
    assert Bid.objects.get().deleted_at


def test_a_withdrawn_reading_is_restored_unless_another_has_its_time(world, owner):
    pump = pumps.install(world)
    (first,) = logbook.add_readings(pump, [pumps.reading(0, pumped_m3=1)], None)
    submit(owner, first.correcting_url, reason="Wrong pump", withdraw="on")
    (second,) = logbook.add_readings(pump, [pumps.reading(0, pumped_m3=2)], None)
    (action,) = restore_buttons(owner, at("activity", world.project)).values()
    assert "Another reading has the same date and time" in text_of(owner.post(action, follow=True))
    submit(owner, second.correcting_url, reason="Misread", withdraw="on")
    owner.post(action)
    assert pump.readings.alive().get() == first
    assert "Restored" in text_of(owner.get(at("corrections", pump)))


def test_an_administrator_who_loses_a_role_is_not_said_to_be_removed(world, owner):
    world.project.memberships.create(user=world.people["administrator"], role="editor")
    url = at("project-role", world.project)

    def remove(who):
        sent = {"person": f"{who}@example.org", "role": "editor"}
        asked = text_of(owner.get(url, sent))
        return asked, text_of(owner.post(url, sent | {"remove": "on"}, follow=True))

    asked, said = remove("administrator")
    assert "is an administrator of the organisation" in asked
    assert "keeps access" in said
    assert "was removed" not in said
    assert "keeps access as" in text_of(owner.get(at("activity", world.project)))
    assert "was removed" in remove("editor")[1]
    assert "has no role here any more" in remove("editor")[1]


def test_removing_a_member_names_the_roles_that_go(world):
    sent = {"person": "owner@example.org", "role": "member"}
    page = world.client("administrator").get(at("organisation-role", world.organisation), sent)
    assert "Roles in projects (1) Santiago (Owner)" in text_of(page)
