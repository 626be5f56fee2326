"""The charts that compare costs."""

from django.utils.translation import gettext as _

from common.charts import BLUE, Axis, Chart, Mark, Series
from common.text import quantities
from common.text.default_names import named
from economics.engine.appraisal import OptionResult
from economics.engine.breakeven import PriceCurve
from economics.engine.priced_by import energy_price_quantity
from economics.systems.colours import system_colours
from economics.systems.results import StoredResult, read_snapshot
from projects.models import Job
from sizing.pumps.technologies import TECHNOLOGY_COLOURS


def unit_cost_axis(currency: str, limits: tuple[float, float] | None = None) -> Axis:
    return Axis(_("Cost of water"), "cost_per_m3", limits=limits, currency=currency)


def _worth_drawing(shown: StoredResult) -> list[OptionResult]:
    """Return the ranked options, and the wind pump even if it is not ranked."""
    appraisal = shown.findings.appraisal
    ranking, wind = appraisal.ranking, appraisal.wind
    return [*ranking, wind] if wind and wind not in ranking else ranking


def breakdown_chart(shown: StoredResult) -> Chart | None:
    appraisal = shown.findings.appraisal
    others = [option for option in appraisal.options if option.costs and not option.ranked]
    options = [*appraisal.ranking, *others][::-1]
    if not options:
        return None
    names = [option.name if option.ranked else f"{named(option.name)} *" for option in options]
    parts = {
        "capital_cost": _("Annuity of the investment"),
        "maintenance_cost": _("Maintenance"),
        "operation_cost": _("Labour"),
        "energy_cost": _("Energy"),
    }
    return Chart(
        title=_("Breakdown of costs"),
        x=Axis(f"{_('Annual cost')} ({shown.currency})"),
        y=Axis(_("Pump"), kind="category"),
        series=[
            Series(label, [getattr(o.costs, key) for o in options], names, "horizontal-bars")
            for key, label in parts.items()
        ],
        stacked=True,
        caption=_("* Not ranked: this pump does not meet the requirements of the site.")
        if others
        else "",
    )


def break_even_charts(shown: StoredResult) -> list[Chart]:
    """Return a break-even price chart for each engine, the ranked engines first."""
    ranked = [option.name for option in shown.findings.appraisal.ranking]
    curves = sorted(shown.findings.price_curves, key=lambda curve: curve.name not in ranked)
    return [_break_even_chart(curve, shown.currency) for curve in curves]


def _break_even_chart(curve: PriceCurve, currency: str) -> Chart:
    colour = TECHNOLOGY_COLOURS[curve.technology]
    series = [Series(_("Break-even price"), curve.volumes_m3, curve.prices, colour=colour)]
    marks = [Mark("x", curve.wind_capacity_m3, _("Full output of the wind pump"), BLUE)]
    today = curve.price_today
    if today is not None:
        series.append(Series(_("This site"), [curve.site_volume_m3], [today], "points", BLUE))
        marks.append(Mark("y", today, _("Today's price")))
    else:
        marks.append(Mark("x", curve.site_volume_m3, _("This site")))

    if max(curve.prices) <= 0 or curve.break_even_volume_m3 == 0:
        caption = _(
            "For the same volume of water, the wind pump is cheaper even if the energy is free."
        )
    elif curve.break_even_volume_m3 is None:
        caption = _("The wind pump is cheaper at energy prices above the curve.")
    else:
        caption = _(
            "The wind pump is cheaper at energy prices above the curve. At today's price, it is "
            "cheaper from %(volume)s upwards."
        ) % {"volume": quantities.quantity("volume_m3_per_year", curve.break_even_volume_m3)}
    return Chart(
        title=_("Break-even energy price: %(name)s") % {"name": named(curve.name)},
        x=Axis(_("Water pumped"), "volume_m3_per_year", limits=(0, curve.volumes_m3[-1])),
        y=Axis(_("Energy price"), energy_price_quantity(curve.technology), currency=currency),
        series=series,
        marks=marks,
        caption=caption,
    )


def wind_speed_chart(shown: StoredResult) -> Chart | None:
    curve, appraisal = shown.findings.wind_speed_curve, shown.findings.appraisal
    wind = appraisal.wind
    if curve is None or wind is None:
        return None
    ends = curve.speeds_m_s[0], curve.speeds_m_s[-1]
    rivals = [option for option in appraisal.ranking if option.technology != "wind"][:3]
    series = [Series(wind.name, curve.speeds_m_s, curve.unit_costs, colour=BLUE)]
    series += [
        Series(o.name, ends, [o.unit_cost] * 2, "line", TECHNOLOGY_COLOURS[o.technology], True)
        for o in rivals
    ]
    here = [appraisal.design.critical_wind_m_s], [wind.unit_cost]
    series.append(Series(_("This site"), *here, "points", BLUE))
    highest = 2 * max(option.unit_cost or 0 for option in (wind, *rivals))

    sentences = [
        _("The rotor is resized for each wind speed.")
        if curve.resized
        else _("The rotor keeps its size.")
    ]
    marks = []
    if curve.break_even_m_s:
        speed = quantities.quantity("wind_m_s", curve.break_even_m_s)
        marks.append(Mark("x", curve.break_even_m_s, _("Break-even: %(speed)s") % {"speed": speed}))
        if (curve.unmet_at_break_even_percent or 0) > appraisal.max_unmet_percent:
            unmet = quantities.quantity("unmet_percent", curve.unmet_at_break_even_percent)
            sentences.append(
                _(
                    "At the break-even wind speed, the wind pump leaves %(unmet)s of the demand "
                    "unmet."
                )
                % {"unmet": unmet}
            )
    elif curve.rival:
        sentences.append(
            _("The wind pump has no break-even wind speed against %(name)s.")
            % {"name": named(curve.rival)}
        )
    return Chart(
        title=_("Cost against wind speed"),
        x=Axis(_("Wind speed at the hub in the design month"), "wind_m_s", limits=ends),
        y=unit_cost_axis(shown.currency, (0, highest) if highest else None),
        series=series,
        marks=marks,
        caption=" ".join(sentences),
    )


def interest_chart(job: Job) -> Chart | None:
    assert job.snapshot is not None
    money, rates = read_snapshot(job.snapshot).money, job.parameters["rates"]
    series = _system_lines(job) if "method" in job.parameters else _option_lines(job)
    if not series or money is None:
        return None
    return Chart(
        title=_("Cost against the interest rate"),
        x=Axis(_("Real interest rate"), "interest_percent", limits=(rates[0], rates[-1])),
        y=unit_cost_axis(money.currency),
        series=series,
        marks=[Mark("x", 100 * money.real_rate, _("This site's rate"))],
        caption=_("A high interest rate favours the pumps that need a small investment."),
    )


def _system_lines(job: Job) -> list[Series]:
    lines = job.result or ()
    colours = system_colours([line["technologies"] for line in lines])
    return [
        Series(line["name"], job.parameters["rates"], line["costs"], "line", colour)
        for line, colour in zip(lines, colours, strict=True)
    ]


def _option_lines(job: Job) -> list[Series]:
    assert job.snapshot is not None
    result = job.snapshot.results.order_by("pk").first()
    assert result is not None
    shown, rates = StoredResult.of(result), job.parameters["rates"]
    costs = dict(zip((option.name for option in shown.site.option), job.result or (), strict=True))
    return [
        Series(o.name, rates, costs[o.name], "line", TECHNOLOGY_COLOURS[o.technology])
        for o in _worth_drawing(shown)
    ]
