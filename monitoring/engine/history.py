"""A pump's whole logbook, reduced once to periods and stops for all the code that reads it."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce

from monitoring.engine.description import ENDED_BY, Built, Happening, Reading, applies
from monitoring.engine.periods import Period, Reduction
from monitoring.engine.stops import Stop, hours_stopped, in_common, merged, stops_of

_MOST_STOPPED_SHARE = 0.02


@dataclass(frozen=True)
class History:
    """An installation with its readings and events, and the periods and stops derived from them."""

    built: Built
    readings: Sequence[Reading]
    events: Sequence[Happening]
    now: datetime.datetime
    """The end of a stop that is still going on."""

    @cached_property
    def long(self) -> Reduction:
        return Reduction(self.readings, self.built, short_test=False)

    @cached_property
    def short(self) -> Reduction:
        return Reduction(self.readings, self.built, short_test=True)

    def events_of(self, technology: str) -> list[Happening]:
        """Return the events that concern one of the pumps, or both."""
        return [event for event in self.events if technology in event.pumps_of(self.built)]

    @cached_property
    def stops(self) -> dict[tuple[str, str], list[Stop]]:
        """Return the stops by technology and by kind: `breakdown`, `furled` or `no-fuel`."""
        return {
            (technology, kind): stops_of(self.events_of(technology), kind, self.now)
            for technology in self.built.technologies
            for kind in ENDED_BY
            if applies(kind, [technology])
        }

    def stops_of_pump(self, technology: str) -> list[Stop]:
        """Return the times when one of the pumps was stopped for any reason."""
        return merged(s for (t, _), stops in self.stops.items() if t == technology for s in stops)

    @cached_property
    def breakdowns(self) -> list[Stop]:
        """Return the times of breakdown. A pair is broken down only while both pumps are."""
        return reduce(in_common, (self.stops[t, "breakdown"] for t in self.built.technologies))

    @cached_property
    def furlings(self) -> list[Stop]:
        return self.stops.get(("wind", "furled"), [])

    @cached_property
    def standstills(self) -> list[Stop]:
        """Return the times when every pump was stopped, so that no water could be lifted."""
        return reduce(in_common, map(self.stops_of_pump, self.built.technologies))

    @cached_property
    def any_stop(self) -> list[Stop]:
        """Return the times when at least one pump was stopped."""
        return merged(stop for stops in self.stops.values() for stop in stops)

    @cached_property
    def span(self) -> tuple[datetime.datetime, datetime.datetime] | None:
        """Return the time from the first entry to the last entry or the end of the last stop."""
        moments = [reading.at for reading in self.readings if not reading.short_test]
        moments += [event.at for event in self.events]
        moments += [min(s.end, max(s.start, self.now)) for s in self.any_stop]
        return (min(moments), max(moments)) if moments else None

    @cached_property
    def running(self) -> list[Period]:
        """Return the long periods with a known output in which every pump was able to run."""
        stops = self.any_stop
        return [
            period
            for period in self.long.periods
            if period.pumped_m3 is not None
            and hours_stopped(stops, period.start, period.end) <= _MOST_STOPPED_SHARE * period.hours
        ]

    @cached_property
    def turning(self) -> list[Period]:
        """Return the short-term test's periods in which the rotor turned, as the Annex does."""
        return [
            period
            for period in self.short.periods
            if period.wind_m_s and (period.pumped_m3 or period.rotor_turns)
        ]
