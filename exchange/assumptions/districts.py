"""The districts of a list of sites, each of which may get a value of its own."""

from typing import NamedTuple

from django.db.models import QuerySet

from common.web.tokens import digest
from exchange.engine.water_points import district_key
from projects.models import Site


class District(NamedTuple):
    country: str
    name: str

    def __str__(self) -> str:
        return f"{self.name}, {self.country}" if self.country else self.name

    @property
    def key(self) -> str:
        """For a form's field and a job's parameters. It doesn't change as sites come and go."""
        return digest(district_key(*self))[:12]


def district_of(site: Site) -> District:
    return District(site.country, site.district)


def districts_of(sites: QuerySet[Site]) -> list[District]:
    """One that is spelt in several ways is given once."""
    named = sites.exclude(district="").order_by().values_list("country", "district")
    spellings = sorted((District(*pair) for pair in named.distinct()), reverse=True)
    return sorted({district.key: district for district in spellings}.values())
