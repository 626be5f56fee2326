"""Steps that several statistics share."""

import numpy as np

from common.engine.arrays import Flags, Floats, Ints


def means_by(keys: Ints, values: Floats) -> tuple[Ints, Floats]:
    """Return the keys that have valid values, in ascending order, and the mean for each."""
    valid = ~np.isnan(values)
    unique, index = np.unique(keys[valid], return_inverse=True)
    return unique, np.bincount(index, values[valid]) / np.bincount(index)


def runs(continues: Flags) -> tuple[Ints, Ints]:
    """The first and last index of each run. `continues[i]` joins item i + 1 to item i."""
    breaks = np.flatnonzero(~continues)
    return np.append(0, breaks + 1), np.append(breaks, continues.size)
