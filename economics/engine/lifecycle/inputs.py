"""The `[lifecycle]` table."""

from typing import Annotated, Literal

from pydantic import Field

from common.engine.validation import Number, Part
from economics.engine.farm.inputs import Change, Portion, Years

Residual = Literal["straight-line", "annuity", "none"]
TaxShare = Annotated[Number, Field(ge=-1000, le=99)]
"""The part of a price that is tax. A subsidy is a negative one."""
ShadowFactor = Annotated[Number, Field(ge=0, le=10)]
NATIONAL_KEYS = (
    "social_interest_percent",
    "equipment_tax_percent",
    "fuel_tax_percent",
    "imported_percent",
    "wind_imported_percent",
    "foreign_exchange_factor",
    "fuel_factor",
    "labour_factor",
)


class LifeCycle(Part):
    """The `[lifecycle]` table: the period, price changes and shadow prices."""

    period_years: Years | None = None
    """The longest of the options' lives, unless given."""
    residual: Residual = "straight-line"
    energy_change_percent: Change | None = None
    upkeep_change_percent: Change | None = None
    social_interest_percent: Annotated[Number, Field(ge=0, le=200)] | None = None
    equipment_tax_percent: TaxShare | None = None
    fuel_tax_percent: TaxShare | None = None
    imported_percent: Portion | None = None
    """The imported share of a pump's price before tax."""
    wind_imported_percent: Portion | None = None
    foreign_exchange_factor: ShadowFactor | None = None
    fuel_factor: ShadowFactor | None = None
    labour_factor: ShadowFactor | None = None

    @property
    def has_national_view(self) -> bool:
        return any(getattr(self, key) is not None for key in NATIONAL_KEYS)
