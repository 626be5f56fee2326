"""The financial analyses of systems, from the costs and water in a recommendation."""

from dataclasses import replace
from typing import Any

from economics.engine.annuity import PLANNING_YEARS, salvage_value
from economics.engine.answers import Answers, answer_each
from economics.engine.description import SiteDescription
from economics.engine.electricity.analysis import analyse_electricity
from economics.engine.farm.analysis import compare_ventures
from economics.engine.farm.tariff import tariffs_of
from economics.engine.lifecycle.assets import Asset
from economics.engine.lifecycle.choices import Choice, Choices, LeftOut, PumpShare
from economics.engine.lifecycle.costs import compare_life_cycles
from economics.engine.ranking.analysis import rank
from economics.engine.systems.criteria import measure_systems, water_shares
from economics.engine.systems.priced_lines import CostLinePricer, PricedLine
from economics.engine.systems.results import Recommendation, SystemResult


def system_answers(site: SiteDescription, recommendation: Recommendation) -> Answers:
    """Run the financial analyses with a row for each system, the site's answer first.

    Nothing is simulated.
    """

    def choices() -> Choices:
        return system_choices(site, recommendation)

    analyses = {
        "farm": lambda part: compare_ventures(site, choices(), part),
        "tariff": lambda part: tariffs_of(choices(), part),
        "lifecycle": lambda part: compare_life_cycles(site, choices(), part),
        "electricity": lambda part: analyse_electricity(site, part),
        "ranking": lambda part: rank(measure_systems(site, recommendation), part),
    }
    return answer_each(site, analyses)


def without_unsuitable(found: Any) -> Any:
    """Remove the systems that miss the requirements, except the site's answer."""
    if hasattr(found, "ruled_out"):
        return replace(found, ruled_out=())
    if not hasattr(found, "left_out"):
        return found
    able = tuple(o for o in found.options if not o.reasons or o.name == found.site_answer)
    return replace(found, options=able, left_out=())


def system_choices(site: SiteDescription, recommendation: Recommendation) -> Choices:
    if site.money is None:
        return Choices((), ())
    first = recommendation.chosen or recommendation.best or recommendation.closest
    systems = sorted(recommendation.systems, key=lambda system: system.name != first)
    prices, rate = CostLinePricer(site), site.money.real_rate
    return Choices(
        tuple(_choice(system, prices, rate) for system in systems if system.costs),
        tuple(LeftOut(system.name, system.reasons) for system in systems if not system.costs),
        first,
    )


def _choice(system: SystemResult, prices: CostLinePricer, rate: float) -> Choice:
    assert system.costs is not None
    shares = water_shares(system)
    buyer = min(system.pumps, key=lambda pump: pump.owned).option
    return Choice(
        name=system.name,
        technology="+".join(system.technologies),
        pumps=tuple(
            PumpShare(
                pump.option,
                shares[pump.option],
                (pump.energy or 0) * (prices.option(pump).fuel_price or 0),
            )
            for pump in system.pumps
        ),
        costs=system.costs,
        assets=tuple(_asset(line, buyer, rate) for line in prices.lines(system)),
        water_m3=system.water_m3,
        unmet_percent=system.unmet_percent,
        unit_cost=system.unit_cost,
        reasons=system.reasons,
        is_system=True,
    )


def _asset(line: PricedLine, buyer: str, rate: float) -> Asset:
    """Turn a cost line into an asset, assigning the tank and pipe to `buyer`.

    `buyer` is the first pump that is bought.
    """
    cost, part, price = line.cost, line.component, line.new_price
    left = line.remaining_life_years
    if left is None:
        left = PLANNING_YEARS if cost.life_years is None else cost.life_years / 2
    return Asset(
        price=price,
        life_years=cost.life_years,
        salvage=salvage_value(price, part.salvage_percent, rate, cost.life_years) if part else 0,
        maintenance=cost.maintenance_cost,
        option=cost.option or buyer,
        technology=line.pump.technology if cost.option else None,
        remaining_years=left if cost.owned else None,
        is_repair=part is None,
        interest=float(rate),
    )
