"""Reduction of a register's rows to one row for each site, with notes on doubtful coordinates."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from common.engine.distances import Point, close_groups, distance_km
from common.engine.messages import Message, gettext_noop
from common.engine.spelling import plain_reference
from exchange.engine.register_columns import PROVIDER, REGION, REPORTED_TECHNOLOGY
from exchange.engine.site_rows import SiteRow
from exchange.engine.water_points import condition_of, unpumped_kind

WPDX_CREDIT = "Water Point Data Exchange", "CC BY 4.0"
REVISIT_KM = 1.0
"""Rows further apart than this are two places, whatever their reference. Model-estimated."""
_MOST_NAMED = 5
_COORDINATES = ("latitude_deg", "longitude_deg")

_NO_FIX = gettext_noop(
    "Rows with the coordinates 0, 0: %(count)s (%(rows)s). That point is in the sea, and usually "
    "means that the GPS had no signal, so these coordinates are left out."
)
_REVISITS = gettext_noop(
    "Rows that record an earlier visit to a water point in this file: %(count)s. Each point is "
    "imported once, with the data of its last visit."
)
_ODD_CONDITIONS = gettext_noop(
    "Rows whose condition was not recognised, and is imported as unknown: %(count)s (%(typed)s). "
    "Write yes, partly or no."
)


def listed(names: Sequence[Any]) -> str:
    """Return the first few names as text for a note."""
    return ", ".join(map(str, names[:_MOST_NAMED])) + ("…" if len(names) > _MOST_NAMED else "")


def point_of(values: Mapping[str, Any]) -> Point | None:
    latitude, longitude = map(values.get, _COORDINATES)
    return None if latitude is None or longitude is None else (latitude, longitude)


def as_water_points(
    rows: list[SiteRow], is_wpdx: bool, credit: str
) -> tuple[list[SiteRow], list[Message]]:
    """Return one row for each water point, with notes on the rows that were set aside.

    `credit` is the attribution for every row.
    """
    notes = [*_without_null_fixes(rows), *_with_conditions_read(rows)]
    for row in rows:
        _complete(row.cells, is_wpdx, credit)
    latest = _latest_visits(rows, is_wpdx)
    if earlier := len(rows) - len(latest):
        notes.append(Message("repeat-visits", _REVISITS, {"count": earlier}))
    return latest, notes


def _without_null_fixes(rows: list[SiteRow]) -> Iterator[Message]:
    found = [row for row in rows if point_of(row.cells) == (0, 0)]
    for row in found:
        for key in (*_COORDINATES, "altitude_m"):
            if row.cells.get(key) == 0:
                del row.cells[key]
    if found:
        lines = listed([row.line for row in found])
        yield Message("no-fix", _NO_FIX, {"count": len(found), "rows": lines})


def _with_conditions_read(rows: list[SiteRow]) -> Iterator[Message]:
    odd = []
    for row in (row for row in rows if "works" in row.cells):
        condition = condition_of(row.cells["works"])
        odd += [row.cells["works"][:40]] if condition is None else []
        row.cells["works"] = condition or ""
    if odd:
        typed = listed(list(dict.fromkeys(odd)))
        yield Message("odd-conditions", _ODD_CONDITIONS, {"count": len(odd), "typed": typed})


def _complete(cells: dict[str, Any], is_wpdx: bool, credit: str) -> None:
    """Fill in a row's missing facts from the columns that can substitute for them."""
    if region := cells.get(REGION):
        cells.setdefault("district", region)
    if reported := cells.get(REPORTED_TECHNOLOGY):
        # WPdx's own classes say "Tapstand" for a gravity scheme.
        if unpumped_kind("", reported):
            cells["present_technology"] = reported
        cells.setdefault("present_technology", reported)
    if is_wpdx and not credit:
        publisher, licence = WPDX_CREDIT
        credit = ", ".join(filter(None, (publisher, cells.get(PROVIDER, "")[:200], licence)))
    if credit:
        cells.setdefault("credit", credit)


def _latest_visits(rows: list[SiteRow], is_wpdx: bool) -> list[SiteRow]:
    """Keep only the latest visit to each water point.

    Rows that share a reference but are not clearly repeat visits are kept, to be reported as
    errors.
    """
    visits = defaultdict(list)
    for row in rows:
        if row.reference and not row.problems:
            visits[plain_reference(row.reference)].append(row)
    earlier: set[int] = set()
    for group in (group for group in visits.values() if len(group) > 1):
        days = [row.cells.get("seen_on", "") for row in group]
        points = [point for row in group if (point := point_of(row.cells))]
        dated = is_wpdx or (all(days) and days.count(max(days)) == 1)
        if dated and not (points and distance_km(points[0], points).max() > REVISIT_KM):
            *before, last = sorted(group, key=lambda row: row.cells.get("seen_on", ""))
            for row in reversed(before):
                # An old visit still knows the depth, but not whether the pump works now.
                last.cells = {k: v for k, v in row.cells.items() if k != "works"} | last.cells
                earlier.add(row.line)
    return [row for row in rows if row.line not in earlier]


@dataclass(frozen=True)
class LocatedSite:
    """The position of an existing site, or of a row that would add a site."""

    name: str
    point: Point
    seen_on: str = ""
    line: int | None = None
    """None for a site that the project has."""


def near_duplicates(places: Sequence[LocatedSite]) -> list[list[LocatedSite]]:
    """Return the groups of nearby places that include a new row and may be one water point.

    Each group starts with the place to keep: an existing site, or else the last visited row.
    """
    ordered = sorted(places, key=lambda place: (not place.line, place.seen_on), reverse=True)
    groups = ([ordered[i] for i in group] for group in close_groups([p.point for p in ordered]))
    return sorted((g for g in groups if g[-1].line), key=lambda group: group[-1].line or 0)
