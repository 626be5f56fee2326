"""What must be bought for a system: everything that the site does not already own."""

from dataclasses import dataclass

from economics.engine.description import SiteDescription
from economics.engine.pipe_length import laid_pipe_m
from economics.engine.systems.equipment import Equipment
from economics.engine.systems.plans import OwnedWorks
from economics.engine.systems.results import SystemPump, SystemResult

SIZES = ("rotor_diameter_m", "mill_count", "peak_wp", "rated_kw", "count", "tank_m3")
"""The sizes that a bid may state, by its keys."""


@dataclass(frozen=True)
class Purchase:
    """The pumps, tank and pipe that must be bought for a system."""

    system: SystemResult
    owned_pipe_m: float
    pipe_length_m: float
    """The length of pipe to buy, in addition to any owned pipe."""

    @staticmethod
    def of(site: SiteDescription, system: SystemResult) -> "Purchase":
        owners = [Equipment.of(site, option) for option in site.option if option.owned]
        owned_m = OwnedWorks.of(site, owners).pipe.size
        pipe_m = laid_pipe_m(site, [each for each in site.option if each.name in system.options])
        return Purchase(system, owned_m, max(0.0, pipe_m - owned_m))

    @property
    def pumps(self) -> list[SystemPump]:
        return [pump for pump in self.system.pumps if not pump.owned]

    @property
    def technologies(self) -> list[str]:
        return [pump.technology for pump in self.pumps]

    @property
    def tank_m3(self) -> float:
        """Return the tank volume to buy in addition to the owned tank."""
        return max(0.0, round((self.system.tank_m3 or 0) - self.system.owned_tank_m3, 6))

    @property
    def is_empty(self) -> bool:
        return not (self.pumps or self.tank_m3 or self.pipe_length_m)

    @property
    def keeps_anything(self) -> bool:
        owned_pumps = len(self.system.pumps) - len(self.pumps)
        return bool(owned_pumps or self.system.owned_tank_m3 or self.owned_pipe_m)

    @property
    def sizes(self) -> dict[str, float]:
        sizes = {key: size for pump in self.pumps for key, size in sizes_of(pump).items()}
        return sizes | ({"tank_m3": self.tank_m3} if self.tank_m3 else {})

    @property
    def guaranteed(self) -> list[SystemPump]:
        """Return the pumps whose output a bidder must guarantee, which exclude a back-up."""
        return [pump for pump in self.pumps if pump.flow_m3_per_hour is None] or self.pumps


def sizes_of(pump: SystemPump) -> dict[str, float]:
    """Return a pump's sizes under the keys that a bid uses."""
    if pump.rotor_diameter_m:
        return {"rotor_diameter_m": pump.rotor_diameter_m, "mill_count": pump.count}
    if pump.peak_wp:
        return {"peak_wp": pump.peak_wp}
    return {"rated_kw": pump.rated_kw} if pump.rated_kw else {"count": pump.count}
