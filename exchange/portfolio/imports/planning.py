"""Planning what the import of a spreadsheet would do to a project, without saving."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from typing import Any

from django.utils import timezone

from common.engine.messages import Message, gettext_noop
from common.engine.spelling import plain_reference
from economics.models.prices import has_us_book
from economics.systems.inputs.describing import STARTING_INTEREST_PERCENT
from exchange.assumptions import import_effects
from exchange.engine.register_columns import ESTIMATED_PEOPLE
from exchange.engine.register_rows import listed
from exchange.engine.site_columns import DEMAND, FIELDS, PLACE, WIND
from exchange.engine.site_rows import SiteRow, Tables, Units
from monitoring.models import InstalledPump
from projects.engine.assumed import PEOPLE, dotted
from projects.engine.place import REGISTER_FACTS, latest_date_seen
from projects.models import Project, Site
from projects.models.assumed import SiteAssumed
from projects.models.projects import MOST_PEOPLE
from projects.models.tables import ScenarioTable, table_models
from sizing.models import SiteWater, SiteWind
from sizing.models.records import WindRecord

IDS_A_QUERY = 500
Rows = dict[str, ScenarioTable]
"""A scenario's stored tables, by name."""

_TWICE = gettext_noop("Row %(line)s has the same reference.")
_SEVERAL = gettext_noop(
    "Several of the project's sites have this reference: %(sites)s. Give each of them a different "
    "reference."
)
_SAME_NAME = gettext_noop(
    "Rows without a reference whose name already exists in the project: %(count)s (%(sites)s). "
    "They will be added as new sites."
)
_DELETED = gettext_noop(
    "Rows with the reference of a deleted site: %(count)s (%(sites)s). They will be added as new "
    "sites. To update the deleted ones, first restore them from the project’s History."
)
_DEMAND_KEPT = gettext_noop(
    "Sites whose number of people changes, but whose demand does not: %(count)s (%(sites)s). To "
    "change a demand, enter it in the file."
)
_NOBODY = gettext_noop(
    "Sites with 0 people and no demand: %(count)s (%(sites)s). The 0 is not imported, so that you "
    "can enter or assume the number of people later."
)
_STATUS_KEPT = gettext_noop(
    "Sites that keep their status, because an installed pump is recorded there: %(count)s "
    "(%(sites)s)."
)
_OUTDATED = gettext_noop(
    "Sites that keep their condition, because they were visited after the date in this file: "
    "%(count)s (%(sites)s)."
)
_ESTIMATED = gettext_noop(
    "New sites whose number of people the register estimated from a population map: %(count)s. "
    "These numbers are marked as assumed."
)
_NOT_YET = gettext_noop("%(typed)s is in the future. Check the order of its day and month.")
_UNREFERENCED = gettext_noop(
    "Rows without a reference: %(count)s. If you import them a second time, they will be "
    "duplicated."
)
_WINDLESS = gettext_noop("Sites without wind data: %(count)s. Wind pumps aren't assessed for them.")


def in_batches(items: list[Any]) -> Iterator[list[Any]]:
    return (items[start : start + IDS_A_QUERY] for start in range(0, len(items), IDS_A_QUERY))


@cache
def sheet_models() -> dict[str, type[ScenarioTable]]:
    """Return the models of the tables that a spreadsheet can fill."""
    filled = {given.table for given in FIELDS.values()}
    return {model.TABLE: model for model in table_models() if model.TABLE in filled}


def same(stored: Any, read: Any) -> bool:
    """Return whether two values are equal, allowing for the digits that a spreadsheet loses."""
    if isinstance(stored, float) and isinstance(read, float):
        return math.isclose(stored, read, rel_tol=1e-12)
    if isinstance(stored, list) and isinstance(read, list) and len(stored) == len(read):
        return all(map(same, stored, read))
    return bool(stored == read)


def reverses_installation(status: str, new_status: str) -> bool:
    """Return whether a new status takes a site back to before its pump was installed."""
    return status in Site.BUILT and new_status not in Site.BUILT


def facts_of(site: Site) -> dict[str, Any]:
    """Return a site's register facts, with the date in the form that a row has."""
    facts = {key: getattr(site, key) for key in REGISTER_FACTS}
    return facts | {"seen_on": site.seen_on and str(site.seen_on)}


def place_of(site: Site) -> dict[str, Any]:
    return site.as_table() | {"status": site.status, "people": site.people} | facts_of(site)


def table_of(row: ScenarioTable) -> dict[str, Any]:
    return row.as_table() | ({"use": row.use} if hasattr(row, "use") else {})


@dataclass
class RowPlan:
    """The planned import of one row, with the site that it updates, if any."""

    row: SiteRow
    site: Site | None = None
    stored: Rows = field(default_factory=dict)
    before: Tables = field(default_factory=dict)
    after: Tables = field(default_factory=dict)
    keeps_status: bool = False
    assumed: list[str] = field(default_factory=list)
    """The dotted keys of the site's assumptions that the row ends."""
    assumes_people: bool = False
    """Whether the new site's people are a register's estimate."""
    counts_nobody: bool = False
    """Whether the row's 0 people were left out."""

    @property
    def has_effect(self) -> bool:
        return bool(self.changes or self.assumed)

    @cached_property
    def changes(self) -> dict[str, dict[str, Any]]:
        """Return the new value of each changed key, by table."""
        changes = {}
        for name, table in self.after.items():
            old = self.before.get(name, {})
            if keys := [key for key in old | table if not same(old.get(key), table.get(key))]:
                changes[name] = {key: table.get(key) for key in keys}
        return changes

    @property
    def place(self) -> dict[str, Any]:
        return dict(self.after[PLACE])

    @property
    def unlinked_record(self) -> WindRecord | None:
        """Return the site's wind record if the row replaces its wind, and otherwise None."""
        wind = self.stored.get("wind")
        record = wind.record if isinstance(wind, SiteWind) else None
        return record if record and not record.gives(self.after["wind"]) else None

    @property
    def lacking(self) -> list[str]:
        """Return the headings of the inputs that the site would still need for an answer."""
        water = self.after.get("water", {})
        given = {
            "demand_m3_per_day": any(water.get(DEMAND[1], ())),
            "pumping_height_m": water.keys() & {"pumping_height_m", "static_level_m"},
        }
        return [heading for heading, has in given.items() if not has]


@dataclass(frozen=True)
class SitesPlan:
    """The plan of a site import: a step for each row, and notes on the file."""

    steps: list[RowPlan]
    notes: list[Message]

    @property
    def faulty(self) -> list[RowPlan]:
        return [step for step in self.steps if step.row.problems]

    @property
    def new(self) -> list[RowPlan]:
        return [step for step in self.steps if step.site is None]

    @property
    def changed(self) -> list[RowPlan]:
        return [step for step in self.steps if step.site and step.has_effect]

    @property
    def basis(self) -> list[Any]:
        """Return all that the preview depends on: each row's site, and its old and new inputs."""
        return [
            [(note.code, note.values) for note in self.notes],
            [(s.site and s.site.chosen_id, s.before, s.after) for s in self.steps],
            *([s.row.line, s.assumed] for s in self.steps if s.assumed),
        ]

    def counts(self) -> dict[str, int]:
        new, changed = len(self.new), len(self.changed)
        return {
            "new": new,
            "changed": changed,
            "unchanged": len(self.steps) - new - changed,
            "incomplete": sum(bool(step.lacking) for step in self.steps),
        }


def make_plan(project: Project, rows: list[SiteRow], units: Units, lock: bool) -> SitesPlan:
    """Plan the import, and add any problems to the rows. `lock` locks the sites to update."""
    steps = [RowPlan(row) for row in rows]
    _find_sites(project, steps)
    for batch in in_batches([step for step in steps if step.site]):
        _load(project, batch, lock)

    starting = {name: dict(model.STARTING_VALUES) for name, model in sheet_models().items()}
    starting["money"] = {"real_interest_percent": STARTING_INTEREST_PERCENT}
    us_sizes = has_us_book(project)
    latest = str(latest_date_seen(timezone.now()))
    for step in steps:
        if (seen_on := step.row.cells.get("seen_on", "")) > latest:
            step.row.problems.append(("seen_on", Message("future", _NOT_YET, {"typed": seen_on})))
        _set_aside_nobody(step)
        estimate = round(step.row.cells.get(ESTIMATED_PEOPLE, 0))
        if not step.site and "people" not in step.row.cells and 0 < estimate <= MOST_PEOPLE:
            step.assumes_people = True
            step.row = replace(step.row, cells=step.row.cells | {"people": float(estimate)})
        step.before = starting | step.before
        real = import_effects.without(step.before, step.assumed) if step.assumed else step.before
        step.after = step.row.over(real)
        if record := step.unlinked_record:
            # Its length, shape and calm go with it.
            its_own = record.statistics_in(step.before["wind"])
            if step.row.gives_all_months(WIND):
                # Nor do the record's height and terrain describe the row's speeds.
                its_own = list(record.wind_tables[0])
            kept = {k: v for k, v in real["wind"].items() if k not in its_own}
            step.after = step.row.over(real | {"wind": starting["wind"] | kept})
        if step.keeps_status:
            step.after[PLACE]["status"] = step.before[PLACE]["status"]
        if "water" not in step.stored and (use := step.row.cells.get("use")):
            step.after["water"]["min_storage_days"] = SiteWater.starting_storage_days(use)
        if us_sizes and "water" not in step.stored and step.after["water"] != step.before["water"]:
            step.after["water"]["trade_sizes"] = "us"
        # A cell that couldn't be read would make the rest of its row look wrong too.
        if not step.row.problems:
            step.row.check(step.after, units)

    return SitesPlan(steps, list(_notes(project, steps)))


def _set_aside_nobody(step: RowPlan) -> None:
    """Ignore a count of 0 people, which registers give a broken point and which sets no demand."""
    demand, cells = dotted(*DEMAND), step.row.cells
    has_demand = any(step.before.get(DEMAND[0], {}).get(DEMAND[1], ()))
    stated = step.row.gives(DEMAND) or (has_demand and demand not in step.assumed)
    if cells.get(PEOPLE) == 0 and not stated:
        step.counts_nobody = True
        step.row = replace(step.row, cells={h: v for h, v in cells.items() if h != PEOPLE})
        step.assumed = [key for key in step.assumed if key not in (PEOPLE, demand)]


def _notes(project: Project, steps: list[RowPlan]) -> Iterator[Message]:
    deleted = project.sites.exclude(deleted_at=None).exclude(reference="")
    gone = set(map(plain_reference, deleted.values_list("reference", flat=True)))
    unreferenced = [step for step in steps if not step.row.reference]
    names = project.sites.alive().values_list("name", flat=True) if unreferenced else ()
    taken = set(map(plain_reference, names))

    def keeps_demand(step: RowPlan) -> bool:
        stated = any(step.before[DEMAND[0]].get(DEMAND[1], ())) and not step.row.gives(DEMAND)
        follows = dotted(*DEMAND) in step.assumed
        return stated and not follows and "people" in step.changes.get(PLACE, ())

    new = [step for step in steps if not step.site]
    again = [s for s in unreferenced if plain_reference(s.place.get("name", "")) in taken]
    for code, text, found in (
        ("same-name", _SAME_NAME, again),
        ("deleted", _DELETED, [s for s in new if plain_reference(s.row.reference) in gone]),
        ("demand-kept", _DEMAND_KEPT, list(filter(keeps_demand, steps))),
        (
            "outdated",
            _OUTDATED,
            [s for s in steps if s.site and s.row.is_outdated(s.before[PLACE])],
        ),
        ("nobody", _NOBODY, [step for step in steps if step.counts_nobody]),
        ("status-kept", _STATUS_KEPT, [step for step in steps if step.keeps_status]),
    ):
        if found:
            sites = listed([step.place["name"] for step in found])
            yield Message(code, text, {"count": len(found), "sites": sites})
    if count := sum(step.assumes_people for step in new):
        yield Message("estimated-people", _ESTIMATED, {"count": count})
    if unreferenced:
        yield Message("no-reference", _UNREFERENCED, {"count": len(unreferenced)})
    if count := sum(not any(step.after["wind"].get(WIND[1], ())) for step in steps):
        yield Message("no-wind", _WINDLESS, {"count": count})


def _find_sites(project: Project, steps: list[RowPlan]) -> None:
    sites = defaultdict(list)
    for site in project.sites.alive().exclude(reference="").only("name", "reference", "project"):
        sites[plain_reference(site.reference)].append(site)
    first_lines: dict[str, int] = {}
    for step in steps:
        if not (reference := plain_reference(step.row.reference)):
            continue
        if line := first_lines.get(reference):
            step.row.problems.append(("reference", Message("twice", _TWICE, {"line": line})))
        elif len(sites[reference]) > 1:
            names = {"sites": listed([site.name for site in sites[reference]])}
            step.row.problems.append(("reference", Message("several", _SEVERAL, names)))
        else:
            step.site = next(iter(sites[reference]), None)
        first_lines.setdefault(reference, step.row.line)


def _load(project: Project, steps: list[RowPlan], lock: bool) -> None:
    by_site = {step.site.pk: step for step in steps if step.site}
    sites = project.sites.filter(pk__in=by_site, chosen__isnull=False).select_related("chosen")
    by_scenario = {}
    for site in sites.order_by("chosen").select_for_update() if lock else sites:
        step = by_scenario[site.chosen_id] = by_site[site.pk]
        step.site, step.before[PLACE] = site, place_of(site)
    for pk in InstalledPump.objects.filter(site__in=by_site).values_list("site", flat=True):
        step = by_site[pk]
        status = step.before[PLACE]["status"]
        step.keeps_status = reverses_installation(status, step.row.cells.get("status", status))
    marked = SiteAssumed.objects.filter(scenario__in=by_scenario, marks__isnull=False)
    for scenario_id, marks in marked.values_list("scenario", "marks"):
        step = by_scenario[scenario_id]
        step.assumed = import_effects.ended_by(step.row, marks or {})
    for scenario_id, tables in stored_rows(list(by_scenario)).items():
        by_scenario[scenario_id].stored = tables
        by_scenario[scenario_id].before |= {name: table_of(row) for name, row in tables.items()}


def stored_rows(scenario_ids: list[Any]) -> dict[int, Rows]:
    """Return the stored rows that a spreadsheet can fill, by scenario and table."""
    found: dict[int, Rows] = {pk: {} for pk in scenario_ids}
    for name, model in sheet_models().items():
        rows: Any = model._default_manager.filter(scenario__in=scenario_ids)
        for row in rows.prefetch_related("record") if model is SiteWind else rows:
            found[row.scenario_id][name] = row
    return found
