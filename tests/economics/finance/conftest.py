import pytest
from django.urls import reverse

from economics.systems.results import StoredResult
from exchange.engine.sitefile import read_example
from exchange.sites.loading import load_site
from tests.hourly_sites import work


class Visited:
    """A site's scenario, with its pages."""

    def __init__(self, site):
        self.site = site

    @property
    def scenario(self):
        return self.site.scenarios.get()

    @property
    def answers(self):
        """Those of the first estimate, which show what the stored inputs do without a job."""
        return StoredResult.of(self.scenario.result).findings.answers

    def read(self, client, name, *more, **query):
        """A page, once the site has its answer."""
        work()
        return client.get(self.url(name, *more), query)

    def url(self, name, *more):
        return reverse(name, args=[self.scenario.code, *more])

    def option(self, name):
        return self.scenario.options.get(name=name, deleted_at=None)


@pytest.fixture
def example(world):
    def load(name):
        site = read_example(name)
        one_year = site.hourly.model_copy(update={"synthetic_years": 1})
        return Visited(load_site(world.project, site.model_copy(update={"hourly": one_year}), None))

    return load


@pytest.fixture
def flamengos(world):
    return Visited(world.site)
