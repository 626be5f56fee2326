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
    PART, KEY, LINKS = FinancingPlan, "plan", ("option",)

    option = option_field(required=True)
    subsidy = money_field(_("Subsidy"), _("Paid once, at the start."))
    subsidy_percent = number_field(_("Subsidy as a share"), _("Of the investment, instead."))
    extra_investment = money_field(_("Further investment"), _("A well, pipes or levelling."))
    other_benefits_per_year = money_field(
        _("Other benefits each year"), _("Such as water that is sold.")
    )
    investment = money_field(_("Investment"))
    life_years = whole_field(_("Life"))
    maintenance_per_year = money_field(_("Maintenance each year"))
    energy_cost_per_year = money_field(_("Energy each year"))


class FarmRow(ListRow):
    LINKS = ("option",)

    name = models.CharField(_("Name"), max_length=200)
    option = option_field(required=False)

    class Meta:
        abstract = True


class FarmCrop(FarmRow):
    PART, KEY = Crop, "crop"

    area_ha = number_field(_("Area"), required=True)
    margin_per_ha = money_field(
        _("Gross margin"),
        _("A year's sales less seed, fertiliser and hired labour, before the cost of pumping."),
        required=True,
    )


class FarmLoan(FarmRow):
    PART, KEY = Loan, "loan"

    amount = money_field(
        _("Amount"), _("With no amount or share, it lends what the own means leave.")
    )
    share_percent = number_field(_("Share"), _("Of the investment after subsidy, instead."))
    interest_percent = number_field(_("Interest"), _("As the bank quotes it."), required=True)
    term_years = models.IntegerField(_("Term"))
    grace_years = whole_field(_("Grace"), _("Part of the term, in which only interest is paid."))
    repayment = models.CharField(
        _("Repayment"),
        max_length=20,
        default="equal-principal",
        choices={
            "equal-principal": _("Equal parts of the debt"),
            "equal-instalments": _("Equal instalments"),
        },
    )


class FarmOverhaul(FarmRow):
    PART, KEY = Overhaul, "overhaul"

    year = models.IntegerField(_("Year"), help_text=_("Counted from the purchase: 1, 2, 3…"))
    cost = money_field(_("Cost"), _("At today's prices."), required=True)


class FarmInputs(AnalysisTable):
    PART, TABLE, LISTS = Farm, "farm", (FarmCrop, FarmLoan, FarmPlan, FarmOverhaul)

    situation = models.CharField(
        _("Situation"),
        max_length=20,
        default="equal-benefits",
        choices={
            "equal-benefits": _("The same crops with any pump"),
            "different-benefits": _("Each pump has its own crops"),
            "no-irrigation": _("No water is lifted today"),
        },
    )
    own_means = money_field(_("Own means"), _("Savings that can go into the investment."))
    minimum_cash_per_year = money_field(
        _("Cash needed each year"), _("What the household must have left to live on.")
    )
    income_given_up_per_year = money_field(
        _("Income given up each year"), _("What the land earns today, if no water is lifted.")
    )
    margins_follow_water = models.BooleanField(
        _("Cut the crops' margins by the share of water that a pump fails to lift"), default=False
    )
    inflation_percent = number_field(_("Inflation"), _("Empty takes the site's."))
    energy_change_percent = number_field(
        _("Yearly change in energy prices"), _("Beyond inflation. It may be negative.")
    )
    upkeep_change_percent = number_field(_("Yearly change in upkeep"), _("Beyond inflation."))
    benefit_change_percent = number_field(_("Yearly change in margins"), _("Beyond inflation."))
