"""Every operation of the API's schema, tried with every kind of caller's key."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from uuid import uuid4

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from economics.models import PriceBook
from exchange.api.root import api
from exchange.models.api import ApiKey
from projects.models import Organisation, Site
from projects.models.sharing import ShareLink
from projects.sharing import publishing
from tests.api import Program, example, faults, program, stored_record
from tests.deleting import check_writes
from tests.monitoring.pumps import BUILT
from tests.routes import CALLERS, EDIT, LOG, MANAGE, MEMBERS, SIGNED_IN, VIEW, Rule, project, site
from tests.routes.monitoring import pump
from tests.routes.records import used_record
from tests.routes.studies import study

SCHEMA = {
    operation["operationId"]: (method.upper(), path.removeprefix("/api"))
    for path, methods in api.get_openapi_schema(path_prefix="/api/")["paths"].items()
    for method, operation in methods.items()
}
PEOPLE = [who for who in CALLERS if who != "anonymous"]
NOON = {"at": "2020-02-01T12:00"}
USERS = Rule(tuple({*MEMBERS.allowed, *VIEW.allowed}))
"""Of an organisation's record: its members, and the people of a project that uses it."""
WITH_A_ROLE = Rule(tuple(who for who in PEOPLE if who != "staff"), refused=("staff",))


@dataclass(frozen=True)
class Operation:
    rule: Rule
    arguments: Callable = lambda world: []
    body: Callable = lambda world: None
    changes_nothing: bool = False
    refusal: int = 404
    queues: bool = False
    """It stores a job, though it changes nothing that its user has."""


def pinned_book(world):
    pin = world.project.prices
    book = PriceBook.objects.create(organisation=world.organisation, name="Our secret prices")
    pin.book_version = pin.book_version.copy_as_draft(book)
    pin.book_version.publish(None)
    pin.save()
    return [pin.book_version.code]


def new_project(world):
    return {"organisation": str(world.organisation.code), "name": "Fogo"}


def site_change(world):
    read = program(world.people["owner"]).get(f"/sites/{world.site.code}")
    return {"version": read["version"], "status": "designed"}


def started_recommendation(world):
    return [program(world.people["owner"])("POST", "/recommendations", example()).json()["code"]]


OPERATIONS = {
    "list_organisations": Operation(SIGNED_IN),
    "list_projects": Operation(SIGNED_IN),
    "create_project": Operation(MEMBERS, body=new_project, refusal=422),
    "read_project": Operation(VIEW, project),
    "change_project": Operation(MANAGE, project, lambda world: {"version": 0, "name": "New"}),
    "delete_project": Operation(MANAGE, project),
    "list_sites": Operation(VIEW, project),
    "create_site": Operation(EDIT, project, lambda world: {"description": example()}),
    "read_site": Operation(VIEW, site),
    "change_site": Operation(EDIT, site, site_change),
    "delete_site": Operation(EDIT, site),
    "read_appraisal": Operation(VIEW, site),
    "appraise_description": Operation(SIGNED_IN, body=lambda _: example(), changes_nothing=True),
    "read_recommendation": Operation(VIEW, site),
    "recommend_description": Operation(
        WITH_A_ROLE, body=lambda _: example(), changes_nothing=True, queues=True
    ),
    "read_started_recommendation": Operation(Rule(("owner",)), started_recommendation),
    "list_wind_records": Operation(SIGNED_IN),
    "read_wind_record": Operation(USERS, used_record),
    "list_price_books": Operation(SIGNED_IN),
    "read_price_book": Operation(USERS, pinned_book),
    "list_prices": Operation(Rule(MEMBERS.allowed, refused=("editor", "viewer")), pinned_book),
    "list_project_prices": Operation(VIEW, project),
    "read_study_choices": Operation(VIEW, site),
    "list_studies": Operation(VIEW, site),
    "start_study": Operation(EDIT, site, lambda world: {"kind": "tornado"}),
    "read_study": Operation(VIEW, study),
    "list_points": Operation(VIEW, study),
    "delete_study": Operation(EDIT, study),
    "list_installations": Operation(VIEW, project),
    "create_installation": Operation(EDIT, site, lambda _: BUILT | {"installed_on": "2020-01-01"}),
    "list_readings": Operation(VIEW, pump),
    "add_readings": Operation(LOG, pump, lambda _: {"readings": [NOON | {"pumped_m3": 1}]}),
    "list_events": Operation(VIEW, pump),
    "add_event": Operation(LOG, pump, lambda _: NOON | {"kind": "maintenance"}),
    "list_summaries": Operation(VIEW, pump),
}


def test_every_operation_has_a_declared_rule():
    assert SCHEMA.keys() == OPERATIONS.keys()


def link_holder(world):
    revision = publishing.publish(world.project, "Offer", "", world.people["owner"])
    link = ShareLink(revision=revision, label="Client", allows_downloads=True)
    return Program(publishing.issue(link, world.people["owner"]))


def ask(caller, name, *request):
    """The status, and whether anything was written, which is then undone."""
    with transaction.atomic(), CaptureQueriesContext(connection) as queries:
        response = caller(*request)
        transaction.set_rollback(True)
    assert response.status_code == 204 or response["Content-Type"].startswith("application/json")
    writes = [q["sql"] for q in queries if re.match("INSERT|UPDATE|DELETE", q["sql"])]
    check_writes(name, writes)
    return response.status_code, any("projects_tally" not in sql for sql in writes)


@pytest.mark.parametrize("name", sorted(OPERATIONS))
def test_operation_obeys_its_rule(world, name):
    operation, (method, path) = OPERATIONS[name], SCHEMA[name]
    for argument in operation.arguments(world):
        path = re.sub(r"{\w+}", str(argument), path, count=1)
    request, rule = (name, method, path, operation.body(world)), operation.rule
    reads = method == "GET" or operation.changes_nothing
    writers = {who: program(world.people[who]) for who in PEOPLE}
    readers = {who: program(world.people[who], may_write=False) for who in PEOPLE}
    ApiKey.objects.update(last_used_on=timezone.localdate())

    for caller in (Program(None), Program("guessed"), link_holder(world)):
        assert ask(caller, *request) == (401, False)
    for who in PEOPLE:
        status, wrote = answer = ask(writers[who], *request)
        if who in rule.allowed:
            assert status in (200, 201, 202, 204), who
            assert wrote == (operation.queues or not reads), who
        else:
            assert answer == (403 if who in rule.refused else operation.refusal, False), who
        assert ask(readers[who], *request) == (answer if reads else (403, False)), who


@pytest.mark.parametrize("who", PEOPLE)
def test_lists_hold_only_what_the_caller_may_see(world, who):
    call = program(world.people[who])
    expected = {
        "/organisations": (world.organisation.code, MEMBERS),
        "/projects": (world.project.code, VIEW),
        "/price-books": (*pinned_book(world), USERS),
        "/wind-records": (*used_record(world), USERS),
        "/wind-records?limit=9": (stored_record(world).code, MEMBERS),
    }
    for path, (code, rule) in expected.items():
        listed = [row["code"] for row in call.get(path)["items"]]
        assert (str(code) in listed) == (who in rule.allowed), path


@pytest.mark.parametrize("who", ["owner", "editor"])
def test_a_body_cannot_name_a_record_that_is_out_of_reach(world, who):
    """The owner belongs to both organisations. The editor is an outsider, and sees neither's."""
    theirs = Organisation.objects.get(name="Theirs")
    theirs.memberships.create(user=world.people["owner"])
    record = stored_record(world, theirs if who == "owner" else None)
    call, described = program(world.people[who]), example()
    described["wind"] = record.wind_tables[0] | {"record_sha256": record.sha256}
    for method, path, body in (
        ("POST", f"/projects/{world.project.code}/sites", {"description": example()}),
        ("PATCH", f"/sites/{world.site.code}", site_change(world)),
    ):
        found = faults(call(method, path, body | {"wind_record": str(record.code)}))
        assert found == faults(call(method, path, body | {"wind_record": str(uuid4())}))
        found = faults(call(method, path, body | {"description": described}))
        assert found.keys() == {"description.wind.record_sha256"}
    assert Site.objects.get().status == "candidate"
    assert not record.uses.exists()
