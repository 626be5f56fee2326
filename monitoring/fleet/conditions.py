"""The conditions of stored pumps, cached so that a logbook is read again only when it changes."""

import hashlib
import math
import time
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter
from typing import Any

from django.db import IntegrityError, transaction
from django.db.models import Count, F, Max, QuerySet, Sum
from django.utils.translation import pgettext_lazy
from pydantic import TypeAdapter

from common.storage.write_lock import unless_locked
from economics.engine import ENGINE_VERSION
from economics.systems.results import read_snapshot
from monitoring.engine.condition import RULES_VERSION, Condition, Review, State, review
from monitoring.engine.description import COST_ITEMS
from monitoring.engine.history import History
from monitoring.engine.supply import MonthlyClimate
from monitoring.models import Happening, InstalledPump, Reading
from monitoring.models.reviews import StoredReview
from projects.models import Site, Snapshot

PAGE_SECONDS = 10
"""That one request may spend on the changed logbooks of a whole fleet."""
STATE_NAMES = {
    State.STOPPED: pgettext_lazy("state of a pump", "Stopped"),
    State.DRY: pgettext_lazy("state of a pump", "Dry well"),
    State.FURLED: pgettext_lazy("state of a pump", "Furled"),
    State.FAILING: pgettext_lazy("state of a pump", "Failing"),
    State.UNHEARD: pgettext_lazy("state of a pump", "No recent reading"),
    State.UNJUDGED: pgettext_lazy("state of a pump", "Not yet assessed"),
    State.WORKING: pgettext_lazy("state of a pump", "Working"),
}
_REVIEW = TypeAdapter(Review)


@dataclass(frozen=True)
class JudgedPump:
    """An installed pump with its present condition."""

    pump: InstalledPump
    condition: Condition

    @property
    def state_name(self) -> Any:
        return STATE_NAMES[self.condition.state]

    @property
    def people_without_water(self) -> int | None:
        return self.condition.people_without_water(self.pump.site.people)


def judged(
    pumps: QuerySet[InstalledPump], seconds: float = math.inf
) -> tuple[list[JudgedPump], int]:
    """Assess the pumps in service, and return them with the number that there was no time for."""
    in_service = pumps.filter(site__status=Site.Status.INSTALLED)
    rows: list[Any] = list(
        in_service.select_related("site").annotate(
            predicted=F("prediction__snapshot"), present=F("site__chosen__result__snapshot")
        )
    )
    digests = _digests(in_service, rows)
    stored = StoredReview.objects.filter(pump__in=in_service).values_list("pump", "digest", "data")
    reviews = {
        pk: _REVIEW.validate_python(data)
        for pk, digest, data in stored
        if digests.get(pk) == digest
    }
    if changed := [pump for pump in rows if pump.pk not in reviews]:
        fresh = dict(_reviews(changed, time.monotonic() + seconds))
        _store(fresh, digests)
        reviews |= fresh
    found = [
        JudgedPump(pump, reviews[pump.pk].on(pump.clock().date(), pump.built))
        for pump in rows
        if pump.pk in reviews
    ]
    return found, len(rows) - len(found)


def judged_pump(pump: InstalledPump) -> JudgedPump | None:
    """Return a pump with its condition, or None if it is not in service."""
    return next(iter(judged(InstalledPump.objects.filter(pk=pump.pk))[0]), None)


def by_urgency(fleet: Sequence[JudgedPump]) -> list[JudgedPump]:
    """Sort pumps by urgency. A site with no number of people counts as the fleet's median."""
    known = sorted(each.pump.site.people for each in fleet if each.pump.site.people)
    usual = known[len(known) // 2] if known else 1

    def order(each: JudgedPump) -> tuple[Any, ...]:
        site = each.pump.site
        urgency = each.condition.urgency(usual if site.people is None else site.people)
        return urgency, site.name, site.pk

    return sorted(fleet, key=order)


def _digests(pumps: QuerySet[InstalledPump], rows: Sequence[Any]) -> dict[int, str]:
    """Return a digest for each pump that changes whenever its logbook or its inputs change.

    Every change to an entry raises its version, or adds or removes its key.
    """
    totals = defaultdict(list)
    for model in (Reading, Happening):
        entries = model.objects.filter(pump__in=pumps, deleted_at=None).order_by()
        sums = Count("pk"), Sum("pk"), Sum("version"), Max("at")
        for pk, *total in entries.values_list("pump").annotate(*sums):
            totals[pk].append((model.__name__, total))

    def digest(pump: Any) -> str:
        inputs = pump.as_table(), pump.predicted, pump.present, totals[pump.pk]
        return hashlib.sha256(repr((RULES_VERSION, ENGINE_VERSION, inputs)).encode()).hexdigest()

    return {pump.pk: digest(pump) for pump in rows}


def _entries(model: type[Reading | Happening], pks: Collection[int]) -> Iterator[tuple[int, Any]]:
    """Yield each logbook's entries of one kind by key, without making model instances."""
    keys = [key for key in model.stored_keys() if key not in COST_ITEMS]
    rows = model.objects.filter(pump__in=pks, deleted_at=None).order_by("pump", "at", "pk")
    part: Any = model.PART
    blank = part.model_construct()
    for pk, logbook in groupby(rows.values_list("pump", *keys).iterator(), itemgetter(0)):
        tables = ({k: v for k, v in zip(keys, row[1:], strict=True) if v != ""} for row in logbook)
        yield (
            pk,
            [blank.model_copy(update=t | {"at": t["at"].replace(tzinfo=None)}) for t in tables],
        )


def _reviews(pumps: Sequence[Any], deadline: float) -> Iterator[tuple[int, Review]]:
    """Yield reviews of the pumps until the deadline, and always at least one."""
    waiting = {pump.pk: pump for pump in pumps}
    events = dict(_entries(Happening, list(waiting)))
    wanted = {pk for pump in pumps for pk in (pump.predicted, pump.present) if pk}
    snapshots = Snapshot.objects.only("data").order_by().in_bulk(wanted)

    def logbooks() -> Iterator[tuple[Any, list[Any]]]:
        for pk, readings in _entries(Reading, list(waiting)):
            yield waiting.pop(pk), readings
        yield from ((pump, []) for pump in waiting.values())

    for pump, readings in logbooks():
        history = History(pump.built, readings, events.get(pump.pk, []), pump.clock())
        climate = MonthlyClimate()
        for pk in dict.fromkeys(filter(snapshots.get, (pump.predicted, pump.present))):
            climate = climate.completed_by(
                MonthlyClimate.of(read_snapshot(snapshots[pk]), history.built)
            )
        yield pump.pk, review(history, climate)
        if time.monotonic() > deadline:
            return


def _store(reviews: dict[int, Review], digests: dict[int, str]) -> None:
    rows = [
        StoredReview(pump_id=pk, digest=digests[pk], data=_REVIEW.dump_python(each, mode="json"))
        for pk, each in sorted(reviews.items())
    ]
    # A pump may have been deleted meanwhile.
    with unless_locked(), suppress(IntegrityError), transaction.atomic():
        StoredReview.objects.bulk_create(
            rows, update_conflicts=True, unique_fields=["pump"], update_fields=["digest", "data"]
        )
