"""A scenario's snapshots as a history that people can read."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache

from django.utils.translation import gettext as _

from common.engine.units import with_symbol
from common.text import quantities
from economics.engine.description import SiteDescription
from economics.engine.studies.keys import Path
from economics.systems.results import read_snapshot
from exchange.engine.differences import differences
from exchange.sites.input_words import Input, join_headings, title_of
from projects.models import Snapshot


@dataclass(frozen=True)
class Change:
    """One changed input, with its label and its values before and after."""

    label: str
    before: str
    after: str


def _label(site: SiteDescription, path: Path) -> str:
    if isinstance(path[-1], int):
        return title_of(site, path)
    return join_headings(title_of(site, path[:-1]), Input(site, path).label)


def _shown(site: SiteDescription, path: Path | None) -> str:
    """Format one side of a change with its own unit, since the unit may have changed too."""
    if path is None:
        return quantities.UNKNOWN
    if isinstance(path[-1], int):
        return _("Present")
    given = Input(site, path)
    return with_symbol(given.text, given.unit)


def changes_between(
    before: Snapshot, after: Snapshot, read: Callable[[Snapshot], SiteDescription] = read_snapshot
) -> list[Change]:
    old, new = read(before), read(after)
    return [
        Change(_label(new if now else old, now or was or ()), _shown(old, was), _shown(new, now))
        for was, now in differences(before.data, after.data)
    ]


@dataclass(frozen=True)
class Entry:
    """One snapshot in a scenario's history, with its changes from the previous snapshot."""

    snapshot: Snapshot
    changes: list[Change] | None
    """None for a scenario's first snapshot."""


def entries(snapshots: Iterable[Snapshot]) -> list[Entry]:
    """Return history entries for one scenario's consecutive snapshots, newest first."""
    if not (rows := list(snapshots)):
        return []
    earlier = rows[-1].scenario.snapshots.filter(pk__lt=rows[-1].pk).order_by("pk").last()
    read = cache(read_snapshot)
    return [
        Entry(row, changes_between(before, row, read) if before else None)
        for row, before in zip(rows, [*rows[1:], earlier], strict=True)
    ]
