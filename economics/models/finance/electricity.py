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
    PART, KEY = Credit, "credit"

    name = models.CharField(_("Name"), max_length=200, blank=True)
    amount = money_field(_("Amount"), _("Give this alone, or a share."))
    share_percent = number_field(_("Share of the investment"))
    above = money_field(_("On the part above"))
    up_to = money_field(_("And up to"))


class ElectricityInputs(AnalysisTable):
    PART, TABLE, LISTS = Electricity, "electricity", (TaxCredit,)

    owner = models.CharField(
        _("Owner"),
        max_length=20,
        default="home",
        choices={"home": _("A home"), "business": _("A farm or other business")},
        help_text=_("A business deducts more of its costs, and pays tax on its savings."),
    )
    investment = money_field(_("Investment"), _("Installed, before sales tax."), required=True)
    life_years = models.IntegerField(_("Life"))
    rated_kw = number_field(_("Rated power"), _("Gives the capacity factor."))
    output_kwh = number_field(_("A year's output"), _("Give this, or a power curve."))
    hub_height_m = number_field(_("Hub height"), _("For a power curve."))
    power_curve = models.JSONField(_("Power curve"), null=True, blank=True)
    used_percent = number_field(_("Output that the owner uses"), _("The rest is sold."))
    demand_kwh = number_field(_("A year's demand"), _("No more than this is used."))
    retail_price = money_field(_("Price of a kWh bought"), required=True)
    sell_back_price = money_field(_("Price of a kWh sold"))
    inflation_percent = number_field(_("Inflation"), _("Empty takes the site's."))
    retail_escalation_percent = number_field(
        _("Yearly rise in the buying price"), _("With inflation. Empty follows inflation.")
    )
    sell_back_escalation_percent = number_field(
        _("Yearly rise in the selling price"), _("With inflation. Empty follows inflation.")
    )
    insurance_percent = number_field(_("Insurance each year"), _("Of the investment."))
    upkeep_percent = number_field(_("Upkeep each year"), _("Of the investment."))
    down_payment_percent = number_field(_("Down payment"), _("The rest is borrowed."))
    loan_interest_percent = number_field(_("Loan interest"), _("As the bank quotes it."))
    loan_term_years = whole_field(_("Loan term"))
    income_tax_percent = number_field(_("Income tax"), _("The owner's marginal rate."))
    sales_tax_percent = number_field(_("Sales tax"))
    property_tax_percent = number_field(_("Property tax each year"), _("Of the assessed value."))
    assessed_percent = number_field(_("Assessed value"), _("Of the investment."))
    depreciation_years = whole_field(_("Depreciation"), _("For a business. Empty takes the life."))
    credit_cap = money_field(_("Most for all tax credits"))
    break_even_by_year = whole_field(
        _("Year by which it should break even"), _("Counted from the purchase. Empty is its last.")
    )

    def check_site(self, tables: Mapping[str, Any]) -> None:
        if self.power_curve and "wind" in tables:
            self.as_part().check_wind(validate(Wind, tables["wind"]))
