"""Importing a spreadsheet's readings into a logbook, and undoing that."""

import datetime
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from django.db.models import Max
from django.utils.translation import gettext as _

from common.engine import limits
from common.engine.messages import Message, gettext_noop
from monitoring.engine import description as parts
from monitoring.engine.files import Fault, ReadingsFile, read_readings
from monitoring.engine.matching import Match, RowMatch, StoredReading, match_rows
from monitoring.engine.questions import misfits, new_doubts
from monitoring.logbooks import logbook, timing
from monitoring.models import InstalledPump, Reading
from projects.imports.kinds import ImportKind, ImportPlan, Reversal
from projects.models import Project
from projects.models.imports import Import
from projects.models.scope import Action

LINES_SHOWN = 50
"""Of each of the preview's lists."""
NEW_SHOWN = 10
"""At each end of the new readings."""

_LEFT_OUT = (RowMatch.DIFFERS, RowMatch.CORRECTED, RowMatch.WITHDRAWN)
_REPEATED = Message(
    "same-time", gettext_noop("An earlier row has the same time, but different values.")
)
_GOES = gettext_noop("The reading of %(when)s is removed.")
_EMPTIED = gettext_noop("The reading of %(when)s loses the values that the file added to it.")
_STAYS = gettext_noop("The reading of %(when)s was changed after the import, so it is kept.")


class ReadingsImport(ImportKind):
    """The kind of import that adds readings from a spreadsheet to a logbook."""

    name = "readings"
    TARGET = InstalledPump
    ACTION = Action.LOG
    MOST_BYTES = limits.LOGBOOK_SHEET_BYTES
    UPLOAD_ROUTE = "readings-import"
    TEMPLATE = "monitoring/import_preview.html"
    SUMMARY = gettext_noop(
        "Imported “%(file)s” into the logbook of “%(target)s”. Readings added: %(new)s. "
        "Completed: %(completed)s. Already in the logbook: %(known)s. Left out: %(left_out)s."
    )

    def project_of(self, target: InstalledPump) -> Project:
        return target.site.project

    def read(self, content: bytes, choices: Mapping[str, Any]) -> ReadingsFile:
        return read_readings(content, bool(choices.get("short_test")))

    def plan(
        self, target: InstalledPump, file: ReadingsFile, choices: Mapping[str, Any], lock: bool
    ) -> ImportPlan:
        logged = _logged(target)
        matches = list(match_rows(file.readings, logged))
        new = [match for match in matches if match.outcome is RowMatch.NEW]
        completed = [match for match in matches if match.outcome is RowMatch.COMPLETED]
        left_out = [match for match in matches if match.outcome in _LEFT_OUT]
        logbook.check_room(target.readings, len(new))
        found = list(_faults(target, matches, file))
        if not (file.faults or any(map(_stops_the_file, found))):
            found += _doubts(target, logged, new, completed)
        faults = [*file.faults, *filter(_stops_the_file, found)]
        doubts = [] if faults else found
        known = Counter(match.outcome for match in matches)[RowMatch.KNOWN]
        counts = {"new": len(new), "completed": len(completed), "known": known}
        ends = new if len(new) <= 2 * NEW_SHOWN else new[:NEW_SHOWN] + new[-NEW_SHOWN:]
        # What only the file says is news. The rest is there at every import of a growing file.
        left_out.sort(key=lambda match: _LEFT_OUT.index(match.outcome))
        shown = {
            "notes": file.notes,
            "faults": _by_line(faults, file),
            "doubts": _by_line(doubts, file),
            "keys": [key for key in parts.Reading.model_fields if _any_has(new, key)],
            "new": [_as_shown(match) for match in ends],
            "completed": [_as_shown(match) for match in completed[:LINES_SHOWN]],
            "left_out": [_as_shown(match) for match in left_out[:LINES_SHOWN]],
        }
        return ImportPlan(
            shown,
            basis=([_as_shown(match) for match in matches], doubts),
            counts=counts | {"left_out": len(left_out)},
            ready=not faults and bool(new or completed),
            work=(new, completed),
        )

    def context(self, target: InstalledPump, held: Import) -> dict[str, Any]:
        shown = (held.preview or {})["shown"]

        def text(key: str, values: dict[str, Any], empty: str = "–") -> str:
            value = values.get(key)
            if key == "at":
                return str(value).replace("T", " ").removesuffix(":00")
            return empty if value is None else target.as_given(Reading._meta.get_field(key), value)

        def label(key: str) -> Any:
            field: Any = Reading._meta.get_field(key)
            return _("Short-term test") if key == "short_test" else field.verbose_name

        def compared(line: dict[str, Any]) -> dict[str, Any]:
            keys = line["other"] + (line["added"] if line["outcome"] != RowMatch.WITHDRAWN else [])
            values = [
                (label(k), text(k, line["row"]), text(k, line["logged"], _("nothing")))
                for k in keys
            ]
            return line | {"when": text("at", line["row"]), "values": values}

        return {
            "pump": target,
            "headings": [label(key) for key in shown["keys"]],
            "new": [(n["line"], [text(k, n["row"]) for k in shown["keys"]]) for n in shown["new"]],
            "completed": [*map(compared, shown["completed"])],
            "left_out": [*map(compared, shown["left_out"])],
            "at_each_end": NEW_SHOWN,
        }

    def apply(self, target: InstalledPump, plan: ImportPlan, held: Import) -> Any:
        new, completed = plan.work
        added = logbook.store_readings(target, [m.row for m in new], held.created_by)
        reason = _("Imported from “%(file)s”") % {"file": held.name[:150]}
        rows = target.readings.in_bulk([match.logged.pk for match in completed])
        fuller = {rows[match.logged.pk]: match.completed for match in completed}
        corrections = logbook.rewrite(target, fuller, reason, held.created_by)
        return {"added": [row.pk for row in added], "completed": [row.pk for row in corrections]}

    def reversal(self, target: InstalledPump, record: Any, lock: bool) -> Reversal:
        rows = target.readings.annotate(latest=Max("corrections")).order_by("at", "pk")
        added, completed = set(record["added"]), set(record["completed"])
        made = {c.reading_id: c for c in target.corrections.all() if c.pk in completed}
        going, emptied, undone, later = [], [], [], []
        for row in rows:
            values = {"when": str(row)}
            if row.pk in added and row.latest is None:
                going.append(row.pk)
                undone.append(Message("goes", _GOES, values))
            elif row.pk in made and row.latest == made[row.pk].pk:
                emptied.append(made[row.pk])
                undone.append(Message("emptied", _EMPTIED, values))
            elif row.pk in added or row.pk in made:
                later.append(Message("stays", _STAYS, values))
        return Reversal(undone, later, work=(going, emptied))

    def undo(self, target: InstalledPump, reversal: Reversal, held: Import) -> None:
        logbook.take_back(target, *reversal.work)


def _logged(pump: InstalledPump) -> list[StoredReading]:
    earlier = defaultdict(list)
    for pk, before in pump.corrections.exclude(reading=None).values_list("reading", "before"):
        if before:
            earlier[pk].append(logbook.reading_from(before))
    return [
        StoredReading(row.pk, row.part, earlier[row.pk], withdrawn=row.deleted_at is not None)
        for row in pump.readings.all()
    ]


def _faults(pump: InstalledPump, matches: list[Match], file: ReadingsFile) -> Iterator[Fault]:
    built, retired = pump.built, timing.retirement(pump)
    for match in matches:
        if match.outcome is RowMatch.REPEATED:
            yield Fault(match.line, "date", _REPEATED)
        if match.outcome in (RowMatch.NEW, RowMatch.COMPLETED):
            yield from (Fault(match.line, p.paths[0], p.message) for p in misfits(match.row, built))
        if match.outcome is RowMatch.NEW:
            at = match.row.at
            if match.line in file.timeless:
                # Today's reading is possible before noon, too.
                at = datetime.datetime.combine(at.date(), datetime.time())
            if message := timing.why_time_is_invalid(pump, at) or timing.after_retirement(
                pump, retired, at
            ):
                yield Fault(match.line, "date", message)


def _stops_the_file(fault: Fault) -> bool:
    """Return whether a problem blocks the import. A doubt is only shown in the preview."""
    return fault.message.code not in ("backwards", "impossible", timing.MAYBE_RETIRED)


def _doubts(
    pump: InstalledPump, logged: list[StoredReading], new: list[Match], completed: list[Match]
) -> list[Fault]:
    """Return the doubts that the import raises.

    A doubt about a later, stored reading is attributed to the row before that reading.
    """
    before = {entry.pk: entry.reading for entry in logged if not entry.withdrawn}
    after = before | {m.logged.pk: m.completed for m in completed if m.logged}
    rows = sorted((match.row.at, match.line) for match in (*new, *completed))
    doubts = new_doubts(pump.built, [*before.values()], [*after.values(), *(m.row for m in new)])
    times = [at for at, _line in rows]
    return [
        Fault(rows[max(bisect_right(times, doubt.at) - 1, 0)][1], doubt.key, doubt.message)
        for doubt in doubts
    ]


def _by_line(faults: list[Fault], file: ReadingsFile) -> dict[str, Any]:
    named = {key: heading.text for key, heading in file.headings.items()}
    first = sorted(faults, key=lambda fault: fault.line)[:LINES_SHOWN]
    lines = [(f.line, named.get(f.column, f.column), f.message) for f in first]
    return {"lines": lines, "total": len(faults)}


def _any_has(matches: list[Match], key: str) -> bool:
    default = parts.Reading.model_fields[key].default
    return any(getattr(match.row, key) != default for match in matches)


def _as_shown(match: Match) -> dict[str, Any]:
    return {
        "line": match.line,
        "outcome": match.outcome,
        "row": logbook.as_json(match.row),
        "logged": match.logged and logbook.as_json(match.logged.reading),
        "added": match.added,
        "other": match.other,
    }
