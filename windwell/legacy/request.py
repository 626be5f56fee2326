"""The request for a search: its targets, its prices and what it may choose from."""

from typing import Annotated

from pydantic import Field

from common.engine import limits
from common.engine.validation import Amount, Name, Number, Part
from economics.engine.description import Option
from economics.engine.systems.recommend import Progress as Progress
from economics.engine.systems.recommend import no_progress as no_progress
from sizing.engine.catalogue import CatalogueEntry
from sizing.engine.description import LARGEST_TANK_DAYS as LARGEST_TANK_DAYS
from sizing.engine.description import HubHeight, PumpTypeName, RotorDiameter, Tank, UnmetPercent
from sizing.engine.warnings import LARGEST_ROTOR_M

Price = Annotated[Number, Field(gt=0, le=1e13)]


class Rates(Part):
    """Plain prices that stand in for all the costs of the site's wind option."""

    rotor_price_per_m2: Price
    tank_price_per_m3: Price
    life_years: Annotated[Number, Field(ge=1, le=200)] = 15


class Request(Part):
    """The targets, prices and limits of a search of release 0.1.0."""

    max_unmet_percent: UnmetPercent | None = None
    """This and the next are the site's own targets unless given."""
    max_month_unmet_percent: UnmetPercent | None = None
    option: Name | None = None
    """The wind option whose prices count. The first unless given."""
    rates: Rates | None = None
    catalogue: Annotated[
        tuple[CatalogueEntry, ...], Field(max_length=limits.CATALOGUE_ENTRIES)
    ] = ()
    """Sizes are free where this is empty."""
    option_by_type: dict[PumpTypeName, Option] = Field(default_factory=dict)
    """The wind option for each type of pump that has prices of its own."""
    towers_m: Annotated[tuple[HubHeight, ...], Field(max_length=10)] = ()
    """With free sizes, heights to try beside the site's."""
    tower_price_per_m: Amount | None = None
    """For each metre above the site's tower. Without it a search stays as near that as it can."""
    max_rotor_m: RotorDiameter | None = LARGEST_ROTOR_M
    """With None, neither the rotor nor its clearance from the ground is limited."""
    max_tank_m3: Tank | None = None
