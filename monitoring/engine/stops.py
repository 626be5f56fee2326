"""The times when a pump was stopped, from its logbook's events."""

import datetime
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from monitoring.engine.description import ENDED_BY, Happening
from monitoring.engine.periods import HOUR


@dataclass(frozen=True)
class Stop:
    """A time during which a pump was stopped, which may still be going on."""

    start: datetime.datetime
    end: datetime.datetime
    goes_on: bool = False


def stops_of(events: Iterable[Happening], kind: str, now: datetime.datetime) -> list[Stop]:
    """Return one pump's stops of one kind. A second report of an open stop is the same stop."""
    stops: list[Stop] = []
    # Of two entries at one moment, the stop comes before its end.
    for event in sorted(events, key=lambda event: (event.at, event.kind != kind)):
        going = stops[-1] if stops and (stops[-1].goes_on or event.at < stops[-1].end) else None
        if event.kind == kind and event.stopped_hours is not None:
            end = event.at + event.stopped_hours * HOUR
            if going:
                stops[-1] = Stop(going.start, end if going.goes_on else max(end, going.end))
            else:
                stops.append(Stop(event.at, end))
        elif event.kind == kind and not going:
            stops.append(Stop(event.at, max(now, event.at), goes_on=True))
        elif event.kind == ENDED_BY[kind] and going and going.goes_on:
            stops[-1] = Stop(going.start, event.at)
    return stops


def merged(stops: Iterable[Stop]) -> list[Stop]:
    """Return the union of the stops, in order and without overlaps."""
    joined: list[Stop] = []
    for stop in sorted(stops, key=lambda stop: stop.start):
        if joined and (joined[-1].goes_on or stop.start < joined[-1].end):
            last = joined.pop()
            stop = Stop(last.start, max(last.end, stop.end), last.goes_on or stop.goes_on)
        joined.append(stop)
    return joined


def in_common(one: Sequence[Stop], other: Sequence[Stop]) -> list[Stop]:
    """Return the times when both of two pumps were stopped."""
    overlaps = (
        Stop(max(a.start, b.start), min(a.end, b.end), a.goes_on and b.goes_on)
        for a in one
        for b in other
    )
    return merged(stop for stop in overlaps if stop.start < stop.end or stop.goes_on)


def hours_stopped(stops: Sequence[Stop], start: datetime.datetime, end: datetime.datetime) -> float:
    """Return the hours from start to end that lie in any of the stops, which may overlap."""
    hours, reached = 0.0, start
    for stop in sorted(stops, key=lambda stop: stop.start):
        since, until = max(stop.start, reached), min(stop.end, end)
        if until > since:
            hours, reached = hours + (until - since) / HOUR, until
    return hours
