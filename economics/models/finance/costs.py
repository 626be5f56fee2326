"""The `[tariff]` and `[lifecycle]` tables."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from common.model_fields import money_field, number_field, whole_field
from economics.engine.farm.inputs import Tariff
from economics.engine.lifecycle.inputs import LifeCycle
from economics.models.finance.tables import AnalysisTable


class TariffInputs(AnalysisTable):
    """A scenario's inputs for the village tariff analysis."""

    PART, TABLE = Tariff, "tariff"

    households = whole_field(_("Households"), _("This is used to calculate the monthly bill."))
    household_income_per_month = money_field(
        _("A household's monthly income"), _("This is used to show the bill as a share of income.")
    )
    lost_percent = number_field(
        _("Water that is never billed"), _("For example, leaks, overflow and free taps.")
    )
    unpaid_percent = number_field(_("Bills that are never paid"))
    other_costs_per_year = money_field(
        _("Other annual costs"), _("For example, fee collection and water treatment.")
    )
    rainy_months = whole_field(_("Rainy months in a year"))
    rainy_sales_percent = number_field(
        _("Sales in the rainy months"),
        _(
            "As a share of normal sales. In the rainy season, people may collect free water "
            "elsewhere."
        ),
    )


class LifeCycleInputs(AnalysisTable):
    """A scenario's inputs for the life-cycle cost analysis."""

    PART, TABLE = LifeCycle, "lifecycle"

    period_years = whole_field(_("Period"), _("Default: the longest service life of the pumps."))
    residual = models.CharField(
        _("Residual value at the end of the period"),
        max_length=20,
        default="straight-line",
        choices={
            "straight-line": _("Straight-line depreciation over the service life"),
            "annuity": _("Capital cost of the unused years"),
            "none": _("No residual value"),
        },
    )
    energy_change_percent = number_field(
        _("Annual change in energy prices"),
        _("In addition to inflation. The value can be negative."),
    )
    upkeep_change_percent = number_field(
        _("Annual change in maintenance costs"), _("In addition to inflation.")
    )
    social_interest_percent = number_field(
        _("Social interest rate"), _("Enter a real rate. Default: the site's interest rate.")
    )
    equipment_tax_percent = number_field(
        _("Tax included in equipment prices"),
        _("As a share of the price. Enter a subsidy as a negative value."),
    )
    fuel_tax_percent = number_field(
        _("Tax included in energy prices"),
        _("As a share of the price. Enter a subsidy as a negative value."),
    )
    imported_percent = number_field(_("Imported share of a pump"))
    wind_imported_percent = number_field(
        _("Imported share of a wind pump"), _("Default: the same share as for the other pumps.")
    )
    foreign_exchange_factor = number_field(_("Shadow factor for foreign exchange"))
    fuel_factor = number_field(_("Shadow factor for energy"))
    labour_factor = number_field(_("Shadow factor for unskilled labour"))

    def holds_money(self) -> bool:
        return False
