"""Every change to an installation or its logbook, whether from a page, a file or the API."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Any

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from common.engine import limits
from common.engine.messages import InputError, Problem, gettext_noop, refusal
from monitoring.engine import description as parts
from monitoring.engine import questions
from monitoring.engine.counters import Doubt
from monitoring.engine.history import History
from monitoring.engine.periods import HOUR
from monitoring.fleet.conditions import judged_pump
from monitoring.logbooks import timing
from monitoring.models import Correction, Entry, Happening, InstalledPump, Reading
from projects.models import Result, Site, User
from projects.models.activity import Event
from projects.sites.events import site_events

_STARTED_BY = {end: start for start, end in parts.ENDED_BY.items()}
_OPEN_WHEN_RETIRED = ("operation", "note")
"""A retired pump may still cost something, as when it is taken down."""


class DoubtfulEntries(InputError):
    """The error for entries that look wrong, but that are saved if the sender insists."""

    def __init__(self, doubts: list[Doubt]) -> None:
        super().__init__(*(Problem(doubt.message, (doubt.key,)) for doubt in doubts))
        self.doubts = doubts


@transaction.atomic
def set_status(site: Site, status: str, user: User | None) -> None:
    if Site.objects.filter(pk=site.pk).exclude(status=status).update(status=status):
        retired_at = timezone.now() if status == Site.Status.RETIRED else None
        InstalledPump.objects.filter(site=site).update(retired_at=retired_at)
        before, site.status = {"status": None}, status
        Event.objects.bulk_create(site_events(site, before, user))


@transaction.atomic
def install(
    site: Site, built: parts.Built, prediction: Result | None, user: User | None
) -> InstalledPump:
    Site.objects.select_for_update().get(pk=site.pk)
    if InstalledPump.objects.filter(site=site).exists():
        raise refusal(
            "installed", gettext_noop("An installation is already recorded for this site.")
        )
    check_installed_on(InstalledPump(site=site), built.installed_on)
    values = InstalledPump.values_from(built) | {"installed_on": built.installed_on}
    pump = InstalledPump.objects.create(site=site, prediction=prediction, **values)
    set_status(site, Site.Status.INSTALLED, user)
    return pump


def check_installed_on(pump: InstalledPump, day: datetime.date) -> None:
    if day > timing.latest_time(pump).date():
        text = gettext_noop("This date is in the future. Record the pump after it is installed.")
        raise refusal("future", text, "installed_on")


def lock(pump: InstalledPump) -> None:
    """Lock the logbook against other writers, and reload its time zone and status."""
    held = InstalledPump.objects.select_for_update().get(pk=pump.pk)
    pump.retired_at, pump.phone_offset_hours = held.retired_at, held.phone_offset_hours
    pump.site.status = Site.objects.values_list("status", flat=True).get(pk=pump.site_id)
    # Judged after each change, it needn't be when the whole fleet is listed.
    transaction.on_commit(lambda: judged_pump(pump), robust=True)


def check_room(rows: Any, more: int) -> None:
    if rows.count() + more > limits.LOGBOOK_ENTRIES:
        text = gettext_noop("A logbook may contain at most %(limit)s entries of this kind.")
        raise refusal("logbook-full", text, limit=limits.LOGBOOK_ENTRIES)


def _check_entries(
    pump: InstalledPump,
    entries: Sequence[parts.Reading | parts.Happening],
    replacing: Entry | None,
) -> list[Doubt]:
    """Run the checks that readings and events share. A correction may keep its old time."""
    built, retired, doubts = pump.built, timing.retirement(pump), []
    for entry in entries:
        if problems := questions.misfits(entry, built, stored=replacing is not None):
            raise InputError(*problems)
        if replacing and replacing.part.at == entry.at:
            continue
        message = timing.why_time_is_invalid(pump, entry.at, entry.utc_offset_hours)
        if not message and getattr(entry, "kind", None) not in _OPEN_WHEN_RETIRED:
            message = timing.after_retirement(pump, retired, entry.at, entry.utc_offset_hours)
        if message and message.code == timing.MAYBE_RETIRED:
            doubts.append(Doubt(entry.at, "at", message))
        elif message:
            raise InputError(Problem(message, ("at",)))
    return doubts


def _check_happening(
    pump: InstalledPump, happening: parts.Happening, insist: bool, replacing: Entry | None = None
) -> None:
    doubts = _check_entries(pump, [happening], replacing)
    # A stop that is given its hours is over, and no repair would end it.
    latest = timing.latest_time(pump, happening.utc_offset_hours)
    if happening.stopped_hours and happening.at + happening.stopped_hours * HOUR > latest:
        text = gettext_noop(
            "This downtime would end in the future. Leave the field empty while the pump is still "
            "stopped."
        )
        raise refusal("future", text, "stopped_hours")
    placing = {"at", "kind", "technology"}
    unmoved = replacing and all(
        getattr(replacing.part, k) == getattr(happening, k) for k in placing
    )
    if happening.kind == "repair" and not unmoved:
        others = pump.happenings.alive().exclude(pk=replacing.pk if replacing else None)
        history = History(pump.built, (), [row.part for row in others], pump.clock())
        doubts += filter(None, [questions.repair_doubt(history, happening)])
    if doubts and not insist:
        raise DoubtfulEntries(doubts)


def _check_not_logged(pump: InstalledPump, happening: parts.Happening) -> None:
    """Refuse a duplicate event, which a poor connection can cause and which doubles its costs."""
    values = Happening.values_from(happening)
    del values["utc_offset_hours"]
    if pump.happenings.alive().filter(**values).exists():
        raise refusal("same-entry", gettext_noop("This entry is already in the logbook."), "at")


def _check_readings(
    pump: InstalledPump, new: Sequence[parts.Reading], insist: bool, replacing: Entry | None = None
) -> None:
    doubts = _check_entries(pump, new, replacing)
    stored = {row.pk: row.part for row in pump.readings.alive()}
    others = [part for pk, part in stored.items() if not replacing or pk != replacing.pk]
    taken = {(reading.at, reading.short_test) for reading in others}
    for reading in new:
        if (reading.at, reading.short_test) in taken:
            raise refusal(
                "same-time", gettext_noop("Another reading has the same date and time."), "at"
            )
        taken.add((reading.at, reading.short_test))
    if not insist:
        doubts += questions.new_doubts(pump.built, [*stored.values()], [*others, *new])
        if doubts:
            raise DoubtfulEntries(doubts)


@transaction.atomic
def add_readings(
    pump: InstalledPump, readings: Sequence[parts.Reading], user: User | None, insist: bool = False
) -> list[Reading]:
    """Check readings and add them to a logbook: either all of them or none."""
    lock(pump)
    check_room(pump.readings, len(readings))
    timing.learn_zone(pump, readings)
    readings = [timing.on_the_logbooks_clock(pump, reading) for reading in readings]
    _check_readings(pump, readings, insist)
    return store_readings(pump, readings, user)


def store_readings(
    pump: InstalledPump, readings: Sequence[parts.Reading], user: User | None
) -> list[Reading]:
    """Store readings that were checked under the pump's lock."""
    return Reading.objects.bulk_create(
        Reading(pump=pump, entered_by=str(user or ""), **Reading.values_from(reading))
        for reading in readings
    )


def _open_starts(pump: InstalledPump, ending: parts.Happening) -> list[Happening]:
    """Return the events that began the open stops which this event would end."""
    if (kind := _STARTED_BY.get(ending.kind)) is None:
        return []
    rows = list(pump.happenings.alive().filter(kind__in=(kind, ending.kind)))
    history = History(pump.built, (), [row.part for row in rows], pump.clock())
    stops = (s for each in ending.pumps_of(pump.built) for s in history.stops.get((each, kind), ()))
    starts = {stop.start for stop in stops if stop.goes_on}
    return [row for row in rows if row.kind == kind and row.part.at in starts]


@transaction.atomic
def add_happening(
    pump: InstalledPump, happening: parts.Happening, user: User | None, insist: bool = False
) -> Happening:
    lock(pump)
    check_room(pump.happenings, 1)
    timing.learn_zone(pump, [happening])
    happening = timing.on_the_logbooks_clock(pump, questions.with_its_pump(happening, pump.built))
    happening = timing.after_its_stop(happening, _open_starts(pump, happening))
    _check_not_logged(pump, happening)
    _check_happening(pump, happening, insist)
    values = Happening.values_from(happening)
    return Happening.objects.create(pump=pump, entered_by=str(user or ""), **values)


def as_json(part: Any) -> dict[str, Any]:
    return dict(part.model_dump(mode="json", exclude_defaults=True))


def reading_from(stored: dict[str, Any]) -> parts.Reading:
    """Return the reading that is stored as the before or after of a correction."""
    at = datetime.datetime.fromisoformat(stored["at"])
    return parts.Reading.model_construct(**stored | {"at": at})


@transaction.atomic
def correct(
    entry: Reading | Happening, part: Any, reason: str, user: User, insist: bool = False
) -> None:
    """Give an entry the values of `part`, or withdraw it if that is None. Raises EditConflict."""
    lock(entry.pump)
    before, after = as_json(entry.part), part and as_json(part)
    if before == after:
        return
    if isinstance(part, parts.Reading):
        _check_readings(entry.pump, [part], insist, replacing=entry)
    elif part:
        part = questions.with_its_pump(part, entry.pump.built)
        after = as_json(part)
        _check_happening(entry.pump, part, insist, replacing=entry)
    entry.advance_from(entry.version)
    if part:
        type(entry).objects.filter(pk=entry.pk).update(**entry.values_from(part))
    else:
        entry.soft_delete()
    entry.corrections.create(
        pump=entry.pump, before=before, after=after, reason=reason, made_by=str(user)
    )


@transaction.atomic
def reinstate(entry: Reading | Happening, reason: str, user: User) -> None:
    """Restore a withdrawn entry. Any doubts about it are shown in the logbook."""
    lock(entry.pump)
    if isinstance(entry, Reading):
        _check_readings(entry.pump, [entry.part], insist=True)
    else:
        _check_happening(entry.pump, entry.part, insist=True)
        _check_not_logged(entry.pump, entry.part)
    entry.advance_from(entry.version)
    type(entry).objects.filter(pk=entry.pk).update(deleted_at=None)
    entry.deleted_at = None
    entry.corrections.create(
        pump=entry.pump, before={}, after=as_json(entry.part), reason=reason, made_by=str(user)
    )


def _rewrite(row: Entry, part: Any) -> None:
    type(row).objects.filter(pk=row.pk).update(version=F("version") + 1, **row.values_from(part))


@transaction.atomic
def rewrite(
    pump: InstalledPump, changes: Mapping[Any, Any], reason: str, user: User | None
) -> list[Correction]:
    """Change entries that were read under the pump's lock, recording each as a correction."""
    corrections = []
    for row, part in changes.items():
        sides = {"before": as_json(row.part), "after": as_json(part), row._meta.model_name: row}
        corrections.append(Correction(pump=pump, reason=reason, made_by=str(user or ""), **sides))
        _rewrite(row, part)
    return Correction.objects.bulk_create(corrections)


@transaction.atomic
def take_back(pump: InstalledPump, added: Sequence[int], completions: Sequence[Correction]) -> None:
    """Undo an import. It leaves no withdrawn readings, so the file can be imported again."""
    lock(pump)
    rows = pump.readings.in_bulk([correction.reading_id for correction in completions])
    for correction in completions:
        _rewrite(rows[correction.reading_id], reading_from(correction.before))
    pump.corrections.filter(pk__in=[correction.pk for correction in completions]).delete()
    pump.readings.filter(pk__in=added).delete()
