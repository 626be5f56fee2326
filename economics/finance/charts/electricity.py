"""The charts of a turbine's savings, costs and output."""

from django.utils.translation import gettext as _

from common.charts import BLUE, GREEN, RED, Axis, Chart, Mark, Series, month_labels
from economics.engine.electricity.analysis import ElectricityAnswer


def savings_chart(found: ElectricityAnswer, currency: str) -> Chart:
    years, even = [year.year for year in found.years], found.break_even_year
    return Chart(
        _("Savings against costs"),
        Axis(_("Year"), limits=(0, years[-1])),
        Axis(_("Cumulative present value (%(currency)s)") % {"currency": currency}),
        [
            Series(_("Savings"), years, found.cumulative_savings, colour=GREEN),
            Series(_("Costs"), years, found.cumulative_costs, colour=RED, dashed=True),
        ],
        marks=[] if even is None else [Mark("x", even, _("Breaks even"))],
        caption=_("The savings and the costs are both after tax."),
    )


def owner_cash_chart(found: ElectricityAnswer, currency: str) -> Chart:
    flows = [(year.year, year.savings - year.costs) for year in found.years]
    return Chart(
        _("The owner's cash flow"),
        Axis(_("Year")),
        Axis(_("%(currency)s, at each year's prices") % {"currency": currency}),
        [Series.through(_("Cash flow"), flows, kind="bars", colour=BLUE)],
        caption=_("The cash flow is the savings minus the costs, after tax and loan payments."),
    )


def turbine_output_chart(found: ElectricityAnswer) -> Chart | None:
    if found.monthly_output_kwh is None:
        return None
    return Chart(
        _("Monthly output"),
        Axis(_("Month"), kind="category"),
        Axis(_("Output"), "output_kwh"),
        [Series(_("Output"), month_labels(), found.monthly_output_kwh, "bars", BLUE)],
    )
