"""The doubts and problems that arise when an entry does not agree with the rest of its logbook."""

from collections import Counter
from collections.abc import Iterator, Sequence

from common.engine.messages import Message, Problem, gettext_noop
from monitoring.engine.counters import Doubt
from monitoring.engine.description import (
    BOTH,
    NOT_FOR_THIS_PUMP,
    Built,
    Happening,
    Reading,
    applies,
    given_keys,
)
from monitoring.engine.history import History
from monitoring.engine.periods import Reduction

WHICH_COUNTER = Message(
    "which-counter",
    gettext_noop(
        "More than one counter shows less than before. Check this counter, and tick the box for "
        "each counter that passed through zero."
    ),
)
NO_BREAKDOWN = Message(
    "no-breakdown",
    gettext_noop(
        "The pump is not logged as broken down at this time. Report the breakdown first, or log "
        "this work as maintenance."
    ),
)
_FOREIGN = Message("wrong-technology", NOT_FOR_THIS_PUMP)
_OF_ONE_PUMP = ("breakdown", "repair", "maintenance")


def _doubts(readings: Sequence[Reading], built: Built) -> Iterator[Doubt]:
    for short_test in (False, True):
        reduction = Reduction(readings, built, short_test)
        yield from reduction.doubts
        unnamed = [passing for passing in reduction.roll_overs if not passing.named]
        at_once = Counter(passing.at for passing in reduction.roll_overs)
        yield from (Doubt(p.at, p.key, WHICH_COUNTER) for p in unnamed if at_once[p.at] > 1)


def new_doubts(built: Built, before: Sequence[Reading], after: Sequence[Reading]) -> list[Doubt]:
    """Return the doubts that a change to the readings would raise."""
    known = {(d.at, d.key, str(d.message)) for d in _doubts(before, built)}
    return [d for d in _doubts(after, built) if (d.at, d.key, str(d.message)) not in known]


def repair_doubt(history: History, repair: Happening) -> Doubt | None:
    """Return a doubt if a repair would end none of the logged breakdowns."""
    stops = [s for pump in repair.pumps_of(history.built) for s in history.stops[pump, "breakdown"]]
    if any(s.start <= repair.at and (s.goes_on or repair.at <= s.end) for s in stops):
        return None
    if later := [stop.start for stop in stops if stop.goes_on]:
        text = gettext_noop(
            "This repair is earlier than the breakdown of %(when)s, so the pump would still count "
            "as broken down. Check the date and the time."
        )
        return Doubt(repair.at, "at", Message("too-early", text, {"when": f"{min(later):%F %R}"}))
    return Doubt(repair.at, "kind", NO_BREAKDOWN)


def with_its_pump(event: Happening, built: Built) -> Happening:
    """Return the event with its pump filled in, if its kind can concern only one of a pair."""
    if built.second_technology is None:
        needless = event.technology in (BOTH, built.technology)
        return event.model_copy(update={"technology": None}) if needless else event
    fitting = [each for each in built.technologies if applies(event.kind, [each])]
    if event.technology in (None, BOTH) and len(fitting) == 1:
        return event.model_copy(update={"technology": fitting[0]})
    if event.technology is None and event.kind not in _OF_ONE_PUMP:
        return event.model_copy(update={"technology": BOTH})
    return event


def misfits(entry: Reading | Happening, built: Built, stored: bool = False) -> list[Problem]:
    """Return the problems of an entry that does not apply to these pumps, or lacks its pump.

    A `stored` short-term test is kept when its wind pump becomes one of a pair.
    """
    keys = [key for key in given_keys(entry) if not built.has(key)]
    if stored and "short_test" in keys and "wind" in built.technologies:
        keys.remove("short_test")
    if isinstance(entry, Happening):
        if entry.technology not in (None, BOTH, *built.technologies):
            keys.append("technology")
        elif not applies(entry.kind, entry.pumps_of(built)):
            keys.append("kind")
        elif entry.technology is None and built.second_technology:
            text = gettext_noop("Choose which of the two pumps this entry is about.")
            return [Problem(Message("missing", text), ("technology",))]
    return [Problem(_FOREIGN, (key,)) for key in keys]
