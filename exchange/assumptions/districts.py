"""The districts of a list of sites, each of which may get its own assumed value."""

from typing import NamedTuple

from django.db.models import QuerySet

from common.web.tokens import digest
from exchange.engine.water_points import district_key
from projects.models import Site


class District(NamedTuple):
    """A district, identified by its country and its name."""

    country: str
    name: str

    def __str__(self) -> str:
        return f"{self.name}, {self.country}" if self.country else self.name

    @property
    def key(self) -> str:
        """Return a stable key for form fields and job parameters."""
        return digest(district_key(*self))[:12]


def district_of(site: Site) -> District:
    return District(site.country, site.district)


def districts_of(sites: QuerySet[Site]) -> list[District]:
    """Return the districts of the sites. A district with several spellings appears once."""
    named = sites.exclude(district="").order_by().values_list("country", "district")
    spellings = sorted((District(*pair) for pair in named.distinct()), reverse=True)
    return sorted({district.key: district for district in spellings}.values())
