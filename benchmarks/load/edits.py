"""What people type, and the check that the database holds just what they were told it does."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import reduce
from itertools import groupby
from typing import Any

from django.urls import reverse

from projects.models import Scenario, Site
from sizing.models import SiteWater, WindPumpDesign


@dataclass(frozen=True)
class Edit:
    """One field of one form. Its values start at `lowest`, and no two saves share one."""

    name: str
    route: str
    model: Any
    key: str
    lowest: float

    @property
    def path(self) -> list[str]:
        """Where a snapshot keeps it."""
        return [self.key] if self.model is Site else [self.model.TABLE, self.key]

    def url(self, site: Site) -> str:
        return reverse(self.route, args=[(site if self.model is Site else site.chosen).code])

    def field(self, key: str) -> str:
        return "-".join([*self.path[:-1], key])

    def stored(self, site: Site) -> Any:
        return Site.objects.get(pk=site.pk) if self.model is Site else self.model.of(site.chosen)

    def in_snapshot(self, data: dict[str, Any]) -> float | None:
        return reduce(dict.get, self.path, data)


EDITS = (
    Edit("Water form", "water", SiteWater, "head_loss_percent", 5),
    Edit("Wind pump form", "wind-pump", WindPumpDesign, "hub_height_m", 13),
    Edit("Place form", "site-edit", Site, "altitude_m", 500),
)


@dataclass(frozen=True)
class Save:
    site: Site
    edit: Edit
    user_id: int
    seen_version: int
    value: float
    acknowledged: bool
    """If not, its sender was told that somebody else had changed the row."""


def lost_writes(saves: Iterable[Save]) -> Iterator[str]:
    by_row = defaultdict(list)
    for save in saves:
        by_row[save.site, save.edit].append(save)
    for (site, edit), of_row in by_row.items():
        for fault in _faults(site, edit, of_row):
            yield f"{site}, {edit.key}: {fault}"


def _faults(site: Site, edit: Edit, saves: list[Save]) -> Iterator[str]:
    kept = sorted((s for s in saves if s.acknowledged), key=lambda save: save.seen_version)
    if not kept:
        yield "a save was refused, though nobody else had saved"
        return
    row, scenario = edit.stored(site), Scenario.objects.get(pk=site.chosen_id)
    seen = [save.seen_version for save in kept]
    if seen != list(range(min(save.seen_version for save in saves), row.version)):
        yield f"saves over versions {seen} were acknowledged, and the row is at {row.version}"
    if any(save.seen_version not in seen for save in saves):
        yield "a save was refused, though nobody else had saved over its version"
    ends = getattr(row, edit.key), edit.in_snapshot(scenario.result.snapshot.data)
    if set(ends) != {kept[-1].value}:
        yield f"the last save was {kept[-1].value}, but the row and its result have {ends}"
    snapshots = scenario.snapshots.order_by("pk")
    runs = groupby(snapshots, lambda snapshot: edit.in_snapshot(snapshot.data))
    _imported, *history = ((value, next(run).created_by_id) for value, run in runs)
    if history != (told := [(save.value, save.user_id) for save in kept]):
        yield f"the history has {history}, but the saves were {told}"
