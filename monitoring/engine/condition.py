"""Deciding the state of an installed pump, with the evidence for it.

`judge` works in two steps. `review` reads the logbook, and its result is valid until the logbook
changes. `Review.on` then allows for the days that have passed.
"""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum

from common.engine.messages import Message, gettext_noop
from monitoring.engine.description import Built
from monitoring.engine.evidence import dated, evidence_of
from monitoring.engine.history import History
from monitoring.engine.output import NEVER, Finding, Output, OutputAssessment
from monitoring.engine.stretches import DAY, stretches_of
from monitoring.engine.supply import MonthlyClimate
from monitoring.engine.visits import Reason, causes_of_low_output, little_used
from sizing.engine.description import INTAKE_CLEARANCE_M

RULES_VERSION = 3
"""Raise it when the same logbook gives another review, so that stored ones are made again."""
LONGEST_SILENCE = 92 * DAY
"""Whatever the interval between readings."""


class State(StrEnum):
    """The states that an installed pump can be in."""

    STOPPED = "stopped"
    DRY = "dry"
    FURLED = "furled"
    FAILING = "failing"
    UNHEARD = "unheard"
    UNJUDGED = "unjudged"
    WORKING = "working"


FAULTS = (State.STOPPED, State.DRY, State.FURLED, State.FAILING)

_STOPS = {
    "breakdown": gettext_noop("The pump broke down on %(day)s, and no repair has been logged."),
    "no-fuel": gettext_noop(
        "The pump ran out of fuel on %(day)s, and no fuel delivery has been logged."
    ),
    "furled": gettext_noop("The windmill was furled on %(day)s, and no unfurling has been logged."),
}
_STOPS_OF_ONE = {
    "breakdown": gettext_noop(
        "One of the two pumps broke down on %(day)s, and no repair has been logged."
    ),
    "no-fuel": gettext_noop(
        "The engine ran out of fuel on %(day)s, and no fuel delivery has been logged."
    ),
    "furled": gettext_noop("The wind pump has been furled since %(day)s."),
}
_SILENT = gettext_noop("There has been no reading since %(day)s.")


@dataclass(frozen=True)
class Condition:
    """A pump's state on a given day, with its evidence and likely causes."""

    state: State
    since: datetime.date
    days: int
    """From then to today."""
    evidence: tuple[Message, ...]
    causes: tuple[str, ...] = ()
    """Untranslated, with the likeliest first."""
    notes: tuple[Reason, ...] = ()
    """Lesser reasons for a visit, which leave the state as it is."""
    lacking_share: float = 0
    """Of the water that its people need."""

    @property
    def is_fault(self) -> bool:
        return self.state in FAULTS

    def people_without_water(self, people: int | None) -> int | None:
        """Return the people without water, or None if the site's number of people is unknown."""
        return None if people is None else round(people * self.lacking_share)

    def urgency(self, people: int) -> tuple[float, ...]:
        """Return a sort key that puts the most urgent first. Today counts as one day."""
        if self.is_fault:
            return 0, -people * self.lacking_share * (self.days + 1), -self.days
        if self.state is State.WORKING:
            return 3, -len(self.notes)
        return 1 if self.state is State.UNHEARD else 2, -people * (self.days + 1), -self.days


@dataclass(frozen=True)
class Review:
    """A pump's state at the time of its logbook's last entry."""

    state: State
    since: datetime.date
    evidence: tuple[Message, ...]
    causes: tuple[str, ...] = ()
    lacking_share: float = 0
    notes: tuple[Reason, ...] = ()
    metered_on: datetime.date = datetime.date.min
    """The end of the last period whose water is known."""
    read_on: datetime.date = datetime.date.min
    maintained_on: datetime.date = datetime.date.min
    idle_months: tuple[int, ...] = ()
    """In which the site needs no water."""

    def on(self, today: datetime.date, built: Built) -> Condition:
        state, since, evidence, notes = self.state, self.since, self.evidence, self.notes
        patience = min(2 * built.reading_interval_days * DAY, LONGEST_SILENCE)
        silence = dated("silent", _SILENT, self.read_on)
        if today - self.read_on > patience and state in FAULTS:
            notes = Reason(silence), *notes
        elif today - self.read_on > patience:
            state, since, evidence = State.UNHEARD, self.read_on, (silence,)
        elif state is State.WORKING and today - self.metered_on > patience:
            text = gettext_noop(
                "No usable reading of the water meter has been logged since %(day)s."
            )
            state, since = State.UNJUDGED, self.metered_on
            evidence = (dated("unmetered", text, since),)
        if (today - self.maintained_on).days > built.maintenance_interval_days:
            text = gettext_noop("Maintenance is overdue: none has been logged since %(day)s.")
            notes = Reason(dated("maintenance", text, self.maintained_on)), *notes
        lacking = 0 if today.month in self.idle_months else self.lacking_share
        days = max((today - since).days, 0)
        return Condition(state, since, days, evidence, self.causes, notes, lacking)


def judge(history: History, climate: MonthlyClimate) -> Condition:
    return review(history, climate).on(history.now.date(), history.built)


def review(history: History, climate: MonthlyClimate) -> Review:
    built, logbook = history.built, _Logbook(history, climate)
    found = logbook.stopped() or logbook.dry() or logbook.half_stopped() or logbook.by_output()
    cared = [event.at.date() for event in history.events if event.kind == "maintenance"]
    demand = climate.demand_m3_per_day or ()
    return replace(
        found,
        notes=(*logbook.notes(), *little_used(history)),
        metered_on=logbook.metered_on,
        read_on=max([built.installed_on, *(reading.at.date() for reading in history.readings)]),
        maintained_on=max([built.installed_on, *cared]),
        idle_months=tuple(month for month, needed in enumerate(demand, 1) if not needed),
    )


class _Logbook:
    """The tests for each state. Each method returns a review if its state applies."""

    def __init__(self, history: History, climate: MonthlyClimate) -> None:
        self._history = history
        stretches = stretches_of(history)
        self._output = Output(history, climate, stretches) if stretches else None
        self.metered_on = (stretches.ends[-1] if stretches else NEVER).date()
        self._going_on = [
            (kind, stops[-1].start)
            for (_, kind), stops in history.stops.items()
            if stops and stops[-1].goes_on
        ]
        self._stands_still = bool(history.standstills and history.standstills[-1].goes_on)
        self._dry_reports = _dry_reports(history)
        ended = [stop.end for stop in history.standstills if not stop.goes_on]
        interrupted = max([NEVER, *ended, *self._dry_reports])
        self.finding = self._output.finding(interrupted) if self._output else None

    def _has_water_since(self, moment: datetime.datetime) -> bool:
        return self._output is not None and self._output.has_water_since(moment)

    def _without_water(self, state: State, start: datetime.datetime, *evidence: Message) -> Review:
        """Return the review of a stopped pump, dated earlier if the meter shows no water before."""
        if self.finding and self.finding.sign is OutputAssessment.NO_WATER:
            start, evidence = (
                min(start, self.finding.since),
                (*evidence, *evidence_of(self.finding)),
            )
        return Review(state, start.date(), evidence, lacking_share=1)

    def stopped(self) -> Review | None:
        if not self._stands_still:
            return None
        texts = _STOPS_OF_ONE if self._history.built.second_technology else _STOPS
        evidence = dict.fromkeys(self._going_on)
        furled = all(kind == "furled" for kind, _ in evidence)
        if furled and (dry := self.dry()):
            return dry
        return self._without_water(
            State.FURLED if furled else State.STOPPED,
            self._history.standstills[-1].start,
            *(dated(kind, texts[kind], start) for kind, start in evidence),
        )

    def dry(self) -> Review | None:
        """Return a review if the well was found dry, with no water or repair recorded since."""
        repairs = [event.at for event in self._history.events if event.kind == "repair"]
        repaired = max(repairs, default=NEVER)
        reports = [at for at in self._dry_reports if at > repaired]
        start = next((at for at in reports if not self._has_water_since(at)), None)
        if start is None:
            return None
        text = gettext_noop(
            "The well was found dry on %(day)s, and the meter has recorded no water since then."
        )
        return self._without_water(State.DRY, start, dated("dry", text, start))

    def half_stopped(self) -> Review | None:
        """Return a review if one pump of a pair should be running but cannot."""
        stops = [(kind, start) for kind, start in self._going_on if kind != "furled"]
        if not stops:
            return None
        found = self.by_output()
        evidence = [dated(kind, _STOPS_OF_ONE[kind], start) for kind, start in stops]
        since = min(start for _, start in stops).date()
        if found.state in FAULTS:
            since = found.since if found.state is State.STOPPED else min(since, found.since)
            return replace(found, since=since, evidence=(*evidence, *found.evidence), causes=())
        return Review(State.FAILING, since, tuple(evidence))

    def by_output(self) -> Review:
        finding, built = self.finding, self._history.built
        if finding is None:
            text = gettext_noop(
                "Three weeks of water meter readings are needed to assess the pump."
            )
            return Review(State.UNJUDGED, built.installed_on, (Message("no-readings", text),))
        found = Review(State.UNJUDGED, finding.since.date(), tuple(evidence_of(finding)))
        if finding.sign is OutputAssessment.SOUND:
            return replace(found, state=State.WORKING)
        if finding.sign is OutputAssessment.NO_WATER:
            return replace(found, state=State.STOPPED, lacking_share=1)
        if finding.sign not in (OutputAssessment.FALLEN, OutputAssessment.WEAK):
            return found
        causes = causes_of_low_output(built, suspects_the_well(self._history, finding))
        of_demand = finding.water_m3 / finding.demand_m3 if finding.demand_m3 else finding.share
        return replace(
            found, state=State.FAILING, causes=causes, lacking_share=max(1 - of_demand, 0)
        )

    def notes(self) -> Iterator[Reason]:
        if not self._stands_still:
            furlings = (start for kind, start in self._going_on if kind == "furled")
            yield from (Reason(dated("furled", _STOPS_OF_ONE["furled"], at)) for at in furlings)
        elif self._has_water_since(self._history.standstills[-1].start + DAY):
            text = gettext_noop(
                "The meter has recorded water since then. If the pump works again, record this in "
                "the logbook."
            )
            yield Reason(Message("water-since", text))


def suspects_the_well(history: History, fall: Finding) -> bool:
    return fall.head_has_risen or any(at >= fall.since for at in _dry_reports(history))


def _dry_reports(history: History) -> list[datetime.datetime]:
    """Return the times when the well was logged as dry, or its level was at its bottom."""
    reports = [event.at for event in history.events if event.kind == "dry-well"]
    if depth_m := history.built.well_depth_m:
        levels = ((reading.at, reading.water_level_m) for reading in history.readings)
        reports += [at for at, m in levels if m and depth_m - INTAKE_CLEARANCE_M < m <= depth_m]
    return sorted(reports)
