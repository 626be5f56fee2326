"""The charts of life-cycle cost: over the years, and compared with the annuity method."""

from django.utils.translation import gettext as _

from common.charts import BLUE, GREY, Axis, Chart, Series
from economics.engine.lifecycle.costs import LifeCycleAnswer
from economics.finance.charts.options import drawn_name, option_colours, worth_drawing


def present_cost_chart(costs: LifeCycleAnswer, currency: str) -> Chart:
    colours = option_colours(costs.options)
    series = [
        Series.through(
            drawn_name(option),
            [(year.year, year.cumulative_present_value) for year in option.years],
            colour=colours[option.name],
            dashed=bool(option.reasons),
        )
        for option in worth_drawing(costs.options)
    ]
    return Chart(
        _("Cumulative present value of the costs"),
        Axis(_("Year")),
        Axis(currency),
        series,
        caption=_("Each step up is a replacement. A drop at the end is the residual value."),
    )


def methods_chart(costs: LifeCycleAnswer, currency: str) -> Chart:
    options = sorted(worth_drawing(costs.options), key=lambda option: -option.annual_cost)
    names = [drawn_name(option) for option in options]
    spread, annuity = [o.annual_cost for o in options], [o.annuity_annual_cost for o in options]
    return Chart(
        _("Annual cost by the two methods"),
        Axis(_("%(currency)s a year") % {"currency": currency}),
        Axis(_("Pump"), kind="category"),
        [
            Series(_("Life cycle"), spread, names, "horizontal-bars", BLUE),
            Series(_("Annuity"), annuity, names, "horizontal-bars", GREY),
        ],
    )
