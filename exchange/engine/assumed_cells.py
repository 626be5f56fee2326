"""The column in which an export of sites states what is assumed, and how an import reads it."""

import math
from collections.abc import Mapping
from typing import Any

ASSUMED = "assumed_inputs"


def as_cell(values: Mapping[str, Any]) -> str | None:
    """Return assumed values as one cell, such as `people=300; water.static_level_m=30`.

    The keys are those of a site file, and the values are metric.
    """
    return "; ".join(f"{key}={_written(values[key])}" for key in sorted(values)) or None


def _written(value: Any) -> str:
    if isinstance(value, list):
        return " ".join(map(_written, value[:1] if len(set(value)) == 1 else value))
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return "nan" if value is None else str(value).lower()


def repeats_an_assumption(cell: str, key: str, value: Any) -> bool:
    """Return whether a row's value equals the value that its cell of assumptions states."""
    pairs = (pair.partition("=") for pair in cell.split(";"))
    stated = {name.strip(): text.strip() for name, _, text in pairs}.get(key, "")
    try:
        return math.isclose(float(stated), value, rel_tol=1e-9)
    except (ValueError, TypeError):
        return stated == value
