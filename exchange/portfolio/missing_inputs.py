"""Query conditions that find the sites with missing or assumed inputs."""

from typing import Any

from django.db.models import Count, Q, QuerySet
from django.utils.translation import gettext_lazy as _

from projects.models import Site

_WATER, _WELL_TEST = "chosen__sitewater__", "chosen__sitewelltest__"


def _empty(*fields: str) -> Q:
    return Q(**{f"{field}__isnull": True for field in fields})


HAS_INPUTS = {
    "assumed": Q(chosen__siteassumed__marks__isnull=False),
    "real": _empty("chosen__siteassumed__marks"),
    "no-depth": _empty(f"{_WATER}pumping_height_m", f"{_WATER}static_level_m"),
    "no-demand": _empty(f"{_WATER}pk") | Q(**{f"{_WATER}demand_m3_per_day": [0.0] * 12}),
    "no-wind": _empty("chosen__sitewind__monthly_mean_m_s"),
    "no-coordinates": _empty("latitude_deg") | _empty("longitude_deg"),
    "no-yield": _empty(
        "chosen__sitewell__yield_m3_per_hour",
        f"{_WELL_TEST}pumping_rate_m3_per_hour",
        f"{_WELL_TEST}refill_hours",
    ),
}
"""Of each site's chosen scenario."""
INPUTS = {
    "assumed": _("Some inputs are assumed"),
    "real": _("No input is assumed"),
    "no-depth": _("Water level missing"),
    "no-demand": _("People or demand missing"),
    "no-wind": _("Wind data missing"),
    "no-coordinates": _("No coordinates"),
    "no-yield": _("Well yield missing"),
}


def count_inputs(sites: QuerySet[Site]) -> dict[str, int]:
    """Count the sites that meet each condition, in one query."""
    return sites.aggregate(**{name: Count("pk", filter=has) for name, has in HAS_INPUTS.items()})


def one_that_may_lack_inputs(sites: QuerySet[Site]) -> QuerySet[Site, Any]:
    """Find a site that may lack its water level, demand or wind, faster than `count_inputs`.

    A site that has a result has its water level and its demand.
    """
    doubtful = sites.filter(_empty("chosen__result") | HAS_INPUTS["no-wind"])
    return doubtful.order_by().values_list("pk")[:1]
