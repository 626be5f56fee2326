"""An appraisal's conclusions as sentences, with the reasons to doubt them."""

from collections.abc import Iterator
from dataclasses import dataclass

from common.engine.messages import Message, gettext_noop
from economics.engine.appraisal import Appraisal, costs_site_mill
from economics.engine.description import SiteDescription
from economics.engine.eligibility import LACKING_INPUTS
from economics.engine.screening import first_advice
from economics.engine.systems.pipes import USUAL_BORE_MM, at_bore
from sizing.engine import modelled_wind
from sizing.engine.kinds.exclusions import NO_WIND
from sizing.engine.needs import Needs
from sizing.engine.warnings import FAR_HUB_WIND, UNBUILDABLE

ENOUGH_WIND_YEARS = 3.0
TOO_CLOSE_PERCENT = 5.0
_DEARER_PIPE = 1.25
ESTIMATED_PRICES = Message(
    "estimated-prices",
    gettext_noop(
        "Some prices are estimates, not quotes. The estimates that come with Windwell were made "
        "by an AI model."
    ),
)
_MONTHLY_METHOD = Message(
    "monthly",
    gettext_noop("This result is based on monthly means, which do not show calm or cloudy spells."),
)


@dataclass(frozen=True)
class Verdict:
    """The conclusions of the monthly method: a headline, details and cautions."""

    cheapest: str | None
    headline: Message
    details: tuple[Message, ...]
    doubts: tuple[Message, ...]
    """The reasons why the result is for screening only, if there are any."""
    first_advice: tuple[Message, ...]
    method: tuple[Message, ...] = ()
    """Which method it rests on, then whatever qualifies that."""
    to_resize: tuple[str, ...] = ()
    """Empty, but for results that release 0.1.0 stored."""


def give_verdict(site: SiteDescription, appraisal: Appraisal) -> Verdict:
    ranking, critical = appraisal.ranking, appraisal.design.critical
    headline, *margin = _comparison(site, appraisal)
    advice = first_advice(
        appraisal.design.critical_wind_m_s,
        critical.demand_m3_per_day * critical.total_head_m,
        site.use == "irrigation",
    )
    return Verdict(
        cheapest=ranking[0].name if ranking else None,
        headline=headline,
        details=(*margin, *_wind_pump(site, appraisal)),
        doubts=tuple(_doubts(site, appraisal)),
        first_advice=tuple(advice) if site.has_wind else (),
        method=appraisal.basis.messages if appraisal.basis else (_MONTHLY_METHOD,),
    )


def _comparison(site: SiteDescription, appraisal: Appraisal) -> Iterator[Message]:
    ranking = appraisal.ranking
    if not site.option or site.money is None:
        yield Message("no-options", gettext_noop("There are no pumps to compare yet."))
        return
    uncosted = ", ".join(
        result.name
        for result in appraisal.options
        if result.reasons and all(reason.code in LACKING_INPUTS for reason in result.reasons)
    )
    if not ranking and uncosted:
        text = gettext_noop(
            "No pump is ranked yet. A price or another input is missing for these pumps: %(names)s."
        )
        yield Message("none-ranked", text, {"names": uncosted})
        return
    if not ranking:
        yield Message(
            "none-ranked",
            gettext_noop("None of these pumps meets the requirements with its present inputs."),
        )
        return
    best = ranking[0]
    values = {"name": best.name, "unit_cost": best.unit_cost, "currency": site.money.currency}
    if len(ranking) == 1 and uncosted:
        text = gettext_noop("%(name)s meets the requirements, at %(unit_cost)s.")
        yield Message("only-costed", text, values)
        text = gettext_noop(
            "These pumps may also meet the requirements, but a price or another input is missing: "
            "%(names)s."
        )
        yield Message("uncosted", text, {"names": uncosted})
    elif len(ranking) == 1:
        text = gettext_noop(
            "%(name)s is the only option that meets the requirements, at %(unit_cost)s."
        )
        yield Message("only-option", text, values)
    else:
        text = gettext_noop(
            "%(name)s is the cheapest option that meets the requirements, at %(unit_cost)s."
        )
        yield Message("cheapest", text, values)
        second = ranking[1]
        saving = 100 * (1 - (best.unit_cost or 0) / second.unit_cost) if second.unit_cost else 0.0
        text = gettext_noop(
            "That is %(saving_percent)s less than the runner-up, %(name)s, at %(unit_cost)s."
        )
        rival = {"name": second.name, "unit_cost": second.unit_cost, "saving_percent": saving}
        yield Message("margin", text, values | rival)
        if saving < TOO_CLOSE_PERCENT:
            text = gettext_noop("Such a small difference is within the error of this method.")
            yield Message("too-close", text)
    if best.technology != "wind" and best.unmet_percent:
        text = gettext_noop("%(name)s leaves %(unmet_percent)s of the year's demand unmet.")
        yield Message("best-short", text, {"name": best.name, "unmet_percent": best.unmet_percent})
    wind = appraisal.wind
    if wind and all(wind is not named for named in ranking[:2]):
        text = gettext_noop("%(name)s would cost %(unit_cost)s.")
        if not wind.ranked:
            text = gettext_noop(
                "%(name)s, at %(unit_cost)s, does not meet the requirements with its present "
                "design."
            )
        yield Message("wind-cost", text, values | {"name": wind.name, "unit_cost": wind.unit_cost})


def _wind_pump(site: SiteDescription, appraisal: Appraisal) -> Iterator[Message]:
    if not site.has_wind:
        yield NO_WIND
    if not (site.has_wind and costs_site_mill(site)):
        return
    values = {
        "rotor_m": appraisal.design.rotor_diameter_m,
        "months": list(appraisal.short_months),
        "unmet_percent": 100 * (1 - appraisal.delivered_m3 / appraisal.required_m3),
    }
    if not appraisal.short_months:
        text = gettext_noop(
            "With a rotor of %(rotor_m)s, the wind pump meets every month's demand."
        )
    elif len(appraisal.short_months) == 12:
        text = gettext_noop(
            "With a rotor of %(rotor_m)s, the wind pump delivers too little in every month. It "
            "leaves %(unmet_percent)s of the year's demand unmet."
        )
    else:
        text = gettext_noop(
            "With a rotor of %(rotor_m)s, the wind pump delivers too little in %(months)s. It "
            "leaves %(unmet_percent)s of the year's demand unmet."
        )
    yield Message("wind-shortfall" if appraisal.short_months else "wind-enough", text, values)


def _doubts(site: SiteDescription, appraisal: Appraisal) -> Iterator[Message]:
    ranked = {result.name: result for result in appraisal.options if result.ranked}
    if any(
        option.estimated or any(component.estimated for component in option.component)
        for option in site.option
        if option.name in ranked
    ):
        yield ESTIMATED_PRICES
    if any(result.outdated_quotes for result in ranked.values()):
        yield Message("outdated-quotes", gettext_noop("Some quotes were for another size."))
    yield from _pipe_doubts(site, appraisal)
    yield from site_doubts(site)
    if any(warning.code in UNBUILDABLE for warning in appraisal.warnings):
        text = gettext_noop("The wind pump can't be built as designed: see the warnings.")
        yield Message("unbuildable", text)
    if any(warning.code == FAR_HUB_WIND for warning in appraisal.warnings):
        text = gettext_noop(
            "The wind speed at the hub is very different from the measured wind speed: see the "
            "warnings."
        )
        yield Message(FAR_HUB_WIND, text)


def _pipe_doubts(site: SiteDescription, appraisal: Appraisal) -> Iterator[Message]:
    """Yield a caution if a long pipe is priced at the unit rate for another bore."""
    bore_mm = appraisal.design.pipe.bore_mm
    rates = [c for option in site.option for c in option.component if c.per == "pipe_m" and c.rate]
    pairs = zip(rates, at_bore(rates, bore_mm), strict=True)
    far = [own for own, scaled in pairs if (scaled.rate or 0) > _DEARER_PIPE * (own.rate or 0)]
    if far and not Needs.of(site).delivery.is_short:
        text = gettext_noop(
            "The pipe has a bore of %(pipe_bore_mm)s, but this estimate uses the unit rate for "
            "%(rate_mm)s. The comparison of systems uses the price for the actual bore."
        )
        values = {"pipe_bore_mm": bore_mm, "rate_mm": far[0].pipe_bore_mm or USUAL_BORE_MM}
        yield Message("pipe-price", text, values)


def site_doubts(site: SiteDescription) -> Iterator[Message]:
    """Yield cautions about assumed inputs, an untested well and a short wind record."""
    assumed = site.assumed.in_the_design
    if assumed:
        yield Message("assumed-inputs", gettext_noop("Some inputs are assumed, not measured."))
    if site.well.yield_m3_per_hour is None or "well.yield_m3_per_hour" in assumed:
        yield Message("untested-well", gettext_noop("The well yield has not been tested."))
    if not site.has_wind:
        return
    if site.wind.modelled:
        yield modelled_wind.CAUTION
    elif site.wind.measured_years is None:
        text = gettext_noop("The number of years of wind measurements is not known.")
        yield Message("short-wind", text)
    elif site.wind.measured_years < ENOUGH_WIND_YEARS:
        text = gettext_noop("The wind data is based on less than %(enough_years)s of measurements.")
        yield Message("short-wind", text, {"enough_years": ENOUGH_WIND_YEARS})
