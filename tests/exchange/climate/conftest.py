import pytest

from economics.systems.jobs import RecommendAll, left_to_a_batch
from exchange.climate.jobs import GetClimate
from projects.models import Project
from projects.sites.changes import changing, create_project, start_scenario
from sizing.models import SiteWater
from tests.hourly_sites import work


@pytest.fixture
def project(world, monkeypatch):
    """An empty project, whose sites keep their first estimates."""
    monkeypatch.setattr(RecommendAll, "for_waiting", lambda *arguments: None)
    empty = Project(organisation=world.organisation, name="District")
    return create_project(empty, world.people["owner"])


@pytest.fixture
def add(project):
    """A site as a register leaves it. `complete` gives it water, and `tables` models' values."""

    def adding(name, latitude=None, longitude=None, complete=False, tables=None, **place):
        site = project.sites.create(
            name=name, latitude_deg=latitude, longitude_deg=longitude, **place
        )
        scenario = start_scenario(site)
        water = {SiteWater: {"demand_m3_per_day": [10] * 12, "pumping_height_m": [20] * 12}}
        with left_to_a_batch(), changing(scenario, None):
            for model, values in ((water if complete else {}) | (tables or {})).items():
                row = model.to_edit(scenario)
                for key, value in values.items():
                    setattr(row, key, value)
                row.save()
        return scenario

    return adding


@pytest.fixture
def start(world, project):
    def starting(**asked):
        ids = project.sites.values_list("chosen", flat=True)
        return GetClimate.start(project, world.people["owner"], ids, **asked)

    return starting


@pytest.fixture
def get_climate(start):
    """Runs the action on every site of the project, and gives its report."""

    def getting(**asked):
        job = start(**asked)
        work()
        job.refresh_from_db()
        assert job.status == "done", job.problems
        return job.result

    return getting
