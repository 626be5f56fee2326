"""What a logbook's entries become when its pumps, a meter's unit or its currency change."""

from collections.abc import Collection, Iterator
from decimal import Decimal
from typing import Any

from common.engine.messages import InputError, gettext_noop, refusal
from common.engine.named_units import from_stored, to_stored
from common.engine.validation import validate
from monitoring.engine import description as parts
from monitoring.engine.periods import Reduction
from monitoring.engine.questions import misfits
from monitoring.logbooks import logbook
from monitoring.models import Entry, InstalledPump
from projects.models import User

METERS_IN = {"wind_run_unit": ("wind_run_km",), "water_unit": ("pumped_m3", "used_m3")}
"""The meters that each of an installation's units is for."""


def _with_replacements(meters: Collection[str]) -> list[str]:
    return [key for meter in meters for key in (meter, f"new_{meter}")]


def _values(rows: Any, keys: Collection[str]) -> Iterator[tuple[Entry, dict[str, Any]]]:
    """Yield each entry that has any of these keys, even if withdrawn, with its values."""
    for row in rows.all():
        if values := {key: value for key in keys if (value := getattr(row, key)) is not None}:
            yield row, values


def counted_in(pump: InstalledPump, unit: str) -> list[tuple[Entry, dict[str, Any]]]:
    """Return the readings of the meters that count in this unit, in time order."""
    return list(_values(pump.readings, _with_replacements(METERS_IN[unit])))


def has_costs(pump: InstalledPump) -> bool:
    return any(any(costs.values()) for _, costs in _values(pump.happenings, parts.COST_ITEMS))


def _changed(row: Entry, values: dict[str, Any], blamed: str) -> Any:
    try:
        return validate(row.PART, row.as_table() | values)
    except InputError:
        text = gettext_noop("This change would make a number in the entry of %(when)s too large.")
        raise refusal("too-large", text, blamed, when=str(row)) from None


def read_in_new_unit(
    pump: InstalledPump, old: parts.Built, unit: str, reason: str, user: User
) -> None:
    """Reinterpret readings whose meters always counted in the new unit, keeping their numbers."""
    meter = METERS_IN[unit][0]
    was, now = old.count_size(meter), pump.built.count_size(meter)
    changes = {
        row: _changed(
            row, {k: to_stored(from_stored(v, was), now) for k, v in values.items()}, unit
        )
        for row, values in counted_in(pump, unit)
    }
    logbook.rewrite(pump, changes, reason, user)


def keep_roll_overs(
    pump: InstalledPump, old: parts.Built, unit: str, reason: str, user: User
) -> None:
    """Rewrite an old meter's roll-overs as counts, because its dial is no longer known."""
    rows = {(row.part.at, row.short_test): row for row in pump.readings.alive()}
    readings, changes = [row.part for row in rows.values()], dict[Entry, dict[str, Any]]()
    for short_test in (False, True):
        for passing in Reduction(readings, old, short_test).roll_overs:
            if (key := passing.key) in METERS_IN[unit]:
                row = rows[passing.at, short_test]
                shown, fitted = getattr(row, key), getattr(row, f"new_{key}")
                values = {key: shown + passing.dial, parts.ROLLED_OVER[key]: False}
                values[f"new_{key}"] = shown if fitted is None else fitted
                changes[row] = changes.get(row, {}) | values
    logbook.rewrite(pump, {r: _changed(r, v, unit) for r, v in changes.items()}, reason, user)


def convert_costs(pump: InstalledPump, rate: Decimal, reason: str, user: User) -> None:
    changes = {
        row: _changed(row, {key: cost * rate for key, cost in costs.items()}, "currency")
        for row, costs in _values(pump.happenings, parts.COST_ITEMS)
    }
    logbook.rewrite(pump, changes, reason, user)


def _pump_of_unnamed_events(old: parts.Built, new: parts.Built) -> str | None:
    """Return the pump to assign to events that name none, when it becomes one of a pair."""
    return old.technology if new.second_technology and old.technology in new.technologies else None


def check_entries_fit(pump: InstalledPump, old: parts.Built, new: parts.Built) -> None:
    """Raise InputError if the logbook has entries that the changed installation cannot have."""
    if (old.technologies, old.installed_on) == (new.technologies, new.installed_on):
        return
    named = _pump_of_unnamed_events(old, new)
    for row in (*pump.readings.alive(), *pump.happenings.alive()):
        entry = row.part
        if isinstance(entry, parts.Happening) and entry.technology is None:
            entry = entry.model_copy(update={"technology": named})
        if old.installed_on <= entry.at.date() < new.installed_on:
            text = gettext_noop(
                "The logbook has an entry of %(when)s, which is earlier than this date."
            )
            raise refusal("after-entries", text, "installed_on", when=str(row))
        if misfits(entry, new, stored=True):
            text = gettext_noop(
                "The logbook's entry of %(when)s is about a kind of pump that this change would "
                "remove. Keep that pump, or correct the entry first."
            )
            raise refusal("entries-misfit", text, when=str(row))


def keep_events_with_their_pump(pump: InstalledPump, old: parts.Built) -> None:
    if technology := _pump_of_unnamed_events(old, pump.built):
        pump.happenings.filter(technology="").update(technology=technology)
