"""The `[tariff]` and `[lifecycle]` tables."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from economics.engine.farm.inputs import Tariff
from economics.engine.lifecycle.inputs import LifeCycle
from economics.models.finance.tables import AnalysisTable
from projects.models.inputs import money_field, number_field, whole_field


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

    def holds_money(self) -> bool:
        return False
