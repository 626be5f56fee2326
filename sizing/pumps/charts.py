"""The charts of a wind pump's design."""

from django.utils.translation import gettext as _

from common.charts import BLUE, GREEN, INK, ORANGE, RED, Axis, Chart, Mark, Series, month_labels
from common.text import quantities
from sizing.engine.curves import OutputCurve, SizePoint
from sizing.engine.design import Design
from sizing.engine.output import MonthOutput


def output_chart(curve: OutputCurve, design: Design) -> Chart | None:
    if not design.has_mill:
        return None
    points = list(zip(curve.speeds_m_s, curve.flows_m3_per_hour, strict=True))
    band = [(speed, flow) for speed, flow in points if speed <= curve.start_m_s]
    above = [(speed, flow) for speed, flow in points if speed >= curve.start_m_s]
    rising = [(0.0, 0.0), (curve.start_m_s, 0.0), *above]
    series = [Series.through(_("Increasing wind"), rising, colour=BLUE)]
    caption = _("The wind pump starts at a wind speed of %(start)s.")
    if curve.stop_m_s < curve.start_m_s:
        falling = [(curve.stop_m_s, 0.0), *band]
        series.append(Series.through(_("Decreasing wind"), falling, colour=ORANGE, dashed=True))
        caption = _(
            "The wind pump starts at a wind speed of %(start)s. Once it is turning, it keeps "
            "running until the wind falls to %(stop)s."
        )
    return Chart(
        title=_("Output against wind speed"),
        x=Axis(_("Wind at the hub"), "wind_m_s", limits=(0, curve.speeds_m_s[-1])),
        y=Axis(_("Flow"), "flow_m3_per_hour"),
        series=series,
        marks=[Mark("x", design.critical_wind_m_s, _("Mean wind in the design month"))],
        caption=caption
        % {
            "start": quantities.quantity("start_m_s", curve.start_m_s),
            "stop": quantities.quantity("stop_m_s", curve.stop_m_s),
        },
    )


def monthly_chart(design: Design, outputs: tuple[MonthOutput | None, ...]) -> Chart | None:
    if not design.has_mill:
        return None
    months, demands = month_labels(), [month.demand_m3_per_day for month in design.months]
    flows = [output.output_m3_per_day if output else None for output in outputs]
    short = [flow is not None and flow < need for flow, need in zip(flows, demands, strict=True)]

    def bars(name: str, colour: str, wanted: bool) -> Series:
        heights = [
            x if is_short == wanted else None for x, is_short in zip(flows, short, strict=True)
        ]
        return Series(name, months, heights, "bars", colour, in_legend=wanted in short)

    return Chart(
        title=_("Monthly output against demand"),
        x=Axis(kind="category"),
        y=Axis(_("Water"), "water_m3_per_day"),
        series=[
            bars(_("Output"), BLUE, False),
            bars(_("Output below demand"), RED, True),
            Series(_("Demand"), months, demands, "steps", INK),
        ],
        stacked=True,
        caption=_("These are monthly means. A calm spell can empty the tank in any month."),
    )


def pump_size_chart(points: list[SizePoint], design: Design) -> Chart | None:
    if not points:
        return None
    if design.piston:
        x_axis = Axis(_("Stroke volume"), "stroke_volume_l")
        sizes, chosen = [point.stroke_volume_l for point in points], design.piston.stroke_volume_l
    else:
        x_axis = Axis(_("Design wind speed"), "wind_m_s")
        sizes, chosen = [p.design_wind_speed_m_s for p in points], design.design_wind_speed_m_s
    availability = [point.availability_percent for point in points]
    return Chart(
        title=_("Output and availability against pump size"),
        x=x_axis,
        y=Axis(_("Output"), "output_m3_per_day"),
        right_axis=Axis(_("Availability"), "availability_percent", limits=(0, 100)),
        series=[
            Series(_("Output"), sizes, [point.output_m3_per_day for point in points], colour=BLUE),
            Series(_("Availability"), sizes, availability, "line", GREEN, True, on_right_axis=True),
        ],
        marks=[Mark("x", chosen, _("This design"))],
        caption=_(
            "The values are for %(month)s, with the same rotor. A larger pump stands still more "
            "often."
        )
        % {"month": quantities.month_names([design.design_month])},
    )
