"""One option's costs and benefits for the farm, in constant prices and before loans."""

from dataclasses import dataclass, field, replace

from common.engine.moved import forward_moved_names
from economics.engine.farm.inputs import Farm, FarmEntry, FinancingPlan
from economics.engine.lifecycle.assets import Asset, main_life_years, replacement_cost
from economics.engine.lifecycle.choices import Choice
from economics.engine.returns import growth


@dataclass(frozen=True)
class RealYear:
    """One year's benefits and costs, in constant prices."""

    benefits: float
    upkeep: float
    energy: float
    renewals: float
    """Overhauls, and parts that are bought again."""

    @property
    def costs(self) -> float:
        return self.upkeep + self.energy + self.renewals


@dataclass(frozen=True)
class Venture:
    """One option as a farm investment, with its assets, subsidy, benefits and costs."""

    farm: Farm
    name: str
    assets: tuple[Asset, ...]
    life_years: int
    subsidy: float
    gross_benefits: float
    upkeep: float
    energy: float
    pair: dict[str, float] = field(default_factory=dict)
    """In a two-pump system, each option's share of the outlay."""

    def has(self, row: FarmEntry) -> bool:
        return any(row.is_for(option) for option in self.pair or (self.name,))

    @property
    def investment(self) -> float:
        return sum(asset.investment for asset in self.assets)

    @property
    def outlay(self) -> float:
        return self.investment - self.subsidy

    def years(self, period_years: int) -> list[RealYear]:
        """Return each year from year 1. Overhauls repeat after the option's service life."""
        farm, years = self.farm, []
        overhauls = [overhaul for overhaul in farm.overhaul if self.has(overhaul)]
        for past in range(period_years):
            benefits = self.gross_benefits * growth(farm.benefit_change_percent, past)
            overhaul = sum(o.cost for o in overhauls if o.year == past % self.life_years + 1)
            years.append(
                RealYear(
                    benefits=benefits - (farm.income_given_up_per_year or 0),
                    upkeep=self.upkeep * growth(farm.upkeep_change_percent, past),
                    energy=self.energy * growth(farm.energy_change_percent, past),
                    renewals=overhaul + replacement_cost(self.assets, past + 1, period_years),
                )
            )
        return years

    def residual_value(self, period_years: int, rate: float) -> float:
        return sum(asset.value_after(period_years, "annuity", rate) for asset in self.assets)

    def costs(self, period_years: int, rate: float) -> list[float]:
        """Return the costs from year 0, with the residual value subtracted from the last."""
        costs = [self.outlay, *(year.costs for year in self.years(period_years))]
        costs[-1] -= self.residual_value(period_years, rate)
        return costs

    def benefits(self, period_years: int) -> list[float]:
        return [0.0, *(year.benefits for year in self.years(period_years))]

    def net_flows(self, period_years: int, rate: float) -> list[float]:
        pairs = zip(self.benefits(period_years), self.costs(period_years, rate), strict=True)
        return [benefit - cost for benefit, cost in pairs]


def venture_of(farm: Farm, choice: Choice) -> Venture:
    """Build the farm investment for a pump or a two-pump system.

    Each pump's adjustments change only its own part. The crops are those of the main pump.
    """
    plans = {pump.option: FinancingPlan(option=pump.option) for pump in choice.pumps}
    plans |= {plan.option: plan for plan in farm.plan if plan.option in plans}
    parts, upkeep, energy = {}, choice.costs.operation_cost, 0.0
    for pump in choice.pumps:
        plan = plans[pump.option]
        own = [asset for asset in choice.assets if asset.option in (None, pump.option)]
        parts[pump.option] = _as_planned(own, plan)
        upkeep += _given_or(plan.maintenance_per_year, sum(asset.maintenance for asset in own))
        bill = plan.energy_cost_per_year
        energy += pump.energy_cost if bill is None else bill * pump.water_share

    life_years = main_life_years([asset for own in parts.values() for asset in own])
    outlays, subsidy = {}, 0.0
    for option, own in parts.items():
        plan = plans[option]
        own.append(Asset(plan.extra_investment or 0, life_years))
        price = sum(asset.investment for asset in own)
        granted = min(price, _given_or(plan.subsidy, price * (plan.subsidy_percent or 0) / 100))
        outlays[option], subsidy = price - granted, subsidy + granted

    alike, main = farm.situation == "equal-benefits", choice.main_pump
    crops = [c for c in farm.crop if c.option is None or (c.is_for(main) and not alike)]
    margins = sum(crop.area_ha * crop.margin_per_ha for crop in crops)
    if farm.margins_follow_water and not alike:
        margins *= 1 - (choice.unmet_percent or 0) / 100
    shares = {option: outlay / (sum(outlays.values()) or 1) for option, outlay in outlays.items()}
    return Venture(
        farm=farm,
        name=choice.name,
        assets=tuple(asset for own in parts.values() for asset in own),
        life_years=life_years,
        subsidy=subsidy,
        gross_benefits=margins + (0 if alike else plans[main].other_benefits_per_year or 0),
        upkeep=upkeep,
        energy=energy,
        pair=shares if len(shares) > 1 else {},
    )


def _as_planned(assets: list[Asset], plan: FinancingPlan) -> list[Asset]:
    """Apply an adjusted price or service life, which merges the assets into one item."""
    if not assets or (plan.investment is None and plan.life_years is None):
        return assets
    pump = assets[0]

    def is_merged(asset: Asset) -> bool:
        if pump.is_owned:
            return asset.is_owned and asset.technology is not None
        return not (asset.is_owned or asset.is_repair)

    merged = [replace(asset, remaining_years=None) for asset in assets if is_merged(asset)]
    price = _given_or(plan.investment, sum(asset.price for asset in merged))
    life_years = plan.life_years or main_life_years(merged or assets)
    item = Asset(price, life_years, remaining_years=pump.remaining_years, interest=pump.interest)
    return [item, *(asset for asset in assets if not is_merged(asset))]


def _given_or(given: float | None, appraised: float) -> float:
    return appraised if given is None else given


__getattr__ = forward_moved_names(__name__)
