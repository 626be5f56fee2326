"""The times of logbook entries: conversion to the logbook's zone, and which times are valid."""

import datetime
import math
from collections.abc import Sequence
from typing import TypeVar, cast

from django.db.models import Max
from django.utils import timezone

from common.engine.messages import Message, gettext_noop
from monitoring.engine import description as parts
from monitoring.engine.periods import HOUR
from monitoring.models import Happening, InstalledPump
from projects.models import Site

_DRIFT = datetime.timedelta(minutes=15)
"""How far a phone's clock, or a watch, may run ahead."""
_SUMMER_TIME = HOUR
_MOST_AHEAD, _MOST_BEHIND = 14 * HOUR, 12 * HOUR
"""Of the world's clocks, from UTC."""

Part = TypeVar("Part", parts.Reading, parts.Happening)

MAYBE_RETIRED = "maybe-retired"
FUTURE = Message("future", gettext_noop("This time is in the future."))


def _in_utc(moment: datetime.datetime) -> datetime.datetime:
    return moment.astimezone(datetime.UTC).replace(tzinfo=None)


def _moved(part: Part, offset: float) -> Part:
    at = part.at + (offset - cast(float, part.utc_offset_hours)) * HOUR
    return part.model_copy(update={"at": at, "utc_offset_hours": offset})


def on_the_logbooks_clock(pump: InstalledPump, part: Part) -> Part:
    """Convert an entry that has a time zone to the logbook's zone. Others are unchanged."""
    offset = pump.utc_offset_hours
    return part if offset is None or part.utc_offset_hours is None else _moved(part, offset)


def learn_zone(pump: InstalledPump, entries: Sequence[parts.Reading | parts.Happening]) -> None:
    """Give a logbook with no time zone that of the first entry that has one. Needs the lock."""
    offsets = [entry.utc_offset_hours for entry in entries if entry.utc_offset_hours is not None]
    if offsets and pump.utc_offset_hours is None:
        pump.phone_offset_hours = offsets[0]
        InstalledPump.objects.filter(pk=pump.pk).update(phone_offset_hours=offsets[0])


def after_its_stop(ending: parts.Happening, starts: Sequence[Happening]) -> parts.Happening:
    """Return the end of an open stop in the time zone in which its start was written.

    The two zones differ if the site got its time zone in between.
    """
    if ending.utc_offset_hours is None or not starts:
        return ending
    start = max(starts, key=lambda row: row.at)
    if start.utc_offset_hours is not None:
        return _moved(ending, start.utc_offset_hours)
    # That clock is unknown, but the stop had begun by the time that it was reported.
    reported = _in_utc(start.created_at)
    if ending.at < start.part.at and _moved(ending, 0).at > reported - _DRIFT:
        quarters = math.ceil(4 * min(start.part.at - reported, _MOST_AHEAD) / HOUR)
        ending = _moved(ending, max(quarters / 4, ending.utc_offset_hours))
        return ending.model_copy(update={"at": max(ending.at, start.part.at)})
    return ending


def latest_time(pump: InstalledPump, offset: float | None = None) -> datetime.datetime:
    """Return the latest time that a clock at the site can show now.

    `offset` is the clock's time zone, if that is known.
    """
    if offset is not None:
        ahead = offset * HOUR
    elif pump.utc_offset_hours is not None:
        ahead = pump.utc_offset_hours * HOUR + _SUMMER_TIME
    else:
        ahead = _MOST_AHEAD
    return _in_utc(timezone.now()) + ahead + _DRIFT


def why_time_is_invalid(
    pump: InstalledPump, at: datetime.datetime, offset: float | None = None
) -> Message | None:
    """Return why an entry cannot have this time, or None if it can."""
    if at > latest_time(pump, offset):
        return FUTURE
    if at.date() < pump.installed_on:
        text = gettext_noop("The pump was not installed until %(day)s.")
        return Message("before-installation", text, {"day": f"{pump.installed_on:%F}"})
    return None


def retirement(pump: InstalledPump) -> datetime.datetime | None:
    """Return when the pump was retired, in UTC, or None if it is not retired.

    A site that was retired from a spreadsheet, or by release 0.1.0, has only its history's line.
    """
    site = pump.site
    if site.status != Site.Status.RETIRED:
        return None
    lines = site.project.events.filter(
        message__values__name=site.name, message__values__status_text="Retired"
    )
    known = filter(None, (pump.retired_at, lines.aggregate(last=Max("created_at"))["last"]))
    return _in_utc(max(known, default=timezone.now())).replace(second=0, microsecond=0)


def after_retirement(
    pump: InstalledPump,
    retired: datetime.datetime | None,
    at: datetime.datetime,
    offset: float | None = None,
) -> Message | None:
    """Return why a retired pump refuses an entry of this time, or None if it accepts it.

    The message's code is `MAYBE_RETIRED` if this is only a doubt.
    """
    if retired is None:
        return None
    offset = pump.utc_offset_hours if offset is None else offset
    ahead = (-_MOST_BEHIND, _MOST_AHEAD) if offset is None else (offset * HOUR,) * 2
    values = {"day": f"{retired + (offset or 0) * HOUR:%F}"}
    if at >= retired + ahead[1]:
        text = gettext_noop("This pump was retired on %(day)s, so no later entry can be added.")
        return Message("retired", text, values)
    if at >= retired + ahead[0]:
        text = gettext_noop(
            "This pump was retired on %(day)s. The site has no time zone, so it is not certain "
            "that this entry is earlier."
        )
        return Message(MAYBE_RETIRED, text, values)
    return None
