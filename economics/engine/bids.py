"""Suppliers' bids for a wind pump, compared as in Van Meel and Smulders (1989, 6.1).

The comparison uses monthly means. Bids for a site's answer are compared in `systems/bids.py`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Self

from pydantic import Field, model_validator

from common.engine.messages import Message, gettext_noop, refusal
from common.engine.validation import TWELVE, Amount, Name, Number, Part, Remark
from economics.engine.annuity import annuity_factor, official_factor
from economics.engine.appraisal import LEAST_WATER_M3, Appraisal
from economics.engine.description import Currency, Money, SiteDescription
from sizing.engine.description import RotorDiameter, Tank
from sizing.engine.design import Design, design_wind_pump, swept_area_m2
from sizing.engine.hydraulics import yearly
from sizing.engine.output import monthly_output
from sizing.engine.pump_choice import Count, Rate

DOUBTFUL_GUARANTEE = 1.25
"""A guarantee that delivers more than this times the rotor's estimate needs a test report."""

Days = Annotated[Number, Field(ge=0, le=2000)]
Warranty = Annotated[Number, Field(ge=0, le=100)]
Flows = Annotated[tuple[Annotated[Number, Field(ge=0, le=1e5)], ...], TWELVE]


class Bid(Part):
    """A supplier's bid: its price, sizes, guaranteed output and terms."""

    supplier: Name
    currency: Currency
    price: Amount
    left_out_cost: Amount = 0
    """What the purchaser must add to have the same working system as from the other bids."""
    life_years: Annotated[Number, Field(ge=0.1, le=100)]
    upkeep_per_year: Amount
    rotor_diameter_m: RotorDiameter | None = None
    mill_count: Count | None = None
    peak_wp: Annotated[Number, Field(ge=1, le=1e8)] | None = None
    rated_kw: Rate | None = None
    count: Count | None = None
    """The number of animal or hand pumps."""
    tank_m3: Tank | None = None
    guaranteed_m3_per_day: Flows | None = None
    delivery_days: Days | None = None
    warranty_years: Warranty | None = None
    complete: bool = True
    remark: Remark | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        sizes = self.rotor_diameter_m, self.peak_wp, self.rated_kw, self.count, self.tank_m3
        if not any(sizes) and self.guaranteed_m3_per_day is None:
            text = gettext_noop("Enter the size in the bid, a guaranteed output, or both.")
            raise refusal("missing", text, "rotor_diameter_m", "guaranteed_m3_per_day")
        return self


class Terms(Part):
    """The requirements of a tender, such as its delivery time and warranty."""

    delivery_days: Days | None = None
    warranty_years: Warranty | None = None
    survival_wind_m_s: Annotated[Number, Field(ge=10, le=120)] | None = None
    particles_mm: Annotated[Number, Field(ge=0, le=50)] | None = None
    casing_depth_m: Annotated[Number, Field(ge=0, le=1000)] | None = None
    intake_depth_m: Annotated[Number, Field(ge=0, le=1000)] | None = None


@dataclass(frozen=True)
class BidResult:
    """A bid's costs and water, with any reasons why it is not ranked."""

    bid: Bid
    investment: float
    annual_cost: float | None
    """None for a bid in another currency than the site's."""
    water_m3: float
    unmet_percent: float
    short_months: tuple[int, ...]
    unit_cost: float | None
    price_per_rotor_m2: float | None
    reasons: tuple[Message, ...]
    """Why it isn't ranked."""
    cautions: tuple[Message, ...]


def compare_bids(
    site: SiteDescription, appraisal: Appraisal, bids: Sequence[Bid], terms: Terms
) -> list[BidResult]:
    """Rank the bids: first those that meet the terms, by cost of water, then the others."""
    assert site.money is not None
    results = [_assess(site, site.money, appraisal, bid, terms) for bid in bids]
    return sorted(results, key=lambda r: (bool(r.reasons), r.unit_cost is None, r.unit_cost or 0))


def _assess(
    site: SiteDescription, money: Money, appraisal: Appraisal, bid: Bid, terms: Terms
) -> BidResult:
    estimated = _estimated_m3_per_day(site, appraisal.design, bid.rotor_diameter_m)
    delivered = _delivered_m3_per_day(site, bid.guaranteed_m3_per_day or estimated or [0] * 12)
    water_m3 = yearly(delivered)
    unmet_percent = round(max(0, 100 * (1 - water_m3 / appraisal.required_m3)), 9)
    months = enumerate(zip(delivered, site.water.demand_m3_per_day, strict=True), 1)

    annual_cost = unit_cost = per_m2 = None
    if bid.currency == money.currency:
        annual_cost = annual_cost_of(bid, money)
        unit_cost = annual_cost / water_m3 if water_m3 >= LEAST_WATER_M3 else None
        per_m2 = bid.rotor_diameter_m and bid.price / swept_area_m2(bid.rotor_diameter_m)
    return BidResult(
        bid=bid,
        investment=bid.price + bid.left_out_cost,
        annual_cost=annual_cost,
        water_m3=water_m3,
        unmet_percent=unmet_percent,
        short_months=tuple(number for number, (got, demand) in months if got < demand),
        unit_cost=unit_cost,
        price_per_rotor_m2=per_m2,
        reasons=(
            *_shortfall(water_m3, unmet_percent, appraisal.max_unmet_percent),
            *breaches(bid, terms, money.currency),
        ),
        cautions=tuple(_cautions(site, water_m3, estimated)),
    )


def annual_cost_of(bid: Bid, money: Money) -> float:
    """Return a bid's annual cost, including its maintenance and the items it leaves out."""
    rate = money.real_rate
    factor = official_factor(rate, bid.life_years) or annuity_factor(rate, bid.life_years)
    return (bid.price + bid.left_out_cost) * factor + bid.upkeep_per_year


def _estimated_m3_per_day(
    site: SiteDescription, design: Design, rotor_m: float | None
) -> Sequence[float]:
    """Estimate the monthly output of the site's type of wind pump with this rotor."""
    if rotor_m is None or not design.has_mill:
        return ()
    if rotor_m != design.rotor_diameter_m:
        offered = {
            "rotor_diameter_m": rotor_m,
            "design_wind_speed_m_s": design.design_wind_speed_m_s,
            **dict.fromkeys(("cylinder_mm", "stroke_mm", "curve")),
        }
        site = site.model_copy(update={"wind_pump": site.wind_pump.model_copy(update=offered)})
        design = design_wind_pump(site)
    return [month.output_m3_per_day if month else 0 for month in monthly_output(site, design)]


def _delivered_m3_per_day(site: SiteDescription, flows: Sequence[float]) -> list[float]:
    """Limit the monthly flows to the demand and to the well yield."""
    well = 24 * (site.well.yield_m3_per_hour or float("inf"))
    return [min(*pair, well) for pair in zip(flows, site.water.demand_m3_per_day, strict=True)]


def _shortfall(water_m3: float, unmet_percent: float, limit_percent: float) -> Iterator[Message]:
    if water_m3 < LEAST_WATER_M3:
        yield Message(
            "no-water", gettext_noop("The pump in this bid delivers no water when water is needed.")
        )
    elif unmet_percent > limit_percent:
        text = gettext_noop(
            "It leaves %(unmet_percent)s of the demand unmet, and the limit is %(limit_percent)s."
        )
        values = {"unmet_percent": unmet_percent, "limit_percent": limit_percent}
        yield Message("shortfall", text, values)


def breaches(bid: Bid, terms: Terms, currency: str) -> Iterator[Message]:
    """Yield a message for each term of the tender that the bid does not meet.

    A bid that does not mention a required term does not meet it.
    """
    if bid.currency != currency:
        text = gettext_noop("The prices of this bid are in %(offered)s. Enter them in %(wanted)s.")
        yield Message("currency", text, {"offered": bid.currency, "wanted": currency})
    if not bid.complete:
        yield Message(
            "incomplete",
            gettext_noop("The bid does not include all the parts, spare parts and instructions."),
        )
    if terms.delivery_days is not None and (bid.delivery_days or 0) > terms.delivery_days:
        text = gettext_noop("The delivery time is longer than the limit of %(limit_days)s.")
        yield Message("late", text, {"limit_days": terms.delivery_days})
    if bid.warranty_years is not None and bid.warranty_years < (terms.warranty_years or 0):
        yield Message("warranty", gettext_noop("The warranty is shorter than the tender requires."))
    if terms.delivery_days is not None and bid.delivery_days is None:
        yield Message("no-delivery", gettext_noop("The bid does not state a delivery time."))
    if terms.warranty_years and bid.warranty_years is None:
        yield Message("no-warranty", gettext_noop("The bid does not state a warranty."))


def _cautions(
    site: SiteDescription, water_m3: float, estimated: Sequence[float]
) -> Iterator[Message]:
    if estimated:
        likely_m3 = yearly(_delivered_m3_per_day(site, estimated))
        if water_m3 > DOUBTFUL_GUARANTEE * likely_m3:
            text = gettext_noop(
                "A rotor of this size would deliver about %(likely_m3)s a year at this site. Ask "
                "the bidder for the test results that support the guarantee."
            )
            yield Message("doubtful-guarantee", text, {"likely_m3": likely_m3})
