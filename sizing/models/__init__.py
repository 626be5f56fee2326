"""The models for a site's physical inputs, wind records and the catalogue."""

from sizing.models import catalogue, demand, grids, hourly, records, siting
from sizing.models.grids import ClimateGrid
from sizing.models.inputs import SiteSun, SiteWater, SiteWell, SiteWind, WindPumpDesign

__all__ = [
    "ClimateGrid",
    "SiteSun",
    "SiteWater",
    "SiteWell",
    "SiteWind",
    "WindPumpDesign",
    "catalogue",
    "demand",
    "grids",
    "hourly",
    "records",
    "siting",
]
