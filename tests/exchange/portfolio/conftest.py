import pytest

from economics.systems.jobs import RecommendAll
from projects.models import Project
from projects.sites.changes import create_project
from sizing.models.hourly import SiteHourly
from tests.hourly_sites import work
from tests.portfolio import confirm, upload


@pytest.fixture
def project(world):
    """An empty project of the owner's."""
    empty = Project(organisation=world.organisation, name="District")
    return create_project(empty, world.people["owner"])


@pytest.fixture
def bring(owner, project, monkeypatch):
    """`bring(file)` imports it, and gives the project's sites by reference.

    They keep their first estimates, unless `answered` is set. Then they have one year of weather.
    """

    def bringing(content, answered=False):
        if answered:
            monkeypatch.setitem(SiteHourly.STARTING_VALUES, "synthetic_years", 1)
        preview = upload(owner, project, content)
        assert preview.context["problems"] == []
        assert confirm(owner, preview).request["PATH_INFO"] == project.get_absolute_url()
        with monkeypatch.context() as patched:
            if not answered:
                patched.setattr(RecommendAll, "for_waiting", lambda *arguments: None)
            work()
        assert not project.jobs.exclude(status="done").exists()
        return {site.reference: site for site in project.sites.alive()}

    return bringing
