"""The systems that a site's options can form, each with one tank and one pipe."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from economics.engine.description import Component, SiteDescription
from economics.engine.pipe_length import laid_pipe_m
from economics.engine.systems.equipment import Equipment, TankOffer
from sizing.engine.kinds import KINDS

JOINER = " + "


@dataclass(frozen=True)
class OwnedPart:
    """An existing tank of `size` m³ or pipe of `size` m."""

    size: float = 0
    repair_cost: float | None = None
    remaining_life_years: float | None = None
    components: tuple[Component, ...] | None = None
    """The owned pump's prices for replacing it. With None, each system's own rate counts."""


@dataclass(frozen=True)
class OwnedWorks:
    """The site's existing tank and pipe."""

    tank: OwnedPart
    pipe: OwnedPart

    @staticmethod
    def of(site: SiteDescription, equipment: Sequence[Equipment]) -> "OwnedWorks":
        """Find the existing tank and pipe in `[owned]`, or else from an owned pump.

        An owned pump is assumed to have its pipe, and any tank whose size is stated.
        """
        given, owners = site.owned, [each for each in equipment if each.option.owned]
        offer = max((each.tank for each in owners), key=lambda t: t.size_m3 or 0, default=None)
        tank_m3 = (offer and offer.size_m3) if given.tank_m3 is None else given.tank_m3
        pipe_m = given.pipe_length_m
        if pipe_m is None and owners:
            pipe_m = laid_pipe_m(site, [each.option for each in owners])
        return OwnedWorks(
            OwnedPart(
                tank_m3 or 0,
                given.tank_repair_cost,
                given.tank_remaining_life_years,
                offer.components if offer and offer.size_m3 else None,
            ),
            OwnedPart(
                pipe_m or 0,
                given.pipe_repair_cost,
                given.pipe_remaining_life_years,
                next((each.pipe for each in owners if each.pipe), None),
            ),
        )


@dataclass(frozen=True)
class TankSupply:
    """One source of a system's storage: components that price what is added to it."""

    components: tuple[Component, ...]
    totals_m3: tuple[float, ...] | None
    """None for any size from the owned tank's up."""


@dataclass(frozen=True)
class UnsizedSystem:
    """A system before it is sized: its pumps' equipment, and the existing tank and pipe."""

    equipment: tuple[Equipment, ...]
    owned: OwnedWorks
    as_it_stands: bool = False
    """No tank is added."""

    @property
    def name(self) -> str:
        return JOINER.join(each.name for each in self.equipment)

    @property
    def pipe_m(self) -> float:
        """Return the length that the pipe's unit rate applies to, including owned pipe."""
        return laid_pipe_m(self.equipment[0].site, [each.option for each in self.equipment])

    @property
    def tank_supplies(self) -> list[TankSupply]:
        return [self._supply(each.tank, each.option.owned) for each in self.equipment]

    def _supply(self, offer: TankOffer, owned: bool) -> TankSupply:
        have_m3, size_m3 = self.owned.tank.size, offer.size_m3
        if size_m3 is None or (owned and offer.by_rate and size_m3):
            return TankSupply(offer.components, None)
        if owned or not size_m3:
            return TankSupply((), (have_m3,))
        if offer.by_rate:
            return TankSupply(offer.components, (max(have_m3, size_m3),))
        without = (have_m3,) if have_m3 and offer.components else ()
        return TankSupply(offer.components, (*without, have_m3 + size_m3))

    @property
    def held_tanks_m3(self) -> tuple[float, ...] | None:
        """Return the fixed tank sizes, or None if the search chooses the size.

        A size that is stated for either pump applies to a two-pump system.
        """
        if self.as_it_stands:
            return (self.owned.tank.size,)
        supplies = list(zip(self.equipment, self.tank_supplies, strict=True))
        stated = [s for each, s in supplies if each.tank.size_m3 and not each.option.owned]
        offered = stated or [supply for _, supply in supplies]
        if any(supply.totals_m3 is None for supply in offered):
            return None
        return tuple(sorted({total for supply in offered for total in supply.totals_m3 or ()}))


def in_order(equipment: Sequence[Equipment]) -> tuple[Equipment, ...]:
    return tuple(sorted(equipment, key=lambda each: KINDS.index(each.kind)))


def mixes(usable: Sequence[Equipment]) -> Iterator[tuple[Equipment, ...]]:
    """Yield each single pump, and each weather-driven pump with another technology."""
    yield from ((each,) for each in usable)
    for first, second in itertools.combinations(in_order(usable), 2):
        if first.weather_driven and first.option.technology != second.option.technology:
            yield first, second
