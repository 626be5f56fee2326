"""The `[tariff]` and `[lifecycle]` tables."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from common.model_fields import money_field, number_field, whole_field
from economics.engine.farm.inputs import Tariff
from economics.engine.lifecycle.inputs import LifeCycle
from economics.models.finance.tables import AnalysisTable


class TariffInputs(AnalysisTable):
    PART, TABLE = Tariff, "tariff"

    households = whole_field(_("Households"), _("Gives the monthly bill."))
    household_income_per_month = money_field(
        _("A household's monthly income"), _("Gives the bill's share of it.")
    )
    lost_percent = number_field(_("Water that is never billed"), _("Leaks, spills and free taps."))
    unpaid_percent = number_field(_("Bills that are never paid"))
    other_costs_per_year = money_field(
        _("Other costs each year"), _("Such as collecting the fees and treating the water.")
    )
    rainy_months = whole_field(_("Rainy months in a year"))
    rainy_sales_percent = number_field(
        _("Sales in those months"), _("As a share of the usual. People may fetch free water then.")
    )


class LifeCycleInputs(AnalysisTable):
    PART, TABLE = LifeCycle, "lifecycle"

    period_years = whole_field(_("Period"), _("Empty takes the longest of the pumps' lives."))
    residual = models.CharField(
        _("Value of what is left at the end"),
        max_length=20,
        default="straight-line",
        choices={
            "straight-line": _("Written down evenly over its life"),
            "annuity": _("The capital cost of its unused years"),
            "none": _("Nothing"),
        },
    )
    energy_change_percent = number_field(
        _("Yearly change in energy prices"), _("Beyond inflation. It may be negative.")
    )
    upkeep_change_percent = number_field(_("Yearly change in upkeep"), _("Beyond inflation."))
    social_interest_percent = number_field(
        _("Social interest rate"), _("A real rate. Empty takes the site's.")
    )
    equipment_tax_percent = number_field(
        _("Tax in equipment prices"), _("As a share of the price. A subsidy is negative.")
    )
    fuel_tax_percent = number_field(
        _("Tax in energy prices"), _("As a share of the price. A subsidy is negative.")
    )
    imported_percent = number_field(_("Imported share of a pump"))
    wind_imported_percent = number_field(
        _("Imported share of a wind pump"), _("Empty takes that of the other pumps.")
    )
    foreign_exchange_factor = number_field(_("Shadow factor for foreign exchange"))
    fuel_factor = number_field(_("Shadow factor for energy"))
    labour_factor = number_field(_("Shadow factor for unskilled labour"))

    def holds_money(self) -> bool:
        return False
