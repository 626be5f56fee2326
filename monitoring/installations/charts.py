"""The charts of an installed pump's output, costs, field tests and calibration."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from common.charts import BLUE, ORANGE, Axis, Chart, Mark, Series
from monitoring.engine.calibration import Fit
from monitoring.engine.comparison import PlannedPerformance
from monitoring.engine.description import Built
from monitoring.engine.periods import Period, Reduction
from monitoring.engine.prediction import in_a_mean_year, in_the_measured_wind

MOST_POINTS = 1000
_LEAST_FOR_A_LINE = 2


def _wind() -> Axis:
    return Axis(_("Measured wind"), "wind_m_s")


def _output() -> Axis:
    return Axis(_("Output"), "output_m3_per_day")


def _points(periods: Sequence[Period], key: str) -> Series:
    pairs = [(p.wind_m_s, getattr(p, key)) for p in periods if getattr(p, key) is not None]
    return Series.through(_("Measured"), pairs[-MOST_POINTS:], kind="points", colour=BLUE)


def output_charts(
    periods: Sequence[Period], built: Built, plan: PlannedPerformance | None
) -> list[Chart]:
    metered = [period for period in periods if period.pumped_m3 is not None][-MOST_POINTS:]
    windy = [period for period in metered if period.wind_m_s is not None and built.is_wind_alone]
    by_day = [(p.end.isoformat(), p.output_m3_per_day) for p in metered]
    in_time = [Series.through(_("Measured"), by_day, colour=BLUE)]
    in_wind = [_points(windy, "output_m3_per_day")]
    caption = ""
    if plan and (flows := in_the_measured_wind(plan, built, windy)):
        days, name = (
            [period.end.isoformat() for period in windy],
            _("Predicted for the measured wind"),
        )
        in_time.append(Series(name, days, flows, colour=ORANGE, dashed=True))
        in_wind.append(Series(name, [p.wind_m_s for p in windy], flows, "points", ORANGE))
        caption = _("The prediction is for the pump, head and downtime that were planned.")
    elif plan and (flows := in_a_mean_year(plan, metered)):
        days, name = [day for day, _flow in by_day], _("Predicted for a mean year")
        in_time.append(Series(name, days, flows, colour=ORANGE, dashed=True))
        caption = _(
            "The prediction is for the system and the demand that were planned. It includes "
            "overflow, so a pump that stops when the tank is full delivers less than predicted."
        )
    charts = []
    if len(metered) >= _LEAST_FOR_A_LINE:
        title = _("Output over time")
        charts.append(Chart(title, Axis(kind="date"), _output(), in_time, caption=caption))
    if windy:
        charts.append(Chart(_("Output against wind speed"), _wind(), _output(), in_wind))
    return charts


def engine_charts(reduction: Reduction) -> list[Chart]:
    """Return charts of an engine's or a motor's daily use between consecutive readings."""
    amounts = {
        "running_hours": (_("Running hours over time"), _("Running"), "running_hours_per_day"),
        "fuel_l": (_("Fuel over time"), _("Fuel"), "fuel_l_per_day"),
        "electricity_kwh": (_("Electricity over time"), _("Electricity used a day"), "daily_kwh"),
    }
    charts = []
    for key, (title, label, quantity) in amounts.items():
        known = [p for p in reduction.periods_of(key) if getattr(p, key) is not None]
        daily = [(p.end.isoformat(), 24 * getattr(p, key) / p.hours) for p in known[-MOST_POINTS:]]
        if len(daily) >= _LEAST_FOR_A_LINE:
            series = Series.through(_("Measured"), daily, colour=BLUE)
            charts.append(Chart(title, Axis(kind="date"), Axis(label, quantity), [series]))
    return charts


def cost_chart(
    real: Sequence[tuple[str, float]], planned: float | None, currency: str
) -> Chart | None:
    if not real:
        return None
    highest = max(planned or 0, *(cost for _year, cost in real))
    return Chart(
        _("Actual and planned cost of water"),
        Axis(kind="category"),
        Axis(quantity="cost_per_m3", currency=currency, limits=(0, 1.15 * highest)),
        [Series.through(_("Actual"), real, kind="bars", colour=BLUE)],
        marks=[Mark("y", planned, _("Planned"), ORANGE)] if planned else [],
        caption=_(
            "The actual cost is the annuity of the investment plus the logged costs, divided by "
            "the water used. Without a meter after the tank, overflow counts as water used. The "
            "planned cost does not count overflow."
        ),
    )


def short_test_charts(periods: Sequence[Period]) -> list[Chart]:
    curves = {
        "flow_l_s": (_("Water output curve"), _("Flow")),
        "turns_a_second": (_("Rotor speed curve"), _("Revolutions a second")),
        "hydraulic_power_w": (_("Hydraulic power curve"), _("Power")),
        "overall_coefficient": (_("Overall coefficient curve"), _("Share of the wind's power")),
    }
    return [
        Chart(title, _wind(), Axis(label, key), [series])
        for key, (title, label) in curves.items()
        if (series := _points(periods, key)).x
    ]


def fit_chart(fit: Fit) -> Chart:
    fitted = sorted(zip((p.wind_m_s for p in fit.periods), fit.fitted_m3_per_day, strict=True))
    series = [
        _points(fit.periods, "output_m3_per_day"),
        Series.through(_("Fitted"), fitted, colour=ORANGE),
    ]
    caption = _("Each fitted value uses the head of its own period, so the line may not be smooth.")
    return Chart(_("Fitted and measured output"), _wind(), _output(), series, caption=caption)
