import pytest

from exchange.models.shortlist import ShortlistCriteria
from projects.models import Project, Result
from projects.sites.changes import create_project


@pytest.fixture
def project(world):
    """An empty project, with the world's viewer and editor."""
    empty = Project(organisation=world.organisation, name="Region")
    create_project(empty, world.people["owner"])
    for role in ("viewer", "editor"):
        empty.memberships.create(user=world.people[role], role=role)
    return empty


@pytest.fixture
def add(project):
    """`add(name, investment, people)` gives a site whose answer is made up."""

    def adding(name, investment=1000, people=100, result=None, snapshot=None, **facts):
        site = project.sites.create(name=name, people=people, **facts)
        scenario = site.add_scenario()
        figures = {"currency": "USD", "price_year": 2025, "required_m3": 1000}
        if investment is not None:
            figures |= {"investment": investment, "annual_cost": 100, "unit_cost": 0.1}
            figures |= {"water_m3": 1000, "cheapest": "Solar pump", "technology": "solar"}
        scenario.result = Result.objects.create(
            snapshot=scenario.snapshots.create(format=1, data=snapshot or {}),
            engine_version=0,
            data={},
            screening_only=False,
            **figures | (result or {}),
        )
        scenario.save()
        return site

    return adding


@pytest.fixture
def ask(project):
    def asking(**criteria):
        ShortlistCriteria.objects.filter(project=project).delete()
        ShortlistCriteria.objects.create(project=project, **criteria)

    return asking
