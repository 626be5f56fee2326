"""The sizes in which pipes and tanks are sold, in the metric trade and in the United States."""

from typing import Literal

from common.engine.units import US_UNITS
from sizing.engine.hydraulics import PIPE_BORES_MM

TradeSizes = Literal["metric", "us"]

_PIPES_IN = (0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20)
# Model-estimated: moulded plastic up to 24 m³ or 10,000 gal, and lined steel above.
_TANKS_M3 = (
    *(0.25, 0.5, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24),
    *(30, 40, 50, 60, 75, 100, 125, 150, 200, 250),
)
_TANKS_GAL = (
    *(100, 200, 300, 500, 750, 1000, 1500, 2000, 2500, 3000, 4000, 5000, 6500, 8000, 10_000),
    *(12_000, 15_000, 20_000, 25_000, 30_000, 40_000, 50_000, 65_000),
)


def pipe_bores_mm(trade: TradeSizes | None) -> tuple[float, ...]:
    """Return the nominal pipe bores that are sold, in ascending order."""
    return _from_us(_PIPES_IN, "mm") if trade == "us" else tuple(map(float, PIPE_BORES_MM))


def tank_volumes_m3(trade: TradeSizes | None) -> tuple[float, ...]:
    """Return the volumes of single tanks that are sold, in ascending order."""
    return _from_us(_TANKS_GAL, "m3") if trade == "us" else tuple(map(float, _TANKS_M3))


def _from_us(sizes: tuple[float, ...], unit: str) -> tuple[float, ...]:
    return tuple(round(size * float(US_UNITS[unit].size), 9) for size in sizes)
