"""Each option's costs year by year over one period, in constant prices."""

from collections.abc import Sequence
from dataclasses import dataclass

from common.engine.messages import Message, gettext_noop
from economics.engine.annuity import annuity_factor
from economics.engine.appraisal import Appraisal, OptionResult
from economics.engine.costs import Costs
from economics.engine.description import SiteDescription
from economics.engine.lifecycle import nation
from economics.engine.lifecycle.assets import Asset, assets_of, main_life_years, replacement_cost
from economics.engine.lifecycle.choices import Choice, Choices
from economics.engine.lifecycle.choices import LeftOut as LeftOut
from economics.engine.lifecycle.inputs import LifeCycle
from economics.engine.returns import growth

YEAR_END = Message(
    "year-end",
    gettext_noop(
        "The investment is paid at the start. Every other amount is counted at the end of its year."
    ),
)


@dataclass(frozen=True)
class CostYear:
    """An option's costs in one year, with their present value."""

    year: int
    investment: float
    """The first purchase in year 0, and replacements afterwards."""
    upkeep: float
    energy: float
    residual_value: float
    total: float
    present_value: float
    cumulative_present_value: float


@dataclass(frozen=True)
class NationalCost:
    """An option's life-cycle cost to the national economy, at shadow prices."""

    life_cycle_cost: float
    annual_cost: float
    unit_cost: float | None


@dataclass(frozen=True)
class OptionLifeCycle:
    """One option's life-cycle cost, beside its cost by the annuity method."""

    name: str
    technology: str
    years: tuple[CostYear, ...]
    life_cycle_cost: float
    annual_cost: float
    """The life-cycle cost spread over the period."""
    unit_cost: float | None
    annuity_annual_cost: float
    annuity_unit_cost: float | None
    reasons: tuple[Message, ...]
    """Why it can't be the cheapest, whatever it costs."""
    national: NationalCost | None = None


@dataclass(frozen=True)
class LifeCycleAnswer:
    """The result of the life-cycle cost analysis."""

    period_years: int
    options: tuple[OptionLifeCycle, ...]
    cheapest: str | None
    left_out: tuple[LeftOut, ...]
    notes: tuple[Message, ...]
    site_answer: str | None = None

    @property
    def national_cheapest(self) -> tuple[str, float] | None:
        """Return the name and cost of water of the cheapest option at shadow prices."""
        able = (
            (o.name, o.national.unit_cost)
            for o in self.options
            if o.national and o.national.unit_cost is not None and not o.reasons
        )
        return min(able, key=lambda each: each[1], default=None)


def costed_options(
    site: SiteDescription, appraisal: Appraisal
) -> list[tuple[OptionResult, Costs, list[Asset]]]:
    rate = site.money.real_rate if site.money else 0
    return [
        (result, result.costs, assets_of(option, result.costs, rate))
        for option, result in zip(site.option, appraisal.options, strict=True)
        if result.costs
    ]


def uncosted_options(appraisal: Appraisal) -> tuple[LeftOut, ...]:
    return tuple(LeftOut(o.name, o.reasons) for o in appraisal.options if not o.costs)


def appraised_choices(site: SiteDescription, appraisal: Appraisal) -> Choices:
    costed = tuple(Choice.of_option(*each) for each in costed_options(site, appraisal))
    return Choices(costed, uncosted_options(appraisal))


def life_cycle_costs(
    site: SiteDescription, appraisal: Appraisal, inputs: LifeCycle
) -> LifeCycleAnswer:
    return compare_life_cycles(site, appraised_choices(site, appraisal), inputs)


def longest_life_years(choices: Choices) -> int:
    """Return the default period: the longest service life of the alternatives.

    A system that misses the target does not set the period for those that meet it.
    """
    able = [choice for choice in choices.costed if not (choice.is_system and choice.reasons)]
    return max((main_life_years(choice.assets) for choice in able or choices.costed), default=1)


def compare_life_cycles(
    site: SiteDescription, choices: Choices, inputs: LifeCycle
) -> LifeCycleAnswer:
    assert site.money is not None
    rate, period = site.money.real_rate, inputs.period_years or longest_life_years(choices)
    options = []
    for choice in choices.costed:
        costs = choice.costs
        years = _years(choice.assets, costs.operation_cost, costs.energy_cost, inputs, period, rate)
        whole, annual_cost, unit_cost = _spread(choice, years, rate)
        options.append(
            OptionLifeCycle(
                name=choice.name,
                technology=choice.technology,
                years=years,
                life_cycle_cost=whole,
                annual_cost=annual_cost,
                unit_cost=unit_cost,
                annuity_annual_cost=costs.annual_cost,
                annuity_unit_cost=choice.unit_cost,
                reasons=choice.reasons,
                national=_national(choice, inputs, period, rate),
            )
        )
    able = {o.name: o.unit_cost for o in options if o.unit_cost is not None and not o.reasons}
    cheapest = min(able, key=able.__getitem__, default=None)
    return LifeCycleAnswer(
        period, tuple(options), cheapest, choices.left_out, (YEAR_END,), choices.site_answer
    )


def _national(choice: Choice, inputs: LifeCycle, period: int, rate: float) -> NationalCost | None:
    if not inputs.has_national_view:
        return None
    if inputs.social_interest_percent is not None:
        rate = inputs.social_interest_percent / 100
    assets = [nation.at_shadow_prices(asset, inputs, rate) for asset in choice.assets]
    labour = choice.costs.operation_cost * nation.labour_factor(inputs)
    energy = choice.costs.energy_cost * nation.energy_factor(inputs)
    years = _years(assets, labour, energy, inputs, period, rate)
    return NationalCost(*_spread(choice, years, rate))


def _spread(
    choice: Choice, years: Sequence[CostYear], rate: float
) -> tuple[float, float, float | None]:
    """Return the present value, the equivalent annual cost and the cost per m³."""
    whole = years[-1].cumulative_present_value
    annual_cost = whole * annuity_factor(rate, years[-1].year)
    water_m3 = None if choice.unit_cost is None else choice.water_m3
    return whole, annual_cost, water_m3 and annual_cost / water_m3


def _years(
    assets: Sequence[Asset],
    operation_cost: float,
    energy_cost: float,
    inputs: LifeCycle,
    period: int,
    rate: float,
) -> tuple[CostYear, ...]:
    cumulative = first = sum(asset.investment for asset in assets)
    years = [CostYear(0, first, 0, 0, 0, first, first, first)]
    left = sum(asset.value_after(period, inputs.residual, rate) for asset in assets)
    first_upkeep = sum(asset.maintenance for asset in assets) + operation_cost
    for year in range(1, period + 1):
        bought = replacement_cost(assets, year, period)
        upkeep = first_upkeep * growth(inputs.upkeep_change_percent, year - 1)
        energy = energy_cost * growth(inputs.energy_change_percent, year - 1)
        residual = left if year == period else 0
        total = bought + upkeep + energy - residual
        present = total / (1 + rate) ** year
        cumulative += present
        years.append(CostYear(year, bought, upkeep, energy, residual, total, present, cumulative))
    return tuple(years)
