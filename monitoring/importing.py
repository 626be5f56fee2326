"""A spreadsheet's readings into a logbook: all of its rows, or none."""

from dataclasses import dataclass, field, replace

from monitoring import logbook
from monitoring.engine.files import Fault, read_readings
from monitoring.models import InstalledPump
from projects.engine.messages import Message, gettext_noop
from projects.models import User

MOST_FAULTS_SHOWN = 50


@dataclass
class Outcome:
    added: int = 0
    known: int = 0
    """Rows that the logbook held already, as when a growing file is sent again."""
    faults: list[Fault] = field(default_factory=list)
    questioned: bool = False
    """Whether the faults are only doubts, which insisting overrules."""
    notes: list[Message] = field(default_factory=list)


def import_readings(
    pump: InstalledPump, content: bytes, user: User, short_test: bool, insist: bool
) -> Outcome:
    """Raises InputError for a fault of the whole file."""
    file = read_readings(content, short_test)
    outcome = Outcome(faults=list(file.faults), notes=file.notes)
    held = {(row.part.at, row.short_test): row.part for row in pump.readings.alive()}
    clash = Message("same-time", gettext_noop("Another reading has this time, with other values."))
    new = {}
    for line, reading in file.readings.items():
        other = held.setdefault((reading.at, reading.short_test), reading)
        if other is not reading and other.model_dump() == reading.model_dump():
            outcome.known += 1
        elif message := logbook.untimely(pump, reading.at) if other is reading else clash:
            outcome.faults.append(Fault(line, "date", message))
        else:
            new[line] = reading
    if not outcome.faults:
        try:
            outcome.added = len(logbook.add_readings(pump, [*new.values()], user, insist))
        except logbook.Questioned as error:
            outcome.questioned = True
            for doubt in error.doubts:
                # A doubt about a later, stored reading belongs to the row before that.
                before = [(r.at, line) for line, r in new.items() if r.at <= doubt.at]
                line = max(before)[1] if before else min(new)
                outcome.faults.append(Fault(line, doubt.key, doubt.message))
                if len(outcome.faults) > MOST_FAULTS_SHOWN:
                    break
    named = {key: heading.text for key, heading in file.headings.items()}
    outcome.faults = [
        replace(fault, column=named.get(fault.column, fault.column))
        for fault in sorted(outcome.faults, key=lambda fault: fault.line)
    ]
    return outcome
