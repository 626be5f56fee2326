"""The Answer page's charts."""

from django.utils.translation import gettext as _

from common.charts import BLUE, INK, Axis, Chart, Mark, Series, month_labels
from common.text import quantities
from common.text.default_names import named
from economics.engine.systems.results import CostPoint, Recommendation, SystemResult
from economics.systems.colours import system_colours
from sizing.engine.hydraulics import DAYS_IN_MONTH
from sizing.pumps.technologies import TECHNOLOGY_COLOURS

_HIGHEST_COST_SHOWN = 3
"""A multiple of the rival's cost. In light wind, the wind pump's cost would flatten the chart."""


def _cost_axis(currency: str, limits: tuple[float, float] | None = None) -> Axis:
    label = _("Annual cost (%(currency)s)") % {"currency": currency}
    return Axis(label, limits=limits, from_zero=False)


def _through(name: str, points: tuple[CostPoint, ...], colour: str) -> Series:
    return Series.through(name, [(p.value, p.annual_cost) for p in points], colour=colour)


def reliability_chart(found: Recommendation, currency: str) -> Chart | None:
    systems = [s for s in found.systems if any(p.annual_cost for p in s.cost_by_unmet_percent)]
    if not systems:
        return None
    limit = found.target.max_unmet_percent
    return Chart(
        _("Cost against reliability"),
        Axis(_("Unmet demand allowed in a year"), "unmet_percent"),
        _cost_axis(currency),
        [
            _through(system.name, system.cost_by_unmet_percent, colour)
            for system, colour in zip(
                systems, system_colours([s.technologies for s in systems]), strict=True
            )
        ],
        marks=[Mark("x", limit, _("Your target"))] if limit < 100 else [],
        caption=_(
            "Each point shows the approximate lowest annual cost at which the unmet demand stays "
            "within that limit."
        ),
    )


def wind_output_chart(wind: SystemResult) -> Chart | None:
    if wind.summary is None:
        return None
    months = list(zip(wind.summary.months, DAYS_IN_MONTH, strict=True))
    labels = month_labels()
    return Chart(
        _("Monthly output against demand"),
        Axis(kind="category"),
        Axis(_("Water"), "water_m3_per_day"),
        [
            Series(_("Output"), labels, [m.pumped_m3 / days for m, days in months], "bars", BLUE),
            Series(_("Demand"), labels, [m.required_m3 / days for m, days in months], "steps", INK),
        ],
        caption=_("These are monthly means. A calm spell can empty the tank in any month."),
    )


def wind_break_even_chart(found: Recommendation, currency: str) -> Chart | None:
    """Return the chart of the wind pump's annual cost against the mean wind speed.

    The rival system has no wind pump, so its cost is the same at any wind speed.
    """
    wind = found.wind
    if wind is None or not any(point.annual_cost for point in wind.cost_by_wind_m_s):
        return None
    speeds = [point.value for point in wind.cost_by_wind_m_s]
    ends = min(speeds), max(speeds)
    series = [_through(wind.name, wind.cost_by_wind_m_s, BLUE)]
    caption, limits = (
        _(
            "The curve is approximate. Sizes that are not fixed are chosen again for each wind "
            "speed."
        ),
        None,
    )
    rival = next((s for s in found.ranking if "wind" not in s.technologies), None)
    if rival and rival.annual_cost:
        colour = TECHNOLOGY_COLOURS[rival.technologies[0]]
        series.append(Series(rival.name, ends, [rival.annual_cost] * 2, "line", colour, True))
        highest = max(_HIGHEST_COST_SHOWN * rival.annual_cost, 1.2 * (wind.annual_cost or 0))
        if any((point.annual_cost or 0) > highest for point in wind.cost_by_wind_m_s):
            limits = 0, highest
        below = _(
            "Where the curve is below the dashed line, the wind pump is cheaper than %(name)s."
        )
        caption = f"{caption} {below % {'name': named(rival.name)}}"
    here = found.mean_wind_m_s
    label = _("This site: %(speed)s") % {"speed": quantities.quantity("wind_m_s", here)}
    return Chart(
        _("Cost against wind speed"),
        Axis(_("Mean speed in the wind data"), "wind_m_s", limits=ends),
        _cost_axis(currency, limits),
        series,
        marks=[Mark("x", here, label)] if here else [],
        caption=caption,
    )
