"""The possible sizes of a pump, as rows of arrays."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from common.engine.arrays import Floats, Ints
from sizing.engine.catalogue import CatalogueEntry
from sizing.engine.description import LARGEST_TANK_DAYS
from sizing.engine.piston import CYLINDERS_MM
from sizing.engine.warnings import GROUND_CLEARANCE_M, LARGEST_ROTOR_M, SMALLEST_ROTOR_M


@dataclass(frozen=True)
class Market:
    """The sizes and makes that a search may choose from. Fixed sizes are exempt."""

    catalogue: tuple[CatalogueEntry, ...] = ()
    """The mills that can be bought. With any, all else is of sizes that are sold, too."""
    rotors_m: tuple[float, float] = (SMALLEST_ROTOR_M, LARGEST_ROTOR_M)
    cylinders_mm: tuple[float, float] = (CYLINDERS_MM[0], CYLINDERS_MM[-1])
    ground_clearance_m: float = GROUND_CLEARANCE_M
    most_mills: int = 6
    arrays_wp: tuple[float, float] = (50, 100_000)
    largest_tank_days: float = LARGEST_TANK_DAYS
    checks_whole_pump: bool = True
    """Without it, a cylinder need only fit the well, as in release 0.1.0."""
    keeps_faulty: bool = False
    """A stated mill that fails its checks is run all the same, to give its figures."""
    plain_works: bool = False
    """As in release 0.1.0: tanks have any size, and a pipe has one price and the stated loss."""
    rough: bool = False
    """Fewer sizes are tried, for a quicker answer that may be a little too dear."""
    sold_only: bool = False
    """It keeps to sizes that are sold even where the catalogue has no mill."""

    @property
    def sold_sizes(self) -> bool:
        """Return whether all equipment is limited to catalogue sizes."""
        return self.sold_only or bool(self.catalogue)


@dataclass(frozen=True, eq=False)
class Sizes:
    """Designs of one pump, as arrays of one length."""

    variant: Ints
    """Designs of one variant have the same flow from hour to hour, but for their scale."""
    family: Ints
    """Within a family and a count, a larger scale lifts at least as much in every hour."""
    count: Ints
    size: Floats
    """Of each one: its rotor's diameter, peak watts or rated kW."""
    scale: Floats

    @staticmethod
    def of(
        size: ArrayLike,
        scale: ArrayLike,
        count: ArrayLike = 1,
        variant: ArrayLike = 0,
        family: ArrayLike | None = None,
    ) -> "Sizes":
        """Build sizes from arguments that broadcast. Each variant is by default a family."""
        columns = np.broadcast_arrays(
            variant, variant if family is None else family, count, size, scale
        )
        variants, families, counts = (column.astype(np.int64).ravel() for column in columns[:3])
        sizes, scales = (column.astype(float).ravel() for column in columns[3:])
        return Sizes(variants, families, counts, sizes, scales)

    @staticmethod
    def joined(parts: Iterable["Sizes"]) -> "Sizes":
        rows = [vars(part).values() for part in (Sizes.of([], []), *parts)]
        return Sizes(*map(np.concatenate, zip(*rows, strict=True)))

    def __len__(self) -> int:
        return self.size.size

    def __getitem__(self, which: slice | np.ndarray | list[int]) -> "Sizes":
        return Sizes(*(column[which] for column in vars(self).values()))


@cache
def ladder(low: float, high: float, step_percent: float, decimals: int) -> Floats:
    """Return ascending sizes from `low` to `high`, on steps that don't depend on the ends."""
    ratio = math.log1p(step_percent / 100)
    rungs = np.arange(math.ceil(math.log(low) / ratio), math.floor(math.log(high) / ratio) + 1)
    sizes = np.exp(ratio * rungs).round(decimals)
    return np.unique([low, *sizes[(sizes > low) & (sizes < high)], high])
