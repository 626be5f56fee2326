"""A record's wind rose as a site's `siting.rose_percent`."""

from typing import Any

import numpy as np

from sizing.engine.siting import SECTORS

_CLASS_SPEEDS_M_S = (2.0, 4.5, 8.0)
"""What stands for each of a rose's three classes of speed. Model-estimated."""


def rose_percent(rose: dict[str, Any] | None) -> list[float] | None:
    """Return each sector's share of the wind run, or of the time if speeds are unknown."""
    if rose is None:
        return None
    rows = np.array(rose["percent"])
    shares = rows[0] if len(rows) == 1 else np.array(_CLASS_SPEEDS_M_S) @ rows
    # A file may have another number of sectors, so each is spread over its tenths of a degree.
    bearings_deg = (np.arange(3600) + 0.5) / 10 - 180 / SECTORS
    own = np.rint((bearings_deg - rose["sectors_deg"][0]) * shares.size / 360).astype(int)
    sums = shares[own % shares.size].reshape(SECTORS, -1).sum(axis=1)
    return list((100 * sums / sums.sum()).round(1).tolist()) if sums.any() else None
