"""The database models of prices, pumps to compare, financial analyses and studies."""

from economics.models import annuities, finance, memory, studies
from economics.models.catalogue import OwnMill, SiteCatalogue
from economics.models.options import CostComponent, PumpOption, SiteMoney, SiteOwned
from economics.models.prices import Price, PriceBook, PriceBookVersion, ProjectPrices
from economics.models.scheme import SiteScheme

__all__ = [
    "CostComponent",
    "OwnMill",
    "Price",
    "PriceBook",
    "PriceBookVersion",
    "ProjectPrices",
    "PumpOption",
    "SiteCatalogue",
    "SiteMoney",
    "SiteOwned",
    "SiteScheme",
    "annuities",
    "finance",
    "memory",
    "studies",
]
