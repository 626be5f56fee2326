"""The `[farm]` table and its lists."""

from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from common.model_fields import money_field, number_field, whole_field
from economics.engine.farm.inputs import Crop, Farm, FinancingPlan, Loan, Overhaul
from economics.models.finance.tables import AnalysisTable, ListRow
from economics.models.options import PumpOption


def option_field(*, required: bool) -> Any:
    return models.ForeignKey(
        PumpOption,
        models.CASCADE,
        verbose_name=_("Pump"),
        related_name="+",
        null=not required,
        blank=not required,
    )


class FarmPlan(ListRow):
    """The subsidies and adjustments for one pump in the farm analysis."""

    PART, KEY, LINKS = FinancingPlan, "plan", ("option",)

    option = option_field(required=True)
    subsidy = money_field(_("Subsidy"), _("Paid once, at the start."))
    subsidy_percent = number_field(
        _("Subsidy as a share"), _("As a share of the investment, instead of an amount.")
    )
    extra_investment = money_field(
        _("Additional investment"), _("For example, a well, pipes or land levelling.")
    )
    other_benefits_per_year = money_field(
        _("Other annual benefits"), _("For example, sales of water.")
    )
    investment = money_field(_("Investment"))
    life_years = whole_field(_("Service life"))
    maintenance_per_year = money_field(_("Annual maintenance"))
    energy_cost_per_year = money_field(_("Annual energy cost"))


class FarmRow(ListRow):
    """Base for a named row of the farm analysis that applies to one pump or to all."""

    LINKS = ("option",)

    name = models.CharField(_("Name"), max_length=200)
    option = option_field(required=False)

    class Meta:
        abstract = True


class FarmCrop(FarmRow):
    """One crop in the farm analysis."""

    PART, KEY = Crop, "crop"

    area_ha = number_field(_("Area"), required=True)
    margin_per_ha = money_field(
        _("Gross margin"),
        _(
            "The annual sales minus the cost of seed, fertiliser and hired labour. Do not "
            "subtract the cost of pumping."
        ),
        required=True,
    )


class FarmLoan(FarmRow):
    """One loan in the farm analysis."""

    PART, KEY = Loan, "loan"

    amount = money_field(
        _("Amount"),
        _(
            "If you enter no amount or share, the loan covers the part of the investment that the "
            "household's own funds do not cover."
        ),
    )
    share_percent = number_field(
        _("Share"), _("As a share of the investment after subsidy, instead of an amount.")
    )
    interest_percent = number_field(
        _("Interest"), _("Enter the nominal rate that the bank states."), required=True
    )
    term_years = models.IntegerField(_("Term"))
    grace_years = whole_field(
        _("Grace period"), _("The first part of the loan term, in which only interest is paid.")
    )
    repayment = models.CharField(
        _("Repayment"),
        max_length=20,
        default="equal-principal",
        choices={
            "equal-principal": _("Equal repayments of principal"),
            "equal-instalments": _("Equal instalments"),
        },
    )


class FarmOverhaul(FarmRow):
    """One overhaul in the farm analysis."""

    PART, KEY = Overhaul, "overhaul"

    year = models.IntegerField(_("Year"), help_text=_("Counted from the purchase: 1, 2, 3…"))
    cost = money_field(_("Cost"), _("At today's prices."), required=True)


class FarmInputs(AnalysisTable):
    """A scenario's inputs for the farm analysis."""

    PART, TABLE, LISTS = Farm, "farm", (FarmCrop, FarmLoan, FarmPlan, FarmOverhaul)

    situation = models.CharField(
        _("Situation"),
        max_length=20,
        default="equal-benefits",
        choices={
            "equal-benefits": _("The same crops with any pump"),
            "different-benefits": _("Each pump has its own crops"),
            "no-irrigation": _("No water is pumped today"),
        },
    )
    own_means = money_field(
        _("Own funds"), _("The household's savings that can be used for the investment.")
    )
    minimum_cash_per_year = money_field(
        _("Cash needed each year"), _("The amount that the household needs for its living costs.")
    )
    income_given_up_per_year = money_field(
        _("Annual income that is given up"),
        _("The income from the land today, if no water is pumped."),
    )
    margins_follow_water = models.BooleanField(
        _("Reduce the gross margins of the crops in proportion to the unmet demand"), default=False
    )
    inflation_percent = number_field(_("Inflation"), _("Default: the site's value."))
    energy_change_percent = number_field(
        _("Annual change in energy prices"),
        _("In addition to inflation. The value can be negative."),
    )
    upkeep_change_percent = number_field(
        _("Annual change in maintenance costs"), _("In addition to inflation.")
    )
    benefit_change_percent = number_field(
        _("Annual change in gross margins"), _("In addition to inflation.")
    )
