"""The charts of a demand plan."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from common.charts import BLUE, GREEN, INK, ORANGE, Axis, Chart, HeatMap, Series, month_labels
from sizing.engine.demand import Demand

_LONGEST_LABEL = 18


def demand_chart(demand: Demand, site_m3_per_day: Sequence[float] | None) -> Chart:
    """Chart the monthly demand of each use, with the site's own demand if it is given."""
    months = month_labels()
    uses = (
        (_("People"), demand.people_m3_per_day, BLUE),
        (_("Livestock"), demand.livestock_m3_per_day, ORANGE),
        (_("Crops"), demand.crops_m3_per_day, GREEN),
    )
    series = [Series(name, months, need, "bars", ink) for name, need, ink in uses if any(need)]
    if site_m3_per_day:
        series.append(Series(_("The site's demand"), months, site_m3_per_day, "steps", INK))
    return Chart(
        title=_("Monthly demand"),
        x=Axis(kind="category"),
        y=Axis(_("Water"), "water_m3_per_day"),
        series=series,
        stacked=True,
        caption=_("Each value is the daily mean for the month."),
    )


def calendar_chart(demand: Demand, names: Sequence[str]) -> Chart | None:
    if not demand.crops:
        return None
    # Numbered, as plots with the same name would share a row.
    labels = [
        f"{number}. {name if len(name) <= _LONGEST_LABEL else name[:_LONGEST_LABEL] + '…'}"
        for number, name in enumerate(names, 1)
    ]
    rows = [crop.kc for crop in demand.crops]
    highest = max(1.2, *(kc or 0 for row in rows for kc in row))
    return Chart(
        title=_("Cropping calendar"),
        x=Axis(kind="category"),
        y=Axis(kind="category"),
        series=[],
        heat_map=HeatMap(
            Axis(_("Crop coefficient"), limits=(0, highest)),
            month_labels(),
            labels[::-1],
            rows[::-1],
        ),
        caption=_(
            "The months in which each crop is growing. A crop with a higher crop coefficient (Kc) "
            "uses more water."
        ),
    )
