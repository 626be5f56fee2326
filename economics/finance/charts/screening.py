"""The charts of the break-even wind speed and of the handbook's general cost curves."""

from django.utils.translation import gettext as _

from common.charts import BLUE, INK, Axis, Chart, Mark, Series
from common.text import quantities
from economics.engine.screening import (
    CostCurve,
    GeneralPrices,
    Screening,
    ScreeningAnswer,
    cost_curves,
)
from sizing.pumps.technologies import TECHNOLOGY_COLOURS

_WIND_SHADES = ("#9CCBE8", "#56B4E9", BLUE, "#00456B")


def break_even_chart(inputs: Screening, found: ScreeningAnswer) -> Chart:
    speeds = found.speeds_m_s
    ends = speeds[0], speeds[-1]
    marks = [Mark("x", found.break_even_m_s, _("Break-even"))]
    if inputs.mean_m_s:
        marks.append(Mark("x", inputs.mean_m_s, _("Your wind speed"), BLUE))
    rival = _("Electric pump") if inputs.electric else _("Engine pump")
    return Chart(
        _("Wind speed at which a wind pump becomes cheaper"),
        Axis(_("Mean wind speed"), "mean_m_s", limits=ends),
        Axis(_("Cost of a hydraulic kWh")),
        [
            Series(_("Wind pump"), speeds, found.wind_costs, colour=BLUE),
            Series(rival, ends, [found.engine_cost] * 2, colour=INK, dashed=True),
        ],
        marks=marks,
    )


def cost_curves_chart(prices: GeneralPrices, demand_m4_per_day: float | None) -> Chart:
    curves = cost_curves(prices)
    demands, shades = curves.demands_m4_per_day, iter(_WIND_SHADES)
    series = [
        Series(
            _name(curve),
            demands,
            curve.high_costs or curve.costs,
            colour=next(shades) if curve.mean_m_s else TECHNOLOGY_COLOURS[curve.technology],
            low=curve.costs if curve.high_costs else None,
        )
        for curve in curves.curves
    ]
    marks = []
    if demand_m4_per_day and demands[0] <= demand_m4_per_day <= demands[-1]:
        marks.append(Mark("x", demand_m4_per_day, _("Your demand")))
    return Chart(
        _("General cost curves"),
        Axis(_("Demand × head"), "demand_m4_per_day", kind="log", limits=(demands[0], demands[-1])),
        Axis(_("Cost of a hydraulic kWh"), kind="log"),
        series,
        marks=marks,
        caption=_caption(prices),
    )


def _caption(prices: GeneralPrices) -> str:
    return _(
        "The curves follow Van Meel and Smulders (1989, Figure 5.3). They use their own prices, "
        "such as %(wind)s for each %(area)s of rotor and %(solar)s for each Wp. The band for an "
        "engine goes from low to high prices of fuel and maintenance."
    ) % {
        "wind": quantities.money_per("m2", prices.wind_price_per_m2),
        "area": quantities.symbol("m2"),
        "solar": quantities.money(prices.solar_price_per_wp),
    }


def _name(curve: CostCurve) -> str:
    if curve.mean_m_s:
        return _("Wind, %(speed)s") % {"speed": quantities.quantity("mean_m_s", curve.mean_m_s)}
    return {"solar": _("Solar"), "diesel": _("Diesel"), "kerosene": _("Kerosene")}[curve.technology]
