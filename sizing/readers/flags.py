"""Readings that a file marks as doubtful, which count as missing."""

import math
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from common.engine.arrays import Floats
from common.engine.messages import gettext_noop
from sizing.readers.cells import UNREADABLE, reading
from sizing.readers.document import Document

FLAGGED = math.inf
"""Stands for a doubtful reading until it has been counted."""

_NUMBER = r"-?\d+(?:[.,]\d+)?"
_WITH_MARK = re.compile(rf"{_NUMBER} ?(?:[a-zA-Z]|[*?!#]{{1,3}})|\*{_NUMBER}")


def reading_or_flagged(text: str) -> float:
    """Like `cells.reading`, but a number with a mark, such as `17s` or `4.5*`, is `FLAGGED`."""
    value = reading(text)
    return FLAGGED if value == UNREADABLE and _WITH_MARK.fullmatch(text.strip()) else value


def unreadable(values: Floats) -> NDArray[np.bool_]:
    """Flag the cells that are not numbers.

    A mark that is on most numbers is not a quality flag, and may be a unit.
    """
    if np.count_nonzero(values == FLAGGED) > np.count_nonzero(np.isfinite(values)):
        return np.isinf(values)
    return np.isneginf(values)


def without_flagged(document: Document, values: Floats, lines: NDArray[Any], label: str) -> Floats:
    flagged = values == FLAGGED
    if not flagged.any():
        return values
    document.note(
        "wind-flagged",
        gettext_noop(
            "Speeds that are flagged as doubtful in “%(column)s” are treated as missing: "
            "%(count)s in total, the first on line %(line)s."
        ),
        column=label,
        count=int(flagged.sum()),
        line=int(lines[flagged].min()) + 1,
    )
    return np.where(flagged, np.nan, values)
