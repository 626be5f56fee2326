"""The charts of a record's page, from its stored summary."""

from typing import Any

from django.utils.translation import gettext as _

from common.charts import BLUE, GREY, ORANGE, SKY, Axis, Chart, Mark, Series, month_labels
from common.text import quantities
from sizing.engine.analysis.statistics import LULL_M_S, ROSE_LIMITS_M_S, SPELL_LIMITS_HOURS
from sizing.engine.site_wind import LONGEST_STEP_WITH_HOURS_S
from sizing.models.records import WindRecord


def of_height(record: WindRecord, shown: dict[str, Any]) -> list[Chart]:
    """Return the charts of one height for which the record has the data."""
    charts = [
        not record.is_year_only and _months(shown["months"]),
        shown["histogram"] and _histogram(record, shown["histogram"]),
        shown["daily_cycle_m_s"] and _daily_cycle(record, shown["daily_cycle_m_s"]),
        shown["rose"] and _rose(shown["rose"]),
        shown["spells"] and _spells(shown["spells"]),
        shown["years"] and _years(shown["years"]),
    ]
    return [chart for chart in charts if isinstance(chart, Chart)]


def _speed_axis() -> Axis:
    return Axis(_("Mean wind speed"), "wind_m_s")


def _months(months: list[dict[str, Any]]) -> Chart:
    def bars(name: str, enough: bool, colour: str) -> Series:
        means = [month["mean_m_s"] if month["enough"] == enough else None for month in months]
        shown = any(mean is not None for mean in means)
        return Series(name, month_labels(), means, "bars", colour, in_legend=shown)

    series = [bars(_("Mean"), True, BLUE), bars(_("Too little data"), False, GREY)]
    return Chart(_("Monthly means"), Axis(kind="category"), _speed_axis(), series, stacked=True)


def _histogram(record: WindRecord, histogram: dict[str, Any]) -> Chart:
    middles = [low + 0.5 for low in range(len(histogram["percent"]))]
    series = [Series(_("Record"), middles, histogram["percent"], "bars", BLUE)]
    caption = _("The speeds are too few or too similar for a Weibull fit.")
    if fit := histogram["fit"]:
        series.append(Series(_("Weibull fit"), middles, histogram["fitted_percent"], colour=ORANGE))
        caption = _(
            "The fit has shape k %(k)s and scale %(scale)s. It excludes the %(calm)s of the time "
            "that is calm."
        ) % {
            "k": quantities.number("k", fit["k"]),
            "scale": quantities.quantity("scale_m_s", fit["scale_m_s"]),
            "calm": quantities.quantity("calm_percent", 100 * fit["calm_share"]),
        }
    if (record.step_s or 0) > LONGEST_STEP_WITH_HOURS_S:
        caption += " " + _(
            "These readings vary less than hourly readings do, so this fit is not used for sites."
        )
    caption += " " + _("Each bar spans %(width)s.") % {"width": quantities.quantity("width_m_s", 1)}
    x, y = Axis(_("Wind speed"), "wind_m_s"), Axis(_("Share of the time"), "percent")
    return Chart(_("Distribution of wind speeds"), x, y, series, caption=caption)


def _signed(offset_hours: float) -> str:
    sign = "+" if offset_hours > 0 else "−"
    return sign + quantities.to_typed("hours", abs(offset_hours)) if offset_hours else ""


def _daily_cycle(record: WindRecord, cycle: list[Any]) -> Chart:
    caption = _("The hours are in the time zone of the file.")
    if record.utc_offset_hours is not None:
        caption = _("The hours are in the time zone of the file, UTC%(offset)s.") % {
            "offset": _signed(record.utc_offset_hours)
        }
    x = Axis(_("Hour of the day"), limits=(0, 23))
    series = [Series.through(_("Mean wind speed"), cycle, colour=BLUE)]
    return Chart(_("Daily cycle"), x, _speed_axis(), series, caption=caption)


def _rose(rose: dict[str, Any]) -> Chart:
    low, high = (quantities.quantity("wind_m_s", limit) for limit in ROSE_LIMITS_M_S)
    limits = {"low": low, "high": high}
    bands = [
        (_("Below %(low)s") % limits, GREY),
        (_("%(low)s to %(high)s") % limits, SKY),
        (_("Above %(high)s") % limits, BLUE),
    ]
    caption = _("The directions that the wind comes from. Keep these directions free of obstacles.")
    if len(rose["percent"]) == 1:
        bands = [(_("All speeds"), BLUE)]
    else:
        caption += " " + _("Grey is below %(low)s, and dark blue above %(high)s.") % limits
    series = [
        Series(name, rose["sectors_deg"], shares, "bars", colour, in_legend=False)
        for (name, colour), shares in zip(bands, rose["percent"], strict=True)
    ]
    return Chart(_("Wind rose"), Axis(), Axis("", "percent"), series, caption=caption, rose=True)


def _spells(spells: dict[str, Any]) -> Chart:
    pairs = zip((0, *SPELL_LIMITS_HOURS), SPELL_LIMITS_HOURS, strict=False)
    classes = [*(f"{low}–{high}" for low, high in pairs), f"{SPELL_LIMITS_HOURS[-1]}+"]
    caption = _(
        "Periods with wind below %(lull)s, when most wind pumps stand still. The longest lasted "
        "%(longest)s. A gap in the record counts as the end of a calm spell."
    ) % {
        "lull": quantities.quantity("lull_m_s", LULL_M_S),
        "longest": quantities.quantity("longest_hours", spells["longest_hours"]),
    }
    x = Axis(_("Length"), "length_hours", "category")
    # The few long spells size the tank, and would vanish beside the short ones on a linear axis.
    y = Axis(
        _("Spells in the record"), kind="log", limits=(0.5, max(200, 2 * max(spells["counts"])))
    )
    counts = [count or None for count in spells["counts"]]
    series = [Series(_("Spells"), classes, counts, "bars", BLUE)]
    return Chart(_("Calm spells"), x, y, series, caption=caption)


def _years(years: dict[str, Any]) -> Chart:
    means = years["means_m_s"]
    caption = _("The standard deviation between whole years is %(spread)s of their mean.") % {
        "spread": quantities.quantity("spread_percent", years["spread_percent"])
    }
    return Chart(
        _("Variation between years"),
        Axis(kind="category"),
        _speed_axis(),
        [Series(_("Mean wind speed"), list(map(str, years["years"])), means, "bars", BLUE)],
        [Mark("y", sum(means) / len(means), _("Mean"), ORANGE)],
        caption=caption,
    )
