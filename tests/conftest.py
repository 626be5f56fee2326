from copy import deepcopy
from dataclasses import dataclass

import pytest
from django.core.cache import caches
from django.db import transaction
from django.test import Client
from django.utils import translation
from hypothesis import settings

from tests import quick_migrations

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")
quick_migrations.install()


@pytest.fixture(autouse=True)
def _nothing_rendered_yet():
    """Tests change the results that they share, which a server never does."""
    caches["rendered"].clear()


@pytest.fixture(autouse=True)
def _in_english_again():
    """A request leaves its language active in the thread that served it."""
    yield
    translation.deactivate()


@pytest.fixture(scope="session")
def _simulated(request, tmp_path_factory):
    from tests.shared_work import SharedMemory

    own = tmp_path_factory.getbasetemp()
    of_the_run = own.parent if hasattr(request.config, "workerinput") else own
    return SharedMemory(of_the_run / "surveys")


@pytest.fixture
def _simulate_each_site_once(request, monkeypatch, _simulated):
    """Tests share what the engine has worked out, unless they look at a scenario's own memory."""
    from tests.shared_work import share

    if "own_memory" not in request.fixturenames:
        share(_simulated, monkeypatch.setattr)


@pytest.fixture
def own_memory():
    """Each scenario simulates from its own stored memory, as it does outside the tests."""


@dataclass
class World:
    """An organisation's project with Flamengos in it, and everybody who might ask for it."""

    organisation: object
    project: object
    site: object
    people: dict

    @property
    def scenario(self):
        """The site's scenario as it is stored now."""
        return self.site.scenarios.get(pk=self.site.chosen_id)

    def client(self, who):
        client = Client()
        if who != "anonymous":
            client.force_login(self.people[who])
        return client


@pytest.fixture
def world(one_world, db, _simulate_each_site_once):
    return deepcopy(one_world)


@pytest.fixture(scope="module")
def one_world(django_db_setup, django_db_blocker):
    """Built once for a module, whose later tests all see it. Each test's changes are undone."""
    with django_db_blocker.unblock(), transaction.atomic():
        yield new_world()
        transaction.set_rollback(True)


def new_world():
    from economics.systems.jobs import left_to_a_batch
    from exchange.engine.sitefile import read_example
    from exchange.sites.loading import load_site
    from projects.models import Organisation, Project, User
    from projects.sites.changes import create_project

    names = ("owner", "editor", "viewer", "field", "colleague", "administrator", "stranger")
    people = {name: User.objects.create_user(f"{name}@example.org") for name in names}
    people["staff"] = User.objects.create_superuser("staff@example.org")
    ours, theirs = (Organisation.objects.create(name=name) for name in ("Ours", "Theirs"))
    ours.memberships.create(user=people["administrator"], role="administrator")
    theirs.memberships.create(user=people["stranger"], role="administrator")
    for name in ("owner", "colleague"):
        ours.memberships.create(user=people[name], role="member")

    project = create_project(Project(organisation=ours, name="Santiago"), people["owner"])
    # These three are outsiders: they belong to the project alone.
    for name in ("editor", "viewer", "field"):
        project.memberships.create(user=people[name], role=name)
    # It has its first estimate and no job, so a test that runs the workers pays only for its own.
    with left_to_a_batch():
        site = load_site(project, read_example("flamengos"), people["owner"])
    return World(ours, project, site, people)


@pytest.fixture
def owner(world):
    """A client signed in as the project's owner."""
    return world.client("owner")
