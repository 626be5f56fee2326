"""The charts of the farm's cash flow and of a village's tariffs."""

from django.utils.translation import gettext as _

from common.charts import BLUE, GREY, ORANGE, Axis, Chart, Series
from economics.engine.farm.analysis import FarmAnswer
from economics.engine.farm.tariff import TariffAnswer
from economics.finance.charts.options import drawn_name, option_colours, worth_drawing


def _years_chart(title: str, series: list[Series], currency: str, caption: str) -> Chart:
    money = _("%(currency)s, at each year's prices") % {"currency": currency}
    return Chart(title, Axis(_("Year")), Axis(money), series, caption=caption)


def cash_flow_chart(farm: FarmAnswer, currency: str) -> Chart:
    options, colours = worth_drawing(farm.options), option_colours(farm.options)
    series = [
        Series.through(
            drawn_name(o),
            [(y.year, y.cash_flow) for y in o.years],
            kind="bars",
            colour=colours[o.name],
        )
        for o in options
    ]
    longest = max((option.years for option in options), key=len, default=())
    least = [(year.year, year.least_cash_flow) for year in longest]
    if any(value for _year, value in least[1:]):
        name = _("Lowest cash flow that the household can afford")
        series.append(Series.through(name, least, kind="steps", colour=GREY, dashed=True))
    caption = _(
        "The cash flow includes loans and their repayment. Each pump is shown until the end of "
        "its service life."
    )
    return _years_chart(_("Cash flow in each year"), series, currency, caption)


def running_total_chart(farm: FarmAnswer, currency: str) -> Chart:
    colours = option_colours(farm.options)
    series = [
        Series.through(
            drawn_name(o), [(y.year, y.cumulative) for y in o.years], colour=colours[o.name]
        )
        for o in worth_drawing(farm.options)
    ]
    caption = _("Each point is the sum of the cash flows up to that year, without discounting.")
    return _years_chart(_("Cumulative total"), series, currency, caption)


def tariff_chart(tariff: TariffAnswer, currency: str) -> Chart:
    options = sorted(worth_drawing(tariff.options), key=lambda option: -option.full.price_per_m3)
    names = [drawn_name(option) for option in options]
    upkeep = [option.upkeep.price_per_m3 for option in options]
    rest = [option.full.price_per_m3 - option.upkeep.price_per_m3 for option in options]
    return Chart(
        _("What the tariff pays for"),
        Axis(_("Tariff"), "price_per_m3", currency=currency),
        Axis(_("Pump"), kind="category"),
        [
            Series(_("Maintenance"), upkeep, names, "horizontal-bars", ORANGE),
            Series(_("Equipment and interest"), rest, names, "horizontal-bars", BLUE),
        ],
        stacked=True,
    )
