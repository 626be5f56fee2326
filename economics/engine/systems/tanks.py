"""The tanks that a search tries."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from common.engine.arrays import Floats
from sizing.engine.description import PhysicalSite
from sizing.engine.kinds.sizes import Market, ladder
from sizing.engine.trade_sizes import tank_volumes_m3

_ROUNDING = 1e-9
# In days of the highest demand. Each has the round figures that a least storage is likely to be.
FINE_DAYS = np.union1d(ladder(0.02, 365, 1.5, 4), [0.25, 0.5, 1, 1.5, 2, 3, 4, 5, 7, 10, 14])
# Under a strict target the tank must outlast a calm, so a step too far is paid for in full.
SINGLE_DAYS = np.union1d(
    ladder(0.8, 8, 4, 2),
    [
        *(0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.65, 0.7, 0.75),
        *(
            1,
            1.5,
            2,
            3,
            4,
            5,
            7,
            8.5,
            9,
            10,
            11,
            12,
            13,
            14,
            16,
            18,
            20,
            23,
            26,
            30,
            40,
            50,
            70,
            90,
        ),
    ],
)
PAIR_DAYS = np.array(
    [
        *(0.1, 0.2, 0.3, 0.4, 0.5, 0.57, 0.65, 0.75, 0.87, 1, 1.15, 1.3, 1.5, 1.75, 2, 2.3, 2.6),
        *(3, 3.5, 4, 5, 6, 7, 8.5, 10, 14, 20, 30, 50),
    ]
)
BACK_UP_DAYS = np.array([0.15, 0.3, 0.5, 0.6, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 7, 10, 15])


@dataclass(frozen=True)
class TankRange:
    """A system's possible tank sizes: one of `held_m3`, or from `least_m3` to `most_m3`."""

    held_m3: tuple[float, ...] | None
    least_m3: float
    most_m3: float
    day_m3: float
    owned_m3: float = 0
    sold_m3: tuple[float, ...] = ()
    """With any, what is added to the owned storage is tanks of one of these sizes."""

    def on(self, days: Floats) -> Floats:
        """Return the tank volumes to try for these days of storage, ascending and rounded."""
        if self.held_m3 is not None:
            return np.array(self.held_m3, dtype=float)
        volumes = rounded_up(days * self.day_m3)
        between = volumes[(volumes > self.least_m3) & (volumes < self.most_m3)]
        free_m3 = np.unique([self.least_m3, *between, max(self.most_m3, self.least_m3)])
        return self._sold(free_m3, days.max(initial=0) * self.day_m3) if self.sold_m3 else free_m3

    def _sold(self, free_m3: Floats, largest_m3: float) -> Floats:
        """Round each volume up to catalogue sizes, and add every single tank in range."""
        singles_m3 = self.owned_m3 + np.array(self.sold_m3)
        wanted = (singles_m3 >= free_m3[0]) & (singles_m3 <= min(largest_m3, free_m3[-1]))
        added_m3 = np.append(free_m3, singles_m3[wanted]) - self.owned_m3
        counts, sizes_m3 = tank_count(added_m3, self.sold_m3), np.array(self.sold_m3)
        each_m3 = sizes_m3[sizes_m3.searchsorted(added_m3 / counts * (1 - _ROUNDING))]
        return np.unique(self.owned_m3 + (added_m3 > 0) * counts * each_m3)


def sold_tanks_m3(site: PhysicalSite, market: Market) -> tuple[float, ...]:
    """Return the catalogue's tank sizes, or none if any size is possible.

    A tank that is dug for irrigation can have any size.
    """
    sold = market.sold_sizes and not market.plain_works and site.use != "irrigation"
    return tank_volumes_m3(site.water.trade_sizes) if sold else ()


def tank_count(added_m3: Any, sold_m3: tuple[float, ...]) -> Any:
    """Return the fewest tanks, at least one, for a volume or an array of volumes."""
    if not sold_m3:
        return 1
    count = np.maximum(np.ceil(added_m3 / sold_m3[-1] * (1 - _ROUNDING / 2)), 1)
    return count if np.ndim(count) else int(count)


def rounded_up(volumes_m3: Floats) -> Floats:
    """Round volumes up to three significant digits, or to whole numbers if larger."""
    scale = 10.0 ** np.maximum(2 - np.floor(np.log10(np.maximum(volumes_m3, 1e-9))), 0)
    return np.asarray(np.ceil((volumes_m3 * scale).round(9)) / scale)
