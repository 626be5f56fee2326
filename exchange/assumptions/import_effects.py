"""The effect of a site import on assumptions, and their return when the import is undone."""

from collections.abc import Collection, Mapping
from typing import Any

from economics.systems.inputs.assumed import StoredInputs, follows_people
from exchange.engine.site_columns import FIELDS
from exchange.engine.site_rows import SiteRow, Tables
from projects.engine.assumed import DEMAND, OF_THE_PLACE, PEOPLE, displaced, dotted, stored_at
from projects.models import Scenario
from projects.models.assumed import Marks, SiteAssumed
from sizing.engine.demand_plan import demand_of_people

Ended = list[dict[str, Any]]
"""For each `scenario`: the `marks` that an import ended, and its site's `people` after that."""


def ended_by(row: SiteRow, marks: Marks) -> list[str]:
    """Return the assumed inputs that a row replaces, directly or through a derived value."""
    given = {dotted(FIELDS[h].table, FIELDS[h].key) for h in row.cells if h in FIELDS}
    if PEOPLE in given and follows_people(marks):
        given.add(DEMAND)
    return sorted({*marks.keys() & given, *displaced(marks, given)})


def without(tables: Tables, keys: Collection[str]) -> Tables:
    """Return a site's tables as if these inputs had never been assumed."""
    gone = set(map(stored_at, keys))
    return {
        name: {key: value for key, value in table.items() if (name, key) not in gone}
        for name, table in tables.items()
    }


def end_marks(keys_by_site: Mapping[int, Collection[str]]) -> Ended:
    """Remove the marks of these assumed inputs, and return what was removed.

    Each site's keys are those of its chosen scenario. Its other scenarios share only the place and
    the number of people.
    """
    rows = SiteAssumed.objects.filter(scenario__site__in=keys_by_site, marks__isnull=False)
    ended = []
    for row in rows.select_related("scenario__site").order_by("pk"):
        site, marks = row.scenario.site, row.marks or {}
        counts = site.chosen_id == row.scenario_id
        keys = [key for key in keys_by_site[site.pk] if counts or key in OF_THE_PLACE]
        if row.end(keys):
            row.save()
            keys += [DEMAND] if PEOPLE in keys and follows_people(marks) else []
            kept = {key: marks[key] for key in keys if key in marks}
            ended.append({"scenario": row.scenario_id, "marks": kept, PEOPLE: site.people})
    return ended


def bring_back(ended: Ended) -> list[int]:
    """Mark again each input that has its assumed value, and return the scenarios that changed."""
    by_scenario = {entry["scenario"]: entry for entry in ended}
    changed = []
    for inputs in StoredInputs.of(Scenario.objects.filter(pk__in=by_scenario).only("pk")):
        marks, people = (by_scenario[inputs.scenario.pk][key] for key in ("marks", PEOPLE))
        followed = PEOPLE in marks and follows_people(marks) and people is not None
        if followed and inputs.value(DEMAND) == demand_of_people(people):
            inputs.set(DEMAND, marks[DEMAND]["value"])
        if back := {key: m for key, m in marks.items() if inputs.value(key) == m["value"]}:
            inputs.assumed.hold(back | inputs.marks)
            inputs.save()
            changed.append(inputs.scenario.pk)
    return changed
