"""Speed and direction from the wind's eastward and northward components, u and v."""

import re
from dataclasses import replace
from functools import lru_cache

import numpy as np

from common.engine.arrays import Floats
from common.engine.messages import InputError, Message, gettext_noop, refusal
from sizing.engine.record import Kind, WindData
from sizing.readers import units
from sizing.readers.cells import UNREADABLE
from sizing.readers.headings import Formula, Heading, Role, heading, spelt_out
from sizing.readers.table import WindTable

_EASTWARD = re.compile(
    r"(?<![a-z])u(?=(?:wnd|wind|grd|as|comp|component)?(?![a-z]))|(?<=wind)u(?![a-z])"
    r"|eastward|zonal"
)
_NORTHWARD = {"u": "v", "eastward": "northward", "zonal": "meridional"}
_NOT_SURFACE_WIND = re.compile(r"hpa|\bmb\b|stress|current|water|stokes|flux|storm|shear")
_PRESSURE_LEVEL = re.compile(r"u ?([3-9]\d\d|2[1-9]\d|1000)\b(?! ?m\b(?!/))")
_LOWEST_M, _HIGHEST_M = 10, 200
"""In `u10` the number is a height. In `u1` it counts sensors, and in `u850` it is a pressure."""
_GAP_CODES = (99, 99.9, 99.99, 999, 999.9, 9999)
_DAY_S = 86_400


@lru_cache(maxsize=1024)
def northward_of(label: str) -> str | None:
    """Return the heading of the v component that would go with this heading of u."""
    northward, count = _EASTWARD.subn(lambda found: _NORTHWARD[found[0]], spelt_out(label[:200]))
    return northward if count else None


def with_components(table: WindTable, headings: list[Heading]) -> list[Heading]:
    """Replace each u heading by a speed, and its v heading by a direction.

    A speed or a direction that the file gives for that height is used instead.
    """
    places = {spelt_out(name): i for i, name in enumerate(table.names)}
    found = list(headings)
    for u, name in enumerate(table.names):
        v = places.get(northward_of(name) or "\n")
        if v is None or not _are_surface_wind(table, u, v):
            continue
        unit, rest = units.speed_unit(spelt_out(name))
        height_m = units.height_m(rest) or _bare_height_m(rest)
        stated = {
            other.role
            for i, other in enumerate(headings)
            if i not in (u, v) and (other.height_m in (None, height_m) or height_m is None)
        }
        both = {u: None, v: None}
        found[u], found[v] = Heading(name, Role.OTHER), Heading(table.names[v], Role.OTHER)
        if Role.SPEED not in stated:
            label = f"{name}, {table.names[v]}"
            found[u] = Heading(label, Role.SPEED, unit, height_m, formula=Formula(both, speed_of))
        if Role.DIRECTION not in stated:
            angle = Formula(both, direction_of)
            found[v] = replace(found[v], role=Role.DIRECTION, height_m=height_m, formula=angle)
    return found


def _are_surface_wind(table: WindTable, u: int, v: int) -> bool:
    text = spelt_out(table.names[u])
    if _NOT_SURFACE_WIND.search(text) or _PRESSURE_LEVEL.match(text):
        return False
    if heading(f"speed {_EASTWARD.sub('', text).replace('component', '')}").role is Role.NOT_MEAN:
        return False
    # A plain U is also the symbol for humidity, which is never negative.
    return text != "u" or any(cell[0] == "-" for cell in table.sampled(u) + table.sampled(v))


def _bare_height_m(text: str) -> float | None:
    found = re.fullmatch(r"u ?(\d+)n?\W*|(\d+) ?u\W*", text)
    height_m = float(found[1] or found[2]) if found else 0
    return height_m if _LOWEST_M <= height_m <= _HIGHEST_M else None


def speed_of(u: Floats, v: Floats) -> Floats:
    gap = np.isin(np.abs(u), _GAP_CODES) | np.isin(np.abs(v), _GAP_CODES)
    speed = np.where(gap, np.nan, np.hypot(u, v))
    return np.where((u == UNREADABLE) | (v == UNREADABLE), UNREADABLE, speed)


def direction_of(u: Floats, v: Floats) -> Floats:
    """Return the direction that the wind comes from. The components say where it goes."""
    return np.where(np.isfinite(speed_of(u, v)), np.degrees(np.arctan2(-u, -v)) % 360, np.nan)


def checked_for_means(record: WindData, headings: list[Heading]) -> WindData:
    """Note that speeds come from components, whose means underestimate the wind."""
    derived = {found.label for found in headings if found.formula and found.role is Role.SPEED}
    label = next((channel.label for channel in record.channels if channel.label in derived), None)
    if label is None:
        return record
    if record.kind is Kind.MONTHLY_MEANS:
        raise only_component_means(label)
    return with_component_notes(record)


def only_component_means(label: str) -> InputError:
    return refusal(
        "wind-component-means",
        gettext_noop(
            "“%(column)s” are monthly means of the wind components, which underestimate the wind "
            "speed. Use hourly values, or monthly means of the speed itself."
        ),
        column=label,
    )


def with_component_notes(record: WindData) -> WindData:
    text = gettext_noop("The speeds are calculated from the wind components u and v.")
    notes = [Message("wind-from-components", text)]
    if (record.step_s or 0) >= _DAY_S:
        text = gettext_noop(
            "If u and v are daily means, the speeds are too low. Hourly values are better."
        )
        notes.append(Message("wind-daily-components", text))
    return replace(record, notes=(*record.notes, *notes))
