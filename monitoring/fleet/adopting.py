"""Adopting a fleet's own figures as an organisation's defaults for new sites."""

from collections import defaultdict
from typing import Any

from common.web.tokens import digest
from economics.engine.costs import MAINTENANCE_KEYS
from economics.engine.description import SiteDescription
from economics.models import CostComponent, SiteMoney
from economics.systems.inputs.describing import pump_rows
from monitoring.engine.fleet_values import (
    FleetValues,
    site_with_fleet_values,
    with_fleet_values,
)
from monitoring.engine.reliability import PumpSample, samples_of
from monitoring.installations.stored import event_histories
from monitoring.models import InstalledPump
from monitoring.models.adopted import AdoptedValues
from projects.models import Organisation, Project, Scenario, User
from sizing.models.hourly import SiteHourly


def fleet_samples(organisation_id: int, user: User) -> tuple[list[PumpSample], int]:
    """Return the samples and the number of logbooks in the projects that the user may open."""
    pumps = InstalledPump.objects.permitted(user)
    found = event_histories(pumps.filter(site__project__organisation=organisation_id))
    # An archive's copy of a pump keeps the moment of its recording. The fuller logbook counts.
    by_events = sorted(found, key=lambda pair: len(pair[1].events))
    distinct = {(pump.created_at, pump.site.name): (pump, history) for pump, history in by_events}
    projects = defaultdict(list)
    for pump, history in distinct.values():
        projects[pump.site.project_id].append(history)
    samples = [sample for project in projects.values() for sample in samples_of(project)]
    return samples, sum(len(h.built.technologies) for each in projects.values() for h in each)


def fingerprint(values: FleetValues) -> str:
    """Return a digest that shows whether the adopted figures are those that the user saw."""
    return digest(values.model_dump_json())[:16]


def adopt(organisation: Organisation, values: FleetValues, user: User) -> None:
    """Store the organisation's adopted values. Empty values withdraw the earlier ones."""
    figures = values.model_dump(mode="json", exclude_defaults=True)
    AdoptedValues.objects.create(organisation=organisation, figures=figures, adopted_by=str(user))


def as_a_new_site(project: Project, site: SiteDescription) -> SiteDescription:
    """Return a description with the organisation's adopted values wherever it has none."""
    if adopted := AdoptedValues.of(project.organisation_id):
        return site_with_fleet_values(site, adopted.values, adopted.created_at.date())
    return site


def start_from_fleet(scenario: Scenario, **_: Any) -> None:
    """Apply the adopted values to a new scenario, after its standard pumps have been added."""
    adopted = AdoptedValues.of(scenario.site.project.organisation_id)
    if adopted is None:
        return
    rows, money = pump_rows(scenario), SiteMoney.of(scenario)
    options = [r.as_table() | {"component": [c.as_table() for c in own]} for r, own in rows.items()]
    tables: dict[str, Any] = {"money": money.as_table() if money else {}, "option": options}
    tables = with_fleet_values(tables, adopted.values, adopted.created_at.date())
    SiteHourly.objects.filter(scenario=scenario).update(**tables.get("hourly", {}))
    components = []
    for row, option in zip(rows, tables["option"], strict=True):
        for component, values in zip(rows[row], option.pop("component"), strict=True):
            for key in MAINTENANCE_KEYS:
                setattr(component, key, values.get(key))
            components.append(component)
        type(row).objects.filter(pk=row.pk).update(**option)
    CostComponent.objects.bulk_update(components, MAINTENANCE_KEYS)
