"""Undoing an import of sites. Anything that somebody has changed since is kept, and is listed."""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass, field
from typing import Any

from django.utils import timezone

from common.engine.messages import Message, gettext_noop
from common.text.quantities import UNKNOWN
from exchange.assumptions import import_effects
from exchange.engine.site_columns import DEMAND, PLACE, WIND
from exchange.engine.site_rows import SiteRow, Tables
from exchange.portfolio.imports.fingerprints import fingerprints
from exchange.portfolio.imports.importing import ImportedRows, values_of
from exchange.portfolio.imports.planning import (
    Rows,
    in_batches,
    place_of,
    reverses_installation,
    same,
    stored_rows,
    table_of,
)
from exchange.portfolio.imports.replaced import RECORD, worded
from monitoring.models import InstalledPump
from projects.imports.kinds import Reversal
from projects.jobs.queue import cancel
from projects.models import Job, Project, Scenario, Site, User
from sizing.models.records import WindRecord

_DELETED = gettext_noop("The new site “%(site)s” is deleted.")
_WORKED_ON = gettext_noop("The new site “%(site)s” is kept, because somebody has worked on it.")
_BACK = gettext_noop("“%(site)s”: %(label)s goes back from %(now)s to %(before)s.")
_STAYS = gettext_noop("“%(site)s”: %(label)s stays at %(now)s. Before the import: %(before)s.")
_ASSUMED_AGAIN = gettext_noop("Inputs that return to an assumed value are marked as assumed again.")
_GONE = gettext_noop("“%(site)s” has been deleted, and keeps the imported values.")

Value = tuple[str, str, str, Any, Any]
"""A site's name, a table and a key, then the value now and before the import."""


@dataclass
class _Revert:
    site: Site
    scenario_id: int
    rows: Rows
    changes: Tables = field(default_factory=dict)
    removed: list[str] = field(default_factory=list)
    """The tables that the import made, and that nobody has edited."""


@dataclass
class UndoPlan:
    """The plan for undoing an import: what is deleted, what is restored and what is kept."""

    project: Project
    deleted: list[tuple[int, str]] = field(default_factory=list)
    worked_on: list[str] = field(default_factory=list)
    gone: list[str] = field(default_factory=list)
    back: list[Value] = field(default_factory=list)
    staying: list[Value] = field(default_factory=list)
    reverts: list[_Revert] = field(default_factory=list)
    assumed: import_effects.Ended = field(default_factory=list)


def record_of(written: ImportedRows) -> dict[str, Any]:
    """Return what an import must store so that it can be undone."""
    site_ids = [
        pk
        for ids in in_batches(written.new)
        for pk in Scenario.objects.filter(pk__in=ids).values_list("site", flat=True)
    ]
    new = list(fingerprints(site_ids).items())
    return {"new": new, "updates": written.updates, "assumed": written.assumed}


def reversal_of(project: Project, record: dict[str, Any], lock: bool) -> Reversal:
    found = UndoPlan(project, assumed=record.get("assumed", []))
    for pairs in in_batches(record["new"]):
        _judge_new(found, dict(pairs), lock)
    for updates in in_batches(record["updates"]):
        _judge_updates(found, updates, lock)
    undone = [Message("deleted", _DELETED, {"site": name}) for _pk, name in found.deleted]
    undone += [Message("assumed", _ASSUMED_AGAIN)] if found.assumed else []
    later = [Message("worked-on", _WORKED_ON, {"site": name}) for name in found.worked_on]
    later += [Message("gone", _GONE, {"site": name}) for name in found.gone]
    return Reversal(
        [*_lines("back", _BACK, found.back), *undone],
        [*_lines("stays", _STAYS, found.staying), *later],
        work=found,
        basis=[found.deleted, found.worked_on, found.gone, found.back, found.staying],
    )


def _lines(code: str, text: str, values: list[Value]) -> Iterator[Message]:
    for site, table, key, *pair in values:
        if key == "record_id":
            names = WindRecord.objects.filter(pk__in=filter(None, pair)).values_list("pk", "name")
            key, pair = RECORD, list(map(dict(names).get, pair))
        elif (table, key) == DEMAND:
            pair = [months if months and any(months) else None for months in pair]
        said = worded(site, table, key, *pair)
        sides = {"now": said.now or UNKNOWN, "before": said.after or UNKNOWN}
        yield Message(code, text, {"site": site, "label": said.label, **sides})


def _sites(project: Project, site_ids: Any, lock: bool) -> tuple[dict[int, Site], set[int]]:
    """Return the sites, including deleted ones, and their scenarios that are not deleted."""
    sites = project.sites.filter(pk__in=site_ids).order_by("pk")
    scenarios = Scenario.objects.alive().filter(site__in=site_ids)
    if lock:
        sites, scenarios = sites.select_for_update(), scenarios.select_for_update(of=["self"])
    return {site.pk: site for site in sites}, set(scenarios.values_list("pk", flat=True))


def _judge_new(found: UndoPlan, imported: dict[int, str], lock: bool) -> None:
    sites, _scenarios = _sites(found.project, imported, lock)
    standing = [pk for pk, site in sites.items() if not site.deleted_at]
    for pk, fingerprint in fingerprints(standing).items():
        if fingerprint == imported[pk]:
            found.deleted.append((pk, sites[pk].name))
        else:
            found.worked_on.append(sites[pk].name)


def _judge_updates(found: UndoPlan, updates: list[dict[str, Any]], lock: bool) -> None:
    sites, standing = _sites(found.project, [update["site"] for update in updates], lock)
    rows = stored_rows([update["scenario"] for update in updates])
    pumps = set(InstalledPump.objects.filter(site__in=sites).values_list("site", flat=True))
    for update in updates:
        site, scenario_id = sites[update["site"]], update["scenario"]
        if scenario_id not in standing:
            found.gone.append(str(Scenario.objects.get(pk=scenario_id)))
            continue
        revert = _Revert(site, scenario_id, rows[scenario_id])
        values = list(_judge(revert, update["tables"], site.pk in pumps))
        if _problems(revert, revert.changes) - _problems(revert, {}):
            # The old values don't fit those that were given since.
            revert.changes = {}
        for value in values:
            goes_back = value[2] in revert.changes.get(value[1], ())
            (found.back if goes_back else found.staying).append(value)
        found.reverts += [revert] if revert.changes else []


def _judge(revert: _Revert, tables: dict[str, Any], has_pump: bool) -> Iterator[Value]:
    """Record what can be restored, and yield each value that differs from before the import."""
    for name, kept in tables.items():
        row = revert.site if name == PLACE else revert.rows.get(name)
        now = values_of(row) if row else dict.fromkeys(kept["new"])
        edited = {key for key, value in kept["new"].items() if not same(now.get(key), value)}
        if name == WIND[0] and edited - {"site_roughness_m", "air_density_kg_m3"}:
            # Speeds mean nothing without the height, terrain and record that they came with.
            edited |= kept["old"].keys()
        if has_pump and reverses_installation(
            now.get("status") or "", kept["old"].get("status", "")
        ):
            edited.add("status")
        if kept["is_new"] and not edited:
            revert.removed.append(name)
        for key, old in sorted(kept["old"].items()):
            if row and key not in edited:
                revert.changes.setdefault(name, {})[key] = old
            if not same(now[key], old):
                yield revert.site.name, name, key, now[key], old


def _problems(revert: _Revert, changes: Tables) -> set[str]:
    tables = {}
    for name, row in {PLACE: revert.site, **revert.rows}.items():
        changed: Any = copy(row)
        vars(changed).update(changes.get(name, {}))
        tables[name] = place_of(changed) if name == PLACE else table_of(changed)
    checked = SiteRow(0)
    checked.check(tables, {})
    return {why.code for _heading, why in checked.problems}


def carry_out(found: UndoPlan, user: User | None) -> list[int]:
    """Undo the import, and return the scenarios that were restored and now have no result."""
    written = ImportedRows()
    for revert in found.reverts:
        written.write(revert.site, revert.scenario_id, revert.rows, revert.changes, user)
        for name in revert.removed:
            revert.rows[name].delete()
    for ended in in_batches(found.assumed):
        written.scenario_ids += import_effects.bring_back(ended)
    written.finish()
    for ids in in_batches([pk for pk, _name in found.deleted]):
        Site.objects.filter(pk__in=ids).update(deleted_at=timezone.now())
        cancel(Job.objects.active().filter(scenario__site__in=ids))
    return written.scenario_ids
