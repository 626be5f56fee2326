"""The `[electricity]` table and its tax credits."""

from collections.abc import Mapping
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from common.engine.validation import validate
from common.model_fields import money_field, number_field, whole_field
from economics.engine.electricity.inputs import Credit, Electricity
from economics.models.finance.tables import AnalysisTable, ListRow
from sizing.engine.description import Wind


class TaxCredit(ListRow):
    """One tax credit in the wind electricity analysis."""

    PART, KEY = Credit, "credit"

    name = models.CharField(_("Name"), max_length=200, blank=True)
    amount = money_field(_("Amount"), _("Enter either this amount or a share of the investment."))
    share_percent = number_field(_("Share of the investment"))
    above = money_field(_("Applies to the investment above"))
    up_to = money_field(_("Applies to the investment up to"))


class ElectricityInputs(AnalysisTable):
    """A scenario's inputs for the wind electricity analysis."""

    PART, TABLE, LISTS = Electricity, "electricity", (TaxCredit,)

    owner = models.CharField(
        _("Owner"),
        max_length=20,
        default="home",
        choices={"home": _("A home"), "business": _("A farm or other business")},
        help_text=_("A business can deduct more of its costs, and pays tax on its savings."),
    )
    investment = money_field(
        _("Investment"), _("The installed price, before sales tax."), required=True
    )
    life_years = models.IntegerField(_("Service life"))
    rated_kw = number_field(_("Rated power"), _("This is used to calculate the capacity factor."))
    output_kwh = number_field(
        _("Annual output"), _("Enter either the annual output or a power curve.")
    )
    hub_height_m = number_field(_("Hub height"), _("This is needed only with a power curve."))
    power_curve = models.JSONField(_("Power curve"), null=True, blank=True)
    used_percent = number_field(_("Output that the owner uses"), _("The rest is sold."))
    demand_kwh = number_field(
        _("Annual electricity demand"), _("The owner uses no more than this amount.")
    )
    retail_price = money_field(_("Price of a kWh bought"), required=True)
    sell_back_price = money_field(_("Price of a kWh sold"))
    inflation_percent = number_field(_("Inflation"), _("Default: the site's value."))
    retail_escalation_percent = number_field(
        _("Annual rise in the buying price"), _("Including inflation. Default: the inflation rate.")
    )
    sell_back_escalation_percent = number_field(
        _("Annual rise in the selling price"),
        _("Including inflation. Default: the inflation rate."),
    )
    insurance_percent = number_field(_("Annual insurance"), _("As a share of the investment."))
    upkeep_percent = number_field(_("Annual maintenance"), _("As a share of the investment."))
    down_payment_percent = number_field(_("Down payment"), _("The rest is borrowed."))
    loan_interest_percent = number_field(
        _("Loan interest"), _("Enter the nominal rate that the bank states.")
    )
    loan_term_years = whole_field(_("Loan term"))
    income_tax_percent = number_field(_("Income tax"), _("Enter the owner's marginal tax rate."))
    sales_tax_percent = number_field(_("Sales tax"))
    property_tax_percent = number_field(
        _("Annual property tax"), _("As a share of the assessed value.")
    )
    assessed_percent = number_field(_("Assessed value"), _("As a share of the investment."))
    depreciation_years = whole_field(
        _("Depreciation"), _("This applies only to a business. Default: the service life.")
    )
    credit_cap = money_field(_("Limit on the total of all tax credits"))
    break_even_by_year = whole_field(
        _("Target year for breaking even"),
        _("Counted from the purchase. Default: the last year of the service life."),
    )

    def check_site(self, tables: Mapping[str, Any]) -> None:
        if self.power_curve and "wind" in tables:
            self.as_part().check_wind(validate(Wind, tables["wind"]))
