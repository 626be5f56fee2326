"""The most profitable pump for a farm, and whether it can be financed (Mueller 1984)."""

from collections.abc import Iterator
from dataclasses import dataclass

from common.engine.messages import Message, gettext_noop
from economics.engine.annuity import annuity_factor
from economics.engine.appraisal import Appraisal
from economics.engine.description import SiteDescription
from economics.engine.farm.affordability import Affordability, affordability
from economics.engine.farm.cashflow import (
    ROUNDING,
    Borrowing,
    CashYear,
    borrow,
    cash_flow,
    knows_income,
    loan_amounts,
)
from economics.engine.farm.inputs import Farm, Situation
from economics.engine.farm.venture import Venture, venture_of
from economics.engine.lifecycle.choices import Choice, Choices, LeftOut
from economics.engine.lifecycle.costs import YEAR_END, appraised_choices
from economics.engine.returns import InternalRate, internal_rate, net_present_value, pay_back_years


@dataclass(frozen=True)
class Returns:
    """An investment's net present value, rate of return, payback and benefit-cost ratio."""

    net_present_value: float
    internal_rate: InternalRate
    """A real rate, before borrowing."""
    pay_back_years: float | None
    benefit_cost_ratio: float | None


@dataclass(frozen=True)
class FarmOption:
    """One pump's or system's result in the farm analysis."""

    name: str
    technology: str
    investment: float
    subsidy: float
    life_years: int
    residual_value: float
    gross_benefits: float
    """In the first year, before the income given up."""
    average_annual_cost: float
    average_annual_net_benefit: float | None
    """After any income given up. None, like `returns`, where no income is known."""
    returns: Returns | None
    borrowings: tuple[Borrowing, ...]
    years: tuple[CashYear, ...]
    short_years: tuple[int, ...]
    reasons: tuple[Message, ...]
    """Why it can't be the best, whatever it earns."""
    notes: tuple[Message, ...]

    @property
    def merit(self) -> float:
        net = self.average_annual_net_benefit
        return -self.average_annual_cost if net is None else net

    @property
    def debt_at_end(self) -> float:
        """Return the debt that remains at the end of the pump's service life."""
        late = (loan.years for loan in self.borrowings if len(loan.years) > self.life_years)
        return sum(years[self.life_years - 1].debt for years in late)


@dataclass(frozen=True)
class Switch:
    """The effect of choosing the wind pump instead of the best other option.

    The figures cover the wind pump's service life.
    """

    wind: str
    rival: str
    flows: tuple[float, ...]
    """Wind's less the rival's, from year 0, in constant prices."""
    returns: Returns
    subsidy_to_match: float | None
    """The further subsidy that makes wind as good on average. None if even a gift wouldn't."""


@dataclass(frozen=True)
class FarmAnswer:
    """The result of the farm analysis."""

    situation: Situation
    inflation_percent: float
    options: tuple[FarmOption, ...]
    best: str | None
    switch: Switch | None
    affordability: Affordability | None
    """The affordability of the first wind option."""
    left_out: tuple[LeftOut, ...]
    notes: tuple[Message, ...]
    best_affordability: Affordability | None = None
    """The affordability of the best option, if that is not the wind option."""
    site_answer: str | None = None
    answer_affordability: Affordability | None = None
    """The affordability of the site's answer, if that is neither of those two."""


def analyse_farm(site: SiteDescription, appraisal: Appraisal, farm: Farm) -> FarmAnswer:
    return compare_ventures(site, appraised_choices(site, appraisal), farm)


def compare_ventures(site: SiteDescription, choices: Choices, farm: Farm) -> FarmAnswer:
    assert site.money is not None
    rate, inflation = site.money.real_rate, farm.inflation_percent
    if inflation is None:
        inflation = site.money.inflation_percent or 0
    ventures, options = {}, []
    for choice in choices.costed:
        ventures[choice.name] = venture_of(farm, choice)
        options.append(_option(ventures[choice.name], choice, rate, inflation))

    able = sorted((o for o in options if not o.reasons), key=lambda option: -option.merit)
    first = next((o for o in able if o.name == choices.site_answer), None)
    listed = [o for o in options if not (choices.site_answer and o.reasons)]
    wind = next((o for o in listed if o.technology == "wind"), None)
    rival = next((o for o in able if "wind" not in o.technology), None)
    switch = afford = afford_best = afford_first = None
    if first and first is not able[0] and first is not wind:
        afford_first = affordability(ventures[first.name], inflation, None, ())
    if able and able[0] is not wind:
        afford_best = affordability(ventures[able[0].name], inflation, None, ())
    if wind:
        against = (rival.name, rival.years) if rival else (None, ())
        afford = affordability(ventures[wind.name], inflation, *against)
    if wind and rival:
        switch = _switch(ventures[wind.name], ventures[rival.name], rival.merit - wind.merit, rate)
    return FarmAnswer(
        situation=farm.situation,
        inflation_percent=inflation,
        options=tuple(options),
        best=able[0].name if able else None,
        switch=switch,
        affordability=afford,
        left_out=choices.left_out,
        notes=(YEAR_END, *_farm_notes(farm, able)),
        best_affordability=afford_best,
        site_answer=choices.site_answer,
        answer_affordability=afford_first,
    )


def _option(venture: Venture, result: Choice, rate: float, inflation: float) -> FarmOption:
    life, borrowings = venture.life_years, borrow(loan_amounts(venture))
    years = cash_flow(venture, borrowings, inflation)
    costs = net_present_value(venture.costs(life, rate), rate)
    benefits = net_present_value(venture.benefits(life), rate)
    returns = None
    if knows_income(venture):
        before_repayments = (year.cash_flow + year.repayment for year in years[1:])
        returns = Returns(
            net_present_value=benefits - costs,
            internal_rate=internal_rate(venture.net_flows(life, rate)),
            pay_back_years=pay_back_years(venture.outlay, before_repayments),
            benefit_cost_ratio=benefits / costs if costs > ROUNDING else None,
        )
    factor = annuity_factor(rate, life)
    excused = result.shortfalls if _may_lift_less(venture.farm, result) else ()
    return FarmOption(
        name=result.name,
        technology=result.technology,
        investment=venture.investment,
        subsidy=venture.subsidy,
        life_years=life,
        residual_value=venture.residual_value(life, rate),
        gross_benefits=venture.gross_benefits,
        average_annual_cost=factor * costs,
        average_annual_net_benefit=factor * (benefits - costs) if returns else None,
        returns=returns,
        borrowings=borrowings,
        years=years,
        short_years=tuple(year.year for year in years if year.short),
        reasons=tuple(reason for reason in result.reasons if reason not in excused),
        notes=tuple(_option_notes(venture, result)),
    )


def _may_lift_less(farm: Farm, choice: Choice) -> bool:
    """Return whether unmet demand only lowers the income, and does not rule a pump out."""
    if farm.situation == "equal-benefits":
        return False
    has_crops = any(crop.option == choice.main_pump for crop in farm.crop)
    return not choice.is_system or has_crops or farm.margins_follow_water


def _switch(wind: Venture, rival: Venture, yearly_gap: float, rate: float) -> Switch:
    life = wind.life_years
    pairs = zip(wind.net_flows(life, rate), rival.net_flows(life, rate), strict=True)
    flows = tuple(ours - theirs for ours, theirs in pairs)
    pay_back = pay_back_years(-flows[0], flows[1:])
    returns = Returns(net_present_value(flows, rate), internal_rate(flows), pay_back, None)
    subsidy = max(0, yearly_gap) / annuity_factor(rate, life)
    return Switch(
        wind.name, rival.name, flows, returns, subsidy if subsidy <= wind.outlay else None
    )


def _option_notes(venture: Venture, result: Choice) -> Iterator[Message]:
    farm, life = venture.farm, {"life_years": venture.life_years}
    for loan, amount in loan_amounts(venture):
        if amount and loan.term_years > venture.life_years:
            text = gettext_noop(
                "The term of the loan “%(name)s” is longer than the pump's service life of "
                "%(life_years)s."
            )
            yield Message("loan-outlasts", text, {"name": loan.name, **life})
        if loan.amount and amount < loan.amount - ROUNDING:
            text = gettext_noop(
                "The loan “%(name)s” is reduced, because it is more than the amount that has to "
                "be paid."
            )
            yield Message("loan-cut", text, {"name": loan.name})
    for overhaul in farm.overhaul:
        if venture.has(overhaul) and overhaul.year > venture.life_years:
            text = gettext_noop(
                "“%(name)s” is not counted, because it comes after the pump's service life of "
                "%(life_years)s."
            )
            yield Message("late-overhaul", text, {"name": overhaul.name, **life})
    if farm.situation == "equal-benefits":
        return
    if not venture.gross_benefits:
        yield Message(
            "no-benefits", gettext_noop("No crops or other benefits are entered for this pump.")
        )
    elif not farm.margins_follow_water and result.shortfalls:
        text = gettext_noop(
            "This pump leaves %(unmet_percent)s of the demand unmet, but the income from its "
            "crops is counted in full."
        )
        yield Message("full-margins", text, {"unmet_percent": result.unmet_percent})


def _farm_notes(farm: Farm, able: list[FarmOption]) -> Iterator[Message]:
    if farm.situation == "equal-benefits":
        if any(c.option for c in farm.crop) or any(p.other_benefits_per_year for p in farm.plan):
            text = gettext_noop(
                "All pumps are assumed to have the same benefits, so benefits that are entered "
                "for only one pump are not counted."
            )
            yield Message("own-benefits-ignored", text)
        if farm.minimum_cash_per_year and able and able[0].returns is None:
            text = gettext_noop(
                "The cash that the household needs each year cannot be checked until the farm's "
                "crops are entered."
            )
            yield Message("no-income", text)
    elif able and able[0].merit < 0:
        yield Message(
            "none-pays", gettext_noop("None of these pumps earns enough to cover its costs.")
        )
