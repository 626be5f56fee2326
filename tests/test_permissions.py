"""Every URL, tried as every kind of caller."""

import re
from copy import deepcopy

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext
from django.urls import URLResolver, get_resolver, reverse

from tests.deleting import check_writes
from tests.routes import CALLERS, declared
from tests.routes.people import share

ROUTES = declared()
HOLDER = "a link holder"


def patterns(resolver=None, namespace=""):
    for entry in (resolver or get_resolver()).url_patterns:
        if isinstance(entry, URLResolver):
            yield from patterns(entry, entry.namespace or namespace)
        else:
            yield namespace, entry


def test_every_route_has_a_declared_rule():
    names = {entry.name or str(entry) for namespace, entry in patterns() if namespace != "admin"}
    assert names == set(ROUTES)


def ask(client, method, url):
    """The response, and the writes that it made, which are then undone."""
    with transaction.atomic(), CaptureQueriesContext(connection) as queries:
        response = getattr(client, method)(url)
        transaction.set_rollback(True)
    writes = [q["sql"] for q in queries if re.match("INSERT|UPDATE|DELETE", q["sql"])]
    # A refused request still counts towards its sender's rate.
    return response, [sql for sql in writes if "projects_tally" not in sql]


def sent_to_sign_in(response):
    return response.status_code == 302 and "/login/?next=" in response.url


@pytest.fixture(scope="module")
def callers(one_world):
    """Each caller's name, client and cookies. Signing in takes longer than most requests."""
    world = deepcopy(one_world)
    holder, (_, token) = world.client("anonymous"), share(world, allows_downloads=True)
    assert holder.get(reverse("shared", args=[token])).status_code == 200
    clients = {who: world.client(who) for who in CALLERS} | {HOLDER: holder}
    return [(label, client, client.cookies) for label, client in clients.items()]


@pytest.mark.parametrize("name", sorted(ROUTES))
def test_route_obeys_its_rule(world, callers, name):
    route = ROUTES[name]
    url = reverse(name, args=route.arguments(world))
    for label, client, cookies in callers:
        # A shared link opens its own pages, and leaves its holder anonymous on all the others.
        who = "anonymous" if label == HOLDER else label
        client.cookies, statuses = deepcopy(cookies), set()
        for method, rule in (("get", route.rule), ("post", route.post or route.rule)):
            response, writes = ask(client, method, url)
            case = f"{method} as {label}"
            if who in rule.allowed:
                assert response.status_code in rule.answers, case
                assert not sent_to_sign_in(response), case
                check_writes(name, writes)
                statuses.add(response.status_code)
                continue
            assert writes == [], case
            if who == "anonymous":
                assert sent_to_sign_in(response), case
            else:
                assert response.status_code == (403 if who in rule.refused else 404), case
        assert statuses != {405}, who


def test_the_admin_pages_are_for_staff_alone(world):
    names = [e.name for space, e in patterns() if space == "admin" and e.name]
    arguments = {e.name: e.pattern.regex.groupindex for s, e in patterns() if s == "admin"}
    clients = [world.client(who) for who in ("anonymous", "administrator")]
    assert "projects_user_changelist" in names
    for name in names:
        filled = {key: "projects" if key == "app_label" else 1 for key in arguments[name]}
        url = reverse(f"admin:{name}", kwargs=filled)
        for client in clients:
            response, writes = ask(client, "get", url)
            assert response.status_code in (302, 403), name
            assert response.status_code == 403 or "login" in response.url or name == "logout", name
            assert writes == []
        if name.endswith("_changelist"):
            assert world.client("staff").get(url, follow=True).status_code == 200, name


@pytest.mark.parametrize("who", ["stranger", "colleague", "staff", "field"])
def test_the_list_shows_no_project_that_was_not_given(world, who):
    assert b"Santiago" in world.client("viewer").get("/").content
    assert b"Santiago" not in world.client(who).get("/").content


def test_a_project_cannot_be_put_in_another_organisation(world):
    form = {"name": "Planted", "organisation": world.organisation.code}
    response = world.client("stranger").post(reverse("project-new"), form)
    assert "organisation" in response.context["forms"][0].errors
    assert world.organisation.projects.count() == 1


@pytest.mark.parametrize("deleted", ["project", "site"])
def test_what_is_deleted_is_gone_from_every_route_below_it(world, owner, deleted):
    below = [
        (name, ROUTES[name].arguments(world))
        for name in ("site", "water", "component", "job-progress")
    ]
    row = getattr(world, deleted)
    owner.post(reverse(f"{deleted}-delete", args=[row.code]))
    for name, arguments in below:
        assert owner.get(reverse(name, args=arguments)).status_code == 404
    row.refresh_from_db()
    assert row.deleted_at is not None
    assert world.scenario.jobs.get().status == "cancelled"
