"""The alternatives that a financial analysis compares: single options or whole systems."""

from collections.abc import Sequence
from dataclasses import dataclass

from common.engine.messages import Message
from economics.engine.appraisal import OptionResult
from economics.engine.costs import Costs
from economics.engine.lifecycle.assets import Asset


@dataclass(frozen=True)
class LeftOut:
    """An option that an analysis excludes, with the reasons."""

    name: str
    reasons: tuple[Message, ...]


@dataclass(frozen=True)
class PumpShare:
    """One pump's share of a system's water, and its energy cost."""

    option: str
    water_share: float
    """The pump's share of the water delivered, from 0 to 1."""
    energy_cost: float


@dataclass(frozen=True)
class Choice:
    """One pump or a two-pump system, with its water and all its costs."""

    name: str
    technology: str
    """The pump's technology, or both for a two-pump system, as in `wind+diesel`."""
    pumps: tuple[PumpShare, ...]
    costs: Costs
    assets: tuple[Asset, ...]
    water_m3: float | None
    unmet_percent: float | None
    unit_cost: float | None
    reasons: tuple[Message, ...]
    is_system: bool = False

    @staticmethod
    def of_option(result: OptionResult, costs: Costs, assets: Sequence[Asset] = ()) -> "Choice":
        return Choice(
            name=result.name,
            technology=result.technology,
            pumps=(PumpShare(result.name, 1, costs.energy_cost),),
            costs=costs,
            assets=tuple(assets),
            water_m3=result.water_m3,
            unmet_percent=result.unmet_percent,
            unit_cost=result.unit_cost,
            reasons=result.reasons,
        )

    @property
    def main_pump(self) -> str:
        """Return the name of the option that delivers the most water."""
        return max(self.pumps, key=lambda pump: pump.water_share).option

    @property
    def shortfalls(self) -> tuple[Message, ...]:
        """Return the reasons that concern unmet demand. A costed system has no others."""
        return tuple(r for r in self.reasons if self.is_system or r.code == "shortfall")


@dataclass(frozen=True)
class Choices:
    """The alternatives of an analysis: those with costs, and those excluded."""

    costed: tuple[Choice, ...]
    left_out: tuple[LeftOut, ...]
    site_answer: str | None = None
    """The system that the site goes on with, or the closest. It comes first."""
