"""Applying the plan of a site import.

The caller holds the transaction, and appraises the sites afterwards.
"""

from dataclasses import dataclass, field
from typing import Any

from django.db.models import OuterRef, Subquery

from economics.systems.inputs.assumed import blank_values
from exchange.assumptions import import_effects
from exchange.engine.site_columns import DEMAND, PLACE
from exchange.engine.site_rows import Tables
from exchange.portfolio.imports.copying import copy_options, copy_rows
from exchange.portfolio.imports.planning import (
    IDS_A_QUERY,
    RowPlan,
    Rows,
    SitesPlan,
    facts_of,
    in_batches,
    sheet_models,
)
from projects.engine.assumed import PEOPLE, dotted
from projects.engine.place import REGISTER_FACTS
from projects.models import Project, Scenario, Site, User
from projects.models.activity import Event
from projects.models.assumed import Marks, SiteAssumed
from projects.models.tables import ScenarioTable, table_models
from projects.sites.changes import start_scenario
from projects.sites.events import site_events
from sizing.models import SiteWind


@dataclass
class ImportedRows:
    """The record of what an import has written, which is needed to appraise and to undo it."""

    new: list[int] = field(default_factory=list)
    """The first scenario of each new site."""
    updates: list[dict[str, Any]] = field(default_factory=list)
    """For each site that changed, its tables' `old` values and all their `new` ones."""
    scenario_ids: list[int] = field(default_factory=list)
    """Those whose inputs are new or changed, which are left without a result."""
    events: list[Event] = field(default_factory=list)
    assumed: import_effects.Ended = field(default_factory=list)

    def write(
        self, site: Site, scenario_id: int, rows: Rows, changes: Tables, user: User | None
    ) -> None:
        """Write new values to a site and its scenario's tables, and record the old values."""
        tables: Tables = {}
        for name, values in changes.items():
            row: Any = site if name == PLACE else rows.get(name)
            is_new, row = row is None, row or _blank(sheet_models()[name], scenario_id)
            before = values_of(row)
            _save(row, values)
            after = values_of(row)
            old = {key: value for key, value in before.items() if value != after[key]}
            tables[name] = {"old": old, "new": after, "is_new": is_new}
        self.updates.append({"site": site.pk, "scenario": scenario_id, "tables": tables})
        old = tables.get(PLACE, {}).get("old", {})
        self.events += site_events(site, old, user)
        if old.keys() - {"status", "people", *REGISTER_FACTS}:
            self.scenario_ids += site.scenarios.alive().values_list("pk", flat=True)
        elif changes.keys() - {PLACE}:
            self.scenario_ids.append(scenario_id)

    def finish(self) -> None:
        Event.objects.bulk_create(self.events, batch_size=IDS_A_QUERY)
        self.scenario_ids = list(dict.fromkeys(self.scenario_ids))
        for ids in in_batches(self.scenario_ids):
            Scenario.objects.filter(pk__in=ids).update(result=None)


def values_of(row: Any) -> dict[str, Any]:
    """Return the value of each field that an import could change, even if it is empty."""
    more = [key for key in ("status", "people", "use", "record_id") if hasattr(row, key)]
    values = {key: getattr(row, key) for key in (*row.stored_keys(), *more)}
    return values | facts_of(row) if isinstance(row, Site) else values


def carry_out(project: Project, plan: SitesPlan, user: User | None) -> ImportedRows:
    written = ImportedRows()
    for step in plan.changed:
        assert step.site is not None
        assert step.site.chosen_id is not None
        written.write(step.site, step.site.chosen_id, step.stored, step.changes, user)
    for steps in in_batches([step for step in plan.changed if step.assumed]):
        written.assumed += import_effects.end_marks({step.site.pk: step.assumed for step in steps})
    written.scenario_ids += [ended["scenario"] for ended in written.assumed]
    written.finish()
    if new := plan.new:
        written.new = _add(project, new)
        # The Sites tab says what the others are missing, which a job would report as failures.
        pairs = zip(written.new, new, strict=True)
        written.scenario_ids += [pk for pk, step in pairs if not step.lacking]
        estimated = (pair for pair in zip(written.new, new, strict=True) if pair[1].assumes_people)
        marks = (SiteAssumed(scenario_id=pk, marks=_people_marks(step)) for pk, step in estimated)
        SiteAssumed.objects.bulk_create(marks, batch_size=IDS_A_QUERY)
    return written


def _people_marks(step: RowPlan) -> Marks:
    people, demand = step.place[PEOPLE], step.after[DEMAND[0]][DEMAND[1]]
    follows = {} if step.row.gives(DEMAND) else {dotted(*DEMAND): {"value": demand, PEOPLE: people}}
    return {PEOPLE: {"value": people}, **follows}


def _add(project: Project, steps: list[RowPlan]) -> list[int]:
    """Create the new sites: the first as the browser would, and the others as copies of it."""
    first, others = steps[0], steps[1:]
    model_site = start_scenario(project.sites.create(**first.place))
    starting = {m: row for m in table_models() if (row := m.of(model_site))}
    ids = [model_site.pk]
    for batch in in_batches(others):
        ids += _add_like(model_site, starting, batch)
    for name, model in sheet_models().items():
        if changes := first.changes.get(name):
            _save(starting.get(model) or _blank(model, model_site.pk), changes)
    return ids


def _add_like(
    source: Scenario, starting: dict[type[ScenarioTable], ScenarioTable], steps: list[RowPlan]
) -> list[int]:
    project = source.site.project
    sites = Site.objects.bulk_create(Site(project=project, **step.place) for step in steps)
    ids = [row.pk for row in Scenario.objects.bulk_create(Scenario(site=site) for site in sites)]
    only_scenario = Subquery(Scenario.objects.filter(site=OuterRef("pk")).order_by().values("pk"))
    Site.objects.filter(pk__in=[site.pk for site in sites]).update(chosen=only_scenario)
    copy_options(source, ids)

    changes = {pk: step.changes for pk, step in zip(ids, steps, strict=True)}
    for model in table_models():
        own = {pk: tables[model.TABLE] for pk, tables in changes.items() if model.TABLE in tables}
        model._default_manager.bulk_create(
            _filled(_blank(model, pk, starting.get(model)), values) for pk, values in own.items()
        )
        if model in starting and (usual := [pk for pk in ids if pk not in own]):
            copy_rows(model, source, usual)
    return ids


def _blank(
    model: type[ScenarioTable], scenario_id: int, like: ScenarioTable | None = None
) -> ScenarioTable:
    values = blank_values(model)
    if like:
        values = {key: getattr(like, key) for key in model.stored_keys()}
    return model(scenario_id=scenario_id, **values)


def _filled(row: Any, values: dict[str, Any]) -> Any:
    for key, value in values.items():
        setattr(row, key, value)
    row.version += 1
    return row


def _save(row: Any, values: dict[str, Any]) -> None:
    _filled(row, values)
    if isinstance(row, SiteWind) and row.record and not row.record.gives(row.as_table()):
        row.record = None
    row.save()
