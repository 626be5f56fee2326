"""Runs inside an installation: a move of many sites is cancelled, and then loses its worker."""

import sys
from collections import Counter
from contextlib import closing, contextmanager
from pathlib import Path
from uuid import uuid4

from django.conf import settings
from django.db import connection, connections
from django.test import Client
from django.urls import reverse

from economics.models import CostComponent, PumpOption
from economics.prices.project.catching_up import sites_behind
from economics.systems.jobs import left_to_a_batch
from projects.models import Scenario, Site
from projects.models.tables import stored_tables, table_models
from tests import services
from tests.conftest import new_world
from tests.economics.books.shelf import choice, own_book, price_from_book
from tests.workers.waiting import wait_until


def _copies(rows, **link):
    """A copy of each row for each of the rows that `link` names."""
    ((name, owners),) = link.items()
    model, made = type(rows[0]), []
    for row in rows:
        same = {f.attname: getattr(row, f.attname) for f in model._meta.concrete_fields}
        for owner in owners:
            fresh = {"id": None, f"{name}_id": owner.pk, "code": uuid4()}
            made.append(model(**{key: fresh.get(key, value) for key, value in same.items()}))
    return model.objects.bulk_create(made)


def _add_sites(world, count):
    """Copies of the world's site, as saving each through its forms would take a minute."""
    first, scenario = Site.objects.get(), world.scenario
    first.chosen = scenario.result = None
    sites = _copies([first], project=[world.project] * count)
    scenarios = _copies([scenario], site=sites)
    for row in stored_tables(scenario, table_models()).values():
        _copies([row], scenario=scenarios)
    for pump in PumpOption.objects.filter(scenario=scenario, deleted_at=None):
        parts = list(CostComponent.objects.alive().filter(option=pump))
        _copies(parts, option=_copies([pump], scenario=scenarios))


@contextmanager
def _locked(scenario_id):
    """As by an edit that is being saved, so that a worker waits in the middle of its chunk."""
    with closing(connections.create_connection("default")) as other, other.cursor() as cursor:
        cursor.execute("BEGIN")
        cursor.execute("SELECT 1 FROM projects_scenario WHERE id = %s FOR UPDATE", [scenario_id])
        yield


def _worker_waits():
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT 1 FROM pg_stat_activity "
            "WHERE datname = current_database() AND wait_event_type = 'Lock'"
        )
        return cursor.fetchone()


def _worker():
    command = [sys.executable, "-m", "celery", "--app=config", "worker", "--pool=solo"]
    command += ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    return services.process(command, Path(settings.DATA_DIR, "worker.log"))


def move(count):
    """What users saw after the cancel and after the crash, and how the sites ended."""
    world, client, seen = new_world(), Client(SERVER_NAME="localhost"), {}
    with left_to_a_batch():
        price_from_book(world)
    _add_sites(world, int(count) - 1)
    client.force_login(world.people["owner"])
    ids = list(Scenario.objects.values_list("pk", flat=True))
    prices = reverse("project-prices", args=[world.project.code])
    jobs = world.project.jobs.filter(kind="sites-reprice")

    with _locked(ids[-1]), _worker():
        with _locked(ids[0]):
            client.post(prices, choice(own_book(world, currency="KES")))
            wait_until(_worker_waits, "the worker to reach the first chunk")
            client.post(reverse("job-cancel", args=[jobs.get().code]))
        wait_until(lambda: sites_behind(world.project) < len(ids), "that chunk to end")
        seen["cancelled"] = sites_behind(world.project), client.get(prices).text
        client.post(prices, {"finish": "1"})
        wait_until(_worker_waits, "the worker to reach the last chunk")
    seen["crashed"] = sites_behind(world.project)
    with _worker():
        wait_until(lambda: not jobs.active().exists(), "another worker to finish the move")
    seen["ended"] = sites_behind(world.project), sorted(jobs.values_list("status", flat=True))
    keys = "result__currency", "result__snapshot__data__option__2__fuel_price"
    seen["prices"] = dict(Counter(Scenario.objects.values_list(*keys)))
    return seen
