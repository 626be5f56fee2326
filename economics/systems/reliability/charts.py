"""The charts of a simulation."""

import numpy as np
from django.utils.translation import gettext as _

from common.charts import BLUE, RED, Axis, Chart, HeatMap, Series, month_labels
from common.text import quantities
from economics.systems.reliability.stored import NOT_RUN, SimulatedYear
from sizing.engine.hourly.summary import Summary


def _days(year: SimulatedYear) -> np.ndarray:
    return np.datetime64(f"{year.number:04}-01-01") + np.arange(len(year.level_percent))


def tank_chart(year: SimulatedYear, tank_m3: float) -> Chart | None:
    """Return the chart of the tank level through a year, or None without a tank.

    Hours on a straight line between their neighbours are left out, to make the page smaller.
    """
    if not tank_m3:
        return None
    level = year.level_percent.ravel().astype(int)
    corners = np.flatnonzero(np.concatenate([[1], np.diff(level, 2), [1]]))
    times = _days(year)[0].astype("datetime64[h]") + corners
    levels = [None if value == NOT_RUN else value for value in level[corners].tolist()]
    stamps = [str(time).replace("T", " ") for time in times]
    return Chart(
        _("Water in the tank"),
        Axis(_("Date"), kind="date"),
        Axis(_("Tank level"), "level_percent", limits=(-2, 102)),
        [Series(_("Tank"), stamps, levels, colour=BLUE)],
        caption=_(
            "The tank's capacity is %(tank)s. Drag across the chart to zoom in, and double-click "
            "to zoom out. A break in the line is a gap in the wind record."
        )
        % {"tank": quantities.quantity("tank_m3", tank_m3)},
    )


def day_by_hour_chart(year: SimulatedYear) -> Chart:
    level = year.level_percent
    states = [
        (_("Unmet demand"), RED, year.unmet_percent > 0),
        (_("Tank low"), "#FBE3A8", level < 50),
        (_("Tank high"), BLUE, level >= 50),
    ]
    if NOT_RUN in level:
        states.insert(0, (_("Gap"), "#C9CED4", level == NOT_RUN))
    cells = np.select([hours for *_style, hours in states], range(len(states)))
    return Chart(
        _("Every hour of the year"),
        Axis(_("Date"), kind="date"),
        Axis(_("Hour of the day"), limits=(-0.5, 23.5)),
        [],
        heat_map=HeatMap(
            Axis(),
            [str(day) for day in _days(year)],
            list(range(24)),
            cells.T.tolist(),
            [(name, colour) for name, colour, _hours in states],
        ),
        caption=_(
            "Each column is one day, in standard time. “Tank low” means that the tank is less "
            "than half full."
        ),
    )


def unmet_by_month_chart(summary: Summary) -> Chart:
    shares = [month.unmet_percent for month in summary.months]
    return _unmet_chart(_("Unmet demand by month"), _("Month"), month_labels(), shares, "")


def unmet_by_year_chart(summary: Summary) -> Chart | None:
    if len(summary.years) < 2:
        return None
    return _unmet_chart(
        _("Unmet demand by year"),
        _("Year"),
        [str(year.year) for year in summary.years],
        [year.unmet_percent for year in summary.years],
        _("If the record covers only part of a year, the chart shows only that part."),
    )


def _unmet_chart(
    title: str, along: str, labels: list[str], shares: list[float], caption: str
) -> Chart:
    return Chart(
        title,
        Axis(along, kind="category"),
        Axis(_("Unmet demand"), "unmet_percent", limits=(0, 1.08 * max(1, *shares))),
        [Series(_("Unmet demand"), labels, shares, "bars", RED)],
        caption=caption,
    )
